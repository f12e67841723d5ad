//! Published figures, and nothing else.

pub mod moons;
pub mod physical;
pub mod planets;
pub mod small_bodies;
pub mod spins;
