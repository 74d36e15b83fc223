//! Names the shared library for the installer, and switches the unit tests on.

use std::env;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    // Only the installer and CMake ask for a soname. With one always set, a program linked straight
    // against `target/release/libposetgen.so` would look for a file that is not there.
    println!("cargo::rerun-if-env-changed=POSETGEN_SONAME");
    if let Ok(soname) = env::var("POSETGEN_SONAME") {
        match env::var("CARGO_CFG_TARGET_OS")?.as_str() {
            "windows" => {}
            "macos" => println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,{soname}"),
            _ => println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{soname}"),
        }
    }

    // The benchmark has the features of the tests too, but must not measure the flaws that they can switch on.
    println!("cargo::rustc-check-cfg=cfg(unit_tests)");
    if cfg!(feature = "unit-tests") && env::var("PROFILE")? == "debug" {
        println!("cargo::rustc-cfg=unit_tests");
    }
    Ok(())
}
