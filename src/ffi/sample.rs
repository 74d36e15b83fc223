//! `posetgen_sample`. A Rust [`Sample`] can be read only once, so the C handle holds what is needed to make one.

use std::ffi::{c_char, c_void};
use std::io::Cursor;
use std::mem::MaybeUninit;
use std::path::PathBuf;
use std::sync::Arc;

use super::boundary::{
    Progress, Status, answer, boundary, callback, given, input, path_from, paths_from, string,
    text_from, update,
};
use super::constants::POSETGEN_DEFAULT;
use super::options::Options;
use crate::bits::memory;
use crate::{
    Existing, Format, InputFormat, Poset, ReadOptions, Relation, Result, Runtime, Sample, Style,
};

/// Numbered posets, from parameters, files or text. Each use is one pass over them.
#[derive(Clone)]
pub struct SampleRecipe {
    origin: SampleSource,
    columns: ReadOptions,
    range: Option<(u64, u64)>,
    runtime: Runtime,
    progress: (Progress, *mut c_void),
}

#[derive(Clone)]
enum SampleSource {
    Generated(Box<Options>),
    Files(Vec<PathBuf>, Option<InputFormat>),
    Digraph6(Arc<[u8]>),
    Text(Arc<[u8]>, Option<InputFormat>),
}

impl SampleRecipe {
    fn new(origin: SampleSource, range: Option<(u64, u64)>, runtime: Runtime) -> Box<Self> {
        Box::new(Self {
            origin,
            columns: ReadOptions::default(),
            range,
            runtime,
            progress: (None, std::ptr::null_mut()),
        })
    }

    fn whole(&self) -> Result<Sample<'static>> {
        let options =
            |format: &Option<InputFormat>| ReadOptions { format: *format, ..self.columns.clone() };
        let sample = match &self.origin {
            SampleSource::Generated(options) => Sample::generate(options.generator()?, u64::MAX)?,
            SampleSource::Files(paths, format) => Sample::read_with(paths, &options(format))?,
            SampleSource::Text(text, format) => {
                Sample::from_text_with(Cursor::new(text.clone()), "text", &options(format))?
            }
            SampleSource::Digraph6(text) => {
                Sample::from_digraph6(Cursor::new(text.clone()), "text")
            }
        };
        Ok(sample.runtime(self.runtime).on_progress(callback(self.progress.0, self.progress.1)))
    }
}

pub(super) fn open(recipe: Option<&SampleRecipe>) -> Result<Sample<'static>> {
    let recipe = given(recipe, "sample")?;
    Ok(match recipe.range {
        Some((first, count)) => recipe.whole()?.first(first).count(count),
        None => recipe.whole()?,
    })
}

/// None for `POSETGEN_DEFAULT`.
pub(super) fn unless_default<T>(code: u32, decode: fn(u32) -> Result<T>) -> Result<Option<T>> {
    (code != POSETGEN_DEFAULT).then(|| decode(code)).transpose()
}

/// `count` posets from number `first`, drawn when they are needed. It does not keep `options`.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_generate(
    options: Option<&Options>,
    first: u64,
    count: u64,
    sample: Option<&mut MaybeUninit<Box<SampleRecipe>>>,
) -> Status {
    answer(sample, || {
        let options = given(options, "options")?;
        Ok(SampleRecipe::new(
            SampleSource::Generated(options.clone().into()),
            Some((first, count)),
            options.runtime,
        ))
    })
}

/// The posets of a file in any known format, or of a folder of those. It is read when the sample is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_open(
    path: *const c_char,
    sample: Option<&mut MaybeUninit<Box<SampleRecipe>>>,
) -> Status {
    answer(sample, || {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        Ok(SampleRecipe::new(SampleSource::Files(vec![path], None), None, Runtime::default()))
    })
}

/// The posets of `length` bytes of digraph6 text, which is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_from_digraph6(
    text: *const c_char,
    length: usize,
    sample: Option<&mut MaybeUninit<Box<SampleRecipe>>>,
) -> Status {
    answer(sample, || {
        // SAFETY: the header asks for a buffer of that length.
        let text = unsafe { copied(text, length) }?;
        Ok(SampleRecipe::new(SampleSource::Digraph6(text), None, Runtime::default()))
    })
}

/// The posets of `count` files or folders, whose sizes may differ. `format` is a
/// POSETGEN_INPUT_FORMAT, or POSETGEN_DEFAULT to tell each from its content and name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_read(
    paths: *const *const c_char,
    count: usize,
    format: u32,
    sample: Option<&mut MaybeUninit<Box<SampleRecipe>>>,
) -> Status {
    answer(sample, || {
        // SAFETY: the header asks for so many null-terminated paths.
        let paths = unsafe { paths_from(paths, count, "paths") }?;
        let origin = SampleSource::Files(paths, unless_default(format, InputFormat::from_code)?);
        Ok(SampleRecipe::new(origin, None, Runtime::default()))
    })
}

/// As posetgen_sample_read, for `length` bytes of text, which are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_from_text(
    text: *const c_char,
    length: usize,
    format: u32,
    sample: Option<&mut MaybeUninit<Box<SampleRecipe>>>,
) -> Status {
    answer(sample, || {
        let format = unless_default(format, InputFormat::from_code)?;
        // SAFETY: the header asks for a buffer of that length.
        let text = unsafe { copied(text, length) }?;
        Ok(SampleRecipe::new(SampleSource::Text(text, format), None, Runtime::default()))
    })
}

/// # Safety
/// As for [`input`].
unsafe fn copied(text: *const c_char, length: usize) -> Result<Arc<[u8]>> {
    // SAFETY: the caller keeps the same contract.
    let text = unsafe { input(text.cast::<u8>(), length, "text") }?;
    memory::probe(length).map(|()| text.into())
}

/// Frees a sample.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_free(sample: Option<Box<SampleRecipe>>) {
    drop(sample);
}

/// Only `count` posets, from number `first`.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_set_range(
    sample: Option<&mut SampleRecipe>,
    first: u64,
    count: u64,
) -> Status {
    update(sample, |sample| Ok(SampleRecipe { range: Some((first, count)), ..sample }))
}

/// The columns of its tables: the key that the others name, the predecessors or lower ends, and the
/// successors or upper ends. Each is a heading in UTF-8, a number from 1, or null to have it told. The
/// key "0" stands for the rows' own numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_set_columns(
    sample: Option<&mut SampleRecipe>,
    key: *const c_char,
    predecessors: *const c_char,
    successors: *const c_char,
) -> Status {
    update(sample, |sample| {
        let column = |text: *const c_char| {
            // SAFETY: the header asks for null or a null-terminated text.
            (!text.is_null()).then(|| unsafe { text_from(text, "a column") }).transpose()
        };
        let (key, predecessors, successors) =
            (column(key)?, column(predecessors)?, column(successors)?);
        Ok(SampleRecipe {
            columns: ReadOptions { key, predecessors, successors, ..sample.columns },
            ..sample
        })
    })
}

/// If not 0, a name that has no row in a table of tasks is a task, and not an error.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_set_allow_missing(
    sample: Option<&mut SampleRecipe>,
    allow: i32,
) -> Status {
    update(sample, |sample| {
        Ok(SampleRecipe { columns: sample.columns.allow_missing(allow != 0), ..sample })
    })
}

/// How its tables are read, a line for each way: the format and the columns.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_readings(
    sample: Option<&SampleRecipe>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(open(sample)?.readings().join("\n"))))
}

/// At most this many threads; 0 means one for each core.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_set_threads(
    sample: Option<&mut SampleRecipe>,
    threads: usize,
) -> Status {
    update(sample, |sample| {
        Ok(SampleRecipe { runtime: sample.runtime.threads(threads)?, ..sample })
    })
}

/// If not 0, calls that write files from this sample wait until those are on the disk.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_set_sync(sample: Option<&mut SampleRecipe>, sync: i32) -> Status {
    update(sample, |sample| Ok(SampleRecipe { runtime: sample.runtime.sync(sync != 0), ..sample }))
}

/// The callback for each pass.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_set_progress(
    sample: Option<&mut SampleRecipe>,
    progress: Progress,
    user: *mut c_void,
) -> Status {
    update(sample, |sample| Ok(SampleRecipe { progress: (progress, user), ..sample }))
}

/// Poset number `k`, whatever the range.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_poset(
    sample: Option<&SampleRecipe>,
    k: u64,
    poset: Option<&mut MaybeUninit<Box<Poset>>>,
) -> Status {
    answer(poset, || given(sample, "sample")?.whole()?.first(k).into_poset().map(Box::new))
}

/// As posetgen_poset_svg for poset number `k`, with the names that its file gives.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_sample_svg(
    sample: Option<&SampleRecipe>,
    k: u64,
    svg: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(svg, || {
        let (poset, names) = given(sample, "sample")?.whole()?.first(k).into_named_poset()?;
        Ok(string(poset.to_named_svg(&names)?))
    })
}

/// As posetgen_sample_write_text, with a file for each poset in the folder `path`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_write_folder(
    sample: Option<&SampleRecipe>,
    format: u32,
    relation: u32,
    path: *const c_char,
    existing: u32,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        let relation = unless_default(relation, Relation::from_code)?;
        let (format, existing) = (Format::from_code(format)?, Existing::from_code(existing)?);
        open(sample)?.write_folder(format, relation, path, existing)
    })
}

/// Writes the posets in a POSETGEN_FORMAT. POSETGEN_DEFAULT as the relation gives the covers, or
/// a DAG's edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_write_text(
    sample: Option<&SampleRecipe>,
    format: u32,
    relation: u32,
    path: *const c_char,
    existing: u32,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        let (format, relation) =
            (Format::from_code(format)?, unless_default(relation, Relation::from_code)?);
        given(sample, "sample")?.runtime.save(path, Existing::from_code(existing)?, |out| {
            open(sample)?.write_text(format, relation, out)
        })
    })
}

/// Writes a row of statistics for each poset, in a POSETGEN_STYLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_write_rows(
    sample: Option<&SampleRecipe>,
    style: u32,
    path: *const c_char,
    existing: u32,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        let style = Style::from_code(style)?;
        given(sample, "sample")?.runtime.save(path, Existing::from_code(existing)?, |out| {
            open(sample)?.write_rows(style, out).map(drop)
        })
    })
}
