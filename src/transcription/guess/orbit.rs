//! Cold starts for a leg that begins or ends anywhere on an orbit.
//!
//! Such a leg has no place to aim at, so there is no Lambert problem. A conic is shot from its other
//! end instead, and is judged by the burn that would put it on the orbit.

use std::f64::consts::TAU;

use fastrand::Rng;
use nalgebra::{Rotation3, Unit, Vector4};

use super::lambert_tour::LambertArc;
use super::likeliest_turns;
use crate::astro::kepler::propagate;
use crate::astro::{DAY_S, State, Vec3};
use crate::legs::LegGuess;
use crate::mission::CheckedMission;

/// The steps of the random search for one conic. It has only to show the optimizer the right family.
const STEPS: usize = 400;
/// The first step: of the velocity as a share of the circular speed, and of the duration's logarithm.
const FIRST_STEP: f64 = 0.3;
/// Multiplies the step after a success, and after a failure. It holds where one in seven succeeds.
const STEP_FACTORS: [f64; 2] = [1.35, 0.95];
/// In turns. With the spiral's own end they divide half a turn evenly, after which the nodes repeat.
const OTHER_ENDS: [f64; 2] = [1.0 / 6.0, -1.0 / 6.0];

/// The states at the two ends of a steady spiral. An orbit is met where the spiral's turns end.
pub fn spiral_ends(mission: &CheckedMission, leg: usize, dates: [f64; 2]) -> Option<[State; 2]> {
    let mut ends =
        [mission.guessed_state(leg, dates[0])?, mission.guessed_state(leg + 1, dates[1])?];
    if let Some((side, orbit)) =
        [1, 0].into_iter().find_map(|side| Some((side, mission.orbit(leg + side)?)))
    {
        let (known, turns) =
            (ends[1 - side], likeliest_turns(&mission.dated_leg([leg, leg + 1], dates, ends)));
        ends[side] = orbit.nearest(&carried(&known, if side == 1 { turns } else { -turns }));
    }
    Some(ends)
}

/// A guess of low thrust, and if it ends on an orbit, the same with its end elsewhere on the way round.
/// That moves the orbit's node and its apsides, and the best of those are separate optima.
pub fn with_other_ends(mission: &CheckedMission, legs: Vec<LegGuess>) -> Vec<Vec<LegGuess>> {
    let (last, mut all) = (legs.len() - 1, vec![legs]);
    let Some(orbit) = mission.orbit(last + 1).filter(|_| !mission.is_impulsive()) else {
        return all;
    };
    for turns in OTHER_ENDS {
        let mut other = all[0].clone();
        let leg = &mut other[last];
        leg.turns += turns;
        leg.ends[1] = orbit.nearest(&carried(&leg.ends[0], leg.turns));
        if leg.turns > 0.0 {
            all.push(other);
        }
    }
    all
}

/// A state turned about its own pole.
fn carried(state: &State, turns: f64) -> State {
    let turn =
        Rotation3::from_axis_angle(&Unit::new_normalize(state.angular_momentum()), TAU * turns);
    State::new(turn * state.r, turn * state.v)
}

/// One end of a conic, which is known, and the dates that the other end may have.
pub struct Shot {
    pub nodes: [usize; 2],
    /// 0 if the start is known, and 1 if the end is.
    pub known_side: usize,
    pub known_jd: f64,
    /// Where the search starts.
    pub vinf_km_s: Vec3,
    /// The least and the greatest duration.
    pub days: [f64; 2],
    pub usual_days: f64,
}

impl Shot {
    /// The conic of least cost that a (1+1) evolution strategy finds.
    pub fn best(
        &self,
        mission: &CheckedMission,
        cost_km_s: &dyn Fn(&LambertArc) -> f64,
    ) -> Option<LambertArc> {
        let (side, mu) = (1 - self.known_side, mission.centre.mu_km3_s2);
        let orbit = mission.orbit(self.nodes[side])?;
        let known = mission.guessed_state(self.nodes[self.known_side], self.known_jd)?;
        let (circular_km_s, [least, most]) = ((mu / known.r.norm()).sqrt(), self.days);
        let usual_days = self.usual_days.max(least).min(most);
        let arc = |x: &Vector4<f64>| {
            let days =
                (usual_days * x.w.exp()).max(least).min(most) * if side == 1 { 1.0 } else { -1.0 };
            let v = known.v + self.vinf_km_s + x.xyz() * circular_km_s;
            let reached = propagate(mu, &State::new(known.r, v), days * DAY_S);
            let mut arc = LambertArc {
                nodes: self.nodes,
                dates: [self.known_jd; 2],
                bodies: [known; 2],
                ends: [State::new(known.r, v); 2],
            };
            arc.dates[side] += days;
            (arc.bodies[side], arc.ends[side]) = (orbit.nearest(&reached), reached);
            (cost_km_s(&arc), arc)
        };
        let mut random = Rng::with_seed(mission.solver.seed);
        let (mut x, mut step) = (Vector4::zeros(), FIRST_STEP);
        let mut best = arc(&x);
        for _ in 0..STEPS {
            let other = x + Vector4::from_fn(|_, _| step * (2.0 * random.f64() - 1.0));
            let tried = arc(&other);
            let is_better = tried.0 < best.0;
            if is_better {
                (x, best) = (other, tried);
            }
            // A step that has shrunk to nothing begins again, which may lead out of a local minimum.
            step *= STEP_FACTORS[usize::from(!is_better)];
            step = if step < 1e-3 { FIRST_STEP } else { step.min(1.0) };
        }
        Some(best.1)
    }
}
