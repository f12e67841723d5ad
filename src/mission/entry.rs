//! What an `entry` node asks for, with every field checked.

use super::file::{Direction, NodeFile};
use super::limits;
use crate::astro::dual::Number;
use crate::astro::entry::Aim;
use crate::bodies::Globe;
use crate::error::Error;
use crate::input::{Bounds, Quantity};
use crate::spacecraft::Span;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Corridor {
    pub globe: Globe,
    /// The altitude in km, and the flight-path angle and the latitude in degrees.
    pub aims: [Span; 3],
    pub is_prograde: bool,
    pub relative_speed_km_s: Option<[f64; 2]>,
    pub azimuth_deg: Option<[f64; 2]>,
    pub longitude_deg: Option<[f64; 2]>,
    pub solar_phase_deg: Option<[f64; 2]>,
}

impl Corridor {
    pub fn new(node: &NodeFile, globe: Globe) -> Result<Self, Error> {
        let span = |key, quantity: Option<&Quantity<f64>>, range, usual: f64| {
            let ([min, max], guess) =
                quantity.ok_or_else(|| Error::new(key, "is missing"))?.bounds(key, range)?;
            Ok(Span { min, max, guess: guess.unwrap_or(usual.clamp(min, max)) })
        };
        let bounds = |key, quantity: &Option<Quantity<f64>>, range| {
            quantity.as_ref().map(|given| Ok(given.bounds(key, range)?.0)).transpose()
        };
        let arc = |key, quantity: &Option<Quantity<f64>>| match quantity {
            Some(Quantity::Free(Bounds { min: None, max: None, .. })) => Ok(None),
            Some(Quantity::Free(Bounds { min: None, .. } | Bounds { max: None, .. })) => {
                Err(Error::new(key, "needs both a `min` and a `max`, because it goes round"))
            }
            _ => Ok(bounds(key, quantity, [-360.0, 720.0])?.filter(|[min, max]| max - min < 360.0)),
        };
        Ok(Self {
            globe,
            aims: [
                span(
                    "altitude_km",
                    node.altitude_km.as_ref().or(Some(&Quantity::Fixed(0.0))),
                    limits::ALTITUDE_KM,
                    0.0,
                )?,
                span(
                    "flight_path_angle_deg",
                    node.flight_path_angle_deg.as_ref(),
                    [-89.0, 0.0],
                    -10.0,
                )?,
                span(
                    "latitude_deg",
                    node.latitude_deg.as_ref().or(Some(&Quantity::free())),
                    [-89.9, 89.9],
                    0.0,
                )?,
            ],
            is_prograde: node.direction != Some(Direction::Retrograde),
            relative_speed_km_s: bounds(
                "relative_speed_km_s",
                &node.relative_speed_km_s,
                limits::VINF_KM_S,
            )?,
            azimuth_deg: arc("azimuth_deg", &node.azimuth_deg)?,
            longitude_deg: arc("longitude_deg", &node.longitude_deg)?,
            solar_phase_deg: bounds("solar_phase_deg", &node.solar_phase_deg, [0.0, 180.0])?,
        })
    }

    /// For values of its three `aims`, at a body that turns at `rate`.
    pub fn aim<D: Number>(
        &self,
        [altitude_km, angle_deg, latitude_deg]: [D; 3],
        rate: f64,
    ) -> Aim<D> {
        Aim {
            radius: altitude_km + self.globe.radius_km,
            flight_path_angle: angle_deg * 1f64.to_radians(),
            latitude: latitude_deg * 1f64.to_radians(),
            is_eastward: self.is_prograde == (rate >= 0.0),
        }
    }
}
