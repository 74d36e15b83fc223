//! The moves against enumerations, and the whole sampler against the heat bath. `exact_laws` holds it to counted
//! distributions at large sizes. Each test has a false-alarm rate of 1e-3.

use std::collections::HashMap;

use super::Pilot;
use super::chain::Chain;
use super::network::{KEYS, Snapshot};
use crate::bits::matrix::Matrix;
use crate::bits::random::Key;
use crate::constraints::Constraints;
use crate::request::Route;
use crate::request::memo::Memo;
use crate::samplers::Mixing;
use crate::samplers::trials::{cases, everything, request};
use crate::stats::significance::chi_squared;
use crate::{Generator, Method, Poset, Request, Sample, Spec, lab};

/// Draws members uniformly, and runs two sweeps from each. Returns Pearson's p-value for where they end, which is 0
/// if one leaves the members, and how many ended elsewhere than they began.
fn after_sweeps(
    constraints: &Constraints,
    dag: bool,
    members: &[Matrix],
    is_flawed: bool,
) -> (f64, usize) {
    let n = members[0].n();
    let arcs_of = |rows: &Matrix| {
        let arcs = if dag { rows.clone() } else { Poset::from_order(rows.clone()).cover_matrix() };
        Vec::from_iter(arcs.pairs().map(|(x, y)| [x as u16, y as u16]))
    };
    let members = Vec::from_iter(members.iter().map(arcs_of));
    let mut cells: HashMap<_, _> = members.iter().map(|arcs| (arcs.clone(), 0.0)).collect();
    let target = request(n, dag, constraints).natural(true).checked().unwrap().target();
    let (mut chain, key, mut moved) = (Chain::new(&target), Key::new(1, 0, n), 0);
    chain.is_flawed = is_flawed;
    let count = (20 * members.len()).max(300);
    for draw in 0..count {
        let mut stream = key.stream(draw as u64);
        let mut keys = Vec::from_iter((0..n).map(|_| 1 + stream.below(KEYS as usize - 1) as u64));
        keys.sort_unstable();
        let start = Snapshot { keys, arcs: members[stream.below(members.len())].clone() };
        chain.restart(&start, stream);
        chain.run(2);
        let mut arcs = chain.network.labelled_arcs();
        arcs.sort_unstable();
        moved += usize::from(arcs != start.arcs);
        let Some(cell) = cells.get_mut(&arcs) else { return (0.0, moved) };
        *cell += 1.0;
    }
    let expected = count as f64 / cells.len() as f64;
    let statistic = cells.values().map(|found| (found - expected).powi(2) / expected).sum();
    (chi_squared(statistic, (cells.len() - 1).max(1)).p, moved)
}

pub fn sweeps_keep_the_uniform_distribution_under_every_constraint() {
    let (mut tested, mut rejected) = (0, 0);
    for (n, dag, stride) in [(5, true, 3), (6, false, 5)] {
        for (mut constraints, _) in cases(everything(n, dag, true), usize::MAX, stride) {
            constraints.set(crate::Constraint::Relations, None);
            constraints.set(crate::Constraint::Width, None);
            let members = members_of(n, dag, &constraints);
            if (2..=1200).contains(&members.len()) {
                let (p, moved) = after_sweeps(&constraints, dag, &members, false);
                assert!(
                    p > 1e-3 / 1000.0 && (moved > 0 || members.len() < 10),
                    "{constraints}: {p}, {moved}"
                );
                tested += 1;
                if rejected < 3 {
                    rejected +=
                        usize::from(after_sweeps(&constraints, dag, &members, true).0 < 1e-9);
                }
            }
        }
    }
    assert!((100..1000).contains(&tested) && rejected == 3, "{tested}, {rejected}");
}

fn members_of(n: usize, dag: bool, constraints: &Constraints) -> Vec<Matrix> {
    type All = Vec<(Poset, Option<Matrix>)>;
    static ALL: [std::sync::OnceLock<All>; 2] = [const { std::sync::OnceLock::new() }; 2];
    let all = ALL[usize::from(dag)].get_or_init(|| everything(n, dag, true));
    let members = all.iter().filter(|(poset, edges)| constraints.admit(poset, edges.as_ref()));
    members.map(|(poset, edges)| edges.as_ref().unwrap_or(poset.order()).clone()).collect()
}

/// No count is known for these. The wrong sampler has a bound on the in-degree that seldom binds.
pub fn it_agrees_with_the_heat_bath() {
    let by_lists = |request: &Request| {
        let spec = request.clone().stream(5).checked().unwrap();
        let pilot = Pilot::run(&spec.target()).unwrap();
        assert_eq!(pilot.findings.mixing, Mixing::Agreed, "{}", spec.constraints);
        let (length, route) =
            (pilot.findings.length, Route::ArcLists(pilot.findings, Memo::of(pilot.into())));
        let generator = Generator::new(&Spec { length, route, ..spec }).unwrap();
        lab::Profile::of(Sample::generate(generator, 3000).unwrap()).unwrap()
    };
    let poset = Request::new(120, 1).natural(true);
    let dag = poset.clone().method(Method::Dag);
    let requests = [
        poset.clone().covers(220..=220),
        poset.clone().covers(260..=260).connected(true),
        poset.covers(180..=180).height(12..=12),
        lab::project(120, 214).natural(true),
        dag.clone().edges(360..=360).minimal(1..=1).maximal(1..=1),
        dag.clone().max_in_degree(3).max_out_degree(3),
        dag.clone().edges(220..=220).height(5..=5),
        dag.edges(280..=280).max_in_degree(3).connected(true),
    ];
    let threshold = 1e-3 / requests.len() as f64;
    for (index, request) in requests.iter().enumerate() {
        let theirs = lab::profile(&request.clone().stream(4), 3000).unwrap();
        assert!(lab::agreement(&by_lists(request), &theirs) > threshold, "{request:?}");
        if index == 0 {
            assert!(
                lab::agreement(&by_lists(&request.clone().max_in_degree(5)), &theirs) < threshold
            );
        }
    }
}
