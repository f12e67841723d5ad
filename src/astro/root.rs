//! A bracketed root finder, which turns any fast local iteration into one that cannot fail.

/// Enough halvings to narrow any bracket that the callers use to one rounding.
const MAX_STEPS: usize = 300;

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
pub fn halley([value, slope, bend, jerk]: [f64; 4], size: f64) -> Step {
    let delta = -value * slope / (slope * slope - 0.5 * value * bend);
    // The error after the step is about `delta` times the sum of squares that this bounds.
    let nearly_straight =
        (delta * bend).abs() <= 1e-6 * slope && (delta * delta * jerk).abs() <= 1e-12 * slope;
    Step {
        above: value > 0.0 || value.is_nan(),
        delta,
        last: nearly_straight && value.abs() <= 1e-4 * size * slope && slope.is_finite(),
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
