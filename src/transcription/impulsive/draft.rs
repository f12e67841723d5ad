//! An impulsive flight while its burns are being added, merged and dropped.

use std::f64::consts::TAU;

use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::legs::frame::Frame;
use crate::mission::Plan;
use crate::order::sort_by_number;
use crate::trajectory::{Burn, Controls};

/// A run of burns in a row is cut where it falls below this share of the row's largest.
const FAINT: f64 = 0.02;

/// One burn, in the frame's units.
#[derive(Debug, Clone, Copy)]
pub struct Kick {
    pub time: f64,
    pub inertial: Vec3,
    /// In the local frame before it, which the forward half uses, and in the one after it.
    pub local: [Vec3; 2],
}

impl Kick {
    pub fn new(time: f64, before: &State, inertial: Vec3) -> Self {
        let after = State::new(before.r, before.v + inertial);
        Self { time, inertial, local: [before, &after].map(|at| Rtn::of(at).local(&inertial)) }
    }

    pub fn idle(time: f64) -> Self {
        Self { time, inertial: Vec3::zeros(), local: [Vec3::zeros(); 2] }
    }

    pub fn is_idle(&self) -> bool {
        self.size() < 1e-14
    }

    fn size(&self) -> f64 {
        self.inertial.norm()
    }

    fn absorb(&mut self, other: &Self) {
        self.time += (other.time - self.time) * other.size() / (self.size() + other.size());
        self.inertial += other.inertial;
        self.local = [0, 1].map(|side| self.local[side] + other.local[side]);
    }
}

#[derive(Debug, Clone)]
pub struct Draft {
    pub frame: Frame,
    pub duration: f64,
    /// The whole angle swept about the centre.
    pub turns: f64,
    pub vinf: [Vec3; 2],
    /// In order of time.
    pub kicks: Vec<Kick>,
}

impl Draft {
    /// Idle burns at both ends and between all the segments.
    pub fn row(plan: &Plan, frame: Frame, ends: &[State; 2], turns: f64) -> Self {
        let vinf = [(&ends[0], &plan.start), (&ends[1], &plan.end)]
            .map(|(craft, node)| frame.velocity(&(craft.v - node.body.v)));
        let mut draft = Self {
            frame,
            duration: frame.time(plan.flight_days()),
            turns,
            vinf,
            kicks: Vec::new(),
        };
        draft.insert(draft.even_times(plan.segments).map(Kick::idle));
        draft
    }

    /// Follows a flight that may have had other dates: each burn keeps its share of the flight
    /// time `span`. `None` if its numbers describe no flight.
    pub fn following(plan: &Plan, controls: &Controls, span: [f64; 2]) -> Option<Self> {
        // The flight may go round the other way from the bodies, so it sets the frame.
        let first = controls.burns.first().filter(|burn| burn.jd_tdb == span[0]);
        let leaving = controls.launch_v_km_s + first.map_or(Vec3::zeros(), |burn| burn.dv);
        let pole = plan.start.body.r.cross(&leaving);
        let ends =
            [&plan.start, &plan.end].map(|end| State::new(end.body.r, pole.cross(&end.body.r)));
        let frame = Frame::between(plan.centre.mu_km3_s2, &ends);
        let duration = frame.time(plan.flight_days());
        let mut state = frame.state(&State::new(plan.start.body.r, controls.launch_v_km_s));
        let (mut now, mut sweep, mut kicks) = (0.0, 0.0, Vec::new());
        let mut coast_until = |time: f64, state: &mut State| {
            let coast = Coast::new(state, time - now);
            (*state, now, sweep) = (coast.end, time, sweep + coast.sweep());
        };
        for burn in controls.burns.iter().filter(|burn| burn.dv != Vec3::zeros()) {
            let time = duration * ((burn.jd_tdb - span[0]) / (span[1] - span[0])).clamp(0.0, 1.0);
            coast_until(time, &mut state);
            kicks.push(Kick::new(time, &state, frame.velocity(&burn.dv)));
            state.v += frame.velocity(&burn.dv);
        }
        coast_until(duration, &mut state);
        let vinf = [
            frame.velocity(&(controls.launch_v_km_s - plan.start.body.v)),
            state.v - frame.velocity(&plan.end.body.v),
        ];
        let part = frame.part_turn(&ends);
        let turns = part + plan.revolutions.map_or((sweep / TAU - part).round(), f64::from);
        let sound = state.is_finite() && turns >= 0.0 && kicks.is_sorted_by_key(|kick| kick.time);
        sound.then_some(Self { frame, duration, turns, vinf, kicks })
    }

    pub fn even_times(&self, intervals: usize) -> impl Iterator<Item = f64> + use<> {
        let duration = self.duration;
        (0..=intervals).map(move |k| duration * (k as f64 / intervals as f64))
    }

    pub fn insert(&mut self, kicks: impl Iterator<Item = Kick>) {
        self.kicks.extend(kicks);
        sort_by_number(&mut self.kicks, |kick| kick.time);
    }

    pub fn gathered(self) -> Self {
        Self { kicks: gathered(&self.kicks), ..self }
    }

    /// Drops the idle burns, and merges those that are within a share of a revolution.
    pub fn tidied(mut self, within: f64) -> Self {
        let nearest = within * self.duration / self.turns.max(1.0);
        self.kicks.retain(|kick| !kick.is_idle());
        self.kicks.dedup_by(|later, earlier| {
            let is_same = later.time - earlier.time < nearest;
            if is_same {
                earlier.absorb(later);
            }
            is_same
        });
        self
    }

    pub fn burn_count(&self) -> usize {
        self.kicks.iter().filter(|kick| !kick.is_idle()).count()
    }

    pub fn controls(&self, plan: &Plan) -> Controls {
        let frame = &self.frame;
        let burn = |kick: &Kick| Burn {
            jd_tdb: (plan.start.jd_tdb + frame.days(kick.time)).min(plan.end.jd_tdb),
            dv: frame.velocity_km_s(&kick.inertial),
            days: 0.0,
            running: None,
        };
        Controls {
            launch_v_km_s: plan.start.body.v + frame.velocity_km_s(&self.vinf[0]),
            burns: self.kicks.iter().filter(|kick| !kick.is_idle()).map(burn).collect(),
        }
    }
}

/// Makes one burn of each hump in a row of burns.
pub fn gathered(row: &[Kick]) -> Vec<Kick> {
    let mut kicks: Vec<Kick> = Vec::new();
    let faint = FAINT * row.iter().map(Kick::size).fold(0.0, f64::max);
    let size = |index: usize| row.get(index).map_or(0.0, Kick::size);
    for (k, kick) in row.iter().enumerate().filter(|(_, kick)| !kick.is_idle()) {
        let before = size(k.wrapping_sub(1));
        let is_past_a_dip = before < size(k.wrapping_sub(2)).min(kick.size());
        match kicks.last_mut() {
            Some(hump) if before > 0.0 && (!is_past_a_dip || kick.size() < faint) => {
                hump.absorb(kick)
            }
            _ => kicks.push(*kick),
        }
    }
    kicks
}
