//! Flights by random controls, with an engine model of their own that follows the manual.

use fastrand::Rng;
use nalgebra::Vector3;
use serde_json::{Value, json};
use thrustline::propagate;

pub const SUN_MU: f64 = 132_712_440_041.279_42;
pub const AU: f64 = 149_597_870.7;
const G0: f64 = 9.806_65;
/// Sunlight's pressure on a perfect mirror at 1 au, in N/m2, rounded down.
const LIGHT: f64 = 9.07e-6;

pub type Vector = Vector3<f64>;

pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

pub fn direction(random: &mut Rng) -> Vector {
    let (up, (sin, cos)) =
        (between(random, -1.0, 1.0), between(random, 0.0, std::f64::consts::TAU).sin_cos());
    Vector::new(cos, sin, 0.0) * (1.0 - up * up).sqrt() + Vector::z() * up
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Constant,
    /// Two thrusters that a reactor always keeps at full power.
    Nuclear,
    /// One thruster, which sunlight throttles.
    Solar,
    /// Any solar power at one Isp.
    Powered,
    Impulsive,
    Sail,
    VariableIsp,
}

#[derive(Debug, Clone, Copy)]
pub struct Engine {
    pub kind: Kind,
    /// At `home_au` from the Sun.
    pub thrust_n: f64,
    pub home_au: f64,
    pub isp_s: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Craft {
    pub jd: f64,
    pub r: Vector,
    pub v: Vector,
    pub kg: f64,
}

impl Craft {
    pub fn coast(&mut self, days: f64) -> Option<()> {
        let end = propagate(SUN_MU, self.r.into(), self.v.into(), days * 86_400.0).ok()?;
        (self.r, self.v, self.jd) = (end.r.into(), end.v.into(), self.jd + days);
        Some(())
    }

    pub fn periapsis_and_eccentricity(&self) -> [f64; 2] {
        let momentum = self.r.cross(&self.v);
        let e = (self.v.cross(&momentum) / SUN_MU - self.r.normalize()).norm();
        [momentum.norm_squared() / SUN_MU / (1.0 + e), e]
    }
}

impl Engine {
    fn jet_kw(&self) -> f64 {
        0.5e-3 * self.thrust_n * self.isp_s * G0
    }

    pub fn spacecraft(&self, mass_kg: f64) -> Value {
        let Self { thrust_n, isp_s, home_au, .. } = *self;
        // A thruster that has its share of the thrust at 10 kW.
        let thruster = |share: f64, power_kw: [f64; 2]| {
            let slope = 100.0 * share * thrust_n;
            json!({"power_kw": power_kw, "thrust_mn": [0, slope], "flow_mg_s": [0, 1e3 * slope / (isp_s * G0)]})
        };
        let solar = |kw: f64| json!({"type": "solar", "kw_at_1au": kw * home_au * home_au});
        let (propulsion, power) = match self.kind {
            Kind::Constant => {
                (json!({"type": "constant", "thrust_n": thrust_n, "isp_s": isp_s}), Value::Null)
            }
            Kind::Nuclear => (
                json!({"type": "electric", "thruster": thruster(0.5, [2.0, 10.0]), "count": 2}),
                json!({"type": "nuclear", "kw": 25}),
            ),
            Kind::Solar => {
                (json!({"type": "electric", "thruster": thruster(1.0, [1.0, 15.0])}), solar(10.0))
            }
            Kind::Powered => (
                json!({"type": "electric", "isp_s": isp_s, "efficiency": 0.5}),
                solar(2.0 * self.jet_kw()),
            ),
            Kind::Impulsive => (json!({"type": "impulsive", "isp_s": isp_s}), Value::Null),
            Kind::Sail => (
                json!({"type": "sail", "efficiency": 1, "area_m2": thrust_n * home_au * home_au / LIGHT}),
                Value::Null,
            ),
            Kind::VariableIsp => {
                (json!({"type": "variable_isp", "jet_power_kw": self.jet_kw()}), Value::Null)
            }
        };
        json!({"mass_kg": mass_kg, "propulsion": propulsion, "power": power})
    }

    /// The most thrust at a place, along a unit vector.
    pub fn most_n(&self, r: &Vector, way: &Vector) -> f64 {
        let light = (self.home_au * AU / r.norm()).powi(2);
        self.thrust_n
            * match self.kind {
                Kind::Constant | Kind::Nuclear => 1.0,
                Kind::Solar if light < 0.1 => 0.0,
                Kind::Solar => light.min(1.5),
                Kind::Powered => light,
                Kind::Sail => light * way.dot(&r.normalize()).max(0.0).powi(2),
                Kind::Impulsive | Kind::VariableIsp => f64::INFINITY,
            }
    }

    /// The mass after a burn, or with a negative time, before it.
    pub fn mass_after(&self, kg: f64, km_s: f64, seconds: f64) -> f64 {
        match self.kind {
            Kind::Sail => kg,
            Kind::VariableIsp => {
                (kg.recip() + 500.0 * km_s * km_s / (self.jet_kw() * seconds)).recip()
            }
            _ => kg * (-1e3 * km_s * seconds.signum() / (self.isp_s * G0)).exp(),
        }
    }

    /// Flies a leg, backward if `days` is negative. The throttle takes up to four values in turn.
    /// `None` if the flight leaves the Sun, or dives at it.
    pub fn fly(
        &self,
        mut craft: Craft,
        days: f64,
        segments: u32,
        random: &mut Rng,
    ) -> Option<Craft> {
        let steering: Vec<(Vector, f64)> = (0..random.usize(1..=4))
            .map(|_| (direction(random), between(random, 0.0, 0.95)))
            .collect();
        let (step, end_jd) = (days / f64::from(segments), craft.jd + days);
        for segment in 0..segments as usize {
            craft.coast(0.5 * step)?;
            let (mut local, throttle) = steering[segment * steering.len() / segments as usize];
            local.x = if self.kind == Kind::Sail { local.x.abs() } else { local.x };
            let (out, up) = (craft.r.normalize(), craft.r.cross(&craft.v).normalize());
            let way = local.x * out + local.y * up.cross(&out) + local.z * up;
            let most_n = Some(self.most_n(&craft.r, &way))
                .filter(|most| most.is_finite())
                .unwrap_or(self.thrust_n);
            // An impulsive engine gives its push in a few burns.
            let share = if self.kind == Kind::Impulsive {
                16.0 * f64::from(segment % 16 == 3)
            } else {
                1.0
            };
            let km_s = share * throttle * most_n * 86.4 * step.abs() / craft.kg;
            (craft.v, craft.kg) = (
                craft.v + way * km_s * step.signum(),
                self.mass_after(craft.kg, km_s, step * 86_400.0),
            );
            craft.coast(0.5 * step)?;
            let [periapsis, e] = craft.periapsis_and_eccentricity();
            (periapsis > 0.2 * AU && e < 0.9).then_some(())?;
        }
        Some(Craft { jd: end_jd, ..craft })
    }
}
