//! Both optimizers on a problem whose answer is known: pushing a mass at rest to a place in
//! empty space, and stopping it there, with the least total push.

use super::*;

/// The pushes in each move.
const STEPS: usize = 20;

/// Two such moves side by side, in rows 0..6 and 6..12, which stand for the legs of a mission.
struct Pushes {
    blocks: Vec<Block>,
    distances: [Variable; 2],
}

impl Pushes {
    fn new(distances: [Variable; 2]) -> Self {
        let block = |k| Block {
            set: Set::Shell { min: 0.0, max: 1.0 },
            rows: k / STEPS * 6..k / STEPS * 6 + 6,
        };
        Self { blocks: (0..2 * STEPS).map(block).collect(), distances }
    }

    /// What a unit push in step `k` adds to the final velocity and position.
    fn effect(k: usize) -> [f64; 2] {
        let step = 1.0 / STEPS as f64;
        [step, step * (1.0 - ((k % STEPS) as f64 + 0.5) * step)]
    }
}

impl Problem for Pushes {
    fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    fn constraint_count(&self) -> usize {
        12
    }

    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64> {
        for (row, value) in constraints.iter_mut().enumerate() {
            let (leg, kind, axis) = (row / 6, row % 6 / 3, row % 3);
            let reached: f64 =
                (leg * STEPS..(leg + 1) * STEPS).map(|k| Self::effect(k)[kind] * x[k][axis]).sum();
            *value = reached - kind as f64 * self.distances[leg][axis];
        }
        Some(x.iter().map(|push| push.norm() / STEPS as f64).sum())
    }

    fn derivatives(&self, out: &mut Derivatives) {
        for k in 0..2 * STEPS {
            out.objective[k] = Gradient::w() / STEPS as f64;
            out.scaling[k] = STEPS as f64;
            for (row, gradient) in out.constraints_mut(k).iter_mut().enumerate() {
                *gradient = Gradient::ith(row % 3, Self::effect(k)[row / 3]);
            }
        }
    }
}

fn solve(method: Method, distances: [Variable; 2]) -> Outcome {
    method.minimize(&mut Pushes::new(distances), &[Variable::zeros(); 2 * STEPS], 100).unwrap()
}

#[test]
fn both_methods_find_the_bang_coast_bang_answer() {
    // Full push for a time t at each end covers t (1 - t) and costs 2 t.
    let distances = [0.2 * 0.8 * Variable::new(0.6, 0.0, 0.8), 0.1 * 0.9 * Variable::y()];
    for method in [Method::ConicSqp, Method::Slsqp(Coordinates::Spherical { is_bounded: false })] {
        let outcome = solve(method, distances);
        assert!(outcome.converged && outcome.violation < 1e-10, "{method:?}: {outcome:?}");
        assert!((outcome.objective - 0.6).abs() < 1e-6, "{method:?}: {}", outcome.objective);
        assert!(outcome.optimality < 1e-8, "{method:?}: {}", outcome.optimality);
        assert!(outcome.x[STEPS / 2].norm() < 1e-6, "{method:?} does not coast");
    }
}

#[test]
fn the_optimality_measure_is_zero_only_at_the_optimum() {
    // A push of `size` for `steps` at each end. It arrives at rest.
    let measure = |size: f64, steps: usize| {
        let time = steps as f64 / STEPS as f64;
        let mut problem = Pushes::new([size * time * (1.0 - time) * Variable::x(); 2]);
        let push = |k: usize| f64::from(k % STEPS < steps) - f64::from(k % STEPS >= STEPS - steps);
        let x: Vec<_> = (0..2 * STEPS).map(|k| size * push(k) * Variable::x()).collect();
        let mut constraints = [0.0; 12];
        problem.values(&x, &mut constraints);
        assert!(constraints.iter().all(|value| value.abs() < 1e-15));
        conic::optimality(&problem, &x)
    };
    assert!(measure(1.0, 4) < 1e-12);
    // Two thirds of the push for 8 steps covers the same 0.16. The problem is linear, so the measure
    // is at most what the optimum saves, and at least that less the proximal term of the step to it.
    let saving = 2.0 * (2.0 / 3.0 * 0.8 - 0.4);
    let proximal_term = 16.0 * (1.0 / 9.0 + 4.0 / 9.0) / (2.0 * 10.0 * STEPS as f64);
    let optimality = measure(2.0 / 3.0, 8);
    assert!((saving - proximal_term - 1e-9..saving).contains(&optimality), "{optimality}");
}

#[test]
fn neither_method_claims_a_distance_beyond_reach() {
    for method in [Method::ConicSqp, Method::Slsqp(Coordinates::Spherical { is_bounded: false })] {
        let outcome = solve(method, [0.3 * Variable::x(), 0.1 * Variable::y()]);
        assert!(
            !outcome.converged && outcome.violation > 0.04,
            "{method:?}: {}",
            outcome.violation
        );
    }
}

/// Holds a problem's derivatives to finite differences. These are one-sided and of third order,
/// so that they also hold at the kink of a block of zero length. A short step is spoilt by rounding
/// in some rows and a long one by curvature in others, so one of two must agree.
pub fn assert_derivatives(problem: &mut dyn Problem, x: &[Variable]) {
    let (mut exact, count) = (Derivatives::zeros(problem.blocks()), problem.constraint_count());
    problem.values(x, &mut vec![0.0; count]).unwrap();
    problem.derivatives(&mut exact);
    for (block, axis) in (0..x.len()).flat_map(|block| [0, 1, 2].map(|axis| (block, axis))) {
        let own = problem.blocks()[block].rows.clone();
        let [short, long] = [2e-6, 2e-5].map(|step| {
            let [here, a, b, c] = [0.0, 1.0, 2.0, 3.0].map(|steps| {
                let (mut x, mut rows) = (x.to_vec(), vec![0.0; count]);
                x[block][axis] += steps * step;
                let objective = problem.values(&x, &mut rows).unwrap();
                nalgebra::DVector::from(rows).push(objective)
            });
            (18.0 * (a - &here) - 9.0 * (b - &here) + 2.0 * (c - &here)) / (6.0 * step)
        });
        let way = Variable::ith(axis, 1.0)
            .push(x[block].try_normalize(0.0).map_or(1.0, |unit| unit[axis]));
        for row in 0..=count {
            let (got, tolerance) = match row {
                _ if row == count => (exact.objective[block].dot(&way), 1e-8),
                _ if own.contains(&row) => (
                    exact.constraints(block)[row - own.start].dot(&way),
                    2e-8 * (1.0 + short[row].abs()),
                ),
                _ => (0.0, 2e-8),
            };
            let error = (got - short[row]).abs().min((got - long[row]).abs());
            assert!(error < tolerance, "{block} {axis} {row}: {got} {} {}", short[row], long[row]);
        }
    }
}
