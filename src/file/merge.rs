//! Joining shards.

use std::fs;
use std::ops::{ControlFlow, Range};
use std::path::Path;

use super::draft::Draft;
use super::header::Header;
use super::{Buffer, Existing, PosetFile};
use crate::bits::sort::SortCold;
use crate::error::{Shown, ensure};
use crate::{Error, Result, Runtime};

/// Joins shards, given in any order, into the file that a single run would have written.
///
/// Gaps (a missing first or last shard too), overlaps and differing parameters are refused.
/// `progress` is as for [`Generator::write_file`](crate::Generator::write_file).
pub fn merge(
    shards: &[impl AsRef<Path>],
    output: impl AsRef<Path>,
    existing: Existing,
    runtime: Runtime,
    progress: impl FnMut(u64, u64) -> ControlFlow<()>,
) -> Result<()> {
    let open = |path: &Path| {
        check_distinct(path, output.as_ref())?;
        let mut shard = PosetFile::open(path)?;
        // There may be more shards than a process can hold open.
        shard.store.let_go();
        Ok(shard)
    };
    let mut shards = shards.iter().map(|path| open(path.as_ref())).collect::<Result<Vec<_>>>()?;
    shards.sort_cold_by_key(|shard| (shard.numbers().start, shard.numbers().end));
    let header = joined_header(&shards)?;
    let overlapping = |block: Range<u64>| {
        let from = shards.partition_point(|shard| shard.numbers().end <= block.start);
        let parts = shards[from..].iter().map(move |shard| {
            (shard, block.start.max(shard.numbers().start)..block.end.min(shard.numbers().end))
        });
        parts
            .take_while(move |(_, part)| part.start < block.end)
            .filter(|(_, part)| !part.is_empty())
    };
    let copy = |buffer: &mut Buffer, block: Range<u64>, mut out: &mut [u8]| {
        for (shard, part) in overlapping(block) {
            let records = shard.records(part.clone(), buffer)?;
            out.split_off_mut(..records.len()).unwrap_or_default().copy_from_slice(records);
            shard.release(part);
        }
        Ok(())
    };
    // Find damage before the output takes the place of an older file.
    let mut buffers = vec![Buffer::default(); shards[0].threads(runtime, &header.blocks(), 2)];
    for (shard, part) in header.blocks().iter().flat_map(overlapping) {
        shard.records(part.clone(), &mut buffers[0])?;
        shard.release(part);
    }
    let run = header.blocks().size;
    Draft::open(output.as_ref(), header, existing, runtime)?.finish(
        &mut buffers,
        run,
        copy,
        progress,
    )
}

/// Refuses an output that is one of the inputs.
fn check_distinct(input: &Path, output: &Path) -> Result<()> {
    let same =
        matches!((fs::canonicalize(input), fs::canonicalize(output)), (Ok(a), Ok(b)) if a == b);
    ensure!(
        !same,
        Invalid,
        "{} is both an input and the output. Choose another output",
        output.shown()
    );
    Ok(())
}

/// The header of the whole, from shards sorted by their numbers.
fn joined_header(shards: &[PosetFile]) -> Result<Header> {
    let lead =
        shards.first().ok_or_else(|| Error::Invalid("there are no files to merge".into()))?;
    let widen = |job: Range<u64>, shard: &PosetFile| {
        job.start.min(shard.header.job.start)..job.end.max(shard.header.job.end)
    };
    let job = shards.iter().fold(lead.header.job.clone(), widen);
    let whole = |shard: &PosetFile| Header {
        numbers: job.clone(),
        job: job.clone(),
        complete: false,
        ..shard.header.clone()
    };
    for shard in shards {
        if let Some(difference) = whole(shard).drawn_like(&lead.header).difference(&whole(lead)) {
            let (name, lead) = (shard.path.shown(), lead.path.shown());
            return Err(Error::Invalid(format!("{name} does not match {lead}: its {difference}")));
        }
    }
    let mut next = job.start;
    let no_gap = |next: u64, start: u64| {
        ensure!(
            start <= next,
            Invalid,
            "there is a gap: no file holds posets {next} to {}. Name every shard of the job",
            start - 1
        );
        Ok(())
    };
    for shard in shards.iter().filter(|shard| !shard.numbers().is_empty()) {
        let Range { start, end } = shard.numbers();
        no_gap(next, start)?;
        ensure!(
            start == next,
            Invalid,
            "{} overlaps another file from poset {start}. Name each shard only once",
            shard.path.shown()
        );
        next = end;
    }
    no_gap(next, job.end)?;
    Ok(whole(lead))
}
