//! A value that the check has measured, its bounds, and the words for a breach of them.

use std::borrow::Cow;

use crate::error::grouped;

/// The error that the check allows, as a share of a quantity's natural scale. For a miss at Mars
/// that is 2.3 km and 0.24 mm/s: far above the rounding of a long flight, and far below any gain.
pub const TOLERANCE: f64 = 1e-8;

/// A bound counts as active within this many tolerances, since an optimizer stops just short of it.
const ACTIVE_TOLERANCES: f64 = 20.0;

#[derive(Debug, Clone)]
pub struct Measurement {
    /// The key that states the bounds, within its node or its constraint.
    pub key: &'static str,
    /// Comes before the value, and after the flight as its subject: "takes", "arrives with".
    pub phrase: Cow<'static, str>,
    pub value: f64,
    pub unit: &'static str,
    pub bounds: [f64; 2],
    pub tolerance: f64,
    /// A breach of this size is as bad as missing a node by its whole distance from the centre.
    pub scale: f64,
    /// Replaces the usual wording of a breach.
    pub complaint: Option<String>,
}

impl Measurement {
    fn new(key: &'static str, phrase: Cow<'static, str>, value: f64, bounds: [f64; 2]) -> Self {
        Self { key, phrase, value, unit: "", bounds, tolerance: 0.0, scale: 1.0, complaint: None }
    }

    /// Any quantity that is positive, to the usual share of its own size.
    pub fn of_size(
        key: &'static str,
        phrase: impl Into<Cow<'static, str>>,
        (value, unit): (f64, &'static str),
        bounds: [f64; 2],
    ) -> Self {
        let scale = value.abs().max(bounds[0]);
        Self {
            unit,
            scale,
            tolerance: TOLERANCE * scale,
            ..Self::new(key, phrase.into(), value, bounds)
        }
    }

    /// To a tenth of a second, since a Julian day has 40 microseconds in its last digit.
    pub fn of_days(key: &'static str, phrase: &'static str, days: f64, bounds: [f64; 2]) -> Self {
        Self { tolerance: 1e-6, ..Self::of_size(key, phrase, (days, "days"), bounds) }
    }

    /// To 1 mm/s.
    pub fn of_speed(key: &'static str, phrase: &'static str, km_s: f64, bounds: [f64; 2]) -> Self {
        Self { tolerance: 1e-6, ..Self::of_size(key, phrase, (km_s, "km/s"), bounds) }
    }

    /// To a ten-millionth of the launch mass.
    pub fn of_mass(
        key: &'static str,
        phrase: &'static str,
        [kg, launch_kg]: [f64; 2],
        bounds: [f64; 2],
    ) -> Self {
        let tolerance = 10.0 * TOLERANCE * launch_kg;
        Self { tolerance, scale: launch_kg, ..Self::of_size(key, phrase, (kg, "kg"), bounds) }
    }

    /// To 1e-5 degrees.
    pub fn of_angle(
        key: &'static str,
        phrase: &'static str,
        degrees: f64,
        bounds: [f64; 2],
    ) -> Self {
        let scale = 1f64.to_degrees();
        Self {
            unit: "degrees",
            tolerance: 1e-5,
            scale,
            ..Self::new(key, phrase.into(), degrees, bounds)
        }
    }

    /// The severity and the words of a breach. `parent` is the field that holds the key.
    pub fn breach(&self, parent: &str) -> Option<(f64, String)> {
        let Self { key, ref phrase, value, unit, bounds: [min, max], .. } = *self;
        let (excess, side, bound) = if value < min {
            (min - value, "below", ".min")
        } else {
            (value - max, "above", ".max")
        };
        // A value that is not a number fails this test too.
        if excess <= self.tolerance {
            return None;
        }
        let text = self.complaint.clone().unwrap_or_else(|| {
            let (value, excess) = (grouped(value), grouped(excess));
            let bound = if min == max { "" } else { bound };
            let space = if unit.is_empty() { "" } else { " " };
            format!(
                "{phrase} {value}{space}{unit}, which is {excess}{space}{unit} {side} `{parent}.{key}{bound}`"
            )
        });
        Some((excess / self.scale, text))
    }

    /// The fields of the bounds that the value is pressed against.
    pub fn active_bounds(&self, parent: &str) -> impl Iterator<Item = String> {
        let is_active =
            |bound: f64| (self.value - bound).abs() <= ACTIVE_TOLERANCES * self.tolerance;
        let sides = self.bounds.into_iter().zip(["min", "max"]);
        sides
            .filter(move |(bound, _)| is_active(*bound))
            .map(move |(_, side)| format!("{parent}.{}.{side}", self.key))
    }
}
