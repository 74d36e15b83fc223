//! A few blocks of a file, mapped for writing. Mapping no more keeps resident memory small.

use std::fs::File;
use std::io;
use std::ops::Range;

use memmap2::{MmapMut, MmapOptions};

/// Linux caches files in pieces of up to this size. A mapping that cuts through one faults it in a
/// page at a time and dirties all of it at each fault, which was measured to be ten times slower.
const HUGE_PAGE: u64 = 2 << 20;

pub struct Window {
    map: MmapMut,
    /// Where the mapping starts in the file.
    start: u64,
}

impl Window {
    /// Maps `bytes` of a locked file of `file_bytes` bytes.
    pub fn new(file: &File, file_bytes: u64, bytes: Range<u64>) -> io::Result<Self> {
        let start = bytes.start / HUGE_PAGE * HUGE_PAGE;
        let end = bytes.end.next_multiple_of(HUGE_PAGE).min(file_bytes);
        // SAFETY: the lock keeps other writers away, and only those bytes are ever touched
        // through this mapping, so the windows of two threads share none.
        let map =
            unsafe { MmapOptions::new().offset(start).len((end - start) as usize).map_mut(file) }?;
        // Ask for whole huge pages, and then for no reading ahead into other threads' blocks.
        #[cfg(target_os = "linux")]
        let _ = map
            .advise(memmap2::Advice::HugePage)
            .and_then(|()| map.advise(memmap2::Advice::Random));
        Ok(Self { map, start })
    }

    fn within(&self, bytes: &Range<u64>) -> Range<usize> {
        (bytes.start - self.start) as usize..(bytes.end - self.start) as usize
    }

    pub fn bytes(&self, bytes: &Range<u64>) -> &[u8] {
        &self.map[self.within(bytes)]
    }

    /// Faults the pages in with one call. It is faster than a fault a page, and where a copy-on-write
    /// file system runs out of room after all, it fails in place of SIGBUS.
    pub fn writable(&mut self, bytes: &Range<u64>) -> io::Result<&mut [u8]> {
        let block = self.within(bytes);
        #[cfg(target_os = "linux")]
        match self.map.advise_range(memmap2::Advice::PopulateWrite, block.start, block.len()) {
            // Kernels before 5.14 do not know this advice.
            Err(error) if error.kind() != io::ErrorKind::InvalidInput => {
                return Err(io::Error::new(
                    error.kind(),
                    format!("the disk is full or failing ({error})"),
                ));
            }
            _ => {}
        }
        Ok(&mut self.map[block])
    }
}
