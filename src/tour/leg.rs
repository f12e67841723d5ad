//! A leg of one coast, one burn and one Lambert arc, and its derivatives.

use std::f64::consts::TAU;

use nalgebra::{Matrix3x6, RowVector6};

use crate::astro::kepler::Coast;
use crate::astro::lambert::{Ends, Transfer};
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};

/// What is chosen of a leg.
#[derive(Debug, Clone, Copy)]
pub struct Leg {
    pub dates: [f64; 2],
    /// On leaving, in the body's local frame, which carries it sensibly to another date.
    pub vinf: Vec3,
    /// The share of its time that comes before the burn.
    pub share: f64,
    /// Roughly the angle swept about the centre. It settles the revolutions of the Lambert arc.
    pub turns: f64,
}

/// What follows from that.
#[derive(Debug, Clone, Copy)]
pub struct FlownLeg {
    pub leg: Leg,
    pub bodies: [State; 2],
    pub coast: Coast,
    pub arc: Ends,
    /// Which of two arcs that is, if it has complete revolutions.
    pub is_long_period: Option<bool>,
}

/// By the first date, the three parts of the V-infinity, the share and the last date.
pub struct LegJacobian {
    pub vinf_out: Matrix3x6<f64>,
    pub vinf_in: Matrix3x6<f64>,
    pub burn: Matrix3x6<f64>,
    /// Of the position at the burn, and of the velocity just before it.
    pub coast: [Matrix3x6<f64>; 2],
}

fn gravity(r: &Vec3) -> Vec3 {
    r * -r.norm().powi(-3)
}

impl Leg {
    pub fn time(&self) -> f64 {
        self.dates[1] - self.dates[0]
    }

    pub fn start(&self, body: &State) -> State {
        State::new(body.r, body.v + Rtn::of(body).inertial(&self.vinf))
    }

    /// With no burn and no target. The body at its end is at rest there.
    pub fn coast_from(&self, body: State) -> Option<FlownLeg> {
        let coast = Coast::new(&self.start(&body), self.time());
        (self.time() > 0.0 && coast.end.is_finite()).then(|| FlownLeg {
            leg: Self { share: 1.0, turns: coast.sweep() / TAU, ..*self },
            bodies: [body, State::new(coast.end.r, Vec3::zeros())],
            coast,
            arc: Ends { v1: coast.end.v, v2: coast.end.v },
            is_long_period: None,
        })
    }

    /// Of two Lambert arcs with its turns, it takes the one with the smaller burn, unless told which.
    pub fn fly(&self, bodies: [State; 2], is_long_period: Option<bool>) -> Option<FlownLeg> {
        let coast = Coast::new(&self.start(&bodies[0]), self.share * self.time());
        let (State { r, v }, target, left) = (coast.end, bodies[1].r, self.time() - coast.dt);
        (left > 0.0 && coast.end.is_finite()).then_some(())?;
        let transfer = Transfer::about(1.0, &r, &target, &r.cross(&v)).ok()?;
        let so_far = coast.sweep() / TAU + part_turn(&transfer, &r, &target);
        let revolutions = (self.turns - so_far).round().max(0.0);
        let (arc, is_long_period) = match (revolutions as u32, is_long_period) {
            (0, _) => (transfer.direct(left), None),
            (count, Some(is_long)) => (transfer.branch(left, count, is_long)?, is_long_period),
            (count, None) => {
                let both = transfer.with_revolutions(left, count)?;
                let is_long = (both[1].v1 - v).norm_squared() < (both[0].v1 - v).norm_squared();
                (both[usize::from(is_long)], Some(is_long))
            }
        };
        let leg = Self { turns: so_far + revolutions, ..*self };
        Some(FlownLeg { leg, bodies, coast, arc, is_long_period })
    }
}

/// The angle of a transfer, without its complete revolutions, in turns.
pub fn part_turn(transfer: &Transfer, from: &Vec3, to: &Vec3) -> f64 {
    let short = from.angle(to) / TAU;
    if transfer.is_long_way() { 1.0 - short } else { short }
}

impl FlownLeg {
    pub fn vinf_out(&self) -> Vec3 {
        self.coast.start.v - self.bodies[0].v
    }

    pub fn vinf_in(&self) -> Vec3 {
        self.arc.v2 - self.bodies[1].v
    }

    pub fn burn(&self) -> Vec3 {
        self.arc.v1 - self.coast.end.v
    }

    /// The Lambert arc, as a coast from the burn.
    pub fn second_coast(&self) -> Coast {
        Coast::new(&State::new(self.coast.end.r, self.arc.v1), self.leg.time() - self.coast.dt)
    }

    /// The bodies are taken to move on conics. `None` where the Lambert arc has no derivative.
    pub fn jacobian(&self) -> Option<LegJacobian> {
        let ([from, to], Leg { share, .. }, time) = (self.bodies, self.leg, self.leg.time());
        let leaves = RowVector6::new(1.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        let arrives = RowVector6::new(0.0, 0.0, 0.0, 0.0, 0.0, 1.0);
        let first_time = RowVector6::new(-share, 0.0, 0.0, 0.0, time, share);
        let second_time = arrives - leaves - first_time;

        let spin = from.angular_momentum() / from.r.norm_squared();
        let mut vinf_out = spin.cross(&self.vinf_out()) * leaves;
        vinf_out.fixed_columns_mut::<3>(1).copy_from(&Rtn::of(&from).axes());
        let (first, start_v) = (self.coast.transition(), vinf_out + gravity(&from.r) * leaves);
        let r =
            first.r_by_r * from.v * leaves + first.r_by_v * start_v + self.coast.end.v * first_time;
        let before = first.v_by_r * from.v * leaves
            + first.v_by_v * start_v
            + gravity(&self.coast.end.r) * first_time;

        if share == 1.0 {
            let burn = Matrix3x6::zeros();
            return Some(LegJacobian { vinf_out, vinf_in: before, burn, coast: [r, before] });
        }

        let second = self.second_coast().transition();
        let miss = to.v * arrives - second.r_by_r * r - self.arc.v2 * second_time;
        let after = second.r_by_v.try_inverse()? * miss;
        let vinf_in =
            second.v_by_r * r + second.v_by_v * after + gravity(&to.r) * (second_time - arrives);
        Some(LegJacobian { vinf_out, vinf_in, burn: after - before, coast: [r, before] })
    }
}
