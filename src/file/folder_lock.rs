//! One writer at a time for a folder that several machines share.
//!
//! NFS carries a lock to other machines only if it is on a regular file that is open for writing. So the lock is on
//! a hidden file, which its holder removes when it is done. It then writes a byte into the removed file, and by that
//! byte whoever was waiting for the same file knows to begin again.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::error::Shown;
use crate::{Error, Result, interrupt};

const NAME: &str = ".posetgen-lock";
const PAUSE: Duration = Duration::from_millis(5);

/// Windows refuses to open a file while it is being removed, and NFS calls it stale. That passes within so many tries.
const TRIES: usize = 200;

pub struct FolderLock {
    path: PathBuf,
    file: File,
}

impl FolderLock {
    /// Waits until nobody else holds it.
    pub fn take(folder: &Path) -> Result<Self> {
        let (path, mut tries) = (folder.join(NAME), 0);
        loop {
            match Self::attempt(&path) {
                Ok(Some(file)) => return Ok(Self { path, file }),
                Ok(None) => tries = 0,
                Err(error) if tries < TRIES && may_pass(&error) => tries += 1,
                Err(source) => {
                    let context = format!(
                        "parts of a design can share {} only where files can be locked, so give each part a \
                         folder of its own. Locking {} failed",
                        folder.shown(),
                        path.shown()
                    );
                    return Err(Error::Io { context, source });
                }
            }
            interrupt::checkpoint();
            std::thread::sleep(PAUSE);
        }
    }

    /// None if another has the lock, or has just given it up.
    fn attempt(path: &Path) -> io::Result<Option<File>> {
        let file =
            File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        match file.try_lock() {
            Ok(()) => {
                let found = file.metadata()?;
                #[cfg(unix)]
                if std::os::unix::fs::MetadataExt::nlink(&found) == 0 {
                    return Ok(None);
                }
                match found.len() {
                    0 => Ok(Some(file)),
                    _ => Err(io::Error::new(ErrorKind::StaleNetworkFileHandle, "it is not empty")),
                }
            }
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => {
                if !may_pass(&error) {
                    let _nobody_can_hold_it = fs::remove_file(path);
                }
                Err(error)
            }
        }
    }
}

fn may_pass(error: &io::Error) -> bool {
    error.kind() == ErrorKind::StaleNetworkFileHandle
        || cfg!(windows) && error.kind() == ErrorKind::PermissionDenied
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        if fs::remove_file(&self.path).is_ok() {
            let _ = self.file.write_all(b"x");
        }
        // A child that the host has forked meanwhile shares the lock, so closing would not release it.
        let _ = self.file.unlock();
    }
}
