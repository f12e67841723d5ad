//! Numbers as people and spreadsheets write them.

/// What stands before the decimals.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

/// The mark that a number must have been written with, if it can be only one.
pub fn mark_of(text: &str) -> Option<Mark> {
    match [Mark::Point, Mark::Comma].map(|mark| read_with(text, mark).is_some()) {
        [true, false] => Some(Mark::Point),
        [false, true] => Some(Mark::Comma),
        _ => None,
    }
}

/// Reads a finite number. With no mark known, `1.500` has a point, and `1,500` is refused.
pub fn read(text: &str, mark: Option<Mark>) -> Result<f64, &'static str> {
    // The cause, worded to follow the text in a message.
    const NO_NUMBER: &str = "is not a number";
    match (mark, [Mark::Point, Mark::Comma].map(|mark| read_with(text, mark))) {
        (Some(Mark::Comma), [point, comma]) => comma.or(point).ok_or(NO_NUMBER),
        (None, [Some(_), Some(_)]) if text.contains(',') => {
            Err("is ambiguous: the comma may mark decimals or thousands. Use a point, or no mark")
        }
        (_, [point, comma]) => point.or(comma).ok_or(NO_NUMBER),
    }
}

fn read_with(text: &str, mark: Mark) -> Option<f64> {
    let (decimal, grouping) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let text = text.trim().trim_matches(['"', '\'']).trim().replace('\u{2212}', "-");
    let (digits, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((&text, "0"));
    let (whole, decimals) = digits.split_once(decimal).unwrap_or((digits, ""));
    let mut groups = whole.trim_start_matches(['+', '-']).split(|letter: char| {
        letter == grouping || letter.is_whitespace() || "'’".contains(letter)
    });
    let (first, rest): (_, Vec<_>) = (groups.next()?, groups.collect());
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.iter().all(|group| group.len() == 3);
    let sign = whole.get(..whole.len() - whole.trim_start_matches(['+', '-']).len())?;
    let plain = format!("{sign}{first}{}.{decimals}e{exponent}", rest.concat());
    plain.parse().ok().filter(|value: &f64| value.is_finite() && (rest.is_empty() || is_grouped))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn reads_what_is_clear_and_refuses_what_is_not() {
        for text in
            ["1234.5", " \"1234,5\"", "1,234.5", "1.234,5", "1\u{a0}234,5", "1'234.5", "+1.2345D3"]
        {
            assert_eq!(read(text, None), Ok(1234.5), "{text}");
        }
        assert_eq!((read("\u{2212}.5", None), read("0,500", None)), (Ok(-0.5), Ok(0.5)));
        assert_eq!((read("1.500", None), read("1.500", Some(Mark::Comma))), (Ok(1.5), Ok(1500.0)));
        assert!(read("1,500", None).unwrap_err().contains("ambiguous"));
        for text in ["", ".", "NaN", "inf", "1e999", "1 2", "1,2,3", "--1", "5 kg", "2022-08-01"] {
            assert_eq!(read(text, None), Err("is not a number"), "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn a_number_comes_back_with_either_mark(value in -1e12..1e12_f64) {
            prop_assert_eq!(read(&value.to_string(), None), Ok(value));
            prop_assert_eq!(read(&format!("{value:e}").replace('.', ","), Some(Mark::Comma)), Ok(value));
        }
    }
}
