//! Sorting by a number.
//!
//! The standard sort adds some 2 kB to the page's download for each place that calls it. These
//! callers share one copy.

/// The least key first. Items with equal keys keep their order.
pub fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    let mut order = ranking(items.iter().map(key).zip(0..).collect());
    // Each cycle of the order is turned in place, since a beam search's list is too long to copy.
    for start in 0..items.len() {
        let mut place = start;
        for _ in start..items.len() {
            let source = std::mem::replace(&mut order[place].1, place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[inline(never)]
fn ranking(mut keys: Vec<(f64, usize)>) -> Vec<(f64, usize)> {
    keys.sort_by(|a, b| a.0.total_cmp(&b.0));
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_sort_on_ties_too() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..100 {
            let mut items: Vec<_> = (0..count).map(|place| (random.i8(-5..5), place)).collect();
            let mut wanted = items.clone();
            wanted.sort_by_key(|item| item.0);
            sort_by_number(&mut items, |item| item.0.into());
            assert_eq!(items, wanted);
        }
    }
}
