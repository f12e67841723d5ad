//! Missions that are feasible by construction, and the judgement of what becomes of them.

use std::f64::consts::TAU;

use fastrand::Rng;
use serde_json::{Value, json};
use thrustline::{Date, Mission, Solution, Status, state};

use super::witness::{AU, Craft, Engine, Kind, SUN_MU, Vector, between, direction};

/// Each with its gravitational parameter and its radius, rounded against the flyby.
const PLANETS: [(&str, f64, f64); 8] = [
    ("Mercury", 2.2e4, 2441.0),
    ("Venus", 3.24e5, 6052.0),
    ("Earth", 3.98e5, 6379.0),
    ("Mars", 4.28e4, 3397.0),
    ("Jupiter", 1.26e8, 71_492.0),
    ("Saturn", 3.79e7, 60_268.0),
    ("Uranus", 5.79e6, 25_559.0),
    ("Neptune", 6.83e6, 24_764.0),
];
const KINDS: [Kind; 8] = [
    Kind::Constant,
    Kind::Constant,
    Kind::Nuclear,
    Kind::Solar,
    Kind::Powered,
    Kind::Impulsive,
    Kind::Sail,
    Kind::VariableIsp,
];
/// So that a flight from Neptune ends within the planets' ephemeris.
const MOST_DAYS: f64 = 150_000.0;

pub struct Case {
    pub mission: Value,
    /// What sort of mission it is.
    pub label: String,
    engine: Engine,
    /// Where the flight that made it ended.
    end: Craft,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    AsGood,
    Worse,
    NotFound,
    /// It is said to fly, and does not.
    False,
}

fn at_body(name: &str, jd: f64) -> Craft {
    let found =
        state(name, Date::from_jd_tdb(jd).unwrap(), Some(thrustline::Ephemeris::Approx)).unwrap();
    Craft { jd, r: found.r_km.into(), v: found.v_km_s.into(), kg: 1000.0 }
}

/// A comet of Jupiter's family, in a plane tilted by up to 60 degrees.
fn comet(jd: f64, random: &mut Rng) -> Craft {
    let (q, e) = (between(random, 0.8, 2.0) * AU, between(random, 0.3, 0.7));
    let [inclination, node, arg_periapsis, true_anomaly] =
        [1.05, TAU, TAU, TAU].map(|most| between(random, 0.0, most));
    let (r, v) = thrustline::Elements {
        p: q * (1.0 + e),
        e,
        inclination,
        node,
        arg_periapsis,
        true_anomaly,
    }
    .to_state(SUN_MU)
    .unwrap();
    Craft { jd, r: r.into(), v: v.into(), kg: 1000.0 }
}

fn as_body(name: &str, Craft { jd, r, v, .. }: Craft) -> Value {
    json!({"name": name, "states": [[jd, r.x, r.y, r.z, v.x, v.y, v.z]]})
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let kind = KINDS[random.usize(..KINDS.len())];
        (0..1000).find_map(|_| Self::drawn(kind, &mut random)).expect("some flight stays bound")
    }

    fn drawn(kind: Kind, random: &mut Rng) -> Option<Self> {
        let [has_flyby, is_free] = [0.25, 0.35].map(|share| random.f64() < share);
        let (planet, jd) = (
            PLANETS.get(random.usize(..if has_flyby { 8 } else { 10 })),
            between(random, 2_460_000.0, 2_470_000.0).round(),
        );
        let home = planet.map_or_else(|| comet(jd, random), |planet| at_body(planet.0, jd));
        let axis = (2.0 / home.r.norm() - home.v.norm_squared() / SUN_MU).recip();
        let (speed, turns) = ((SUN_MU / axis).sqrt(), 0.1 + 9.9 * random.f64().powi(2));
        let year = TAU * axis / speed / 86_400.0;
        let days = (turns * year).min(MOST_DAYS).round();
        let thrust_n = between(random, 0.03, 0.4) * speed * 1e3 * home.kg / (days * 86_400.0);
        let engine =
            Engine { kind, thrust_n, home_au: axis / AU, isp_s: between(random, 1500.0, 5000.0) };
        let segments = |days: f64| (16.0 * days / year).max(40.0) as u32;
        let mut date = |jd: f64| {
            let [min, max] = [-1.0, 1.0].map(|side| {
                format!("JD {}", jd + side * between(random, 0.0, 0.1) * days.min(year))
            });
            if is_free { json!({"min": min, "max": max}) } else { json!(format!("JD {jd}")) }
        };
        let lead = if has_flyby { (0.4 * days).round() } else { 0.0 };
        let dates = [jd - lead, jd, jd + days - lead].map(&mut date);

        let vinf = direction(random) * speed * between(random, 0.03, 0.2);
        let (start, leaving, mut nodes) = match planet.filter(|_| has_flyby) {
            Some(&(name, mu, radius)) => {
                let widest = 2.0 * (1.0 + 1.1 * radius * vinf.norm_squared() / mu).recip().asin();
                let turn = nalgebra::Rotation3::new(
                    vinf.cross(&direction(random)).normalize() * between(random, 0.0, widest),
                );
                let start = engine.fly(
                    Craft { v: home.v + vinf, ..home },
                    -lead,
                    segments(lead),
                    random,
                )?;
                let nodes = [
                    json!({"type": "launch", "body": "Start", "date": dates[0]}),
                    json!({"type": "flyby", "body": name, "date": dates[1]}),
                ];
                (start, Craft { v: home.v + turn * vinf, ..home }, nodes.to_vec())
            }
            None => {
                let vinf = if random.bool() { 0.5 * vinf } else { Vector::zeros() };
                let body = planet.map_or("Start", |planet| planet.0);
                let node = json!({"type": "launch", "body": body, "date": dates[0], "vinf_km_s": {"max": vinf.norm()}});
                (home, Craft { v: home.v + vinf, ..home }, vec![node])
            }
        };
        let end = engine.fly(leaving, days - lead, segments(days - lead), random)?;
        nodes.push(json!({"type": "rendezvous", "body": "End", "date": dates[2]}));
        let legs: Vec<Value> = [lead, days - lead]
            .into_iter()
            .filter(|days| *days > 0.0)
            .map(|days| json!({"segments": segments(days)}))
            .collect();
        let mission = json!({
            "ephemeris": "approx", "bodies": [as_body("Start", start), as_body("End", end)],
            "spacecraft": engine.spacecraft(start.kg), "nodes": nodes, "legs": legs,
        });
        let [flyby, free] = [(has_flyby, ", flyby"), (is_free, ", free dates")]
            .map(|(is, words)| if is { words } else { "" });
        let label = format!(
            "{kind:?} from {}, {:.1} turns{flyby}{free}",
            planet.map_or("a comet", |planet| planet.0),
            days / year
        );
        Some(Self { mission, label, engine, end })
    }

    pub fn solve(&self) -> Solution {
        thrustline::solve(
            &Mission::from_json(&self.mission.to_string())
                .unwrap_or_else(|error| panic!("{error}: {}", self.mission)),
        )
    }

    pub fn judge(&self, result: &Solution) -> Verdict {
        match result.status {
            Status::Optimal | Status::Feasible if self.flown(result).is_none() => Verdict::False,
            Status::Optimal | Status::Feasible
                if result.final_mass_kg >= self.end.kg * (1.0 - 1e-6) =>
            {
                Verdict::AsGood
            }
            Status::Optimal | Status::Feasible => Verdict::Worse,
            _ => Verdict::NotFound,
        }
    }

    /// `None` unless conics through the impulses join up and arrive, within the engine's thrust.
    fn flown(&self, result: &Solution) -> Option<()> {
        let is_near = |a: Vector, b: Vector| ((a - b).norm() < 1e-6 * b.norm()).then_some(());
        let mut craft = Craft { kg: result.legs[0].start.mass_kg, ..self.end };
        for (index, leg) in result.legs.iter().enumerate() {
            let (r, v) = (Vector::from(leg.start.r_km), Vector::from(leg.start.v_km_s));
            if index > 0 {
                let planet =
                    at_body(self.mission["nodes"][index]["body"].as_str()?, leg.start.jd_tdb);
                is_near(craft.r, planet.r)?;
                (((craft.v - planet.v).norm() - (v - planet.v).norm()).abs() < 1e-6 * v.norm())
                    .then_some(())?;
            }
            (craft.jd, craft.r, craft.v) = (leg.start.jd_tdb, r, v);
            for impulse in leg.impulses.iter().filter(|impulse| impulse.dv_km_s != [0.0; 3]) {
                craft.coast(impulse.jd_tdb - craft.jd)?;
                let (dv, seconds) = (Vector::from(impulse.dv_km_s), impulse.days * 86_400.0);
                let after = self.engine.mass_after(craft.kg, dv.norm(), seconds);
                let most_n =
                    self.engine.most_n(&craft.r, &dv.normalize()) + 1e-6 * self.engine.thrust_n;
                (1e3 * after * dv.norm() <= 1.002 * most_n * seconds || most_n.is_infinite())
                    .then_some(())?;
                (craft.v, craft.kg) = (craft.v + dv, after);
            }
            craft.coast(leg.end.jd_tdb - craft.jd)?;
        }
        let mut target = self.end;
        target.coast(craft.jd - target.jd)?;
        is_near(craft.r, target.r)?;
        is_near(craft.v, target.v)?;
        ((craft.kg / result.final_mass_kg - 1.0).abs() < 1e-6).then_some(())
    }
}
