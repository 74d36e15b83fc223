//! The header of a binary file, and the offsets of the records and checksums that follow from it.

use std::io::Read;
use std::ops::{Range, RangeInclusive};
use std::path::Path;

use bytemuck::{Pod, Zeroable};
use crc32fast::Hasher;
use serde_json::{Value, json};

use crate::Constraint::{self, *};
use crate::batch::pieces::{self, Pieces};
use crate::bits::layout::Layout;
use crate::bits::sort::SortCold;
use crate::error::{Shown, ensure};
use crate::request::stored::{SamplerCode, Stored};
use crate::request::streams::STREAMS;
use crate::request::superseded::has_undrawn_layers;
use crate::samplers::heat_bath::Moves;
use crate::samplers::{Findings, Mixing};
use crate::{Error, Method, Relation, Request, Result, Spec};

pub const MAGIC: [u8; 8] = *b"POSETGEN";
/// The latest version. A file has the earliest that can describe it.
const FORMAT_VERSION: u32 = 5;
pub const HEADER_BYTES: usize = 256;
pub const ENTRY_BYTES: usize = 8;
pub type Entry = [u8; ENTRY_BYTES];

const UNLABELLED: u32 = 2;
const NATURAL: u32 = 1 << 13;

/// The constraints that version 1 lacks, in the order of their codes. Two more would fit.
const LATER: [Constraint; 6] = [Covers, Minimal, Maximal, MaxInDegree, MaxOutDegree, Edges];

/// The bit of `flags` which says that a constraint is set.
fn flag(constraint: Constraint) -> u32 {
    match constraint {
        Components => 1,
        Height => 4,
        Width => 8,
        Relations => 16,
        Covers | Minimal | Maximal | MaxInDegree | MaxOutDegree | Edges => 32 << slot(constraint),
    }
}

fn slot(later: Constraint) -> usize {
    LATER.iter().take_while(|&&other| other != later).count()
}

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
    length: u64,
    p: f64,
    relations: u64,
    height: [u32; 2],
    width: [u32; 2],
    flags: u32,
    block_records: u32,
    job_first: u64,
    job_count: u64,
    // From here to the checksum, version 1 has zeros.
    ranges: [[u32; 2]; 8],
    default_length: u64,
    mixing: u32,
    drawn_layers: u32,
    // From here, version 2 has zeros too.
    sampler: u32,
    added_ends: u32,
    witness: u32,
    // From here, version 3 has zeros too.
    moves: u32,
    reserved: [u8; 28],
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
pub fn entry(checksum: Hasher) -> Entry {
    bytemuck::cast([checksum.finalize(), 1])
}

/// That of a block, or of a part that can be combined with the others.
pub fn checksum(bytes: &[u8]) -> Hasher {
    let mut checksum = Hasher::new();
    checksum.update(bytes);
    checksum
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

    fn format_version(&self) -> u32 {
        let (spec, is_dag) = (&self.spec, self.spec.method() == Method::Dag);
        let of_the_law = match spec.constraints.is_empty() {
            _ if spec.method() == Method::Rangen => 4,
            _ if spec.natural() || is_dag && spec.height().is_some() => 3,
            false if is_dag || !spec.constraints.are_on_the_order_alone() => 2,
            _ => 1,
        };
        spec.route.stored().format_version().max(of_the_law)
    }

    pub fn encode(&self) -> [u8; HEADER_BYTES] {
        let (spec, stored) = (&self.spec, self.spec.route.stored());
        let mut raw = Raw {
            magic: MAGIC,
            format_version: self.format_version(),
            data_offset: HEADER_BYTES as u32,
            n: spec.n() as u32,
            row_bytes: self.layout().row_bytes as u32,
            count: self.count(),
            first: self.numbers.start,
            seed: spec.seed(),
            stream_version: spec.stream(),
            method: spec.method() as u32,
            relation: self.relation as u32,
            complete: self.complete.into(),
            length: spec.length,
            p: spec.p,
            flags: UNLABELLED * u32::from(spec.unlabelled()) + NATURAL * u32::from(spec.natural()),
            default_length: stored.findings.map_or(0, |found| found.length),
            mixing: stored.findings.map_or(0, |found| found.mixing as u32),
            drawn_layers: stored.drawn_layers.into(),
            sampler: stored.sampler as u32,
            moves: stored.moves as u32,
            added_ends: stored.added_ends.into(),
            witness: stored.findings.map_or(0, |found| found.witness),
            block_records: self.block_records,
            job_first: self.job.start,
            job_count: self.job.end - self.job.start,
            ..Raw::zeroed()
        };
        spec.constraints.iter().for_each(|(constraint, range)| raw.set(constraint, range));
        raw.checksum = raw.expected_checksum();
        bytemuck::cast(raw)
    }

    /// Reads the header at the start of `file`.
    pub fn read(file: impl Read, path: &Path) -> Result<Self> {
        let mut bytes = Vec::with_capacity(HEADER_BYTES);
        file.take(HEADER_BYTES as u64).read_to_end(&mut bytes).map_err(Error::io("read", path))?;
        let name = path.shown();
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
            ("stream", raw.stream_version, STREAMS.len() as u32),
        ];
        ensure!(
            raw.checksum == raw.expected_checksum(),
            Data,
            "{name} is corrupt: its header fails its checksum"
        );
        for (what, found, known) in versions {
            ensure!(
                (1..=known).contains(&found),
                Data,
                "{name} has {what} version {found}, and this posetgen reads up to version {known}. Install a later release"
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
        let (spec, Stored { moves, findings, drawn_layers, added_ends, .. }) =
            (&self.spec, self.spec.route.stored());
        let mut fields = json!({
            "n": spec.n(),
            "count": self.count(),
            "first": self.numbers.start,
            "method": spec.method().name(),
            "natural": spec.natural(),
            "sampler": spec.sampler(),
            "moves": (moves != Moves::Plain).then_some(moves.name()),
            "ends": added_ends.then_some("added"),
            "witness": findings.filter(|found| found.witness != 0).map(|found| format!("{:08x}", found.witness)),
            "layers": drawn_layers.then_some("drawn").or(has_undrawn_layers(spec).then_some("superseded")),
            "sweeps": spec.sweeps(),
            "steps": spec.steps(),
            "default_sweeps": spec.sweeps().and(findings).map(|found| found.length),
            "default_steps": spec.steps().and(findings).map(|found| found.length),
            "starts": findings.map(|found| found.mixing.name()),
            "p": spec.p(),
            "dimension": spec.dimension(),
        });
        for &constraint in Constraint::ALL {
            let ends = spec.constraint(constraint).map(RangeInclusive::into_inner);
            fields[constraint.flag().replace('-', "_")] = match constraint {
                Components => json!(ends.is_some()),
                Relations | MaxInDegree | MaxOutDegree => json!(ends.map(|(_, high)| high)),
                _ => json!(ends),
            };
        }
        let rest = json!({
            "unlabelled": spec.unlabelled(),
            "seed": spec.seed(),
            "stream_version": spec.stream(),
            "format_version": self.format_version(),
            "relation": self.relation.name(),
            "data_offset": HEADER_BYTES,
            "row_bytes": self.layout().row_bytes,
            "record_bytes": self.layout().record_bytes(),
            "block_records": self.block_records,
            "job_first": self.job.start,
            "job_count": self.job.end - self.job.start,
        });
        rest.as_object()
            .into_iter()
            .flatten()
            .for_each(|(name, value)| fields[name] = value.clone());
        fields
    }

    /// As [`Header::to_json`], with strings too for the numbers that users choose and that readers of
    /// JSON may round.
    pub fn to_exact_json(&self) -> Value {
        let mut fields = self.to_json();
        for name in ["seed", "first", "job_first"] {
            fields[format!("{name}_text")] = fields[name].to_string().into();
        }
        fields
    }

    /// With the sampler and the blocks of `other`, if both hold copies of the only poset that a request has. Earlier
    /// releases drew that with a chain, and their files still resume and merge.
    pub fn drawn_like(self, other: &Self) -> Self {
        if self.spec.has_only_one() && self.spec.asks_the_same_as(&other.spec) {
            return Self { spec: other.spec.clone(), block_records: other.block_records, ..self };
        }
        self
    }

    /// The first field in which the two differ, as "field is ours, not theirs".
    pub fn difference(&self, other: &Self) -> Option<String> {
        let (ours, theirs) = (self.to_json(), other.to_json());
        // What a pilot advises decides no poset.
        let is_advice = |field: &str| matches!(field, "default_steps" | "starts");
        // The stream comes first, since other fields follow from it, and the sampler follows from the distribution.
        let mut fields: Vec<_> = ours.as_object()?.iter().collect();
        fields.sort_cold_by_key(|(field, _)| (*field != "stream_version", *field == "sampler"));
        let (field, value) = fields
            .into_iter()
            .find(|&(field, value)| theirs[field] != *value && !is_advice(field))?;
        let why = match [value, &theirs[field]].contains(&&json!("superseded")) {
            true => {
                ". Superseded posets are not uniform, and must not be mixed with corrected ones: generate them again"
            }
            false => "",
        };
        Some(format!("{field} is {value}, not {}{why}", theirs[field]))
    }
}

impl Raw {
    fn expected_checksum(&self) -> u32 {
        crc32fast::hash(&bytemuck::bytes_of(self)[..HEADER_BYTES - 4])
    }

    fn set(&mut self, constraint: Constraint, range: RangeInclusive<usize>) {
        let ends = [*range.start() as u32, *range.end() as u32];
        self.flags |= flag(constraint);
        match constraint {
            Components => {}
            Relations => self.relations = ends[0].into(),
            Height => self.height = ends,
            Width => self.width = ends,
            Covers | Minimal | Maximal | MaxInDegree | MaxOutDegree | Edges => {
                self.ranges[slot(constraint)] = ends
            }
        }
    }

    fn get(&self, constraint: Constraint) -> Option<RangeInclusive<usize>> {
        let [low, high] = match constraint {
            Components => [1; 2],
            Relations => [self.relations as u32; 2],
            Height => self.height,
            Width => self.width,
            Covers | Minimal | Maximal | MaxInDegree | MaxOutDegree | Edges => {
                self.ranges[slot(constraint)]
            }
        };
        (self.flags & flag(constraint) != 0).then_some(low as usize..=high as usize)
    }

    fn decode(&self) -> Result<Header> {
        let method = Method::from_code(self.method)?;
        let mixing = (self.mixing != 0).then(|| Mixing::from_code(self.mixing)).transpose()?;
        let mut request =
            Request::new(self.n as usize, self.seed).stream(self.stream_version).method(method);
        if method == Method::GraphOrder {
            request = request.p(self.p);
        }
        for &constraint in Constraint::ALL {
            if let Some(range) = self.get(constraint) {
                request = request.constrain(constraint, range);
            }
        }
        request =
            request.unlabelled(self.flags & UNLABELLED != 0).natural(self.flags & NATURAL != 0);
        let (length, witness) = (self.default_length, self.witness);
        let stored = Stored {
            sampler: SamplerCode::from_code(self.sampler)?,
            findings: mixing.map(|mixing| Findings { length, mixing, witness }),
            moves: Moves::from_code(self.moves)?,
            drawn_layers: self.drawn_layers != 0,
            added_ends: self.added_ends != 0,
        };
        let header = Header {
            spec: request.restore(stored, self.length)?,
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
