//! Reading a file in place.

use std::fs::File;
use std::io::Read;
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use super::header::{self, ENTRY_BYTES, Header, MAGIC};
use super::place::check_regular;
use super::report;
use super::store::{Buffer, Store};
use crate::batch::pieces::{self, Pieces};
use crate::batch::{Emit, run_in_order};
use crate::bits::matrix::Matrix;
use crate::bits::memory;
use crate::error::{Shown, ensure};
use crate::{Error, Poset, Relation, Result, Runtime, Spec, Style};

/// A complete binary file. It is mapped into memory, or under a limit on address space read a block at a time.
///
/// Posets keep the numbers that they were generated with, so a file written from number 500 has no
/// poset 0. Each block is checked against its checksum the first time that it is read. The file must
/// not be truncated or edited by another program while it is open; replacing it through this library
/// is safe.
#[derive(Debug)]
pub struct PosetFile {
    pub(crate) path: PathBuf,
    pub(super) header: Header,
    pub(super) store: Store,
    checked: Vec<AtomicBool>,
    /// The blocks that records were lent from, if the file cannot be mapped.
    copies: OnceLock<Vec<OnceLock<Buffer>>>,
}

impl PosetFile {
    /// Opens a file, and refuses one that is foreign, truncated or unfinished.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        check_regular(path)?;
        let file = File::open(path).map_err(Error::io("open", path))?;
        let (header, name) = (Header::read(&file, path)?, path.shown());
        ensure!(
            header.complete,
            Data,
            "{name} is unfinished: it is still being written, or its writer stopped and can be resumed (seed {})",
            header.spec.seed()
        );
        let found = file.metadata().map_err(Error::io("read", path))?.len();
        let (store, expected) = (Store::new(file), header.file_bytes()?);
        ensure!(
            found >= expected,
            Data,
            "{name} is truncated: it has {found} of its {expected} bytes"
        );
        ensure!(
            found == expected,
            Data,
            "{name} is corrupt: it has {} bytes past its end",
            found - expected
        );
        let padding = header.offset_of(header.numbers.end)..header.entry_offset(0);
        ensure!(
            store.read(path, padding, &mut Buffer::default())?.iter().all(|&byte| byte == 0),
            Data,
            "{name} is corrupt: its padding is not zero"
        );
        let checked = memory::zeroed(header.blocks().len() as usize)?;
        Ok(Self { path: path.into(), header, store, checked, copies: OnceLock::new() })
    }

    /// Whether the path is a binary file, sound or not, and so no text or folder. An empty file counts
    /// as one, since it may be a binary file that was cut short.
    pub fn is_binary(path: impl AsRef<Path>) -> Result<bool> {
        let (path, mut start) = (path.as_ref(), Vec::new());
        if !path.is_file() {
            return Ok(false);
        }
        let file = File::open(path).map_err(Error::io("open", path))?;
        file.take(MAGIC.len() as u64).read_to_end(&mut start).map_err(Error::io("read", path))?;
        Ok(MAGIC.starts_with(&start))
    }

    /// What the posets were drawn from.
    pub fn spec(&self) -> &Spec {
        &self.header.spec
    }

    /// The numbers of the posets in the file.
    pub fn numbers(&self) -> Range<u64> {
        self.header.numbers.clone()
    }

    /// What the records hold.
    pub fn relation(&self) -> Relation {
        self.header.relation
    }

    /// The bytes in each row of a record: 1, 2, 4 or a multiple of 8.
    pub fn row_bytes(&self) -> usize {
        self.header.layout().row_bytes
    }

    /// The header's fields. Only JSON lists those that the method lacks, as `null`.
    pub fn describe(&self, style: Style) -> String {
        let header = self.header.to_json();
        let fields = header.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
        let fields = fields.map(|(field, value)| {
            (field, value.to_string().replace('"', "").replace(',', "..").replace(['[', ']'], ""))
        });
        match style {
            Style::Text => fields.map(|(field, value)| format!("{field:<16}{value}\n")).collect(),
            Style::Json => format!("{:#}\n", self.header.to_exact_json()),
            Style::Csv => fields.fold("field,value\n".into(), |text, (field, value)| {
                format!("{text}{field},{value}\n")
            }),
        }
    }

    /// Poset `k` without a copy: `n` little-endian rows of [`PosetFile::row_bytes`] bytes.
    ///
    /// If the file cannot be mapped, each block that lends a record is kept in memory.
    pub fn record(&self, k: u64) -> Result<&[u8]> {
        let (numbers, blocks) = (self.just(k)?, self.header.blocks());
        if let Some(map) = self.store.mapping() {
            self.records(numbers.clone(), &mut Buffer::default())?;
            let bytes = self.header.bytes_of(&numbers);
            return Ok(&map[bytes.start as usize..bytes.end as usize]);
        }
        let copies = self.copies.get_or_init(|| vec![OnceLock::new(); blocks.len() as usize]);
        let Some(copy) = copies.get(blocks.index_of(k) as usize) else { return Ok(&[]) };
        let (block, mut buffer) = (blocks.get(blocks.index_of(k)), Buffer::default());
        if copy.get().is_none() {
            self.records(block.clone(), &mut buffer)?;
        }
        Ok(self
            .header
            .layout()
            .record(copy.get_or_init(|| buffer).bytes(), (k - block.start) as usize))
    }

    /// Poset `k`, copied and validated.
    pub fn poset(&self, k: u64) -> Result<Poset> {
        let rows = self.rows(k)?;
        match self.relation() {
            Relation::Closure => Ok(Poset::from_order(rows)),
            _ => Poset::from_graph(rows),
        }
    }

    /// Checks every checksum, and that every record is what the header says.
    ///
    /// `progress` is as for [`Generator::write_file`](crate::Generator::write_file).
    pub fn verify(
        &self,
        runtime: Runtime,
        mut progress: impl FnMut(u64, u64) -> ControlFlow<()>,
    ) -> Result<()> {
        let (blocks, layout) = (self.header.blocks(), self.header.layout());
        let work = |buffer: &mut Buffer, block: Range<u64>, emit: Emit<u64>| {
            let mut rows = Matrix::try_new(layout.n)?;
            let records = self.records(block.clone(), buffer)?;
            for (slot, k) in block.clone().enumerate() {
                self.load(k, layout.record(records, slot), &mut rows)?;
            }
            self.release(block.clone());
            emit(block.end - self.header.numbers.start)
        };
        if blocks.len() == 0 {
            return report(&mut progress, self.header.count(), self.header.count());
        }
        let mut threads = vec![Buffer::default(); self.threads(runtime, &blocks, 2)];
        run_in_order(&mut threads, blocks.iter(), work, |done| {
            report(&mut progress, done, self.header.count())
        })
    }

    /// Some of the file's numbers, cut at its blocks.
    pub(crate) fn pieces(&self, numbers: Range<u64>) -> Pieces {
        Pieces { numbers, size: self.header.block_records.into() }
    }

    /// The threads to use, if each holds `copies` of a piece's records.
    pub(crate) fn threads(&self, runtime: Runtime, pieces: &Pieces, copies: usize) -> usize {
        let bytes = (copies * pieces.size as usize + 4) * self.header.layout().record_bytes();
        runtime.workers(pieces.len(), self.spec().n(), bytes)
    }

    fn just(&self, k: u64) -> Result<Range<u64>> {
        pieces::select(self.numbers(), Some(k), Some(1))
    }

    /// Record `k`, unpacked and validated.
    pub(crate) fn rows(&self, k: u64) -> Result<Matrix> {
        let mut rows = Poset::empty_graph(self.spec().n())?;
        self.load(k, self.records(self.just(k)?, &mut Buffer::default())?, &mut rows).map(|()| rows)
    }

    /// The records of posets that lie in one block.
    pub(crate) fn records<'a>(
        &'a self,
        numbers: Range<u64>,
        buffer: &'a mut Buffer,
    ) -> Result<&'a [u8]> {
        let (blocks, wanted) = (self.header.blocks(), self.header.bytes_of(&numbers));
        let index = blocks.index_of(numbers.start);
        let checked = self.checked.get(index as usize);
        let Some(checked) = checked.filter(|checked| !checked.load(Ordering::Relaxed)) else {
            return self.store.read(&self.path, wanted, buffer);
        };
        let (block, at) = (blocks.get(index), self.header.entry_offset(index));
        let stored = self.store.read(&self.path, at..at + ENTRY_BYTES as u64, buffer)?.to_vec();
        let whole = self.header.bytes_of(&block);
        let bytes = self.store.read(&self.path, whole.clone(), buffer)?;
        ensure!(
            header::entry(header::checksum(bytes)) == *stored,
            Data,
            "{} is corrupt: block {index} (posets {} to {}) fails its checksum",
            self.path.shown(),
            block.start,
            block.end - 1
        );
        checked.store(true, Ordering::Relaxed);
        Ok(&bytes[(wanted.start - whole.start) as usize..(wanted.end - whole.start) as usize])
    }

    /// Unpacks record `k`, which must be the header's relation of some poset.
    pub(crate) fn load(&self, k: u64, record: &[u8], rows: &mut Matrix) -> Result<()> {
        self.header.layout().load(record, rows);
        ensure!(
            self.relation().is_met_by(rows),
            Data,
            "{} is corrupt: record {k} is not the {} of a poset",
            self.path.shown(),
            self.relation()
        );
        ensure!(
            !self.spec().natural() || rows.is_upward(),
            Data,
            "{} is corrupt: record {k} is not naturally labelled",
            self.path.shown()
        );
        Ok(())
    }

    /// Tells that a pass has finished with these posets.
    pub(crate) fn release(&self, numbers: Range<u64>) {
        self.store.release(self.header.bytes_of(&numbers));
    }
}
