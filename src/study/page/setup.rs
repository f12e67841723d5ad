//! What the page has chosen, checked.

use serde::Deserialize;

use crate::astro::State;
use crate::bodies::{Body, BodyDefinition, Ephemeris};
use crate::error::{AtField, Error, positive, within};
use crate::mission::{
    CheckedMission, Count, MethodName, Mission, MissionFile, PropulsionFile, PropulsionKind,
    Quantity, Solver, limits,
};
use crate::spacecraft::{G0_KM_S2, ParkingOrbit, Propulsion};
use crate::study::ballistic::{Arc, Arcs, pair};
use crate::trajectory::Trajectory;
use crate::transcription::two_body::two_burns;
use crate::verify::Flight;

/// An electric mission between two bodies, and the rockets to hold against it.
#[derive(Debug, Clone, Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
pub struct Setup {
    pub mission: MissionFile,
    pub arcs: Arcs,
    /// The chemical rocket's, and the nuclear thermal one's.
    pub isps_s: [f64; 2],
    /// For when the method is shooting.
    pub steering_points: Count,
}

pub struct ComparedMissions {
    file: MissionFile,
    pub electric: CheckedMission,
    /// The same mission with the chemical rocket.
    pub chemical: CheckedMission,
    pub arcs: Arcs,
    pub isps_s: [f64; 2],
    steering_points: Count,
}

impl Setup {
    pub fn checked(self) -> Result<ComparedMissions, Error> {
        let Self { mission, arcs, isps_s, steering_points } = self;
        for (field, isp_s) in ["isps_s[0]", "isps_s[1]"].into_iter().zip(isps_s) {
            within(field, positive(field, isp_s)?, limits::ISP_S)?;
        }
        let mut by_rocket = mission.clone();
        let isp_s = Some(Quantity::Fixed(isps_s[0]));
        if let Some(spacecraft) = &mut by_rocket.spacecraft {
            spacecraft.propulsion = PropulsionFile {
                kind: PropulsionKind::Impulsive,
                isp_s,
                ..PropulsionFile::default()
            };
            spacecraft.power_plant_kg_per_kw = None;
        }
        let (electric, chemical) =
            (CheckedMission::new(&mission)?, CheckedMission::new(&by_rocket)?);
        if !electric.is_plain_leg() {
            return Err(Error::new("nodes", "must make one plain leg, for a comparison"));
        }
        Ok(ComparedMissions {
            file: mission,
            electric,
            chemical,
            arcs: arcs.checked()?,
            isps_s,
            steering_points,
        })
    }
}

impl ComparedMissions {
    /// The electric mission by another method. The spline gets an engine of the same power.
    pub fn electric_by(&self, method: MethodName) -> Result<Mission, Error> {
        let (mut file, spacecraft) = (self.file.clone(), &self.electric.spacecraft);
        if let (MethodName::Spline, Propulsion::Constant { thrust_n }) =
            (method, &spacecraft.propulsion)
        {
            if self.electric.nodes.iter().any(|node| node.parking.is_some()) {
                let message =
                    "the spline has no spirals. End at the spheres of influence to use it";
                return Err(Error::new("solver.method", message));
            }
            let (jet_power_kw, efficiency) = (
                Some(0.5 * thrust_n * spacecraft.isp_s.guess * G0_KM_S2),
                Some(spacecraft.efficiency),
            );
            let propulsion = PropulsionFile {
                kind: PropulsionKind::VariableIsp,
                jet_power_kw,
                efficiency,
                ..PropulsionFile::default()
            };
            file.spacecraft.iter_mut().for_each(|own| own.propulsion = propulsion.clone());
        }
        let steering_points = (method == MethodName::Shooting).then_some(self.steering_points);
        file.solver = Some(Solver { method: Some(method), steering_points, ..Solver::default() });
        Mission::new(file)
    }

    /// The best allowed Lambert arc for `chemical` on some dates, unless it hits the centre.
    pub fn two_impulses(&self, checked: &CheckedMission) -> Option<(Arc, Flight)> {
        let dated = checked.guessed_leg(0);
        let ends = [&dated.start.body, &dated.end.body];
        let arc = self.arcs.best(&checked.centre, ends, dated.flight_days())?;
        let (leg, _) = two_burns(&dated, [0, 1].map(|end| ends[end].v + arc.vinf_km_s[end]));
        let flight = Flight::checked(checked, &Trajectory::new(checked, vec![leg]));
        flight.faults.is_empty().then_some((arc, flight))
    }
}

/// All that decides the cost of two impulses, whatever the spacecraft.
#[derive(Debug, Clone, Deserialize, tsify::Tsify)]
#[serde(deny_unknown_fields)]
pub struct RouteRequest {
    pub from: String,
    pub to: String,
    pub bodies: Vec<BodyDefinition>,
    pub arcs: Arcs,
    #[tsify(type = "[number | null, number | null]")]
    pub parking_altitude_km: [Option<f64>; 2],
}

pub struct Route {
    pub bodies: [Body; 2],
    pub arcs: Arcs,
    parking: [Option<ParkingOrbit>; 2],
}

impl RouteRequest {
    pub fn checked(&self) -> Result<Route, Error> {
        let bodies = pair(&self.from, &self.to, &self.bodies)?;
        let orbit = |end: usize| {
            let orbit =
                self.parking_altitude_km[end].map(|km| ParkingOrbit::about(&bodies[end], [km; 2]));
            orbit.transpose().at(&format!("nodes[{end}].parking_altitude_km"))
        };
        Ok(Route { parking: [orbit(0)?, orbit(1)?], arcs: self.arcs.checked()?, bodies })
    }
}

impl Route {
    pub fn place(&self, end: usize, jd: f64) -> Result<State, Error> {
        self.bodies[end].state(Ephemeris::covering([jd; 2]), jd).at("date")
    }

    #[inline]
    pub fn arc(&self, ends: [&State; 2], days: f64) -> Option<Arc> {
        self.arcs.best(&self.bodies[0].centre, ends, days)
    }

    /// The two burns, with no help from a launcher.
    #[inline]
    pub fn delta_v_km_s(&self, arc: &Arc) -> f64 {
        let burn = |end: usize| {
            let vinf = arc.vinf_km_s[end].norm();
            self.parking[end].map_or(vinf, |orbit| orbit.burn_km_s(vinf))
        };
        burn(0) + burn(1)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub const SCHINDER: &str = include_str!("../../../examples/earth_mars_2022.json");

    pub fn compared(mission: &str) -> ComparedMissions {
        let mission = serde_json::from_str(mission).unwrap();
        Setup {
            mission,
            arcs: Arcs::default(),
            isps_s: [450.0, 850.0],
            steering_points: serde_json::from_str("4").unwrap(),
        }
        .checked()
        .unwrap()
    }

    pub fn route(from: &str, to: &str) -> RouteRequest {
        RouteRequest {
            from: from.into(),
            to: to.into(),
            bodies: Vec::new(),
            arcs: Arcs::default(),
            parking_altitude_km: [None; 2],
        }
    }
}
