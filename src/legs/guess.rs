//! Where the optimizer starts a leg.

use crate::astro::{State, Vec3};
use crate::mission::{CheckedMission, DatedLeg};

#[derive(Debug, Clone)]
pub struct LegGuess {
    pub dates: [f64; 2],
    /// The spacecraft's states at the two ends, in km and km/s.
    pub ends: [State; 2],
    /// Roughly the angle swept about the centre.
    pub turns: f64,
    /// Whether that angle comes from a real flight.
    pub is_flown: bool,
    /// The pole about which it goes round, where the states at the ends would mislead.
    pub pole: Option<Vec3>,
    /// For each segment or burn, the throttle in the local frame before its impulse and in the one
    /// after. Those of an engine with no limit on its thrust are in km/s.
    pub throttles: Vec<[Vec3; 2]>,
    /// For an impulsive engine.
    pub burn_times: BurnTimes,
    /// The share of the mass that is left at the end.
    pub mass_ratio: f64,
    pub delta_v_km_s: f64,
}

#[derive(Debug, Clone)]
pub enum BurnTimes {
    /// Fixed, at both ends and between all the segments. A limit on the size of each makes the grid
    /// behave like low thrust.
    Grid { largest_km_s: Option<f64> },
    /// Variables, which start at these shares of the powered time.
    Free(Vec<f64>),
}

impl LegGuess {
    pub fn coasting(dates: [f64; 2], ends: [State; 2], turns: f64) -> Self {
        Self {
            dates,
            ends,
            turns,
            is_flown: false,
            pole: None,
            throttles: Vec::new(),
            burn_times: BurnTimes::Grid { largest_km_s: None },
            mass_ratio: 1.0,
            delta_v_km_s: 0.0,
        }
    }

    /// The mission's leg on these dates. A free point counts as a body.
    pub fn dated<'a>(&self, mission: &'a CheckedMission, leg: usize) -> DatedLeg<'a> {
        let body = |side: usize| {
            mission.nodes[leg + side]
                .state(mission.ephemeris, self.dates[side])
                .unwrap_or(self.ends[side])
        };
        mission.dated_leg([leg, leg + 1], self.dates, [0, 1].map(body))
    }

    /// The throttle for impulse `index` of `count`. The forward half sets its local frame before
    /// the impulse, and the backward half after.
    pub(super) fn throttle(&self, index: usize, count: usize, is_forward: bool) -> Vec3 {
        let nearest = (index as f64 + 0.5) / count as f64 * self.throttles.len() as f64;
        let both = self.throttles.get(nearest as usize);
        both.map_or_else(Vec3::zeros, |both| both[usize::from(!is_forward)])
    }
}
