//! A file being written: space first, then the blocks, then the mark of completion.
//!
//! The header says "unfinished" until the file system has taken every block and checksum. Unless a
//! sync is asked for, only that first header is forced to the disk, so that resume can know the file.
//! For the rest, readers and resume trust only checksums, whatever order the pages arrived in.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};

use crc32fast::Hasher;

use super::header::{self, Entry, Header};
use super::place::{Existing, Locked, Place, Staged, check_regular};
use super::report;
use super::store::{Buffer, cut_short};
use super::system::{self, hand_over, write_at};
use super::window::Window;
use crate::batch::pieces::Pieces;
use crate::batch::{Emit, run_in_order};
use crate::bits::memory;
use crate::error::{Shown, ensure};
use crate::{Error, Result, Runtime};

pub struct Draft {
    path: PathBuf,
    file: Locked,
    header: Header,
    runtime: Runtime,
    /// Whether every page has a place on the disk. A store to a mapped page without one ends in SIGBUS.
    has_space: bool,
    /// The checksum table that an earlier run left, if any.
    earlier: Vec<Entry>,
    /// A replacement takes the name only when it has its space and its first blocks. So the old file
    /// survives what can be found out early, and stays whole for those who are reading it.
    staged: Option<Staged>,
}

impl Draft {
    /// Opens the file, unfinished. On failure the path is as it was.
    pub fn open(path: &Path, header: Header, existing: Existing, runtime: Runtime) -> Result<Self> {
        check_regular(path)?;
        let (path, existing) = match Place::find(path)? {
            Place::Name(name) => (name, existing),
            Place::Open(file) => {
                ensure!(
                    existing == Existing::Resume || file.metadata().is_ok_and(|m| m.len() == 0),
                    Invalid,
                    "{} is open and already holds data; the binary format needs a file of its own",
                    path.shown()
                );
                (path.into(), Existing::Resume)
            }
        };
        let left = || Header::read(File::open(&path).ok()?, &path).ok();
        let header = match (existing == Existing::Resume).then(left).flatten() {
            Some(old) => header.drawn_like(&old),
            None => header,
        };
        let (bytes, mut earlier, mut staged) = (header.file_bytes()?, Vec::new(), None);
        let prepare = |file: &File| {
            let what = format!("allocate {bytes} bytes for");
            let no_room = Error::io(&what, &path);
            check_room(file, &path, bytes).map_err(&no_room)?;
            write_at(file, 0, &header.encode()).map_err(Error::io("write", &path))?;
            system::sync_if_able(file).map_err(Error::io("sync", &path))?;
            allocate(file, bytes).map_err(no_room)
        };
        let (has_space, file) = if existing == Existing::Keep || !path.exists() {
            let file = Locked::open(&path, true)?;
            (prepare(&file).inspect_err(|_| drop(fs::remove_file(&path)))?, file)
        } else if existing == Existing::Replace {
            let (file, name) = Staged::beside(&path)?;
            staged = Some(name);
            let file = Locked::new(file, &path)?;
            (prepare(&file)?, file)
        } else {
            let file = Locked::open(&path, false)?;
            let before = file.metadata().map_err(Error::io("read", &path))?.len();
            let old = (before > 0).then(|| Header::read(&*file, &path)).transpose()?;
            if let Some(difference) = old.as_ref().and_then(|old| old.difference(&header)) {
                let name = path.shown();
                return Err(Error::Invalid(format!("cannot resume {name}: its {difference}")));
            }
            earlier = memory::zeroed(header.blocks().len() as usize)?;
            let has_space = prepare(&file).inspect_err(|_| {
                let _ = old.map(|old| write_at(&file, 0, &old.encode()));
                let _ = file.set_len(before);
            })?;
            system::read_at(&file, header.entry_offset(0), earlier.as_flattened_mut())
                .map_err(Error::io("read", &path))?;
            (has_space, file)
        };
        Ok(Self { path, file, header, runtime, has_space, earlier, staged })
    }

    /// Has `fill` write each block that is not already sound, and marks the file complete.
    ///
    /// A thread takes `run` posets at a time, a power of two: some blocks, or a part of one.
    pub fn finish<State: Send>(
        self,
        states: &mut [State],
        run: u64,
        fill: impl Fn(&mut State, Range<u64>, &mut [u8]) -> Result<()> + Sync,
        mut progress: impl FnMut(u64, u64) -> ControlFlow<()>,
    ) -> Result<()> {
        let Self { path, file, header, runtime, has_space, earlier, mut staged } = self;
        let (blocks, total, failed) = (header.blocks(), header.count(), Error::io("write", &path));
        let file_bytes = header.file_bytes()?;
        let work = |(state, buffer): &mut (&mut State, Buffer), run: Range<u64>, emit: Emit<_>| {
            let mut window = Window::new(&file, &path, buffer);
            if has_space {
                window.map(file_bytes, header.bytes_of(&run));
            }
            let mut sums = Vec::new();
            for part in (Pieces { numbers: run, size: blocks.size }).iter() {
                let bytes = header.bytes_of(&part);
                let stored =
                    earlier.get(blocks.index_of(part.start) as usize).filter(|&&e| e != [0; 8]);
                let found =
                    if stored.is_some() { Some(window.checksum(bytes.clone())?) } else { None };
                let sum = match found.filter(|sum| Some(&header::entry(sum.clone())) == stored) {
                    Some(sum) => sum,
                    None => window.write(bytes, |out| fill(state, part.clone(), out))?,
                };
                sums.push((part.end, sum));
            }
            emit(sums)
        };
        // A write past the end would hide a truncation behind a hole.
        let check_length = || match file.metadata().map_err(&failed)?.len() {
            length if length == file_bytes => Ok(()),
            _ => Err(cut_short(&path)),
        };
        let take_name = |staged: Staged| {
            hand_over(&file, false).map_err(&failed)?;
            staged.put_in_place(Existing::Replace)
        };
        // With no blocks, as for n = 0, everything is done from the start.
        report(&mut progress, if blocks.len() == 0 { total } else { 0 }, total)?;
        // Only a whole block can be held to its checksum.
        let is_fresh = earlier.iter().all(|&entry| entry == [0; 8]);
        let runs =
            Pieces { size: if is_fresh { run } else { run.max(blocks.size) }, ..blocks.clone() };
        let mut states: Vec<_> =
            states.iter_mut().map(|state| (state, Buffer::default())).collect();
        let (mut finished, mut so_far) = (0, Hasher::new());
        run_in_order(&mut states, runs.iter(), work, |sums: Vec<(u64, Hasher)>| {
            let (at, mut entries, mut done) = (header.entry_offset(finished), Vec::new(), 0);
            for (end, sum) in sums {
                so_far.combine(&sum);
                if end == blocks.get(finished).end {
                    entries.extend(header::entry(std::mem::take(&mut so_far)));
                    finished += 1;
                }
                done = end - header.numbers.start;
            }
            check_length()?;
            write_at(&file, at, &entries).map_err(&failed)?;
            if has_space && let Some(staged) = staged.take() {
                take_name(staged)?;
            }
            report(&mut progress, done, total)
        })?;
        check_length()?;
        hand_over(&file, runtime.sync).map_err(&failed)?;
        write_at(&file, 0, &Header { complete: true, ..header }.encode()).map_err(&failed)?;
        file.close(runtime.sync).map_err(&failed)?;
        staged.map_or(Ok(()), |staged| staged.put_in_place(Existing::Replace))?;
        runtime.sync_name(&path)
    }
}

/// Fails early where allocating would fill the disk for a moment, or raise SIGXFSZ.
fn check_room(file: &File, path: &Path, bytes: u64) -> io::Result<()> {
    if let Some(limit) = system::file_size_limit().filter(|&limit| bytes > limit) {
        let message = format!("the file size limit is {limit} bytes");
        return Err(io::Error::new(ErrorKind::FileTooLarge, message));
    }
    let needed = bytes.saturating_sub(file.metadata()?.len());
    // Some file systems report no size at all; for those, allocation is the test.
    match fs4::statvfs(path) {
        Ok(disk) if disk.total_space() > 0 && disk.free_space() < needed => {
            let message =
                format!("no space left: the disk has {} bytes free", disk.available_space());
            Err(io::Error::new(ErrorKind::StorageFull, message))
        }
        _ => Ok(()),
    }
}

/// Sets the length, and says whether the space is reserved. File systems that have no call for that
/// refuse it in many words, so only a lack of room counts as an error.
fn allocate(file: &File, bytes: u64) -> io::Result<bool> {
    use ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    match fs4::FileExt::allocate(file, bytes) {
        Err(error) if matches!(error.kind(), StorageFull | QuotaExceeded | FileTooLarge) => {
            Err(error)
        }
        reserved => file.set_len(bytes).map(|()| reserved.is_ok()),
    }
}
