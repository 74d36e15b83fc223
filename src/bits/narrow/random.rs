//! One xoshiro128++ stream in each lane. It is part of the stream format.
//!
//! A lane's stream moves only when that lane needs a word. So a chain's words do not depend on which
//! others share its vector, and every tier gives the same chains.

use super::Narrow;

#[derive(Clone, Copy)]
pub struct Streams<V>(pub [V; 4]);

impl<V: Narrow> Streams<V> {
    #[inline(always)]
    pub fn word(&mut self) -> V {
        let [a, b, c, d] = self.0;
        let (ca, db) = (c ^ a, d ^ b);
        self.0 = [a ^ db, b ^ ca, ca ^ b.shift_left(9), db.rotate_left(11)];
        a.plus(d).rotate_left(7).plus(a)
    }

    /// A word for the lanes of the mask. The others get one that they must not use.
    #[inline(always)]
    pub fn word_for(&mut self, lanes: V::Mask) -> V {
        let (old, word) = (self.0, self.word());
        for (new, old) in self.0.iter_mut().zip(old) {
            *new = V::select(lanes, *new, old);
        }
        word
    }

    /// Exactly uniform on `0..bound`, for bounds below 2¹⁶, and 0 for a bound of 0. It is Lemire's
    /// multiply and reject, whose first attempt is on the sixteen `random` bits.
    #[inline(always)]
    pub fn below(&mut self, bound: V, random: V) -> V {
        let (mut product, low) = (random.times(bound), V::splat(0xffff));
        if V::any((product & low).less(bound)) {
            std::hint::cold_path();
            let least = surplus(bound);
            while V::any((product & low).less(least)) {
                let again = (product & low).less(least);
                product = V::select(again, (self.word_for(again) & low).times(bound), product);
            }
        }
        product.shift_right(16)
    }
}

/// 2¹⁶ modulo each bound.
#[inline(always)]
fn surplus<V: Narrow>(mut bounds: V) -> V {
    for bound in bounds.lanes_mut() {
        *bound = (1 << 16) % (*bound).max(1);
    }
    bounds
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro128PlusPlus;

    use super::*;

    pub fn a_lane_is_the_xoshiro_of_the_crate() {
        let state = [1u32, 22, 333, 4444];
        let (mut ours, mut theirs) =
            (Streams(state), Xoshiro128PlusPlus::from_seed(bytemuck::cast(state)));
        for _ in 0..100 {
            ours.word_for(0);
            assert_eq!(ours.word_for(u32::MAX), theirs.next_u32());
        }
    }

    pub fn the_attempts_that_stand_give_each_value_equally_often() {
        for bound in [1u32, 3, 7, 30, 1000] {
            let mut times = vec![0; bound as usize];
            for random in 0..1 << 16 {
                let mut stream = Streams([1u32, 2, 3, 4]);
                let drawn = stream.below(bound, random);
                times[drawn as usize] += u32::from(stream.0 == [1, 2, 3, 4]);
            }
            assert!(times.iter().all(|&each| each == (1 << 16) / bound), "{bound}");
        }
    }
}
