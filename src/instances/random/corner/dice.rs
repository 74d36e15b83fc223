//! The random choices of one corner case.

use crate::Trait;
use crate::bits::random::Stream;

pub struct Dice<'a> {
    pub stream: Stream,
    /// The traits whose coins always say no.
    pub without: &'a [Trait],
}

impl Dice<'_> {
    pub fn one_in(&mut self, count: usize) -> bool {
        self.stream.below(count) == 0
    }

    /// Whether the problem is given a trait on purpose. It may also get one by chance.
    pub fn toss(&mut self, oddity: Trait, one_in: usize) -> bool {
        self.one_in(one_in) && !self.without.contains(&oddity)
    }

    pub fn between(&mut self, least: u32, most: u32) -> u32 {
        least + self.stream.below((most - least) as usize + 1) as u32
    }

    pub fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.stream.below(values.len())]
    }
}
