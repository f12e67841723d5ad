//! The ends that a penalty method steers for, in the frame's units.

use crate::astro::kepler::propagate;
use crate::astro::{State, Vec3};
use crate::legs::frame::Frame;
use crate::mission::Plan;
use crate::trajectory::Controls;

#[derive(Debug, Clone)]
pub struct Aim {
    pub frame: Frame,
    pub launch_jd: f64,
    pub duration: f64,
    pub start: State,
    /// The last node, moved against the miss.
    pub target: State,
    true_target: State,
    /// The bounds of the V-infinity at each end, and what is added to it against its excess.
    speeds: [[f64; 2]; 2],
    speed_shifts: [f64; 2],
}

impl Aim {
    pub fn new(plan: &Plan) -> Self {
        let frame = Frame::between(plan.centre.mu_km3_s2, &[plan.start.body, plan.end.body]);
        let target = frame.state(&plan.end.body);
        Self {
            frame,
            launch_jd: plan.start.jd_tdb,
            duration: frame.time(plan.flight_days()),
            start: frame.state(&plan.start.body),
            target,
            true_target: target,
            speeds: [&plan.start, &plan.end]
                .map(|end| end.vinf_km_s.map(|speed| speed / frame.speed_km_s)),
            speed_shifts: [0.0; 2],
        }
    }

    /// Whether an end may have any V-infinity at all.
    pub fn is_loose(&self, side: usize) -> bool {
        self.speeds[side][1] > 0.0
    }

    /// How far a V-infinity lies outside its bounds, and the gradient of that. Its square is the
    /// paper's penalty for an inequality.
    pub fn excess(&self, side: usize, vinf: &Vec3) -> (f64, Vec3) {
        let excess = self.beyond(side, vinf.norm() + self.speed_shifts[side]);
        let outward = vinf.try_normalize(0.0).filter(|_| excess != 0.0);
        (excess, outward.unwrap_or_default())
    }

    fn beyond(&self, side: usize, speed: f64) -> f64 {
        speed - speed.max(self.speeds[side][0]).min(self.speeds[side][1])
    }

    /// Flies the impulses, moves the aim against their miss, and returns its size.
    pub fn correct(&mut self, controls: &Controls) -> f64 {
        let mut state = State::new(self.start.r, self.frame.velocity(&controls.launch_v_km_s));
        let (leaving, mut now) = (state.v - self.start.v, 0.0);
        for burn in &controls.burns {
            let time = self.frame.time(burn.jd_tdb - self.launch_jd);
            (state, now) = (propagate(1.0, &state, time - now), time);
            state.v += self.frame.velocity(&burn.dv);
        }
        let State { r, v } = propagate(1.0, &state, self.duration - now);
        let (off, arriving) = (r - self.true_target.r, v - self.true_target.v);
        let excesses = [self.beyond(0, leaving.norm()), self.beyond(1, arriving.norm())];
        self.target.r -= off;
        if !self.is_loose(1) {
            self.target.v -= arriving;
        }
        self.speed_shifts = [0, 1].map(|side| self.speed_shifts[side] + excesses[side]);
        off.norm() + excesses[0].abs() + excesses[1].abs()
    }
}
