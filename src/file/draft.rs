//! A file being written: space first, then blocks through the mapping, then the mark of completion.
//!
//! The header says "unfinished" until every block and checksum is written. Only that first header is
//! forced to the disk, so that resume can know the file. For the rest, readers and resume trust only
//! checksums, whatever order the pages arrived in.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::ops::{ControlFlow, Range};
use std::path::Path;

use super::header::{self, ENTRY_BYTES, Header};
use super::place::{Existing, Staged, lock, open_locked};
use super::report;
use super::window::Window;
use crate::batch::pieces::Pieces;
use crate::batch::{Emit, run_in_order};
use crate::bits::memory;
use crate::{Error, Result};

pub struct Draft<'a> {
    path: &'a Path,
    file: File,
    header: Header,
    /// The checksum table that an earlier run left, if any.
    earlier: Vec<[u8; ENTRY_BYTES]>,
}

impl<'a> Draft<'a> {
    /// Opens the file, unfinished and with all its space. On failure the path is as it was.
    pub fn open(path: &'a Path, header: Header, existing: Existing) -> Result<Self> {
        let (bytes, mut earlier) = (header.file_bytes()?, Vec::new());
        let prepare = |file: &File| {
            check_room(file, path, bytes)?;
            write_at(file, 0, &header.encode())?;
            file.sync_data()?;
            allocate(file, bytes)
        };
        let failed = |error| Error::io(&format!("allocate {bytes} bytes for"), path)(error);
        let file = if existing == Existing::Keep || !path.exists() {
            let file = open_locked(path, true)?;
            prepare(&file).inspect_err(|_| drop(fs::remove_file(path))).map_err(failed)?;
            file
        } else if existing == Existing::Replace {
            // A new file takes the name, so the old one survives a failure and stays whole for readers.
            let (_old, staged) = (open_locked(path, false)?, Staged::beside(path)?);
            lock(staged.file(), path)?;
            prepare(staged.file()).map_err(failed)?;
            staged.put_in_place(existing)?
        } else {
            let mut file = open_locked(path, false)?;
            let before = file.metadata().map_err(Error::io("read", path))?.len();
            if before > 0
                && let Some(difference) = Header::read(&file, path)?.difference(&header)
            {
                return Err(Error::Invalid(format!(
                    "cannot resume {}: its {difference}",
                    path.display()
                )));
            }
            prepare(&file).inspect_err(|_| drop(file.set_len(before))).map_err(failed)?;
            earlier = memory::zeroed(header.blocks().len() as usize)?;
            let table = file.seek(SeekFrom::Start(header.entry_offset(0)));
            table
                .and_then(|_| file.read_exact(earlier.as_flattened_mut()))
                .map_err(Error::io("read", path))?;
            file
        };
        Ok(Self { path, file, header, earlier })
    }

    /// Has `fill` write each block that is not already sound, and marks the file complete.
    ///
    /// A thread takes `run_blocks` blocks at a time, so that threads seldom meet on one huge page.
    pub fn finish<State: Send>(
        mut self,
        states: &mut [State],
        run_blocks: u64,
        fill: impl Fn(&mut State, Range<u64>, &mut [u8]) -> Result<()> + Sync,
        mut progress: impl FnMut(u64, u64) -> ControlFlow<()>,
    ) -> Result<()> {
        let (blocks, total, failed) =
            (self.header.blocks(), self.header.count(), Error::io("write", self.path));
        let file_bytes = self.header.file_bytes()?;
        let work = |state: &mut State, run: Range<u64>, emit: Emit<_>| {
            let mut window =
                Window::new(&self.file, file_bytes, self.header.bytes_of(&run)).map_err(&failed)?;
            let mut entries = Vec::new();
            for block in (Pieces { numbers: run, size: blocks.size }).iter() {
                let (index, bytes) = (blocks.index_of(block.start), self.header.bytes_of(&block));
                let is_sound = |&&entry: &&[u8; ENTRY_BYTES]| {
                    entry != [0; ENTRY_BYTES] && entry == header::entry(window.bytes(&bytes))
                };
                entries.push(match self.earlier.get(index as usize).filter(is_sound) {
                    Some(&entry) => entry,
                    None => {
                        fill(state, block, window.writable(&bytes).map_err(&failed)?)?;
                        header::entry(window.bytes(&bytes))
                    }
                });
            }
            emit(entries)
        };
        // With no blocks, as for n = 0, everything is done from the start.
        report(&mut progress, if blocks.len() == 0 { total } else { 0 }, total)?;
        let (runs, mut finished) = (Pieces { size: blocks.size * run_blocks, ..blocks.clone() }, 0);
        run_in_order(states, runs.iter(), work, |entries: Vec<[u8; ENTRY_BYTES]>| {
            write_at(&self.file, self.header.entry_offset(finished), entries.as_flattened())
                .map_err(&failed)?;
            finished += entries.len() as u64;
            report(&mut progress, blocks.get(finished - 1).end - self.header.numbers.start, total)
        })?;
        self.header.complete = true;
        write_at(&self.file, 0, &self.header.encode()).map_err(failed)
    }
}

impl Drop for Draft<'_> {
    /// A child that the host has forked meanwhile shares the lock, so closing would not release it.
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

fn write_at(mut file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(bytes)
}

/// Fails early where allocating would fill the disk for a moment, or raise SIGXFSZ.
fn check_room(file: &File, path: &Path, bytes: u64) -> io::Result<()> {
    #[cfg(unix)]
    if let Some(limit) = rustix::process::getrlimit(rustix::process::Resource::Fsize).current
        && bytes > limit
    {
        return Err(io::Error::new(
            ErrorKind::FileTooLarge,
            format!("the file size limit is {limit} bytes"),
        ));
    }
    let needed = bytes.saturating_sub(file.metadata()?.len());
    // Some file systems report no size at all; for those, allocation is the test.
    match fs4::statvfs(path) {
        Ok(disk) if disk.total_space() > 0 && disk.free_space() < needed => {
            let free = disk.available_space();
            Err(io::Error::new(
                ErrorKind::StorageFull,
                format!("no space left: the disk has {free} bytes free"),
            ))
        }
        _ => Ok(()),
    }
}

/// Gives every page a place on the disk: a store to a page without one ends in SIGBUS.
fn allocate(file: &File, bytes: u64) -> io::Result<()> {
    match fs4::FileExt::allocate(file, bytes) {
        Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => {
            append_zeros(file, bytes)?;
        }
        result => result?,
    }
    file.set_len(bytes)
}

/// Allocation for file systems that have no call for it.
fn append_zeros(mut file: &File, bytes: u64) -> io::Result<()> {
    let missing = bytes.saturating_sub(file.seek(SeekFrom::End(0))?);
    let mut out = io::BufWriter::with_capacity(1 << 20, file);
    io::copy(&mut io::repeat(0).take(missing), &mut out)?;
    out.flush()?;
    file.sync_data()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn appending_zeros_keeps_the_start_and_takes_space() {
        let file = tempfile::tempfile().unwrap();
        write_at(&file, 0, b"header").unwrap();
        append_zeros(&file, 3_000_000).unwrap();
        let mut bytes = Vec::new();
        (&file).rewind().and_then(|()| (&file).read_to_end(&mut bytes)).unwrap();
        assert_eq!(bytes.len(), 3_000_000);
        assert!(bytes.starts_with(b"header") && bytes[6..].iter().all(|&byte| byte == 0));
    }
}
