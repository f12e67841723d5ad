//! A least or a greatest distance from a body, and where a coast comes nearest to breaking it.

use std::f64::consts::TAU;

use crate::astro::kepler::Coast;
use crate::astro::{State, Vec3, root};
use crate::bodies::{Body, Ephemeris};
use crate::legs::frame::Frame;
use crate::mission::{CheckedMission, Limit};

/// A leg is held to its fences in this many stretches, each with a constraint of its own. One for
/// all its close approaches would bend sharply wherever the nearest changes, and stall the optimizer.
pub const STRETCHES: usize = 8;

/// The angle that either motion may sweep between two looks, so that no extreme goes unseen.
const LOOK: f64 = 0.4;
const MOST_LOOKS: f64 = 2000.0;

/// It works in a frame's units, and its times count from `origin_jd`.
#[derive(Clone)]
pub struct Fence<'a> {
    /// `None` for the centre.
    body: Option<&'a Body>,
    ephemeris: Ephemeris,
    frame: Frame,
    origin_jd: f64,
    /// The body's mean motion.
    pace: f64,
    distance: f64,
    is_least: bool,
    /// Added to each stretch's clearances, to give back what smoothing takes.
    pub allowances: [f64; STRETCHES],
}

/// The worst moment of a coast.
#[derive(Debug, Clone, Copy)]
pub struct Contact {
    /// The share of the limit that is to spare.
    pub clearance: f64,
    /// Since the start of the coast, and since the origin.
    pub elapsed: f64,
    time: f64,
    /// From the body to the spacecraft.
    offset: Vec3,
}

impl<'a> Fence<'a> {
    pub fn along(
        mission: &'a CheckedMission,
        leg: usize,
        frame: Frame,
        origin_jd: f64,
    ) -> Vec<Self> {
        let mut all = Vec::new();
        for limit in &mission.limits {
            let Limit::Distance { nodes: [from, to], body, km, .. } = limit else { continue };
            let pace = body
                .as_ref()
                .map_or(0.0, |body| TAU / frame.time(body.mean_orbit(origin_jd).period_days));
            let sides = km
                .iter()
                .zip([true, false])
                .filter(|(km, _)| (*from..*to).contains(&leg) && km.is_normal());
            all.extend(sides.map(|(km, is_least)| Self {
                body: body.as_ref(),
                ephemeris: mission.ephemeris,
                frame,
                origin_jd,
                pace,
                distance: km / frame.length_km,
                is_least,
                allowances: [0.0; STRETCHES],
            }));
        }
        all
    }

    fn body_at(&self, time: f64) -> State {
        let Some(body) = self.body else { return State::default() };
        let jd = self.origin_jd + self.frame.days(time);
        let State { r, v } = self.frame.state(&body.state(self.ephemeris, jd).unwrap_or_default());
        // A Julian day is too coarse for the optimizer, so the rest of the time is added by hand.
        State::new(r + v * (time - self.frame.time(jd - self.origin_jd)), v)
    }

    /// The contact at one moment, and a number with the sign of its clearance's rate along the coast,
    /// and that number's own rate.
    fn look(&self, coast: &Coast, begins: f64, share: f64) -> (Contact, f64, f64) {
        let elapsed = share * coast.dt;
        let craft = match share {
            0.0 => coast.start,
            1.0 => coast.end,
            _ => Coast::new(&coast.start, elapsed).end,
        };
        let (time, body) = (begins + elapsed, self.body_at(begins + elapsed));
        let (offset, closing) = (craft.r - body.r, craft.v - body.v);
        let pull = |r: Vec3| r / (r.norm().powi(3) + 1e-300);
        let bend = closing.norm_squared() + offset.dot(&(pull(body.r) - pull(craft.r)));
        let (ratio, sign) = if self.is_least {
            (offset.norm() / self.distance, 1.0)
        } else {
            (self.distance / offset.norm(), -1.0)
        };
        let contact = Contact { clearance: ratio - 1.0, elapsed, time, offset };
        (contact, sign * offset.dot(&closing) * coast.dt, sign * bend * coast.dt * coast.dt)
    }

    /// For a coast that begins at the time `begins`.
    pub fn worst(&self, coast: &Coast, begins: f64, sweep: f64) -> Contact {
        let looks = (sweep.max(self.pace * coast.dt.abs()) / LOOK).ceil().clamp(1.0, MOST_LOOKS);
        let (mut worst, mut rate, _) = self.look(coast, begins, 0.0);
        for step in 1..=looks as u32 {
            let [low, high] = [step - 1, step].map(|step| f64::from(step) / looks);
            let (mut contact, next_rate, _) = self.look(coast, begins, high);
            if rate < 0.0 && next_rate > 0.0 {
                let share = root::find(
                    low,
                    high,
                    low + (high - low) * rate / (rate - next_rate),
                    |share| {
                        let (_, rate, bend) = self.look(coast, begins, share);
                        root::Step {
                            above: rate > 0.0,
                            delta: -rate / bend,
                            last: rate.abs() < 1e-9 * bend,
                        }
                    },
                );
                contact = self.look(coast, begins, share).0;
            }
            (worst, rate) =
                (if contact.clearance < worst.clearance { contact } else { worst }, next_rate);
        }
        worst
    }

    /// The clearance's derivatives by the spacecraft's position, and by the date.
    pub fn slopes(&self, contact: &Contact) -> (Vec3, f64) {
        let sign = if self.is_least { 1.0 } else { -1.0 };
        let by_r = contact.offset
            * (sign * (contact.clearance + 1.0) / (contact.offset.norm_squared() + 1e-300));
        let jd = self.origin_jd + self.frame.days(contact.time);
        let per_day = self
            .body
            .and_then(|body| body.state_and_rate(self.ephemeris, jd))
            .unwrap_or_default()
            .1
            .r;
        (
            by_r,
            -by_r.dot(&self.frame.state(&State::new(per_day, Vec3::zeros())).r)
                * self.frame.days(1.0),
        )
    }
}
