//! A set of burns as a problem for the optimizers.

use super::draft::{Draft, Kick};
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::legs::frame::Frame;
use crate::legs::matching::Matching;
use crate::mission::{Plan, Terminal};
use crate::optimize::{Block, Derivatives, Problem, Set, Variable};

/// The blocks: the V-infinity at each end, each burn in its local frame, then their times if free.
const BURNS: usize = 2;
const ROWS: usize = 6;
/// In units of the orbital speed.
pub const LARGEST_BURN: f64 = 100.0;
/// Stands in for the size of an idle burn, whose time has no effect.
const SMALL_BURN: f64 = 1e-3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Timing {
    /// The times are fixed, and no burn may be larger than this.
    Fixed(f64),
    /// Each burn may move half way to its neighbours, which keeps them in order.
    Free,
}

/// A burn as it was flown, and the coast that led to it. Flying backward takes the burn away.
struct Flown {
    index: usize,
    coast: Coast,
    frame: Rtn,
    change: Vec3,
}

#[derive(Default)]
struct Half {
    burns: Vec<Flown>,
    /// Ends at the match point.
    last: Coast,
}

pub struct Transcription<'a> {
    ends: [&'a Terminal; 2],
    frame: Frame,
    duration: f64,
    turns: f64,
    timing: Timing,
    times: Vec<f64>,
    match_time: f64,
    /// How many of the burns are flown forward.
    forward_count: usize,
    matching: Matching,
    blocks: Vec<Block>,
    halves: [Half; 2],
    /// The slope of each end's cost by its V-infinity.
    end_slopes: [f64; 2],
}

impl<'a> Transcription<'a> {
    pub fn new(plan: &'a Plan, draft: &Draft, timing: Timing) -> Self {
        let (ends, &Draft { frame, duration, .. }) = ([&plan.start, &plan.end], draft);
        let times: Vec<f64> = draft.kicks.iter().map(|kick| kick.time).collect();
        let speeds = ends.map(|end| end.vinf_km_s.map(|speed| speed / frame.speed_km_s));
        let midway = |k: usize, other: usize| times.get(other).map(|time| 0.5 * (times[k] + time));
        let spans = (0..times.len()).filter(|_| timing == Timing::Free).map(|k| Set::Interval {
            min: midway(k, k.wrapping_sub(1)).unwrap_or(0.0),
            max: midway(k, k + 1).unwrap_or(duration),
        });
        let largest = if let Timing::Fixed(largest) = timing { largest } else { LARGEST_BURN };
        let sets = (speeds.into_iter().chain(times.iter().map(|_| [0.0, largest])))
            .map(|[min, max]| Set::Shell { min, max })
            .chain(spans);
        let match_time = duration * plan.forward_share();
        Self {
            blocks: sets.map(|set| Block { set, rows: 0..ROWS }).collect(),
            forward_count: times.partition_point(|time| *time < match_time),
            matching: Matching::new(draft.turns),
            halves: Default::default(),
            end_slopes: [0.0; 2],
            turns: draft.turns,
            ends,
            frame,
            duration,
            timing,
            times,
            match_time,
        }
    }

    pub fn variables(&self, draft: &Draft) -> Vec<Variable> {
        let burns = draft.kicks.iter().enumerate();
        let burns = burns.map(|(k, kick)| kick.local[usize::from(k >= self.forward_count)]);
        let times = self.times.iter().map(|time| Variable::x() * *time);
        draft.vinf.into_iter().chain(burns).chain(times).take(self.blocks.len()).collect()
    }

    pub fn draft(&mut self, x: &[Variable]) -> Option<Draft> {
        self.values(x, &mut [0.0; ROWS])?;
        let kick = |burn: &Flown| {
            let (State { r, v }, change) = (burn.coast.end, burn.frame.inertial(&burn.change));
            let (before, dv) =
                if burn.index < self.forward_count { (v, change) } else { (v + change, -change) };
            Kick::new(self.times[burn.index], &State::new(r, before), dv)
        };
        let kicks = self.in_order().map(kick).collect();
        Some(Draft {
            frame: self.frame,
            duration: self.duration,
            turns: self.turns,
            vinf: [x[0], x[1]],
            kicks,
        })
    }

    /// The inertial primer vector at the time of each burn.
    pub fn primer(&mut self, draft: &Draft, multipliers: &[f64]) -> Option<Vec<(f64, Vec3)>> {
        self.values(&self.variables(draft), &mut [0.0; ROWS])?;
        let mut slopes = Derivatives::zeros(&self.blocks);
        self.derivatives(&mut slopes);
        let at = |burn: &Flown| {
            let rows = slopes.constraints(BURNS + burn.index).iter().zip(multipliers);
            let price: Vec3 = rows.map(|(slope, y)| *y * slope.xyz()).sum();
            (self.times[burn.index], -burn.frame.inertial(&price))
        };
        let primer: Vec<_> = self.in_order().map(at).collect();
        primer.iter().all(|(_, vector)| vector.norm().is_finite()).then_some(primer)
    }

    fn in_order(&self) -> impl Iterator<Item = &Flown> {
        self.halves[0].burns.iter().chain(self.halves[1].burns.iter().rev())
    }

    /// Flies one half, and returns the angle that it sweeps.
    fn fly(&mut self, side: usize, x: &[Variable]) -> f64 {
        let (half, count) = (&mut self.halves[side], self.times.len());
        let (sign, mut now) = if side == 0 { (1.0, 0.0) } else { (-1.0, self.duration) };
        let mut state = self.frame.state(&self.ends[side].body);
        state.v += x[side];
        let mut sweep = 0.0;
        // A burn may move past the match point, and the coast back to it then counts against.
        let mut coast_until = |time: f64, state: &State| {
            let coast = Coast::new(state, time - now);
            (sweep, now) = (sweep + coast.sweep().copysign(sign * (time - now)), time);
            coast
        };
        half.burns.clear();
        for step in 0..if side == 0 { self.forward_count } else { count - self.forward_count } {
            let index = if side == 0 { step } else { count - 1 - step };
            let coast = coast_until(self.times[index], &state);
            let (frame, change) = (Rtn::of(&coast.end), sign * x[BURNS + index]);
            state = State::new(coast.end.r, coast.end.v + frame.inertial(&change));
            half.burns.push(Flown { index, coast, frame, change });
        }
        half.last = coast_until(self.match_time, &state);
        sweep
    }
}

impl Problem for Transcription<'_> {
    fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    fn constraint_count(&self) -> usize {
        ROWS
    }

    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64> {
        let (burns, times) = x[BURNS..].split_at(self.times.len());
        self.times.iter_mut().zip(times).for_each(|(time, x)| *time = x.x);
        let swept = self.fly(0, x) + self.fly(1, x);
        let gap = self.matching.gap(self.halves.each_ref().map(|half| &half.last.end), swept);
        constraints.copy_from_slice(gap.as_slice());
        let unit = self.frame.speed_km_s;
        let costs = [0, 1].map(|side| self.ends[side].cost_km_s(x[side].norm() * unit));
        self.end_slopes = costs.map(|(_, slope)| slope);
        Some((costs[0].0 + costs[1].0) / unit + burns.iter().map(Variable::norm).sum::<f64>())
    }

    fn derivatives(&self, out: &mut Derivatives) {
        for (side, half) in self.halves.iter().enumerate() {
            let sign = if side == 0 { 1.0 } else { -1.0 };
            let mut of = self.matching.sensitivity::<ROWS>(side, &half.last.end);
            let mut next = &half.last;
            for burn in half.burns.iter().rev() {
                of.back_through(next);
                let (after, by_dv) = (of.by_coasting(&next.start), of.by_v * burn.frame.axes());
                of.back_through_impulse(&burn.frame, &burn.change, &by_dv);
                let block = BURNS + burn.index;
                for (slope, row) in out.constraints_mut(block).iter_mut().zip(by_dv.row_iter()) {
                    *slope = (sign * row.transpose()).push(0.0);
                }
                out.objective[block].w = 1.0;
                if self.timing == Timing::Free {
                    let (block, by_time) =
                        (block + self.times.len(), of.by_coasting(&burn.coast.end) - after);
                    for (slope, by_time) in out.constraints_mut(block).iter_mut().zip(&by_time) {
                        slope.x = *by_time;
                    }
                    // The cost curves in the time as much as the burn is large, and faster near the centre.
                    let pace = burn.coast.end.r.norm().powi(3);
                    out.scaling[block] = pace / burn.change.norm().max(SMALL_BURN);
                }
                next = &burn.coast;
            }
            of.back_through(next);
            for (slope, row) in out.constraints_mut(side).iter_mut().zip(of.by_v.row_iter()) {
                *slope = row.transpose().push(0.0);
            }
            out.objective[side].w = self.end_slopes[side];
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::mission::Mission;
    use crate::optimize::tests::assert_derivatives;
    use crate::testing::{seeded, vector};

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn derivatives_match_finite_differences(
            burns in prop::collection::vec((0.0..1.0, vector(0.08)), 0..6), vinf in [vector(0.05), vector(0.05)],
        ) {
            let plan = Mission::from_json(include_str!("../../../examples/earth_mars_chemical.json")).unwrap().checked.guessed_plan(0);
            let frame = Frame::between(plan.centre.mu_km3_s2, &[plan.start.body, plan.end.body]);
            let duration = frame.time(plan.flight_days());
            let mut draft = Draft { frame, duration, turns: 0.7, vinf, kicks: Vec::new() };
            draft.insert(burns.iter().map(|&(share, dv)| Kick { time: share * duration, inertial: dv, local: [dv; 2] }));
            let mut problem = Transcription::new(&plan, &draft, Timing::Free);
            let x = problem.variables(&draft);
            assert_derivatives(&mut problem, &x);
        }
    }
}
