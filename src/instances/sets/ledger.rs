//! Keeping a set's manifest true. At every moment, each file that it lists exists and holds the problem that is listed.
//!
//! A whole set takes the old manifest away before it replaces a file, and notes the names of its own and of the old
//! set's files in a journal. When it ends, those that it did not write are removed. A part of a design removes nothing,
//! and adds its rows to the manifest, so that shards can share a folder.
//!
//! A schedule is removed only if the manifest or the journal shows that we wrote it. Users keep their own beside ours.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::manifest;
use crate::error::Shown;
use crate::file::{FolderLock, remove_abandoned};
use crate::instances::formats::schedules::{self, SCHEDULES};
use crate::{Error, Existing, InstanceFormat, Result, Runtime};

pub const MANIFEST: &str = "manifest.csv";

/// The files of corner cases begin with this, and others with their size.
pub const CORNER_CASE: &str = "corner";

/// It is hidden, and outlives only a run that failed.
const JOURNAL: &str = ".posetgen-unfinished";

pub struct Ledger<'a> {
    pub folder: &'a Path,
    pub existing: Existing,
    pub runtime: Runtime,
    /// The manifest's first line.
    pub heading: String,
    /// The design's fingerprint. A part with no problems has none.
    pub design: Option<String>,
}

/// Writes each problem's file after it has told the [`Record`] argument, and sends the problem's row of the manifest to
/// the first argument, in order.
pub type Body<'a> = &'a mut dyn FnMut(&mut dyn FnMut(&str) -> Result<()>, Record) -> Result<()>;

/// Takes the name of a problem's file, and whether a schedule goes with it.
pub type Record<'a> = &'a (dyn Fn(&str, bool) -> Result<()> + Sync);

/// Whether writing a set into a folder may replace or remove the file of this name there.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the command knows its inputs"))]
pub fn may_replace(name: &str) -> bool {
    name == MANIFEST || number_of(name).is_some()
}

/// A problem's line in the journal.
fn entry(name: &str, has_schedule: bool) -> String {
    [name, ",", if has_schedule { SCHEDULES } else { "" }, "\n"].concat()
}

/// The number of the problem that a row is about, if it begins with a name that a set's files have.
fn number_of(row: &str) -> Option<u64> {
    let (stem, extension) = name_of(row).split_once('.')?;
    let (prefix, number) = stem.split_once('_')?;
    let is_ours =
        prefix == CORNER_CASE || prefix.strip_prefix('n').is_some_and(|n| n.parse::<u64>().is_ok());
    (is_ours && extension.parse::<InstanceFormat>().is_ok()).then(|| number.parse().ok())?
}

fn name_of(row: &str) -> &str {
    row.split([',', '\n']).next().unwrap_or(row)
}

/// None if there is no such file. Those of another kind, such as pipes, have no lines.
fn lines(path: &Path) -> Result<impl Iterator<Item = Result<String>> + use<>> {
    let file = path.is_file().then(|| File::open(path)).transpose();
    Ok(lines_of(file.map_err(Error::io("read", path))?, path))
}

fn lines_of(file: Option<File>, path: &Path) -> impl Iterator<Item = Result<String>> + use<> {
    let (lines, path) =
        (file.into_iter().flat_map(|file| BufReader::new(file).split(b'\n')), path.to_owned());
    lines.map(move |line| {
        Ok(String::from_utf8_lossy(&line.map_err(Error::io("read", &path))?).trim_end().to_owned())
    })
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error)
            if !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) =>
        {
            Err(Error::io("remove", path)(error))
        }
        _ => Ok(()),
    }
}

impl Ledger<'_> {
    fn manifest(&self) -> PathBuf {
        self.folder.join(MANIFEST)
    }

    /// A schedule must not outlive the problem that it was for.
    fn forget_schedule(&self, name: &str) -> Result<()> {
        remove(&schedules::path_in(self.folder, name))
    }

    fn tidy(&self) {
        [self.folder.into(), self.folder.join(SCHEDULES)]
            .iter()
            .for_each(|folder| remove_abandoned(folder));
    }

    /// The problems that the manifest and the journal list, each with whether we wrote a schedule for it; and whether
    /// the manifest is one of ours.
    fn old_set(&self) -> Result<(HashMap<String, bool>, bool)> {
        let mut rows = lines(&self.manifest())?;
        let heading = rows.next().transpose()?.unwrap_or_default();
        // A spreadsheet may have saved it again.
        let is_ours = heading.trim_start_matches('\u{feff}').starts_with("file,number,seed,");
        let mut old = HashMap::new();
        let listed = if is_ours { Some(rows) } else { None };
        for row in listed.into_iter().flatten().chain(lines(&self.folder.join(JOURNAL))?) {
            let row = row?;
            if number_of(&row).is_some() {
                *old.entry(name_of(&row).to_owned()).or_default() |=
                    manifest::provenance_of(&row).1;
            }
        }
        Ok((old, is_ours))
    }

    pub fn whole(&self, body: Body) -> Result<()> {
        let (manifest, path) = (self.manifest(), self.folder.join(JOURNAL));
        let (failed, replaces) = (Error::io("write", &path), self.existing == Existing::Replace);
        self.tidy();
        let (mut old, is_ours) = self.old_set()?;
        let had_schedules = replaces && old.values().any(|&has_schedule| has_schedule);
        let listed =
            String::from_iter(old.iter().map(|(name, &has_schedule)| entry(name, has_schedule)));
        let journal = Mutex::new(None);
        // Until the first file is due, a failure leaves the old set as it was.
        let begin = || {
            let mut file =
                File::options().append(true).create(true).open(&path).map_err(&failed)?;
            if replaces && is_ours {
                file.write_all(listed.as_bytes()).map_err(&failed)?;
                remove(&fs::canonicalize(&manifest).unwrap_or(manifest.clone()))?;
                self.runtime.sync_name(&manifest)?;
            }
            let with_schedules =
                listed.lines().filter(|line| replaces && manifest::provenance_of(line).1);
            with_schedules.map(name_of).try_for_each(|name| self.forget_schedule(name))?;
            Ok(file)
        };
        let note = |text: &str| {
            let mut journal = journal.lock().unwrap_or_else(PoisonError::into_inner);
            let file: &mut File = match &mut *journal {
                Some(file) => file,
                none => none.insert(begin()?),
            };
            file.write_all(text.as_bytes()).map_err(&failed)
        };
        let record = |name: &str, has_schedule: bool| {
            // A file that is there and stays is not ours.
            self.existing.check(&self.folder.join(name))?;
            if has_schedule {
                self.existing.check(&schedules::path_in(self.folder, name))?;
            }
            note(&entry(name, has_schedule))
        };
        // The new manifest is staged first, and so takes the old one's owner and permissions.
        let outcome = self.runtime.save(&manifest, self.existing, |out| {
            writeln!(out, "{}", self.heading).map_err(Error::output)?;
            let mut add = |row: &str| {
                old.remove(name_of(row));
                out.write_all(row.as_bytes()).map_err(Error::output)
            };
            body(&mut add, &record).and_then(|()| note(""))?;
            if replaces {
                old.drain().try_for_each(|(name, _)| remove(&self.folder.join(name)))?;
                let _stays_unless_empty =
                    had_schedules.then(|| fs::remove_dir(self.folder.join(SCHEDULES)));
            }
            Ok(())
        });
        drop(journal);
        if (outcome.is_ok() && old.is_empty())
            || fs::metadata(&path).is_ok_and(|found| found.len() == 0)
        {
            remove(&path)?;
        }
        outcome
    }

    /// `is_own` tells the numbers of the part.
    pub fn part(&self, seed: u64, is_own: &dyn Fn(u64) -> bool, body: Body) -> Result<()> {
        let failed = Error::io("write", self.folder);
        self.tidy();
        if self.manifest().exists() {
            self.merge(seed, is_own, &mut std::iter::empty())?;
        } else {
            // A folder without locks is refused before the work, and not after it.
            FolderLock::take(self.folder)?;
        }
        let mut rows = BufWriter::new(tempfile::tempfile_in(self.folder).map_err(&failed)?);
        body(&mut |row| rows.write_all(row.as_bytes()).map_err(&failed), &|_, _| Ok(()))?;
        rows.rewind().map_err(&failed)?;
        self.merge(
            seed,
            is_own,
            &mut BufReader::new(rows.get_ref()).lines().map(|row| row.map_err(&failed)),
        )
    }

    /// Puts these rows into the manifest, in place of all that it has of the part.
    fn merge(
        &self,
        seed: u64,
        is_own: &dyn Fn(u64) -> bool,
        rows: &mut dyn Iterator<Item = Result<String>>,
    ) -> Result<()> {
        let _lock = FolderLock::take(self.folder)?;
        let (path, seed) = (self.manifest(), seed.to_string());
        let another = |why: &str| {
            Error::Invalid(format!(
                "{} is of another set, with {why}. Give this part a folder of its own",
                path.shown()
            ))
        };
        // Saving locks the old manifest, which on Windows and SMB then cannot be read. So a copy is.
        let mut old = lines_of(self.copy_of_the_manifest()?, &path);
        let heading = old.next().transpose()?.unwrap_or(self.heading.clone());
        let missing = self.heading.strip_prefix(&heading);
        let is_older = missing.and_then(|columns| columns.strip_suffix(manifest::PROVENANCE))
            == Some(manifest::LEVELS);
        if !is_older && heading != self.heading {
            return Err(another("other columns"));
        }
        let columns = heading.split(',').count();
        let mut rows =
            rows.map(|row| row.map(|row| Vec::from_iter(row.split(',').take(columns)).join(",")));
        self.runtime.save(&path, Existing::Replace, |out| {
            let mut put = |row: &str| writeln!(out, "{row}").map_err(Error::output);
            put(&heading)?;
            let mut next = rows.next().transpose()?;
            for row in old {
                let row = row?;
                let number =
                    if manifest::seed_of(&row) == Some(&seed) { number_of(&row) } else { None };
                let number = number.ok_or_else(|| another("another seed"))?;
                let (design, has_schedule) = manifest::provenance_of(&row);
                if !is_older && self.design.as_ref().is_some_and(|own| own != design) {
                    return Err(another("the same seed and another design"));
                }
                while let Some(new) = next.take_if(|new| number_of(new) < Some(number)) {
                    put(&new)?;
                    next = rows.next().transpose()?;
                }
                match (is_own(number), self.existing) {
                    (false, _) => put(&row)?,
                    (true, Existing::Replace) if has_schedule => {
                        self.forget_schedule(name_of(&row))?
                    }
                    (true, Existing::Replace) => {}
                    (true, _) => return Err(Error::Exists(self.folder.join(name_of(&row)))),
                }
            }
            next.map(Ok).into_iter().chain(rows).try_for_each(|row| put(&row?))
        })
    }

    fn copy_of_the_manifest(&self) -> Result<Option<File>> {
        let path = self.manifest();
        let copy = || {
            let mut copy = tempfile::tempfile_in(self.folder)?;
            io::copy(&mut File::open(&path)?, &mut copy)?;
            copy.rewind().map(|()| copy)
        };
        path.is_file().then(copy).transpose().map_err(Error::io("read", &path))
    }
}
