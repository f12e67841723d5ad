//! A tour, or its last few legs, as a sum of norms.
//!
//! Each leg has six variables: the stay before it (or the launch date), its V-infinity, the share of
//! its burn and its arrival date. No leg's path depends on another's, so the problem is a narrow band.

use std::f64::consts::TAU;

use nalgebra::{Matrix3x6, Vector6};
use num_dual::{DualNum, DualSVec64};

use super::Tour;
use super::costs::Cost;
use super::leg::{FlownLeg, Leg, LegJacobian};
use super::model::Model;
use crate::astro::dual::length;
use crate::astro::kepler::Coast;
use crate::astro::{State, Vec3};
use crate::optimize::norms::{Shape, SumOfNorms, Terms, Variable};

const PER_LEG: usize = 6;
const VINF: usize = 1;
const SHARE: usize = 4;
const ARRIVAL: usize = 5;

/// The price of the logarithm of a breach of the least radius. A burn at the periapsis shrinks only as
/// the root of the radius, so this is more than a deeper dive could save.
const DEPTH_PRICE: f64 = 3.0;
/// The step of a finite difference.
const NUDGE: f64 = 1e-7;

pub struct Problem<'a> {
    model: &'a Model<'a>,
    /// The legs that stay as they are, and the V-infinity with which they end.
    kept: &'a [Leg],
    arriving: Vec3,
    /// The others: at the start, at the current point, and at the one last evaluated.
    start: &'a [Leg],
    pub current: Vec<FlownLeg>,
    trial: Vec<FlownLeg>,
    /// How many legs it has flown.
    pub flights: usize,
}

impl SumOfNorms for Problem<'_> {
    fn evaluate(&mut self, x: &[f64], terms: &mut Terms) -> Option<()> {
        self.trial.clear();
        let mut by_earlier = None;
        for (own, x) in x.chunks(PER_LEG).enumerate() {
            let flown = self.fly(own, x)?;
            let jacobian = flown.jacobian()?;
            self.add_leg(own, &flown, &jacobian, by_earlier.as_ref(), terms);
            self.add_least_radius(own, &flown, &jacobian, terms);
            if self.model.is_open(self.kept.len() + own) {
                self.add_orbit(own, &flown.coast.end, &jacobian, terms);
            }
            self.trial.push(flown);
            self.add_times(own, terms);
            by_earlier = Some(jacobian.vinf_in);
        }
        Some(())
    }

    fn accept(&mut self) {
        std::mem::swap(&mut self.current, &mut self.trial);
    }

    /// A V-infinity turns and grows separately, so that turning it does not change its speed.
    fn retract(&self, x: &mut [f64], step: &[f64]) {
        for (x, step) in x.chunks_mut(PER_LEG).zip(step.chunks(PER_LEG)) {
            let [vinf, change] = [&*x, step].map(|all| Vec3::from_row_slice(&all[VINF..SHARE]));
            x.iter_mut().zip(step).for_each(|(x, change)| *x += change);
            if change.norm_squared() < 0.5 * vinf.norm_squared() {
                let speed = vinf.dot(&(vinf + change)) / vinf.norm();
                x[VINF..SHARE].copy_from_slice(((vinf + change).normalize() * speed).as_slice());
            }
        }
    }
}

/// The columns of a Jacobian by a leg's dates and choices, as derivatives by the variables. The first
/// date is the arrival before it and the stay together.
#[inline]
fn by_variables(
    own: usize,
    jacobian: Matrix3x6<f64>,
    count: usize,
) -> impl Iterator<Item = (usize, Vec3)> {
    let earlier = (own * PER_LEG).checked_sub(1).map(|column| (column, jacobian.column(0).into()));
    earlier
        .into_iter()
        .chain((0..count).map(move |k| (own * PER_LEG + k, jacobian.column(k).into())))
}

/// The Jacobian of a number, from its gradient by a position and a velocity and from their Jacobians.
fn chained(gradient: &Vector6<f64>, [by_r, by_v]: [Matrix3x6<f64>; 2]) -> Matrix3x6<f64> {
    Vec3::x() * (gradient.xyz().tr_mul(&by_r) + gradient.fixed_rows::<3>(3).tr_mul(&by_v))
}

impl<'a> Problem<'a> {
    /// For `legs` as the continuation of a tour.
    pub fn new(model: &'a Model<'a>, before: &'a Tour, legs: &'a [Leg]) -> Self {
        let [current, trial] = [(); 2].map(|()| Vec::with_capacity(legs.len()));
        Self {
            model,
            kept: &before.legs,
            arriving: before.vinf_in,
            current,
            trial,
            start: legs,
            flights: 0,
        }
    }

    /// Where they start, and their bounds and scales. If it `holds_end`, the last date is fixed.
    pub fn variables(&self, holds_end: bool) -> (Vec<f64>, Vec<Variable>) {
        let (model, mut all) = (self.model, Vec::with_capacity(PER_LEG * self.start.len()));
        let mut arrived = self.kept.last().map_or(0.0, |leg| leg.dates[1]);
        for (index, leg) in (self.kept.len()..).zip(self.start) {
            let mut add = |value: f64, bounds: [f64; 2], scale: f64| {
                all.push((value, Variable { bounds, scale }))
            };
            let radian = |node: usize| model.periods[node].min(leg.time() * 2.0) / TAU;
            let first = if index == 0 { model.windows[0] } else { model.stay(index) };
            add(leg.dates[0] - arrived, first, radian(index));
            let circular_speed = (TAU / model.periods[index]).cbrt();
            leg.vinf.iter().for_each(|part| add(*part, [f64::MIN, f64::MAX], 0.3 * circular_speed));
            add(leg.share, model.shares(index, leg.time()), (TAU * leg.turns.max(0.5)).recip());
            arrived = leg.dates[1];
            let is_held = holds_end
                && index + 1 == self.kept.len() + self.start.len()
                && !model.is_open(index);
            add(
                arrived,
                if is_held { [arrived; 2] } else { model.windows[index + 1] },
                radian(index + 1),
            );
        }
        all.into_iter().unzip()
    }

    fn fly(&mut self, own: usize, x: &[f64]) -> Option<FlownLeg> {
        let (index, now) = (self.kept.len() + own, self.current.get(own));
        let before = self.trial.last();
        let arrived =
            before.map(|flown| &flown.leg).or(self.kept.last()).map_or(0.0, |leg| leg.dates[1]);
        let leg = Leg {
            dates: [arrived + x[0], x[ARRIVAL]],
            vinf: Vec3::from_row_slice(&x[VINF..SHARE]),
            share: x[SHARE],
            turns: now.map_or(self.start[own].turns, |now| now.leg.turns),
        };
        // An ephemeris costs about as much as the rest of the leg.
        let body = |side: usize| match (now, before) {
            (_, Some(before)) if side == 0 && x[0] == 0.0 => Some(before.bodies[1]),
            (Some(now), _) if now.leg.dates[side] == leg.dates[side] => Some(now.bodies[side]),
            _ => self.model.body(index + side, leg.dates[side]),
        };
        self.flights += 1;
        self.model.fly(index, &leg, [body(0)?, body(1)?], now.and_then(|now| now.is_long_period))
    }

    fn add_leg(
        &self,
        own: usize,
        flown: &FlownLeg,
        jacobian: &LegJacobian,
        by_earlier: Option<&Matrix3x6<f64>>,
        terms: &mut Terms,
    ) {
        let (model, index) = (self.model, self.kept.len() + own);
        let arriving = self.trial.last().map_or(self.arriving, FlownLeg::vinf_in);
        model.departure(
            index,
            [&arriving, &flown.vinf_out()],
            |Cost { shape, value, by_vinf, .. }| {
                let leaving = by_vinf[1].map_or(Matrix3x6::zeros(), |by| by * jacobian.vinf_out);
                let Some(mut arriving) =
                    by_vinf[0].zip(by_earlier).map(|(by, earlier)| by * earlier)
                else {
                    return terms.add(shape, value, by_variables(own, leaving, SHARE));
                };
                arriving.column_mut(ARRIVAL).axpy(1.0, &leaving.column(0), 1.0);
                let later = by_variables(own, leaving, SHARE).skip(1);
                terms.add(shape, value, by_variables(own - 1, arriving, PER_LEG).chain(later));
            },
        );
        let burn = by_variables(own, jacobian.burn, PER_LEG);
        terms.add(Shape::norm(model.prices.burns[index]), flown.burn(), burn);
        let mut add_arrival = |cost: Cost| {
            let mut by_leg = cost.by_vinf[0].map_or(Matrix3x6::zeros(), |by| by * jacobian.vinf_in);
            by_leg.column_mut(ARRIVAL).axpy(1.0, &cost.by_date, 1.0);
            terms.add(cost.shape, cost.value, by_variables(own, by_leg, PER_LEG));
        };
        model.arrival(index + 1, &flown.vinf_in(), &flown.bodies[1], &mut add_arrival);
        if own + 1 == self.start.len() {
            model.cost_to_go(index + 1, &flown.vinf_in()).into_iter().for_each(add_arrival);
        }
    }

    /// Keeps both arcs of a leg from the centre.
    fn add_least_radius(
        &self,
        own: usize,
        flown: &FlownLeg,
        jacobian: &LegJacobian,
        terms: &mut Terms,
    ) {
        let Some(least) = self.model.least_radii[self.kept.len() + own] else { return };
        let [by_r, before] = jacobian.coast;
        let arcs = [
            (flown.coast, flown.coast.end.v, before),
            (flown.second_coast(), flown.arc.v1, before + jacobian.burn),
        ];
        for (coast, v, by_v) in arcs {
            let (log_radius, gradient) = log_least_radius(&coast, [flown.coast.end.r, v]);
            let (depth, by_leg) = (least.ln() - log_radius, chained(&-gradient, [by_r, by_v]));
            terms.add(
                Shape::excess(DEPTH_PRICE),
                Vec3::x() * depth,
                by_variables(own, by_leg, PER_LEG),
            );
        }
    }

    /// Holds the end of the last leg to its orbit. The gradients are finite differences.
    fn add_orbit(&self, own: usize, end: &State, jacobian: &LegJacobian, terms: &mut Terms) {
        let nudged: [Vec<_>; 6] = std::array::from_fn(|part| {
            let step = Vector6::ith(part, NUDGE);
            let state = State::new(end.r + step.xyz(), end.v + step.fixed_rows::<3>(3));
            self.model.orbit_errors(&state).collect()
        });
        for (row, (shape, error)) in self.model.orbit_errors(end).enumerate() {
            let gradient = Vector6::from_fn(|part, _| (nudged[part][row].1 - error) / NUDGE);
            let by_leg = chained(&gradient, jacobian.coast);
            terms.add(shape, Vec3::x() * error, by_variables(own, by_leg, PER_LEG));
        }
    }

    /// The price of a leg's time, and the limits on the flight times that end with it.
    fn add_times(&self, own: usize, terms: &mut Terms) {
        let (model, first) = (self.model, self.kept.len());
        let dates = |leg: usize| {
            leg.checked_sub(first)
                .map_or_else(|| self.kept[leg].dates, |own| self.trial[own].leg.dates)
        };
        let mut add = |shape: Shape, from: usize, sign: f64, bound: f64| {
            let time = dates(first + own)[1] - dates(from)[0];
            let departure = from
                .checked_sub(first)
                .map(|own| by_variables(own, Matrix3x6::identity() * -sign, 1));
            let by = departure
                .into_iter()
                .flatten()
                .chain([(own * PER_LEG + ARRIVAL, Vec3::x() * sign)]);
            terms.add(shape, Vec3::x() * sign * (time - bound), by);
        };
        if model.prices.time > 0.0 {
            add(Shape::linear(model.prices.time), first + own, 1.0, 0.0);
        }
        let is_last = own + 1 == self.start.len();
        for &([from, to], [least, most]) in &model.flight_times {
            let shape = Shape::excess(model.lateness_price(first + own));
            if to == first + own + 1 && least > 0.0 {
                add(shape, from, -1.0, least);
            }
            if to == first + own + 1 || (is_last && (from..to).contains(&(first + own))) {
                add(shape, from, 1.0, most);
            }
        }
    }
}

/// The logarithm of the radius at a coast's periapsis, or at one of its ends if it passes none, with
/// the gradient by the state at that end.
fn log_least_radius(coast: &Coast, [r, v]: [Vec3; 2]) -> (f64, Vector6<f64>) {
    let [first, last] = [coast.start, coast.end].map(|end| end.r.dot(&end.v));
    let is_past_half_a_turn = coast.sweep() > 0.5 * TAU;
    let passes = coast.sweep() > TAU
        || (first < 0.0 && last > 0.0)
        || (first * last > 0.0 && is_past_half_a_turn);
    let radius = |state: Vector6<DualSVec64<6>>| {
        let (r, v) = (state.xyz(), state.fixed_rows::<3>(3).into_owned());
        let (h, radius) = (r.cross(&v), length(&r));
        let eccentricity = length(&(v.cross(&h) - r / radius));
        if passes { h.dot(&h) / (eccentricity + 1.0) } else { radius }.ln()
    };
    num_dual::gradient(radius, &Vector6::new(r.x, r.y, r.z, v.x, v.y, v.z))
}
