//! How soon can 7 km/s reach Mars? And would a tampered answer be noticed?
//!
//! `cargo run --release --example fastest_and_checked`

use thrustline::builder::{Constraint, Node, Objective, Propulsion, Spacecraft};
use thrustline::{Date, Mission, check, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let date = |text: &str| text.parse::<Date>();
    let mission = Mission::builder(Spacecraft::new(1000.0, Propulsion::constant(0.5, 3000.0)))
        .node(Node::launch("Earth").on(date("2022-08-01")?))
        .node(Node::rendezvous("Mars").on(date("2023-01-01")?..=date("2023-08-01")?))
        .constraint(Constraint::delta_v_km_s(..=7.0))
        .objective(Objective::min_time())
        .build()?;

    let mut result = solve(&mission);
    if !result.status.flies() {
        return Err(result.message.unwrap_or_default().into());
    }
    println!("It takes {:.1} days.", result.events[1].jd_tdb - result.events[0].jd_tdb);
    println!("As solved, it flies: {}", check(&serde_json::to_string(&result)?)?.flies);

    result.legs[0].impulses[10].dv_km_s[0] += 0.001;
    let verdict = check(&serde_json::to_string(&result)?)?;
    println!("With one burn changed by 1 m/s, it flies: {}", verdict.flies);
    verdict.faults.iter().take(2).for_each(|fault| println!("  {fault}"));
    Ok(())
}
