//! The campaign of random missions. `cargo bench --bench campaign` also times it.

mod cases;
mod witness;

use cases::{Case, Verdict};
use rayon::prelude::*;

#[test]
fn missions_that_can_be_flown_are_solved_at_least_as_well() {
    for seed in 0..60 {
        let case = Case::new(seed);
        assert_eq!(case.judge(&case.solve()), Verdict::AsGood, "{seed}: {}", case.label);
    }
}

/// The outcome that `docs/validation.md` reports.
#[test]
#[ignore = "long"]
fn all_2000_missions_fly_and_only_two_are_worse() {
    let judged = (0..2000).into_par_iter().map(|seed| {
        let case = Case::new(seed);
        (case.judge(&case.solve()), seed, case.label)
    });
    let exceptions: Vec<_> = judged.filter(|(verdict, ..)| *verdict != Verdict::AsGood).collect();
    // The second was made by drifting beside Neptune, and a result must launch when it really leaves.
    let is_known = |(verdict, seed, _): &(Verdict, u64, String)| {
        *verdict == Verdict::Worse && [96, 1678].contains(seed)
    };
    assert!(exceptions.iter().all(is_known), "{exceptions:?}");
}
