//! Random legs that know the structure of a tour: resonant returns, half-revolution returns,
//! V-infinity leveraging at an apsis, and Lambert arcs of every revolution count.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::leg::{FlownLeg, Leg, part_turn};
use super::model::Model;
use crate::astro::kepler::Coast;
use crate::astro::lambert::{Ends, Transfer};
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3, upward_normal};
use crate::input::NodeKind;

/// Each count of revolutions adds two arcs for every pair of dates.
const MOST_COUNTS: usize = 24;
/// An arc is too dear to try if its period needs a burn of more than this share of the body's speed.
const LARGEST_BURN: f64 = 0.3;
/// The chance that a leg begins with a burn that adds to its V-infinity, and the most that it adds, as a
/// share of the body's speed.
const BOOST_CHANCE: f64 = 0.25;
const BOOST: f64 = 0.12;

/// A leg's two dates, and its bodies on them.
#[derive(Clone, Copy)]
pub struct Encounters {
    pub leg: usize,
    pub dates: [f64; 2],
    pub bodies: [State; 2],
}

impl Encounters {
    pub fn new(model: &Model, leg: usize, dates: [f64; 2]) -> Option<Self> {
        Some(Self {
            leg,
            dates,
            bodies: [model.body(leg, dates[0])?, model.body(leg + 1, dates[1])?],
        })
    }

    fn time(&self) -> f64 {
        self.dates[1] - self.dates[0]
    }

    /// Gives `each` the velocities and the turns of every Lambert arc whose period is within reach of a
    /// flyby at some `speed`. Only one that is faster than its body can leave the other way round.
    pub fn lambert_arcs(&self, model: &Model, speed: f64, mut each: impl FnMut(Ends, f64)) {
        if model.is_open(self.leg) {
            return;
        }
        let [from, to] = &self.bodies;
        let is_passing = model.flybys[self.leg].is_some()
            || model.mission.nodes[self.leg].kind == NodeKind::Intercept;
        let reach = if is_passing { speed } else { model.speeds(self.leg)[1] }
            + LARGEST_BURN * from.v.norm();
        let turns_at = |speed: f64| {
            self.time() / TAU * (2.0 / from.r.norm() - speed * speed).max(0.0).powf(1.5)
        };
        let [fewest, most] =
            [from.v.norm() + reach, (from.v.norm() - reach).max(0.0)].map(turns_at);
        for sense in [1.0, -1.0].into_iter().take(1 + usize::from(speed > from.v.norm())) {
            let axis = from.angular_momentum() * sense;
            let Ok(transfer) = Transfer::about(1.0, &from.r, &to.r, &axis) else { continue };
            let part = part_turn(&transfer, &from.r, &to.r);
            for count in (fewest as u32..=most as u32).take(MOST_COUNTS) {
                let turns = part + f64::from(count);
                match count {
                    _ if !model.allows_turns(self.leg, self.dates, turns) => {}
                    0 => each(transfer.direct(self.time()), turns),
                    _ => match transfer.with_revolutions(self.time(), count) {
                        Some(both) => both.into_iter().for_each(|arc| each(arc, turns)),
                        None => break,
                    },
                }
            }
        }
    }

    /// A Lambert arc as a leg, whose burn is zero and so may be anywhere. A place is chosen from which
    /// the rest of the arc is far from a whole number of half turns, where it would be singular.
    pub fn along(&self, arc: &Ends, turns: f64, random: &mut Rng) -> Leg {
        let [from, to] = &self.bodies;
        let mut leg = Leg {
            dates: self.dates,
            vinf: Rtn::of(from).local(&(arc.v1 - from.v)),
            share: 0.0,
            turns,
        };
        for _ in 0..3 {
            leg.share = 0.05 + 0.85 * random.f64();
            let there = Coast::new(&State::new(from.r, arc.v1), leg.share * self.time()).end.r;
            if there.normalize().dot(&to.r.normalize()).abs() < 0.95 {
                break;
            }
        }
        leg
    }

    /// The cheapest of so many random legs with a burn, after arriving with some V-infinity.
    pub fn best_of(
        &self,
        model: &Model,
        arriving: &Vec3,
        draws: usize,
        random: &mut Rng,
    ) -> Option<(f64, Leg)> {
        let mut best: Option<(f64, Leg)> = None;
        for _ in 0..draws {
            let Some(flown) = self.drawn(model, arriving, random) else { continue };
            let cost = model.departure_cost(self.leg, arriving, &flown.vinf_out())
                + model.prices.burns[self.leg] * flown.burn().norm()
                + model.arrival_cost(self.leg + 1, &flown.vinf_in(), &flown.bodies[1])
                + model.estimate(self.leg + 1, &flown.vinf_in());
            if cost < best.map_or(f64::INFINITY, |(least, _)| least) {
                best = Some((cost, flown.leg));
            }
        }
        best
    }

    fn drawn(&self, model: &Model, arriving: &Vec3, random: &mut Rng) -> Option<FlownLeg> {
        let (from, time) = (&self.bodies[0], self.time());
        let mut vinf = self.drawn_vinf(model, arriving, random);
        if random.f64() < BOOST_CHANCE {
            vinf += vinf.try_normalize(0.0).unwrap_or_default()
                * (BOOST * from.v.norm() * random.f64());
        }
        if model.is_return(self.leg) && random.f64() < 0.7 {
            vinf = resonant(from, &vinf, time, random).unwrap_or(vinf);
        }
        let start = State::new(from.r, from.v + vinf);
        let [first, last] = model.shares(self.leg, time);
        let apsis = apsis_time(&start, time, random).filter(|_| random.f64() < 0.6);
        let share = apsis.map_or_else(|| random.f64(), |when| when / time).clamp(first, last);
        // The Lambert arc takes the revolutions that the coast would have made, if it can.
        let turns = Coast::new(&start, time).sweep() / TAU;
        let leg = Leg { dates: self.dates, vinf: Rtn::of(from).local(&vinf), share, turns };
        let fly = |turns: f64| model.fly(self.leg, &Leg { turns, ..leg }, self.bodies, None);
        let flown = fly(turns).or_else(|| fly(turns - 1.0))?;
        model.allows_turns(self.leg, self.dates, flown.leg.turns).then_some(flown)
    }

    /// A V-infinity with which the first node can be left for nothing, or for a usual burn.
    fn drawn_vinf(&self, model: &Model, arriving: &Vec3, random: &mut Rng) -> Vec3 {
        let (node, from) = (self.leg, &self.bodies[0]);
        let (sine, cosine) = (TAU * random.f64()).sin_cos();
        match model.mission.nodes[node].kind {
            NodeKind::Intercept | NodeKind::Point => *arriving,
            NodeKind::Flyby => {
                let (speed, up) = (arriving.norm(), upward_normal(arriving));
                let across = up * (sine * speed) + arriving.cross(&up) * cosine;
                // The best flyby is often the lowest.
                let turn = model.greatest_turn(node, speed) * (1.3 * random.f64()).sqrt().min(1.0);
                arriving * turn.cos() + across * turn.sin()
            }
            _ => {
                // A V-infinity of zero is made by a burn, which is then drawn in its place.
                let [min, max] = model.speeds(node);
                let most = if max > 0.0 {
                    max.min(min + 0.6 * from.v.norm())
                } else {
                    0.4 * from.v.norm()
                };
                let speed = min + (most - min) * (1.3 * random.f64()).min(1.0);
                let rise = (2.0 * random.f64() - 1.0).powi(3);
                let level = (1.0 - rise * rise).sqrt();
                Rtn::of(from).inertial(&Vec3::new(level * sine, level * cosine, rise)) * speed
            }
        }
    }
}

/// The V-infinity of the same speed and crank angle whose orbit goes round a whole number of times in
/// `time`, or a half more. Its pump angle, from the body's velocity, follows from the period. A whole
/// number returns to the same place in any plane, and a half more crosses the body's orbit on the far
/// side. In between, a burn at an apsis makes up the difference, which is V-infinity leveraging.
fn resonant(body: &State, vinf: &Vec3, time: f64, random: &mut Rng) -> Option<Vec3> {
    let (radius, speed, ahead) = (body.r.norm(), vinf.norm(), body.v.normalize());
    let own_turns =
        |velocity: &Vec3| time / TAU * (2.0 / radius - velocity.norm_squared()).max(0.0).powf(1.5);
    // The spacecraft's turns end in the same part of a turn as the body's.
    let part = own_turns(&body.v).fract();
    let turns = (own_turns(&(body.v + vinf)) - part + random.f64() - 0.5).round() + part;
    (turns > 0.25).then_some(())?;
    let wanted_squared = 2.0 / radius - (TAU * turns / time).powf(2.0 / 3.0);
    let pump =
        (wanted_squared - body.v.norm_squared() - speed * speed) / (2.0 * speed * body.v.norm());
    let across = (vinf - ahead * vinf.dot(&ahead)).try_normalize(0.0)?;
    (pump.abs() < 1.3).then(|| {
        let pump = pump.clamp(-1.0, 1.0);
        (ahead * pump + across * (1.0 - pump * pump).sqrt()) * speed
    })
}

/// When an ellipse passes a random one of the apsides that it reaches within `time`.
fn apsis_time(start: &State, time: f64, random: &mut Rng) -> Option<f64> {
    let inverse_axis = Some(start.inverse_axis(1.0)).filter(|inverse| *inverse > 0.0)?;
    let e_sine = start.r.dot(&start.v) * inverse_axis.sqrt();
    let mean_anomaly = e_sine.atan2(1.0 - start.r.norm() * inverse_axis) - e_sine;
    let (rate, to_first) = (inverse_axis.powf(1.5), (-mean_anomaly).rem_euclid(PI));
    let count = ((time * rate - to_first) / PI).ceil();
    (count > 0.0).then(|| (to_first + PI * (count * random.f64()).floor()) / rate)
}
