//! Cowell's method for a spiral: the equations of motion in Cartesian coordinates, in km and s,
//! with the Sundman transformation of Aziz, Parker, Scheeres and Englander (their Eq. 15).

use std::f64::consts::TAU;

use nalgebra::SVector;

use crate::astro::{DAY_S, State, Vec3};
use crate::mission::{OrbitTransfer, Snapshot, Spacing};
use crate::verify::extrapolation::Extrapolation;

/// The position, the velocity, the mass, the seconds since the start, and the true longitude swept.
type Vector = SVector<f64, 9>;

/// The spacecraft at one instant of a flight.
#[derive(Clone, Copy)]
pub struct Point(Vector);

impl Point {
    pub fn start(transfer: &OrbitTransfer) -> Self {
        let State { r, v } = transfer.start.state(transfer.environment.centre.mu_km3_s2);
        Self(Vector::from([r.x, r.y, r.z, v.x, v.y, v.z, transfer.mass_kg, 0.0, 0.0]))
    }

    pub fn state(&self) -> State {
        State::new(self.0.fixed_rows::<3>(0), self.0.fixed_rows::<3>(3))
    }

    pub fn mass_kg(&self) -> f64 {
        self.0[6]
    }

    /// Since the start.
    pub fn seconds(&self) -> f64 {
        self.0[7]
    }

    /// The turns of true longitude since the start. They are counted only for stages equal in time.
    pub fn revolutions(&self) -> f64 {
        self.0[8] / TAU
    }

    pub fn snapshot(&self, transfer: &OrbitTransfer) -> Snapshot {
        let jd = transfer.environment.start_jd + self.seconds() / DAY_S;
        Snapshot::new(jd, &self.state(), self.mass_kg())
    }
}

/// Flies a throttle that is held in the radial-transverse-normal frame. Each method returns `None`
/// if the motion cannot be followed or the mass runs out.
pub struct Propagator<'a> {
    transfer: &'a OrbitTransfer,
    integrator: Extrapolation,
    /// dt/ds for stages equal in time.
    seconds_per_radian: f64,
    /// 1 if the longitude is measured about the north pole, and -1 about the south one.
    pole: f64,
}

impl<'a> Propagator<'a> {
    pub fn new(transfer: &'a OrbitTransfer) -> Self {
        Self {
            transfer,
            integrator: Extrapolation::default(),
            seconds_per_radian: transfer.turn_days() * DAY_S / TAU,
            pole: if transfer.is_retrograde() { -1.0 } else { 1.0 },
        }
    }

    /// Goes on by `radians` of the independent variable s.
    pub fn advance(&mut self, from: &Point, throttle: &Vec3, radians: f64) -> Option<Point> {
        let Self { transfer, seconds_per_radian, .. } = *self;
        let mu = transfer.environment.centre.mu_km3_s2;
        self.integrate(from, throttle, radians, |State { r, v }| match transfer.spacing {
            Spacing::EccentricAnomaly => r.norm() / (2.0 * mu / r.norm() - v.norm_squared()).sqrt(),
            Spacing::TrueAnomaly => r.norm_squared() / r.cross(&v).norm(),
            Spacing::Time => seconds_per_radian,
        })
    }

    pub fn advance_seconds(
        &mut self,
        from: &Point,
        throttle: &Vec3,
        seconds: f64,
    ) -> Option<Point> {
        self.integrate(from, throttle, seconds, |_| 1.0)
    }

    fn integrate(
        &mut self,
        from: &Point,
        throttle: &Vec3,
        span: f64,
        dt_ds: impl Fn(State) -> f64,
    ) -> Option<Point> {
        let Self { transfer, pole, .. } = *self;
        let (r, v) = (from.state().r.norm(), from.state().v.norm());
        let scales = Vector::from([r, r, r, v, v, v, from.mass_kg(), r / v, TAU]);
        let rates = |vector: &Vector| {
            let point = Point(*vector);
            time_derivative(transfer, pole, &point, throttle) * dt_ds(point.state())
        };
        let end = self.integrator.advance(rates, &from.0, span, &scales).map(Point);
        end.filter(|end| end.mass_kg() > 0.0)
    }
}

#[inline(always)]
fn time_derivative(transfer: &OrbitTransfer, pole: f64, at: &Point, throttle: &Vec3) -> Vector {
    let environment = &transfer.environment;
    let State { r, v } = at.state();
    let (radius, momentum) = (r.norm(), r.cross(&v));
    let (radial, normal) = (r / radius, momentum.normalize());
    let direction = throttle.x * radial + throttle.y * normal.cross(&radial) + throttle.z * normal;
    let gravity = environment.centre.mu_km3_s2 / (radius * radius);
    let j2_term = 1.5 * environment.j2_term_km2 / (radius * radius);
    let mut a = direction * (1e-3 * transfer.thruster.thrust_n / at.mass_kg())
        - gravity * (1.0 + j2_term * (1.0 - 5.0 * radial.z * radial.z)) * radial
        - gravity * j2_term * 2.0 * radial.z * Vec3::z();
    if let Some(moon) = &environment.moon {
        let position = moon.state(environment.start_jd, at.seconds()).r;
        let attraction = |towards: Vec3| towards * (moon.mu_km3_s2 / towards.norm().powi(3));
        a += attraction(position - r) - attraction(position);
    }
    let mass_flow = throttle.norm() * transfer.thruster.flow_kg_s();
    let longitude_rate = match transfer.spacing {
        // The motion in the plane, and what the turning of the plane adds.
        Spacing::Time => {
            let h = momentum.norm();
            h / (radius * radius) + r.z * a.dot(&normal) / (pole * h + momentum.z)
        }
        _ => 0.0,
    };
    Vector::from([v.x, v.y, v.z, a.x, a.y, a.z, -mass_flow, 1.0, longitude_rate])
}
