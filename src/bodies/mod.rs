//! The Sun and the planets, and where they are.

mod standish;
mod standish_tables;
mod track;

use serde::{Deserialize, Serialize};
pub use standish::OutOfYears;
pub use track::Track;

use crate::astro::State;
use crate::error::unknown;

/// The Sun's gravitational parameter (DE440).
pub const SUN_MU_KM3_S2: f64 = 132_712_440_041.279_42;
pub const SUN_RADIUS_KM: f64 = 695_700.0;

/// Where the planets' positions come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ephemeris {
    /// JPL's approximate elements, 3000 BC to AD 3000.
    #[default]
    Approx,
}

impl std::str::FromStr for Ephemeris {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        if name == "approx" {
            Ok(Self::Approx)
        } else {
            Err(unknown("ephemeris", name, &["approx"]))
        }
    }
}

/// A body that can stand at the centre of a mission.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Centre {
    pub name: &'static str,
    pub mu_km3_s2: f64,
    pub radius_km: f64,
}

pub const SUN: Centre = Centre { name: "Sun", mu_km3_s2: SUN_MU_KM3_S2, radius_km: SUN_RADIUS_KM };

/// Gravitational parameters and equatorial radii from NAIF's gm_de440.tpc and pck00011.tpc.
#[rustfmt::skip]
const PLANETS: [Centre; 9] = [
    Centre { name: "Mercury", mu_km3_s2: 22_031.868_551_4, radius_km: 2440.53 },
    Centre { name: "Venus", mu_km3_s2: 324_858.592, radius_km: 6051.8 },
    Centre { name: "Earth", mu_km3_s2: 398_600.435_507_023, radius_km: 6378.1366 },
    Centre { name: "Mars", mu_km3_s2: 42_828.373_620_699_1, radius_km: 3396.19 },
    Centre { name: "Jupiter", mu_km3_s2: 126_686_531.900_37, radius_km: 71_492.0 },
    Centre { name: "Saturn", mu_km3_s2: 37_931_206.234_361_7, radius_km: 60_268.0 },
    Centre { name: "Uranus", mu_km3_s2: 5_793_951.256_527_21, radius_km: 25_559.0 },
    Centre { name: "Neptune", mu_km3_s2: 6_835_103.145_462_29, radius_km: 24_764.0 },
    Centre { name: "Pluto", mu_km3_s2: 869.613_817_760_875, radius_km: 1188.3 },
];

impl Centre {
    /// Finds the Sun or a planet by its name, in any letter case.
    pub fn named(name: &str) -> Result<Self, String> {
        let all: Vec<Self> = std::iter::once(SUN).chain(PLANETS).collect();
        position_of(name, &all).map(|index| all[index])
    }

    /// The name as it stands in a sentence.
    pub fn title(&self) -> &'static str {
        if *self == SUN { "the Sun" } else { self.name }
    }
}

fn position_of(name: &str, bodies: &[Centre]) -> Result<usize, String> {
    bodies.iter().position(|body| body.name.eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
        unknown("body", name, &bodies.iter().map(|body| body.name).collect::<Vec<_>>())
    })
}

/// A body that orbits the Sun and has an ephemeris: one of the eight planets, or Pluto.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Planet(usize);

impl Planet {
    /// Finds a planet by its name, in any letter case.
    pub fn named(name: &str) -> Result<Self, String> {
        if name.trim().eq_ignore_ascii_case(SUN.name) {
            return Err("the Sun is the centre of the orbits. Name a planet".into());
        }
        position_of(name, &PLANETS).map(Self)
    }

    pub fn name(self) -> &'static str {
        PLANETS[self.0].name
    }

    /// The heliocentric state in km and km/s, in the ecliptic frame of J2000.
    pub fn state(self, ephemeris: Ephemeris, jd_tdb: f64) -> Result<State, OutOfYears> {
        match ephemeris {
            Ephemeris::Approx => standish::state(self.0, jd_tdb),
        }
    }

    /// The mean orbit, for planning where a few digits are enough.
    pub fn mean_orbit(self) -> MeanOrbit {
        standish::mean_orbit(self.0)
    }
}

/// A planet's orbit as steady motion round a circle.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "wasm"), expect(dead_code, reason = "only the page plans windows"))]
pub struct MeanOrbit {
    pub radius_km: f64,
    pub period_days: f64,
    /// A date on which the mean longitude is zero.
    pub zero_longitude_jd: f64,
}
