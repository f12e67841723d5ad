//! A guess from an earlier flight, which may have had other dates, segments or engines.

use std::f64::consts::TAU;

use super::{Guess, LegGuess};
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{DAY_S, State, Vec3};
use crate::legs::half::rocket_factor;
use crate::mission::CheckedMission;
use crate::order::sort_by_number;
use crate::spacecraft::{Engine, Propulsion, Sizing, YEAR_DAYS};
use crate::trajectory::{LegTrajectory, Trajectory};
use crate::transcription::impulsive::{Kick, gathered};
use crate::transcription::starts::towards;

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
    pub fn following(mission: &CheckedMission, earlier: &Trajectory) -> Option<Self> {
        let spacecraft = &mission.spacecraft;
        (earlier.legs.len() == mission.legs.len()).then_some(())?;
        let sizing = Sizing {
            power_kw: spacecraft.power_kw.nearest(earlier.sizing.power_kw),
            isp_s: spacecraft.isp_s.nearest(earlier.sizing.isp_s),
        };
        let mut guess = Self {
            mass_kg: spacecraft.mass_kg.nearest(earlier.mass_kg),
            sizing,
            legs: Vec::new(),
            entry: earlier.entry,
        };
        let first_jd = earlier.legs[0].dates[0];
        let (mut jd, mut mass_kg) = (launch_jd(mission, first_jd), guess.mass_kg);
        let (shift, mut arrived) = (jd - first_jd, first_jd);
        for (index, leg_path) in earlier.legs.iter().enumerate() {
            let (stop, next) = (&mission.nodes[index], &mission.nodes[index + 1]);
            let leaves = jd + stop.stay_days.nearest(leg_path.dates[0] - arrived);
            (jd, arrived) = (next.date.nearest(leg_path.dates[1] + shift), leg_path.dates[1]);
            let (mass_before, years) = (mass_kg, (leg_path.dates[0] - first_jd) / YEAR_DAYS);
            mass_kg = (mass_kg - stop.drop_kg).max(0.1 * mass_kg);
            let dropped = mass_before - mass_kg;
            if let Some(orbit) = stop.parking {
                let vinf = stop
                    .state(mission.ephemeris, leg_path.dates[0])
                    .map_or(0.0, |body| (leg_path.start.v - body.v).norm());
                let engine = spacecraft.output_in_orbit(
                    sizing,
                    mission.sun_au(leg_path.start.r.norm()),
                    years,
                );
                mass_kg -= orbit.transit(true, mass_kg, vinf, engine).propellant_kg;
            }
            let (echoes, end, turns) = fly(mission, index, leg_path, (sizing, years), &mut mass_kg);
            let mut leg = LegGuess::coasting([leaves, jd], [leg_path.start, end], turns);
            leg.ends = moved_ends(mission, index, &leg, leg_path.dates);
            leg.kept = (mass_kg / (mass_before - dropped)).max(0.01);
            steer(mission, index, &mut leg, &echoes);
            (jd > leaves
                && leg_path.dates[1] > leg_path.dates[0]
                && turns.is_finite()
                && leg.ends.iter().all(State::is_finite))
            .then_some(())?;
            guess.legs.push(leg);
        }
        Some(guess)
    }
}

/// The earlier launch, or if the bounds exclude it, the one whole synodic periods away.
fn launch_jd(mission: &CheckedMission, earlier_jd: f64) -> f64 {
    let window = &mission.nodes[0].date;
    let Some(days) = mission.synodic_days().filter(|_| window.nearest(earlier_jd) != earlier_jd)
    else {
        return window.nearest(earlier_jd);
    };
    window.nearest(earlier_jd + days * ((window.guess - earlier_jd) / days).round())
}

/// Flies a course along its conics. Returns its burns, its end and its turns.
fn fly(
    mission: &CheckedMission,
    index: usize,
    leg_path: &LegTrajectory,
    (sizing, years): (Sizing<f64>, f64),
    mass_kg: &mut f64,
) -> (Vec<Echo>, State, f64) {
    let (root_mu, [lead, tail]) = (mission.centre.mu_km3_s2.sqrt(), mission.legs[index].coast_days);
    let span_days = leg_path.dates[1] - leg_path.dates[0] - lead - tail;
    let (mut state, mut now, mut sweep) = (leg_path.start, leg_path.dates[0], 0.0);
    let mut coast_until = |jd: f64, state: &mut State| {
        let coast =
            Coast::new(&State::new(state.r, state.v / root_mu), (jd - now) * DAY_S * root_mu);
        (*state, now, sweep) =
            (State::new(coast.end.r, coast.end.v * root_mu), jd, sweep + coast.sweep());
    };
    let mut echoes = Vec::new();
    for burn in &leg_path.burns {
        coast_until(burn.jd_tdb, &mut state);
        let (place, years) = (
            (burn.jd_tdb - leg_path.dates[0] - lead) / span_days,
            years + (burn.jd_tdb - leg_path.dates[0]) / YEAR_DAYS,
        );
        let [thrust_n, flow_kg_s] = mission.spacecraft.output(
            sizing,
            mission.sun_au(state.r.norm()),
            years,
            burn.running.filter(|count| {
                *count > 0 && matches!(mission.spacecraft.propulsion, Propulsion::Thrusters(_))
            }),
        );
        let burnt = if let Propulsion::VariableIsp { jet_power_kw } = mission.spacecraft.propulsion
        {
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
    coast_until(leg_path.dates[1], &mut state);
    (echoes, state, sweep / TAU)
}

/// Each V-infinity keeps its place in its body's local frame, which carries it to another date.
pub(super) fn moved_ends(
    mission: &CheckedMission,
    index: usize,
    leg: &LegGuess,
    old_dates: [f64; 2],
) -> [State; 2] {
    let plan = leg.plan(mission, index);
    [(&plan.start, 0), (&plan.end, 1)].map(|(node, side)| {
        let Some(then) = mission.nodes[index + side].state(mission.ephemeris, old_dates[side])
        else {
            return leg.ends[side];
        };
        let local = Rtn::of(&then).local(&(leg.ends[side].v - then.v));
        towards(node, &Rtn::of(&node.body).inertial(&local), None)
    })
}

fn steer(mission: &CheckedMission, index: usize, leg: &mut LegGuess, echoes: &[Echo]) {
    let count = mission.legs[index].segments;
    let directions = |kick: &Kick, length: f64| {
        kick.local.map(|dv| dv.try_normalize(0.0).unwrap_or_default() * length)
    };
    match mission.spacecraft.propulsion {
        Propulsion::Impulsive => {
            let kicks: Vec<Kick> = echoes.iter().map(|echo| echo.kick).collect();
            let is_row =
                kicks.iter().any(Kick::is_idle) || echoes.iter().any(|echo| echo.width > 0.0);
            let kicks = if is_row { gathered(&kicks) } else { kicks };
            leg.places = Some(kicks.iter().map(|kick| kick.time).collect());
            leg.throttles = kicks.iter().map(|kick| kick.local).collect();
        }
        Propulsion::VariableIsp { .. } => {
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
        ref propulsion => {
            let throttle = |Echo { kick, capacity_km_s, width }: &Echo| {
                let width = if *width > 0.0 { *width } else { (echoes.len() as f64).recip() };
                let share = (kick.inertial.norm() / (capacity_km_s * width)).max(0.0);
                let tilt = kick.local[0].normalize().x;
                directions(
                    kick,
                    if matches!(propulsion, Propulsion::Sail { .. }) {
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
