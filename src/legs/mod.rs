//! The models of a leg.

pub mod fence;
pub mod frame;
pub mod half;
pub mod leg;
pub mod matching;
