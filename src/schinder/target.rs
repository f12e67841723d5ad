//! The ends that a penalty method steers for, in the frame's units.

use crate::astro::kepler::propagate;
use crate::astro::{State, Vec3};
use crate::legs::Frame;
use crate::mission::DatedLeg;
use crate::trajectory::{Burn, LegTrajectory};

#[derive(Debug, Clone)]
pub struct Target {
    pub frame: Frame,
    pub dates: [f64; 2],
    launch_r_km: Vec3,
    pub duration: f64,
    pub start: State,
    /// The last node, moved against the miss.
    pub end: State,
    true_end: State,
    /// The bounds of the V-infinity at each end, and what is added to it against its excess.
    speeds: [[f64; 2]; 2],
    speed_shifts: [f64; 2],
}

impl Target {
    pub fn new(leg: &DatedLeg) -> Self {
        let frame = Frame::between(leg.mu_km3_s2(), &[leg.start.body, leg.end.body]);
        let end = frame.state(&leg.end.body);
        Self {
            frame,
            dates: leg.dates(),
            launch_r_km: leg.start.body.r,
            duration: frame.time(leg.flight_days()),
            start: frame.state(&leg.start.body),
            end,
            true_end: end,
            speeds: [&leg.start, &leg.end]
                .map(|end| end.node.vinf_km_s.map(|speed| speed / frame.speed_km_s)),
            speed_shifts: [0.0; 2],
        }
    }

    /// The leg that leaves with a velocity in the frame's units, and makes these burns.
    pub fn leg(&self, launch_v: &Vec3, burns: impl IntoIterator<Item = Burn>) -> LegTrajectory {
        LegTrajectory::new(
            self.dates,
            State::new(self.launch_r_km, self.frame.velocity_km_s(launch_v)),
            burns,
        )
    }

    /// Whether an end may have any V-infinity at all.
    pub fn has_vinf(&self, side: usize) -> bool {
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

    /// Flies the impulses, moves the target against their miss, and returns its size.
    pub fn correct(&mut self, flown: &LegTrajectory) -> f64 {
        let mut state = State::new(self.start.r, self.frame.velocity(&flown.start.v));
        let (leaving, mut now) = (state.v - self.start.v, 0.0);
        for burn in flown.burns() {
            let time = self.frame.time(burn.jd_tdb - self.dates[0]);
            (state, now) = (propagate(1.0, &state, time - now), time);
            state.v += self.frame.velocity(&burn.dv);
        }
        let State { r, v } = propagate(1.0, &state, self.duration - now);
        let (off, arriving) = (r - self.true_end.r, v - self.true_end.v);
        let excesses = [self.beyond(0, leaving.norm()), self.beyond(1, arriving.norm())];
        self.end.r -= off;
        if !self.has_vinf(1) {
            self.end.v -= arriving;
        }
        self.speed_shifts = [0, 1].map(|side| self.speed_shifts[side] + excesses[side]);
        off.norm() + excesses[0].abs() + excesses[1].abs()
    }
}
