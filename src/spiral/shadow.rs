//! A smooth gate on the thrust, which is shut for every stage that touches the penumbra.

use std::f64::consts::TAU;

use super::axes::Axes;
use super::model::{LONGITUDE, Model, Place, TIME, local};
use super::sky::Ephemeride;
use crate::bodies::SUN;
use crate::mission::Environment;
use crate::optimize::staged::{STATES, Scalar};

/// The gate opens over the arc of one stage, but no less than this, or it would be too sharp.
const NARROWEST: f64 = TAU / 200.0;
/// A share of the stage's arc, for what the prediction of its end leaves out.
const SLACK: f64 = 0.05;

pub struct Shadow<'a> {
    sun: Ephemeride<'a>,
    radius: f64,
    sun_radius: f64,
}

impl<'a> Shadow<'a> {
    pub fn new(environment: &'a Environment, axes: Axes) -> Option<Self> {
        let period_days =
            environment.occulting_body.as_ref()?.mean_orbit(environment.start_jd).period_days;
        Some(Self {
            sun: Ephemeride::new(axes, period_days / 32.0, |seconds| environment.sun(seconds)),
            radius: environment.centre.radius_km / axes.km,
            sun_radius: SUN.radius_km / axes.km,
        })
    }

    /// From 0 to 1, for the stage that begins at a state. `None` where it is wide open.
    pub fn gate<S: Scalar>(&self, model: &Model, state: &[S; STATES], stride: S) -> Option<S> {
        // Most stages are far from the edge, and need no derivatives.
        let plain = self.openness(model, &state.map(Scalar::value), stride.value());
        match plain {
            1.0 => None,
            0.0 => Some(stride.constant(0.0)),
            _ => Some(self.openness(model, state, stride)),
        }
    }

    fn openness<S: Scalar>(&self, model: &Model, start: &[S; STATES], stride: S) -> S {
        let advanced = |by_rates_at: &[S; STATES], stride: S| {
            let (place, mut state) = (Place::new(by_rates_at), *start);
            let time = model.pace(by_rates_at, &place) * stride;
            state[LONGITUDE] =
                start[LONGITUDE] + time * start[0] * (place.radius * place.radius).inverse();
            state[TIME] = start[TIME] + time;
            state
        };
        let end = advanced(&advanced(start, stride * 0.5), stride);
        let arc = end[LONGITUDE] - start[LONGITUDE];
        let over_width = (arc * arc + NARROWEST * NARROWEST).inverse_root();
        let [first, last] = [start, &end].map(|state| {
            let (from_axis, edge) = self.angles(state);
            // With both ends this far out, the chord between them misses the shadow too.
            let clear = (edge * edge + arc * arc * 0.25).root() + arc * SLACK;
            smooth_step((from_axis - clear) * over_width)
        });
        first * last
    }

    /// As seen from the spacecraft: the angle between the Sun and the body, and their two radii.
    fn angles<S: Scalar>(&self, state: &[S; STATES]) -> (S, S) {
        let ([h, k], place) = ([state[3], state[4]], Place::new(state));
        let share = (h * h + k * k + 1.0).inverse() * 2.0;
        let [x, y, z] = local(self.sun.at(state[TIME]), [h, k], share, [place.cos, place.sin]);
        let (below, aside) = (place.radius - x, y * y + z * z + 1e-20);
        let sun = (below * below + aside).inverse_root() * self.sun_radius;
        let height = place.radius * place.radius + -self.radius * self.radius;
        let tangent = if height.value() > 0.0 { height.root() } else { height.constant(0.0) };
        (S::angle([below, aside.root()]), S::angle([tangent, tangent.constant(self.radius)]) + sun)
    }
}

/// From 0 at 0 to 1 at 1, with two continuous derivatives.
fn smooth_step<S: Scalar>(x: S) -> S {
    let t = x.value().clamp(0.0, 1.0);
    let both = t * (1.0 - t);
    x.through([
        t * t * t * (10.0 + t * (6.0 * t - 15.0)),
        30.0 * both * both,
        60.0 * both * (1.0 - 2.0 * t),
    ])
}
