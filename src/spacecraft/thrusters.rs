//! Several like thrusters that share the power.

use crate::astro::dual::{Number, clamped, polynomial};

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
    /// The k of the logistic switches, per kW.
    pub sharpness: f64,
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

    /// The thrust (N) and the flow (kg/s). With no `running` count, each switch is the logistic
    /// function of Englander, Vavrina and Hinckley, and the count is their sum.
    pub fn output<D: Number>(&self, kw: D, running: Option<u32>) -> [D; 2] {
        let switch = |index| {
            let exponent = (kw - self.threshold_kw(index)) * (-2.0 * self.sharpness);
            (clamped(exponent, [-50.0, 50.0]).exp() + 1.0).recip()
        };
        let count = running.map_or_else(
            || (1..=self.count).map(switch).fold(D::from(0.0), |a, b| a + b),
            |count| f64::from(count).into(),
        );
        let each = clamped(kw / clamped(count, [1.0, f64::INFINITY]), self.power_kw);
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
                sharpness: 50.0,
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
