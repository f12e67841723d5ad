//! Half of a leg: the flight from one of its ends to the match point, and its derivatives.
//!
//! Units make the gravitational parameter and the launch mass 1.

use crate::astro::kepler::Coast;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::optimize::Slope;
use crate::trajectory::matching::Sensitivity;

/// What a segment at full throttle does. Both are negative for the half that flies backward.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub duration: f64,
    pub propellant: f64,
    pub exhaust_speed: f64,
}

/// An impulse as it was flown, and the coast that led to it.
#[derive(Debug, Clone, Copy)]
pub struct Burn {
    coast: Coast,
    frame: Rtn,
    /// In the local frame, with a length from 0 to 1.
    throttle: Vec3,
    /// The share of the mass that the burn removes, which is negative going backward.
    share: f64,
    /// The mass on reaching the burn.
    mass: f64,
    /// The delta-v per unit of throttle.
    gain: f64,
}

impl Burn {
    /// The throttle in the inertial frame.
    pub fn steering(&self) -> Vec3 {
        self.frame.inertial(&self.throttle)
    }

    pub fn gain(&self) -> f64 {
        self.gain.abs()
    }
}

#[derive(Debug, Clone)]
pub struct Half {
    pub segment: Segment,
    /// In the order flown.
    pub burns: Vec<Burn>,
    /// Ends at the match point.
    last: Coast,
    /// The mass at the match point.
    pub mass: f64,
    /// The angle swept about the centre.
    pub sweep: f64,
}

impl Half {
    pub fn new(segment: Segment) -> Self {
        Self { segment, burns: Vec::new(), last: Coast::default(), mass: 0.0, sweep: 0.0 }
    }

    pub fn end(&self) -> &State {
        &self.last.end
    }

    /// Flies one segment per throttle. `None` if a burn would use up the whole spacecraft.
    pub fn fly<'a>(
        &mut self,
        mut state: State,
        mass: f64,
        throttles: impl Iterator<Item = &'a Vec3>,
    ) -> Option<()> {
        let Segment { duration, propellant, exhaust_speed } = self.segment;
        self.burns.clear();
        (self.mass, self.sweep) = (mass, 0.0);
        let mut lead = 0.0;
        for &throttle in throttles {
            let coast = Coast::new(&state, lead + 0.5 * duration);
            let frame = Rtn::of(&coast.end);
            let full_share = propellant / self.mass;
            let share = full_share * throttle.norm();
            if share >= 1.0 {
                return None;
            }
            let gain = exhaust_speed * full_share * rocket_factor(share);
            state = State::new(coast.end.r, coast.end.v + gain * frame.inertial(&throttle));
            self.burns.push(Burn { coast, frame, throttle, share, mass: self.mass, gain });
            self.mass -= share * self.mass;
            self.sweep += coast.sweep();
            lead = 0.5 * duration;
        }
        self.last = Coast::new(&state, lead);
        self.sweep += self.last.sweep();
        Some(())
    }

    /// Carries a sensitivity from the match point back to this half's start. On the way it gives
    /// `report` each burn's index and the slopes of the gap by its throttle.
    pub fn carry_back(
        &self,
        mut of: Sensitivity,
        mut report: impl FnMut(usize, [Slope; 6]),
    ) -> Sensitivity {
        let Segment { propellant, exhaust_speed, .. } = self.segment;
        of.back_through(&self.last);
        for (index, burn) in self.burns.iter().enumerate().rev() {
            let local = of.by_v * burn.frame.axes();
            let along = local * burn.throttle;
            let full_share = propellant / burn.mass;
            let by_length =
                exhaust_speed * full_share * full_share * rocket_factor_slope(burn.share) * along
                    - propellant * of.by_mass;
            report(
                index,
                std::array::from_fn(|row| {
                    (burn.gain * local.row(row).transpose()).push(by_length[row])
                }),
            );
            if burn.share != 0.0 {
                of.by_mass -= exhaust_speed * full_share / (burn.mass * (1.0 - burn.share)) * along;
                of.back_through_impulse(&burn.frame, &(burn.gain * burn.throttle), &local);
            }
            of.back_through(&burn.coast);
        }
        of
    }
}

/// -ln(1 - x) / x: how much more delta-v a burn gives than it would at constant mass.
#[inline]
fn rocket_factor(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { -(-x).ln_1p() / x }
}

#[inline]
fn rocket_factor_slope(x: f64) -> f64 {
    if x.abs() < 1e-4 {
        0.5 + x * (2.0 / 3.0 + 0.75 * x)
    } else {
        ((1.0 - x).recip() - rocket_factor(x)) / x
    }
}
