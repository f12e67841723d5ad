//! Meeting a node, leaving it, and paying for what happens there.

use super::Checker;
use crate::astro::{State, Vec3};
use crate::constraints::nodes::{declination, flyby};
use crate::constraints::{NodeState, TOLERANCE};
use crate::error::grouped;
use crate::input::{NodeKind, limits};
use crate::mission::{Event, Node};
use crate::spacecraft::Passage;

impl Checker<'_> {
    pub(super) fn visit(&mut self, index: usize, arrival: Option<State>) {
        let (node, legs) = (&self.mission.nodes[index], &self.trajectory.legs);
        let next = legs.get(index);
        let jd_tdb = index.checked_sub(1).map_or(legs[0].dates[0], |leg| legs[leg].dates[1]);
        let leaves_jd = next.map_or(jd_tdb, |leg| leg.dates[0]);
        // A free point is wherever the next leg starts, and a last orbit is wherever the flight ends.
        let free = next.map(|leg| leg.start).or(arrival.filter(|_| node.kind == NodeKind::Orbit));
        let place = |jd| node.state(self.mission.ephemeris, jd).or(free).unwrap_or_default();
        let body = place(jd_tdb);
        let body_later = if leaves_jd == jd_tdb { body } else { place(leaves_jd) };
        let vinf_in = arrival.map(|spacecraft| spacecraft.v - body.v);
        let vinf_out = next.map(|leg| leg.start.v - body_later.v);

        let miss_km = arrival.map_or(0.0, |spacecraft| (spacecraft.r - body.r).norm());
        self.test_arrival(node, &body, miss_km, speed_error(node, vinf_in, vinf_out));
        if let Some(leg) = next {
            self.test_start(index, (leg.start.r - body_later.r).norm(), body_later.r.norm());
        }

        let capture = vinf_in.and_then(|vinf| self.pass(node, false, &vinf, &body.r, jd_tdb));
        let burn_km_s = vinf_in.zip(vinf_out).and_then(|vinfs| self.power_flyby(index, vinfs));
        let (mass_kg, delta_v_km_s) = (self.flight.final_mass_kg, self.flight.delta_v_km_s);
        self.drop_mass(index);
        let escape =
            vinf_out.and_then(|vinf| self.pass(node, true, &vinf, &body_later.r, leaves_jd));

        let state = &mut self.flight.state;
        state.nodes.push(NodeState {
            arrival_days: jd_tdb - state.origin_jd,
            departure_days: leaves_jd - state.origin_jd,
            has_free_date: node.date.is_free(),
            has_free_stay: node.stay_days.is_free(),
            r_km: body.r,
            body_v_km_s: body.v,
            eccentricity: 0.0,
            vinf_in_km_s: vinf_in.unwrap_or_default(),
            vinf_out_km_s: vinf_out.unwrap_or_default(),
            flyby_burn_km_s: burn_km_s.unwrap_or(0.0),
            mass_kg,
            drop_kg: node.drop_kg,
            delta_v_km_s,
            spiral_days: capture.iter().chain(&escape).map(|passage| passage.days).sum(),
        });
        let flyby = self.mission.flyby(index).map(|flyby| flyby.turn_and_altitude_km(state.last()));
        let vinf_km_s = vinf_in.or(vinf_out).unwrap_or_default().norm();
        let is_launch = node.kind == NodeKind::Launch;
        self.flight.events.push(Event {
            body: node.body().map(|body| body.name.to_string()),
            jd_tdb,
            stay_days: leaves_jd - jd_tdb,
            mass_kg,
            vinf_km_s,
            c3_km2_s2: is_launch.then_some(vinf_km_s * vinf_km_s),
            delta_v_km_s: is_launch
                .then(|| escape.map_or(vinf_km_s, |escape| escape.delta_v_km_s))
                .or(burn_km_s.map(f64::abs)),
            declination_deg: (index == 0)
                .then(|| declination::degrees(state, &node.pole()))
                .flatten(),
            turn_deg: flyby.map(|[turn, _]| turn.to_degrees()),
            altitude_km: flyby.map(|[_, km]| km).filter(|km| *km < limits::ALTITUDE_KM[1]),
            capture,
            escape,
            entry: self
                .mission
                .entry()
                .filter(|_| next.is_none())
                .and_then(|corridor| corridor.figures(state)),
        });
    }

    fn test_arrival(&mut self, node: &Node, body: &State, miss_km: f64, miss_km_s: f64) {
        let circular_km_s = (self.mission.centre.mu_km3_s2 / body.r.norm()).sqrt();
        let (of_position, of_speed) = (miss_km / body.r.norm(), miss_km_s / circular_km_s);
        if !(of_position <= TOLERANCE && of_speed <= TOLERANCE) {
            let speed = if of_speed <= TOLERANCE {
                String::new()
            } else {
                format!(" and {} km/s", grouped(miss_km_s))
            };
            let text = format!("misses {} by {} km{speed}", node.name(), grouped(miss_km));
            self.flight.faults.add(of_position.hypot(of_speed), text);
        }
        let check = &mut self.flight.check;
        (check.miss_km, check.miss_km_s) =
            (check.miss_km.max(miss_km), check.miss_km_s.max(miss_km_s));
    }

    fn test_start(&mut self, leg: usize, away_km: f64, radius_km: f64) {
        let share = away_km / radius_km;
        if share > TOLERANCE || share.is_nan() {
            let name = self.mission.nodes[leg].name();
            self.flight
                .faults
                .add(share, format!("starts legs[{leg}] {} km away from {name}", grouped(away_km)));
        }
        self.flight.check.miss_km = self.flight.check.miss_km.max(away_km);
    }

    fn drop_mass(&mut self, index: usize) {
        let (mass_kg, drop_kg) = (self.flight.final_mass_kg, self.mission.nodes[index].drop_kg);
        if drop_kg > 0.0 && mass_kg <= drop_kg {
            let text = format!(
                "has {} kg at nodes[{index}], too little for its `drop_kg`",
                grouped(mass_kg)
            );
            self.flight.faults.add(1.0 - mass_kg / drop_kg, text);
        }
        self.flight.final_mass_kg = (mass_kg - drop_kg).max(0.0);
    }

    /// Makes the burn of a flyby, if it is powered, and returns the gain in speed.
    fn power_flyby(&mut self, index: usize, (before, after): (Vec3, Vec3)) -> Option<f64> {
        let powered = self.mission.flyby(index).filter(|flyby| flyby.is_powered)?;
        let km_s = flyby::burn_km_s(&before, &after);
        self.flight.final_mass_kg *= powered.mass_ratio(km_s.abs(), self.trajectory.sizing.isp_s);
        self.flight.delta_v_km_s += km_s.abs();
        Some(km_s)
    }

    /// Leaves or enters the node's parking orbit, if it has one.
    fn pass(
        &mut self,
        node: &Node,
        is_escape: bool,
        vinf: &Vec3,
        r_km: &Vec3,
        jd: f64,
    ) -> Option<Passage> {
        let (orbit, (au, years)) = (node.parking?, self.au_and_years(r_km, jd));
        let engine = self.mission.spacecraft.output_in_orbit(self.trajectory.sizing, au, years);
        let passage =
            Passage::from(orbit.transit(is_escape, self.flight.final_mass_kg, vinf.norm(), engine));
        self.flight.final_mass_kg -= passage.propellant_kg;
        self.flight.delta_v_km_s += passage.delta_v_km_s;
        Some(passage)
    }
}

/// How far the velocities relative to a node are from what it allows.
fn speed_error(node: &Node, vinf_in: Option<Vec3>, vinf_out: Option<Vec3>) -> f64 {
    let [min, max] = node.vinf_km_s;
    let beyond = |vinf: Option<Vec3>| {
        vinf.map_or(0.0, |vinf| (min - vinf.norm()).max(vinf.norm() - max).max(0.0))
    };
    if node.is_powered {
        return beyond(vinf_in);
    }
    let jump = match (node.kind, vinf_in, vinf_out) {
        (NodeKind::Flyby, Some(before), Some(after)) => (before.norm() - after.norm()).abs(),
        (NodeKind::Intercept | NodeKind::Point, Some(before), Some(after)) => {
            (before - after).norm()
        }
        _ => 0.0,
    };
    beyond(vinf_in).max(beyond(vinf_out)).max(jump)
}
