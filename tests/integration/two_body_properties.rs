//! Kepler, Lambert and the elements against conservation laws, each other and an integrator.

use std::f64::consts::PI;

use crate::common::testing::{seeded, vector};
use crate::common::{distance, relative_error};
use nalgebra::{Vector3, Vector6};
use proptest::prelude::*;
use thrustline::{Elements, LambertRequest, lambert, propagate};

const EARTH_MU: f64 = 398_600.441_8;

/// The classical Runge-Kutta method, with steps that shrink near the centre.
fn integrate(mu: f64, r: [f64; 3], v: [f64; 3], mut left: f64) -> [[f64; 3]; 2] {
    let rate = |y: Vector6<f64>| {
        let a = -mu * y.xyz() / y.xyz().norm().powi(3);
        Vector6::new(y[3], y[4], y[5], a.x, a.y, a.z)
    };
    let mut y = Vector6::from_iterator(r.into_iter().chain(v));
    while left > 0.0 {
        let radius = y.xyz().norm();
        let h = left.min(2e-4 * radius / rate(y).xyz().norm().max((mu / radius).sqrt()));
        let k1 = rate(y);
        let k2 = rate(y + 0.5 * h * k1);
        let k3 = rate(y + 0.5 * h * k2);
        y += h / 6.0 * (k1 + 2.0 * (k2 + k3) + rate(y + h * k3));
        left -= h;
    }
    [[y[0], y[1], y[2]], [y[3], y[4], y[5]]]
}

#[test]
fn a_near_radial_fall_and_an_extreme_hyperbola_match_an_integrator() {
    for (r, v, dt) in [
        ([8000.0, 1000.0, 0.0], [-0.5, -0.5, 0.0], 3600.0),
        ([-500.0, 1500.0, 4012.09], [5021.38, -2900.7, 1000.354], 100.0),
        ([8000.0, 0.0, 0.0], [3.0, 0.0, 0.0], 600.0),
        ([8000.0, 0.0, 0.0], [0.0, 0.0, 0.0], 600.0),
    ] {
        let (got, [want_r, want_v]) =
            (propagate(EARTH_MU, r, v, dt).unwrap(), integrate(EARTH_MU, r, v, dt));
        assert!(
            relative_error(got.r, want_r) < 1e-8 && relative_error(got.v, want_v) < 1e-8,
            "{got:?} against {want_r:?}"
        );
    }
}

#[test]
fn a_hyperbola_that_falls_from_far_out_keeps_its_digits() {
    // The answer is mpmath's, at 60 digits. The periapsis is 25,000 times closer than the start.
    let end = propagate(1.0, [1.0, 0.0, 0.0], [-200.0, 0.01, 0.0], 0.02).unwrap();
    assert!(
        relative_error(end.r, [-1.800_353_062_088_892_8, -2.400_237_389_419_163_3, 0.0]) < 1e-14
    );
    assert!(relative_error(end.v, [-120.002_800_032_538_76, -159.993_733_195_243_95, 0.0]) < 1e-14);
}

#[test]
fn circular_equatorial_and_retrograde_orbits_go_to_elements_and_back() {
    let circular = (EARTH_MU / 10_000.0).sqrt();
    for (r, v, inclination, e) in [
        ([10_000.0, 0.0, 0.0], [0.0, -8.0, 0.0], PI, 64.0 * 10_000.0 / EARTH_MU - 1.0),
        ([0.0, 10_000.0, 0.0], [circular, 0.0, 0.0], PI, 0.0),
        ([0.0, 10_000.0, 0.0], [-circular, 0.0, 0.0], 0.0, 0.0),
        ([0.0, 0.0, 10_000.0], [circular, 0.0, 0.0], PI / 2.0, 0.0),
        ([0.0, -10_000.0, 0.0], [2f64.sqrt() * circular, 0.0, 0.0], 0.0, 1.0),
    ] {
        let elements = Elements::from_state(EARTH_MU, r, v).unwrap();
        assert!(
            (elements.inclination - inclination).abs() < 1e-14 && (elements.e - e).abs() < 1e-14,
            "{elements:?}"
        );
        let (back_r, back_v) = elements.to_state(EARTH_MU).unwrap();
        assert!(
            relative_error(back_r, r) < 1e-14 && relative_error(back_v, v) < 1e-14,
            "{elements:?}"
        );
    }
}

#[test]
fn a_half_turn_is_hohmanns_ellipse_in_either_direction() {
    let mut request = LambertRequest::new(1.0, [1.0, 0.0, 0.0], [-3.0, 0.0, 0.0], PI * 8f64.sqrt());
    for sense in [1.0, -1.0] {
        request.retrograde = sense < 0.0;
        let arc = lambert(&request).unwrap().solutions[0];
        assert!(distance(arc.v1, [0.0, sense * 1.5f64.sqrt(), 0.0]) < 1e-13, "{arc:?}");
    }
}

#[test]
fn in_a_polar_plane_prograde_is_the_short_way() {
    let mut request = LambertRequest::new(1.0, [1.0, 0.0, 0.0], [0.0, 0.0, 1.0], 0.5 * PI);
    assert!(distance(lambert(&request).unwrap().solutions[0].v1, [0.0, 0.0, 1.0]) < 1e-13);
    (request.retrograde, request.tof) = (true, 1.5 * PI);
    assert!(distance(lambert(&request).unwrap().solutions[0].v1, [0.0, 0.0, -1.0]) < 1e-13);
}

#[test]
fn transfers_with_no_plane_are_named_errors() {
    for (r2, cause) in [
        ([0.0, 0.0, 2.0], "0 degrees"),
        ([0.0, 0.0, 1.0], "0 degrees"),
        ([0.0, 0.0, -2.0], "180 degrees"),
    ] {
        let error = lambert(&LambertRequest::new(1.0, [0.0, 0.0, 1.0], r2, 3.0)).unwrap_err();
        assert!(error.field == "r2" && error.message.contains(&format!("is {cause}")), "{error}");
    }
}

fn any_size() -> impl Strategy<Value = f64> {
    prop_oneof![20 => (-32.0..32.0).prop_map(|power| 10f64.powf(power)), 1 => prop::num::f64::ANY]
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn propagation_conserves_and_reverses(r in vector(3.0), v in vector(2.0), dt in -100.0..100.0) {
        prop_assume!(r.cross(&v).norm() > 0.2);
        let end = propagate(1.0, r.into(), v.into(), dt).unwrap();
        let (r2, v2) = (Vector3::from(end.r), Vector3::from(end.v));
        let energy = |r: Vector3<f64>, v: Vector3<f64>| 0.5 * v.norm_squared() - r.norm().recip();
        prop_assert!((energy(r, v) - energy(r2, v2)).abs() < 1e-11);
        prop_assert!((r.cross(&v) - r2.cross(&v2)).norm() < 1e-12 * r2.norm() * v2.norm());
        let back = propagate(1.0, end.r, end.v, -dt).unwrap();
        prop_assert!(distance(back.r, r.into()) < 1e-8);
    }

    #[test]
    fn elements_give_back_their_state(r in vector(3.0), v in vector(2.0)) {
        prop_assume!(r.cross(&v).norm() > 0.1);
        let (back_r, back_v) = Elements::from_state(1.0, r.into(), v.into()).unwrap().to_state(1.0).unwrap();
        prop_assert!(relative_error(back_r, r.into()) < 1e-12 && relative_error(back_v, v.into()) < 1e-12);
    }

    #[test]
    fn every_lambert_arc_arrives(r1 in vector(2.0), r2 in vector(2.0), power in -1.0..2.3, retrograde: bool) {
        prop_assume!(r1.norm() > 0.3 && r2.norm() > 0.3);
        let mut request = LambertRequest::new(1.0, r1.into(), r2.into(), 10f64.powf(power));
        (request.retrograde, request.max_revolutions) = (retrograde, 100);
        for arc in lambert(&request).unwrap().solutions {
            let momentum = r1.cross(&Vector3::from(arc.v1));
            prop_assert_eq!(momentum.z < 0.0, retrograde);
            let turns = request.tof / (2.0 * PI) * (2.0 / r1.norm() - Vector3::from(arc.v1).norm_squared()).max(0.0).powf(1.5);
            prop_assert_eq!(turns as u32, arc.revolutions);
            // An arc that grazes the centre magnifies the rounding of its own velocity.
            if momentum.norm() > 0.1 {
                let end = propagate(1.0, request.r1, arc.v1, request.tof).unwrap();
                prop_assert!(relative_error(end.r, request.r2) < 1e-9 && relative_error(end.v, arc.v2) < 1e-9, "{arc:?}");
            }
        }
    }

    #[test]
    fn numbers_of_any_size_give_a_finite_answer_or_an_error(
        a in vector(1.0), b in vector(1.0), sizes in [any_size(), any_size(), any_size(), any_size()],
    ) {
        let [mu, time, a_size, b_size] = sizes;
        let (a, b) = ((a * a_size).into(), (b * b_size).into());
        if let Ok(end) = propagate(mu, a, b, time) {
            prop_assert!(end.r.iter().chain(&end.v).all(|x| x.is_finite()));
        }
        let mut request = LambertRequest::new(mu, a, b, time);
        request.max_revolutions = 2;
        for arc in lambert(&request).map(|arcs| arcs.solutions).unwrap_or_default() {
            prop_assert!(arc.v1.iter().chain(&arc.v2).all(|x| x.is_finite()));
        }
    }
}
