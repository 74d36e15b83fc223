//! The bytes of a complete file: through one mapping where there is room for it, and else by reads.

use std::fs::File;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use memmap2::Mmap;

use super::system;
use crate::bits::memory;
use crate::error::Shown;
use crate::{Error, Result};

/// Room for a part of a file, aligned as a mapping would be.
#[derive(Clone, Debug, Default)]
pub struct Buffer(Vec<u64>);

impl Buffer {
    pub fn of(&mut self, bytes: &Range<u64>) -> Result<&mut [u8]> {
        let length = (bytes.end - bytes.start) as usize;
        if 8 * self.0.len() < length {
            self.0 = memory::zeroed(length.div_ceil(8))?;
        }
        Ok(&mut bytemuck::cast_slice_mut(&mut self.0)[..length])
    }

    pub fn read(&mut self, file: &File, path: &Path, bytes: Range<u64>) -> Result<&[u8]> {
        let room = self.of(&bytes)?;
        match system::read_at(file, bytes.start, room) {
            Ok(()) => Ok(room),
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(cut_short(path)),
            Err(error) => Err(Error::io("read", path)(error)),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}

pub fn cut_short(path: &Path) -> Error {
    Error::Data(format!("{} was truncated by another program while it was in use", path.shown()))
}

#[derive(Debug)]
pub struct Store {
    /// A mapped file needs no descriptor, of which a process has few.
    file: Option<File>,
    map: OnceLock<Option<Mmap>>,
}

impl Store {
    /// Under a limit on address space, a mapping would take the room that the work needs.
    pub fn new(file: File) -> Self {
        let mut store = Self { file: Some(file), map: OnceLock::new() };
        if !system::is_address_space_limited() && store.mapping().is_some() {
            store.let_go();
        }
        store
    }

    /// Closes the file. Unless it is mapped, each read then opens it again.
    pub fn let_go(&mut self) {
        self.file = None;
    }

    /// Maps the file if that has not been tried.
    pub fn mapping(&self) -> Option<&Mmap> {
        // SAFETY: this library never changes sound bytes of a complete file, and the documentation
        // of `PosetFile` asks the same of other programs.
        self.map.get_or_init(|| unsafe { Mmap::map(self.file.as_ref()?) }.ok()).as_ref()
    }

    pub fn read<'a>(
        &'a self,
        path: &Path,
        bytes: Range<u64>,
        buffer: &'a mut Buffer,
    ) -> Result<&'a [u8]> {
        match (self.map.get(), &self.file) {
            (Some(Some(map)), _) => {
                map.get(bytes.start as usize..bytes.end as usize).ok_or_else(|| cut_short(path))
            }
            (_, Some(file)) => buffer.read(file, path, bytes),
            _ => buffer.read(&File::open(path).map_err(Error::io("open", path))?, path, bytes),
        }
    }

    /// Lets go of pages that a pass has finished with, so that resident memory stays small.
    #[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has the call"))]
    pub fn release(&self, bytes: Range<u64>) {
        #[cfg(unix)]
        if let Some(Some(map)) = self.map.get() {
            let (start, length) = (bytes.start as usize, (bytes.end - bytes.start) as usize);
            // SAFETY: the mapping is shared and read-only, so a later read fetches the same bytes again.
            let _ = unsafe {
                map.unchecked_advise_range(memmap2::UncheckedAdvice::DontNeed, start, length)
            };
        }
    }
}
