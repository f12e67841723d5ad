//! Reverse-mode automatic differentiation on a tape, with second derivatives by forward over
//! reverse (Griewank and Walther, Evaluating Derivatives).
//!
//! Dual numbers would carry every second derivative of every output. The reverse mode gives the one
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
    fn chain_rule(self, function: [f64; 3]) -> Self;

    /// A number that depends on nothing.
    #[inline]
    fn constant(self, value: f64) -> Self {
        self * 0.0 + value
    }

    #[inline]
    fn inverse(self) -> Self {
        let y = self.value().recip();
        self.chain_rule([y, -y * y, 2.0 * y * y * y])
    }

    #[inline]
    fn root(self) -> Self {
        let y = self.value().sqrt();
        self.chain_rule([y, 0.5 / y, -0.25 / (y * y * y)])
    }

    #[inline]
    fn inverse_root(self) -> Self {
        let over = self.value().recip();
        let y = over.sqrt();
        self.chain_rule([y, -0.5 * y * over, 0.75 * y * over * over])
    }

    #[inline]
    fn exponential(self) -> Self {
        self.chain_rule([self.value().exp(); 3])
    }

    #[inline]
    fn cos_sin(self) -> [Self; 2] {
        let (sin, cos) = self.value().sin_cos();
        [self.chain_rule([cos, -sin, -cos]), self.chain_rule([sin, cos, -sin])]
    }

    /// The angle of a vector from the x axis. A small change of angle equals its own tangent to
    /// second order, so the tangent supplies the derivatives.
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
    fn chain_rule(self, function: [f64; 3]) -> Self {
        function[0]
    }
}

/// One operation on two earlier ones.
#[derive(Clone, Copy)]
struct Node {
    from: [u32; 2],
    partials: [f64; 2],
    /// The second derivative by one operand and then the other.
    mixed_partial: f64,
}

/// A record of a calculation on `N` inputs.
#[derive(Default)]
pub struct Tape<const N: usize> {
    nodes: RefCell<Vec<Node>>,
}

/// A recorded number. Its derivatives are `scale` times those of its node, so that adding a
/// constant or multiplying by one needs no new node.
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
        nodes.resize(N, Node { from: [0; 2], partials: [0.0; 2], mixed_partial: 0.0 });
        std::array::from_fn(|k| Taped {
            nodes: &self.nodes,
            value: values[k],
            node: k as u32,
            scale: 1.0,
        })
    }

    /// For each input, the derivatives of `R` weighted sums of the outputs.
    pub fn adjoints<'a, 's, const R: usize>(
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
        for (k, Node { from, partials, .. }) in nodes.iter().enumerate().skip(N).rev() {
            let here = backward[k];
            backward[from[0] as usize] += here * partials[0];
            backward[from[1] as usize] += here * partials[1];
        }
        &backward[..N]
    }

    /// The rows of the Hessian of a weighted sum of the outputs. Afterwards, [`Scratch::gradient`]
    /// gives the gradient of any number in the calculation.
    pub fn hessian<'a, 's>(
        &self,
        weighted: impl IntoIterator<Item = (Taped<'a>, f64)>,
        Scratch { forward, backward, weights }: &'s mut Scratch<N>,
    ) -> &'s [SVector<f64, N>] {
        let nodes = self.nodes.borrow();
        forward.clear();
        forward.extend((0..N).map(|k| SVector::from_fn(|row, _| f64::from(row == k))));
        for Node { from, partials, .. } in &nodes[N..] {
            let [a, b] = from.map(|k| &forward[k as usize]);
            forward.push(a * partials[0] + b * partials[1]);
        }
        backward.clear();
        backward.resize(nodes.len(), SVector::zeros());
        weights.clear();
        weights.resize(nodes.len(), 0.0);
        for (output, weight) in weighted {
            weights[output.node as usize] += weight * output.scale;
        }
        for (k, Node { from, partials, mixed_partial }) in nodes.iter().enumerate().skip(N).rev() {
            let (here, weight, [a, b]) = (backward[k], weights[k], from.map(|k| k as usize));
            weights[a] += weight * partials[0];
            weights[b] += weight * partials[1];
            if *mixed_partial == 0.0 {
                backward[a] += here * partials[0];
                backward[b] += here * partials[1];
            } else {
                backward[a] += here * partials[0] + forward[b] * (weight * mixed_partial);
                backward[b] += here * partials[1] + forward[a] * (weight * mixed_partial);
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
    fn record(
        self,
        other: Self,
        value: f64,
        [by_self, by_other]: [f64; 2],
        mixed_partial: f64,
    ) -> Self {
        let mut nodes = self.nodes.borrow_mut();
        let node = nodes.len() as u32;
        nodes.push(Node {
            from: [self.node, other.node],
            partials: [by_self * self.scale, by_other * other.scale],
            mixed_partial: mixed_partial * self.scale * other.scale,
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
    fn chain_rule(self, [value, first, second]: [f64; 3]) -> Self {
        // Both operands are this number, so the mixed partial is counted twice.
        self.record(self, value, [first, 0.0], 0.5 * second)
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
