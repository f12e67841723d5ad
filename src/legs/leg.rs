//! A leg: two halves, and how far apart they are at the match point.

use std::f64::consts::TAU;
use std::ops::Range;

use nalgebra::SMatrix;

use super::fence::{Fence, STRETCHES};
use super::half::{Brush, Burn, Column, Half, MASS_ROW, Motor, Order, Outset, ROWS};
use crate::astro::{State, Vec3};
use crate::legs::frame::Frame;
use crate::legs::matching::{Matching, Sensitivity};
use crate::mission::CheckedMission;
use crate::optimize::{Derivatives, Set, Variable};
use crate::spacecraft::{Propulsion, Sizing};
use crate::transcription::guess::LegGuess;

/// What the nodes tell a leg: for each end the position, the velocity, the mass, the years
/// since launch and the time, and then the span, the power and the Isp.
pub const INPUTS: usize = 21;
const PER_END: usize = 9;

/// The rows of the gap at the match point. Any clearances follow them.
pub const GAP_ROWS: usize = MASS_ROW + 1;

/// In units of the orbital speed.
const LARGEST_BURN: f64 = 100.0;
/// Stands in for the size of an idle free burn, whose place has no effect.
const SMALL_BURN: f64 = 1e-3;
/// The least nearness. It levels the smooth clearance off where that no longer matters.
const FAR_ENOUGH: f64 = 0.01;
/// A segment with hardly any thrust moves as if it had this share of the leg's greatest.
const WEAKEST: f64 = 0.05;

#[derive(Clone)]
pub struct LegModel<'a> {
    pub motor: Motor<'a>,
    /// Forward from the start, and backward from the end.
    pub halves: [Half<'a>; 2],
    /// Each impulse's share of the span, and how many of them are flown forward.
    pub places: Vec<f64>,
    pub forward_count: usize,
    /// Whether the places are variables.
    pub has_free_places: bool,
    /// Where each segment's thrusters are held at one count, instead of being smoothed.
    pub running: Vec<Option<u32>>,
    leads: [f64; 2],
    pub turns: f64,
    matching: Matching,
    /// Turns the mass into a speed, like the objective, so that no scale depends on the engine.
    mass_weight: f64,
    pub fences: Vec<Fence<'a>>,
}

impl<'a> LegModel<'a> {
    pub fn new(
        mission: &'a CheckedMission,
        index: usize,
        guess: &LegGuess,
        origin_jd: f64,
        mass_weight: f64,
    ) -> Self {
        let (stage, frame) =
            (&mission.legs[index], Frame::between(mission.centre.mu_km3_s2, &guess.ends));
        let motor = Motor { mission, frame, mass_kg: mission.spacecraft.mass_kg.guess };
        let count = stage.segments as f64;
        let is_impulsive = mission.spacecraft.propulsion == Propulsion::Impulsive;
        // An impulsive engine may need to burn at the very ends.
        let even =
            |k: usize| if is_impulsive { k as f64 / count } else { (k as f64 + 0.5) / count };
        let places = guess
            .places
            .clone()
            .unwrap_or_else(|| (0..stage.segments + usize::from(is_impulsive)).map(even).collect());
        // Errors grow fastest near the centre, so the half that starts there is the shorter.
        let [from, to] = guess.ends.map(|end| end.r.norm());
        let extent = stage
            .match_point
            .map_or((count * from / (from + to)).round().max(1.0), |share| (share * count).round())
            / count;
        let part = frame.part_turn(&guess.ends);
        let turns =
            part + stage.revolutions.map_or((guess.turns - part).round().max(0.0), f64::from);
        let (forward_count, coasts) =
            (places.partition_point(|place| *place < extent), places.len() + 2);
        let stretch = |coast: usize| coast * STRETCHES / coasts;
        let halves = [
            (extent, (0..=forward_count).map(stretch).collect()),
            (1.0 - extent, (forward_count + 1..coasts).rev().map(stretch).collect()),
        ];
        Self {
            motor,
            halves: halves
                .map(|(extent, stretches)| Half::new(motor, [count.recip(), extent], stretches)),
            forward_count,
            running: vec![None; places.len()],
            places,
            has_free_places: guess.places.is_some(),
            leads: stage.coast_days.map(|days| frame.time(days)),
            turns,
            matching: Matching::new(turns),
            mass_weight,
            fences: Fence::along(mission, index, frame, origin_jd),
        }
    }

    pub fn rows(&self) -> usize {
        GAP_ROWS + if self.fences.is_empty() { 0 } else { STRETCHES }
    }

    /// Its blocks and where they start: the throttles, then any free places.
    pub fn variables(&self, guess: &LegGuess) -> Vec<(Set, Variable)> {
        let (count, propulsion) = (self.places.len(), &self.motor.mission.spacecraft.propulsion);
        let (max, unit) = if propulsion.has_thrust_limit() {
            (1.0, 1.0)
        } else {
            (LARGEST_BURN, self.motor.frame.speed_km_s)
        };
        let throttles = (0..count).map(|k| {
            (Set::Shell { min: 0.0, max }, guess.throttle(k, count, k < self.forward_count) / unit)
        });
        // Each may move half way to its neighbours, which keeps them in order.
        let midway = |k: usize, other: usize| {
            self.places.get(other).map(|place| 0.5 * (self.places[k] + place))
        };
        let places = (0..count).filter(|_| self.has_free_places).map(|k| {
            let set = Set::Interval {
                min: midway(k, k.wrapping_sub(1)).unwrap_or(0.0),
                max: midway(k, k + 1).unwrap_or(1.0),
            };
            (set, Variable::x() * self.places[k])
        });
        throttles.chain(places).collect()
    }

    /// Flies both halves and writes the rows. The bodies have moved `drift` turns further apart
    /// than in the guess. `lengths` replaces those of the throttles, if it is not empty.
    pub fn fly(
        &mut self,
        inputs: &[f64],
        drift: f64,
        (x, lengths): (&[Variable], &[f64]),
        out: &mut [f64],
    ) -> Option<()> {
        let count = self.places.len();
        let (span, sizing) = (
            inputs[2 * PER_END],
            Sizing { power_kw: inputs[2 * PER_END + 1], isp_s: inputs[2 * PER_END + 2] },
        );
        for (place, x) in self.places.iter_mut().zip(&x[count..]).filter(|_| self.has_free_places) {
            *place = x.x;
        }
        for (side, half) in self.halves.iter_mut().enumerate() {
            let (end, sign) = (&inputs[side * PER_END..], if side == 0 { 1.0 } else { -1.0 });
            let state =
                State::new(Vec3::from_column_slice(&end[..3]), Vec3::from_column_slice(&end[3..6]));
            (span > 0.0 && end[6] > 0.0).then_some(())?;
            let outset = Outset {
                state,
                mass: end[6],
                years: end[7],
                time: end[8],
                sizing,
                lead: sign * self.leads[side],
                span: sign * span,
            };
            let steps = if side == 0 { self.forward_count } else { count - self.forward_count };
            let orders = (0..steps).map(|step| {
                let k = if side == 0 { step } else { count - 1 - step };
                let place = if side == 0 { self.places[k] } else { 1.0 - self.places[k] };
                Order {
                    throttle: x[k],
                    length: lengths.get(k).copied().unwrap_or_else(|| x[k].norm()),
                    place,
                    running: self.running[k],
                }
            });
            half.fly(outset, &self.fences, orders)?;
        }
        let [forward, backward] = &self.halves;
        let gap = self.matching.gap(
            [&forward.last.end, &backward.last.end],
            forward.sweep + backward.sweep - TAU * drift,
        );
        out[..MASS_ROW].copy_from_slice(gap.as_slice());
        out[MASS_ROW] = self.mass_weight * (forward.mass - backward.mass);
        if !self.fences.is_empty() {
            out[GAP_ROWS..self.rows()].copy_from_slice(self.smooth_clearances().as_slice());
        }
        Some(())
    }

    pub fn brushes(&self) -> impl Iterator<Item = &Brush> {
        self.halves.iter().flat_map(|half| &half.brushes)
    }

    fn sharpness(&self) -> f64 {
        self.motor.mission.solver.path_sharpness
    }

    fn nearness(&self) -> Column {
        let mut sums = Column::repeat(FAR_ENOUGH);
        self.brushes().for_each(|brush| sums[brush.stretch] += brush.nearness);
        sums
    }

    /// How far each stretch stays clear of its fences, as a share of their distances. It is smooth, and with no
    /// allowances it is never too large.
    pub fn smooth_clearances(&self) -> Column {
        self.nearness().map(|sum| -sum.ln() / self.sharpness())
    }

    /// The runs of its rows that are carried back together: the gap's, and then any clearances.
    pub fn passes(&self) -> impl Iterator<Item = Range<usize>> {
        [0..GAP_ROWS, GAP_ROWS..self.rows()].into_iter().filter(|rows| !rows.is_empty())
    }

    /// For the rows of one pass: writes the slopes of its own blocks, which begin at `first_block`,
    /// and returns the derivatives by the inputs.
    pub fn derivatives(
        &self,
        out: &mut Derivatives,
        first_block: usize,
        rows: Range<usize>,
    ) -> SMatrix<f64, ROWS, INPUTS> {
        let count = self.places.len();
        let weights =
            (rows.start > 0).then(|| self.nearness().map(|sum| -(self.sharpness() * sum).recip()));
        let is_impulsive = self.motor.mission.spacecraft.propulsion == Propulsion::Impulsive;
        let least_gain = WEAKEST * self.burns().map(|burn| burn.gain.abs()).fold(1e-12, f64::max);
        let mut by_input = SMatrix::<f64, ROWS, INPUTS>::zeros();
        for (side, half) in self.halves.iter().enumerate() {
            let sign = if side == 0 { 1.0 } else { -1.0 };
            let mut at_match = Sensitivity::zeros();
            if weights.is_none() {
                at_match = self.matching.sensitivity(side, &half.last.end);
                at_match.by_mass[MASS_ROW] = sign * self.mass_weight;
            }
            let reach = half.carry_back(
                at_match,
                weights.as_ref().map(|weights| (&self.fences[..], weights)),
                |step, slopes, by_place: Column| {
                    let (block, burn) = (
                        first_block + if side == 0 { step } else { count - 1 - step },
                        &half.burns[step],
                    );
                    out.constraints_mut(block)[rows.clone()].copy_from_slice(&slopes[..rows.len()]);
                    // A unit of slope moves the leg's whole delta-v alike at any thrust and segment count.
                    out.scaling[block] = if is_impulsive {
                        1.0
                    } else {
                        (count as f64 * burn.gain.abs().max(least_gain).powi(2)).recip()
                    };
                    if self.has_free_places {
                        out.constraints_mut(block + count)[rows.clone()]
                            .iter_mut()
                            .zip(&by_place)
                            .for_each(|(slope, by_place)| slope.x = sign * by_place);
                        // The cost curves in the time as much as the burn is large, and faster near the centre.
                        let pace = burn.coast.end.r.norm().powi(3) / half.outset.span.powi(2);
                        out.scaling[block + count] = pace / burn.order.length.max(SMALL_BURN);
                    }
                },
            );
            let first = side * PER_END;
            by_input.fixed_columns_mut::<3>(first).copy_from(&reach.state.by_r);
            by_input.fixed_columns_mut::<3>(first + 3).copy_from(&reach.state.by_v);
            by_input.set_column(first + 6, &reach.state.by_mass);
            by_input.set_column(first + 7, &reach.by_years);
            by_input.set_column(first + 8, &reach.by_time);
            for (column, slope) in
                (2 * PER_END..).zip([sign * reach.by_span, reach.by_sizing[0], reach.by_sizing[1]])
            {
                by_input.set_column(column, &(by_input.column(column) + slope));
            }
        }
        by_input
    }

    /// The burns of the last flight, in the order of time.
    pub fn burns(&self) -> impl Iterator<Item = &Burn> {
        self.halves[0].burns.iter().chain(self.halves[1].burns.iter().rev())
    }
}
