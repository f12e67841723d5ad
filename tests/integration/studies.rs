//! Global search and sweeps.

use std::ops::ControlFlow;

use crate::common::{edited, example, optimal};
use serde_json::{Value, json};
use thrustline::{Mission, Search, Shard, Status, Sweep, SweepInput};

fn mission(file: &Value) -> Mission {
    Mission::from_json(&file.to_string()).unwrap()
}

fn searched(file: &Value, seed: u32, shard: &str, hops: u32) -> Search {
    let mut search = Search::new(&mission(file), seed, shard.parse().unwrap()).unwrap();
    search.run(hops, |_| ControlFlow::Continue(()));
    search
}

fn swept(file: &Value, inputs: &[(&str, [&str; 2], u32)], shard: &str) -> Sweep {
    let inputs =
        inputs.iter().map(|&(field, ends, points)| SweepInput::new(field, ends, points).unwrap());
    let mut sweep = Sweep::new(&mission(file), inputs.collect()).unwrap();
    sweep.run(shard.parse().unwrap(), |_| ControlFlow::Continue(()));
    sweep
}

#[test]
#[ignore = "long"]
fn the_search_finds_the_way_to_ceres_by_mars() {
    for seed in 0..3 {
        let search = searched(&example("ceres_any_route"), seed, "1/1", 800);
        let best = search.best().unwrap();
        assert!(
            best.status == Status::Optimal && best.final_mass_kg > 435.0,
            "{seed}: {}",
            best.final_mass_kg
        );
        assert!(search.finds().len() > 5 && search.finds().is_sorted_by(|a, b| a.value >= b.value));
        assert_eq!(optimal(&json!(best)).events.len(), best.events.len());
    }
}

#[test]
fn the_same_hops_give_the_same_search_on_any_threads_and_across_a_stop() {
    let file = example("ceres_any_route");
    let books = |search: Search| {
        let mut saved = json!(search);
        saved["seconds"].take();
        saved
    };
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| books(searched(&file, 7, "1/1", 90)))
    };
    let mut stopped = Search::new(&mission(&file), 7, Shard::default()).unwrap();
    stopped.run(u32::MAX, |now| {
        if now.hops() < 37 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let mut resumed = Search::from_json(&serde_json::to_string(&stopped).unwrap()).unwrap();
    resumed.run(90, |_| ControlFlow::Continue(()));
    let alone = on(1);
    assert!(
        alone == on(5)
            && alone == books(resumed)
            && alone["archive"] != books(searched(&file, 7, "2/2", 90))["archive"]
    );
}

#[test]
fn merged_shards_keep_the_best_of_each() {
    let [mut first, second] =
        ["1/2", "2/2"].map(|shard| searched(&example("ceres_any_route"), 1, shard, 40));
    let (best, count) = (first.finds()[0].value.max(second.finds()[0].value), first.finds().len());
    first.merge(second).unwrap();
    assert!(first.finds()[0].value == best && first.finds().len() > count);
    assert!(first.merge(searched(&example("earth_mars_2022"), 1, "1/1", 1)).is_err());
}

#[test]
#[ignore = "long"]
fn the_search_beats_the_papers_comet() {
    let comet = searched(&example("comet_45p"), 1, "1/1", 400).best().unwrap();
    assert!(comet.status.flies() && comet.final_mass_kg > 2255.0, "{}", comet.final_mass_kg);
}

#[test]
#[ignore = "long"]
fn outside_nine_tenths_of_an_au_the_comet_costs_most_of_the_mass() {
    // With no load from the bus the thrusters would work out to 4.5 au, and deliver 1817 kg.
    let comet = searched(&example("comet_45p_thermal"), 1, "1/1", 400).best().unwrap();
    let kg = comet.final_mass_kg;
    assert!(comet.status.flies() && (640.0..700.0).contains(&kg), "{kg}");
}

#[test]
fn the_search_beats_the_papers_entry() {
    let bennu = searched(&example("bennu_return_entry"), 0, "1/1", 40).best().unwrap();
    assert!(
        bennu.final_mass_kg > 3402.0
            && bennu.events[2].entry.unwrap().relative_speed_km_s < 12.400_001
    );
}

#[test]
fn from_jpls_dates_gtoc1_reaches_jpls_score() {
    let result = optimal(&example("gtoc1"));
    assert!(
        (result.impact_kg_km2_s2.unwrap() / 1_850_000.0 - 1.0).abs() < 0.003
            && (result.final_mass_kg - 1442.9).abs() < 2.0
    );
}

#[test]
fn a_search_of_what_cannot_fly_says_why() {
    let best =
        searched(&edited("earth_mars_2022", json!({"nodes/1/date": "2023-02-17"})), 0, "1/1", 40)
            .best()
            .unwrap();
    assert!(best.status == Status::Infeasible && best.message.unwrap().contains("misses Mars"));
}

#[test]
fn a_sweep_gives_schinders_front_and_its_shards_merge() {
    let inputs =
        [("flight_days", ["200", "400"], 21), ("spacecraft.propulsion.thrust_n", ["0.5", "1"], 2)];
    let whole = swept(&example("earth_mars_2022"), &inputs, "1/1");
    let mass = |index: usize| {
        whole.points()[index].as_ref().unwrap().outputs.get("final_mass_kg").copied()
    };
    for (index, kg) in
        [(5, 662.2), (10, 791.2), (15, 813.4), (20, 816.5), (21, 608.0), (26, 753.6), (41, 823.7)]
    {
        assert!((mass(index).unwrap() - kg).abs() < 0.2, "{index}");
    }
    assert_eq!(mass(4), None);

    let [mut merged, second, third] =
        ["1/3", "2/3", "3/3"].map(|shard| swept(&example("earth_mars_2022"), &inputs, shard));
    assert!(merged.to_csv().contains("pending"));
    [second, third].into_iter().for_each(|shard| {
        merged.merge(Sweep::from_json(&json!(shard).to_string()).unwrap()).unwrap()
    });
    assert_eq!(merged.to_csv(), whole.to_csv());
    assert!(
        whole
            .to_csv()
            .starts_with("flight_days,spacecraft.propulsion.thrust_n,status,final_mass_kg,")
    );
}

#[test]
fn a_sweep_takes_any_number_or_date_of_a_whole_mission() {
    let file = example("mars_ceres_10kw");
    let sweep = swept(
        &file,
        &[
            ("nodes[1].altitude_km.min", ["200", "3000"], 3),
            ("nodes[2].date", ["2006-06-12", "2003-01-01"], 2),
        ],
        "1/1",
    );
    let points: Vec<_> = sweep.points().iter().flatten().collect();
    let cold = optimal(&edited("mars_ceres_10kw", json!({"nodes/1/altitude_km/min": 1600})));
    assert!((points[1].outputs["final_mass_kg"] - cold.final_mass_kg).abs() < 1e-3);
    assert!(points[4].message.as_ref().unwrap().starts_with("nodes[2].date: 2003-01-01 is before"));
    let free =
        swept(&example("mars_ceres_free_dates"), &[("flight_days", ["1100", "1150"], 2)], "1/1");
    assert!((free.points()[1].as_ref().unwrap().outputs["flight_days"] - 1150.0).abs() < 1e-5);
    for (field, words) in [
        ("spacecraft.mas_kg", "Did you mean `mass_kg`"),
        ("nodes[9].drop_kg", "is not in this mission"),
        ("name.x", "is not in this mission"),
    ] {
        let refusal =
            Sweep::new(&mission(&file), vec![SweepInput::new(field, ["1", "2"], 2).unwrap()])
                .unwrap_err();
        assert!(refusal.message.contains(words), "{refusal}");
    }
}

#[test]
fn saved_studies_of_format_1_go_on() {
    let stored =
        |name| std::fs::read_to_string(format!("tests/stored/{name}_format_1.json")).unwrap();
    let mut search = Search::from_json(&stored("search")).unwrap();
    let (hops, best) = (search.hops(), search.finds()[0].value);
    search.run(hops + 20, |_| ControlFlow::Continue(()));
    assert!(search.hops() == hops + 20 && search.best().unwrap().final_mass_kg > best - 1e-3);
    let mut sweep = Sweep::from_json(&stored("sweep")).unwrap();
    let kept = sweep.points()[0].clone();
    sweep.run(Shard::default(), |_| ControlFlow::Continue(()));
    assert!(kept.is_some() && sweep.points()[0] == kept && !sweep.points().contains(&None));
    assert_eq!(Sweep::from_json(&stored("search")).unwrap_err().field, "kind");
}
