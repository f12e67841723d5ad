//! Tours as trajectories, and trajectories as tours.

use std::f64::consts::TAU;

use super::draws::Encounters;
use super::leg::Leg;
use super::model::Model;
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::input::NodeKind;
use crate::trajectory::{Burn, LegTrajectory, Trajectory};

impl Model<'_> {
    /// Each V-infinity becomes one that its node allows, and a burn there makes up the difference.
    pub fn trajectory(&self, legs: &[Leg]) -> Option<Trajectory> {
        let (mut arriving, mut flights) = (Vec3::zeros(), Vec::new());
        for (index, leg) in legs.iter().enumerate() {
            let flown =
                self.fly(index, leg, Encounters::new(self, index, leg.dates)?.bodies, None)?;
            let leaving = self.allowed_departure(index, &arriving, &flown.vinf_out());
            arriving = match self.is_open(index) {
                true => flown.vinf_in(),
                false => self.within_speeds(index + 1, &flown.vinf_in()),
            };
            let burns = [
                (leg.dates[0], flown.vinf_out() - leaving),
                (leg.dates[0] + flown.coast.dt, flown.burn()),
                (leg.dates[1], arriving - flown.vinf_in()),
            ];
            let (km, km_s) = (self.scales.length_km, self.scales.speed_km_s);
            let burns = burns.into_iter().filter(|(_, dv)| dv.norm() > 1e-12);
            flights.push(LegTrajectory::new(
                leg.dates.map(|date| self.jd(date)),
                State::new(flown.bodies[0].r * km, (flown.bodies[0].v + leaving) * km_s),
                burns.map(|(date, dv)| Burn::new(self.jd(date), 0.0, dv * km_s)),
            ));
        }
        Some(Trajectory::new(self.mission, flights))
    }

    fn within_speeds(&self, node: usize, vinf: &Vec3) -> Vec3 {
        let [min, max] = self.speeds(node);
        vinf.try_normalize(0.0).unwrap_or_else(Vec3::x) * vinf.norm().clamp(min, max)
    }

    fn allowed_departure(&self, node: usize, arriving: &Vec3, wanted: &Vec3) -> Vec3 {
        match self.mission.nodes[node].kind {
            NodeKind::Intercept | NodeKind::Point => *arriving,
            NodeKind::Flyby => {
                let speeds =
                    [arriving.norm(), if self.is_powered(node) { wanted } else { arriving }.norm()];
                let most = speeds.iter().map(|speed| 0.5 * self.greatest_turn(node, *speed)).sum();
                let (turn, across) =
                    (arriving.angle(wanted).min(most), arriving.cross(wanted).cross(arriving));
                let [ahead, across] =
                    [arriving, &across].map(|way| way.try_normalize(0.0).unwrap_or_default());
                (ahead * turn.cos() + across * turn.sin()) * speeds[1]
            }
            _ => self.within_speeds(node, wanted),
        }
    }

    /// The nearest legs of one burn. Each keeps its largest one between the nodes.
    pub fn legs_of(&self, trajectory: &Trajectory) -> Option<Vec<Leg>> {
        let (km, km_s) = (self.scales.length_km, self.scales.speed_km_s);
        let leg = |(index, flown): (usize, &LegTrajectory)| {
            let dates = flown.dates.map(|jd| self.date(jd));
            let body = self.body(index, dates[0])?;
            let mut state = State::new(flown.start.r / km, flown.start.v / km_s);
            let mut leg = Leg { dates, vinf: state.v - body.v, share: 0.4, turns: 0.0 };
            let (mut now, mut largest) = (dates[0], 0.0);
            let end = Burn::new(flown.dates[1], 0.0, Vec3::zeros());
            for burn in flown.burns().chain([&end]) {
                let (date, dv) = (self.date(burn.jd_tdb), burn.dv / km_s);
                let coast = Coast::new(&state, date - now);
                (state, now) = (State::new(coast.end.r, coast.end.v + dv), date);
                leg.turns += coast.sweep() / TAU;
                match (date - dates[0]) / leg.time() {
                    ..1e-3 => leg.vinf += dv,
                    share @ ..0.999 if dv.norm() > largest => {
                        (leg.share, largest) = (share, dv.norm())
                    }
                    _ => {}
                }
            }
            Some(Leg { vinf: Rtn::of(&body).local(&leg.vinf), ..leg })
        };
        (trajectory.legs.len() == self.leg_count()).then_some(())?;
        trajectory.legs.iter().enumerate().map(leg).collect()
    }
}
