//! Path constraints: bounds that hold at every instant between two nodes, stays included.
//!
//! A constraint gives a positive function of the spacecraft's position and of one body's. Finding
//! its extremes, smoothing them and differentiating them is the same for all, and is done by the
//! legs, the stays and the check.

use nalgebra::{Vector3, Vector6};
use num_dual::{Dual2_64, DualSVec64};

use super::{Defined, Measurement, TOLERANCE};
use crate::astro::dual::Number;
use crate::astro::{State, Vec3};
use crate::bodies::{Body, Ephemeris};

register! {
    AnyPathConstraint, with_each:
    distance::Distance,
}

/// The share of a bound within which it counts as met, on its safe side. The optimizer's smooth
/// minimum is corrected only this closely, since each further digit takes another solve.
const SAFE_SIDE_TOLERANCE: f64 = 1e-5;

pub trait PathConstraint: Defined {
    fn limits(&self) -> &PathLimits;

    /// In the unit of the limits. With no body, `body_km` is zero.
    fn value<D: Number>(&self, spacecraft_km: &Vector3<D>, body_km: &Vector3<D>) -> D;
}

#[derive(Debug, Clone, PartialEq)]
pub struct PathLimits {
    pub nodes: [usize; 2],
    /// The moving body that the value depends on.
    pub body: Option<Body>,
    /// A bound that is not given is zero or infinite.
    pub bounds: [f64; 2],
    pub key: &'static str,
    pub unit: &'static str,
    /// These come before the least and the greatest value, in the words for a breach.
    pub phrases: [&'static str; 2],
}

impl AnyPathConstraint {
    pub fn limits(&self) -> &PathLimits {
        with_each!(self, constraint => constraint.limits())
    }

    pub fn value<D: Number>(&self, spacecraft_km: &Vector3<D>, body_km: &Vector3<D>) -> D {
        with_each!(self, constraint => constraint.value(spacecraft_km, body_km))
    }

    /// How near it lets the spacecraft come to the centre, if that is what it limits.
    pub fn least_radius_km(&self) -> Option<f64> {
        let (PathLimits { body, bounds: [min, _], .. }, Self::Distance(_)) = (self.limits(), self);
        (body.is_none() && *min > 0.0).then(|| min / self.value(&Vec3::x(), &Vec3::zeros()))
    }

    pub fn body_state(&self, ephemeris: Ephemeris, jd: f64) -> State {
        let body = self.limits().body.as_ref();
        body.and_then(|body| body.state(ephemeris, jd).ok()).unwrap_or_default()
    }

    /// The value and its first two derivatives by seconds, while both coast about a centre of `mu`.
    pub fn along_conics(&self, mu: f64, spacecraft: &State, body: &State) -> [f64; 3] {
        let moving = |State { r, v }: &State| {
            // The centre itself stands in for no body, and the tiny term keeps it at rest.
            let gravity = r * (-mu / (r.norm().powi(3) + 1e-200));
            Vector3::from_fn(|axis, _| Dual2_64::new(r[axis], v[axis], gravity[axis]))
        };
        let Dual2_64 { re, v1, v2, .. } = self.value(&moving(spacecraft), &moving(body));
        [re, v1, v2]
    }

    /// The gradients by the spacecraft's position and by the body's.
    pub fn gradients(&self, spacecraft_km: &Vec3, body_km: &Vec3) -> [Vec3; 2] {
        let both = Vector6::from_iterator(spacecraft_km.iter().chain(body_km).copied());
        let value = |x: Vector6<DualSVec64<6>>| self.value(&x.xyz(), &x.fixed_rows::<3>(3).into());
        let gradient = num_dual::gradient(value, &both).1;
        [gradient.xyz(), gradient.fixed_rows::<3>(3).into()]
    }

    /// For the least and the greatest value that the check found.
    pub fn measure(&self, [least, greatest]: [f64; 2], found: &mut Vec<Measurement>) {
        let PathLimits { bounds: [min, max], key, unit, phrases, .. } = *self.limits();
        for (phrase, value, bounds, is_safe) in [
            (phrases[0], least, [min, f64::INFINITY], least > min),
            (phrases[1], greatest, [f64::NEG_INFINITY, max], greatest < max),
        ] {
            let tolerance = value * if is_safe { SAFE_SIDE_TOLERANCE } else { TOLERANCE };
            found.push(Measurement {
                tolerance,
                ..Measurement::of_size(key, phrase, (value, unit), bounds)
            });
        }
    }
}
