//! Makes the C header with cbindgen, and holds the committed copy to it. Users' builds take that copy, and so need
//! not compile cbindgen.

#![cfg(feature = "capi")]

#[test]
fn the_committed_header_is_current() {
    let config = cbindgen::Config::from_file("src/ffi/cbindgen.toml").unwrap();
    let header = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate();
    let generated = concat!(env!("CARGO_TARGET_TMPDIR"), "/posetgen.h");
    header.unwrap().write_to_file(generated);
    let [generated_text, committed] =
        [generated, "include/posetgen.h"].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(
        generated_text == committed,
        "include/posetgen.h has drifted; run: cp {generated} include/"
    );
}
