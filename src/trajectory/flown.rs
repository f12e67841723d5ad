//! The arcs of a result, each with the state along it: what plots and exports read.

use super::{Arc, LegTrajectory};
use crate::astro::kepler::propagate;
use crate::astro::{DAY_S, State};
use crate::mission::{Impulse, Leg};

/// A part of a flight on which the state is smooth.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub dates: [f64; 2],
    mu_km3_s2: f64,
    /// The state just after the latest impulse, and its date.
    anchor: State,
    anchor_jd: f64,
}

impl Piece {
    pub fn state_at(&self, jd: f64) -> State {
        propagate(self.mu_km3_s2, &self.anchor, (jd - self.anchor_jd) * DAY_S)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct FlownArc<'a> {
    pub arc: Arc,
    /// Before its impulse, and after. A coast lies wholly in the first.
    pub pieces: [Piece; 2],
    /// At its start and at its end.
    pub masses_kg: [f64; 2],
    /// What the check measured of a burn.
    pub engine: Option<&'a Impulse>,
}

impl FlownArc<'_> {
    /// The state and the mass. At the date of the impulse, they are those just after it.
    pub fn at(&self, jd: f64) -> (State, f64) {
        /// Dates this close, in days, are the same.
        const SAME_DATE: f64 = 1e-9;
        let side = usize::from(jd + SAME_DATE >= self.pieces[1].dates[0]);
        (self.pieces[side].state_at(jd), self.masses_kg[side])
    }

    /// The mean thrust of a thrust arc.
    pub fn thrust_n(&self) -> Option<f64> {
        let Arc::Thrust(burn) = self.arc else { return None };
        Some(500.0 * (self.masses_kg[0] + self.masses_kg[1]) * burn.dv.norm() / (burn.days * DAY_S))
    }
}

pub fn flown_arcs(leg: &Leg, mu_km3_s2: f64) -> Vec<FlownArc<'_>> {
    let (anchor, anchor_jd) = (leg.start.state(), leg.start.jd_tdb);
    let mut piece = Piece { dates: [anchor_jd; 2], mu_km3_s2, anchor, anchor_jd };
    let (mut mass_kg, mut measured) = (leg.start.mass_kg, leg.impulses.iter());
    let fly = |arc: Arc| {
        let ([begins, ends], burn) = (arc.dates(), arc.burn());
        let middle = burn.map_or(ends, |burn| burn.jd_tdb);
        let before = Piece { dates: [begins, middle], ..piece };
        if let Some(burn) = burn.filter(|burn| !burn.is_idle()) {
            let State { r, v } = before.state_at(middle);
            (piece.anchor, piece.anchor_jd) = (State::new(r, v + burn.dv), middle);
        }
        let engine = burn.and_then(|_| measured.next());
        let masses_kg = [mass_kg, engine.map_or(mass_kg, |engine| engine.mass_kg)];
        mass_kg = masses_kg[1];
        FlownArc {
            arc,
            pieces: [before, Piece { dates: [middle, ends], ..piece }],
            masses_kg,
            engine,
        }
    };
    LegTrajectory::of_result(leg).arcs.into_iter().map(fly).collect()
}

/// The longest pieces on which the state is smooth: each runs from one impulse to the next.
pub fn smooth_pieces(arcs: &[FlownArc]) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = arcs.iter().flat_map(|arc| arc.pieces).collect();
    pieces.dedup_by(|later, earlier| {
        let is_same = later.anchor == earlier.anchor;
        if is_same {
            earlier.dates[1] = later.dates[1];
        }
        is_same
    });
    pieces
}
