//! The committed C header is what cbindgen makes of the source.

#![cfg(feature = "capi")]

#[test]
fn the_committed_header_is_current() {
    let generated = concat!(env!("OUT_DIR"), "/posetgen.h");
    let is_current =
        std::fs::read_to_string(generated).unwrap() == include_str!("../include/posetgen.h");
    assert!(is_current, "include/posetgen.h has drifted; run: cp {generated} include/");
}
