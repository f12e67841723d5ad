//! Low thrust by the transcription of Sims and Flanagan: an impulse in the middle of each of many
//! equal segments, joined by conics.

mod attempts;
mod guess;
mod half;
mod leg;
mod problem;

use attempts::Attempts;
use guess::Guess;

use super::Found;
use super::check::Controls;
use crate::mission::{Leg, Plan};
use crate::spacecraft::Thruster;

pub fn optimize(plan: &Plan, thruster: Thruster, near: &[&Leg]) -> Found {
    let mut attempts = Attempts::new(plan, thruster);
    for guess in near.iter().filter_map(|leg| Guess::warm(plan, thruster, leg)) {
        attempts.search(&guess);
    }
    if !attempts.has_converged() {
        attempts.search(&Guess::cold(plan));
    }
    attempts.into_best().unwrap_or_else(|| Found::nothing(Controls::coasting(plan)))
}
