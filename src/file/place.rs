//! Putting outputs in place without losing what was there.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::system;
use crate::error::ensure;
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
        "{} is not a regular file, which the binary format needs",
        path.display()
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
        builder.prefix("posetgen-").suffix(".partial");
        let made = builder
            .make_in(system::folder_of(target), |path| system::create_like(path, old.as_deref()));
        let (file, name) = made.map_err(Error::io("write", target))?.into_parts();
        Ok((file, Self { name, target: target.into(), old }))
    }

    pub fn put_in_place(self, existing: Existing) -> Result<()> {
        let Self { name, target, old } = self;
        // Windows does not replace a file that is open.
        let _lock = old.filter(|_| cfg!(unix));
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
