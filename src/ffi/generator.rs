//! `posetgen_generator`.

use std::mem::MaybeUninit;

use super::boundary::{Status, answer, boundary, given, output, zeroed};
use super::options::Options;
use crate::{Generator, Poset, Relation, Spec};

/// A generator at poset 0. It does not keep `options`.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_new(
    options: Option<&Options>,
    generator: Option<&mut MaybeUninit<Box<Generator>>>,
) -> Status {
    answer(generator, || given(options, "options")?.generator().map(Box::new))
}

/// Frees a generator.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_free(generator: Option<Box<Generator>>) {
    drop(generator);
}

/// Lends the next poset, until the generator is next used or freed. Posets are drawn in groups,
/// so one at a time is cheap.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_next<'a>(
    generator: Option<&'a mut Generator>,
    poset: Option<&mut MaybeUninit<&'a Poset>>,
) -> Status {
    answer(poset, || given(generator, "generator")?.next_poset())
}

/// Writes the next `count` posets to `rows`, which has room for `length` words. A poset is n
/// rows of (n + 63) / 64 words; bit j % 64 of word j / 64 of row i says that (i, j) is in
/// `relation`, a POSETGEN_RELATION constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_generator_fill(
    generator: Option<&mut Generator>,
    count: usize,
    relation: u32,
    rows: *mut u64,
    length: usize,
) -> Status {
    boundary(|| {
        let generator = given(generator, "generator")?;
        let needed = count.saturating_mul(generator.words_per_poset());
        // SAFETY: the header asks for a buffer of that length.
        let rows = unsafe { output(rows, length, needed, "rows") }?;
        generator.fill_prepared(count, Relation::from_code(relation)?, rows, zeroed)
    })
}

/// A generator at the same poset, which goes on by itself. No pilot runs again.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_clone(
    generator: Option<&Generator>,
    copy: Option<&mut MaybeUninit<Box<Generator>>>,
) -> Status {
    answer(copy, || {
        let generator = given(generator, "generator")?;
        let mut copy = Generator::with_runtime(generator.spec(), generator.runtime)?;
        copy.seek(generator.next_number());
        Ok(copy.into())
    })
}

/// The words that one poset takes in posetgen_generator_fill.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_words_per_poset(
    generator: Option<&Generator>,
    words: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(words, || Ok(given(generator, "generator")?.words_per_poset()))
}

/// Makes poset number `k` the next one, in constant time.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_seek(generator: Option<&mut Generator>, k: u64) -> Status {
    boundary(|| given(generator, "generator").map(|generator| generator.seek(k)))
}

/// The number of the next poset.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_position(
    generator: Option<&Generator>,
    k: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(k, || Ok(given(generator, "generator")?.next_number()))
}

/// Lends the generator's parameters, with their defaults filled in.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_generator_spec<'a>(
    generator: Option<&'a Generator>,
    spec: Option<&mut MaybeUninit<&'a Spec>>,
) -> Status {
    answer(spec, || Ok(given(generator, "generator")?.spec()))
}
