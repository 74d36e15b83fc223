//! One pass over a sample that gathers what every test needs.

use std::collections::{HashMap, VecDeque};

use super::extent::{LAGS, PAIRED_LABELS};
use super::likeness::{Likeness, Repeats};
use super::population::Population;
use super::reference::{self, Profile, Values};
use super::significance::ZeroMean;
use super::{Histogram, Law, exact, natural};
use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::error::ensure;
use crate::poset::symmetry;
use crate::scan::Sink;
use crate::{Poset, Relation, Result, Sample};

struct Observation {
    values: Values,
    connected: bool,
    admitted: bool,
    cell: Option<u64>,
    inverse_symmetry: Option<f64>,
    /// For each label, the elements above it and the elements below it.
    degrees: Vec<[i32; 2]>,
    likeness: Likeness,
    /// The rows of the paired labels, cut to those.
    pairs: Vec<u64>,
    natural: Option<natural::Marks>,
}

impl Observation {
    fn new(poset: &Poset, edges: Option<&Matrix>, population: &Population) -> Self {
        let (n, rows, law) = (poset.n(), poset.rows(), population.law);
        let has_exact_mean = law == Law::Unlabelled && exact::mean_inverse_symmetry(n).is_some();
        let dual = poset.order().transposed();
        let watched = n.min(PAIRED_LABELS);
        let pairs = (0..watched).flat_map(|i| &poset.order().row(i)[..row::words_for(watched)]);
        Self {
            likeness: match edges {
                Some(edges) => Likeness::new(edges, &edges.transposed()),
                None => Likeness::new(poset.order(), &dual),
            },
            pairs: pairs.copied().collect(),
            natural: (law == Law::Natural).then(|| natural::Marks::new(poset, edges)),
            values: reference::values(poset),
            connected: poset.component_count() <= 1,
            admitted: population.admits(poset, edges),
            cell: population.cell(poset, edges),
            inverse_symmetry: has_exact_mean.then(|| 1.0 / symmetry::automorphisms(rows, &[])),
            degrees: (0..n)
                .map(|x| [poset.order(), &dual].map(|order| row::count(order.row(x)) as i32))
                .collect(),
        }
    }
}

#[derive(Default)]
pub struct Totals {
    pub n: usize,
    pub count: u64,
    pub profile: Profile,
    pub connected: Histogram,
    /// The posets that miss a constraint.
    pub outsiders: u64,
    pub cells: HashMap<u64, u64>,
    /// 1/|Aut| less its exact mean.
    pub symmetry: ZeroMean,
    /// Covers less (n − 1)/2 times the minimal elements.
    pub identity: ZeroMean,
    /// For each label: how far it leans upwards, and how much more related it is than the others.
    pub labels: Vec<[ZeroMean; 2]>,
    /// For each lag, how far the labels of two posets lean the same way.
    pub leaning_together: [ZeroMean; LAGS.len()],
    /// For each lag, the product of two posets' relations, each less the mean before it.
    pub relations_together: [ZeroMean; LAGS.len()],
    /// For each ordered pair of the paired labels, the posets in which it is a relation.
    pub pairs: Vec<u64>,
    /// Of labelled posets, and of classes.
    pub repeats: [Repeats; 2],
    pub alike: Histogram,
    pub natural: natural::Tally,
    pub relations_sum: f64,
    recent: VecDeque<(f64, Vec<f32>)>,
}

impl Totals {
    pub fn of(sample: Sample, population: &Population) -> Result<Self> {
        let mut totals = Self { n: sample.spec().map_or(0, |spec| spec.n()), ..Self::default() };
        let relation = if population.has_edges { Relation::Edges } else { Relation::Closure };
        let observe = |_, rows: &mut Matrix, sink: &mut Sink<Observation>| {
            let (poset, edges) = match relation {
                Relation::Edges => (Poset::from_graph(rows.clone())?, Some(&*rows)),
                _ => (Poset::from_order(rows.clone()), None),
            };
            sink.items.push(Observation::new(&poset, edges, population));
            Ok(())
        };
        sample.scan(relation, observe, |observations| {
            observations.iter().try_for_each(|observation| totals.add(observation))
        })?;
        Ok(totals)
    }

    fn add(&mut self, seen: &Observation) -> Result<()> {
        let n = seen.degrees.len();
        ensure!(
            self.count == 0 || n == self.n,
            Data,
            "a poset on {n} elements follows {} on {}, and a check needs one size. Check each size on its own",
            self.count,
            self.n
        );
        let [relations, covers, _, minimal, _] = seen.values.map(|value| value as f64);
        self.n = n;
        self.profile.add(seen.values);
        self.outsiders += u64::from(!seen.admitted);
        self.connected.add(seen.connected.into());
        if let Some(cell) = seen.cell {
            *self.cells.entry(cell).or_default() += 1;
        }
        if let Some(found) = seen.inverse_symmetry {
            self.symmetry.add(found - exact::mean_inverse_symmetry(n).unwrap_or(found));
        }
        self.identity.add(covers - (n as f64 - 1.0) / 2.0 * minimal);

        self.alike.add(seen.likeness.alike);
        self.repeats
            .iter_mut()
            .zip(seen.likeness.hashes)
            .for_each(|(repeats, hash)| repeats.add(hash));
        let watched = n.min(PAIRED_LABELS);
        self.pairs.resize(watched * watched, 0);
        for (i, above) in seen.pairs.chunks(row::words_for(watched).max(1)).enumerate() {
            row::members(above).for_each(|j| self.pairs[i * watched + j] += 1);
        }

        seen.natural.iter().for_each(|marks| self.natural.add(marks, &seen.degrees));
        self.labels.resize(n, Default::default());
        for ([leaning, related], &[above, below]) in self.labels.iter_mut().zip(&seen.degrees) {
            leaning.add(f64::from(above - below));
            related.add(f64::from(above + below) * n as f64 - 2.0 * relations);
        }

        let leanings: Vec<f32> =
            seen.degrees.iter().map(|[above, below]| (above - below) as f32).collect();
        let surprise =
            if self.count == 0 { 0.0 } else { relations - self.relations_sum / self.count as f64 };
        for (l, lag) in LAGS.into_iter().enumerate() {
            if let Some((earlier_surprise, earlier)) = self.recent.get(lag - 1) {
                self.relations_together[l].add(surprise * earlier_surprise);
                self.leaning_together[l]
                    .add(leanings.iter().zip(earlier).map(|(a, b)| f64::from(a * b)).sum());
            }
        }
        self.recent.push_front((surprise, leanings));
        self.recent.truncate(LAGS[LAGS.len() - 1]);
        self.relations_sum += relations;
        self.count += 1;
        Ok(())
    }
}
