//! What the property tests share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Runs the same `cases` cases every time.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2022),
        failure_persistence: None,
        max_global_rejects: 10 * cases,
        ..ProptestConfig::default()
    }
}

/// Vectors whose components lie within `size` of zero.
pub fn vector(size: f64) -> impl Strategy<Value = nalgebra::Vector3<f64>> {
    [-size..size, -size..size, -size..size].prop_map(Into::into)
}
