//! Safeguarded root finding: a fast local iteration, with bisection to fall back on.
//!
//! The rule for bisecting is that of `rtsafe`, in Press and others, *Numerical Recipes*, section 9.4.

/// Enough halvings to narrow any bracket that the callers use to one rounding.
const MAX_STEPS: usize = 300;
/// Halley's step is the last if the terms in the second and the third derivative, relative to the
/// first, are below these. Larger values save an evaluation and lose the last digits.
const NEGLIGIBLE_TERMS: [f64; 2] = [1e-6, 1e-12];
/// The step must also be below this share of the root, so that its own rounding does not count.
const LAST_STEP: f64 = 1e-4;

/// What one evaluation says about the root.
pub struct Step {
    /// Whether the point lies above the root. An overflow counts as above.
    pub above: bool,
    /// The move that the local method proposes.
    pub delta: f64,
    /// Whether that move lands on the root to full precision.
    pub last: bool,
}

/// Finds the only root between `low` and `high`.
///
/// It takes the proposed move while that stays in the bracket and keeps shrinking, and bisects
/// otherwise.
#[inline]
pub fn find(mut low: f64, mut high: f64, guess: f64, step: impl Fn(f64) -> Step) -> f64 {
    let mut x = if (low..=high).contains(&guess) { guess } else { 0.5 * (low + high) };
    let mut moves = [f64::INFINITY; 2];
    for _ in 0..MAX_STEPS {
        let Step { above, delta, last } = step(x);
        if last {
            return x + delta;
        }
        if above {
            high = x;
        } else {
            low = x;
        }
        let mut next = x + delta;
        if !(next > low && next < high && delta.abs() <= 0.5 * moves[0]) {
            next = 0.5 * (low + high);
            if next <= low || next >= high {
                break;
            }
        }
        moves = [moves[1], (next - x).abs()];
        x = next;
    }
    x
}

/// Halley's step on a rising function, from its value and first three derivatives.
///
/// `size` is the magnitude against which the error of the root is judged.
#[inline]
pub fn halley([value, d1, d2, d3]: [f64; 4], size: f64) -> Step {
    let delta = -value * d1 / (d1 * d1 - 0.5 * value * d2);
    // The error after the step is about `delta` times the square of the first term plus the second.
    let is_nearly_linear = (delta * d2).abs() <= NEGLIGIBLE_TERMS[0] * d1
        && (delta * delta * d3).abs() <= NEGLIGIBLE_TERMS[1] * d1;
    Step {
        above: value > 0.0 || value.is_nan(),
        delta,
        last: is_nearly_linear && value.abs() <= LAST_STEP * size * d1 && d1.is_finite(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bisects_when_the_proposals_are_useless() {
        for delta in [f64::NAN, 1e9, 0.0, 1e-9] {
            let root = find(0.0, 2.0, 1.0, |x| Step { above: x * x > 2.0, delta, last: false });
            assert!((root - 2f64.sqrt()).abs() < 1e-15, "{delta}: {root}");
        }
    }
}
