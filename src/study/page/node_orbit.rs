//! The orbit that a flight leaves or reaches at an `orbit` node.

use serde::Serialize;

use super::scene::Scene;
use crate::astro::State;
use crate::mission::MissionFile;

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct NodeOrbit {
    pub node: usize,
    /// The orbit, or a ring in its plane if the node asks only for a distance.
    pub path: Vec<[f64; 4]>,
    pub e: f64,
    pub i_deg: f64,
    pub distance_km: f64,
    pub periapsis_km: f64,
    /// An open orbit has none.
    #[tsify(type = "number | null")]
    pub apoapsis_km: Option<f64>,
}

impl NodeOrbit {
    /// `state` is the spacecraft's there. `None` at any other type of node.
    pub fn of(scene: &Scene, file: &MissionFile, node: usize, state: &State) -> Option<Self> {
        let [e, i_deg] = scene.mission.orbit(node)?.e_and_i_deg(state);
        let (mu, momentum, distance_km) =
            (scene.mission.centre.mu_km3_s2, state.angular_momentum(), state.r.norm());
        let latus_km = momentum.norm_squared() / mu;
        let ahead = momentum.cross(&state.r).try_normalize(0.0)?;
        let ring = State::new(state.r, ahead * (mu / distance_km).sqrt());
        let is_ring = file.nodes[node].conditions.names().all(|key| key.starts_with("distance_"));
        Some(Self {
            node,
            path: scene.orbit(if is_ring { &ring } else { state }),
            e,
            i_deg,
            distance_km,
            periapsis_km: latus_km / (1.0 + e),
            apoapsis_km: (e < 1.0).then(|| latus_km / (1.0 - e)),
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::Mission;
    use crate::astro::AU_KM;
    use crate::study::page::design::design;

    #[test]
    fn the_orbit_that_is_drawn_is_the_one_asked_for_and_the_flight_ends_on_it() {
        let radius_au = |[_, x, y, z]: &[f64; 4]| (x * x + y * y + z * z).sqrt();
        for (mut last, [least, most]) in [
            (json!({"periapsis_au": 1.2, "apoapsis_au": 2}), [1.2, 2.0]),
            (json!({"distance_au": 1.5}), [1.5, 1.5]),
        ] {
            (last["type"], last["date"]) = (json!("orbit"), json!("2031-01-01"));
            let file =
                json!({"nodes": [{"type": "launch", "body": "Earth", "date": "2030-01-01"}, last]});
            let drawn = design(&Mission::from_json(&file.to_string()).unwrap(), &|_| {}).backdrop;
            let radii = || drawn.orbits[0].path.iter().map(radius_au);
            assert!((radii().fold(9.0, f64::min) - least).abs() < 2e-3);
            assert!((radii().fold(0.0, f64::max) - most).abs() < 2e-3);
            assert!(
                (radius_au(&drawn.nodes[1]) - drawn.orbits[0].distance_km / AU_KM).abs() < 1e-9
            );
        }
    }
}
