//! A flight by impulses, and what each of the two rockets makes of it.

use serde::Serialize;

use super::scene::Scene;
use super::setup::ComparedMissions;
use crate::astro::{State, Vec3};
use crate::mission::Status;
use crate::solve::attempt;
use crate::spacecraft::{Passage, mass_ratio};
use crate::trajectory::flown_arcs;
use crate::verify::Flight;

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Burns {
    /// What the spacecraft supplies. It leaves out what the launcher gives.
    pub delta_v_km_s: f64,
    /// In order, with any escape and capture.
    pub impulses: Vec<DrawnImpulse>,
    /// By the chemical rocket, and by the nuclear thermal one.
    pub final_mass_kg: [f64; 2],
    pub path: Vec<[f64; 4]>,
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct DrawnImpulse {
    pub place: [f64; 4],
    /// A unit vector.
    pub direction: [f64; 3],
    pub delta_v_km_s: f64,
    /// The mass of each rocket afterwards.
    pub mass_kg: [f64; 2],
}

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct ManyImpulses {
    pub burns: Burns,
    pub is_optimal: bool,
    /// Julian days, each with the length of the primer vector.
    pub primer: Vec<[f64; 2]>,
}

/// The optimum with any number of burns, if one was found that flies.
pub fn many_impulses(compared: &ComparedMissions) -> Option<ManyImpulses> {
    let chemical = &compared.chemical;
    let mut best = attempt(chemical, &[]);
    // Low thrust is a row of small burns, so an optimum that starts from it cannot be dearer.
    let slow = attempt(&compared.electric, &[]);
    if slow.status.flies() {
        let other = attempt(chemical, &[&slow.trajectory]);
        let is_cheaper = other.flight.delta_v_km_s < (1.0 - 1e-5) * best.flight.delta_v_km_s;
        if other.status.flies() && (is_cheaper || !best.status.flies()) {
            best = other;
        }
    }
    let primer =
        best.flight.legs[0].primer.iter().map(|at| [at.jd_tdb, Vec3::from(at.vector).norm()]);
    best.status.flies().then(|| ManyImpulses {
        burns: Burns::of(compared, &best.flight),
        is_optimal: best.status == Status::Optimal,
        primer: primer.collect(),
    })
}

impl ComparedMissions {
    /// What each rocket has left after a delta-v.
    pub fn masses_kg(&self, delta_v_km_s: f64) -> [f64; 2] {
        self.isps_s
            .map(|isp_s| self.chemical.spacecraft.mass_kg.guess * mass_ratio(delta_v_km_s, isp_s))
    }
}

impl Burns {
    pub fn of(compared: &ComparedMissions, flight: &Flight) -> Self {
        let (scene, leg) = (Scene::new(&compared.chemical), &flight.legs[0]);
        let (mut impulses, mut spent) = (Vec::new(), 0.0);
        let mut add_impulse = |jd, r: &Vec3, along: &Vec3, delta_v_km_s: f64| {
            spent += delta_v_km_s;
            let (place, direction) = (scene.point(jd, r), scene.direction(along).into());
            impulses.push(DrawnImpulse {
                place,
                direction,
                delta_v_km_s,
                mass_kg: compared.masses_kg(spent),
            });
        };
        let (start, end) = (leg.start.state(), leg.end.state());
        if let Some(Passage { delta_v_km_s, .. }) = flight.events[0].escape {
            add_impulse(
                leg.start.jd_tdb,
                &start.r,
                &(start.v - scene.first_leg.start.body.v),
                delta_v_km_s,
            );
        }
        let mut path = vec![scene.point(leg.start.jd_tdb, &start.r)];
        for flown in flown_arcs(leg, scene.first_leg.mu_km3_s2()) {
            let State { r, v } = scene.piece(&mut path, &flown.pieces[0]);
            if let Some(burn) = flown.arc.burn().filter(|burn| burn.dv.norm() > 1e-9 * v.norm()) {
                add_impulse(burn.jd_tdb, &r, &burn.dv, burn.dv.norm());
            }
        }
        if let Some(Passage { delta_v_km_s, .. }) = flight.events[1].capture {
            add_impulse(
                leg.end.jd_tdb,
                &end.r,
                &(scene.first_leg.end.body.v - end.v),
                delta_v_km_s,
            );
        }
        let delta_v_km_s = flight.delta_v_km_s;
        Self { delta_v_km_s, impulses, final_mass_kg: compared.masses_kg(delta_v_km_s), path }
    }
}
