//! Solves 2,000 random missions from nothing, and counts what became of them.
//!
//! Two numbers give another range of seeds. One prints that seed's mission.

#[path = "../tests/integration/campaign/cases.rs"]
mod cases;
#[path = "../tests/integration/campaign/witness.rs"]
mod witness;

use std::collections::BTreeMap;

use cases::{Case, Verdict};
use rayon::prelude::*;

fn main() {
    let seeds = match std::env::args().filter_map(|word| word.parse().ok()).collect::<Vec<u64>>()[..]
    {
        [seed] => return println!("{}", Case::new(seed).mission),
        [from, to] => from..to,
        _ => 0..2000,
    };
    let solved = seeds.into_par_iter().map(|seed| {
        let case = Case::new(seed);
        let result = case.solve();
        let verdict = case.judge(&result);
        if verdict != Verdict::AsGood {
            println!(
                "{seed}: {verdict:?}, {}, in {:.2} s. {}",
                case.label,
                result.solve_seconds,
                result.message.unwrap_or_default()
            );
        }
        (format!("{verdict:?} and {:?}", result.status), result.solve_seconds)
    });
    let (verdicts, mut seconds): (Vec<_>, Vec<_>) = solved.unzip();
    let mut counts = BTreeMap::new();
    verdicts.into_iter().for_each(|verdict| *counts.entry(verdict).or_insert(0) += 1);
    seconds.sort_by(f64::total_cmp);
    let [median, slow, slowest] =
        [50, 99, 100].map(|share| 1e3 * seconds[(seconds.len() - 1) * share / 100]);
    println!("{counts:?}\nMedian {median:.0} ms, 99% within {slow:.0} ms, slowest {slowest:.0} ms");
}
