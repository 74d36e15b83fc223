//! `posetgen_poset`.

use std::cmp::Ordering;
use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, boundary, given, input, lend, output, string, zeroed};
use super::constants::*;
use crate::bits::{memory, row};
use crate::error::ensure;
use crate::{Poset, Result, Statistic};

/// The poset, once there is seen to be memory for `copies` of its matrix.
pub(super) fn with_room(poset: Option<&Poset>, copies: usize) -> Result<&Poset> {
    let poset = given(poset, "poset")?;
    memory::probe(copies * size_of_val(poset.rows())).map(|()| poset)
}

fn copy_out(values: impl IntoIterator<Item = usize>, out: &mut [u32]) {
    out.iter_mut().zip(values).for_each(|(out, value)| *out = value as u32);
}

/// # Safety
/// As for [`output`].
unsafe fn list(
    poset: Option<&Poset>,
    query: fn(&Poset) -> Vec<usize>,
    out: *mut u32,
    length: usize,
) -> Status {
    boundary(|| {
        let elements = query(given(poset, "poset")?);
        // SAFETY: the caller keeps the same contract.
        let out = unsafe { output(out, length, elements.len(), "elements") }.map(zeroed)?;
        copy_out(elements, out);
        Ok(())
    })
}

/// The poset that a DAG generates. `edges` has `length` items, two for each edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_poset_from_edges(
    n: usize,
    edges: *const u32,
    length: usize,
    poset: Option<&mut MaybeUninit<Box<Poset>>>,
) -> Status {
    answer(poset, || {
        ensure!(length.is_multiple_of(2), Invalid, "edges has an odd length");
        // SAFETY: the header asks for a buffer of that length.
        let edges = unsafe { input(edges, length, "edges") }?;
        let pairs = edges.chunks_exact(2).map(|edge| (edge[0] as usize, edge[1] as usize));
        Poset::from_edges(n, pairs).map(Box::new)
    })
}

/// The poset that a DAG generates, from `length` words of bit rows as in
/// posetgen_generator_fill.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_poset_from_rows(
    n: usize,
    rows: *const u64,
    length: usize,
    poset: Option<&mut MaybeUninit<Box<Poset>>>,
) -> Status {
    answer(poset, || {
        // SAFETY: the header asks for a buffer of that length.
        let rows = unsafe { input(rows, length, "rows") }?;
        Poset::from_rows(n, rows).map(Box::new)
    })
}

/// A copy of your own.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_clone(
    poset: Option<&Poset>,
    copy: Option<&mut MaybeUninit<Box<Poset>>>,
) -> Status {
    answer(copy, || Ok(Box::new(with_room(poset, 1)?.clone())))
}

/// Frees a poset that is yours.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_free(poset: Option<Box<Poset>>) {
    drop(poset);
}

/// The number of elements.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_size(
    poset: Option<&Poset>,
    n: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(n, || Ok(given(poset, "poset")?.n()))
}

/// Lends the strict order, as `length` words of bit rows as in posetgen_generator_fill.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_rows(
    poset: Option<&Poset>,
    rows: Option<&mut MaybeUninit<*const u64>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(rows, length, || Ok(given(poset, "poset")?.rows()))
}

/// How `i` stands to `j`: a POSETGEN_COMPARE constant.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_compare(
    poset: Option<&Poset>,
    i: usize,
    j: usize,
    comparison: Option<&mut MaybeUninit<u32>>,
) -> Status {
    answer(comparison, || {
        let poset = given(poset, "poset")?;
        ensure!(
            i.max(j) < poset.n(),
            Invalid,
            "there is no element {} among {}",
            i.max(j),
            poset.n()
        );
        Ok(match poset.compare(i, j) {
            Some(Ordering::Equal) => POSETGEN_COMPARE_EQUAL,
            Some(Ordering::Less) => POSETGEN_COMPARE_LESS,
            Some(Ordering::Greater) => POSETGEN_COMPARE_GREATER,
            None => POSETGEN_COMPARE_INCOMPARABLE,
        })
    })
}

/// The number that a POSETGEN_STATISTIC constant names. These also give the lengths that the
/// buffers below need.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_statistic(
    poset: Option<&Poset>,
    statistic: u32,
    value: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(value, || Ok(Statistic::from_code(statistic)?.of(with_room(poset, 1)?)))
}

/// The share of pairs that are comparable.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_order_strength(
    poset: Option<&Poset>,
    strength: Option<&mut MaybeUninit<f64>>,
) -> Status {
    answer(strength, || Ok(given(poset, "poset")?.order_strength()))
}

/// The base-2 logarithm of the number of DAGs with this closure.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_log2_class_size(
    poset: Option<&Poset>,
    exponent: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(exponent, || Ok(with_room(poset, 1)?.log2_class_size()))
}

/// Writes the covers as i, j, i, j and so on, sorted. It needs twice POSETGEN_STATISTIC_COVERS
/// items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_poset_cover_edges(
    poset: Option<&Poset>,
    edges: *mut u32,
    length: usize,
) -> Status {
    boundary(|| {
        let covers = with_room(poset, 1)?.cover_matrix();
        // SAFETY: the header asks for a buffer of that length.
        let edges = unsafe { output(edges, length, 2 * covers.count(), "edges") }.map(zeroed)?;
        copy_out(covers.pairs().flat_map(|(i, j)| [i, j]), edges);
        Ok(())
    })
}

/// Writes the covers in compressed sparse rows: those of i are successors[offsets[i]] up to
/// successors[offsets[i + 1]]. It needs n + 1 offsets and POSETGEN_STATISTIC_COVERS successors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_poset_successors(
    poset: Option<&Poset>,
    offsets: *mut u32,
    offsets_length: usize,
    successors: *mut u32,
    successors_length: usize,
) -> Status {
    boundary(|| {
        let covers = with_room(poset, 1)?.cover_matrix();
        // SAFETY: the header asks for a buffer of that length.
        let offsets =
            unsafe { output(offsets, offsets_length, covers.n() + 1, "offsets") }.map(zeroed)?;
        // SAFETY: as above.
        let successors =
            unsafe { output(successors, successors_length, covers.count(), "successors") }
                .map(zeroed)?;
        offsets[0] = 0;
        for i in 0..covers.n() {
            offsets[i + 1] = offsets[i] + row::count(covers.row(i)) as u32;
            copy_out(row::members(covers.row(i)), &mut successors[offsets[i] as usize..]);
        }
        Ok(())
    })
}

/// Writes all n elements, each after those below it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_poset_topological_order(
    poset: Option<&Poset>,
    elements: *mut u32,
    length: usize,
) -> Status {
    // SAFETY: the header asks for a buffer of that length.
    unsafe { list(poset, Poset::linear_extension, elements, length) }
}

/// Writes the minimal elements. It needs POSETGEN_STATISTIC_MINIMAL items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_poset_minimal_elements(
    poset: Option<&Poset>,
    elements: *mut u32,
    length: usize,
) -> Status {
    // SAFETY: the header asks for a buffer of that length.
    unsafe { list(poset, Poset::minimal_elements, elements, length) }
}

/// Writes the maximal elements. It needs POSETGEN_STATISTIC_MAXIMAL items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_poset_maximal_elements(
    poset: Option<&Poset>,
    elements: *mut u32,
    length: usize,
) -> Status {
    // SAFETY: the header asks for a buffer of that length.
    unsafe { list(poset, Poset::maximal_elements, elements, length) }
}

/// A layered Hasse diagram, for at most 1024 elements.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_poset_svg(
    poset: Option<&Poset>,
    svg: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(svg, || Ok(string(given(poset, "poset")?.to_svg()?)))
}
