//! The eclipse constraint, as a smooth sunlight function that multiplies the thrust.
//!
//! The shadow is the usual conical one: the penumbra is where the discs of the Sun and the central
//! body overlap. The function is exactly zero for every stage that touches it.

use std::f64::consts::TAU;

use super::ephemeris::EphemerisTable;
use super::model::{LONGITUDE, Model, Polar, TIME, to_rtn};
use super::units::CanonicalUnits;
use crate::bodies::SUN;
use crate::mission::Environment;
use crate::optimize::staged::{STATES, Scalar};

/// The function rises over the arc of one stage, but over no less than this angle. A narrower rise
/// wastes less sunlight, and is harder for the solvers.
const MIN_TRANSITION: f64 = TAU / 200.0;
/// A margin round the shadow, as a share of the stage's arc. It covers the thrust and perturbations
/// that the prediction of the stage's end leaves out, and costs that much sunlight.
const MARGIN: f64 = 0.05;
/// The entries of the Sun's table for each orbit of the central body. The Sun's direction is then
/// far better than that margin; more would cost calls of the ephemeris.
const SUN_TABLE_ENTRIES: f64 = 32.0;
/// Keeps the distance from the shadow's axis differentiable on it.
const SMOOTHING: f64 = 1e-20;

pub struct Shadow<'a> {
    sun: EphemerisTable<'a>,
    body_radius: f64,
    sun_radius: f64,
}

/// Angles as seen from the spacecraft. It is in the penumbra if the first is the smaller.
struct Discs<S> {
    separation: S,
    sum_of_radii: S,
}

impl<'a> Shadow<'a> {
    pub fn new(environment: &'a Environment, units: CanonicalUnits) -> Option<Self> {
        let body = environment.occulting_body.as_ref()?;
        let step_days = body.mean_orbit(environment.start_jd).period_days / SUN_TABLE_ENTRIES;
        Some(Self {
            sun: EphemerisTable::new(units, step_days, |seconds| environment.sun(seconds)),
            body_radius: environment.centre.radius_km / units.km,
            sun_radius: SUN.radius_km / units.km,
        })
    }

    /// From 0 to 1, for the stage that begins at a state. `None` stands for 1.
    pub fn sunlight<S: Scalar>(&self, model: &Model, state: &[S; STATES], length: S) -> Option<S> {
        // Most stages are far from the shadow's edge, and need no derivatives.
        match self.evaluate(model, &state.map(Scalar::value), length.value()) {
            1.0 => None,
            0.0 => Some(length.constant(0.0)),
            _ => Some(self.evaluate(model, state, length)),
        }
    }

    fn evaluate<S: Scalar>(&self, model: &Model, start: &[S; STATES], length: S) -> S {
        // The stage's end is predicted by the midpoint rule, as if it coasted.
        let advanced = |by_rates_at: &[S; STATES], length: S| {
            let polar = Polar::new(by_rates_at);
            let time = model.dt_ds(by_rates_at, &polar) * length;
            let mut state = *start;
            state[LONGITUDE] =
                start[LONGITUDE] + time * start[0] * (polar.radius * polar.radius).inverse();
            state[TIME] = start[TIME] + time;
            state
        };
        let end = advanced(&advanced(start, length * 0.5), length);
        let arc = end[LONGITUDE] - start[LONGITUDE];
        let inverse_width = (arc * arc + MIN_TRANSITION * MIN_TRANSITION).inverse_root();
        let [first, last] = [start, &end].map(|state| {
            let Discs { separation, sum_of_radii } = self.discs(state);
            // With both ends this far out, the chord between them misses the shadow too.
            let clear = (sum_of_radii * sum_of_radii + arc * arc * 0.25).root() + arc * MARGIN;
            smooth_step((separation - clear) * inverse_width)
        });
        first * last
    }

    fn discs<S: Scalar>(&self, state: &[S; STATES]) -> Discs<S> {
        let [_, _, _, h, k, ..] = *state;
        let Polar { cos, sin, radius, .. } = Polar::new(state);
        let one_plus_cos_i = (h * h + k * k + 1.0).inverse() * 2.0;
        let [x, y, z] = to_rtn(self.sun.position(state[TIME]), [h, k], one_plus_cos_i, [cos, sin]);
        let towards_body = radius - x;
        let across_squared = y * y + z * z + SMOOTHING;
        let sun = (towards_body * towards_body + across_squared).inverse_root() * self.sun_radius;
        let limb_squared = radius * radius + -self.body_radius * self.body_radius;
        let to_limb = if limb_squared.value() > 0.0 {
            limb_squared.root()
        } else {
            limb_squared.constant(0.0)
        };
        Discs {
            separation: S::angle([towards_body, across_squared.root()]),
            sum_of_radii: S::angle([to_limb, to_limb.constant(self.body_radius)]) + sun,
        }
    }
}

/// The quintic that goes from 0 at 0 to 1 at 1, with two continuous derivatives.
fn smooth_step<S: Scalar>(x: S) -> S {
    let t = x.value().clamp(0.0, 1.0);
    let both = t * (1.0 - t);
    x.chain_rule([
        t * t * t * (10.0 + t * (6.0 * t - 15.0)),
        30.0 * both * both,
        60.0 * both * (1.0 - 2.0 * t),
    ])
}
