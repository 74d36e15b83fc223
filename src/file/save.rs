//! Writing a text file whole or not at all.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use super::place::{Existing, Place, Staged};
use super::system;
use crate::error::ensure;
use crate::{Error, Result, Runtime};

/// Writes a text file whole or not at all: it gets its name only when `write` has succeeded and the
/// file system has taken the data. A file that it replaces passes on its owner and permissions.
///
/// A device, a pipe, or a name of an open file such as `/dev/stdout`, is written to directly.
pub fn save<T>(
    path: impl AsRef<Path>,
    existing: Existing,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    Runtime::default().save(path, existing, write)
}

impl Runtime {
    /// As [`save`], heeding [`Runtime::sync`].
    pub fn save<T>(
        self,
        path: impl AsRef<Path>,
        existing: Existing,
        write: impl FnOnce(&mut dyn Write) -> Result<T>,
    ) -> Result<T> {
        let path = path.as_ref();
        let failed = Error::io("write", path);
        ensure!(existing != Existing::Resume, Invalid, "only a binary file can be resumed");
        let write_to = |file: File, is_staged: bool| {
            let mut out = BufWriter::new(&file);
            let result = write(&mut out)?;
            out.flush().map_err(&failed)?;
            drop(out);
            let synced = if self.sync { system::hand_over(&file, true) } else { Ok(()) };
            // A child that the host has forked meanwhile shares the lock, so closing would not release it.
            let _ = is_staged.then(|| file.unlock());
            synced.and_then(|()| system::close(file)).map(|()| result).map_err(&failed)
        };
        let name = match Place::find(path)? {
            Place::Open(file) => return write_to(file, false),
            Place::Name(name) => name,
        };
        match fs::metadata(&name) {
            Ok(found) if !found.is_file() => {
                return write_to(File::options().write(true).open(path).map_err(&failed)?, false);
            }
            Ok(_) if existing == Existing::Keep => return Err(Error::Exists(path.into())),
            _ => {}
        }
        let (file, staged) = Staged::beside(&name)?;
        // The lock tells it from one that a killed process left. Some file systems have none.
        let _ = file.try_lock();
        let result = write_to(file, true)?;
        staged.put_in_place(existing)?;
        self.sync_name(&name).map(|()| result)
    }

    /// Makes a folder, and those above it, if need be.
    pub(crate) fn create_folder(self, folder: &Path) -> Result<()> {
        let folder = &match Place::find(folder.components().as_path())? {
            Place::Name(name) => name,
            Place::Open(_) => folder.into(),
        };
        let is_new = |path: &&Path| !path.exists() && !path.as_os_str().is_empty();
        let new: Vec<_> = folder.ancestors().take_while(is_new).collect();
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        new.into_iter().try_for_each(|path| self.sync_name(path))
    }

    pub(crate) fn sync_name(self, path: &Path) -> Result<()> {
        if self.sync { system::sync_name(path).map_err(Error::io("sync", path)) } else { Ok(()) }
    }
}
