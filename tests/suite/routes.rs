//! Which sampler serves which request, for how long, and with which bytes. `routes.tsv` is a promise.

use posetgen::*;

use crate::common::*;

/// A row of the fixture, from a file of posets 5 to 7.
fn row(flags: &str, pace: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut generator) = (folder.path().join("posets.bin"), generator(&request(flags)));
    generator.write_file(&path, &FileOptions::new(5, 3), go_on).unwrap();
    let (bytes, file) = (std::fs::read(&path).unwrap(), PosetFile::open(&path).unwrap());
    let (spec, info) = (generator.spec(), file.describe(Style::Json));
    let info: serde_json::Value = serde_json::from_str(&info).unwrap();
    assert_eq!((file.spec(), info["sampler"].as_str()), (spec, Some(spec.sampler())));
    let header: u32 = bytemuck::pod_read_unaligned(&bytes[252..256]);
    format!(
        "{flags}\t{}\t{}\t{}\t{}\t{header:08x}\t{:08x}\t{pace}",
        spec.sampler(),
        info["ends"].as_str().unwrap_or("-"),
        spec.sweeps().or(spec.steps()).or(spec.dimension()).unwrap_or(0),
        spec.caveat().map_or("-", |_| "warns"),
        crc32fast::hash(&bytes[256..][..3 * spec.n() * file.row_bytes()]),
    )
}

fn assert_rows_kept(pace: &str, length: Length) {
    let golden = std::fs::read_to_string(fixture("routes.tsv")).unwrap();
    let rows: Vec<_> =
        length.cases(6, golden.lines().filter(|line| line.ends_with(pace))).collect();
    let compare = |kept: &&str| {
        let found = row(kept.split('\t').next().unwrap(), pace);
        (found != *kept).then(|| format!("kept  {kept}\nfound {found}\n"))
    };
    let changed: String = rows.iter().filter_map(compare).collect();
    assert!(rows.len() > 10 && changed.is_empty(), "\n{changed}");
}

fn quick_requests_keep_their_routes_and_bytes(length: Length) {
    assert_rows_kept("quick", length);
}
quick_and_long!(quick_requests_keep_their_routes_and_bytes);

#[test]
#[ignore = "long"]
fn slow_requests_keep_their_routes_and_bytes() {
    assert_rows_kept("slow", Length::Long);
}

#[test]
fn a_spec_explains_its_route_length_and_rule() {
    let explained = |flags| request(flags).build().unwrap().explain();
    assert_eq!(
        explained("-n 20 --connected --sweeps 3 --stream 2"),
        "route   rejection from sweeps\n\
         length  3 sweeps, where the default is 4\n\
         rule    stream 2: the constraints are common\n"
    );
    let ends = explained("-n 33 --natural --minimal 1 --max-in-degree 2 --stream 3");
    let words = ["ends added to lanes", "starts  agreed", "3: one minimal", "core: natural labels"];
    assert!(words.iter().all(|part| ends.contains(part)), "{ends}");
    let from_a_file = PosetFile::open(fixture("format-v2-project.bin")).unwrap().spec().explain();
    assert!(from_a_file.starts_with("route   chain\n") && !from_a_file.contains("rule"));
}

#[cfg(feature = "cli")]
#[test]
fn the_command_explains_and_draws_nothing() {
    let shell = crate::command::Shell::new();
    let ran = shell.ok("generate -n 200 --count 1000000000000 --explain -o posets.bin");
    assert!(ran.out.starts_with("route   direct\n") && ran.err.is_empty(), "{}", ran.out);
    assert!(!shell.0.path().join("posets.bin").exists());
}
