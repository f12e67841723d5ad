//! A slice of the campaign of random missions. `cargo bench --bench campaign` runs it all.

mod cases;
mod witness;

use cases::{Case, Verdict};

#[test]
fn missions_that_can_be_flown_are_solved_at_least_as_well() {
    for seed in 0..60 {
        let case = Case::new(seed);
        assert_eq!(case.judge(&case.solve()), Verdict::AsGood, "{seed}: {}", case.label);
    }
}
