//! Everything that the spacecraft is told to do.

use super::starts::hohmann_ends;
use crate::astro::{State, Vec3};
use crate::mission::{Corridor, Impulse, Itinerary, Leg, Plan, Solution};
use crate::spacecraft::Sizing;

#[derive(Debug, Clone)]
pub struct Programme {
    pub mass_kg: f64,
    pub sizing: Sizing<f64>,
    pub courses: Vec<Course>,
    /// The values of the [`Corridor::aims`] of an entry, if any were chosen.
    pub entry: Option<[f64; 3]>,
    /// Those of the optimum that it is, if they are known. A solve close by can start with them.
    pub multipliers: Vec<f64>,
}

/// One leg of it.
#[derive(Debug, Clone)]
pub struct Course {
    pub dates: [f64; 2],
    pub start: State,
    /// In order of time.
    pub burns: Vec<Burn>,
}

/// A course whose dates and starting place a [`Plan`] already gives.
#[derive(Debug, Clone)]
pub struct Controls {
    pub launch_v_km_s: Vec3,
    pub burns: Vec<Burn>,
}

/// An impulse, which stands for thrust over a span of days about its date.
#[derive(Debug, Clone, Copy)]
pub struct Burn {
    pub jd_tdb: f64,
    pub dv: Vec3,
    pub days: f64,
    /// How many thrusters run. Left out, as many as their rule says.
    pub running: Option<u32>,
}

impl Controls {
    pub fn of(course: &Course) -> Self {
        Self { launch_v_km_s: course.start.v, burns: course.burns.clone() }
    }

    /// No thrust at all.
    pub fn coasting(plan: &Plan) -> Self {
        Self { launch_v_km_s: hohmann_ends(plan)[0].v, burns: Vec::new() }
    }

    pub fn course(self, plan: &Plan) -> Course {
        let start = State::new(plan.start.body.r, self.launch_v_km_s);
        Course { dates: [plan.start.jd_tdb, plan.end.jd_tdb], start, burns: self.burns }
    }
}

impl Programme {
    /// With the spacecraft as the mission guesses it.
    pub fn new(whole: &Itinerary, courses: Vec<Course>) -> Self {
        Self {
            mass_kg: whole.craft.mass_kg.guess,
            sizing: whole.craft.guessed_sizing(),
            courses,
            entry: None,
            multipliers: Vec::new(),
        }
    }

    /// A share of the way to another flight, burn by burn. `None` unless their burns pair up.
    pub fn blended(&self, other: &Self, share: f64) -> Option<Self> {
        let mix = |own: &mut f64, other: f64| *own += share * (other - *own);
        let mut blend = self.clone();
        for (own, other) in blend.courses.iter_mut().zip(&other.courses) {
            (own.burns.len() == other.burns.len()).then_some(())?;
            own.dates.iter_mut().zip(other.dates).for_each(|(own, other)| mix(own, other));
            own.start.v = own.start.v.lerp(&other.start.v, share);
            for (own, other) in own.burns.iter_mut().zip(&other.burns) {
                mix(&mut own.jd_tdb, other.jd_tdb);
                mix(&mut own.days, other.days);
                own.dv = own.dv.lerp(&other.dv, share);
            }
        }
        blend
            .multipliers
            .iter_mut()
            .zip(&other.multipliers)
            .for_each(|(own, other)| mix(own, *other));
        Some(blend)
    }

    pub fn aims(&self, corridor: &Corridor) -> [f64; 3] {
        [0, 1, 2].map(|k| {
            corridor.aims[k].nearest(self.entry.map_or(corridor.aims[k].guess, |chosen| chosen[k]))
        })
    }

    pub fn of_result(whole: &Itinerary, previous: &Solution) -> Self {
        let burn = |&Impulse { jd_tdb, dv_km_s, days, thrusters, .. }: &Impulse| Burn {
            jd_tdb,
            dv: dv_km_s.into(),
            days,
            running: thrusters,
        };
        let course = |leg: &Leg| Course {
            dates: [leg.start.jd_tdb, leg.end.jd_tdb],
            start: leg.start.state(),
            burns: leg.impulses.iter().map(burn).collect(),
        };
        let mut programme = Self::new(whole, previous.legs.iter().map(course).collect());
        let Self { mass_kg, sizing, .. } = &mut programme;
        *mass_kg = previous.events.first().map_or(*mass_kg, |launch| launch.mass_kg);
        *sizing = Sizing {
            power_kw: previous.power_kw.unwrap_or(sizing.power_kw),
            isp_s: previous.isp_s.unwrap_or(sizing.isp_s),
        };
        programme.entry = previous
            .events
            .last()
            .and_then(|last| last.entry)
            .map(|at| [at.altitude_km, at.flight_path_angle_deg, at.latitude_deg]);
        programme
    }
}
