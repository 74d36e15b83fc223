//! The text of a problem's file, passed on as it grows. A large one runs to gigabytes.

use std::fmt::Arguments;
use std::io::{self, Write};

use crate::{Error, Result, interrupt};

const BUFFER_BYTES: usize = 1 << 16;

/// It keeps the first error for the end, so that the formats need not look for one.
pub struct Text<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    failure: Option<io::Error>,
}

impl<'a> Text<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, buffer: Vec::with_capacity(1 << 12), failure: None }
    }

    #[inline(never)]
    pub fn put(&mut self, text: &str) -> &mut Self {
        if self.buffer.len() >= BUFFER_BYTES {
            interrupt::checkpoint();
            self.drain();
        }
        self.buffer.extend_from_slice(text.as_bytes());
        self
    }

    pub fn format(&mut self, text: Arguments) -> &mut Self {
        if self.failure.is_none() {
            self.failure = self.buffer.write_fmt(text).err();
        }
        self.put("")
    }

    /// Padded on the left to `width`.
    #[inline(never)]
    pub fn number(&mut self, value: i64, width: usize) -> &mut Self {
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(value);
        self.buffer.resize(self.buffer.len() + width.saturating_sub(digits.len()), b' ');
        self.put(digits)
    }

    /// Each value after a blank, so that wide ones never run together.
    pub fn columns(&mut self, values: &mut dyn Iterator<Item = u32>, width: usize) -> &mut Self {
        values.fold(self, |text, value| text.put(" ").number(value.into(), width))
    }

    pub fn joined(&mut self, values: &mut dyn Iterator<Item = u32>, between: &str) -> &mut Self {
        for (place, value) in values.enumerate() {
            self.put(if place == 0 { "" } else { between }).number(value.into(), 0);
        }
        self
    }

    fn drain(&mut self) {
        if self.failure.is_none() {
            self.failure = self.out.write_all(&self.buffer).err();
        }
        self.buffer.clear();
    }

    pub fn finish(mut self) -> Result<()> {
        self.drain();
        self.failure.map_or(Ok(()), |error| Err(Error::output(error)))
    }
}

/// Bytes in memory, which fail to grow where a plain vector would abort. There is always room for one more, which
/// ends a C string.
pub struct Guarded(pub Vec<u8>);

impl Write for Guarded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len() + 1)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
