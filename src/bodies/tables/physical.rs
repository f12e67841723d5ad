//! Gravitational parameters and equatorial radii, from NAIF's gm_de440.tpc and pck00011.tpc.

use crate::bodies::clearance::Hazard;

/// A name, GM (km^3/s^2), and the radius (km).
pub type Row = (&'static str, f64, f64);

/// Every built-in body whose mass is known.
#[rustfmt::skip]
pub const PHYSICAL: &[Row] = &[
    ("Sun", crate::bodies::SUN_MU_KM3_S2, 695700.0),
    ("Mercury", 22031.8685514, 2440.53),
    ("Venus", 324858.592, 6051.8),
    ("Earth", 398600.435507023, 6378.1366),
    ("Mars", 42828.3736206991, 3396.19),
    ("Jupiter", 126686531.90037, 71492.0),
    ("Saturn", 37931206.2343617, 60268.0),
    ("Uranus", 5793951.25652721, 25559.0),
    ("Neptune", 6835103.14546229, 24764.0),
    ("Pluto", 869.613817760875, 1188.3),
    ("Ceres", 62.6288886444099, 487.3),
    ("Vesta", 17.2882328791715, 289.0),
    ("Eros", 0.0004463, 17.0),
    ("Moon", 4902.80011845755, 1737.4),
    ("Phobos", 0.000708754606689445, 13.0),
    ("Deimos", 9.61556964812031e-05, 7.8),
    ("Io", 5959.91546618054, 1829.4),
    ("Europa", 3202.71209960729, 1562.6),
    ("Ganymede", 9887.83275271964, 2631.2),
    ("Callisto", 7179.28340257984, 2410.3),
    ("Enceladus", 7.2103666885989, 256.6),
    ("Titan", 8978.13709552105, 2575.15),
    ("Triton", 1428.49546291046, 1352.6),
];

/// A name, the least safe altitude of a flyby (km), and what a lower one risks. `docs/bodies.md` gives
/// the reason for each. A body that is left out has only its surface to clear.
#[rustfmt::skip]
pub const CLEARANCES: &[(&str, f64, Hazard)] = &[
    ("Mercury", 100.0, Hazard::Surface),
    ("Venus", 250.0, Hazard::Atmosphere),
    ("Earth", 300.0, Hazard::Atmosphere),
    ("Mars", 200.0, Hazard::Atmosphere),
    ("Jupiter", 58000.0, Hazard::Rings),
    ("Saturn", 81000.0, Hazard::Rings),
    ("Uranus", 26000.0, Hazard::Rings),
    ("Neptune", 39000.0, Hazard::Rings),
    ("Pluto", 1000.0, Hazard::Atmosphere),
    ("Moon", 50.0, Hazard::Surface),
    ("Io", 100.0, Hazard::Surface),
    ("Titan", 880.0, Hazard::Atmosphere),
    ("Triton", 500.0, Hazard::Atmosphere),
];

/// A name, J2, and the radius (km) to which that refers, as the Principia project collected them.
#[rustfmt::skip]
pub const OBLATENESS: &[Row] = &[
    ("Mercury", 5.032158016e-05, 2440.0),
    ("Venus", 4.404435325e-06, 6051.0),
    ("Earth", 0.001082635819, 6378.1363),
    ("Mars", 0.001956608881, 3396.0),
    ("Jupiter", 0.014696572, 71492.0),
    ("Saturn", 0.016290564, 60330.0),
    ("Uranus", 0.0035107, 25559.0),
    ("Neptune", 0.003408428531, 25225.0),
    ("Vesta", 0.07106089195, 265.0),
    ("Moon", 0.0002032235609, 1738.0),
];
