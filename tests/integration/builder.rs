//! A mission that is built from types is the mission of its file.

use serde_json::{Value, json};
use thrustline::builder::{
    Condition, Constraint, Leg, Node, Objective, Power, Propulsion, Quantity, Spacecraft,
};
use thrustline::{Date, Ephemeris, Mission};

use crate::common::edited;

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

fn read(file: Value) -> Mission {
    Mission::from_json(&file.to_string()).unwrap()
}

#[test]
fn a_sample_return_is_that_of_its_file() {
    let engine = Propulsion::thrusters("next_tt11_high_thrust", 2).duty_cycle(0.9);
    let power = Power::solar(15.0).array("inverse_square").margin(0.15);
    let built = Mission::builder(
        Spacecraft::new(Quantity::free(), engine).launcher("atlas_v_411").power(power),
    )
    .name("Bennu sample return, entry limited")
    .node(
        Node::launch("Earth")
            .on(date("2016-01-01")..=date("2017-01-01"))
            .with(Condition::declination_deg(-28.5..=28.5)),
    )
    .leg(Leg::default().segments(40).coast_days(60.0, 0.0))
    .node(Node::rendezvous("Bennu").stay_days(365.25..))
    .leg(Leg::default().segments(40).coast_days(0.0, 90.0))
    .node(
        Node::entry("Earth")
            .with(Condition::latitude_deg(40.0))
            .with(Condition::altitude_km(125.0))
            .with(Condition::flight_path_angle_deg(-8.2))
            .with(Condition::relative_speed_km_s(..=12.4)),
    )
    .constraint(Constraint::flight_time_days(..=2556.75))
    .build();
    let spelt_out = json!({"spacecraft/mass_kg": {}, "legs/0/coast_before_end_days": 0, "legs/1/coast_after_start_days": 0});
    assert_eq!(built.unwrap(), read(edited("bennu_return_entry", spelt_out)));
}

#[test]
fn so_is_a_tour_with_every_other_kind_of_part() {
    let noon = Date::from_jd_tdb(2_462_000.123_456_789).unwrap();
    let window =
        Quantity::from(date("2029-06-01")..=date("2030-01-01")).starting_at(date("2029-09-01"));
    let spacecraft = Spacecraft::new(900.0, Propulsion::electric(2000.0..=4000.0).efficiency(0.6))
        .power(Power::nuclear(9.0).bus_kw(0.5).decay_per_year(0.01))
        .power_plant_kg_per_kw(30.0);
    let built = Mission::builder(spacecraft)
        .central_body("Sun")
        .ephemeris(Ephemeris::Approx)
        .node(
            Node::launch("Earth")
                .on(noon)
                .parking_altitude_km(300.0)
                .burn_isp_s(320.0)
                .parking_apoapsis_km(900.0),
        )
        .node(
            Node::flyby("Mars")
                .on(window)
                .vinf_km_s(..=5.0)
                .drop_kg(10.0)
                .with(Condition::sun_angle_deg(10.0..)),
        )
        .leg(Leg::default().revolutions(0))
        .node(Node::point())
        .node(Node::intercept("Ceres").on(date("2032-01-01")).with(Condition::mass_kg(300.0..)))
        .constraint(Constraint::delta_v_km_s(..=9.0).between(1, 3))
        .constraint(Constraint::propellant_kg(..=500.0))
        .constraint(Constraint::distance_km("Sun", 1e8..))
        .objective(Objective::mass_and_time(0.1))
        .optional_flybys(&["Venus"], 1)
        .build();
    let file = json!({
        "central_body": "Sun",
        "ephemeris": "approx",
        "spacecraft": {
            "mass_kg": 900,
            "propulsion": {"type": "electric", "isp_s": {"min": 2000, "max": 4000}, "efficiency": 0.6},
            "power": {"type": "nuclear", "kw": 9, "bus_kw": 0.5, "decay_per_year": 0.01},
            "power_plant_kg_per_kw": 30,
        },
        "nodes": [
            {"type": "launch", "body": "Earth", "date": "JD 2462000.123456789", "parking_altitude_km": 300, "burn_isp_s": 320, "parking_apoapsis_km": 900},
            {"type": "flyby", "body": "Mars", "date": {"min": "2029-06-01", "max": "2030-01-01", "guess": "2029-09-01"}, "vinf_km_s": {"max": 5}, "drop_kg": 10, "sun_angle_deg": {"min": 10}},
            {"type": "point"},
            {"type": "intercept", "body": "Ceres", "date": "2032-01-01", "mass_kg": {"min": 300}},
        ],
        "legs": [{}, {"revolutions": 0}, {}],
        "constraints": [
            {"type": "delta_v", "km_s": {"max": 9}, "from": 1, "to": 3},
            {"type": "propellant", "kg": {"max": 500}},
            {"type": "distance", "body": "Sun", "km": {"min": 1e8}},
        ],
        "objective": "mass_and_time",
        "kg_per_day": 0.1,
        "sequence": {"bodies": ["Venus"], "max_flybys": 1},
    });
    assert_eq!(built.unwrap(), read(file));
}

#[test]
fn a_mistake_is_named_as_in_a_file_even_one_that_json_cannot_hold() {
    let refusal = |thrust_n: f64, last: Node| {
        let start =
            Mission::builder(Spacecraft::new(1000.0, Propulsion::constant(thrust_n, 3000.0)));
        let launch = Node::launch("Earth").on(date("2022-08-01"));
        start.node(launch).node(last.on(date("2023-07-17"))).build().unwrap_err().field
    };
    let mars = Node::rendezvous("Mars");
    assert_eq!(refusal(f64::NAN, mars.clone()), "spacecraft.propulsion.thrust_n");
    assert_eq!(
        refusal(0.5, mars.clone().with(Condition::latitude_deg(5.0))),
        "nodes[1].latitude_deg"
    );
    assert_eq!(
        refusal(0.5, mars.clone().with(Condition::mass_kg(f64::INFINITY..))),
        "nodes[1].mass_kg.min"
    );
    assert_eq!(refusal(0.5, mars.clone().at_state([f64::NAN; 3], [1.0; 3])), "nodes[1].state.r_km");
    assert_eq!(
        refusal(0.5, mars.at_state([2e8, 0.0, 0.0], [f64::NAN; 3])),
        "nodes[1].state.v_km_s"
    );
}
