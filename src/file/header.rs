//! The header, and where it puts everything else.

use std::io::Read;
use std::ops::{Range, RangeInclusive};
use std::path::Path;

use bytemuck::{Pod, Zeroable};
use serde_json::{Value, json};

use crate::batch::pieces::{self, Pieces};
use crate::bits::layout::Layout;
use crate::error::ensure;
use crate::{Error, Method, Relation, Request, Result, STREAM_VERSION, Spec};

pub const MAGIC: [u8; 8] = *b"POSETGEN";
const FORMAT_VERSION: u32 = 1;
pub const HEADER_BYTES: usize = 256;
pub const ENTRY_BYTES: usize = 8;

const CONNECTED: u32 = 1;
const UNLABELLED: u32 = 2;
const HEIGHT: u32 = 4;
const WIDTH: u32 = 8;
const RELATIONS: u32 = 16;

/// The header as it lies in the file.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Raw {
    magic: [u8; 8],
    format_version: u32,
    data_offset: u32,
    n: u32,
    row_bytes: u32,
    count: u64,
    first: u64,
    seed: u64,
    stream_version: u32,
    method: u32,
    relation: u32,
    complete: u32,
    effort: u64,
    p: f64,
    relations: u64,
    height: [u32; 2],
    width: [u32; 2],
    flags: u32,
    block_records: u32,
    job_first: u64,
    job_count: u64,
    reserved: [u8; 124],
    checksum: u32,
}

const _: () = assert!(size_of::<Raw>() == HEADER_BYTES);

#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub spec: Spec,
    pub relation: Relation,
    /// The posets in this file.
    pub numbers: Range<u64>,
    /// The posets of the whole job, of which this file may be one shard.
    pub job: Range<u64>,
    pub block_records: u32,
    pub complete: bool,
}

/// The checksum table's entry for a finished block.
pub fn entry(block: &[u8]) -> [u8; ENTRY_BYTES] {
    bytemuck::cast([crc32fast::hash(block), 1])
}

impl Header {
    pub fn layout(&self) -> Layout {
        Layout::packed(self.spec.n())
    }

    pub fn count(&self) -> u64 {
        self.numbers.end - self.numbers.start
    }

    /// Records of no bytes need no blocks.
    pub fn blocks(&self) -> Pieces {
        let numbers = if self.spec.n() == 0 { 0..0 } else { self.numbers.clone() };
        Pieces { numbers, size: self.block_records.into() }
    }

    /// Where a poset's record starts. The offsets below assume that [`Header::file_bytes`] passed.
    pub fn offset_of(&self, number: u64) -> u64 {
        HEADER_BYTES as u64 + (number - self.numbers.start) * self.layout().record_bytes() as u64
    }

    pub fn bytes_of(&self, numbers: &Range<u64>) -> Range<u64> {
        self.offset_of(numbers.start)..self.offset_of(numbers.end)
    }

    pub fn entry_offset(&self, block: u64) -> u64 {
        self.offset_of(self.numbers.end).next_multiple_of(8) + block * ENTRY_BYTES as u64
    }

    pub fn file_bytes(&self) -> Result<u64> {
        let records = u128::from(self.count()) * self.layout().record_bytes() as u128;
        let bytes = records + u128::from(self.blocks().len()) * ENTRY_BYTES as u128;
        ensure!(
            bytes < 1 << 62,
            Invalid,
            "{} posets on {} elements take {bytes} bytes, which overflows a file's size",
            self.count(),
            self.spec.n()
        );
        Ok(self.entry_offset(self.blocks().len()))
    }

    pub fn encode(&self) -> [u8; HEADER_BYTES] {
        let spec = &self.spec;
        let pair = |range: Option<RangeInclusive<usize>>| {
            range.map_or([0; 2], |r| [*r.start() as u32, *r.end() as u32])
        };
        let flags = [
            (CONNECTED, spec.connected()),
            (UNLABELLED, spec.unlabelled()),
            (HEIGHT, spec.height().is_some()),
            (WIDTH, spec.width().is_some()),
            (RELATIONS, spec.relations().is_some()),
        ];
        let mut raw = Raw {
            magic: MAGIC,
            format_version: FORMAT_VERSION,
            data_offset: HEADER_BYTES as u32,
            n: spec.n() as u32,
            row_bytes: self.layout().row_bytes as u32,
            count: self.count(),
            first: self.numbers.start,
            seed: spec.seed(),
            stream_version: STREAM_VERSION,
            method: spec.method() as u32,
            relation: self.relation as u32,
            complete: self.complete.into(),
            effort: spec.effort,
            p: spec.p,
            relations: spec.relations().unwrap_or(0) as u64,
            height: pair(spec.height()),
            width: pair(spec.width()),
            flags: flags.iter().map(|&(flag, set)| flag * u32::from(set)).sum(),
            block_records: self.block_records,
            job_first: self.job.start,
            job_count: self.job.end - self.job.start,
            ..Raw::zeroed()
        };
        raw.checksum = raw.expected_checksum();
        bytemuck::cast(raw)
    }

    /// Reads the header at the start of `file`.
    pub fn read(file: impl Read, path: &Path) -> Result<Self> {
        let mut bytes = Vec::with_capacity(HEADER_BYTES);
        file.take(HEADER_BYTES as u64).read_to_end(&mut bytes).map_err(Error::io("read", path))?;
        let name = path.display();
        ensure!(!bytes.is_empty(), Data, "{name} is empty, not a posetgen file");
        ensure!(
            bytes.iter().zip(MAGIC).all(|(a, b)| *a == b),
            Data,
            "{name} is not a posetgen file"
        );
        ensure!(bytes.len() == HEADER_BYTES, Data, "{name} is truncated inside its header");
        let raw: Raw = bytemuck::pod_read_unaligned(&bytes);
        let versions = [
            ("format", raw.format_version, FORMAT_VERSION),
            ("stream", raw.stream_version, STREAM_VERSION),
        ];
        ensure!(
            raw.checksum == raw.expected_checksum(),
            Data,
            "{name} is corrupt: its header fails its checksum"
        );
        for (what, found, known) in versions {
            ensure!(
                found == known,
                Data,
                "{name} has {what} version {found}, and this posetgen reads version {known}"
            );
        }
        let header = raw
            .decode()
            .map_err(|error| Error::Data(format!("{name} has an invalid header: {error}")))?;
        ensure!(
            header.encode() == *bytes,
            Data,
            "{name} has an invalid header: its fields contradict each other"
        );
        Ok(header)
    }

    pub fn to_json(&self) -> Value {
        let spec = &self.spec;
        let pair = |range: Option<RangeInclusive<usize>>| {
            range.map(|range| [*range.start(), *range.end()])
        };
        json!({
            "n": spec.n(),
            "count": self.count(),
            "first": self.numbers.start,
            "method": spec.method().name(),
            "sweeps": spec.sweeps(),
            "steps": spec.steps(),
            "p": spec.p(),
            "dimension": spec.dimension(),
            "relations": spec.relations(),
            "height": pair(spec.height()),
            "width": pair(spec.width()),
            "connected": spec.connected(),
            "unlabelled": spec.unlabelled(),
            "seed": spec.seed(),
            "stream_version": STREAM_VERSION,
            "format_version": FORMAT_VERSION,
            "relation": self.relation.name(),
            "data_offset": HEADER_BYTES,
            "row_bytes": self.layout().row_bytes,
            "record_bytes": self.layout().record_bytes(),
            "block_records": self.block_records,
            "job_first": self.job.start,
            "job_count": self.job.end - self.job.start,
        })
    }

    /// The first field in which the two differ, as "field is ours, not theirs".
    pub fn difference(&self, other: &Self) -> Option<String> {
        let (ours, theirs) = (self.to_json(), other.to_json());
        let (field, value) =
            ours.as_object()?.iter().find(|&(field, value)| theirs[field] != *value)?;
        Some(format!("{field} is {value}, not {}", theirs[field]))
    }
}

impl Raw {
    fn expected_checksum(&self) -> u32 {
        crc32fast::hash(&bytemuck::bytes_of(self)[..HEADER_BYTES - 4])
    }

    fn decode(&self) -> Result<Header> {
        let method = Method::from_code(self.method)?;
        let has = |flag: u32| self.flags & flag != 0;
        let range = |[low, high]: [u32; 2]| low as usize..=high as usize;
        let mut request = Request::new(self.n as usize, self.seed).method(method);
        request = match method {
            Method::Uniform => request.sweeps(self.effort),
            Method::Metropolis | Method::Dag => request.steps(self.effort),
            Method::GraphOrder => request.p(self.p),
            Method::LinearOrders => request.dimension(self.effort),
        };
        if has(RELATIONS) {
            request = request.relations(self.relations as usize);
        }
        if has(HEIGHT) {
            request = request.height(range(self.height));
        }
        if has(WIDTH) {
            request = request.width(range(self.width));
        }
        let header = Header {
            spec: request.connected(has(CONNECTED)).unlabelled(has(UNLABELLED)).build()?,
            relation: Relation::from_code(self.relation)?,
            numbers: pieces::numbers(self.first, self.count)?,
            job: pieces::numbers(self.job_first, self.job_count)?,
            block_records: self.block_records,
            complete: self.complete == 1,
        };
        header.relation.check_within(header.spec.natural_relation())?;
        ensure!(
            self.block_records.is_power_of_two(),
            Invalid,
            "a block of {} records",
            self.block_records
        );
        pieces::select(header.job.clone(), Some(self.first), Some(self.count))?;
        header.file_bytes()?;
        Ok(header)
    }
}
