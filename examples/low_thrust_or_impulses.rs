//! How much mass reaches Mars by an ion engine, and how much by a chemical rocket?
//!
//! `cargo run --release --example low_thrust_or_impulses`

use thrustline::builder::{Node, Propulsion, Spacecraft};
use thrustline::{Date, Mission, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (launch, arrival): (Date, Date) = ("2022-08-01".parse()?, "2023-07-17".parse()?);
    for (name, engine) in [
        ("ion engine", Propulsion::constant(0.5, 3000.0)),
        ("chemical rocket", Propulsion::impulsive(450.0)),
    ] {
        let mission = Mission::builder(Spacecraft::new(1000.0, engine))
            .node(Node::launch("Earth").on(launch))
            .node(Node::rendezvous("Mars").on(arrival))
            .build()?;
        let result = solve(&mission);
        if !result.status.flies() {
            return Err(result.message.unwrap_or_default().into());
        }
        println!(
            "{name}: {:.0} kg of 1000, for {:.2} km/s",
            result.final_mass_kg, result.delta_v_km_s
        );
    }
    Ok(())
}
