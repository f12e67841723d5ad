//! Half of a leg: conics joined by impulses, from one end to the match point. Its derivatives come
//! from the discrete adjoint, carried back through each conic's state transition matrix.
//!
//! It works in a frame's units, where the gravitational parameter is 1. The backward half is the
//! same computation with negative times.

use nalgebra::{SMatrix, Vector4};

use super::engine::{Engine, MassLaw, rocket_factor, rocket_factor_derivative, sail_jacobian};
use super::matching::StateAdjoint;
use super::{Column, PathRows, ROWS};
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::optimize::{Gradient, product};
use crate::spacecraft::Sizing;

/// The rows that follow the six elements.
pub const MASS_ROW: usize = 6;
pub const DELTA_V_ROW: usize = 7;

/// Where and how a half begins.
#[derive(Debug, Clone, Copy, Default)]
pub struct HalfStart {
    pub state: State,
    pub mass: f64,
    pub years: f64,
    pub time: f64,
    pub sizing: Sizing<f64>,
    /// The forced coast at this end, and then the powered time of the whole leg.
    pub forced_coast: f64,
    pub powered_time: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Control {
    /// In the local frame. The [`MassLaw`] says what it means.
    pub throttle: Vec3,
    /// The throttle's length, as a variable of its own.
    pub length: f64,
    /// The share of the powered time from this half's end to the impulse.
    pub share: f64,
    pub thrusters: Option<u32>,
}

/// An impulse as it was flown, and the coast that led to it.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub control: Control,
    pub coast: Coast,
    axes: Rtn,
    /// On reaching the impulse.
    mass: f64,
    /// The full thrust and its flow there.
    pub output: [f64; 2],
    /// The delta-v per unit of throttle.
    pub gain: f64,
    /// What it adds to the velocity, in the local frame.
    change: Vec3,
}

impl Step {
    pub fn inertial_change(&self) -> Vec3 {
        self.axes.inertial(&self.change)
    }
}

/// The derivatives of the rows by the state at some point of a half, and by the rest of its start.
pub struct Adjoint {
    pub state: StateAdjoint<ROWS>,
    pub by_powered_time: Column,
    pub by_years: Column,
    /// Only the path constraints depend on the date.
    pub by_time: Column,
    pub by_sizing: [Column; 2],
}

/// The rows that one adjoint pass carries.
#[derive(Clone, Copy)]
pub enum Pass<'a> {
    Defects { has_delta_v: bool },
    Clearances(&'a PathRows<'a>),
}

pub struct Half<'a> {
    engine: Engine<'a>,
    /// 0 for the forward half, and 1 for the backward one.
    side: usize,
    /// A segment's share of the powered time, and the share that this half covers.
    width: f64,
    extent: f64,
    pub start: HalfStart,
    /// In the order flown.
    pub steps: Vec<Step>,
    /// Ends at the match point.
    pub last: Coast,
    /// At the match point.
    pub mass: f64,
    /// The angle swept about the centre.
    pub sweep: f64,
}

impl<'a> Half<'a> {
    pub fn new(engine: Engine<'a>, side: usize, width: f64, extent: f64) -> Self {
        let (start, steps, last) = Default::default();
        Self { engine, side, width, extent, start, steps, last, mass: 0.0, sweep: 0.0 }
    }

    pub fn years_at(&self, share: f64) -> f64 {
        let HalfStart { years, forced_coast, powered_time, .. } = self.start;
        years + (forced_coast + share * powered_time) * self.engine.years_per_unit()
    }

    pub fn delta_v(&self) -> f64 {
        self.steps.iter().map(|step| self.delta_v_per_length(step) * step.control.length).sum()
    }

    fn delta_v_per_length(&self, step: &Step) -> f64 {
        (step.gain * self.engine.sail_factor(&step.control.throttle)).abs()
    }

    /// `None` if a burn would use up the whole spacecraft.
    pub fn fly(
        &mut self,
        start: HalfStart,
        paths: &mut PathRows,
        controls: impl Iterator<Item = Control>,
    ) -> Option<()> {
        let HalfStart { mut state, mut forced_coast, powered_time, sizing, .. } = start;
        self.steps.clear();
        paths.clear(self.side);
        (self.start, self.mass, self.sweep) = (start, start.mass, 0.0);
        let is_steady = self.engine.mission.spacecraft.is_steady();
        let steady_output = is_steady.then(|| self.engine.output(1.0, 0.0, sizing, None));
        let (mut share, mut now) = (0.0, start.time);
        for control in controls {
            let duration = forced_coast + (control.share - share) * powered_time;
            let coast = self.coast(&state, &mut now, duration, paths);
            let (axes, mass) = (Rtn::of(&coast.end), self.mass);
            let output = steady_output.unwrap_or_else(|| {
                let years = self.years_at(control.share);
                self.engine.output(coast.end.r.norm(), years, sizing, control.thrusters)
            });
            let (gain, mass_ratio) = self.impulse(control.length, output);
            let change = gain * self.engine.sail_factor(&control.throttle) * control.throttle;
            state = State::new(coast.end.r, coast.end.v + axes.inertial(&change));
            self.steps.push(Step { control, coast, axes, mass, output, gain, change });
            (mass_ratio > 0.0).then_some(())?;
            (self.mass, share, forced_coast) = (mass * mass_ratio, control.share, 0.0);
        }
        let duration = forced_coast + (self.extent - share) * powered_time;
        self.last = self.coast(&state, &mut now, duration, paths);
        Some(())
    }

    /// The delta-v per unit of throttle, and the ratio of the mass after to that before.
    #[inline]
    fn impulse(&self, length: f64, [thrust, flow]: [f64; 2]) -> (f64, f64) {
        let time = self.start.powered_time;
        match self.engine.law {
            MassLaw::Impulsive => (time.signum(), (-time.signum() * length * flow / thrust).exp()),
            MassLaw::VariableIsp(factor) => {
                let growth = factor * self.width * length.powi(2) / time;
                (self.width.copysign(time), (1.0 + self.mass * growth).recip())
            }
            MassLaw::LimitedThrust => {
                let time_per_mass = self.width * time / self.mass;
                let burnt = flow * time_per_mass * length;
                (thrust * time_per_mass * rocket_factor(burnt), 1.0 - burnt)
            }
        }
    }

    #[inline]
    fn coast(
        &mut self,
        state: &State,
        now: &mut f64,
        duration: f64,
        paths: &mut PathRows,
    ) -> Coast {
        let coast = Coast::new(state, duration);
        let sweep = coast.sweep();
        // A free burn may move past the match point, and the coast back to it then counts against.
        self.sweep += sweep.copysign(duration * self.start.powered_time);
        if !paths.is_empty() {
            paths.inspect(self.side, self.steps.len(), &coast, *now, sweep);
        }
        *now += duration;
        coast
    }

    /// Carries the adjoint from the match point back to this half's start. On the way it gives
    /// `report` each step's index, and the rows' derivatives by its throttle and by its share.
    pub fn carry_back(
        &self,
        state: StateAdjoint<ROWS>,
        pass: Pass,
        mut report: impl FnMut(usize, [Gradient; ROWS], Column),
    ) -> Adjoint {
        let (spacecraft, zero) = (&self.engine.mission.spacecraft, Column::zeros());
        let has_delta_v = matches!(pass, Pass::Defects { has_delta_v: true });
        let mut adjoint = Adjoint {
            state,
            by_powered_time: zero,
            by_years: zero,
            by_time: zero,
            by_sizing: [zero; 2],
        };
        // The derivative by the duration of the coast after the step in hand, and where that ends.
        let mut next_rate =
            self.back_through_coast(&mut adjoint, self.steps.len(), &self.last, pass);
        let mut next_share = self.extent;
        for (index, step) in self.steps.iter().enumerate().rev() {
            let Control { throttle, length, share, .. } = step.control;
            adjoint.by_powered_time += (next_share - share) * next_rate;
            let by_change = product(&adjoint.state.by_v, &step.axes.axes());
            let (mut by_length, by_output) =
                self.back_through_mass(&mut adjoint, step, &by_change, has_delta_v);
            let mut by_throttle = match self.engine.is_sail() {
                true => by_change * (step.gain * sail_jacobian(&throttle)),
                false => by_change * step.gain,
            };
            if has_delta_v {
                by_length[DELTA_V_ROW] += self.delta_v_per_length(step);
                if self.engine.is_sail() {
                    by_throttle[(DELTA_V_ROW, 0)] += 2.0 * throttle.x * step.gain.abs() * length;
                }
            }
            if length != 0.0 {
                adjoint.state.back_through_impulse(&step.axes, &step.change, &by_change);
                if !spacecraft.is_steady() || spacecraft.isp_s.is_free() {
                    self.back_through_output(&mut adjoint, step, &by_output);
                }
            }
            let rate = self.back_through_coast(&mut adjoint, index, &step.coast, pass);
            let gradients = std::array::from_fn(|row| {
                Gradient::from_fn(|k, _| if k < 3 { by_throttle[(row, k)] } else { by_length[row] })
            });
            report(index, gradients, (rate - next_rate) * self.start.powered_time);
            (next_rate, next_share) = (rate, share);
        }
        adjoint.by_powered_time += next_share * next_rate;
        adjoint
    }

    /// Returns the derivative by the coast's duration.
    #[inline]
    fn back_through_coast(
        &self,
        adjoint: &mut Adjoint,
        index: usize,
        coast: &Coast,
        pass: Pass,
    ) -> Column {
        let Pass::Clearances(paths) = pass else {
            let rate = adjoint.state.by_coasting(&coast.end);
            adjoint.state.back_through(coast);
            return rate;
        };
        // An extreme inside the coast does not move with the coast's end, so it is added afterwards.
        let add = |adjoint: &mut Adjoint, is_at_end: bool| {
            let contacts = paths.contacts_of(self.side, index);
            for contact in
                contacts.filter(|contact| (contact.worst.elapsed == coast.dt) == is_at_end)
            {
                let (by_r, by_time) = paths.gradient(contact);
                let elapsed = if is_at_end { 0.0 } else { contact.worst.elapsed };
                let to_contact = Coast::new(&coast.start, elapsed).transition();
                let gradient =
                    State::new(to_contact.r_by_r.tr_mul(&by_r), to_contact.r_by_v.tr_mul(&by_r));
                adjoint.state.add_to_row(contact.stretch, &gradient);
                adjoint.by_time[contact.stretch] += by_time;
            }
        };
        add(adjoint, true);
        let rate = adjoint.state.by_coasting(&coast.end) + adjoint.by_time;
        adjoint.state.back_through(coast);
        add(adjoint, false);
        rate
    }

    /// Carries the derivative by the mass back through an impulse. Returns the derivatives by the
    /// throttle's length and by the engine's output.
    #[inline]
    fn back_through_mass(
        &self,
        adjoint: &mut Adjoint,
        step: &Step,
        by_change: &SMatrix<f64, ROWS, 3>,
        has_delta_v: bool,
    ) -> (Column, SMatrix<f64, ROWS, 2>) {
        let Step {
            mass, output: [thrust, flow], control: Control { throttle, length, .. }, ..
        } = *step;
        let (by_mass, powered_time) = (adjoint.state.by_mass, self.start.powered_time);
        match self.engine.law {
            MassLaw::Impulsive => {
                let per_length = -step.gain * flow / thrust;
                let mass_ratio = (per_length * length).exp();
                let by_exponent = by_mass * (mass * mass_ratio);
                adjoint.state.by_mass *= mass_ratio;
                let by_log_flow = by_exponent * (per_length * length);
                (
                    by_exponent * per_length,
                    SMatrix::from_columns(&[-by_log_flow / thrust, by_log_flow / flow]),
                )
            }
            MassLaw::VariableIsp(factor) => {
                let per_square = factor * self.width / powered_time;
                let mass_ratio = (1.0 + mass * per_square * length.powi(2)).recip();
                let by_square = by_mass * -(per_square * (mass * mass_ratio).powi(2));
                adjoint.state.by_mass *= mass_ratio * mass_ratio;
                adjoint.by_powered_time -= by_square * (length.powi(2) / powered_time);
                (by_square * (2.0 * length), SMatrix::zeros())
            }
            MassLaw::LimitedThrust => {
                let (time, sail_factor) =
                    (self.width * powered_time, self.engine.sail_factor(&throttle));
                let mut by_gain = product(by_change, &(sail_factor * throttle));
                let mut by_log_gain = product(by_change, &step.change);
                if has_delta_v {
                    by_gain[DELTA_V_ROW] += time.signum() * sail_factor.abs() * length;
                    by_log_gain[DELTA_V_ROW] += self.delta_v_per_length(step) * length;
                }
                let burnt = flow * time * length / mass;
                let factor_rate = rocket_factor_derivative(burnt);
                // By the flow that the throttle asks for.
                let by_flow =
                    (by_gain * (thrust * time / (mass * mass) * factor_rate) - by_mass) * time;
                let by_output = [by_gain * (time / mass * rocket_factor(burnt)), by_flow * length];
                adjoint.by_powered_time +=
                    (by_output[0] * thrust + by_output[1] * flow) / powered_time;
                adjoint.state.by_mass -=
                    (by_log_gain + by_gain * (thrust * time / mass * factor_rate * burnt)) / mass;
                (by_flow * flow, SMatrix::from_columns(&by_output))
            }
        }
    }

    /// For an output that depends on the distance, the age or the sizing.
    #[inline]
    fn back_through_output(
        &self,
        adjoint: &mut Adjoint,
        step: &Step,
        by_output: &SMatrix<f64, ROWS, 2>,
    ) {
        let (r, Control { share, thrusters, .. }) = (&step.coast.end.r, step.control);
        let Sizing { power_kw, isp_s } = self.start.sizing;
        let at = Vector4::new(r.norm(), self.years_at(share), power_kw, isp_s);
        let by = by_output * self.engine.output_jacobian(at, thrusters);
        adjoint.state.by_r += by.column(0) * r.normalize().transpose();
        adjoint.by_years += by.column(1);
        adjoint.by_powered_time += by.column(1) * (share * self.engine.years_per_unit());
        adjoint.by_sizing = [0, 1].map(|which| adjoint.by_sizing[which] + by.column(2 + which));
    }
}
