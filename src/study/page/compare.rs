//! One pair of dates flown both ways: by two impulses, and by optimized low thrust.

use serde::Serialize;

use super::burns::Burns;
use super::scene::Scene;
use super::setup::Rivals;
use crate::astro::{AU_KM, DAY_S, State, Vec3};
use crate::error::Error;
use crate::mission::{Leg, MethodName, Solution, Terminal};
use crate::solve::solve;
use crate::spacecraft::Engine;
use crate::study::ballistic::Arc;

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Comparison {
    pub centre: String,
    pub centre_radius_au: f64,
    pub bodies: [BodyPath; 2],
    #[tsify(type = "TwoImpulses | null")]
    pub two_impulses: Option<TwoImpulses>,
    pub geometry: Geometry,
    pub low_thrust: Solution,
    /// The low-thrust trajectory, or its closest attempt, from end to end.
    pub segments: Vec<SegmentPath>,
}

/// What the textbooks say of the same two bodies and dates.
#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Geometry {
    /// Between circles in one plane, of the bodies' mean distances.
    pub hohmann_days: f64,
    pub hohmann_km_s: f64,
    #[tsify(type = "number | null")]
    pub synodic_days: Option<f64>,
    /// Round the centre, from the departure to the arrival.
    pub angle_deg: f64,
    /// Of the plane through those two places, against the first body's orbit.
    pub tilt_deg: f64,
}

impl Geometry {
    fn of(Scene { mission, plan, .. }: &Scene) -> Self {
        let (mu, from, to) = (plan.centre.mu_km3_s2, plan.start.body, plan.end.body);
        let radii = [0, 1].map(|end| {
            mission.nodes[end]
                .body()
                .map_or(from.r.norm(), |body| body.mean_orbit(plan.start.jd_tdb).radius_km)
        });
        let a_km = 0.5 * (radii[0] + radii[1]);
        let burn = |r: f64| ((mu * (2.0 / r - a_km.recip())).sqrt() - (mu / r).sqrt()).abs();
        let (angle, tilt) = (
            from.r.angle(&to.r).to_degrees(),
            from.r.cross(&to.r).angle(&from.angular_momentum()).to_degrees(),
        );
        Self {
            hohmann_days: std::f64::consts::PI * (a_km.powi(3) / mu).sqrt() / DAY_S,
            hohmann_km_s: burn(radii[0]) + burn(radii[1]),
            synodic_days: mission.synodic_days(),
            angle_deg: if tilt > 90.0 { 360.0 - angle } else { angle },
            tilt_deg: tilt.min(180.0 - tilt),
        }
    }
}

/// Each point is a Julian day and a position in au.
#[derive(Debug, Serialize, tsify::Tsify)]
pub struct BodyPath {
    pub name: String,
    pub orbit: Vec<[f64; 4]>,
    /// Where it is during the flight.
    pub trail: Vec<[f64; 4]>,
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct TwoImpulses {
    pub arc: ArcFacts,
    pub burns: Burns,
}

#[derive(Debug, Clone, Copy, Serialize, tsify::Tsify)]
pub struct ArcFacts {
    pub c3_km2_s2: f64,
    pub arrival_vinf_km_s: f64,
    pub declination_deg: f64,
    /// 1 for type I, 2 for type II, and so on.
    pub kind: u32,
}

impl ArcFacts {
    pub fn of(arc: &Arc, pole: &Vec3) -> Self {
        Self {
            c3_km2_s2: arc.vinf_km_s[0].norm_squared(),
            arrival_vinf_km_s: arc.vinf_km_s[1].norm(),
            declination_deg: arc.declination_deg(pole),
            kind: arc.kind,
        }
    }
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct SegmentPath {
    pub path: Vec<[f64; 4]>,
    /// The place of the impulse.
    pub middle: [f64; 4],
    /// A unit vector along the thrust.
    pub direction: [f64; 3],
    /// The share of the page's thrust, which an engine of variable Isp may exceed.
    pub throttle: f64,
    pub end_jd_tdb: f64,
    pub end_mass_kg: f64,
}

/// Compares the two ways of flying a rendezvous, with the same ends, mass and launcher.
pub fn compare(rivals: &Rivals, method: MethodName) -> Result<Comparison, Error> {
    let scene = Scene::new(&rivals.electric);
    let plan = &scene.plan;
    let body_path = |index: usize, end: &Terminal| {
        let body = scene.mission.nodes[index]
            .body()
            .ok_or_else(|| Error::new("nodes", "must both be bodies"))?;
        let trail = scene.trail(body, [plan.start.jd_tdb, plan.end.jd_tdb]);
        Ok(BodyPath { name: body.name.to_string(), orbit: scene.orbit(&end.body), trail })
    };
    let (bodies, pole) =
        ([body_path(0, &plan.start)?, body_path(1, &plan.end)?], scene.mission.nodes[0].pole());
    let two_impulses = rivals.two_impulses(&rivals.chemical).map(|(arc, flight)| TwoImpulses {
        arc: ArcFacts::of(&arc, &pole),
        burns: Burns::of(rivals, &flight),
    });
    let low_thrust = solve(&rivals.electric_by(method)?);
    Ok(Comparison {
        centre: plan.centre.name.into(),
        centre_radius_au: plan.centre.radius_km / AU_KM,
        bodies,
        two_impulses,
        geometry: Geometry::of(&scene),
        segments: segment_paths(&scene, &low_thrust.legs[0], method == MethodName::Spline),
        low_thrust,
    })
}

pub fn segment_paths(scene: &Scene, leg: &Leg, has_no_limit: bool) -> Vec<SegmentPath> {
    let (mut now, mut state, mut mass_kg) =
        (leg.start.jd_tdb, leg.start.state(), leg.start.mass_kg);
    let mut paths = Vec::new();
    let mut add = |[jd, end_jd]: [f64; 2], dv: Vec3, throttle: f64, end_mass_kg: f64| {
        let mut path = vec![scene.point(now, &state.r)];
        let State { r, v } = scene.coast(&mut path, &state, [now, jd]);
        (state, now) = (scene.coast(&mut path, &State::new(r, v + dv), [jd, end_jd]), end_jd);
        let (middle, direction) = (scene.point(jd, &r), scene.direction(&dv).into());
        paths.push(SegmentPath {
            path,
            middle,
            direction,
            throttle,
            end_jd_tdb: end_jd,
            end_mass_kg,
        });
    };
    let (mut reached, hair) = (leg.start.jd_tdb, 1e-6 * (leg.end.jd_tdb - leg.start.jd_tdb));
    for impulse in &leg.impulses {
        let (begins, dv) = (impulse.jd_tdb - 0.5 * impulse.days, Vec3::from(impulse.dv_km_s));
        if begins > reached + hair {
            add([begins; 2], Vec3::zeros(), 0.0, mass_kg);
        }
        let throttle = match scene.plan.engine {
            Engine::Constant(thruster) if has_no_limit => {
                1e3 * mass_kg * dv.norm() / (impulse.days * DAY_S * thruster.thrust_n)
            }
            _ => impulse.throttle,
        };
        (reached, mass_kg) = (begins + impulse.days, impulse.mass_kg);
        add([impulse.jd_tdb, reached], dv, throttle, mass_kg);
    }
    if leg.end.jd_tdb > reached + hair {
        add([leg.end.jd_tdb; 2], Vec3::zeros(), 0.0, mass_kg);
    }
    paths
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::page::burns::many_impulses;
    use crate::study::page::scene::Point;
    use crate::study::page::setup::tests::{SCHINDER, rivals};

    fn by_conic(mission: &str) -> (Burns, Solution) {
        let found = compare(&rivals(mission), MethodName::ConicSqp).unwrap();
        (found.two_impulses.unwrap().burns, found.low_thrust)
    }

    #[test]
    fn every_path_joins_the_bodies() {
        let moons = SCHINDER.replace("Earth\"", "Europa\"").replace("Mars\"", "Ganymede\"");
        let moons = moons.replace("2023-07-17", "2022-08-05").replace("0.5", "300");
        let apart = |a: &Point, b: &Point| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>();
        for method in [MethodName::ConicSqp, MethodName::Shooting, MethodName::Spline] {
            for rivals in [SCHINDER, &moons].map(rivals) {
                let Comparison { bodies: [from, to], two_impulses, segments, .. } =
                    compare(&rivals, method).unwrap();
                let spiral: Vec<Point> =
                    segments.into_iter().flat_map(|segment| segment.path).collect();
                for path in [
                    two_impulses.unwrap().burns.path,
                    many_impulses(&rivals).unwrap().burns.path,
                    spiral,
                ] {
                    assert!(apart(&path[0], &from.trail[0]) < 1e-8, "{method:?} {}", to.name);
                    assert!(
                        apart(path.last().unwrap(), to.trail.last().unwrap()) < 1e-7,
                        "{method:?} {}",
                        to.name
                    );
                }
                let [_, x, y, z] = *to.orbit.last().unwrap();
                assert!(apart(&to.orbit[0], &[0.0, x, y, z]) < 1e-9);
            }
        }
    }

    #[test]
    fn the_two_impulses_are_the_references() {
        let reference: serde_json::Value = serde_json::from_str(include_str!(
            "../../../tests/reference/legs/earth_mars_2022_350d_500mN.json"
        ))
        .unwrap();
        let delta_v = reference["reference"]["two_impulse_delta_v_km_s"].as_f64().unwrap();
        let (burns, _) = by_conic(&SCHINDER.replacen('{', r#"{"ephemeris": "approx","#, 1));
        assert!((burns.delta_v_km_s - delta_v).abs() < 1e-4);
        assert!((burns.final_mass_kg[0] - 1000.0 / (delta_v / 4.412_992_5).exp()).abs() < 0.01);
    }

    #[test]
    fn the_launcher_helps_both_alike() {
        let helped =
            SCHINDER.replace(r#""2022-08-01""#, r#""2022-08-01", "vinf_km_s": {"max": 1.5}"#);
        let [plain, helped] = [SCHINDER, &helped].map(by_conic);
        assert!((plain.0.delta_v_km_s - helped.0.delta_v_km_s - 1.5).abs() < 1e-12);
        assert!(plain.1.delta_v_km_s - helped.1.delta_v_km_s > 1.4);
    }
}
