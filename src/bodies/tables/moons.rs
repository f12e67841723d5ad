//! JPL's mean elements of the moons. Angles are in degrees.

#[derive(Debug, PartialEq)]
pub struct Moon {
    pub name: &'static str,
    pub planet: &'static str,
    /// The right ascension and declination of the pole of the plane that the elements refer to.
    /// Nodes count from where that plane rises through the ICRF's equator.
    pub plane: [f64; 2],
    pub epoch_jd: f64,
    /// The semi-major axis (km), the eccentricity and the inclination.
    pub shape: [f64; 3],
    /// The node, the argument of periapsis and the mean anomaly at the epoch.
    pub angles: [f64; 3],
    /// Their rates per day.
    pub rates: [f64; 3],
}

/// Earth's Moon comes first, which the DE440 fit relies on.
#[rustfmt::skip]
pub const MOONS: &[Moon] = &[
    Moon { name: "Moon", planet: "Earth", plane: [270.0, 90.0 - crate::astro::frames::OBLIQUITY_DEG], epoch_jd: 2451545.0,
           shape: [384400.0, 0.0554, 5.16], angles: [125.08, 318.15, 135.27], rates: [-0.05299066, 0.164353224, 13.064995437] },
    Moon { name: "Phobos", planet: "Mars", plane: [317.671, 52.893], epoch_jd: 2433282.5,
           shape: [9376.0, 0.0151, 1.075], angles: [207.784, 150.057, 91.059], rates: [-0.435790018, 0.871002371, 1128.409544547] },
    Moon { name: "Deimos", planet: "Mars", plane: [316.657, 53.529], epoch_jd: 2433282.5,
           shape: [23458.0, 0.0002, 1.788], angles: [24.525, 260.729, 325.329], rates: [-0.018072716, 0.036010796, 285.14394092] },
    Moon { name: "Io", planet: "Jupiter", plane: [268.057, 64.495], epoch_jd: 2450464.5,
           shape: [421800.0, 0.0041, 0.036], angles: [43.977, 84.129, 342.021], rates: [-0.132833731, -0.606539251, 204.228331282] },
    Moon { name: "Europa", planet: "Jupiter", plane: [268.084, 64.506], epoch_jd: 2450464.5,
           shape: [671100.0, 0.0094, 0.466], angles: [219.106, 88.97, 171.016], rates: [-0.032653932, -0.707048984, 102.114427116] },
    Moon { name: "Ganymede", planet: "Jupiter", plane: [268.168, 64.543], epoch_jd: 2450464.5,
           shape: [1070400.0, 0.0013, 0.177], angles: [63.552, 192.417, 317.54], rates: [-0.007430053, 0.015509706, 50.309527548] },
    Moon { name: "Callisto", planet: "Jupiter", plane: [268.639, 64.749], epoch_jd: 2450464.5,
           shape: [1882700.0, 0.0074, 0.192], angles: [298.848, 52.643, 181.408], rates: [-0.002908997, 0.004790407, 21.56919139] },
    Moon { name: "Enceladus", planet: "Saturn", plane: [40.586, 83.536], epoch_jd: 2451545.0,
           shape: [238042.0, 0.0, 0.003], angles: [342.507, 0.076, 199.686], rates: [0.0, 0.0, 262.7318978] },
    Moon { name: "Titan", planet: "Saturn", plane: [36.214, 83.949], epoch_jd: 2451545.0,
           shape: [1221865.0, 0.0288, 0.306], angles: [28.06, 180.532, 163.31], rates: [-0.001398845, 0.00279912, 22.575575325] },
    Moon { name: "Triton", planet: "Neptune", plane: [299.456, 43.414], epoch_jd: 2451545.0,
           shape: [354759.0, 0.0, 156.865], angles: [177.608, 66.142, 352.257], rates: [0.001433751, 0.002550984, 61.256146567] },
];
