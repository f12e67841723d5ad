//! One pair of dates flown both ways: by two impulses, and by optimized low thrust.

use serde::Serialize;

use super::porkchop::excess_velocities;
use super::sample::{self, Point, point};
use crate::astro::{State, Vec3};
use crate::error::Error;
use crate::mission::{Leg, Mission, Plan, Solution, Terminal};
use crate::spacecraft::mass_ratio;
use crate::trajectory::solve;

const CHEMICAL_ISP_S: f64 = 450.0;
const NUCLEAR_THERMAL_ISP_S: f64 = 850.0;

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Comparison {
    pub planets: [PlanetPath; 2],
    pub two_impulses: TwoImpulses,
    pub low_thrust: Solution,
    /// The low-thrust trajectory, or its closest attempt.
    pub segments: Vec<SegmentPath>,
}

/// Each point is a Julian day and a position in au.
#[derive(Debug, Serialize, tsify::Tsify)]
pub struct PlanetPath {
    pub name: String,
    pub orbit: Vec<[f64; 4]>,
    /// Where it is during the flight.
    pub trail: Vec<[f64; 4]>,
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct TwoImpulses {
    pub c3_km2_s2: f64,
    pub arrival_vinf_km_s: f64,
    /// What the spacecraft supplies: both V-infinities, less what the launcher gives.
    pub delta_v_km_s: f64,
    pub chemical: Delivery,
    pub nuclear_thermal: Delivery,
    pub burns: [Kick; 2],
    pub path: Vec<[f64; 4]>,
}

/// Where an impulse is given, and a unit vector along it.
#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Kick {
    pub place: [f64; 4],
    pub direction: [f64; 3],
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Delivery {
    pub isp_s: f64,
    /// The mass between the two burns.
    pub cruise_mass_kg: f64,
    pub final_mass_kg: f64,
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct SegmentPath {
    pub path: Vec<[f64; 4]>,
    /// The place of the impulse.
    pub middle: [f64; 4],
    /// The direction of the thrust, with the throttle as its length.
    pub thrust: [f64; 3],
    pub throttle: f64,
    pub end_mass_kg: f64,
}

/// Compares the two ways of flying a rendezvous between planets.
///
/// Both start and end on the planets' orbits about the Sun, with the same mass and the same help
/// from the launcher. The planets' own gravity plays no part in either.
pub fn compare(mission: &Mission) -> Result<Comparison, Error> {
    let plan = &mission.plan;
    let dates = [plan.start.jd_tdb, plan.end.jd_tdb];
    let planet_path = |end: &Terminal| {
        let planet = end
            .planet
            .ok_or_else(|| Error::new("nodes", "must both be planets, for a comparison"))?;
        let trail = sample::trail(planet, mission.file.ephemeris.unwrap_or_default(), dates);
        Ok(PlanetPath { name: planet.name().into(), orbit: sample::orbit(&end.body), trail })
    };
    let planets = [planet_path(&plan.start)?, planet_path(&plan.end)?];
    let two_impulses = two_impulses(plan)?;
    let low_thrust = solve(mission);
    Ok(Comparison {
        planets,
        two_impulses,
        segments: segment_paths(&low_thrust.legs[0]),
        low_thrust,
    })
}

fn two_impulses(plan: &Plan) -> Result<TwoImpulses, Error> {
    let (start, end) = (&plan.start, &plan.end);
    let [leaving, arriving] = excess_velocities(&start.body, &end.body, plan.flight_days())
        .ok_or_else(|| {
            Error::new("nodes[1].date", "puts the target on the same radius as the launch")
        })?;
    let first_burn = (leaving.norm() - start.vinf_km_s[1]).max(0.0);
    let delta_v_km_s = first_burn + arriving.norm();
    let delivery = |isp_s| Delivery {
        isp_s,
        cruise_mass_kg: plan.spacecraft.mass_kg * mass_ratio(first_burn, isp_s),
        final_mass_kg: plan.spacecraft.mass_kg * mass_ratio(delta_v_km_s, isp_s),
    };
    let mut path = vec![point(start.jd_tdb, &start.body.r)];
    sample::coast(
        &mut path,
        &State::new(start.body.r, start.body.v + leaving),
        [start.jd_tdb, end.jd_tdb],
    );
    Ok(TwoImpulses {
        c3_km2_s2: leaving.norm_squared(),
        arrival_vinf_km_s: arriving.norm(),
        delta_v_km_s,
        chemical: delivery(CHEMICAL_ISP_S),
        nuclear_thermal: delivery(NUCLEAR_THERMAL_ISP_S),
        burns: [(start, leaving), (end, -arriving)].map(|(node, dv)| Kick {
            place: point(node.jd_tdb, &node.body.r),
            direction: dv.normalize().into(),
        }),
        path,
    })
}

fn segment_paths(leg: &Leg) -> Vec<SegmentPath> {
    let half = 0.5 * (leg.end.jd_tdb - leg.start.jd_tdb) / leg.impulses.len() as f64;
    let mut state = leg.start.state();
    let paths = leg.impulses.iter().map(|impulse| {
        let (jd, dv) = (impulse.jd_tdb, Vec3::from(impulse.dv_km_s));
        let mut path: Vec<Point> = vec![point(jd - half, &state.r)];
        let State { r, v } = sample::coast(&mut path, &state, [jd - half, jd]);
        state = sample::coast(&mut path, &State::new(r, v + dv), [jd, jd + half]);
        let thrust = impulse.throttle * dv.try_normalize(0.0).unwrap_or_default();
        SegmentPath {
            path,
            middle: point(jd, &r),
            thrust: thrust.into(),
            throttle: impulse.throttle,
            end_mass_kg: impulse.mass_kg,
        }
    });
    paths.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_paths_join_the_planets_and_the_numbers_match_the_reference() {
        let mission =
            Mission::from_json(include_str!("../../examples/earth_mars_2022.json")).unwrap();
        let Comparison { planets: [earth, mars], two_impulses, segments, .. } =
            compare(&mission).unwrap();
        let spiral: Vec<Point> = segments.into_iter().flat_map(|segment| segment.path).collect();
        let apart = |a: &Point, b: &Point| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>();
        for path in [&two_impulses.path, &spiral] {
            assert!(apart(&path[0], &earth.trail[0]) < 1e-8);
            assert!(apart(path.last().unwrap(), mars.trail.last().unwrap()) < 1e-8);
        }
        let [_, x, y, z] = *mars.orbit.last().unwrap();
        assert!(apart(&mars.orbit[0], &[0.0, x, y, z]) < 1e-9);

        let reference: serde_json::Value = serde_json::from_str(include_str!(
            "../../tests/reference/legs/earth_mars_2022_350d_500mN.json"
        ))
        .unwrap();
        let delta_v = reference["reference"]["two_impulse_delta_v_km_s"].as_f64().unwrap();
        assert!((two_impulses.delta_v_km_s - delta_v).abs() < 1e-4);
        assert!(
            (two_impulses.chemical.final_mass_kg - 1000.0 / (delta_v / 4.412_992_5).exp()).abs()
                < 0.01
        );
    }

    #[test]
    fn the_launcher_helps_both_alike() {
        let text = include_str!("../../examples/earth_mars_2022.json");
        let helped = text.replace(r#""2022-08-01""#, r#""2022-08-01", "vinf_km_s": {"max": 1.5}"#);
        let [plain, helped] =
            [text, &helped].map(|text| compare(&Mission::from_json(text).unwrap()).unwrap());
        assert!(
            (plain.two_impulses.delta_v_km_s - helped.two_impulses.delta_v_km_s - 1.5).abs()
                < 1e-12
        );
        assert!(plain.low_thrust.delta_v_km_s - helped.low_thrust.delta_v_km_s > 1.4);
    }
}
