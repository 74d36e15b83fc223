//! Drawing an instance on a network.

use super::InstanceOption::*;
use super::modes::Modes;
use super::{
    Instance, InstanceOptions, Known, Origin, lags, network, optimum, resources, switching,
};
use crate::bits::memory;
use crate::bits::random::Key;
use crate::request::memo::Aside;
use crate::{Dag, Poset, Result};

/// The streams of instances, apart from those of the methods.
const PURPOSE: u64 = 1 << 32;

pub fn key(seed: u64, n: usize, number: u64) -> Key {
    Key::new(seed, PURPOSE, n).child(number)
}

impl Instance {
    /// Durations and resources for a poset. They depend on the poset, the options, `seed` and `k`
    /// alone; the command passes the poset's own seed and number.
    pub fn new(poset: &Poset, options: &InstanceOptions, seed: u64, k: u64) -> Result<Self> {
        options.check(poset.n()).and_then(|()| Self::draw(poset, options, seed, k))
    }

    /// The options are checked.
    pub(super) fn draw(
        poset: &Poset,
        options: &InstanceOptions,
        seed: u64,
        k: u64,
    ) -> Result<Self> {
        let (n, covers) = (poset.n(), poset.cover_matrix());
        memory::probe(options.bytes(n, covers.count()))?;
        let key = key(seed, n, k);
        let mut stream = key.stream(0);
        let mut durations = vec![0; n + 2];
        let range = options.amounts(Durations);
        durations[1..=n].fill_with(|| resources::draw(&range, &mut stream));
        let resources = options.whole(Resources);
        let mut demands = resources::renewable_demands(n, options, &mut key.stream(1));
        let modes = options.has_modes().then(|| {
            let modes = match options.whole(SwitchingModes) {
                0 => Modes::draw(&durations, &demands, options, key),
                _ => switching::draw(n, options, &mut key.stream(7)),
            };
            modes.copy_first(&mut durations, &mut demands);
            modes.into()
        });
        let order = poset.linear_extension();
        let (offsets, successors) = network::successors(poset, &covers, &order);
        let ccr = options.real(Ccr).abs().to_bits();
        let mut instance = Self {
            origin: Origin::Drawn { seed, number: k, relations: poset.relation_count(), ccr },
            durations,
            demands,
            capacities: vec![0; resources],
            offsets,
            successors,
            implied: Vec::new(),
            order: Vec::new(),
            modes,
            lags: Vec::new(),
            known: if options.whole(AllowInfeasible) == 0 { Known::Serial } else { Known::Waived },
            cycle_time: options.cycle(),
            cell: Aside(None),
        };
        if options.has_lags() {
            instance.lags = lags::minimal(&instance, options, &mut key.stream(5));
        }
        let full = (options.whole(KnownOptimum) == 1).then(|| {
            optimum::choose(&mut instance, &options.renewable_amounts(), &mut key.stream(8))
        });
        instance.capacities = match options.fixed_capacity() {
            Some(capacity) => vec![capacity; resources],
            None => {
                let capacity = |(resource, range)| {
                    let most = if Some(resource) == full { optimum::BINDING_STRENGTH } else { 1.0 };
                    resources::capacity(range, options.real(ResourceStrength).min(most))
                };
                resources::capacity_ranges(&instance)
                    .into_iter()
                    .enumerate()
                    .map(capacity)
                    .collect()
            }
        };
        if options.has_lags() {
            let starts = instance
                .schedule()
                .map_or_else(|| instance.earliest_starts(), |known| known.starts);
            let order = poset.order().relabelled(&order);
            let maximal = lags::maximal(&instance, &order, &starts, options, &mut key.stream(6));
            lags::merge(&mut instance.lags, maximal);
        } else if let Some(full) = full {
            optimum::plant(&mut instance, full, &range, &mut key.stream(9));
        }
        Ok(instance)
    }

    /// As [`Instance::new`] for the DAG's closure. The formats of task graphs get all its edges.
    pub fn of_dag(dag: &Dag, options: &InstanceOptions, seed: u64, k: u64) -> Result<Self> {
        let mut instance = Self::new(&dag.poset, options, seed, k)?;
        let edges = dag.edges.relabelled(&dag.poset.linear_extension());
        let mut implied = memory::with_capacity(edges.count() - instance.real_arcs().count())?;
        let jobs = edges.pairs().map(|(i, j)| (i as u32 + 1, j as u32 + 1));
        let is_implied =
            |(i, j): &(u32, u32)| instance.successors(*i as usize).binary_search(j).is_err();
        implied.extend(jobs.filter(is_implied));
        instance.implied = implied;
        Ok(instance)
    }
}
