//! Forward-mode automatic differentiation, by the dual numbers of the `num-dual` crate.

use nalgebra::{DMatrix, DVector, SVector, U1, Vector3};
use num_dual::{Derivative, DualNum, DualSVec64};

use super::Vec3;

/// How many variables one pass differentiates by. More make fewer passes, each of them slower.
const BATCH: usize = 7;

/// A plain number, or one that carries derivatives.
pub trait Number: DualNum<Primitive = f64> + Copy {}
impl<D: DualNum<Primitive = f64> + Copy> Number for D {}

pub type Batch = DualSVec64<BATCH>;

/// The values of a function of many variables, and its Jacobian.
pub fn jacobian(
    x: &[f64],
    function: impl Fn(&[Batch]) -> Vec<Batch>,
) -> (DVector<f64>, DMatrix<f64>) {
    let (mut values, mut jacobian) = (DVector::zeros(0), DMatrix::zeros(0, 0));
    for first in (0..x.len().max(1)).step_by(BATCH) {
        let seeded = |(index, &value): (usize, &f64)| match index.checked_sub(first) {
            Some(lane) if lane < BATCH => Batch::new(
                value,
                Derivative::some(SVector::<f64, BATCH>::from_fn(|k, _| {
                    f64::from(u8::from(k == lane))
                })),
            ),
            _ => Batch::from(value),
        };
        let outputs = function(&x.iter().enumerate().map(seeded).collect::<Vec<_>>());
        if first == 0 {
            values = DVector::from_iterator(outputs.len(), outputs.iter().map(|output| output.re));
            jacobian = DMatrix::zeros(outputs.len(), x.len());
        }
        for (row, output) in outputs.iter().enumerate() {
            let lanes = output.eps.unwrap_generic(nalgebra::Const::<BATCH>, U1);
            for (column, derivative) in (first..x.len()).zip(&lanes) {
                jacobian[(row, column)] = *derivative;
            }
        }
    }
    (values, jacobian)
}

pub fn lift<D: Number>(vector: &Vec3) -> Vector3<D> {
    vector.map(D::from)
}

/// The length of a vector, with a derivative of zero where it is zero.
pub fn length<D: Number>(vector: &Vector3<D>) -> D {
    (vector.dot(vector) + 1e-40).sqrt()
}

/// `value`, or the bound that it passes. NaN stays NaN.
pub fn clamped<D: Number>(value: D, [least, most]: [f64; 2]) -> D {
    match value.re() {
        re if re < least => least.into(),
        re if re > most => most.into(),
        _ => value,
    }
}

/// A polynomial whose coefficients are in ascending powers.
pub fn polynomial<D: Number>(coefficients: &[f64], x: D) -> D {
    coefficients.iter().rev().fold(D::from(0.0), |sum, coefficient| sum * x + *coefficient)
}
