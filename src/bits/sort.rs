//! A stable sort for code that is not hot. The standard one is compiled anew for each type and each closure, which
//! adds up to a good part of the build. This one is compiled once.

use std::cmp::Ordering;

pub trait SortCold<T> {
    fn sort_cold_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn sort_cold_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.sort_cold_by(|first, second| key(first).cmp(&key(second)));
    }
}

impl<T> SortCold<T> for [T] {
    fn sort_cold_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &|first, second| compare(&self[first], &self[second]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }
}

/// For each place in turn, the place to swap it with.
#[inline(never)]
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sorted = Vec::from_iter(0..length);
    sorted.sort_by(|&first, &second| compare(first, second));
    let (mut item_at, mut place_of) = (Vec::from_iter(0..length), Vec::from_iter(0..length));
    for (place, item) in sorted.iter_mut().enumerate() {
        let (other, displaced) = (place_of[*item], item_at[place]);
        (item_at[other], place_of[displaced], *item) = (displaced, other, other);
    }
    sorted
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::SortCold;
    use crate::bits::random::Key;

    pub fn it_is_the_standard_stable_sort() {
        let mut stream = Key::new(1, 0, 0).stream(0);
        for length in 0..60 {
            let mut ours = Vec::from_iter((0..length).map(|place| (stream.below(9), place)));
            let mut standard = ours.clone();
            ours.sort_cold_by_key(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
