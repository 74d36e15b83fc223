//! The one panic boundary, and the checks on what comes in from C.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use bytemuck::Zeroable;

pub use super::constants::Status;
use super::constants::*;
use crate::error::ensure;
use crate::{Error, Result};

/// Called on the calling thread with the posets done and their total (0 if that is not known).
/// Returning anything but 0 cancels the call. It may be null, and must not throw or jump out.
pub type Progress = Option<extern "C" fn(user: *mut c_void, done: u64, total: u64) -> i32>;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The message of the last error on this thread; never null. It lasts until the next error.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Frees a string that the library made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_string_free(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: the caller passes a pointer from `string`, which made it with `into_raw`.
        drop(unsafe { CString::from_raw(string) });
    }
}

/// Runs the body of an exported function.
#[inline]
pub fn boundary(body: impl FnOnce() -> Result<()>) -> Status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => POSETGEN_OK,
        Ok(Err(error)) => fail(status_of(&error), &error.to_string()),
        Err(_) => {
            fail(POSETGEN_ERROR_INTERNAL, "internal error: posetgen panicked, which is a bug")
        }
    }
}

/// As [`boundary`], for a body with one output. A null output is refused before any work is done.
#[inline]
pub fn answer<T>(out: Option<&mut MaybeUninit<T>>, body: impl FnOnce() -> Result<T>) -> Status {
    boundary(|| {
        given(out, "the output")?.write(body()?);
        Ok(())
    })
}

/// As [`boundary`], for a setter of options that are built by value.
pub fn update<T: Clone>(options: Option<&mut T>, change: impl FnOnce(T) -> Result<T>) -> Status {
    boundary(|| {
        let options = given(options, "options")?;
        *options = change(options.clone())?;
        Ok(())
    })
}

/// As [`boundary`], for a body that lends an array.
pub fn lend<'a, T: 'a>(
    items: Option<&mut MaybeUninit<*const T>>,
    length: Option<&mut MaybeUninit<usize>>,
    body: impl FnOnce() -> Result<&'a [T]>,
) -> Status {
    answer(length, || {
        let (items, slice) = (given(items, "the output")?, body()?);
        items.write(slice.as_ptr());
        Ok(slice.len())
    })
}

#[cold]
fn fail(status: Status, message: &str) -> Status {
    // A thread that is shutting down has nowhere to keep a message, and still gets the status.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(message)));
    status
}

fn status_of(error: &Error) -> Status {
    match error {
        Error::Invalid(_) => POSETGEN_ERROR_INVALID,
        Error::Unsatisfiable(_) => POSETGEN_ERROR_UNSATISFIABLE,
        Error::Unsupported(_) => POSETGEN_ERROR_UNSUPPORTED,
        Error::Data(_) => POSETGEN_ERROR_DATA,
        Error::Exists(_) => POSETGEN_ERROR_EXISTS,
        Error::Busy(_) => POSETGEN_ERROR_BUSY,
        Error::Memory(_) => POSETGEN_ERROR_MEMORY,
        Error::Cancelled => POSETGEN_ERROR_CANCELLED,
        Error::Io { .. } => POSETGEN_ERROR_IO,
    }
}

/// An owned text is not copied, which matters for the largest.
fn c_string(text: impl Into<Vec<u8>>) -> CString {
    let mut bytes = text.into();
    bytes.iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b'?');
    CString::new(bytes).unwrap_or_default()
}

/// A string for the caller to free.
pub fn string(text: impl Into<Vec<u8>>) -> *mut c_char {
    c_string(text).into_raw()
}

#[inline]
pub fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::Invalid(format!("{name} is null")))
}

/// A pointer that can start a slice of `length` items.
fn checked<T>(items: *const T, length: usize, name: &str) -> Result<*const T> {
    if length == 0 {
        return Ok(std::ptr::dangling());
    }
    ensure!(!items.is_null(), Invalid, "{name} is null");
    ensure!(items.is_aligned(), Invalid, "{name} is not aligned to {} bytes", align_of::<T>());
    ensure!(
        length <= isize::MAX as usize / size_of::<T>(),
        Invalid,
        "{name} cannot be {length} items long"
    );
    Ok(items)
}

/// # Safety
/// `items` is null or points to `length` initialised items that nothing changes during the call.
pub unsafe fn input<'a, T>(items: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    // SAFETY: by the contract above and `checked`.
    Ok(unsafe { std::slice::from_raw_parts(checked(items, length, name)?, length) })
}

/// The first `needed` items of a caller's buffer, which may never have been written.
///
/// # Safety
/// `items` is null or points to `length` items that nothing else uses during the call.
pub unsafe fn output<'a, T>(
    items: *mut T,
    length: usize,
    needed: usize,
    name: &str,
) -> Result<&'a mut [MaybeUninit<T>]> {
    ensure!(
        length >= needed,
        Invalid,
        "{name} is too short: it has {length} items, and {needed} are needed"
    );
    // SAFETY: by the contract above and `checked`.
    Ok(unsafe {
        std::slice::from_raw_parts_mut(checked(items, needed, name)?.cast_mut().cast(), needed)
    })
}

/// Makes such items plain ones.
pub fn zeroed<T: Zeroable>(items: &mut [MaybeUninit<T>]) -> &mut [T] {
    items.fill_with(MaybeUninit::zeroed);
    // SAFETY: all were just written, and zero is a value of `T`.
    unsafe { items.assume_init_mut() }
}

/// # Safety
/// `path` is null or null-terminated.
pub unsafe fn path_from(path: *const c_char) -> Result<PathBuf> {
    ensure!(!path.is_null(), Invalid, "path is null");
    // SAFETY: by the contract above.
    let path = unsafe { CStr::from_ptr(path) };
    #[cfg(unix)]
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes());
    #[cfg(not(unix))]
    let path = path.to_str().map_err(|_| Error::Invalid("path is not UTF-8".into()))?;
    Ok(path.into())
}

/// # Safety
/// `text` is null or null-terminated.
pub unsafe fn text_from(text: *const c_char, name: &str) -> Result<String> {
    ensure!(!text.is_null(), Invalid, "{name} is null");
    // SAFETY: by the contract above.
    let text = unsafe { CStr::from_ptr(text) }.to_str();
    text.map(String::from).map_err(|_| Error::Invalid(format!("{name} is not UTF-8")))
}

/// # Safety
/// `paths` is null or points to `count` paths, each as for [`path_from`].
pub unsafe fn paths_from(
    paths: *const *const c_char,
    count: usize,
    name: &str,
) -> Result<Vec<PathBuf>> {
    // SAFETY: by the contract above.
    unsafe { input(paths, count, name)?.iter().map(|&path| path_from(path)).collect() }
}

pub fn callback(progress: Progress, user: *mut c_void) -> impl FnMut(u64, u64) -> ControlFlow<()> {
    move |done, total| match progress.map_or(0, |progress| progress(user, done, total)) {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;

    pub fn a_panic_becomes_a_status() {
        assert_eq!(boundary(|| panic!("on purpose")), POSETGEN_ERROR_INTERNAL);
        assert!(
            LAST_ERROR.with_borrow(|message| message.to_bytes().starts_with(b"internal error"))
        );
    }
}
