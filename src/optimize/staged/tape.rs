//! Exact first and second derivatives of a short calculation, by recording it and going backward.
//!
//! Dual numbers would carry every second derivative of every output. Going backward gives the one
//! weighted sum of them that is needed, at a tenth of the cost.

use std::cell::RefCell;
use std::ops::{Add, Mul, Neg, Sub};

use nalgebra::SVector;

/// A plain number, or one whose arithmetic is recorded.
pub trait Scalar:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    fn value(self) -> f64;

    /// Any function of this number, given by its value and its first two derivatives here.
    fn through(self, function: [f64; 3]) -> Self;

    /// A number that depends on nothing.
    #[inline]
    fn constant(self, value: f64) -> Self {
        self * 0.0 + value
    }

    #[inline]
    fn inverse(self) -> Self {
        let y = self.value().recip();
        self.through([y, -y * y, 2.0 * y * y * y])
    }

    #[inline]
    fn root(self) -> Self {
        let y = self.value().sqrt();
        self.through([y, 0.5 / y, -0.25 / (y * y * y)])
    }

    #[inline]
    fn inverse_root(self) -> Self {
        let over = self.value().recip();
        let y = over.sqrt();
        self.through([y, -0.5 * y * over, 0.75 * y * over * over])
    }

    #[inline]
    fn exponential(self) -> Self {
        self.through([self.value().exp(); 3])
    }

    #[inline]
    fn cos_sin(self) -> [Self; 2] {
        let (sin, cos) = self.value().sin_cos();
        [self.through([cos, -sin, -cos]), self.through([sin, cos, -sin])]
    }

    /// The angle of a vector from the x axis.
    fn angle([x, y]: [Self; 2]) -> Self {
        let (here_x, here_y) = (x.value(), y.value());
        let tangent_of_change = (y * here_x - x * here_y) * (x * here_x + y * here_y).inverse();
        tangent_of_change + here_y.atan2(here_x)
    }
}

impl Scalar for f64 {
    #[inline]
    fn value(self) -> f64 {
        self
    }

    #[inline]
    fn through(self, function: [f64; 3]) -> Self {
        function[0]
    }
}

/// One operation on two earlier ones.
#[derive(Clone, Copy)]
struct Node {
    from: [u32; 2],
    slopes: [f64; 2],
    /// The derivative by one and then the other.
    twist: f64,
}

/// A record of a calculation on `N` inputs.
#[derive(Default)]
pub struct Tape<const N: usize> {
    nodes: RefCell<Vec<Node>>,
}

/// A number that moves `scale` times as fast as a node, so that constants need no nodes.
#[derive(Clone, Copy)]
pub struct Taped<'a> {
    nodes: &'a RefCell<Vec<Node>>,
    value: f64,
    node: u32,
    scale: f64,
}

/// Room for the sweeps over a tape, with `N` numbers for each node.
#[derive(Default)]
pub struct Scratch<const N: usize> {
    forward: Vec<SVector<f64, N>>,
    backward: Vec<SVector<f64, N>>,
    weights: Vec<f64>,
}

impl<const N: usize> Tape<N> {
    /// Forgets the last calculation and begins another.
    pub fn inputs(&self, values: [f64; N]) -> [Taped<'_>; N] {
        let mut nodes = self.nodes.borrow_mut();
        nodes.clear();
        nodes.resize(N, Node { from: [0; 2], slopes: [0.0; 2], twist: 0.0 });
        std::array::from_fn(|k| Taped {
            nodes: &self.nodes,
            value: values[k],
            node: k as u32,
            scale: 1.0,
        })
    }

    /// For each input, the slopes of `R` weighted sums of the outputs.
    pub fn pull_back<'a, 's, const R: usize>(
        &self,
        weighted: impl IntoIterator<Item = (Taped<'a>, SVector<f64, R>)>,
        Scratch { backward, .. }: &'s mut Scratch<R>,
    ) -> &'s [SVector<f64, R>] {
        let nodes = self.nodes.borrow();
        backward.clear();
        backward.resize(nodes.len(), SVector::zeros());
        for (output, weights) in weighted {
            backward[output.node as usize] += weights * output.scale;
        }
        for (k, Node { from, slopes, .. }) in nodes.iter().enumerate().skip(N).rev() {
            let here = backward[k];
            backward[from[0] as usize] += here * slopes[0];
            backward[from[1] as usize] += here * slopes[1];
        }
        &backward[..N]
    }

    /// The rows of the Hessian of a weighted sum of the outputs. Afterwards, [`Scratch::gradient`]
    /// knows every number of the calculation.
    pub fn hessian<'a, 's>(
        &self,
        weighted: impl IntoIterator<Item = (Taped<'a>, f64)>,
        Scratch { forward, backward, weights }: &'s mut Scratch<N>,
    ) -> &'s [SVector<f64, N>] {
        let nodes = self.nodes.borrow();
        forward.clear();
        forward.extend((0..N).map(|k| SVector::from_fn(|row, _| f64::from(row == k))));
        for Node { from, slopes, .. } in &nodes[N..] {
            let [a, b] = from.map(|k| &forward[k as usize]);
            forward.push(a * slopes[0] + b * slopes[1]);
        }
        backward.clear();
        backward.resize(nodes.len(), SVector::zeros());
        weights.clear();
        weights.resize(nodes.len(), 0.0);
        for (output, weight) in weighted {
            weights[output.node as usize] += weight * output.scale;
        }
        for (k, Node { from, slopes, twist }) in nodes.iter().enumerate().skip(N).rev() {
            let (here, weight, [a, b]) = (backward[k], weights[k], from.map(|k| k as usize));
            weights[a] += weight * slopes[0];
            weights[b] += weight * slopes[1];
            if *twist == 0.0 {
                backward[a] += here * slopes[0];
                backward[b] += here * slopes[1];
            } else {
                backward[a] += here * slopes[0] + forward[b] * (weight * twist);
                backward[b] += here * slopes[1] + forward[a] * (weight * twist);
            }
        }
        &backward[..N]
    }
}

impl<const N: usize> Scratch<N> {
    pub fn gradient(&self, of: Taped) -> SVector<f64, N> {
        self.forward[of.node as usize] * of.scale
    }
}

impl Taped<'_> {
    #[inline]
    fn record(self, other: Self, value: f64, [mine, its]: [f64; 2], twist: f64) -> Self {
        let mut nodes = self.nodes.borrow_mut();
        let node = nodes.len() as u32;
        nodes.push(Node {
            from: [self.node, other.node],
            slopes: [mine * self.scale, its * other.scale],
            twist: twist * self.scale * other.scale,
        });
        Self { value, node, scale: 1.0, ..self }
    }
}

impl Scalar for Taped<'_> {
    #[inline]
    fn value(self) -> f64 {
        self.value
    }

    #[inline]
    fn through(self, [value, slope, bend]: [f64; 3]) -> Self {
        // A twist counts twice, once in each order.
        self.record(self, value, [slope, 0.0], 0.5 * bend)
    }
}

impl Add for Taped<'_> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.record(other, self.value + other.value, [1.0; 2], 0.0)
    }
}

impl Sub for Taped<'_> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.record(other, self.value - other.value, [1.0, -1.0], 0.0)
    }
}

impl Mul for Taped<'_> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.record(other, self.value * other.value, [other.value, self.value], 1.0)
    }
}

impl Neg for Taped<'_> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Add<f64> for Taped<'_> {
    type Output = Self;

    #[inline]
    fn add(self, constant: f64) -> Self {
        Self { value: self.value + constant, ..self }
    }
}

impl Mul<f64> for Taped<'_> {
    type Output = Self;

    #[inline]
    fn mul(self, constant: f64) -> Self {
        Self { value: self.value * constant, scale: self.scale * constant, ..self }
    }
}
