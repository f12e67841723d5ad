//! The terms of a sum of norms: each a function of a few variables, and what its value costs.

use nalgebra::Matrix3;

use crate::astro::Vec3;

/// The most variables on which one term depends.
const WIDTH: usize = 12;

/// A value r costs `norm * sqrt(|r|^2 + floor^2) + linear * r.x`.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    norm: f64,
    floor: f64,
    linear: f64,
}

impl Shape {
    pub fn norm(weight: f64) -> Self {
        Self { norm: weight, floor: 0.0, linear: 0.0 }
    }

    /// The hypotenuse of the norm and a constant.
    pub fn hypotenuse(weight: f64, floor: f64) -> Self {
        Self { floor, ..Self::norm(weight) }
    }

    /// The positive part of a number, which is the mean of the number and its size.
    pub fn excess(weight: f64) -> Self {
        Self { linear: 0.5 * weight, ..Self::norm(0.5 * weight) }
    }

    pub fn linear(weight: f64) -> Self {
        Self { linear: weight, ..Self::norm(0.0) }
    }

    #[inline]
    fn length(&self, value: &Vec3, epsilon: f64) -> f64 {
        (value.norm_squared() + self.floor * self.floor + epsilon * epsilon).sqrt()
    }

    #[inline]
    pub fn at(&self, value: &Vec3, epsilon: f64) -> f64 {
        self.norm * self.length(value, epsilon) + self.linear * value.x
    }
}

#[derive(Debug, Clone)]
pub struct Term {
    pub shape: Shape,
    /// A number stands in its first part.
    pub value: Vec3,
    width: usize,
    columns: [usize; WIDTH],
    /// The value's derivative by the variable of each column.
    pub gradients: [Vec3; WIDTH],
}

impl Term {
    #[inline]
    pub fn columns(&self) -> &[usize] {
        &self.columns[..self.width]
    }

    /// The change of its value over a step, to first order.
    #[inline]
    pub(super) fn change(&self, step: &[f64]) -> Vec3 {
        self.columns().iter().zip(&self.gradients).map(|(&column, by)| by * step[column]).sum()
    }

    /// The gradient of its cost by its value.
    #[inline]
    pub(super) fn slope(&self, epsilon: f64) -> Vec3 {
        let Shape { norm, linear, .. } = self.shape;
        self.value * (norm / self.shape.length(&self.value, epsilon)) + Vec3::x() * linear
    }

    /// The Hessian of its cost by its value, with the dual in place of one unit vector. A dual of zero
    /// gives iteratively reweighted least squares, and the true one Newton's method.
    #[inline]
    pub(super) fn curvature(&self, dual: &Vec3, epsilon: f64) -> Matrix3<f64> {
        let over_length = self.shape.length(&self.value, epsilon).recip();
        let half = self.value * (0.5 * over_length);
        Matrix3::from_fn(|i, j| f64::from(i == j) - dual[i] * half[j] - dual[j] * half[i])
            * (self.shape.norm * over_length)
    }

    /// Newton's step for the dual, cut back to the unit ball.
    #[inline]
    pub(super) fn next_dual(&self, dual: &Vec3, change: &Vec3, epsilon: f64) -> Vec3 {
        let length = self.shape.length(&self.value, epsilon);
        let next = (self.value + change - dual * (self.value.dot(change) / length)) / length;
        next / next.norm().max(1.0)
    }
}

#[derive(Debug, Default)]
pub struct Terms {
    pub all: Vec<Term>,
    is_free: Vec<bool>,
}

impl Terms {
    pub fn reset(&mut self, is_free: impl Iterator<Item = bool>) {
        self.all.clear();
        self.is_free.clear();
        self.is_free.extend(is_free);
    }

    /// With its derivatives by some variables, in the order of their indices.
    #[inline]
    pub fn add(&mut self, shape: Shape, value: Vec3, by: impl IntoIterator<Item = (usize, Vec3)>) {
        let (columns, gradients) = ([0; WIDTH], [Vec3::zeros(); WIDTH]);
        let mut term = Term { shape, value, width: 0, columns, gradients };
        by.into_iter().filter(|(column, _)| self.is_free[*column]).for_each(
            |(column, gradient)| {
                (term.columns[term.width], term.gradients[term.width]) = (column, gradient);
                term.width += 1;
            },
        );
        self.all.push(term);
    }

    pub fn sum(&self, epsilon: f64) -> f64 {
        self.all.iter().map(|term| term.shape.at(&term.value, epsilon)).sum()
    }
}
