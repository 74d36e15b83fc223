//! The exactly known distributions.

use super::Law;
use crate::Statistic;
use crate::poset::counts::*;

const TABLES: &str = include_str!("exact.tsv");

/// How many posets have each value of the statistic, from 0.
pub fn distribution(law: Law, statistic: Statistic, n: usize) -> Option<Vec<f64>> {
    let key = format!("{law}\t{statistic}\t{n}\t");
    let counts = TABLES.lines().find_map(|line| line.strip_prefix(&key))?;
    counts.split(' ').map(|count| count.parse().ok()).collect()
}

/// How many posets there are.
pub fn total(law: Law, n: usize) -> Option<f64> {
    match law {
        Law::Labelled => LABELLED.get(n).copied(),
        Law::Unlabelled => UNLABELLED.get(n).copied(),
        Law::Natural => NATURAL.get(n).copied(),
    }
}

/// How many are not connected, and how many are.
pub fn connectedness(law: Law, n: usize) -> Option<Vec<f64>> {
    let connected = match law {
        Law::Labelled => CONNECTED_LABELLED.get(n)?,
        Law::Unlabelled => CONNECTED_UNLABELLED.get(n)?,
        Law::Natural => CONNECTED_NATURAL.get(n)?,
    };
    Some(vec![total(law, n)? - connected, *connected])
}

/// The mean of 1/|Aut| over isomorphism classes.
pub fn mean_inverse_symmetry(n: usize) -> Option<f64> {
    let classes = total(Law::Unlabelled, n)?;
    Some(LABELLED[n] / classes / (1..=n).map(|k| k as f64).product::<f64>())
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;

    pub fn every_row_adds_up_to_the_number_of_posets() {
        for line in TABLES.lines().filter(|line| !line.starts_with('#')) {
            let fields: Vec<_> = line.split('\t').collect();
            let (law, n) = (fields[0].parse().unwrap(), fields[2].parse().unwrap());
            let sum: f64 = distribution(law, fields[1].parse().unwrap(), n).unwrap().iter().sum();
            assert!((sum / total(law, n).unwrap() - 1.0).abs() < 1e-12, "{line}");
        }
    }
}
