//! Between a circular parking orbit and the edge of a body's gravity.

use std::f64::consts::SQRT_2;

use serde::{Deserialize, Serialize};

use super::{Engine, Thruster, mass_ratio};
use crate::astro::DAY_S;
use crate::bodies::Body;
use crate::error::{brief, grouped};

/// A spiral under a tangential acceleration a escapes this many times (mu a)^(1/4) sooner, in
/// delta-v, than one that stays circular all the way out. It is the limit for a small a.
const EARLY_ESCAPE: f64 = 0.8082;

/// An escape from a parking orbit, or a capture into one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Passage {
    /// What the engine supplies.
    pub delta_v_km_s: f64,
    /// The time of a spiral, which comes on top of the flight between the nodes. A burn takes none.
    pub days: f64,
    /// What it burns.
    pub propellant_kg: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ParkingOrbit {
    mu_km3_s2: f64,
    speed_km_s: f64,
}

impl ParkingOrbit {
    /// It must lie between the surface and the sphere of influence.
    pub fn about(body: &Body, altitude_km: f64) -> Result<Self, String> {
        let name = &body.name;
        let (Some(globe), Some(sphere_km)) = (body.globe, body.sphere_km()) else {
            return Err(format!("needs the mass of {name}, which is not known"));
        };
        let highest_km = sphere_km - globe.radius_km;
        if highest_km <= 0.0 {
            return Err(format!("cannot be: the sphere of influence of {name} is inside it"));
        }
        if !(0.0..=highest_km).contains(&altitude_km) {
            let (highest, given) = (grouped(highest_km), brief(altitude_km));
            return Err(format!(
                "must be from 0 to {highest} km, the edge of the sphere of influence of {name}, not {given}"
            ));
        }
        let speed_km_s = (globe.mu_km3_s2 / (globe.radius_km + altitude_km)).sqrt();
        Ok(Self { mu_km3_s2: globe.mu_km3_s2, speed_km_s })
    }

    /// The one burn between this orbit and a hyperbola, and its slope by the V-infinity. That the
    /// slope is below 1 is Oberth's gain.
    pub fn burn_km_s(&self, vinf_km_s: f64) -> (f64, f64) {
        let at_periapsis = vinf_km_s.hypot(SQRT_2 * self.speed_km_s);
        (at_periapsis - self.speed_km_s, vinf_km_s / at_periapsis)
    }

    /// `mass_kg` is the mass in orbit. A spiral ends with no V-infinity.
    pub fn escape(&self, engine: Engine, mass_kg: f64, vinf_km_s: f64) -> Passage {
        let spiral = |thruster: &Thruster| {
            // What counts is the acceleration at the outer end, which the spiral itself decides.
            (0..8).fold(self.speed_km_s, |delta_v, _| {
                self.spiral_km_s(thruster, mass_kg * mass_ratio(delta_v, thruster.isp_s))
            })
        };
        self.passage(engine, mass_kg, vinf_km_s, spiral)
    }

    /// `mass_kg` is the mass on arrival. A spiral begins with no V-infinity.
    pub fn capture(&self, engine: Engine, mass_kg: f64, vinf_km_s: f64) -> Passage {
        self.passage(engine, mass_kg, vinf_km_s, |thruster| self.spiral_km_s(thruster, mass_kg))
    }

    fn passage(
        &self,
        engine: Engine,
        mass_kg: f64,
        vinf_km_s: f64,
        spiral: impl Fn(&Thruster) -> f64,
    ) -> Passage {
        let (delta_v_km_s, seconds) = match engine {
            Engine::Constant(thruster) => {
                let delta_v = spiral(&thruster);
                (delta_v, thruster.burn_s(mass_kg, delta_v))
            }
            _ => (self.burn_km_s(vinf_km_s).0, 0.0),
        };
        let propellant_kg = engine.burnt_kg(mass_kg, delta_v_km_s, seconds);
        Passage { delta_v_km_s, days: seconds / DAY_S, propellant_kg }
    }

    /// Where the thrust rivals the gravity there is no spiral, and one burn is the better estimate.
    fn spiral_km_s(&self, thruster: &Thruster, outer_mass_kg: f64) -> f64 {
        let acceleration = 1e-3 * thruster.thrust_n / outer_mass_kg;
        let saved = EARLY_ESCAPE * (self.mu_km3_s2 * acceleration).sqrt().sqrt();
        (self.speed_km_s - saved).max(self.burn_km_s(0.0).0)
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector4;

    use super::*;

    fn orbit(name: &str, altitude_km: f64) -> ParkingOrbit {
        ParkingOrbit::about(&Body::named(name, &[]).unwrap(), altitude_km).unwrap()
    }

    /// Thrusts along the velocity by Runge-Kutta steps until the energy is zero. The mass changes
    /// at `flow`. Returns the seconds.
    fn integrate(orbit: &ParkingOrbit, thrust_n: f64, mass_kg: f64, flow: f64) -> f64 {
        let mu = orbit.mu_km3_s2;
        let rate = |t: f64, y: Vector4<f64>| {
            let (r, v) = (y.xy(), y.fixed_rows::<2>(2).into_owned());
            let a =
                -mu / r.norm().powi(3) * r + 1e-3 * thrust_n / (mass_kg + flow * t) * v.normalize();
            Vector4::new(v.x, v.y, a.x, a.y)
        };
        let (mut t, mut y) =
            (0.0, Vector4::new(mu / orbit.speed_km_s.powi(2), 0.0, 0.0, orbit.speed_km_s));
        while y.z.hypot(y.w).powi(2) < 2.0 * mu / y.xy().norm() {
            let h = 0.005 * (y.xy().norm().powi(3) / mu).sqrt();
            let a = rate(t, y);
            let b = rate(t + 0.5 * h, y + 0.5 * h * a);
            let c = rate(t + 0.5 * h, y + 0.5 * h * b);
            (t, y) = (t + h, y + h / 6.0 * (a + 2.0 * (b + c) + rate(t + h, y + h * c)));
        }
        t
    }

    #[test]
    fn spirals_take_as_long_as_integrated_ones() {
        for (name, thrust_n) in [("Earth", 0.5), ("Earth", 5.0), ("Mars", 0.5), ("Ceres", 0.09)] {
            let (orbit, thruster) = (orbit(name, 300.0), Thruster { thrust_n, isp_s: 3000.0 });
            let out = orbit.escape(Engine::Constant(thruster), 1000.0, 0.0);
            let flown = integrate(&orbit, thrust_n, 1000.0, -thruster.flow_kg_s());
            assert!((out.days * DAY_S / flown - 1.0).abs() < 0.006, "{name}: {out:?} {flown}");
            assert!((out.propellant_kg / (flown * thruster.flow_kg_s()) - 1.0).abs() < 0.006);

            // A capture is an escape backward in time, which gains mass.
            let down = orbit.capture(Engine::Constant(thruster), 1000.0, 0.0);
            let flown =
                integrate(&orbit, thrust_n, 1000.0 - down.propellant_kg, thruster.flow_kg_s());
            assert!((down.days * DAY_S / flown - 1.0).abs() < 0.006, "{name}: {down:?} {flown}");
        }
    }

    #[test]
    fn the_burn_gives_the_energy_of_the_hyperbola_and_its_slope_is_its_derivative() {
        let (burn, radius) = (|vinf| orbit("Earth", 300.0).burn_km_s(vinf), 6678.1366);
        let speed = (398_600.435_5_f64 / radius).sqrt() + burn(3.0).0;
        assert!((0.5 * speed * speed - 398_600.435_5 / radius - 4.5).abs() < 1e-5);
        assert!(((burn(3.0 + 1e-5).0 - burn(3.0 - 1e-5).0) / 2e-5 - burn(3.0).1).abs() < 1e-9);
    }
}
