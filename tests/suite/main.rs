//! Tests through the public API and the command. All are seeded.

#[cfg(feature = "cli")]
mod command;
mod common;
mod constraints;
mod corner_cases;
mod dialects;
mod edge_lists;
mod exact;
#[cfg(feature = "cli")]
mod experiments;
mod files;
mod first_poset;
mod instances;
mod judge;
#[cfg(all(feature = "cli", unix))]
mod kills;
mod laws;
#[cfg(feature = "cli")]
mod losses;
mod models;
#[cfg(feature = "cli")]
mod networks;
#[cfg(feature = "cli")]
mod outputs;
mod own_problems;
mod planted_bugs;
mod pools;
mod problems;
#[cfg(feature = "cli")]
mod processes;
mod reading;
mod reproducible;
mod routes;
#[cfg(feature = "cli")]
mod schedule_files;
#[cfg(feature = "cli")]
mod sets;
#[cfg(feature = "cli")]
mod solver_commands;
mod tables;
mod text;
mod uniformity;

/// Runs the tests that lie inside the library: see `src/unit_tests/mod.rs`.
#[cfg(unit_tests)]
mod unit {
    macro_rules! unit_tests {
        ($(
            $(#[$needs:meta])? $group:ident in $($module:ident)::+ { $($(#[$ignore:meta])? $test:ident,)+ }
        )+) => {$(
            $(#[$needs])?
            mod $group {$(
                #[test]
                $(#[$ignore])?
                fn $test() {
                    posetgen::unit_tests::$group::$test();
                }
            )+}
        )+};
    }

    include!("../../src/unit_tests/list.rs");
}
