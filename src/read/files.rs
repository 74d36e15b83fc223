//! The files that a list of files and folders stands for.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// The files in a folder, with numbers in their names in order. Hidden files, our manifests and
/// unfinished outputs are left out, and so are folders.
pub fn in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let failed = Error::io("read", folder);
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(&failed)? {
        let entry = entry.map_err(&failed)?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_aside =
            name.starts_with('.') || name == "manifest.csv" || name.ends_with(".partial");
        if !is_aside && entry.path().is_file() {
            let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
            let key: Vec<_> = runs.map(|run| (run[0].max(b'9'), run.len(), run.to_vec())).collect();
            files.push((key, entry.path()));
        }
    }
    files.sort();
    Ok(files.into_iter().map(|(_, path)| path).collect())
}
