//! Putting outputs in place without losing what was there.

use std::fs::{self, File, TryLockError};
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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

/// Writes a text file whole or not at all: it gets its name only when `write` has succeeded.
///
/// A device or a pipe is written to directly.
pub fn save<T>(
    path: impl AsRef<Path>,
    existing: Existing,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let path = path.as_ref();
    ensure!(existing != Existing::Resume, Invalid, "only a binary file can be resumed");
    let write_to = |file: &File| {
        let mut out = BufWriter::new(file);
        let result = write(&mut out)?;
        out.flush().map(|()| result).map_err(Error::io("write", path))
    };
    let _lock = match fs::metadata(path) {
        Ok(found) if !found.is_file() => {
            return write_to(
                &File::options().write(true).open(path).map_err(Error::io("write", path))?,
            );
        }
        Ok(_) if existing == Existing::Keep => return Err(Error::Exists(path.into())),
        Ok(_) => Some(open_locked(path, false)?),
        Err(_) => None,
    };
    let staged = Staged::beside(path)?;
    let result = write_to(staged.file())?;
    staged.put_in_place(existing).map(|_| result)
}

/// Opens a regular file for writing, as its only writer. The lock ends with the process.
pub fn open_locked(path: &Path, create: bool) -> Result<File> {
    check_regular(path)?;
    let opened = File::options().read(true).write(true).create_new(create).open(path);
    let file = opened.map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => Error::Exists(path.into()),
        _ => Error::io("write", path)(error),
    })?;
    lock(&file, path)?;
    Ok(file)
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

pub fn lock(file: &File, path: &Path) -> Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(Error::Busy(path.into())),
        // Some cluster file systems have no locks; they are still usable by one writer a file.
        Err(TryLockError::Error(_)) | Ok(()) => Ok(()),
    }
}

/// A file that is deleted unless it is put in place.
pub struct Staged {
    file: NamedTempFile,
    target: PathBuf,
}

impl Staged {
    pub fn beside(path: &Path) -> Result<Self> {
        // Replace what a link points to, not the link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let create =
            |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let mut builder = tempfile::Builder::new();
        builder.prefix("posetgen-").suffix(".partial");
        let file = builder.make_in(target.parent().unwrap_or(Path::new(".")), create);
        Ok(Self { file: file.map_err(Error::io("write", path))?, target })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn put_in_place(self, existing: Existing) -> Result<File> {
        let placed = match existing {
            Existing::Keep => self.file.persist_noclobber(&self.target),
            _ => self.file.persist(&self.target),
        };
        placed.map_err(|failure| match failure.error.kind() {
            ErrorKind::AlreadyExists => Error::Exists(self.target.clone()),
            _ => Error::io("write", &self.target)(failure.error),
        })
    }
}
