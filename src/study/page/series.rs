//! Quantities of a flight against time.

use serde::Serialize;

use crate::astro::elements::Elements;
use crate::astro::kepler::propagate;
use crate::astro::rtn::Rtn;
use crate::astro::{AU_KM, DAY_S, State, Vec3};
use crate::bodies::SUN;
use crate::mission::{Impulse, Itinerary, Leg, Solution};
use crate::study::spaced;

const SAMPLES: u32 = 500;

#[derive(Debug, Serialize, tsify::Tsify)]
pub struct Series {
    pub name: String,
    pub unit: String,
    /// At even times from the launch to the last node.
    #[tsify(type = "(number | null)[]")]
    pub values: Vec<Option<f64>>,
}

/// The spacecraft at one instant of a leg.
struct Moment<'a> {
    state: State,
    mass_kg: f64,
    /// The segment that it is in.
    segment: Option<&'a Impulse>,
    /// The mean over that segment.
    segment_mass_kg: f64,
    target: Option<State>,
}

impl Moment<'_> {
    fn elements(&self, mu: f64) -> Option<Elements> {
        Elements::from_state(mu, self.state.r.into(), self.state.v.into()).ok()
    }

    /// The direction of the thrust in the local frame.
    fn steering(&self) -> Option<Vec3> {
        let segment = self.segment.filter(|segment| segment.throttle > 1e-3)?;
        Rtn::of(&self.state).local(&segment.dv_km_s.into()).try_normalize(0.0)
    }
}

/// Those that have any value. During a stay none has.
pub fn series(whole: &Itinerary, result: &Solution) -> Vec<Series> {
    let dates = spaced([result.events[0].jd_tdb, result.events[result.legs.len()].jd_tdb], SAMPLES);
    let mut moments: Vec<Option<Moment>> = dates.iter().map(|_| None).collect();
    for (index, leg) in result.legs.iter().enumerate() {
        sample(whole, index, leg, &dates, &mut moments);
    }
    let mu = whole.centre.mu_km3_s2;
    let (length, km) = if whole.centre == SUN { ("au", AU_KM) } else { ("km", 1.0) };
    let is_steered =
        result.legs.iter().flat_map(|leg| &leg.impulses).any(|impulse| impulse.days > 0.0);
    let thrust = |at: &Moment| {
        at.segment.map_or(0.0, |burn| {
            1e3 * at.segment_mass_kg * Vec3::from(burn.dv_km_s).norm() / (burn.days * DAY_S)
        })
    };
    type Reading<'a> = &'a dyn Fn(&Moment) -> Option<f64>;
    let all: [(&str, &str, Reading); 13] = [
        ("Mass", "kg", &|at| Some(at.mass_kg)),
        ("Thrust", "N", &|at| is_steered.then(|| thrust(at))),
        ("Throttle", "%", &|at| {
            is_steered.then(|| at.segment.map_or(0.0, |burn| 100.0 * burn.throttle))
        }),
        ("Power for the engine", "kW", &|at| at.segment?.power_kw),
        ("Thrusters running", "", &|at| {
            Some(
                if at.segment?.throttle > 1e-3 { 1.0 } else { 0.0 }
                    * f64::from(at.segment?.thrusters?),
            )
        }),
        ("Distance from the centre", length, &|at| Some(at.state.r.norm() / km)),
        ("Distance to the next node's body", length, &|at| {
            Some((at.state.r - at.target?.r).norm() / km)
        }),
        ("Speed", "km/s", &|at| Some(at.state.v.norm())),
        ("Thrust angle, outward from ahead", "degrees", &|at| {
            at.steering().map(|way| way.x.atan2(way.y).to_degrees())
        }),
        ("Thrust angle, out of the plane", "degrees", &|at| {
            at.steering().map(|way| way.z.atan2(way.xy().norm()).to_degrees())
        }),
        ("Semi-major axis", length, &|at| Some(at.elements(mu)?.semi_major_axis() / km)),
        ("Eccentricity", "", &|at| Some(at.elements(mu)?.e)),
        ("Inclination", "degrees", &|at| Some(at.elements(mu)?.inclination.to_degrees())),
    ];
    let read = |(name, unit, reading): (&str, &str, Reading)| {
        let values =
            moments.iter().map(|at| reading(at.as_ref()?).filter(|value| value.is_finite()));
        Series { name: name.into(), unit: unit.into(), values: values.collect() }
    };
    all.into_iter().map(read).filter(|series| series.values.iter().any(Option::is_some)).collect()
}

fn sample<'a>(
    whole: &Itinerary,
    index: usize,
    leg: &'a Leg,
    dates: &[f64],
    moments: &mut [Option<Moment<'a>>],
) {
    let coast = |state: &State, days: f64| propagate(whole.centre.mu_km3_s2, state, days * DAY_S);
    let (mut state, mut now, mut mass_kg) =
        (leg.start.state(), leg.start.jd_tdb, leg.start.mass_kg);
    let mut to_come = leg.impulses.iter().peekable();
    let span = leg.start.jd_tdb - 1e-6..=leg.end.jd_tdb + 1e-6;
    for (&jd, moment) in dates.iter().zip(moments).filter(|(jd, _)| span.contains(jd)) {
        while let Some(impulse) = to_come.next_if(|impulse| impulse.jd_tdb <= jd + 1e-6) {
            (state, now, mass_kg) =
                (coast(&state, impulse.jd_tdb - now), impulse.jd_tdb, impulse.mass_kg);
            state.v += Vec3::from(impulse.dv_km_s);
        }
        let next =
            leg.impulses.partition_point(|impulse| impulse.jd_tdb + 0.5 * impulse.days < jd - 1e-6);
        let segment = leg.impulses.get(next).filter(|impulse| {
            impulse.days > 0.0 && impulse.jd_tdb - 0.5 * impulse.days <= jd + 1e-6
        });
        let target =
            whole.stops[index + 1].body().and_then(|body| body.state(whole.ephemeris, jd).ok());
        let before_kg = next.checked_sub(1).map_or(leg.start.mass_kg, |k| leg.impulses[k].mass_kg);
        let segment_mass_kg = segment.map_or(mass_kg, |burn| 0.5 * (before_kg + burn.mass_kg));
        *moment = Some(Moment {
            state: coast(&state, jd - now),
            mass_kg,
            segment,
            segment_mass_kg,
            target,
        });
    }
}
