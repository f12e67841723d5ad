//! Half of a leg: the flight from one of its ends to the match point, and its derivatives.
//!
//! It works in a frame's units, where the gravitational parameter is 1.

use nalgebra::{Matrix3, SMatrix, SVector, Vector2, Vector4};
use num_dual::DualSVec64;

use super::fence::{Contact, Fence, STRETCHES};
use crate::astro::dual::Number;
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{DAY_S, State, Vec3, power_series};
use crate::legs::frame::Frame;
use crate::legs::matching::Sensitivity;
use crate::mission::CheckedMission;
use crate::optimize::{Gradient, product};
use crate::spacecraft::{Propulsion, Sizing, YEAR_DAYS};

/// The rows that are carried back at once: six elements and the mass, or a clearance for each stretch.
pub const ROWS: usize = STRETCHES;
pub const MASS_ROW: usize = 6;
pub type Column = SVector<f64, ROWS>;

/// Nearness is the sum over a stretch's coasts and the fences of `exp(-sharpness clearance)`. A term whose
/// exponent is below this is left out.
const NEGLIGIBLE: f64 = -30.0;

/// The engine in a frame's units, with a unit of mass.
#[derive(Clone, Copy)]
pub struct Motor<'a> {
    pub mission: &'a CheckedMission,
    pub frame: Frame,
    pub mass_kg: f64,
}

impl Motor<'_> {
    /// The thrust and the flow.
    #[inline]
    pub fn output<D: Number>(
        &self,
        radius: D,
        years: D,
        sizing: Sizing<D>,
        running: Option<u32>,
    ) -> [D; 2] {
        let au = self.mission.sun_au(radius * self.frame.length_km);
        let ([thrust_n, flow_kg_s], scale) = (
            self.mission.spacecraft.output(sizing, au, years, running),
            self.frame.time_s() / self.mass_kg,
        );
        let full = [thrust_n * (1e-3 * scale / self.frame.speed_km_s), flow_kg_s * scale];
        let (Propulsion::Thrusters(cluster), Some(count)) =
            (&self.mission.spacecraft.propulsion, running)
        else {
            return full;
        };
        let kw = self.mission.spacecraft.available_kw(sizing, au, years).unwrap_or(0.0.into());
        full.map(|value| value * cluster.fading(kw, count))
    }

    /// For an engine of variable Isp: what the integral of the squared acceleration adds to the
    /// reciprocal of the mass.
    fn appetite(&self) -> Option<f64> {
        let Propulsion::VariableIsp { jet_power_kw } = self.mission.spacecraft.propulsion else {
            return None;
        };
        Some(
            500.0 * self.mass_kg * self.frame.speed_km_s.powi(2)
                / (self.frame.time_s() * jet_power_kw),
        )
    }

    pub fn years_per_unit(&self) -> f64 {
        self.frame.time_s() / (DAY_S * YEAR_DAYS)
    }

    /// The derivatives of the two by the radius, the years, the power and the Isp.
    fn slopes(&self, at: Vector4<f64>, running: Option<u32>) -> SMatrix<f64, 2, 4> {
        let output = |x: Vector4<DualSVec64<4>>| {
            Vector2::from(self.output(x.x, x.y, Sizing { power_kw: x.z, isp_s: x.w }, running))
        };
        num_dual::jacobian(output, &at).1
    }
}

/// Where and how a half begins. Its times are negative if it flies backward.
#[derive(Debug, Clone, Copy)]
pub struct Outset {
    pub state: State,
    pub mass: f64,
    /// Since the launch.
    pub years: f64,
    /// As the fences count it.
    pub time: f64,
    pub sizing: Sizing<f64>,
    /// The forced coast, and then the part of the whole leg in which the engine may run.
    pub lead: f64,
    pub span: f64,
}

/// What a segment is told to do.
#[derive(Debug, Clone, Copy)]
pub struct Order {
    /// In the local frame. For an impulsive engine it is the delta-v itself, and for one of variable
    /// Isp the delta-v that the whole leg would have at this rate.
    pub throttle: Vec3,
    /// What the mass feels. It is the throttle's length, except in experiments on that.
    pub length: f64,
    /// The share of the span before the impulse.
    pub place: f64,
    pub running: Option<u32>,
}

/// An impulse as it was flown, and the coast that led to it.
#[derive(Debug, Clone, Copy)]
pub struct Burn {
    pub order: Order,
    pub coast: Coast,
    frame: Rtn,
    /// The mass on reaching it.
    mass: f64,
    /// The thrust and the flow there.
    pub output: [f64; 2],
    /// The delta-v per unit of throttle.
    pub gain: f64,
    /// What it adds to the velocity, in the local frame.
    change: Vec3,
}

impl Burn {
    pub fn change(&self) -> Vec3 {
        self.frame.inertial(&self.change)
    }
}

/// The derivatives of the rows by a half's outset.
pub struct Reach {
    pub state: Sensitivity<ROWS>,
    pub by_span: Column,
    pub by_years: Column,
    /// Only the clearances depend on the date.
    pub by_time: Column,
    pub by_sizing: [Column; 2],
}

#[derive(Clone)]
pub struct Half<'a> {
    motor: Motor<'a>,
    /// A segment's share of the span, and the share that this half covers.
    width: f64,
    extent: f64,
    /// The stretch of each coast, in the order flown.
    stretches: Vec<usize>,
    pub outset: Outset,
    /// In the order flown.
    pub burns: Vec<Burn>,
    /// Ends at the match point.
    pub last: Coast,
    /// The mass at the match point.
    pub mass: f64,
    /// The angle swept about the centre.
    pub sweep: f64,
    /// In the order flown.
    pub brushes: Vec<Brush>,
}

/// A coast that comes near a fence.
#[derive(Debug, Clone, Copy)]
pub struct Brush {
    coast: usize,
    pub fence: usize,
    pub stretch: usize,
    pub contact: Contact,
    pub nearness: f64,
}

/// The fences, and each clearance's derivative by its nearness. The gap's rows have none.
pub type Fencing<'a> = Option<(&'a [Fence<'a>], &'a Column)>;

impl<'a> Half<'a> {
    pub fn new(motor: Motor<'a>, [width, extent]: [f64; 2], stretches: Vec<usize>) -> Self {
        let sizing = motor.mission.spacecraft.guessed_sizing();
        let outset = Outset {
            state: State::default(),
            mass: 0.0,
            years: 0.0,
            time: 0.0,
            sizing,
            lead: 0.0,
            span: 0.0,
        };
        Self {
            motor,
            width,
            extent,
            stretches,
            outset,
            burns: Vec::new(),
            last: Coast::default(),
            mass: 0.0,
            sweep: 0.0,
            brushes: Vec::new(),
        }
    }

    pub fn years_at(&self, place: f64) -> f64 {
        self.outset.years
            + (self.outset.lead + place * self.outset.span) * self.motor.years_per_unit()
    }

    /// `None` if a burn would use up the whole spacecraft.
    pub fn fly(
        &mut self,
        outset: Outset,
        fences: &[Fence],
        orders: impl Iterator<Item = Order>,
    ) -> Option<()> {
        let (spacecraft, Outset { mut state, mut lead, span, sizing, .. }) =
            (&self.motor.mission.spacecraft, outset);
        self.burns.clear();
        self.brushes.clear();
        (self.outset, self.mass, self.sweep) = (outset, outset.mass, 0.0);
        let steady = spacecraft.is_steady().then(|| self.motor.output(1.0, 0.0, sizing, None));
        let (mut place, mut now) = (0.0, outset.time);
        for order in orders {
            let coast = self.coast(&state, (&mut now, lead + (order.place - place) * span), fences);
            let (frame, mass) = (Rtn::of(&coast.end), self.mass);
            let output @ [thrust, flow] = steady.unwrap_or_else(|| {
                self.motor.output(
                    coast.end.r.norm(),
                    self.years_at(order.place),
                    sizing,
                    order.running,
                )
            });
            let (gain, kept) = if spacecraft.propulsion == Propulsion::Impulsive {
                (span.signum(), (-span.signum() * order.length * flow / thrust).exp())
            } else if let Some(appetite) = self.motor.appetite() {
                let growth = appetite * self.width * order.length.powi(2) / span;
                (self.width.copysign(span), (1.0 + mass * growth).recip())
            } else {
                let per_mass = self.width * span / mass;
                let share = flow * per_mass * order.length;
                (thrust * per_mass * rocket_factor(share), 1.0 - share)
            };
            let change =
                gain * sail_factor(&spacecraft.propulsion, &order.throttle) * order.throttle;
            state = State::new(coast.end.r, coast.end.v + frame.inertial(&change));
            self.burns.push(Burn { order, coast, frame, mass, output, gain, change });
            (self.mass, place, lead) =
                (mass * Some(kept).filter(|kept| *kept > 0.0)?, order.place, 0.0);
        }
        self.last = self.coast(&state, (&mut now, lead + (self.extent - place) * span), fences);
        Some(())
    }

    #[inline]
    fn coast(&mut self, state: &State, (now, time): (&mut f64, f64), fences: &[Fence]) -> Coast {
        let coast = Coast::new(state, time);
        let sweep = coast.sweep();
        // A free burn may move past the match point, and the coast back to it then counts against.
        self.sweep += sweep.copysign(time * self.outset.span);
        for (index, fence) in fences.iter().enumerate() {
            let (contact, stretch) =
                (fence.worst(&coast, *now, sweep), self.stretches[self.burns.len()]);
            let exponent = -self.motor.mission.solver.path_sharpness
                * (contact.clearance + fence.allowances[stretch]);
            if exponent > NEGLIGIBLE {
                let nearness = exponent.exp();
                self.brushes.push(Brush {
                    coast: self.burns.len(),
                    fence: index,
                    stretch,
                    contact,
                    nearness,
                });
            }
        }
        *now += time;
        coast
    }

    /// Carries a sensitivity back through a coast, and returns the derivative by its duration.
    #[inline]
    fn back_through(
        &self,
        reach: &mut Reach,
        index: usize,
        coast: &Coast,
        fencing: Fencing,
    ) -> Column {
        let Some((fences, weights)) = fencing else {
            let rate = reach.state.by_coasting(&coast.end);
            reach.state.back_through(coast);
            return rate;
        };
        let brushes = &self.brushes[self.brushes.partition_point(|brush| brush.coast < index)..];
        // A contact before the end of the coast does not move with that end.
        let add = |reach: &mut Reach, at_end: bool| {
            let own = brushes.iter().take_while(|brush| brush.coast == index);
            for &Brush { fence, stretch, ref contact, nearness, .. } in
                own.filter(|brush| (brush.contact.elapsed == coast.dt) == at_end)
            {
                let ((by_r, by_time), scale) = (
                    fences[fence].slopes(contact),
                    -weights[stretch] * self.motor.mission.solver.path_sharpness * nearness,
                );
                let t = Coast::new(&coast.start, if at_end { 0.0 } else { contact.elapsed })
                    .transition();
                reach.state.add_to_row(
                    stretch,
                    scale,
                    &State::new(t.r_by_r.tr_mul(&by_r), t.r_by_v.tr_mul(&by_r)),
                );
                reach.by_time[stretch] += scale * by_time;
            }
        };
        add(reach, true);
        let rate = reach.state.by_coasting(&coast.end) + reach.by_time;
        reach.state.back_through(coast);
        add(reach, false);
        rate
    }

    /// Carries a sensitivity from the match point back to the outset. On the way it gives `report`
    /// each burn's index, and the rows' slopes by its throttle and by its place.
    pub fn carry_back(
        &self,
        state: Sensitivity<ROWS>,
        fencing: Fencing,
        mut report: impl FnMut(usize, [Gradient; ROWS], Column),
    ) -> Reach {
        let (spacecraft, Outset { span, sizing, .. }) =
            (&self.motor.mission.spacecraft, self.outset);
        let zero = Column::zeros();
        let mut reach =
            Reach { state, by_span: zero, by_years: zero, by_time: zero, by_sizing: [zero; 2] };
        let mut next_rate = self.back_through(&mut reach, self.burns.len(), &self.last, fencing);
        let mut next_place = self.extent;
        for (index, burn) in self.burns.iter().enumerate().rev() {
            let Order { throttle, length, place, running } = burn.order;
            reach.by_span += (next_place - place) * next_rate;
            let local = product(&reach.state.by_v, &burn.frame.axes());
            let (by_length, by_output) =
                self.back_through_mass(&mut reach, burn, &product(&local, &burn.change), &local);
            let by_throttle = match spacecraft.propulsion {
                Propulsion::Sail { .. } => local * (burn.gain * sail_slope(&throttle)),
                _ => local * burn.gain,
            };
            if length != 0.0 {
                reach.state.back_through_impulse(&burn.frame, &burn.change, &local);
            }
            if length != 0.0 && (!spacecraft.is_steady() || spacecraft.isp_s.is_free()) {
                let (r, years) = (&burn.coast.end.r, self.years_at(place));
                let by = by_output
                    * self.motor.slopes(
                        Vector4::new(r.norm(), years, sizing.power_kw, sizing.isp_s),
                        running,
                    );
                reach.state.by_r += by.column(0) * r.normalize().transpose();
                reach.by_years += by.column(1);
                reach.by_span += by.column(1) * (place * self.motor.years_per_unit());
                reach.by_sizing = [0, 1].map(|which| reach.by_sizing[which] + by.column(2 + which));
            }
            let rate = self.back_through(&mut reach, index, &burn.coast, fencing);
            let slopes = std::array::from_fn(|row| {
                Gradient::from_fn(|k, _| if k < 3 { by_throttle[(row, k)] } else { by_length[row] })
            });
            report(index, slopes, (rate - next_rate) * span);
            (next_rate, next_place) = (rate, place);
        }
        reach.by_span += next_place * next_rate;
        reach
    }

    /// Carries the derivative by the mass back through a burn, and returns those by the throttle's
    /// length and by the engine's output. `by_size` is the derivative by the log of the gain.
    #[inline]
    fn back_through_mass(
        &self,
        reach: &mut Reach,
        burn: &Burn,
        by_size: &Column,
        local: &SMatrix<f64, ROWS, 3>,
    ) -> (Column, SMatrix<f64, ROWS, 2>) {
        let (Burn { mass, output: [thrust, flow], order, .. }, by_mass) =
            (*burn, reach.state.by_mass);
        let propulsion = &self.motor.mission.spacecraft.propulsion;
        if *propulsion == Propulsion::Impulsive {
            let per_length = -burn.gain * flow / thrust;
            let kept = (per_length * order.length).exp();
            let by_exponent = by_mass * (mass * kept);
            reach.state.by_mass *= kept;
            let by_log_flow = by_exponent * (per_length * order.length);
            return (
                by_exponent * per_length,
                SMatrix::from_columns(&[-by_log_flow / thrust, by_log_flow / flow]),
            );
        }
        if let Some(appetite) = self.motor.appetite() {
            let per_square = appetite * self.width / self.outset.span;
            let kept = (1.0 + mass * per_square * order.length.powi(2)).recip();
            let by_square = by_mass * -(per_square * (mass * kept).powi(2));
            reach.state.by_mass *= kept * kept;
            reach.by_span -= by_square * (order.length.powi(2) / self.outset.span);
            return (by_square * (2.0 * order.length), SMatrix::zeros());
        }
        let time = self.width * self.outset.span;
        let (along, share) = (
            product(local, &(sail_factor(propulsion, &order.throttle) * order.throttle)),
            flow * time * order.length / mass,
        );
        // The derivative by the propellant that the burn takes, over the time that it takes it in.
        let by_burnt =
            (along * (thrust * time / (mass * mass) * rocket_factor_slope(share)) - by_mass) * time;
        let by_output = [along * (time / mass * rocket_factor(share)), by_burnt * order.length];
        reach.by_span += (by_output[0] * thrust + by_output[1] * flow) / self.outset.span;
        reach.state.by_mass -=
            (by_size + along * (thrust * time / mass * rocket_factor_slope(share) * share)) / mass;
        (by_burnt * flow, SMatrix::from_columns(&by_output))
    }
}

/// A sail's throttle is its normal. It pushes away from the Sun, by the square of the radial part.
#[inline]
fn sail_factor(propulsion: &Propulsion, throttle: &Vec3) -> f64 {
    if matches!(propulsion, Propulsion::Sail { .. }) { throttle.x * throttle.x.abs() } else { 1.0 }
}

fn sail_slope(normal: &Vec3) -> Matrix3<f64> {
    (Matrix3::identity() * normal.x + 2.0 * normal * Vec3::x().transpose()) * normal.x.abs()
}

/// -ln(1 - x) / x: how much more delta-v a burn gives than it would at constant mass.
#[inline]
pub fn rocket_factor(x: f64) -> f64 {
    const SERIES: [f64; 8] =
        [1.0, 1.0 / 2.0, 1.0 / 3.0, 1.0 / 4.0, 1.0 / 5.0, 1.0 / 6.0, 1.0 / 7.0, 1.0 / 8.0];
    if x.abs() < 0.012 { power_series(&SERIES, x) } else { -(-x).ln_1p() / x }
}

#[inline]
fn rocket_factor_slope(x: f64) -> f64 {
    if x.abs() < 1e-4 {
        0.5 + x * (2.0 / 3.0 + 0.75 * x)
    } else {
        ((1.0 - x).recip() - rocket_factor(x)) / x
    }
}
