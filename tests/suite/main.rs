//! Tests through the public API and the command. All are seeded.

#[cfg(feature = "cli")]
mod command;
mod common;
mod constraints;
mod edge_lists;
mod files;
mod instances;
#[cfg(all(feature = "cli", unix))]
mod kills;
mod laws;
mod models;
#[cfg(feature = "cli")]
mod networks;
#[cfg(feature = "cli")]
mod outputs;
mod problems;
mod reading;
mod reproducible;
mod routes;
mod tables;
mod text;
mod uniformity;
