//! A stream's words, drawn ahead.
//!
//! A random subset takes words only for the parts of its pool that are not empty. On a tape that is
//! arithmetic on a position, where a stream would need branches that cannot be predicted.

use super::picks::Picks;
use crate::bits::random::Stream;
use crate::bits::vector::Vector;

/// The words that are drawn at a time, unless a turn can take nearly as many.
const STRETCH: usize = 512;

/// Subsets are made so many at a time.
const BLOCK: usize = 32;

pub struct Tape {
    /// The words of a stretch and those that its last turn may take. Then, as many again: for each
    /// of them, the subset that `picks` makes of a full word by starting there.
    words: Vec<u64>,
    stretch: usize,
    picks: Picks,
    /// The stream at the first word, at the end of the stretch, and after the last word.
    streams: [Stream; 3],
}

impl Tape {
    /// A turn takes three words and two subsets of rows of `row_words` words. This also returns the
    /// position of the stream's first word.
    pub fn new(stream: &Stream, picks: Picks, row_words: usize) -> (Self, usize) {
        let turn = 3 + 2 * row_words * picks.digits();
        // `Vector::deal` looks at 64 words, whatever it takes.
        let beyond = (turn + 64).next_multiple_of(BLOCK) + Picks::MAX_DIGITS;
        let (stretch, mut end) = (STRETCH.max(2 * beyond).next_multiple_of(BLOCK), stream.clone());
        let mut words = vec![0; 2 * (stretch + beyond)];
        words[stretch..][..beyond].fill_with(|| end.word());
        (Self { words, stretch, picks, streams: [stream.clone(), stream.clone(), end] }, stretch)
    }

    /// Moves on to the next stretch, in which position `at` of this one must lie, and reads from there.
    #[inline(always)]
    pub fn wind(&mut self, at: usize) -> Reader<'_> {
        let half = self.words.len() / 2;
        let (words, subsets) = self.words.split_at_mut(half);
        let [_, first, mut end] = self.streams.clone();
        words.copy_within(self.stretch.., 0);
        fill(&mut words[half - self.stretch..self.stretch], &mut end);
        let next = end.clone();
        fill(&mut words[self.stretch..], &mut end);
        self.streams = [first, next, end];
        for (k, out) in subsets.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            *out = self.picks.among_each(&words[k * BLOCK..]);
        }
        Reader { words: &self.words, at: at - self.stretch, stretch: self.stretch }
    }

    /// The stream from position `at` of this stretch.
    pub fn stream_from(&self, at: usize) -> Stream {
        let mut stream = self.streams[0].clone();
        (0..at).for_each(|_| _ = stream.word());
        stream
    }
}

/// In pairs, which saves the copies between registers that end a single step.
#[inline(always)]
fn fill(words: &mut [u64], stream: &mut Stream) {
    for pair in words.as_chunks_mut().0 {
        *pair = [stream.word(), stream.word()];
    }
}

pub struct Reader<'a> {
    words: &'a [u64],
    at: usize,
    stretch: usize,
}

impl Reader<'_> {
    /// Whether another turn may begin.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.at < self.stretch
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        self.at
    }

    #[inline(always)]
    pub fn word(&mut self) -> u64 {
        self.at += 1;
        self.words[self.at - 1]
    }

    /// What [`Picks::among`] gives for each lane in turn. `picks` must be the tape's, or fair coins.
    #[inline(always)]
    pub fn pick<V: Vector>(&mut self, pool: V, picks: Picks) -> V {
        let (digits, used) = (picks.digits(), pool.nonzero_lanes());
        let first = self.at + if digits == 1 { 0 } else { self.words.len() / 2 };
        self.at += digits * used.count_ones() as usize;
        pool & V::deal(self.words[first..].first_chunk().expect("room for a turn"), digits, used)
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;
    use crate::bits::random::Key;
    use crate::bits::simd::{Kernel, Simd};

    struct MatchesTheStream;

    impl Kernel for MatchesTheStream {
        #[inline(always)]
        fn run<V: Vector>(self) {
            let (mut stream, mut masks) =
                (Key::new(1, 2, 3).stream(0), Key::new(1, 2, 3).stream(1));
            for own in (1..256).map(Picks::new) {
                let (mut tape, mut at) = Tape::new(&stream, own, V::LANES);
                for _ in 0..3 {
                    let mut reader = tape.wind(at);
                    while reader.has_room() {
                        assert_eq!(reader.word(), stream.word());
                        for picks in [own, Picks::new(128)] {
                            let pool = V::splat(masks.word()).keep_lanes(masks.word());
                            let picked = reader.pick(pool, picks);
                            for (&picked, &pool) in picked.lanes().iter().zip(pool.lanes()) {
                                assert_eq!(picked, picks.among(pool, &mut stream));
                            }
                        }
                    }
                    at = reader.position();
                }
                assert_eq!(tape.stream_from(at).word(), stream.word());
            }
        }
    }

    pub fn a_tape_gives_the_words_and_subsets_of_its_stream() {
        Simd::available().for_each(|simd| simd.run(MatchesTheStream));
    }
}
