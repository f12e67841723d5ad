//! States of the moons from their mean elements, in the ICRF about their planets.

use super::MeanOrbit;
use super::tables::moons::Moon;
use crate::astro::anomaly::{eccentric_from_mean, true_from_eccentric};
use crate::astro::elements::Elements;
use crate::astro::frames::plane_to_icrf;
use crate::astro::{DAY_S, State, Vec3};

pub fn state(moon: &Moon, jd: f64) -> State {
    let (State { r, v }, to_icrf) = (in_own_plane(moon, jd), plane_to_icrf(moon.plane));
    State::new(to_icrf * r, to_icrf * v)
}

/// The velocity is the rate of the position: it includes the turning of the node and the apsis.
pub fn in_own_plane(moon: &Moon, jd: f64) -> State {
    let [a, e, inclination] = moon.shape;
    let [node, arg_periapsis, mean_anomaly] = std::array::from_fn(|i| {
        ((moon.angles[i] + moon.rates[i] * (jd - moon.epoch_jd)) % 360.0).to_radians()
    });
    let [node_rate, apsis_rate, anomaly_rate] = moon.rates.map(|rate| rate.to_radians() / DAY_S);
    let elements = Elements {
        p: a * (1.0 - e * e),
        e,
        inclination: inclination.to_radians(),
        node,
        arg_periapsis,
        true_anomaly: true_from_eccentric(eccentric_from_mean(mean_anomaly, e), e),
    };
    let on_ellipse = elements.state(anomaly_rate * anomaly_rate * a.powi(3));
    let spin = node_rate * Vec3::z() + apsis_rate * on_ellipse.angular_momentum().normalize();
    State::new(on_ellipse.r, on_ellipse.v + spin.cross(&on_ellipse.r))
}

pub fn mean_orbit(moon: &Moon) -> MeanOrbit {
    let [longitude, rate] = [moon.angles, moon.rates].map(|parts| parts.iter().sum::<f64>());
    MeanOrbit {
        radius_km: moon.shape[0],
        period_days: 360.0 / rate,
        zero_longitude_jd: moon.epoch_jd - longitude / rate,
    }
}
