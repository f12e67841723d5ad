//! When should a solar-electric spacecraft pass Mars on its way to Ceres, and how low?
//!
//! `cargo run --release --example gravity_assist`

use thrustline::builder::{Condition, Node, Power, Propulsion, Spacecraft};
use thrustline::{Date, Mission, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let date = |text: &str| text.parse::<Date>();
    let power = Power::solar(10.0).array("williams_1997").bus_kw(0.125);
    let spacecraft = Spacecraft::new(568.0, Propulsion::thrusters("nstar_1997", 1)).power(power);
    let mission = Mission::builder(spacecraft)
        .node(Node::launch("Earth").on(date("2003-05-06")?).vinf_km_s(..=1.6))
        .node(
            Node::flyby("Mars")
                .on(date("2004-01-01")?..=date("2004-03-01")?)
                .with(Condition::altitude_km(200.0..)),
        )
        .node(Node::rendezvous("Ceres").on(date("2006-06-13")?))
        .build()?;

    let result = solve(&mission);
    if !result.status.flies() {
        return Err(result.message.unwrap_or_default().into());
    }
    for event in &result.events {
        let (body, day) =
            (event.body.as_deref().unwrap_or_default(), Date::from_jd_tdb(event.jd_tdb)?);
        let altitude =
            event.altitude_km.map_or(String::new(), |km| format!(", passing at {km:.0} km"));
        println!("{body} on {day} with {:.1} kg{altitude}", event.mass_kg);
    }
    Ok(())
}
