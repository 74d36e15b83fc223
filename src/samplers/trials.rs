//! What the tests of the samplers of constraints share: small populations, and the fit to one.

use std::collections::HashMap;

use crate::Constraint::Components;
use crate::bits::matrix::Matrix;
use crate::constraints::Constraints;
use crate::stats::significance::chi_squared;
use crate::testing::{all_dags, all_posets, tightest};
use crate::{Generator, Method, Poset, Request};

pub fn request(n: usize, dag: bool, constraints: &Constraints) -> Request {
    let request = Request::new(n, 1).method(if dag { Method::Dag } else { Method::Uniform });
    constraints.iter().fold(request, |request, (which, range)| request.constrain(which, range))
}

/// Pearson's p-value over every member, and 0 if a draw is not one.
pub fn fit(generator: Generator, members: &[Matrix]) -> f64 {
    fit_with(generator, members, 6)
}

/// With so many draws for each member.
pub fn fit_with(mut generator: Generator, members: &[Matrix], draws: usize) -> f64 {
    let (n, count) = (generator.spec().n(), (draws * members.len()).max(300));
    let mut cells: HashMap<&[u64], f64> = members.iter().map(|rows| (rows.data(), 0.0)).collect();
    let mut rows = vec![0; n * count];
    generator.fill(count, generator.spec().natural_relation(), &mut rows).unwrap();
    for drawn in rows.chunks(n) {
        let Some(cell) = cells.get_mut(drawn) else { return 0.0 };
        *cell += 1.0;
    }
    let expected = count as f64 / cells.len() as f64;
    let statistic = cells.values().map(|found| (found - expected).powi(2) / expected).sum();
    chi_squared(statistic, (cells.len() - 1).max(1)).p
}

/// Every poset, or every DAG with its closure.
pub fn everything(n: usize, dag: bool, natural: bool) -> Vec<(Poset, Option<Matrix>)> {
    let mut all: Vec<_> = match dag {
        true => all_dags(n).into_iter().map(|(poset, edges)| (poset, Some(edges))).collect(),
        false => all_posets(n).into_iter().map(|poset| (poset, None)).collect(),
    };
    all.retain(|(poset, _)| !natural || poset.order().is_upward());
    all
}

/// Each value of each constraint alone and with `connected`, and all of them at once for each member;
/// of those, every `stride`th that at most `most` members meet. Each comes with its members' records.
pub fn cases(
    all: Vec<(Poset, Option<Matrix>)>,
    most: usize,
    stride: usize,
) -> Vec<(Constraints, Vec<Matrix>)> {
    let mut kinds: Vec<(Constraints, Vec<&Matrix>)> = Vec::new();
    for (poset, edges) in &all {
        let (tight, rows) =
            (tightest(poset, edges.as_ref()), edges.as_ref().unwrap_or(poset.order()));
        match kinds.iter_mut().find(|(known, _)| *known == tight) {
            Some((_, members)) => members.push(rows),
            None => kinds.push((tight, vec![rows])),
        }
    }
    let mut sets: Vec<Constraints> = Vec::new();
    for (tight, _) in &kinds {
        let alone = tight.iter().flat_map(|(which, range)| {
            [None, tight.get(Components)].map(|connected| {
                let mut set = Constraints::default();
                set.set(Components, connected);
                set.set(which, Some(range.clone()));
                set
            })
        });
        for set in alone.chain([tight.clone()]) {
            sets.extend((!sets.contains(&set)).then_some(set));
        }
    }
    let members = |set: &Constraints| -> Vec<&Matrix> {
        let meets = |tight: &Constraints| {
            set.iter().all(|(c, range)| tight.get(c).is_some_and(|own| range.contains(own.end())))
        };
        kinds.iter().filter(|(tight, _)| meets(tight)).flat_map(|kind| kind.1.clone()).collect()
    };
    let cases = sets.iter().map(|set| (set, members(set))).filter(|case| case.1.len() <= most);
    let owned = |(set, members): (&Constraints, Vec<&Matrix>)| {
        (set.clone(), members.into_iter().cloned().collect())
    };
    cases.step_by(stride).map(owned).collect()
}
