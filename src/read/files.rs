//! The files that a list of files and folders stands for.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// The files in a folder, with numbers in their names in order. Hidden files, our manifests and
/// unfinished outputs are left out, and so are folders.
pub fn in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(names_in_folder(folder)?.iter().map(|name| folder.join(name)).collect())
}

/// The names of the files in a folder, without their paths.
pub fn names_in_folder(folder: &Path) -> Result<Vec<OsString>> {
    let (failed, mut names) = (Error::io("read", folder), Vec::new());
    for entry in fs::read_dir(folder).map_err(&failed)? {
        let entry = entry.map_err(&failed)?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_aside =
            name.starts_with('.') || name == "manifest.csv" || name.ends_with(".partial");
        if !is_aside && entry.path().is_file() {
            names.push(entry.file_name());
        }
    }
    names.sort_unstable_by(|first, second| natural_order(first, second));
    Ok(names)
}

/// Without regard to case, and with a run of digits as one number.
pub fn natural_order(first: &OsStr, second: &OsStr) -> std::cmp::Ordering {
    fn parts(name: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        runs.map(|run| (run[0].max(b'9'), run.len(), run))
    }
    let [one, other] = [first, second].map(|name| name.to_string_lossy().to_lowercase());
    parts(&one).cmp(parts(&other)).then(first.cmp(second))
}
