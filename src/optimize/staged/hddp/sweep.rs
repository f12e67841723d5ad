//! The backward sweep, which leaves a feedback law at every stage.

use nalgebra::{Matrix4, SMatrix, SVector};

use super::stage::{Choice, THROTTLE, Trust, choose};
use crate::optimize::block::Move;
use crate::optimize::staged::tape::{Scratch, Tape};
use crate::optimize::staged::{CONDITIONS, Conditions, INPUTS, Run, STATES, Staged, lifted, parts};
use crate::optimize::{Gradient, Variable, product};

pub type State = SVector<f64, STATES>;
pub type Penalty = SMatrix<f64, CONDITIONS, CONDITIONS>;

/// A quadratic model of the cost to go, in the changes of the state (x) and the multipliers (y).
#[derive(Debug, Clone)]
pub struct Value {
    /// What the later stages gain if neither changes. It is negative.
    pub expected: f64,
    pub x: State,
    pub y: Conditions,
    pub xx: SMatrix<f64, STATES, STATES>,
    pub xy: SMatrix<f64, STATES, CONDITIONS>,
    pub yy: Penalty,
}

/// The gains act on the price of thrust, and the bounds then on the throttle that this price asks
/// for. So feedback never breaks a bound, and it can still light an engine that the sweep left off.
#[derive(Clone, Default)]
pub struct Law {
    price: Gradient,
    pub step: f64,
    by_state: SMatrix<f64, 4, STATES>,
    by_multipliers: SMatrix<f64, 4, CONDITIONS>,
}

impl Law {
    pub fn steer(&self, from: &Variable, state: &State, multipliers: &Conditions) -> Variable {
        let price = self.price + self.by_state * state + self.by_multipliers * multipliers;
        Move::best(THROTTLE, &lifted(from).into(), &price, self.step).to.xyz()
    }
}

/// Writes the laws, and returns the model at the first stage.
pub fn sweep(
    problem: &impl Staged,
    run: &Run,
    penalty: &Penalty,
    trust: Trust,
    laws: &mut [Law],
) -> Value {
    let (tape, mut scratch) = (Tape::default(), Scratch::default());
    let mut value = at_the_end(problem, run, penalty, &tape, &mut scratch);
    for (stage, law) in laws.iter_mut().enumerate().rev() {
        let inputs = run.inputs(stage);
        let (state, throttle) = parts(&tape.inputs(inputs));
        let (next, cost) = problem.step(&state, &throttle);
        let costate = next.into_iter().zip(value.x.iter().copied());
        let contracted = SMatrix::<f64, INPUTS, INPUTS>::from_columns(
            tape.hessian(costate.chain([(cost, 1.0)]), &mut scratch),
        );
        let flow = SMatrix::<f64, INPUTS, STATES>::from_columns(&next.map(|x| scratch.gradient(x)));
        let slopes = product(&flow, &value.x) + scratch.gradient(cost);
        let second = contracted + product(&product(&flow, &value.xx), &flow.transpose());
        let mixed = product(&flow, &value.xy);

        let slope: Gradient = slopes.fixed_rows::<4>(STATES).into();
        let curvature: Matrix4<f64> = second.fixed_view::<4, 4>(STATES, STATES).into();
        let ux: SMatrix<f64, 4, STATES> = second.fixed_view::<4, STATES>(STATES, 0).into();
        let uy: SMatrix<f64, 4, CONDITIONS> = mixed.fixed_rows::<4>(STATES).into();
        let step = trust.step / problem.authority(&run.states[stage]);
        let Choice { change, price, step, inverse } =
            choose(&parts(&inputs).1.into(), &slope, &curvature, Trust { step, ..trust });

        value.expected += 0.5 * ((slope + price).dot(&change) + change.xyz().norm_squared() / step);
        value.x = slopes.fixed_rows::<STATES>(0) + ux.tr_mul(&change);
        value.y += uy.tr_mul(&change);
        value.xx = second.fixed_view::<STATES, STATES>(0, 0).into();
        value.xy = mixed.fixed_rows::<STATES>(0).into();
        *law = Law { price, step, by_state: ux, by_multipliers: uy };
        if inverse != Matrix4::zeros() {
            let (state_gain, multiplier_gain) = (product(&inverse, &ux), product(&inverse, &uy));
            value.xx -= product(&ux.transpose(), &state_gain);
            value.xy -= product(&ux.transpose(), &multiplier_gain);
            value.yy -= product(&uy.transpose(), &multiplier_gain);
            law.by_state -= product(&curvature, &state_gain);
            law.by_multipliers -= product(&curvature, &multiplier_gain);
        }
        value.xx = 0.5 * (value.xx + value.xx.transpose());
    }
    value
}

/// The augmented Lagrangian's own terms: `cost + y . c + c' penalty c`.
fn at_the_end(
    problem: &impl Staged,
    run: &Run,
    penalty: &Penalty,
    tape: &Tape<INPUTS>,
    scratch: &mut Scratch<INPUTS>,
) -> Value {
    let (cost, conditions) = problem.end(&parts(&tape.inputs(run.inputs(run.states.len() - 1))).0);
    let prices = run.multipliers + 2.0 * penalty * run.conditions;
    let weighted = conditions.iter().copied().zip(prices.iter().copied());
    let rows = tape.hessian(weighted.chain([(cost, 1.0)]), scratch);
    let contracted = SMatrix::<f64, STATES, STATES>::from_fn(|i, j| rows[i][j]);
    let xy = SMatrix::from_fn(|i, j| conditions.get(j).map_or(0.0, |c| scratch.gradient(*c)[i]));
    Value {
        expected: 0.0,
        x: scratch.gradient(cost).fixed_rows::<STATES>(0) + xy * prices,
        y: run.conditions,
        xx: contracted + 2.0 * xy * penalty * xy.transpose(),
        xy,
        yy: Penalty::zeros(),
    }
}
