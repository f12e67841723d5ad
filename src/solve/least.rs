//! The least round value that is enough.

/// Halvings of the gap. Rounding to two or three digits usually ends them sooner.
const BISECTIONS: usize = 9;

/// Tries the `rising` values until one `works`, and then bisects between it and the last that failed.
/// The answer is the last value that worked.
pub fn least(
    mut failing: f64,
    rising: impl IntoIterator<Item = f64>,
    round_up: impl Fn(f64) -> f64,
    mut works: impl FnMut(f64) -> bool,
) -> Option<f64> {
    let mut working = rising.into_iter().map(&round_up).find(|&value| {
        let is_enough = value > failing && works(value);
        if !is_enough {
            failing = failing.max(value);
        }
        is_enough
    })?;
    for _ in 0..BISECTIONS {
        // Short of the middle, so that rounding up can reach the value just above the failing one.
        let value = round_up(failing + 0.45 * (working - failing));
        if value >= working {
            break;
        }
        *(if works(value) { &mut working } else { &mut failing }) = value;
    }
    Some(working)
}

/// Rounds up to so many significant digits.
pub fn rounded_up(value: f64, digits: u8) -> f64 {
    let exponent = value.abs().log10().floor() + 1.0 - f64::from(digits);
    // The quotient of a value that is round already may be a hair too large.
    let leading = (value / 10f64.powf(exponent) - 1e-9).ceil();
    format!("{leading}e{exponent}").parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_first_round_value_past_the_edge_on_either_side_of_zero() {
        let two_digits = |value| rounded_up(value, 2);
        assert_eq!(least(0.5, [0.75, 1.5], two_digits, |value| value > 0.811), Some(0.82));
        assert_eq!(least(-900.0, [-500.0], two_digits, |value| value > -813.4), Some(-810.0));
        assert_eq!(least(1.0, [2.0, 4.0], two_digits, |value| value > 5.0), None);
        assert_eq!([0.0, 0.28, 1.1].map(two_digits), [0.0, 0.28, 1.1]);
    }
}
