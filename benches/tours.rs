//! Holds `solve` against a long search, on 200 seeded missions with free dates and up to three flybys.
//!
//! Two numbers give another range of seeds. One prints that seed's mission.

#[path = "../tests/integration/tours/cases.rs"]
mod cases;

use std::ops::ControlFlow;

use rayon::prelude::*;
use thrustline::{Mission, Search, Shard, Solution};

/// The hops of the long search, with an impulsive engine and with low thrust. Its first is a solve.
const HOPS: [u32; 2] = [40, 240];

fn delivered_kg(result: &Solution) -> f64 {
    if result.status.flies() { result.final_mass_kg } else { 0.0 }
}

fn main() {
    let seeds = match std::env::args().filter_map(|word| word.parse().ok()).collect::<Vec<u64>>()[..]
    {
        [seed] => return println!("{}", cases::mission(seed)),
        [from, to] => from..to,
        _ => 0..200,
    };
    let mission = |seed| Mission::from_json(&cases::mission(seed).to_string()).unwrap();
    let solved: Vec<_> =
        seeds.into_par_iter().map(|seed| (seed, thrustline::solve(&mission(seed)))).collect();
    let mut near = [[0; 2]; 2];
    for (seed, result) in &solved {
        let (engine, mut search) =
            (*seed as usize % 2, Search::new(&mission(*seed), 1, Shard::default()).unwrap());
        search.run(HOPS[engine], |_| ControlFlow::Continue(()));
        let [own_kg, best_kg] = [result, &search.best().unwrap()].map(delivered_kg);
        let is_near = own_kg >= 0.99 * best_kg;
        near[engine] = [near[engine][0] + usize::from(is_near), near[engine][1] + 1];
        if !is_near {
            println!("{seed}: {own_kg:.1} kg, where {best_kg:.1} flies");
        }
    }
    for (name, [count, all]) in ["Impulsive", "Low thrust"].iter().zip(near) {
        println!("{name}: {count} of {all} within 1%");
    }
    let mut seconds: Vec<f64> = solved.iter().map(|(_, result)| result.solve_seconds).collect();
    seconds.sort_by(f64::total_cmp);
    let [median, slowest] = [50, 100].map(|share| seconds[(seconds.len() - 1) * share / 100]);
    println!("A solve takes a median {median:.2} s, and at most {slowest:.2} s");
}
