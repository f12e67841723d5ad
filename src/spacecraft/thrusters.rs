//! Several like thrusters that share the power.

use crate::astro::dual::{Number, clamped, polynomial};

/// The default k, times the power at the switch: for the first thruster, and for the others. A
/// sharper switch is truer, and gives the optimizer less gradient to cross it by.
const SHARPNESS: [f64; 2] = [25.0, 6.0];
/// A switch falls somewhere within a segment, so a count may be held this far, as a share of the
/// power, past its switch. Less makes the counts flip between rounds, and more strays from the rule.
const LEEWAY: f64 = 0.05;
/// The share above the least power over which a held count comes fully on. Less loses less
/// thrust there, and bends the model more sharply.
const ONSET: f64 = 0.01;
/// Half the width of the rounded corner, as a share of the range of power. A wider one converges
/// faster, and gives up more power.
const KNEE: f64 = 0.02;

#[derive(Debug, Clone, PartialEq)]
pub struct Cluster {
    /// The least and the most power of one thruster.
    pub power_kw: [f64; 2],
    /// Polynomials in that power.
    pub thrust_mn: Vec<f64>,
    pub flow_mg_s: Vec<f64>,
    pub count: u32,
    /// Whether to run as many as the power allows, or as few as can use it.
    pub runs_most: bool,
    /// The k of the logistic switches, per kW. By default each switch has one to suit its power.
    pub sharpness: Option<f64>,
}

impl Cluster {
    /// The power at which thruster `index`, counted from 1, comes on.
    fn threshold_kw(&self, index: u32) -> f64 {
        let ([least, most], index) = (self.power_kw, f64::from(index));
        if self.runs_most { index * least } else { (index * least).max((index - 1.0) * most) }
    }

    /// How many run at this power, with no smoothing.
    pub fn running(&self, kw: f64) -> u32 {
        (1..=self.count).take_while(|&index| kw >= self.threshold_kw(index)).count() as u32
    }

    /// Whether the power is enough for this many.
    pub fn can_run(&self, running: u32, kw: f64) -> bool {
        running <= self.count && kw >= f64::from(running) * self.power_kw[0]
    }

    /// The share by which the power lies outside the range in which this count may be held.
    pub fn straying<D: Number>(&self, kw: D, count: u32) -> D {
        let least = if count > 1 { (1.0 - LEEWAY) * self.threshold_kw(count) } else { 0.0 };
        let most = if count < self.count {
            (1.0 + LEEWAY) * self.threshold_kw(count + 1)
        } else {
            f64::INFINITY
        };
        let nearest = clamped(kw, [least, most]);
        (kw - nearest) / (nearest + self.power_kw[0] * 1e-9)
    }

    /// The share of its thrust that an optimizer may count on from a held count. It fades where
    /// the count strays from the rule, and is zero where the power is too little.
    pub fn fading<D: Number>(&self, kw: D, count: u32) -> D {
        let rise =
            clamped((kw / (f64::from(count.max(1)) * self.power_kw[0]) - 1.0) / ONSET, [0.0, 1.0]);
        rise * rise * (-rise * 2.0 + 3.0) / self.straying_divisor(kw, count)
    }

    /// The share of its thrust that a count may give at this power: all of it while it keeps to the rule.
    pub fn share_off_the_rule(&self, kw: f64, count: u32) -> f64 {
        self.straying_divisor(kw, count).recip()
    }

    fn straying_divisor<D: Number>(&self, kw: D, count: u32) -> D {
        (self.straying(kw, count) / LEEWAY).powi(2) + 1.0
    }

    /// What one thruster takes of the power that it is offered. Near its greatest it takes a
    /// little less than it could, because an optimum often lies at that corner and needs it round.
    fn drawn_kw<D: Number>(&self, offered: D) -> D {
        let [least, most] = self.power_kw;
        let half = KNEE * (most - least);
        let past = clamped(offered - (most - half), [0.0, 2.0 * half]);
        clamped(offered, [least, most + half]) - past * past / (4.0 * half + f64::MIN_POSITIVE)
    }

    /// The thrust (N) and the flow (kg/s). With no `running` count, each switch is the logistic
    /// function of Englander, Vavrina and Hinckley, and the count is their sum.
    pub fn output<D: Number>(&self, kw: D, running: Option<u32>) -> [D; 2] {
        let switch = |index| {
            let threshold = self.threshold_kw(index);
            let exponent = (kw - threshold)
                * (-2.0 * self.sharpness.unwrap_or(SHARPNESS[usize::from(index > 1)] / threshold));
            (clamped(exponent, [-50.0, 50.0]).exp() + 1.0).recip()
        };
        let count = running.map_or_else(
            || (1..=self.count).map(switch).fold(D::from(0.0), |a, b| a + b),
            |count| f64::from(count).into(),
        );
        let each = self.drawn_kw(kw / clamped(count, [1.0, f64::INFINITY]));
        [
            count * polynomial(&self.thrust_mn, each) * 1e-3,
            count * polynomial(&self.flow_mg_s, each) * 1e-6,
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spacecraft::tables::THRUSTERS;

    #[test]
    fn the_smooth_model_is_the_true_one_away_from_its_switches() {
        let &(_, power_kw, thrust, flow) = THRUSTERS.iter().find(|row| row.0 == "nstar").unwrap();
        for (runs_most, counts) in [(false, [0, 1, 1, 2, 3]), (true, [0, 1, 3, 3, 3])] {
            let cluster = Cluster {
                power_kw,
                thrust_mn: thrust.into(),
                flow_mg_s: flow.into(),
                count: 3,
                runs_most,
                sharpness: Some(50.0),
            };
            for (kw, count) in [0.2, 0.8, 2.0, 4.0, 20.0].into_iter().zip(counts) {
                assert_eq!(cluster.running(kw), count);
                assert!(
                    (cluster.output(kw, None)[0] - cluster.output(kw, Some(count))[0]).abs() < 1e-9
                );
            }
            // The rating is 93.4 mN at 3011 s.
            let [thrust_n, flow_kg_s] = cluster.output(20.0_f64, Some(3));
            assert!(
                (thrust_n / 3.0 - 0.0934).abs() < 1e-4
                    && (thrust_n / flow_kg_s / 9.80665 - 3011.0).abs() < 1.0
            );
        }
    }
}
