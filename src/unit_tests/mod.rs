//! The way from `tests/suite` to the unit tests, which lie beside the code that they test.
//!
//! Rust's own unit tests would compile the library a second time, kernels and all. So a unit test here is a plain
//! function under `#[cfg(unit_tests)]`, which `list.rs` names, and the suite runs it in the one copy of the library.
//! A test that is missing from the list is reported as dead code.

macro_rules! unit_tests {
    ($(
        $(#[$needs:meta])? $group:ident in $($module:ident)::+ { $($(#[$ignore:meta])? $test:ident,)+ }
    )+) => {$(
        $(#[$needs])?
        pub mod $group {
            use crate::$($module)::+ as module;
            $(pub fn $test() {
                module::$test();
            })+
        }
    )+};
}

include!("list.rs");
