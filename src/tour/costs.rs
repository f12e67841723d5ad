//! What a tour pays at its nodes: the burns that its V-infinities call for, and its breaches of limits.
//!
//! Each cost is handed on with its derivatives. A caller that wants only the sum ignores those, and
//! the compiler then leaves them out.

use std::f64::consts::PI;

use nalgebra::Matrix3;
use num_dual::{Dual64, DualNum};

use super::model::Model;
use super::prices::PENALTY;
use crate::astro::dual::{Number, clamped};
use crate::astro::{State, Vec3};
use crate::constraints::{AnyNodeCondition, AnyObjective};
use crate::input::{NodeKind, limits};
use crate::optimize::norms::Shape;
use crate::spacecraft::G0_KM_S2;

/// The price of an error of order one in an orbit's elements, and of a V-infinity outside the limits on
/// the declination. A burn that mended either would cost less.
const ORBIT_PRICE: f64 = 2.0;
const DECLINATION_PRICE: f64 = 2.0;

/// What a shortfall in V-infinity costs: where a return to the same body can leverage it, and elsewhere.
const LEVERAGED_PRICE: f64 = 0.25;
const SHORTFALL_PRICE: f64 = 0.7;

/// A term of the cost, and its derivatives by the node's two V-infinities and by its date.
#[derive(Clone, Copy)]
pub struct Cost {
    pub shape: Shape,
    pub value: Vec3,
    pub by_vinf: [Option<Matrix3<f64>>; 2],
    pub by_date: Vec3,
}

const ARRIVING: usize = 0;
const LEAVING: usize = 1;

impl Cost {
    #[inline]
    fn vector(shape: Shape, vinf: &Vec3, side: usize) -> Self {
        let by_vinf = [ARRIVING, LEAVING].map(|own| (own == side).then(Matrix3::identity));
        Self { shape, value: *vinf, by_vinf, by_date: Vec3::zeros() }
    }

    #[inline]
    fn number(shape: Shape, value: f64, gradients: [Option<Vec3>; 2]) -> Self {
        let by_vinf = gradients.map(|gradient| Some(Vec3::x() * gradient?.transpose()));
        Self { shape, value: Vec3::x() * value, by_vinf, by_date: Vec3::zeros() }
    }

    #[inline]
    fn of_one_side(shape: Shape, value: f64, gradient: Vec3, side: usize) -> Self {
        Self::number(shape, value, [ARRIVING, LEAVING].map(|own| (own == side).then_some(gradient)))
    }
}

/// Its length and its direction, which is zero if it has none.
#[inline]
fn polar(vinf: &Vec3) -> (f64, Vec3) {
    let speed = vinf.norm().max(1e-12);
    (speed, vinf / speed)
}

impl Model<'_> {
    pub fn departure_cost(&self, node: usize, arriving: &Vec3, leaving: &Vec3) -> f64 {
        let mut sum = 0.0;
        self.departure(node, [arriving, leaving], |cost| sum += cost.shape.at(&cost.value, 0.0));
        sum
    }

    pub fn arrival_cost(&self, node: usize, arriving: &Vec3, body: &State) -> f64 {
        let mut sum = 0.0;
        self.arrival(node, arriving, body, |cost| sum += cost.shape.at(&cost.value, 0.0));
        if self.is_open(node - 1) {
            let errors = self.orbit_errors(&State::new(body.r, *arriving));
            sum += errors.map(|(shape, error)| shape.at(&(Vec3::x() * error), 0.0)).sum::<f64>();
        }
        sum
    }

    #[inline]
    pub fn departure(
        &self,
        node: usize,
        [arriving, leaving]: [&Vec3; 2],
        mut add: impl FnMut(Cost),
    ) {
        let price = self.prices.mismatches[node][0];
        match self.mission.nodes[node].kind {
            NodeKind::Flyby => self.flyby(node, [arriving, leaving], price, add),
            NodeKind::Intercept | NodeKind::Point => add(Cost {
                by_vinf: [Some(-Matrix3::identity()), Some(Matrix3::identity())],
                ..Cost::vector(Shape::norm(price), &(leaving - arriving), LEAVING)
            }),
            _ => {
                self.speed_limits(node, leaving, LEAVING, price, &mut add);
                if node == 0 {
                    self.launch(leaving, add);
                }
            }
        }
    }

    #[inline]
    pub fn arrival(&self, node: usize, vinf: &Vec3, body: &State, mut add: impl FnMut(Cost)) {
        if self.is_open(node - 1) {
            return;
        }
        self.speed_limits(node, vinf, ARRIVING, self.prices.mismatches[node - 1][1], &mut add);
        if node == self.leg_count() && matches!(self.mission.objective, AnyObjective::Impact(_)) {
            // The score is the mass times this product, so its logarithm is a delta-v.
            let product = vinf.dot(&body.v);
            let (shape, value) = (Shape::linear(-self.exhaust_speed()), product.abs().ln());
            let by_date = Vec3::x() * -vinf.dot(&body.r) / (body.r.norm().powi(3) * product);
            add(Cost { by_date, ..Cost::of_one_side(shape, value, body.v / product, ARRIVING) });
        }
    }

    /// An estimate of what the rest of a tour will pay for arriving at a flyby too slowly to reach the
    /// next body. Without it, the beam would lose the tours that pay early for speed.
    #[inline]
    pub fn cost_to_go(&self, node: usize, vinf: &Vec3) -> Option<Cost> {
        let ((speed, direction), needed) = (polar(vinf), self.needed_speeds[node]?);
        let price = if self.is_return(node) { LEVERAGED_PRICE } else { SHORTFALL_PRICE };
        Some(Cost::of_one_side(
            Shape::excess(price * self.prices.delta_v),
            needed - speed,
            -direction,
            ARRIVING,
        ))
    }

    pub fn estimate(&self, node: usize, vinf: &Vec3) -> f64 {
        self.cost_to_go(node, vinf).map_or(0.0, |cost| cost.shape.at(&cost.value, 0.0))
    }

    /// The burn at a parking orbit, or else whatever V-infinity lies outside the node's bounds.
    #[inline]
    fn speed_limits(
        &self,
        node: usize,
        vinf: &Vec3,
        side: usize,
        price: f64,
        add: &mut impl FnMut(Cost),
    ) {
        let (own, [min, max]) = (&self.mission.nodes[node], self.speeds(node));
        if let Some(orbit) = own.parking.filter(|orbit| orbit.is_by_burn) {
            let [escape, least] = [orbit.escape_km_s(), orbit.burn_km_s(0.0)]
                .map(|km_s| km_s / self.scales.speed_km_s);
            // A rocket with another exhaust speed pays more or less mass for the same burn.
            let price = self.prices.delta_v
                * orbit.burn_isp_s.map_or(1.0, |isp_s| self.rocket_price(isp_s));
            add(Cost::vector(Shape::hypotenuse(price, escape), vinf, side));
            return add(Cost::number(Shape::linear(price), least - escape, [None; 2]));
        }
        if max == 0.0 {
            return add(Cost::vector(Shape::norm(self.prices.delta_v), vinf, side));
        }
        let (speed, direction) = polar(vinf);
        if own.vinf_km_s[1] < limits::VINF_KM_S[1] {
            add(Cost::of_one_side(Shape::excess(price), speed - max, direction, side));
        }
        if min > 0.0 {
            // A launch pays for its least V-infinity, even if a burn then undoes it.
            let price = if node == 0 { price + self.prices.launch } else { price };
            add(Cost::of_one_side(Shape::excess(price), min - speed, -direction, side));
        }
    }

    fn rocket_price(&self, isp_s: f64) -> f64 {
        let own = self.mission.spacecraft.isp_s.guess;
        if own > 0.0 { (own / isp_s).min(PENALTY) } else { 1.0 }
    }

    /// The objective's price on the V-infinity, the mass that a launcher loses to it, and its declination.
    #[inline]
    fn launch(&self, vinf: &Vec3, mut add: impl FnMut(Cost)) {
        let (spacecraft, (speed, direction)) = (&self.mission.spacecraft, polar(vinf));
        if self.prices.launch > 0.0 {
            add(Cost::vector(Shape::norm(self.prices.launch), vinf, LEAVING));
        }
        if let Some(launcher) = &spacecraft.launcher {
            // Past the end of its curve the bound on the V-infinity takes over.
            let [least, most] = launcher.c3_km2_s2;
            let c3 = (Dual64::new(speed, 1.0) * self.scales.speed_km_s).powi(2);
            let lifted_kg = launcher.capacity_kg(clamped(c3, [least, most]));
            let wanted_kg = spacecraft.mass_kg.max.min(launcher.capacity_kg(least));
            let loss = (clamped(lifted_kg, [1e-3 * wanted_kg, f64::MAX]).recip() * wanted_kg).ln()
                * self.exhaust_speed();
            let price = if spacecraft.mass_kg.is_free() { 1.0 } else { PENALTY };
            add(Cost::of_one_side(Shape::excess(price), loss.re, direction * loss.eps, LEAVING));
        }
        for condition in self.mission.node_conditions() {
            let AnyNodeCondition::Declination(limit) = condition else { continue };
            for (degrees, sign) in limit.degrees.into_iter().zip([-1.0, 1.0]) {
                let gradient = sign * (limit.pole - direction * degrees.to_radians().sin());
                add(Cost::of_one_side(
                    Shape::excess(DECLINATION_PRICE),
                    gradient.dot(vinf),
                    gradient,
                    LEAVING,
                ));
            }
        }
    }

    /// The change of speed, and the part of the turn that the body cannot give.
    #[inline]
    fn flyby(&self, node: usize, vinf: [&Vec3; 2], price: f64, mut add: impl FnMut(Cost)) {
        let [(before, from), (after, to)] = vinf.map(polar);
        let cosine = from.dot(&to).clamp(-1.0, 1.0);
        let (angle, sine) = (cosine.acos(), (1.0 - cosine * cosine).sqrt().max(1e-9));
        let angle_by =
            [(from * cosine - to) / (sine * before), (to * cosine - from) / (sine * after)];
        let gain = after - before;
        if self.is_powered(node) {
            // To first order the burn is the gain times the V-infinity over the speed at the periapsis.
            let oberth = (0.25 * (PI - angle)).tan();
            let by_angle = -0.25 * gain * (1.0 + oberth * oberth);
            let gradients =
                [angle_by[0] * by_angle - from * oberth, angle_by[1] * by_angle + to * oberth];
            add(Cost::number(Shape::norm(self.prices.delta_v), gain * oberth, gradients.map(Some)));
        } else {
            add(Cost::number(Shape::norm(price), gain, [Some(-from), Some(to)]));
        }
        let mean = 0.5 * (before + after);
        let most = self.greatest_turn(node, Dual64::new(mean, 1.0));
        let by_mean = 0.5 * (angle - most.re - mean * most.eps);
        let gradients = [from * by_mean + angle_by[0] * mean, to * by_mean + angle_by[1] * mean];
        add(Cost::number(Shape::excess(price), mean * (angle - most.re), gradients.map(Some)));
    }

    #[inline]
    pub fn greatest_turn<D: Number>(&self, node: usize, speed: D) -> D {
        self.flybys[node]
            .map_or(0.0.into(), |flyby| flyby.greatest_turn(speed * self.scales.speed_km_s))
    }

    pub fn is_powered(&self, node: usize) -> bool {
        self.flybys[node].is_some_and(|flyby| flyby.is_powered)
    }

    /// By how much a state passes each bound of the last node's orbit.
    pub fn orbit_errors(&self, end: &State) -> impl Iterator<Item = (Shape, f64)> + use<> {
        let state = State::new(end.r * self.scales.length_km, end.v * self.scales.speed_km_s);
        let rows = self.final_orbit.map(|orbit| orbit.rows(&state)).unwrap_or_default();
        rows.into_iter().flat_map(|row| {
            let [min, max] = row.bounds;
            [min - row.value, row.value - max].map(|excess| (Shape::excess(ORBIT_PRICE), excess))
        })
    }

    fn exhaust_speed(&self) -> f64 {
        self.mission.spacecraft.isp_s.guess * G0_KM_S2 / self.scales.speed_km_s
    }
}
