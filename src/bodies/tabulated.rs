//! A body whose states are given in a table.

use std::sync::Arc;

use super::MeanOrbit;
use super::conic::Conic;
use crate::astro::{DAY_S, State, kepler};

/// A Julian day in TDB, then the position in km and the velocity in km/s.
pub type Row = [f64; 7];

pub fn row(jd: f64, State { r, v }: State) -> Row {
    [jd, r.x, r.y, r.z, v.x, v.y, v.z]
}

pub fn state_of(&[_, x, y, z, vx, vy, vz]: &Row) -> State {
    State::new([x, y, z], [vx, vy, vz])
}

/// It has at least one row, and they are in order. Two on one date are the two sides of an impulse.
#[derive(Debug, Clone, PartialEq)]
pub struct Tabulated {
    pub mu_km3_s2: f64,
    pub rows: Arc<[Row]>,
}

impl Tabulated {
    /// The conic through the row before, plus the Hermite cubic that takes it to the row after. So
    /// the steps need only follow the perturbations, not the orbit. Beyond the ends it is the
    /// conic alone.
    pub fn state(&self, jd: f64) -> State {
        let next = self.rows.partition_point(|row| row[0] <= jd);
        let before = &self.rows[next.saturating_sub(1)];
        let conic = |jd: f64| {
            kepler::propagate(self.mu_km3_s2, &state_of(before), (jd - before[0]) * DAY_S)
        };
        let Some(after) = self.rows.get(next).filter(|_| next > 0) else { return conic(jd) };
        let (here, there, wanted) = (conic(jd), conic(after[0]), state_of(after));
        let (dr, dv, days) = (wanted.r - there.r, wanted.v - there.v, after[0] - before[0]);
        let (s, seconds) = ((jd - before[0]) / days, days * DAY_S);
        State::new(
            here.r + s * s * ((3.0 - 2.0 * s) * dr + (s - 1.0) * seconds * dv),
            here.v + s * (6.0 * (1.0 - s) / seconds * dr + (3.0 * s - 2.0) * dv),
        )
    }

    pub fn span_jd(&self) -> [f64; 2] {
        [self.rows[0][0], self.rows[self.rows.len() - 1][0]]
    }

    pub fn mean_orbit(&self, jd: f64) -> MeanOrbit {
        let nearest = &self.rows[self.rows.partition_point(|row| row[0] <= jd).saturating_sub(1)];
        Conic::through(self.mu_km3_s2, nearest[0], &state_of(nearest)).mean_orbit(jd)
    }
}
