//! The three kinds of arc: a coast, an impulse, and a span of thrust.

use crate::astro::Vec3;
use crate::mission::Impulse;

/// A gap between burns that is shorter than this many days, a millisecond, is only rounding.
const SHORTEST_COAST: f64 = 1e-8;

#[derive(Debug, Clone, Copy)]
pub enum Arc {
    /// Between two Julian days.
    Coast([f64; 2]),
    /// A burn that takes no time.
    Impulse(Burn),
    /// Steady thrust, modelled as Sims and Flanagan do: by one impulse in its middle.
    Thrust(Burn),
}

#[derive(Debug, Clone, Copy)]
pub struct Burn {
    /// Its middle.
    pub jd_tdb: f64,
    pub days: f64,
    /// In km/s, in the inertial frame.
    pub dv: Vec3,
    /// How many run. Left out, as many as their rule says.
    pub thrusters: Option<u32>,
}

impl Burn {
    pub fn new(jd_tdb: f64, days: f64, dv: Vec3) -> Self {
        Self { jd_tdb, days, dv, thrusters: None }
    }

    pub fn of_result(&Impulse { jd_tdb, dv_km_s, days, thrusters, .. }: &Impulse) -> Self {
        Self { jd_tdb, days, dv: dv_km_s.into(), thrusters }
    }

    pub fn is_idle(&self) -> bool {
        self.dv == Vec3::zeros()
    }
}

impl Arc {
    /// The burns in the order given, with a coast wherever there is time before the next.
    pub fn joining([first, last]: [f64; 2], burns: impl IntoIterator<Item = Burn>) -> Vec<Self> {
        let burns = burns.into_iter();
        let (mut arcs, mut now) = (Vec::with_capacity(burns.size_hint().0 + 2), first);
        let coast =
            |from: f64, to: f64| (to - from > SHORTEST_COAST).then_some(Self::Coast([from, to]));
        for burn in burns {
            let arc = if burn.days == 0.0 { Self::Impulse(burn) } else { Self::Thrust(burn) };
            let [begins, ends] = arc.dates();
            arcs.extend(coast(now, begins));
            arcs.push(arc);
            now = ends;
        }
        arcs.extend(coast(now, last));
        arcs
    }

    /// The Julian days on which it begins and ends.
    pub fn dates(&self) -> [f64; 2] {
        match self {
            Self::Coast(dates) => *dates,
            Self::Impulse(burn) | Self::Thrust(burn) => {
                [-0.5, 0.5].map(|side| burn.jd_tdb + side * burn.days)
            }
        }
    }

    pub fn burn(&self) -> Option<&Burn> {
        match self {
            Self::Coast(_) => None,
            Self::Impulse(burn) | Self::Thrust(burn) => Some(burn),
        }
    }
}
