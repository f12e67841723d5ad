//! A guess from an earlier flight, which may have had other dates, segments or engines.

use std::f64::consts::TAU;

use super::{Guess, LegGuess};
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{DAY_S, State, Vec3};
use crate::mission::Itinerary;
use crate::order::sort_by_number;
use crate::spacecraft::{Drive, Engine, Sizing, YEAR_DAYS};
use crate::trajectory::impulsive::{Kick, gathered};
use crate::trajectory::programme::{Course, Programme};
use crate::trajectory::sims_flanagan::half::rocket_factor;
use crate::trajectory::starts::towards;

/// A burn of the earlier flight.
struct Echo {
    /// Its time is a share of the span in which the engine may run.
    kick: Kick,
    /// The delta-v that today's engine would give there in the whole of that span.
    capacity_km_s: f64,
    /// Its own share of the span.
    width: f64,
}

impl Guess {
    /// `None` if the programme has other legs than the mission, or describes no flight.
    pub fn following(whole: &Itinerary, earlier: &Programme) -> Option<Self> {
        let craft = &whole.craft;
        (earlier.courses.len() == whole.stages.len()).then_some(())?;
        let sizing = Sizing {
            power_kw: craft.power_kw.nearest(earlier.sizing.power_kw),
            isp_s: craft.isp_s.nearest(earlier.sizing.isp_s),
        };
        let mut guess = Self {
            mass_kg: craft.mass_kg.nearest(earlier.mass_kg),
            sizing,
            legs: Vec::new(),
            entry: earlier.entry,
        };
        let first_jd = earlier.courses[0].dates[0];
        let (mut jd, mut mass_kg) = (launch_jd(whole, first_jd), guess.mass_kg);
        let (shift, mut arrived) = (jd - first_jd, first_jd);
        for (index, course) in earlier.courses.iter().enumerate() {
            let (stop, next) = (&whole.stops[index], &whole.stops[index + 1]);
            let leaves = jd + stop.stay_days.nearest(course.dates[0] - arrived);
            (jd, arrived) = (next.date.nearest(course.dates[1] + shift), course.dates[1]);
            let (mass_before, years) = (mass_kg, (course.dates[0] - first_jd) / YEAR_DAYS);
            mass_kg = (mass_kg - stop.drop_kg).max(0.1 * mass_kg);
            let dropped = mass_before - mass_kg;
            if let Some(orbit) = stop.parking {
                let vinf = stop
                    .state(whole.ephemeris, course.dates[0])
                    .map_or(0.0, |body| (course.start.v - body.v).norm());
                let engine =
                    craft.output_in_orbit(sizing, whole.sun_au(course.start.r.norm()), years);
                mass_kg -= orbit.transit(true, mass_kg, vinf, engine).propellant_kg;
            }
            let (echoes, end, turns) = fly(whole, index, course, (sizing, years), &mut mass_kg);
            let mut leg = LegGuess::coasting([leaves, jd], [course.start, end], turns);
            leg.ends = moved_ends(whole, index, &leg, course.dates);
            leg.kept = (mass_kg / (mass_before - dropped)).max(0.01);
            steer(whole, index, &mut leg, &echoes);
            (jd > leaves
                && course.dates[1] > course.dates[0]
                && turns.is_finite()
                && leg.ends.iter().all(State::is_finite))
            .then_some(())?;
            guess.legs.push(leg);
        }
        Some(guess)
    }
}

/// The earlier launch, or if the bounds exclude it, the one whole synodic periods away.
fn launch_jd(whole: &Itinerary, earlier_jd: f64) -> f64 {
    let window = &whole.stops[0].date;
    let Some(days) = whole.synodic_days().filter(|_| window.nearest(earlier_jd) != earlier_jd)
    else {
        return window.nearest(earlier_jd);
    };
    window.nearest(earlier_jd + days * ((window.guess - earlier_jd) / days).round())
}

/// Flies a course along its conics. Returns its burns, its end and its turns.
fn fly(
    whole: &Itinerary,
    index: usize,
    course: &Course,
    (sizing, years): (Sizing<f64>, f64),
    mass_kg: &mut f64,
) -> (Vec<Echo>, State, f64) {
    let (root_mu, [lead, tail]) = (whole.centre.mu_km3_s2.sqrt(), whole.stages[index].coast_days);
    let span_days = course.dates[1] - course.dates[0] - lead - tail;
    let (mut state, mut now, mut sweep) = (course.start, course.dates[0], 0.0);
    let mut coast_until = |jd: f64, state: &mut State| {
        let coast =
            Coast::new(&State::new(state.r, state.v / root_mu), (jd - now) * DAY_S * root_mu);
        (*state, now, sweep) =
            (State::new(coast.end.r, coast.end.v * root_mu), jd, sweep + coast.sweep());
    };
    let mut echoes = Vec::new();
    for burn in &course.burns {
        coast_until(burn.jd_tdb, &mut state);
        let (place, years) = (
            (burn.jd_tdb - course.dates[0] - lead) / span_days,
            years + (burn.jd_tdb - course.dates[0]) / YEAR_DAYS,
        );
        let [thrust_n, flow_kg_s] = whole.craft.output(
            sizing,
            whole.sun_au(state.r.norm()),
            years,
            burn.running
                .filter(|count| *count > 0 && matches!(whole.craft.drive, Drive::Thrusters(_))),
        );
        let burnt = if let Drive::VariableIsp { jet_power_kw } = whole.craft.drive {
            let seconds = DAY_S * if burn.days > 0.0 { burn.days } else { span_days };
            Engine::VariableIsp { jet_power_kw }.burnt_kg(*mass_kg, burn.dv.norm(), seconds)
                / *mass_kg
        } else if thrust_n > 0.0 {
            -(-1e3 * burn.dv.norm() * flow_kg_s / thrust_n).exp_m1().min(0.0)
        } else {
            0.0
        };
        let capacity_km_s =
            1e-3 * thrust_n * span_days * DAY_S / *mass_kg * rocket_factor(burnt.min(0.999));
        echoes.push(Echo {
            kick: Kick::new(place.clamp(0.0, 1.0), &state, burn.dv),
            capacity_km_s,
            width: burn.days / span_days,
        });
        (state.v, *mass_kg) = (state.v + burn.dv, *mass_kg * (1.0 - burnt));
    }
    coast_until(course.dates[1], &mut state);
    (echoes, state, sweep / TAU)
}

/// Each V-infinity keeps its place in its body's local frame, which carries it to another date.
pub(super) fn moved_ends(
    whole: &Itinerary,
    index: usize,
    leg: &LegGuess,
    old_dates: [f64; 2],
) -> [State; 2] {
    let plan = leg.plan(whole, index);
    [(&plan.start, 0), (&plan.end, 1)].map(|(node, side)| {
        let Some(then) = whole.stops[index + side].state(whole.ephemeris, old_dates[side]) else {
            return leg.ends[side];
        };
        let local = Rtn::of(&then).local(&(leg.ends[side].v - then.v));
        towards(node, &Rtn::of(&node.body).inertial(&local), None)
    })
}

fn steer(whole: &Itinerary, index: usize, leg: &mut LegGuess, echoes: &[Echo]) {
    let count = whole.stages[index].segments;
    let directions = |kick: &Kick, length: f64| {
        kick.local.map(|dv| dv.try_normalize(0.0).unwrap_or_default() * length)
    };
    match whole.craft.drive {
        Drive::Impulsive => {
            let kicks: Vec<Kick> = echoes.iter().map(|echo| echo.kick).collect();
            let is_row =
                kicks.iter().any(Kick::is_idle) || echoes.iter().any(|echo| echo.width > 0.0);
            let kicks = if is_row { gathered(&kicks) } else { kicks };
            leg.places = Some(kicks.iter().map(|kick| kick.time).collect());
            leg.throttles = kicks.iter().map(|kick| kick.local).collect();
        }
        Drive::VariableIsp { .. } => {
            leg.throttles = vec![[Vec3::zeros(); 2]; count];
            for Echo { kick, width, .. } in echoes {
                // Each burn is shared among the segments that it overlaps.
                let half = 0.5 * (width * count as f64).max(1.0);
                let middle = (kick.time * count as f64).clamp(
                    half.min(0.5 * count as f64),
                    (count as f64 - half).max(0.5 * count as f64),
                );
                for k in (middle - half) as usize..count.min((middle + half).ceil() as usize) {
                    let overlap =
                        (middle + half).min(k as f64 + 1.0) - (middle - half).max(k as f64);
                    leg.throttles[k] = [0, 1].map(|side| {
                        leg.throttles[k][side]
                            + kick.local[side] * (count as f64 * overlap / (2.0 * half))
                    });
                }
            }
        }
        // Impulses are spread over the nearest segments, at full thrust.
        _ if echoes.iter().all(|echo| echo.width == 0.0) && echoes.len() != count => {
            leg.throttles = vec![[Vec3::zeros(); 2]; count];
            for Echo { kick, capacity_km_s, .. } in echoes {
                let mut free: Vec<usize> =
                    (0..count).filter(|&k| leg.throttles[k][0] == Vec3::zeros()).collect();
                let away = |k: &usize| ((*k as f64 + 0.5) / count as f64 - kick.time).abs();
                sort_by_number(&mut free, away);
                let needed = kick.inertial.norm() / capacity_km_s * count as f64;
                for (filled, k) in free.into_iter().enumerate() {
                    leg.throttles[k] =
                        directions(kick, f64::max(0.0, needed - filled as f64).clamp(0.0, 1.0));
                }
            }
        }
        ref drive => {
            let throttle = |Echo { kick, capacity_km_s, width }: &Echo| {
                let width = if *width > 0.0 { *width } else { (echoes.len() as f64).recip() };
                let share = (kick.inertial.norm() / (capacity_km_s * width)).max(0.0);
                let tilt = kick.local[0].normalize().x;
                directions(
                    kick,
                    if matches!(drive, Drive::Sail { .. }) {
                        (share / (tilt * tilt)).cbrt()
                    } else {
                        share
                    }
                    .min(1.0),
                )
            };
            leg.throttles = echoes.iter().map(throttle).collect();
        }
    }
}
