//! Operations on files that the standard library lacks, or offers differently on each platform.

use std::fs::File;
use std::io;
use std::path::Path;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// Has the file system take what was written, and keeps the file open. NFS and quotas report their
/// errors when any descriptor of a file is closed.
pub fn hand_over(file: &File, sync: bool) -> io::Result<()> {
    if sync && file.metadata()?.is_file() {
        file.sync_all()?;
    }
    close(file.try_clone()?)
}

/// Waits until the data is on the disk, on the file systems that have a call for it.
pub fn sync_if_able(file: &File) -> io::Result<()> {
    unless_lacking(file.sync_data())
}

fn unless_lacking(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error)
            if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) =>
        {
            Ok(())
        }
        result => result,
    }
}

/// The folder that holds `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(unix)]
mod unix {
    use std::fs::{File, Permissions};
    use std::io;
    use std::os::fd::{BorrowedFd, IntoRawFd, RawFd};
    use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
    use std::path::Path;

    use rustix::process::{Resource, getrlimit};

    use super::folder_of;

    pub fn read_at(file: &File, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        file.read_exact_at(bytes, offset)
    }

    pub fn write_at(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
        file.write_all_at(bytes, offset)
    }

    /// Dropping a file would ignore the error.
    pub fn close(file: File) -> io::Result<()> {
        // SAFETY: the descriptor was owned, and is not used again.
        Ok(unsafe { rustix::io::try_close(file.into_raw_fd()) }?)
    }

    /// Puts the name of `path` on the disk, on the file systems that have a call for it.
    pub fn sync_name(path: &Path) -> io::Result<()> {
        super::unless_lacking(File::open(folder_of(path))?.sync_all())
    }

    pub fn file_size_limit() -> Option<u64> {
        getrlimit(Resource::Fsize).current
    }

    pub fn is_address_space_limited() -> bool {
        #[cfg(not(target_os = "openbsd"))]
        return getrlimit(Resource::As).current.is_some();
        #[cfg(target_os = "openbsd")]
        false
    }

    /// A way to write behind what is already there, if `path` names a file that is open, as
    /// `/dev/stdout` and `/dev/fd/3` do.
    pub fn already_open(path: &Path) -> Option<io::Result<File>> {
        let number: RawFd = match path.to_str()? {
            "/dev/stdout" => return Some(duplicate(1)),
            "/dev/stderr" => return Some(duplicate(2)),
            _ => path.file_name()?.to_str()?.parse().ok().filter(|&number| number >= 0)?,
        };
        let folder = folder_of(path).canonicalize().ok()?;
        let is_ours =
            || Path::new("/proc/self").canonicalize().is_ok_and(|p| folder.starts_with(p));
        let is_listed = folder.starts_with("/proc") && folder.ends_with("fd");
        if folder == Path::new("/dev/fd") || (is_listed && is_ours()) {
            return Some(duplicate(number));
        }
        is_listed.then(|| File::options().append(true).open(path))
    }

    /// Opening the name again would not share the position with those who write next.
    fn duplicate(number: RawFd) -> io::Result<File> {
        // SAFETY: the number is not -1, and is borrowed only for a call that fails if it is not open.
        unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from)
    }

    /// Creates a file that nobody can open who could not open `old`.
    pub fn create_like(path: &Path, old: Option<&File>) -> io::Result<File> {
        let (found, mut options) = (old.map(File::metadata).transpose()?, File::options());
        options.read(true).write(true).create_new(true);
        let Some((old, found)) = old.zip(found) else { return options.open(path) };
        let new = options.mode(0o600).open(path)?;
        // Only root gives files away, and some file systems have no owners or modes at all.
        let has_group = fchown(&new, Some(found.uid()), Some(found.gid()))
            .or_else(|_| fchown(&new, None, Some(found.gid())))
            .is_ok();
        copy_attributes(old, &new);
        let kept = if has_group { 0o777 } else { 0o707 };
        let _ = new.set_permissions(Permissions::from_mode(found.mode() & kept));
        Ok(new)
    }

    /// Access control lists are among them.
    #[cfg(target_os = "linux")]
    fn copy_attributes(old: &File, new: &File) {
        use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};

        let _ = fremovexattr(new, "system.posix_acl_access");
        let (mut names, mut value) = (vec![0; 1 << 16], vec![0; 1 << 16]);
        let listed = flistxattr(old, &mut names[..]).unwrap_or(0);
        for name in names[..listed].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
            let _ = fgetxattr(old, name, &mut value[..])
                .and_then(|length| fsetxattr(new, name, &value[..length], XattrFlags::empty()));
        }
    }

    #[cfg(not(target_os = "linux"))]
    fn copy_attributes(_: &File, _: &File) {}
}

#[cfg(windows)]
mod windows {
    use std::fs::File;
    use std::io::{self, ErrorKind};
    use std::os::windows::fs::FileExt;
    use std::path::Path;

    /// Repeats a call that may do only a part. It is told how much is done.
    fn in_full(length: usize, mut call: impl FnMut(usize) -> io::Result<usize>) -> io::Result<()> {
        let mut done = 0;
        while done < length {
            done += Some(call(done)?).filter(|&more| more > 0).ok_or(ErrorKind::UnexpectedEof)?;
        }
        Ok(())
    }

    pub fn read_at(file: &File, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        in_full(bytes.len(), |done| file.seek_read(&mut bytes[done..], offset + done as u64))
    }

    pub fn write_at(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
        in_full(bytes.len(), |done| file.seek_write(&bytes[done..], offset + done as u64))
    }

    /// Windows reports errors at the write, or at a sync.
    pub fn close(_: File) -> io::Result<()> {
        Ok(())
    }

    pub fn sync_name(_: &Path) -> io::Result<()> {
        Ok(())
    }

    pub fn file_size_limit() -> Option<u64> {
        None
    }

    pub fn is_address_space_limited() -> bool {
        false
    }

    pub fn already_open(_: &Path) -> Option<io::Result<File>> {
        None
    }

    /// Access is inherited from the folder.
    pub fn create_like(path: &Path, _: Option<&File>) -> io::Result<File> {
        File::create_new(path)
    }
}
