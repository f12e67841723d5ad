//! The backward sweep of HDDP (Lantoine and Russell, 2012), which leaves a feedback law at every
//! stage.
//!
//! Derivatives are named by what they are taken by: x is the state, u the throttle with its length,
//! and y the multipliers. Q is the cost of a stage plus the cost to go from the next.

use nalgebra::{Matrix4, SMatrix, SVector};

use super::subproblem::{self, StageSolution, THROTTLE, TrustRegion};
use crate::optimize::block::ProximalStep;
use crate::optimize::staged::tape::{Scratch, Tape};
use crate::optimize::staged::{
    Constraints, INPUTS, MAX_CONSTRAINTS, STATES, Staged, Trajectory, lifted, split,
};
use crate::optimize::{Gradient, Variable, product};

pub type State = SVector<f64, STATES>;
pub type Penalty = SMatrix<f64, MAX_CONSTRAINTS, MAX_CONSTRAINTS>;

/// A quadratic model of the cost to go, in the changes of the state and of the multipliers.
#[derive(Debug, Clone)]
pub struct CostToGo {
    /// What the later stages' laws do to the cost if neither changes: minus the expected reduction.
    pub expected_change: f64,
    pub x: State,
    pub y: Constraints,
    pub xx: SMatrix<f64, STATES, STATES>,
    pub xy: SMatrix<f64, STATES, MAX_CONSTRAINTS>,
    pub yy: Penalty,
}

/// The feedback gains act on the gradient by the throttle, which then takes a proximal step. So
/// feedback never breaks the thrust limit, and it can start an engine that the sweep left off.
#[derive(Clone, Default)]
pub struct ControlLaw {
    gradient: Gradient,
    /// The reciprocal of the stage's damping.
    pub step: f64,
    state_gain: SMatrix<f64, 4, STATES>,
    multiplier_gain: SMatrix<f64, 4, MAX_CONSTRAINTS>,
}

impl ControlLaw {
    /// The throttle for these deviations of the state and the multipliers from the nominal ones.
    pub fn throttle(&self, nominal: &Variable, dx: &State, dy: &Constraints) -> Variable {
        let gradient = self.gradient + self.state_gain * dx + self.multiplier_gain * dy;
        ProximalStep::new(THROTTLE, &lifted(nominal).into(), &gradient, self.step).to.xyz()
    }
}

/// Writes the laws, and returns the cost to go from the first stage.
pub fn backward_sweep(
    problem: &impl Staged,
    nominal: &Trajectory,
    penalty: &Penalty,
    region: TrustRegion,
    laws: &mut [ControlLaw],
) -> CostToGo {
    let tape = Tape::default();
    let mut scratch = Scratch::default();
    let mut value = terminal_cost_to_go(problem, nominal, penalty, &tape, &mut scratch);
    for (stage, law) in laws.iter_mut().enumerate().rev() {
        let inputs = nominal.inputs(stage);
        let (state, throttle) = split(&tape.inputs(inputs));
        let (next, cost) = problem.transition(&state, &throttle);
        // The state transition tensor times the costate, and the transposed transition matrix.
        let costate = next.into_iter().zip(value.x.iter().copied());
        let contracted = SMatrix::<f64, INPUTS, INPUTS>::from_columns(
            tape.hessian(costate.chain([(cost, 1.0)]), &mut scratch),
        );
        let stm = SMatrix::<f64, INPUTS, STATES>::from_columns(&next.map(|x| scratch.gradient(x)));
        let first = product(&stm, &value.x) + scratch.gradient(cost);
        let second = contracted + product(&product(&stm, &value.xx), &stm.transpose());
        let mixed = product(&stm, &value.xy);

        let q_u: Gradient = first.fixed_rows::<4>(STATES).into();
        let q_uu: Matrix4<f64> = second.fixed_view::<4, 4>(STATES, STATES).into();
        let q_ux: SMatrix<f64, 4, STATES> = second.fixed_view::<4, STATES>(STATES, 0).into();
        let q_uy: SMatrix<f64, 4, MAX_CONSTRAINTS> = mixed.fixed_rows::<4>(STATES).into();
        let step = region.step / problem.control_authority(&nominal.states[stage]);
        let StageSolution { change, gradient, step, reduced_inverse } = subproblem::solve(
            &split(&inputs).1.into(),
            &q_u,
            &q_uu,
            TrustRegion { step, ..region },
        );

        value.expected_change +=
            0.5 * ((q_u + gradient).dot(&change) + change.xyz().norm_squared() / step);
        value.x = first.fixed_rows::<STATES>(0) + q_ux.tr_mul(&change);
        value.y += q_uy.tr_mul(&change);
        value.xx = second.fixed_view::<STATES, STATES>(0, 0).into();
        value.xy = mixed.fixed_rows::<STATES>(0).into();
        *law = ControlLaw { gradient, step, state_gain: q_ux, multiplier_gain: q_uy };
        if reduced_inverse != Matrix4::zeros() {
            // Minus the derivatives of the best throttle by the state and by the multipliers.
            let by_state = product(&reduced_inverse, &q_ux);
            let by_multipliers = product(&reduced_inverse, &q_uy);
            value.xx -= product(&q_ux.transpose(), &by_state);
            value.xy -= product(&q_ux.transpose(), &by_multipliers);
            value.yy -= product(&q_uy.transpose(), &by_multipliers);
            law.state_gain -= product(&q_uu, &by_state);
            law.multiplier_gain -= product(&q_uu, &by_multipliers);
        }
        value.xx = 0.5 * (value.xx + value.xx.transpose());
    }
    value
}

/// The expansion of the augmented Lagrangian's terminal terms, `cost + y . c + c' penalty c`.
fn terminal_cost_to_go(
    problem: &impl Staged,
    nominal: &Trajectory,
    penalty: &Penalty,
    tape: &Tape<INPUTS>,
    scratch: &mut Scratch<INPUTS>,
) -> CostToGo {
    let (cost, constraints) =
        problem.terminal(&split(&tape.inputs(nominal.inputs(nominal.stages()))).0);
    let weights = nominal.multipliers + 2.0 * penalty * nominal.constraints;
    let weighted = constraints.iter().copied().zip(weights.iter().copied());
    let rows = tape.hessian(weighted.chain([(cost, 1.0)]), scratch);
    let contracted = SMatrix::<f64, STATES, STATES>::from_fn(|i, j| rows[i][j]);
    let xy = SMatrix::from_fn(|i, j| constraints.get(j).map_or(0.0, |c| scratch.gradient(*c)[i]));
    CostToGo {
        expected_change: 0.0,
        x: scratch.gradient(cost).fixed_rows::<STATES>(0) + xy * weights,
        y: nominal.constraints,
        xx: contracted + 2.0 * xy * penalty * xy.transpose(),
        xy,
        yy: Penalty::zeros(),
    }
}
