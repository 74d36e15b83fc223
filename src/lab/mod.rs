//! Experiments that need the samplers' insides, for the calibration program and the unit tests.
//! Nothing here is part of the stable API.

mod layers;
mod shapes;
mod survey;

pub use layers::*;
pub use shapes::*;
pub use survey::Survey;

use crate::batch::{Emit, run_in_order};
use crate::bits::layout::Layout;
use crate::bits::matrix::Matrix;
use crate::bits::random::{Key, Stream};
use crate::bits::row;
use crate::poset::{pair_count, symmetry};
use crate::samplers::fixed::{Fixed, Start};
use crate::samplers::unlabelled::{self, Unlabelled};
use crate::samplers::{Batch, Sampler, Starts, uniform};
use crate::scan::Sink;
use crate::stats::check::{LEAST_SAMPLE, References};
use crate::stats::significance::against_sample;
use crate::{Generator, Law, Poset, Request, Result, Runtime, Sample, Simd, Verdict};

pub use crate::stats::reference::{COMPARED, Profile, redraw_sweeps};

/// The histograms of the first `count` posets of a request.
pub fn profile(request: &Request, count: u64) -> Result<Profile> {
    Profile::of(Sample::generate(Generator::new(&request.build()?)?, count)?)
}

/// The p-value that two profiles have one distribution: the least over the statistics, times their number.
pub fn agreement(first: &Profile, second: &Profile) -> f64 {
    let tests = first.0.iter().zip(&second.0).filter_map(|(a, b)| against_sample(a, b));
    tests.map(|evidence| evidence.p * COMPARED.len() as f64).fold(1.0, f64::min)
}

/// A start as far from typical as a number of relations allows.
#[derive(Clone, Copy)]
pub enum Extreme {
    /// Add relations to the antichain, with the ends of each drawn at random.
    Antichain,
    /// Take random covers out of a total order.
    TotalOrder,
}

struct Walk {
    from: Extreme,
    n: usize,
    relations: usize,
}

impl Start for Walk {
    fn draw(&self, stream: &mut Stream) -> Matrix {
        let n = self.n;
        let (mut up, mut down) = (Matrix::new(n), Matrix::new(n));
        let mut count = 0;
        if let Extreme::TotalOrder = self.from {
            (0..n).for_each(|j| (0..j).for_each(|i| up.set(i, j)));
            (down, count) = (up.transposed(), pair_count(n));
        }
        while count != self.relations {
            let (mut i, mut j) = (stream.below(n), stream.below(n));
            if count > self.relations && up.get(i, j) {
                while let Some(between) = row::members(up.row(i)).find(|&k| up.get(k, j)) {
                    if stream.coin() { i = between } else { j = between }
                }
                count -= 1;
            } else if count < self.relations && i != j && !up.get(i, j) && !up.get(j, i) {
                // Slide the pair apart until relating it forces nothing else.
                while let Some(lower) = row::first_outside(down.row(i), down.row(j)) {
                    i = lower;
                }
                while let Some(higher) = row::first_outside(up.row(j), up.row(i)) {
                    j = higher;
                }
                count += 1;
            } else {
                continue;
            }
            up.toggle(i, j);
            down.toggle(j, i);
        }
        up
    }
}

/// The histograms of `groups` × 512 runs of the fixed-relations chain from an extreme start.
pub fn from_extreme(
    from: Extreme,
    n: usize,
    relations: usize,
    sweeps: u64,
    groups: u64,
) -> Result<Profile> {
    let (layout, key) = (Layout::packed(n), Key::new(from as u64, u64::MAX - 2, n));
    let run = |(): &mut (), group: u64, emit: Emit<_>| {
        let mut fixed = Fixed::new(
            n,
            relations,
            sweeps,
            Box::new(Walk { from, n, relations }),
            Simd::widest(),
        )?;
        let mut records = vec![0; 512 * layout.record_bytes()];
        fixed.fill(Batch { key, first: 512 * group, layout, out: &mut records });
        let mut poset = Poset::from_edges(n, [])?;
        records.chunks(layout.record_bytes()).try_for_each(|record| {
            layout.load(record, poset.order_mut());
            emit(crate::stats::reference::values(&poset))
        })
    };
    let mut profile = Profile::default();
    run_in_order(
        &mut vec![(); Runtime::default().workers(groups, n, 0)],
        0..groups,
        run,
        |values| {
            profile.add(values);
            Ok(())
        },
    )?;
    Ok(profile)
}

/// The cap of the unlabelled sampler, for `n` from 1 to 64.
pub fn unlabelled_cap(n: usize) -> usize {
    unlabelled::cap(n).unwrap_or(1)
}

/// The most automorphisms that any twin-free poset of a sample has.
pub fn largest_twin_free_group(sample: Sample) -> Result<f64> {
    let each = |_, poset: &Poset, sink: &mut Sink<f64>| {
        let alike = symmetry::look_alikes(poset.rows(), Simd::widest());
        if alike != 0 && !symmetry::has_twins(poset.rows(), alike) {
            sink.items.push(symmetry::automorphisms(poset.rows(), &[]));
        }
        Ok(())
    };
    let mut largest = 1.0;
    sample.scan_posets(each, |sizes| {
        largest = sizes.into_iter().fold(largest, f64::max);
        Ok(())
    })?;
    Ok(largest)
}

/// The weights above 1 among `count` proposals of the unlabelled sampler, and the sum of all weights.
pub fn unlabelled_weights(n: usize, count: u64) -> Result<(Vec<f64>, f64)> {
    let mut sampler = Unlabelled::new(
        n,
        uniform::default_sweeps(n, Starts::Cold),
        1,
        Starts::Cold,
        Simd::widest(),
    )?;
    let mut stream = sampler.restart(Key::new(0, u64::MAX - 3, n));
    let (mut heavy, mut total) = (Vec::new(), 0.0);
    for _ in 0..count {
        let (_, _, weight) = sampler.propose(&mut stream, None);
        total += weight;
        heavy.extend((weight > 1.0).then_some(weight));
    }
    Ok((heavy, total))
}

/// How many of so many right samples `check` rejects, when each is the smallest that it takes.
pub fn false_alarms(n: usize, law: Law, checks: u64) -> Result<u64> {
    let references = References::draw(law, n, LEAST_SAMPLE, Runtime::default())?;
    let rejects = |seed| {
        let spec = Request::new(n, seed).unlabelled(law == Law::Unlabelled).build()?;
        let sample = Sample::generate(Generator::new(&spec)?, LEAST_SAMPLE)?;
        Ok(u64::from(sample.check_against(None, Some(&references))?.verdict() == Verdict::Rejected))
    };
    (0..checks).map(rejects).sum()
}
