//! The flight along a leg's arcs, and the tests of their order, their lengths and their revolutions.

use std::f64::consts::TAU;

use super::fault::FATAL;
use super::{Checker, taylor};
use crate::astro::{DAY_S, State};
use crate::constraints::TOLERANCE;
use crate::error::grouped;
use crate::input::limits;
use crate::mission::{Leg, Snapshot};
use crate::trajectory::{Arc, LegTrajectory};

/// The error allowed in the dates of all a leg's arcs together, a tenth of a second. A Julian day has
/// 40 microseconds in its last digit.
const SLACK_DAYS: f64 = 1e-6;
/// The turns by which a leg may pass the edge of its stated count. Where the plane changes, the angle
/// swept is ambiguous by about the square of the change as well, up to the second figure.
const REVOLUTION_SLACK: [f64; 2] = [0.03, 0.25];
/// However few the segments, direct shooting reports at least this many impulses in a flight's time.
const SHOOTING_IMPULSES: usize = 64;

impl Checker<'_> {
    /// Returns the state in which the spacecraft arrives.
    pub(super) fn fly_leg(&mut self, index: usize) -> State {
        let (leg, centre) = (&self.trajectory.legs[index], &self.mission.centre);
        let [first_jd, last_jd] = leg.dates;
        let start = Snapshot::new(first_jd, &leg.start, self.flight.final_mass_kg);
        let mut path = taylor::Path::new(centre.mu_km3_s2, centre.radius_km, leg.start);
        let (mut now, mut impulses) = (first_jd, Vec::with_capacity(leg.arcs.len()));
        for arc in &leg.arcs {
            let (Arc::Impulse(burn) | Arc::Thrust(burn)) = arc else { continue };
            // An idle burn needs its place only where the power depends on that.
            if !burn.is_idle() || !self.mission.spacecraft.is_steady() {
                let jd = burn.jd_tdb.min(last_jd).max(now);
                path.coast((jd - now) * DAY_S);
                (path.state.v, now) = (path.state.v + burn.dv, jd);
            }
            impulses.push(self.burn(burn, &path.state.r));
        }
        path.coast((last_jd - now) * DAY_S);

        let check = &mut self.flight.check;
        check.closest_approach_km = check.closest_approach_km.min(path.closest);
        if path.closest < centre.radius_km {
            self.flight.faults.add(FATAL, format!("falls into {}", centre.title()));
        } else {
            self.test_revolutions(index, leg, &path);
        }
        self.test_order(index, leg);
        self.test_forced_coasts(index, leg);
        self.test_segments(index, leg);
        self.test_burn_count(index, leg);
        self.test_engine(index, &impulses);
        let end = Snapshot::new(last_jd, &path.state, self.flight.final_mass_kg);
        self.flight.legs.push(Leg {
            start,
            end,
            revolutions: path.turns() as u32,
            impulses,
            primer: Vec::new(),
        });
        path.state
    }

    /// The arcs must follow one another within the leg's dates. Overlaps add up, so that many slight
    /// ones cannot pass for none.
    fn test_order(&mut self, index: usize, leg: &LegTrajectory) {
        let ([first_jd, last_jd], [shortest, longest]) = (leg.dates, limits::FLIGHT_DAYS);
        let flight_days = last_jd - first_jd;
        if !(shortest - SLACK_DAYS..=longest).contains(&flight_days) {
            let text = format!(
                "takes {} days in legs[{index}], which must take from {shortest} to {longest}",
                grouped(flight_days)
            );
            return self.flight.faults.add(FATAL, text);
        }
        let (mut free_from, mut worst) = (0.0, (SLACK_DAYS, None));
        for (number, burn) in leg.burns().enumerate() {
            if burn.days < 0.0 {
                let text = format!(
                    "has a burn, `legs[{index}].impulses[{number}]`, that ends before it begins"
                );
                return self.flight.faults.add(FATAL, text);
            }
            let begins = burn.jd_tdb - first_jd - 0.5 * burn.days;
            let early = if begins < -SLACK_DAYS || number == 0 {
                "begins before the leg"
            } else {
                "begins before the burn before it has ended"
            };
            for (days, what) in [
                (free_from - begins, early),
                (begins + burn.days - flight_days, "ends after the leg"),
            ] {
                if days > worst.0 {
                    worst = (days, Some((number, what)));
                }
            }
            free_from = begins.max(free_from) + burn.days;
        }
        if let (days, Some((number, what))) = worst {
            let text = format!(
                "has a burn, `legs[{index}].impulses[{number}]`, that {what}, by {} days",
                grouped(days)
            );
            self.flight.faults.add(days / flight_days, text);
        }
    }

    fn test_forced_coasts(&mut self, index: usize, leg: &LegTrajectory) {
        let ([first_jd, last_jd], [after, before]) =
            (leg.dates, self.mission.legs[index].coast_days);
        let intrusion = |arc: &Arc| {
            let [begins, ends] = arc.dates();
            [(after, first_jd + after - begins), (before, ends - last_jd + before)]
                .map(|(coast, inside)| if coast > 0.0 { inside } else { 0.0 })
        };
        let thrusting =
            leg.arcs.iter().filter(|arc| arc.burn().is_some_and(|burn| !burn.is_idle()));
        let days = thrusting.flat_map(intrusion).fold(0.0, f64::max);
        if days > SLACK_DAYS {
            self.flight.faults.add(
                days / (last_jd - first_jd),
                format!("thrusts in a forced coast of legs[{index}]"),
            );
        }
    }

    fn test_burn_count(&mut self, index: usize, leg: &LegTrajectory) {
        let Some(most) = self.mission.legs[index].max_burns else { return };
        let burns = leg.burns().filter(|burn| !burn.is_idle());
        let has_own_burn = |&side: &usize| {
            self.mission.nodes[index + side].has_own_burn()
                && burns.clone().any(|burn| (burn.jd_tdb - leg.dates[side]).abs() <= SLACK_DAYS)
        };
        let count = burns.clone().count().saturating_sub((0..2).filter(has_own_burn).count());
        if count > most as usize {
            let least_km_s = burns.map(|burn| burn.dv.norm()).fold(f64::INFINITY, f64::min);
            let plural = if count == 1 { "" } else { "s" };
            let text = format!(
                "makes {count} burn{plural} between the nodes, where `legs[{index}].max_burns` is {most}"
            );
            self.flight.faults.add(least_km_s / leg.start.v.norm(), text);
        }
    }

    /// One impulse is more efficient than the long thrust that it stands for, so a result could gain
    /// by making its segments longer than the mission's.
    fn test_segments(&mut self, index: usize, leg: &LegTrajectory) {
        if self.mission.is_impulsive() {
            if leg.arcs.iter().any(|arc| matches!(arc, Arc::Thrust(_))) {
                let text = format!(
                    "has a burn in legs[{index}] that takes time, and its engine is `impulsive`"
                );
                self.flight.faults.add(TOLERANCE, text);
            }
            return;
        }
        let options = &self.mission.legs[index];
        let most = if self.mission.solver.steering_points.is_some() {
            SHOOTING_IMPULSES
        } else {
            usize::MAX
        };
        let count = options.fewest_segments().min(most);
        let allowed_days =
            (leg.dates[1] - leg.dates[0] - options.coast_days.iter().sum::<f64>()) / count as f64;
        let days =
            leg.burns().filter(|burn| !burn.is_idle()).map(|burn| burn.days).fold(0.0, f64::max);
        if days > allowed_days.max(0.0) + SLACK_DAYS {
            let text = format!(
                "has a segment of {} days in legs[{index}], where {count} `segments` allow {}",
                grouped(days),
                grouped(allowed_days)
            );
            // The error of a segment is of second order in its length.
            self.flight
                .faults
                .add(((days - allowed_days) / (leg.dates[1] - leg.dates[0])).powi(2), text);
        }
    }

    fn test_revolutions(&mut self, index: usize, leg: &LegTrajectory, path: &taylor::Path) {
        let Some(count) = self.mission.legs[index].revolutions else { return };
        let tilt = leg.start.angular_momentum().angle(&path.state.angular_momentum());
        let slack = REVOLUTION_SLACK[0] + (tilt * tilt / TAU).min(REVOLUTION_SLACK[1]);
        if !self.mission.has_stated_revolutions(index, leg.dates, (path.turns(), &path.pole), slack)
        {
            let text = format!(
                "sweeps {} turns, where `legs[{index}].revolutions` is {count}",
                grouped(path.turns())
            );
            self.flight.faults.add((path.turns() - f64::from(count) - 0.5).abs() - 0.5, text);
        }
    }
}
