//! Keeping a set's folder true: at every moment, each file that its manifest lists is there and as listed.
//!
//! A whole set takes the old manifest away before it replaces a file, and notes the names of its own and of the old
//! set's files in a journal. When it ends, those that it did not write are removed. A part of a design removes nothing,
//! and adds its rows to the manifest, so that shards can share a folder.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::manifest;
use crate::error::ensure;
use crate::file::remove_abandoned;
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
}

/// Writes the files, and passes on their rows in order. Each file is saved through the second.
pub type Body<'a> = &'a mut dyn FnMut(&mut dyn FnMut(&str) -> Result<()>, Record) -> Result<()>;

/// Takes the name of a problem's file, and the way to save it.
pub type Record<'a> = &'a (dyn Fn(&str, &dyn Fn() -> Result<()>) -> Result<()> + Sync);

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
fn lines(path: &Path) -> Result<impl Iterator<Item = Result<String>>> {
    let failed = Error::io("read", path);
    let file = path.is_file().then(|| File::open(path)).transpose().map_err(&failed)?;
    let lines = file.into_iter().flat_map(|file| BufReader::new(file).split(b'\n'));
    Ok(lines.map(move |line| {
        Ok(String::from_utf8_lossy(&line.map_err(&failed)?).trim_end().to_owned())
    }))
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

    pub fn whole(&self, body: Body) -> Result<()> {
        let (manifest, path) = (self.manifest(), self.folder.join(JOURNAL));
        let (failed, replaces) = (Error::io("write", &path), self.existing == Existing::Replace);
        self.tidy();
        let mut old = HashSet::new();
        let mut rows = lines(&manifest)?;
        // A spreadsheet may have saved it again.
        let is_ours =
            |heading: &str| heading.trim_start_matches('\u{feff}').starts_with("file,number,seed,");
        let is_ours = rows.next().transpose()?.is_some_and(|heading| is_ours(&heading));
        for row in rows.take_while(|_| is_ours).chain(lines(&path)?) {
            let row = row?;
            old.extend(number_of(&row).map(|_| name_of(&row).to_owned()));
        }
        let has_schedules = replaces && self.folder.join(SCHEDULES).is_dir();
        let (journal, listed) =
            (Mutex::new(None), String::from_iter(old.iter().flat_map(|name| [name, "\n"])));
        // Until the first file is due, a failure leaves the old set as it was.
        let begin = || {
            let mut file =
                File::options().append(true).create(true).open(&path).map_err(&failed)?;
            if replaces && is_ours {
                file.write_all(listed.as_bytes()).map_err(&failed)?;
                remove(&fs::canonicalize(&manifest).unwrap_or(manifest.clone()))?;
                self.runtime.sync_name(&manifest)?;
            }
            listed
                .lines()
                .take_while(|_| has_schedules)
                .try_for_each(|name| self.forget_schedule(name))?;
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
        let record = |name: &str, save: &dyn Fn() -> Result<()>| {
            // A file that is there and stays is not ours.
            self.existing.check(&self.folder.join(name))?;
            note(&format!("{name}\n"))?;
            save()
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
                old.drain().try_for_each(|name| remove(&self.folder.join(name)))?;
                let _stays_unless_empty =
                    has_schedules.then(|| fs::remove_dir(self.folder.join(SCHEDULES)));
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
        }
        let mut rows = BufWriter::new(tempfile::tempfile_in(self.folder).map_err(&failed)?);
        body(&mut |row| rows.write_all(row.as_bytes()).map_err(&failed), &|_, save| save())?;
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
        // Where folders have no locks, shards that end at the same moment need a folder each.
        let lock = File::open(self.folder).ok().filter(|folder| folder.lock().is_ok());
        let (path, seed) = (self.manifest(), seed.to_string());
        let merged = self.runtime.save(&path, Existing::Replace, |out| {
            let (mut put, mut old) =
                (|row: &str| writeln!(out, "{row}").map_err(Error::output), lines(&path)?);
            let another = format!(
                "{} is of another set, so this part needs a folder of its own",
                path.display()
            );
            let heading = old.next().transpose()?.unwrap_or(self.heading.clone());
            let is_older = self.heading.strip_suffix(manifest::NEWEST) == Some(&heading);
            ensure!(is_older || heading == self.heading, Invalid, "{another}");
            put(&heading)?;
            let columns = heading.split(',').count();
            let mut rows = rows
                .map(|row| row.map(|row| Vec::from_iter(row.split(',').take(columns)).join(",")));
            let mut next = rows.next().transpose()?;
            for row in old {
                let row = row?;
                let number = number_of(&row).filter(|_| manifest::seed_of(&row) == Some(&seed));
                let number = number.ok_or_else(|| Error::Invalid(another.clone()))?;
                while let Some(new) = next.take_if(|new| number_of(new) < Some(number)) {
                    put(&new)?;
                    next = rows.next().transpose()?;
                }
                match (is_own(number), self.existing) {
                    (false, _) => put(&row)?,
                    (true, Existing::Replace) => self.forget_schedule(name_of(&row))?,
                    (true, _) => return Err(Error::Exists(self.folder.join(name_of(&row)))),
                }
            }
            next.map(Ok).into_iter().chain(rows).try_for_each(|row| put(&row?))
        });
        // A child that the host has forked meanwhile shares the lock.
        let _ = lock.map(|folder| folder.unlock());
        merged
    }
}
