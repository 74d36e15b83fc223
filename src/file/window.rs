//! A few blocks of a file, for writing. Mapping no more keeps resident memory small, and whatever
//! cannot be mapped goes through a buffer, whose writes report their errors properly.

use std::fs::File;
use std::ops::Range;
use std::path::Path;

use crc32fast::Hasher;
use memmap2::{MmapMut, MmapOptions};

use super::header::checksum;
use super::store::Buffer;
use super::system;
use crate::{Error, Result};

/// Linux caches files in pieces of up to this size. A mapping that cuts through one faults it in a
/// page at a time and dirties all of it at each fault, which was measured to be ten times slower.
const HUGE_PAGE: u64 = 2 << 20;

pub struct Window<'a> {
    file: &'a File,
    path: &'a Path,
    /// The mapping, and where it starts in the file.
    map: Option<(MmapMut, u64)>,
    buffer: &'a mut Buffer,
}

impl<'a> Window<'a> {
    pub fn new(file: &'a File, path: &'a Path, buffer: &'a mut Buffer) -> Self {
        Self { file, path, map: None, buffer }
    }

    /// Tries to map `bytes` of a locked file of `file_bytes` bytes, all of which have their space.
    pub fn map(&mut self, file_bytes: u64, bytes: Range<u64>) {
        let start = bytes.start / HUGE_PAGE * HUGE_PAGE;
        let length = bytes.end.next_multiple_of(HUGE_PAGE).min(file_bytes) - start;
        // SAFETY: the lock keeps other writers away, and only those bytes are ever touched
        // through this mapping, so the windows of two threads share none.
        let map =
            unsafe { MmapOptions::new().offset(start).len(length as usize).map_mut(self.file) };
        self.map = map.ok().map(|map| (map, start));
        // Ask for whole huge pages, and then for no reading ahead into other threads' blocks.
        #[cfg(target_os = "linux")]
        if let Some((map, _)) = &self.map {
            let _ = map
                .advise(memmap2::Advice::HugePage)
                .and_then(|()| map.advise(memmap2::Advice::Random));
        }
    }

    /// Of a block as it is.
    pub fn checksum(&mut self, bytes: Range<u64>) -> Result<Hasher> {
        self.buffer.read(self.file, self.path, bytes).map(checksum)
    }

    /// Has `fill` write a block or a part of one, and returns its checksum.
    pub fn write(
        &mut self,
        bytes: Range<u64>,
        fill: impl FnOnce(&mut [u8]) -> Result<()>,
    ) -> Result<Hasher> {
        if let Some(block) = self.mapped(&bytes) {
            return fill(block).map(|()| checksum(block));
        }
        let block = self.buffer.of(&bytes)?;
        fill(block)?;
        system::write_at(self.file, bytes.start, block).map_err(Error::io("write", self.path))?;
        Ok(checksum(block))
    }

    /// Faults the pages in with one call. It is faster than a fault a page, and where a copy-on-write
    /// file system runs out of room after all, it fails in place of SIGBUS.
    fn mapped(&mut self, bytes: &Range<u64>) -> Option<&mut [u8]> {
        let (map, start) = self.map.as_mut()?;
        let block = (bytes.start - *start) as usize..(bytes.end - *start) as usize;
        #[cfg(target_os = "linux")]
        map.advise_range(memmap2::Advice::PopulateWrite, block.start, block.len()).ok()?;
        Some(&mut map[block])
    }
}
