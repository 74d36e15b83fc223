//! `posetgen_file`, and writing one.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::boundary::{
    Progress, Status, answer, boundary, callback, given, lend, path_from, paths_from, string,
    update,
};
use crate::error::Shown;
use crate::{
    Error, Existing, FileOptions, Generator, Poset, PosetFile, Relation, Runtime, Spec, Style,
};

/// `count` posets from number `first`, in a new file.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_options_new(
    first: u64,
    count: u64,
    options: Option<&mut MaybeUninit<Box<FileOptions>>>,
) -> Status {
    answer(options, || Ok(Box::new(FileOptions::new(first, count))))
}

/// Frees file options.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_options_free(options: Option<Box<FileOptions>>) {
    drop(options);
}

/// Only part `index` (from 0) of `shards` equal parts, for posetgen_file_merge to join.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_options_set_shard(
    options: Option<&mut FileOptions>,
    index: u64,
    shards: u64,
) -> Status {
    update(options, |options| Ok(options.shard(index, shards)))
}

/// What records hold: a POSETGEN_RELATION constant. The default is the closure, or a DAG's
/// edges.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_options_set_relation(
    options: Option<&mut FileOptions>,
    relation: u32,
) -> Status {
    update(options, |options| Ok(options.relation(Relation::from_code(relation)?)))
}

/// What to do if the file exists: a POSETGEN_EXISTING constant.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_options_set_existing(
    options: Option<&mut FileOptions>,
    existing: u32,
) -> Status {
    update(options, |options| Ok(options.existing(Existing::from_code(existing)?)))
}

/// Writes a binary file. The generator's position plays no part. A cancelled file is left
/// unfinished, for POSETGEN_EXISTING_RESUME. Truncating it meanwhile is an error, or raises SIGBUS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_generator_write_file(
    generator: Option<&mut Generator>,
    path: *const c_char,
    options: Option<&FileOptions>,
    progress: Progress,
    user: *mut c_void,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        given(generator, "generator")?.write_file(
            path,
            given(options, "options")?,
            callback(progress, user),
        )
    })
}

/// The seed in a file's header, finished or not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_file_stored_seed(
    path: *const c_char,
    seed: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(seed, || {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        crate::stored_seed(&path)?
            .ok_or_else(|| Error::Data(format!("{} is missing or empty", path.shown())))
    })
}

/// Joins `count` shards, in any order, into the file that a single run would have written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_file_merge(
    shards: *const *const c_char,
    count: usize,
    path: *const c_char,
    existing: u32,
    threads: usize,
    progress: Progress,
    user: *mut c_void,
) -> Status {
    // SAFETY: the caller keeps the same contract.
    unsafe { posetgen_file_merge_sync(shards, count, path, existing, threads, 0, progress, user) }
}

/// As posetgen_file_merge. If `sync` is not 0, it waits until the file is on the disk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_file_merge_sync(
    shards: *const *const c_char,
    count: usize,
    path: *const c_char,
    existing: u32,
    threads: usize,
    sync: i32,
    progress: Progress,
    user: *mut c_void,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        // SAFETY: the header asks for so many null-terminated paths.
        let shards = unsafe { paths_from(shards, count, "shards") }?;
        let runtime = Runtime::default().threads(threads)?.sync(sync != 0);
        let existing = Existing::from_code(existing)?;
        crate::merge(&shards, path, existing, runtime, callback(progress, user))
    })
}

/// Opens a complete file. Other programs must not truncate or edit it while it is open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_file_open(
    path: *const c_char,
    file: Option<&mut MaybeUninit<Box<PosetFile>>>,
) -> Status {
    // SAFETY: the header asks for a null-terminated path.
    answer(file, || PosetFile::open(unsafe { path_from(path) }?).map(Box::new))
}

/// Closes a file.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_free(file: Option<Box<PosetFile>>) {
    drop(file);
}

/// Lends the parameters that the posets were drawn from.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_spec<'a>(
    file: Option<&'a PosetFile>,
    spec: Option<&mut MaybeUninit<&'a Spec>>,
) -> Status {
    answer(spec, || Ok(given(file, "file")?.spec()))
}

/// The number of the first poset in the file.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_first(
    file: Option<&PosetFile>,
    first: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(first, || Ok(given(file, "file")?.numbers().start))
}

/// The number of posets in the file.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_count(
    file: Option<&PosetFile>,
    count: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(count, || {
        given(file, "file").map(PosetFile::numbers).map(|numbers| numbers.end - numbers.start)
    })
}

/// What the records hold: a POSETGEN_RELATION constant.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_relation(
    file: Option<&PosetFile>,
    relation: Option<&mut MaybeUninit<u32>>,
) -> Status {
    answer(relation, || Ok(given(file, "file")?.relation() as u32))
}

/// The bytes in each row of a record: 1, 2, 4 or a multiple of 8.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_row_bytes(
    file: Option<&PosetFile>,
    row_bytes: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(row_bytes, || Ok(given(file, "file")?.row_bytes()))
}

/// The header's fields, in a POSETGEN_STYLE.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_describe(
    file: Option<&PosetFile>,
    style: u32,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(file, "file")?.describe(Style::from_code(style)?))))
}

/// Lends poset number `k` without a copy: n little-endian rows, aligned for their width,
/// `length` bytes in all. Its block is checked against its checksum on first use.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_record(
    file: Option<&PosetFile>,
    k: u64,
    record: Option<&mut MaybeUninit<*const u8>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(record, length, || given(file, "file")?.record(k))
}

/// Poset number `k`, copied and validated.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_poset(
    file: Option<&PosetFile>,
    k: u64,
    poset: Option<&mut MaybeUninit<Box<Poset>>>,
) -> Status {
    answer(poset, || given(file, "file")?.poset(k).map(Box::new))
}

/// Checks every checksum, and that every record is a poset.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_file_verify(
    file: Option<&PosetFile>,
    threads: usize,
    progress: Progress,
    user: *mut c_void,
) -> Status {
    boundary(|| {
        given(file, "file")?.verify(Runtime::default().threads(threads)?, callback(progress, user))
    })
}
