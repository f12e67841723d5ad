//! Sorting by a number.
//!
//! The standard sort adds some 2 kB to the page's download for each place that calls it. These
//! callers share one copy.

/// The least key first. Items with equal keys keep their order.
pub fn sort_by_number<T>(items: &mut Vec<T>, key: impl Fn(&T) -> f64) {
    let order = ranking(items.iter().map(key).zip(0..).collect());
    let mut left: Vec<_> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|(_, index)| left[index].take()));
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
