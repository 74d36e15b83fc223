//! Damaged, unfinished, resumed and merged files.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use posetgen::*;
use proptest::prelude::*;
use tempfile::{TempDir, tempdir};

use crate::common::*;

fn scratch() -> (TempDir, PathBuf) {
    let folder = tempdir().unwrap();
    let path = folder.path().join("posets.bin");
    (folder, path)
}

fn verify(path: &Path, bytes: &[u8]) -> Result<()> {
    fs::write(path, bytes).unwrap();
    PosetFile::open(path)?.verify(Runtime::default(), go_on)
}

/// Makes the checksums of a file of one block right again.
fn reseal(bytes: &mut [u8], record_bytes: usize) {
    let (header, block, entry) = (
        crc32fast::hash(&bytes[..252]),
        crc32fast::hash(&bytes[256..][..record_bytes]),
        bytes.len() - 8,
    );
    bytes[252..256].copy_from_slice(&header.to_le_bytes());
    bytes[entry..entry + 4].copy_from_slice(&block.to_le_bytes());
}

#[test]
fn rows_are_as_narrow_as_they_can_be() {
    let (_folder, path) = scratch();
    for (n, row_bytes) in [
        (0, 1),
        (1, 1),
        (8, 1),
        (9, 2),
        (16, 2),
        (17, 4),
        (32, 4),
        (33, 8),
        (64, 8),
        (65, 16),
        (129, 24),
    ] {
        for count in [0, 3] {
            write(
                &Request::new(n, 1),
                &path,
                &FileOptions::new(0, count).existing(Existing::Replace),
            );
            let file = PosetFile::open(&path).unwrap();
            file.verify(Runtime::default(), go_on).unwrap();
            assert_eq!((file.row_bytes(), file.numbers()), (row_bytes, 0..count));
            assert_fails(file.record(count), &format!("no poset {count}"));
            for record in file.numbers().map(|k| file.record(k).unwrap()) {
                assert_eq!(
                    (record.len(), record.as_ptr() as usize % row_bytes.min(8)),
                    (n * row_bytes, 0)
                );
            }
        }
    }
}

#[test]
fn every_changed_byte_and_every_other_length_is_noticed() {
    let (_folder, path) = scratch();
    let sound = write(&Request::new(5, 1), &path, &FileOptions::new(0, 7));
    for at in 0..sound.len() {
        let mut bytes = sound.clone();
        bytes[at] ^= 1 << (at % 8);
        assert_fails(verify(&path, &bytes), if at < 8 { "not a posetgen file" } else { "corrupt" });
        assert_fails(verify(&path, &sound[..at]), if at == 0 { "empty" } else { "truncated" });
        assert!(Sample::open(&path).is_err());
    }
    assert_fails(verify(&path, &[&sound[..], b"x"].concat()), "past its end");
    verify(&path, &sound).unwrap();
}

#[test]
fn sound_checksums_do_not_excuse_bad_contents() {
    let (_folder, path) = scratch();
    let sound = write(&Request::new(3, 1), &path, &FileOptions::new(0, 1));
    let cases: [(usize, &[u8], &str); 9] = [
        (8, &[2], "contradict each other"),
        (8, &[99], "format version 99"),
        (48, &[99], "stream version 99"),
        (52, &[9], "unknown method"),
        (24, &[255; 8], "invalid header"),
        (108, &[0; 4], "invalid header"),
        (256, &[2, 4, 0], "not the closure of a poset"),
        (256, &[2, 1, 0], "not the closure of a poset"),
        (256, &[8, 0, 0], "not the closure of a poset"),
    ];
    for (at, patch, cause) in cases {
        let mut bytes = sound.clone();
        bytes[at..at + patch.len()].copy_from_slice(patch);
        reseal(&mut bytes, 3);
        assert_fails(verify(&path, &bytes), cause);
        assert_fails(Sample::open(&path).and_then(Sample::summary), cause);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    /// Damage behind sound checksums is either refused, or leaves a file that can be used in full.
    #[test]
    fn the_reader_survives_any_damage(damage in prop::collection::vec((8..132usize, any::<u8>(), any::<bool>()), 1..4)) {
        let (_folder, path) = scratch();
        let mut bytes = include_bytes!("../fixtures/format-v1.bin").to_vec();
        for (at, byte, in_records) in damage {
            bytes[if in_records { 256 + at % 15 } else { at }] = byte >> (at % 8);
        }
        reseal(&mut bytes, 15);
        let verified = verify(&path, &bytes);
        let summary = Sample::open(&path).and_then(Sample::summary);
        prop_assert_eq!(verified.is_ok(), summary.is_ok());
        prop_assert!(matches!(verified, Ok(()) | Err(Error::Data(_))));
    }
}

#[test]
fn an_existing_file_outlives_a_refusal_and_a_failed_replacement() {
    let (folder, path) = scratch();
    let request = Request::new(32, 1);
    let before = write(&request, &path, &FileOptions::new(0, 10));
    let attempt =
        |path: &Path, options: FileOptions| generator(&request).write_file(path, &options, go_on);
    assert!(matches!(attempt(&path, FileOptions::new(0, 5)), Err(Error::Exists(_))));
    assert_fails(
        attempt(&path, FileOptions::new(0, 1 << 50).existing(Existing::Replace)),
        "cannot allocate",
    );
    assert_fails(
        attempt(&path, FileOptions::new(0, 1 << 63).existing(Existing::Replace)),
        "overflows",
    );
    assert_fails(
        attempt(&path, FileOptions::new(u64::MAX, 1).existing(Existing::Replace)),
        "overflows",
    );
    assert_fails(
        attempt(&folder.path().join("huge.bin"), FileOptions::new(0, 1 << 50)),
        "cannot allocate",
    );
    assert_fails(attempt(folder.path(), FileOptions::new(0, 1)), "not a regular file");
    assert_fails(save(&path, Existing::Replace, |_| Err::<(), _>(Error::Cancelled)), "cancelled");
    assert_eq!(fs::read(&path).unwrap(), before);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

    // Windows may refuse to replace a file that is being read.
    let open = PosetFile::open(&path).unwrap();
    let replaced = attempt(&path, FileOptions::new(0, 1).existing(Existing::Replace));
    assert!(replaced.is_ok() || (cfg!(windows) && fs::read(&path).unwrap() == before));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(open.record(9).unwrap(), &before[256 + 9 * 128..][..128]);
}

#[test]
fn resume_keeps_sound_blocks_and_mends_the_others() {
    const BLOCK: usize = 1 << 20;
    let (folder, path) = scratch();
    let (request, options) = (Request::new(32, 1), FileOptions::new(0, 60_000));
    let whole = write(&request, &folder.path().join("whole.bin"), &options);
    let resume = options.clone().existing(Existing::Resume);

    let stop_half_way = |done, total| {
        for options in [&resume, &options.clone().existing(Existing::Replace)] {
            assert!(matches!(
                generator(&request).write_file(&path, options, go_on),
                Err(Error::Busy(_))
            ));
        }
        if done > total / 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert!(matches!(
        generator(&request).write_file(&path, &options, stop_half_way),
        Err(Error::Cancelled)
    ));
    assert_fails(PosetFile::open(&path), "unfinished");
    assert_eq!(stored_seed(&path).unwrap(), Some(1));

    let mut torn = fs::read(&path).unwrap();
    assert_fails(
        generator(&Request::new(32, 2)).write_file(&path, &resume, go_on),
        "seed is 1, not 2",
    );
    assert_fails(generator(&request.clone().sweeps(3)).write_file(&path, &resume, go_on), "sweeps");
    assert!(fs::read(&path).unwrap() == torn);

    // The checksum of block 1 reached the disk, and one of its pages did not.
    torn[256 + BLOCK..][..4096].fill(0);
    for start in [&torn[..], &whole[..3 * BLOCK], &torn[..256], &[], &whole] {
        fs::write(&path, start).unwrap();
        assert!(write(&request, &path, &resume) == whole);
    }

    // A block that matches its checksum is not drawn again, so this mark survives.
    torn[256] ^= 1;
    let (entry, checksum) = (256 + 60_000 * 128, crc32fast::hash(&torn[256..][..BLOCK]));
    torn[entry..entry + 4].copy_from_slice(&checksum.to_le_bytes());
    fs::write(&path, &torn).unwrap();
    assert_eq!(write(&request, &path, &resume)[256], whole[256] ^ 1);

    fs::write(&path, "somebody's notes").unwrap();
    assert_fails(generator(&request).write_file(&path, &resume, go_on), "not a posetgen file");
    assert_eq!(fs::read(&path).unwrap(), b"somebody's notes");
}

#[test]
fn shards_merge_into_the_bytes_of_one_run() {
    for (n, count, shards) in [(32, 30_000, 4), (5, 3, 7), (0, 9, 2), (200, 0, 2), (200, 700, 1)] {
        let (folder, output) = scratch();
        let (request, options) = (Request::new(n, 1), FileOptions::new(123, count));
        let paths: Vec<_> =
            (0..shards).rev().map(|index| folder.path().join(index.to_string())).collect();
        for (path, index) in paths.iter().zip((0..shards).rev()) {
            write(&request, path, &options.clone().shard(index, shards));
        }
        merge(&paths, &output, Existing::Keep, Runtime::default(), go_on).unwrap();
        assert!(
            fs::read(&output).unwrap() == write(&request, &folder.path().join("whole"), &options),
            "{n}"
        );
    }
}

#[test]
fn merge_refuses_gaps_overlaps_mismatches_and_damage() {
    let (folder, output) = scratch();
    let shard = |name: &str, seed, index| {
        let path = folder.path().join(name);
        write(&Request::new(8, seed), &path, &FileOptions::new(0, 30).shard(index, 3));
        path
    };
    let (a, b, c, other, damaged) =
        (shard("a", 1, 0), shard("b", 1, 1), shard("c", 1, 2), shard("d", 2, 2), shard("e", 1, 2));
    let mut bytes = fs::read(&damaged).unwrap();
    bytes[260] ^= 1;
    fs::write(&damaged, bytes).unwrap();
    let refusals: [(&[&PathBuf], &str); 7] = [
        (&[&a, &c], "no file holds posets 10 to 19"),
        (&[&a, &b], "no file holds posets 20 to 29"),
        (&[&b, &c], "no file holds posets 0 to 9"),
        (&[&a, &b, &b, &c], "overlaps"),
        (&[&a, &b, &other], "seed is 2, not 1"),
        (&[&a, &b, &damaged], "checksum"),
        (&[], "no files"),
    ];
    for (shards, cause) in refusals {
        assert_fails(merge(shards, &output, Existing::Keep, Runtime::default(), go_on), cause);
        assert!(!output.exists());
    }
    assert_fails(
        merge(&[&a, &b, &c], &a, Existing::Replace, Runtime::default(), go_on),
        "both an input and the output",
    );
    assert_fails(FileOptions::new(0, 30).shard(3, 3).numbers(), "no shard 3 of 3");
}
