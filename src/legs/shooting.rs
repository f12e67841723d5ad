//! Two-sided shooting on conics joined by impulses (Sims and Flanagan, 1999): a leg is flown forward
//! from its start and backward from its end, and the defects are the mismatch at the match point.

use std::f64::consts::TAU;
use std::ops::Range;

use super::boundary::column;
use super::engine::Engine;
use super::half::{Adjoint, Control, DELTA_V_ROW, Half, HalfStart, MASS_ROW, Pass, Step};
use super::matching::{Matching, StateAdjoint};
use super::{
    Boundary, BoundaryJacobian, BurnTimes, Column, Controls, Frame, LegContext, LegGuess, PathRows,
    ROWS,
};
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::mission::CheckedMission;
use crate::optimize::Gradient;
use crate::trajectory::{Arc, Burn};

/// The bound on a burn of an engine with no limit on its thrust, in units of the orbital speed. It
/// only keeps the arithmetic finite.
pub const LARGEST_BURN: f64 = 100.0;

/// 1 for the forward half, and -1 for the backward one.
const SIGNS: [f64; 2] = [1.0, -1.0];

pub struct Shooting<'a> {
    pub engine: Engine<'a>,
    /// Forward from the start, and backward from the end.
    pub halves: [Half<'a>; 2],
    /// The share of the powered time before each impulse.
    pub shares: Vec<f64>,
    /// For each impulse, the count at which its thrusters are held, instead of being smoothed.
    pub thrusters: Vec<Option<u32>>,
    /// How many of the impulses are flown forward.
    forward_count: usize,
    forced_coasts: [f64; 2],
    pub turns: f64,
    matching: Matching,
    /// Turns the mass into a speed, like the objective, so that no scale depends on the engine.
    pub mass_weight: f64,
    has_log_mass: bool,
    has_delta_v: bool,
    pub paths: PathRows<'a>,
}

/// The derivatives of one pass's rows by one impulse.
pub struct ImpulseGradients<'a> {
    /// In the order of time.
    pub index: usize,
    pub step: &'a Step,
    pub rows: Range<usize>,
    pub by_throttle: &'a [Gradient],
    pub by_share: Column,
}

/// Whether it is on a hyperbola, and far beyond the periapsis. Flying back to there loses many digits,
/// so a burn there must be in the forward half.
fn is_escaping(end: &State) -> bool {
    end.inverse_axis(1.0) < 0.0 && end.angular_momentum().norm_squared() < 0.1 * end.r.norm()
}

impl<'a> Shooting<'a> {
    pub fn new(context: LegContext<'a>, guess: &LegGuess, shares: Vec<f64>) -> Self {
        let LegContext { mission, index, scales, .. } = context;
        let ends = guess
            .ends
            .map(|end| guess.pole.map_or(end, |pole| State::new(end.r, pole.cross(&end.r))));
        let (options, frame) =
            (&mission.legs[index], Frame::between(mission.centre.mu_km3_s2, &ends));
        let engine = Engine::new(mission, frame);

        // Errors grow fastest near the centre, so the half that starts there is the shorter.
        let (segments, [from, to]) = (options.segments as f64, ends.map(|end| end.r.norm()));
        let usual = (segments * from / (from + to)).round().max(1.0);
        let extent = match (options.match_point, &guess.burn_times, shares.last()) {
            (Some(share), ..) => (share * segments).round() / segments,
            (None, BurnTimes::Free(_), Some(last)) if is_escaping(&frame.state(&guess.ends[1])) => {
                (0.5 * (last + 1.0)).max(usual / segments)
            }
            _ => usual / segments,
        };
        let forward_count = shares.partition_point(|share| *share < extent);

        let part = frame.part_turn(&ends);
        let own = part + (guess.turns - part).round().max(0.0);
        let may_keep_own = || {
            guess.is_flown
                && mission.has_stated_revolutions(
                    index,
                    guess.dates,
                    (own, &frame.pole()),
                    CheckedMission::REVOLUTION_SLACK,
                )
        };
        let stated = options.revolutions.filter(|_| !may_keep_own());
        let turns = stated.map_or(own, |count| part + f64::from(count));
        Self {
            engine,
            halves: [(0, extent), (1, 1.0 - extent)]
                .map(|(side, extent)| Half::new(engine, side, segments.recip(), extent)),
            paths: PathRows::new(context, frame, shares.len()),
            thrusters: vec![None; shares.len()],
            shares,
            forward_count,
            forced_coasts: options.coast_days.map(|days| frame.time(days)),
            turns,
            matching: Matching::new(turns),
            mass_weight: scales.guessed_mass_kg / scales.mass_kg,
            has_log_mass: scales.has_log_mass,
            has_delta_v: mission.uses_delta_v(),
        }
    }

    pub fn defect_count(&self) -> usize {
        MASS_ROW + 1 + usize::from(self.has_delta_v)
    }

    /// The guess's throttle for each impulse, in the local frame that its half uses.
    pub fn guessed_throttles(&self, guess: &LegGuess) -> impl Iterator<Item = Vec3> {
        let count = self.shares.len();
        (0..count).map(move |index| guess.throttle(index, count, index < self.forward_count))
    }

    /// The index, in the order of time, of a half's step.
    fn index_of(count: usize, side: usize, step: usize) -> usize {
        if side == 0 { step } else { count - 1 - step }
    }

    pub fn evaluate(
        &mut self,
        boundary: &Boundary<f64>,
        drift: f64,
        controls: Controls,
        rows: &mut [f64],
    ) -> Option<()> {
        let count = self.shares.len();
        for (side, (half, end)) in self.halves.iter_mut().zip(&boundary.ends).enumerate() {
            (boundary.powered_time > 0.0 && end.mass > 0.0).then_some(())?;
            let start = HalfStart {
                state: State::new(end.r, end.v),
                mass: end.mass,
                years: end.years,
                time: end.time,
                sizing: boundary.sizing,
                forced_coast: SIGNS[side] * self.forced_coasts[side],
                powered_time: SIGNS[side] * boundary.powered_time,
            };
            let control = |step: usize| {
                let index = Self::index_of(count, side, step);
                let (throttle, share) = (controls.blocks[index], self.shares[index]);
                Control {
                    throttle,
                    length: controls.lengths.get(index).copied().unwrap_or_else(|| throttle.norm()),
                    share: if side == 0 { share } else { 1.0 - share },
                    thrusters: self.thrusters[index],
                }
            };
            let steps = if side == 0 { self.forward_count } else { count - self.forward_count };
            half.fly(start, &mut self.paths, (0..steps).map(control))?;
        }
        let [forward, backward] = &self.halves;
        let swept = forward.sweep + backward.sweep - TAU * drift;
        let gap = self.matching.gap([&forward.last.end, &backward.last.end], swept);
        rows[..MASS_ROW].copy_from_slice(gap.as_slice());
        rows[MASS_ROW] = self.mass_weight
            * if self.has_log_mass {
                (forward.mass / backward.mass).ln()
            } else {
                forward.mass - backward.mass
            };
        if self.has_delta_v {
            rows[DELTA_V_ROW] = forward.delta_v() + backward.delta_v() - boundary.delta_v;
        }
        self.paths.write(&mut rows[self.defect_count()..]);
        Some(())
    }

    /// The runs of rows that are carried back together: the defects, and then any clearances.
    pub fn passes(&self) -> impl Iterator<Item = (Range<usize>, Pass<'_>)> {
        let defects = self.defect_count();
        let clearances = defects..defects + self.paths.row_count();
        [
            (0..defects, Pass::Defects { has_delta_v: self.has_delta_v }),
            (clearances, Pass::Clearances(&self.paths)),
        ]
        .into_iter()
        .filter(|(rows, _)| !rows.is_empty())
    }

    /// The adjoint at the start of one half.
    pub fn carry_back(
        &self,
        side: usize,
        pass: Pass,
        report: &mut dyn FnMut(usize, [Gradient; ROWS], Column),
    ) -> Adjoint {
        let (half, mut at_match) = (&self.halves[side], StateAdjoint::zeros());
        if let Pass::Defects { .. } = pass {
            at_match = self.matching.adjoint(side, &half.last.end);
            at_match.by_mass[MASS_ROW] =
                SIGNS[side] * self.mass_weight / if self.has_log_mass { half.mass } else { 1.0 };
        }
        half.carry_back(at_match, pass, report)
    }

    /// Gives `report` the derivatives by each impulse, and returns those by the boundary.
    pub fn jacobian(
        &self,
        mut report: impl FnMut(ImpulseGradients),
    ) -> Vec<(Range<usize>, BoundaryJacobian)> {
        let of_pass = |(rows, pass): (Range<usize>, Pass)| {
            let mut jacobian = BoundaryJacobian::zeros();
            for (side, half) in self.halves.iter().enumerate() {
                let adjoint = self.carry_back(side, pass, &mut |step, gradients, by_share| {
                    report(ImpulseGradients {
                        index: Self::index_of(self.shares.len(), side, step),
                        step: &half.steps[step],
                        rows: rows.clone(),
                        by_throttle: &gradients[..rows.len()],
                        by_share: SIGNS[side] * by_share,
                    })
                });
                let first = side * column::PER_END;
                jacobian.fixed_columns_mut::<3>(first + column::R).copy_from(&adjoint.state.by_r);
                jacobian.fixed_columns_mut::<3>(first + column::V).copy_from(&adjoint.state.by_v);
                jacobian.set_column(first + column::MASS, &adjoint.state.by_mass);
                jacobian.set_column(first + column::YEARS, &adjoint.by_years);
                jacobian.set_column(first + column::TIME, &adjoint.by_time);
                let shared = [
                    SIGNS[side] * adjoint.by_powered_time,
                    adjoint.by_sizing[0],
                    adjoint.by_sizing[1],
                ];
                for (place, derivative) in (column::POWERED_TIME..).zip(shared) {
                    jacobian.set_column(place, &(jacobian.column(place) + derivative));
                }
            }
            if let Pass::Defects { has_delta_v: true } = pass {
                jacobian[(DELTA_V_ROW, column::DELTA_V)] = -1.0;
            }
            (rows, jacobian)
        };
        self.passes().map(of_pass).collect()
    }

    /// In the order of time.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.halves[0].steps.iter().chain(self.halves[1].steps.iter().rev())
    }

    pub fn control_units_km_s(&self) -> Vec<f64> {
        self.steps().map(|step| step.gain.abs() * self.engine.frame.speed_km_s).collect()
    }

    /// Flies all the impulses forward, each as it stands in its local frame, which keeps the steering
    /// meaningful where the halves do not meet. `limit` may cut each, given its index and the state.
    /// Returns their times and their inertial vectors.
    pub fn fly_forward(
        &self,
        limit: &mut dyn FnMut(usize, &State, Vec3) -> Vec3,
    ) -> Vec<(f64, Vec3)> {
        let start = self.halves[0].start;
        let (mut state, mut now) = (start.state, 0.0);
        let fly = |(index, step): (usize, &Step)| {
            let (State { r, v }, change) = (step.coast.end, step.inertial_change());
            let (before, dv) =
                if index < self.forward_count { (v, change) } else { (v + change, -change) };
            let local = Rtn::of(&State::new(r, before)).local(&dv);
            let time = start.forced_coast + self.shares[index] * start.powered_time;
            if local == Vec3::zeros() {
                return (time, local);
            }
            (state, now) = (Coast::new(&state, time - now).end, time);
            let dv = Rtn::of(&state).inertial(&limit(index, &state, local));
            let dv = if dv.norm().is_finite() { dv } else { Vec3::zeros() };
            state.v += dv;
            (time, dv)
        };
        self.steps().enumerate().map(fly).collect()
    }

    /// The arcs of the impulses of [`Self::fly_forward`], each of which stands for `duration` of thrust.
    pub fn arcs(
        &self,
        [first_jd, last_jd]: [f64; 2],
        duration: f64,
        impulses: Vec<(f64, Vec3)>,
    ) -> Vec<Arc> {
        let frame = &self.engine.frame;
        let burn = |((time, dv), &thrusters): ((f64, Vec3), _)| Burn {
            jd_tdb: (first_jd + frame.days(time)).min(last_jd),
            days: frame.days(duration),
            // Adding zero turns a coast's -0 into 0.
            dv: frame.velocity_km_s(&dv).add_scalar(0.0),
            thrusters,
        };
        Arc::joining([first_jd, last_jd], impulses.into_iter().zip(&self.thrusters).map(burn))
    }

    pub fn conics(&self, dates: [f64; 2]) -> [Vec<(State, [f64; 2])>; 2] {
        let frame = &self.engine.frame;
        [0, 1].map(|side| {
            let (half, mut jd) = (&self.halves[side], dates[side]);
            let conic = |coast: &Coast| {
                let from = jd;
                jd += frame.days(coast.dt);
                (frame.state_km(&coast.start), [from, jd])
            };
            half.steps.iter().map(|step| &step.coast).chain([&half.last]).map(conic).collect()
        })
    }
}
