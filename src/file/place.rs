//! Creating and replacing output files, so that an old file stays until its replacement is safe.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::system;
use crate::error::{Shown, ensure};
use crate::names::named_enum;
use crate::{Error, Result};

named_enum! {
    /// What to do when the output already exists.
    pub enum Existing ("choice for an existing file") {
        /// Leave it, and fail with [`Error::Exists`].
        Keep = 0, "keep";
        /// Replace it.
        Replace = 1, "replace";
        /// Keep its sound blocks and write the rest. For binary files alone.
        Resume = 2, "resume";
    }
}

impl Existing {
    /// Fails now if a file is in the way, where writing it would fail after a wait.
    pub(crate) fn check(self, path: &Path) -> Result<()> {
        let is_kept =
            self == Self::Keep && path.is_file() && matches!(Place::find(path), Ok(Place::Name(_)));
        if is_kept { Err(Error::Exists(path.into())) } else { Ok(()) }
    }
}

/// What an output's path leads to.
pub enum Place {
    /// A name that is no link. There may be nothing of that name yet.
    Name(PathBuf),
    /// A file that somebody has open and may write more to, as a shell does with `>>`.
    Open(File),
}

impl Place {
    pub fn find(path: &Path) -> Result<Self> {
        let (failed, mut name) = (Error::io("write", path), path.to_owned());
        loop {
            if let Some(file) = system::already_open(&name) {
                return file.map(Self::Open).map_err(failed);
            }
            // The system refuses links that go round, and those that are not ours to follow.
            name.try_exists().map_err(&failed)?;
            match fs::read_link(&name) {
                Ok(target) => name = system::folder_of(&name).join(target),
                Err(_) => return Ok(Self::Name(name)),
            }
        }
    }
}

/// Refuses what cannot be mapped, before opening it: opening a pipe would wait.
pub fn check_regular(path: &Path) -> Result<()> {
    let regular = fs::metadata(path).map_or(true, |found| found.is_file());
    ensure!(
        regular,
        Invalid,
        "{} is not a regular file, which the binary format needs. For a pipe or a device, choose a text --format",
        path.shown()
    );
    Ok(())
}

/// A regular file that has no other writer. The lock ends with the process.
pub struct Locked(File);

impl Locked {
    pub fn open(path: &Path, create: bool) -> Result<Self> {
        let opened = File::options().read(true).write(true).create_new(create).open(path);
        Self::new(opened.map_err(refusal(path))?, path)
    }

    pub fn new(file: File, path: &Path) -> Result<Self> {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(Error::Busy(path.into())),
            // Some cluster file systems have no locks; they are still usable by one writer a file.
            Err(TryLockError::Error(_)) | Ok(()) => Ok(Self(file)),
        }
    }

    /// Some systems report at every close, and some only at the last.
    pub fn close(self, sync: bool) -> io::Result<()> {
        system::hand_over(&self, sync)?;
        let last = self.try_clone()?;
        drop(self);
        system::close(last)
    }
}

impl Deref for Locked {
    type Target = File;

    fn deref(&self) -> &File {
        &self.0
    }
}

impl Drop for Locked {
    /// A child that the host has forked meanwhile shares the lock, so closing would not release it.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

fn refusal(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::AlreadyExists => Error::Exists(path.into()),
        _ => Error::io("write", path)(error),
    }
}

/// How the name of a staged file begins and ends. Six random characters stand between.
const STAGED: [&str; 2] = ["posetgen-", ".partial"];

/// Removes the staged files in a folder that no process is writing. A writer holds no lock for a moment at either
/// end, so each is looked at twice.
pub fn remove_abandoned(folder: &Path) {
    let is_staged = |name: &str| {
        let random = name.strip_prefix(STAGED[0]).and_then(|rest| rest.strip_suffix(STAGED[1]));
        random.is_some_and(|random| {
            random.len() == 6 && random.bytes().all(|c| c.is_ascii_alphanumeric())
        })
    };
    let is_free = |path: &PathBuf| {
        path.is_file() && File::open(path).is_ok_and(|file| file.try_lock_shared().is_ok())
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let staged = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_staged));
    let free: Vec<_> = staged.map(|entry| entry.path()).filter(is_free).collect();
    if !free.is_empty() {
        std::thread::sleep(std::time::Duration::from_millis(200));
    }
    free.iter().filter(|path| is_free(path)).for_each(|path| drop(fs::remove_file(path)));
}

/// The name of a file that is deleted unless it is put in place.
pub struct Staged {
    name: TempPath,
    target: PathBuf,
    /// The file that it is to replace.
    old: Option<Locked>,
}

impl Staged {
    /// A new file beside `target`, with the owner and the permissions of the one that is there.
    pub fn beside(target: &Path) -> Result<(File, Self)> {
        let old = target.exists().then(|| Locked::open(target, false)).transpose()?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(STAGED[0]).suffix(STAGED[1]);
        let made = builder
            .make_in(system::folder_of(target), |path| system::create_like(path, old.as_deref()));
        let (file, name) = made.map_err(Error::io("write", target))?.into_parts();
        Ok((file, Self { name, target: target.into(), old }))
    }

    pub fn put_in_place(self, existing: Existing) -> Result<()> {
        let Self { name, target, old } = self;
        // Windows does not replace a file that is open.
        let _lock = if cfg!(unix) {
            old
        } else {
            drop(old);
            None
        };
        let rename =
            |mut name: TempPath| fs::rename(&name, &target).map(|()| name.disable_cleanup(true));
        let placed = match existing {
            // Without hard links or a rename that can refuse, an empty file claims the name.
            Existing::Keep => name.persist_noclobber(&target).or_else(|failure| {
                File::create_new(&target)?;
                rename(failure.path).inspect_err(|_| drop(fs::remove_file(&target)))
            }),
            _ => rename(name),
        };
        placed.map_err(refusal(&target))
    }
}
