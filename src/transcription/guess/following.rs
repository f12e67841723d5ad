//! A guess from an earlier flight, which may have had other dates, segments or engines.

use std::f64::consts::TAU;

use super::Guess;
use super::burns::{LocalBurn, gathered, set_free_burns};
use super::two_body::nearest_allowed;
use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{DAY_S, State, Vec3};
use crate::constraints::nodes::flyby;
use crate::legs::{LegGuess, rocket_factor};
use crate::mission::{CheckedMission, Node};
use crate::order::sort_by_number;
use crate::spacecraft::{Propulsion, Sizing, YEAR_DAYS, variable_isp_propellant_kg};
use crate::trajectory::{LegTrajectory, Trajectory};

/// A burn of the earlier flight.
struct EarlierBurn {
    burn: LocalBurn,
    km_s: f64,
    /// The delta-v that today's engine would give there in the whole of the powered time.
    capacity_km_s: f64,
    /// Its own share of that time.
    width: f64,
}

impl Guess {
    /// `None` if the trajectory has other legs than the mission, or describes no flight.
    pub fn following(mission: &CheckedMission, earlier: &Trajectory) -> Option<Self> {
        Self::from_flight(mission, earlier, false)
    }

    /// The same for a grid of an impulsive engine's burns, each run of which becomes one burn.
    pub fn gathering(mission: &CheckedMission, grid: &Trajectory) -> Option<Self> {
        Self::from_flight(mission, grid, true)
    }

    fn from_flight(mission: &CheckedMission, earlier: &Trajectory, is_grid: bool) -> Option<Self> {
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
            entry_point: earlier.entry_point,
        };
        let first_jd = earlier.legs[0].dates[0];
        // The mass left after entering or leaving any parking orbit, in some state on some date.
        let after_passage = |node: &Node, is_escape: bool, mass_kg: f64, state: &State, jd: f64| {
            let Some(orbit) = node.parking else { return mass_kg };
            let vinf_km_s =
                node.state(mission.ephemeris, jd).map_or(0.0, |body| (state.v - body.v).norm());
            let engine = spacecraft.output_in_orbit(
                sizing,
                mission.sun_au(state.r.norm()),
                (jd - first_jd) / YEAR_DAYS,
            );
            orbit.transit(is_escape, mass_kg, vinf_km_s, engine).final_mass_kg
        };
        let (mut jd, mut mass_kg) = (launch_jd(mission, first_jd), guess.mass_kg);
        let (shift, mut arrived, mut arrival_kg) = (jd - first_jd, first_jd, mass_kg);
        for (index, flown) in earlier.legs.iter().enumerate() {
            let (node, next) = (&mission.nodes[index], &mission.nodes[index + 1]);
            let leaves = jd + node.stay_days.nearest(flown.dates[0] - arrived);
            (jd, arrived) = (next.date.nearest(flown.dates[1] + shift), flown.dates[1]);
            let after_drop = |kg: f64| (kg - node.drop_kg).max(0.1 * kg);
            mass_kg = after_passage(node, true, after_drop(mass_kg), &flown.start, flown.dates[0]);
            let years = (flown.dates[0] - first_jd) / YEAR_DAYS;
            let (burns, end, turns) = fly(mission, index, flown, (sizing, years), &mut mass_kg);
            let mut leg = LegGuess::coasting([leaves, jd], [flown.start, end], turns);
            leg.ends = moved_ends(mission, index, &leg, flown.dates);
            leg.is_flown = true;
            leg.delta_v_km_s = burns.iter().map(|burn| burn.km_s).sum();
            leg.mass_ratio = mass_kg / after_drop(arrival_kg);
            if mission.is_impulsive() {
                // A burn at the very start may turn the flight round the other way from its body.
                let first = flown.burns().next().filter(|burn| burn.jd_tdb == flown.dates[0]);
                let leaving = flown.start.v + first.map_or(Vec3::zeros(), |burn| burn.dv);
                leg.pole = Some(flown.start.r.cross(&leaving));
            } else {
                leg.mass_ratio = leg.mass_ratio.max(0.01);
            }
            steer(mission, index, &mut leg, &burns, is_grid);
            let is_in_order = jd > leaves && flown.dates[1] > flown.dates[0];
            (is_in_order && turns.is_finite() && leg.ends.iter().all(State::is_finite))
                .then_some(())?;
            guess.legs.push(leg);
            arrival_kg = mass_kg;
            mass_kg = after_passage(next, false, mass_kg, &end, flown.dates[1]);
            if let Some(powered) = mission.flyby(index + 1).filter(|flyby| flyby.is_powered) {
                let body = next.state(mission.ephemeris, arrived).unwrap_or_default();
                let [before, after] = [end, earlier.legs[index + 1].start].map(|at| at.v - body.v);
                mass_kg *=
                    powered.mass_ratio(flyby::burn_km_s(&before, &after).abs(), sizing.isp_s);
            }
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

/// Flies a leg along its conics. Returns its burns, its end and its turns.
fn fly(
    mission: &CheckedMission,
    index: usize,
    flown: &LegTrajectory,
    (sizing, years): (Sizing<f64>, f64),
    mass_kg: &mut f64,
) -> (Vec<EarlierBurn>, State, f64) {
    let (root_mu, [lead, tail]) = (mission.centre.mu_km3_s2.sqrt(), mission.legs[index].coast_days);
    let powered_days = flown.dates[1] - flown.dates[0] - lead - tail;
    let (mut state, mut now, mut sweep) = (flown.start, flown.dates[0], 0.0);
    let mut coast_until = |jd: f64, state: &mut State| {
        let coast =
            Coast::new(&State::new(state.r, state.v / root_mu), (jd - now) * DAY_S * root_mu);
        (*state, now, sweep) =
            (State::new(coast.end.r, coast.end.v * root_mu), jd, sweep + coast.sweep());
    };
    let mut earlier = Vec::new();
    for burn in flown.burns() {
        coast_until(burn.jd_tdb, &mut state);
        let (share, years) = (
            (burn.jd_tdb - flown.dates[0] - lead) / powered_days,
            years + (burn.jd_tdb - flown.dates[0]) / YEAR_DAYS,
        );
        let [thrust_n, flow_kg_s] = mission.spacecraft.output(
            sizing,
            mission.sun_au(state.r.norm()),
            years,
            burn.thrusters.filter(|count| {
                *count > 0 && matches!(mission.spacecraft.propulsion, Propulsion::Thrusters(_))
            }),
        );
        let burnt = if let Propulsion::VariableIsp { jet_power_kw } = mission.spacecraft.propulsion
        {
            let seconds = DAY_S * if burn.days > 0.0 { burn.days } else { powered_days };
            variable_isp_propellant_kg(jet_power_kw, *mass_kg, burn.dv.norm(), seconds) / *mass_kg
        } else if thrust_n > 0.0 {
            -(-1e3 * burn.dv.norm() * flow_kg_s / thrust_n).exp_m1().min(0.0)
        } else {
            0.0
        };
        let capacity_km_s =
            1e-3 * thrust_n * powered_days * DAY_S / *mass_kg * rocket_factor(burnt.min(0.999));
        earlier.push(EarlierBurn {
            burn: LocalBurn::new(share.clamp(0.0, 1.0), &state, &burn.dv),
            km_s: burn.dv.norm(),
            capacity_km_s,
            width: burn.days / powered_days,
        });
        (state.v, *mass_kg) = (state.v + burn.dv, *mass_kg * (1.0 - burnt));
    }
    coast_until(flown.dates[1], &mut state);
    (earlier, state, sweep / TAU)
}

/// Each V-infinity keeps its place in its body's local frame, which carries it to another date.
pub(super) fn moved_ends(
    mission: &CheckedMission,
    index: usize,
    leg: &LegGuess,
    old_dates: [f64; 2],
) -> [State; 2] {
    let dated = leg.dated(mission, index);
    [(&dated.start, 0), (&dated.end, 1)].map(|(node, side)| {
        let Some(then) = mission.nodes[index + side].state(mission.ephemeris, old_dates[side])
        else {
            return leg.ends[side];
        };
        let local = Rtn::of(&then).local(&(leg.ends[side].v - then.v));
        nearest_allowed(node, &Rtn::of(&node.body).inertial(&local), None)
    })
}

fn steer(
    mission: &CheckedMission,
    index: usize,
    leg: &mut LegGuess,
    earlier: &[EarlierBurn],
    is_grid: bool,
) {
    let count = mission.legs[index].segments;
    let directions = |burn: &LocalBurn, length: f64| {
        burn.dv.map(|dv| dv.try_normalize(0.0).unwrap_or_default() * length)
    };
    match mission.spacecraft.propulsion {
        Propulsion::Impulsive => {
            let burns: Vec<LocalBurn> = earlier.iter().map(|one| one.burn).collect();
            let is_grid =
                is_grid || earlier.iter().any(|one| one.burn.is_idle() || one.width > 0.0);
            set_free_burns(leg, &if is_grid { gathered(&burns) } else { burns });
        }
        Propulsion::VariableIsp { .. } => {
            leg.throttles = vec![[Vec3::zeros(); 2]; count];
            for EarlierBurn { burn, width, .. } in earlier {
                // Each burn is shared among the segments that it overlaps.
                let half = 0.5 * (width * count as f64).max(1.0);
                let middle = (burn.share * count as f64).clamp(
                    half.min(0.5 * count as f64),
                    (count as f64 - half).max(0.5 * count as f64),
                );
                for k in (middle - half) as usize..count.min((middle + half).ceil() as usize) {
                    let overlap =
                        (middle + half).min(k as f64 + 1.0) - (middle - half).max(k as f64);
                    leg.throttles[k] = [0, 1].map(|side| {
                        leg.throttles[k][side]
                            + burn.dv[side] * (count as f64 * overlap / (2.0 * half))
                    });
                }
            }
        }
        // Impulses are spread over the nearest segments, at full thrust.
        _ if earlier.iter().all(|one| one.width == 0.0) && earlier.len() != count => {
            leg.throttles = vec![[Vec3::zeros(); 2]; count];
            for EarlierBurn { burn, km_s, capacity_km_s, .. } in earlier {
                let mut free: Vec<usize> =
                    (0..count).filter(|&k| leg.throttles[k][0] == Vec3::zeros()).collect();
                let away = |k: &usize| ((*k as f64 + 0.5) / count as f64 - burn.share).abs();
                sort_by_number(&mut free, away);
                let needed = km_s / capacity_km_s * count as f64;
                for (filled, k) in free.into_iter().enumerate() {
                    leg.throttles[k] =
                        directions(burn, f64::max(0.0, needed - filled as f64).clamp(0.0, 1.0));
                }
            }
        }
        ref propulsion => {
            let throttle = |EarlierBurn { burn, km_s, capacity_km_s, width }: &EarlierBurn| {
                let width = if *width > 0.0 { *width } else { (earlier.len() as f64).recip() };
                let share = (km_s / (capacity_km_s * width)).max(0.0);
                let tilt = burn.dv[0].normalize().x;
                directions(
                    burn,
                    if matches!(propulsion, Propulsion::Sail { .. }) {
                        (share / (tilt * tilt)).cbrt()
                    } else {
                        share
                    }
                    .min(1.0),
                )
            };
            leg.throttles = earlier.iter().map(throttle).collect();
        }
    }
}
