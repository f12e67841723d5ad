//! Products of small matrices.

use nalgebra::SMatrix;

/// At these sizes nalgebra's own product calls a general routine, which is several times slower.
#[inline(always)]
pub fn product<const R: usize, const K: usize, const C: usize>(
    left: &SMatrix<f64, R, K>,
    right: &SMatrix<f64, K, C>,
) -> SMatrix<f64, R, C> {
    let mut columns = [[0.0; R]; C];
    for (column, weights) in columns.iter_mut().zip(&right.data.0) {
        *column = left.data.0[0].map(|entry| entry * weights[0]);
        for (source, weight) in left.data.0.iter().zip(weights).skip(1) {
            column.iter_mut().zip(source).for_each(|(sum, entry)| *sum += entry * weight);
        }
    }
    columns.into()
}
