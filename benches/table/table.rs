//! A row of the table of targets.

use crate::short;

pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}
use Target::{AtLeast, AtMost};

pub fn row(what: &str, n: usize, measured: f64, target: Target) {
    let (target, met) = match target {
        AtLeast(least) => (format!("≥ {least}"), measured >= least),
        AtMost(most) => (format!("≤ {most}"), measured <= most),
        Target::None => return println!("| {what} | {n} | {} | | |", short(measured)),
    };
    println!(
        "| {what} | {n} | {} | {target} | {} |",
        short(measured),
        if met { "met" } else { "**missed**" }
    );
}
