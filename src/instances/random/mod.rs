//! Drawing a problem on a network. Each part takes a random stream of its own, so that the others do not move it.

pub mod corner;
mod lags;
mod modes;
mod network;
mod optimum;
mod resources;
mod switching;

pub use optimum::BINDING_STRENGTH;

use super::instance::{Known, Provenance};
use super::model::{Modes, Precedence, Problem, measures};
use crate::InstanceOption::*;
use crate::bits::memory;
use crate::bits::random::{Key, Stream};
use crate::{Dag, Instance, InstanceOptions, Poset, Result};

/// The streams of instances, apart from those of the methods.
const PURPOSE: u64 = 1 << 32;

fn key(seed: u64, n: usize, number: u64) -> Key {
    Key::new(seed, PURPOSE, n).child(number)
}

/// The stream from which the data on a task graph's edges are drawn when it is written.
pub fn edge_data(seed: u64, n: usize, number: u64) -> Stream {
    key(seed, n, number).stream(2)
}

/// The options are checked.
pub fn draw(poset: &Poset, options: &InstanceOptions, seed: u64, number: u64) -> Result<Instance> {
    let (n, covers) = (poset.n(), poset.cover_matrix());
    memory::probe(options.bytes(n, covers.count()))?;
    let (key, order) = (key(seed, n, number), poset.linear_extension());
    let mut problem = Problem {
        modes: draw_modes(n, options, key),
        capacities: vec![0; options.whole(Resources)],
        budgets: Vec::new(),
        network: network::of_poset(poset, &covers, &order),
        precedence: Precedence::FinishToStart,
        implied: Vec::new(),
        cycle_time: options.cycle(),
        data: None,
    };
    let mut known =
        if options.whole(AllowInfeasible) == 0 { Known::Serial } else { Known::Nothing };
    if options.has_modes() {
        known = add_modes(&mut problem, options, key);
    } else if options.has_lags() {
        problem.precedence =
            Precedence::TimeLags(lags::minimal(&problem, options, &mut key.stream(5)));
    }
    let full = (options.whole(KnownOptimum) == 1)
        .then(|| optimum::choose(&mut problem, &options.renewable_amounts(), &mut key.stream(8)));
    set_capacities(&mut problem, options, full);
    if options.has_lags() {
        let starts = known
            .schedule(&problem)
            .map_or_else(|| problem.earliest_starts(), |known| known.starts);
        let order = poset.order().relabelled(&order);
        let maximal = lags::maximal(&problem, &order, &starts, options, &mut key.stream(6));
        if let Precedence::TimeLags(minimal) = &mut problem.precedence {
            lags::merge(minimal, maximal);
        }
    } else if let Some(full) = full {
        let durations = options.amounts(Durations);
        known = Known::Optimal(optimum::plant(&mut problem, full, &durations, &mut key.stream(9)));
    }
    let (relations, ccr) = (poset.relation_count(), options.real(Ccr).abs());
    Ok(Instance::of(problem, Provenance::Drawn { seed, number, relations, ccr }, known))
}

/// One mode for each job, with its renewable demands.
fn draw_modes(n: usize, options: &InstanceOptions, key: Key) -> Modes {
    let (mut durations, range, mut stream) =
        (vec![0; n + 2], options.amounts(Durations), key.stream(0));
    durations[1..=n].fill_with(|| resources::draw(&range, &mut stream));
    let demands = resources::renewable_demands(n, options, &mut key.stream(1));
    Modes::single(durations, demands, options.whole(Resources))
}

/// Gives the jobs their modes, and sets the budgets.
fn add_modes(problem: &mut Problem, options: &InstanceOptions, key: Key) -> Known {
    let (are_switching, mut stream) = (options.whole(SwitchingModes) == 1, key.stream(7));
    problem.modes = match are_switching {
        true => switching::draw(problem.real_jobs().len(), options, &mut stream),
        false => modes::draw(&problem.modes.durations, &problem.modes.demands, options, key),
    };
    modes::set_budgets(problem, options);
    match are_switching {
        _ if options.whole(AllowInfeasible) == 1 => Known::Nothing,
        true => Known::FrugalModes(switching::make_affordable(problem, options, &mut stream)),
        false => Known::FrugalModes(modes::frugal(problem)),
    }
}

/// `full` is the resource that a planted optimum fills.
fn set_capacities(problem: &mut Problem, options: &InstanceOptions, full: Option<usize>) {
    if let Some(capacity) = options.fixed_capacity() {
        return problem.capacities.fill(capacity);
    }
    for (resource, span) in measures::capacity_spans(problem).into_iter().enumerate() {
        let most = if Some(resource) == full { optimum::BINDING_STRENGTH } else { 1.0 };
        problem.capacities[resource] =
            resources::limit(span, options.real(ResourceStrength).min(most));
    }
}

/// The edges of a DAG that the problem on its closure has no arcs for.
pub fn implied_arcs(dag: &Dag, problem: &Problem) -> Result<Vec<(u32, u32)>> {
    let (edges, network) = (dag.edges.relabelled(&dag.poset.linear_extension()), &problem.network);
    let mut implied = memory::with_capacity(edges.count() - network.real_arcs().count())?;
    let jobs = edges.pairs().map(|(i, j)| (i as u32 + 1, j as u32 + 1));
    implied.extend(jobs.filter(|(i, j)| network.successors(*i as usize).binary_search(j).is_err()));
    Ok(implied)
}
