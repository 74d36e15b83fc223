//! Experiments on a fixed number of relations past n = 60.

use std::f64::consts::PI;

use super::Survey;
use crate::bits::row;
use crate::scan::Sink;
use crate::{Error, Generator, Poset, Request, Result, Sample};

/// |down(x)| and |up(x)|, for each element.
fn set_sizes(poset: &Poset) -> Vec<[i64; 2]> {
    let dual = poset.order().transposed();
    let of = |x| [&dual, poset.order()].map(|side| row::count(side.row(x)) as i64);
    (0..poset.n()).map(of).collect()
}

/// Where the thick layers lie along the order. With ρ = |down(x)| − |up(x)|, this is the sum over the
/// elements of exp(−(ρ / 0.4 n)² + 2πiρ / λ).
fn wave(sizes: &[[i64; 2]], wavelength: f64) -> (f64, f64) {
    sizes.iter().fold((0.0, 0.0), |(re, im), [below, above]| {
        let rank = (below - above) as f64;
        let weight = (-(rank / (0.4 * sizes.len() as f64)).powi(2)).exp();
        let (sin, cos) = (2.0 * PI * rank / wavelength).sin_cos();
        (re + weight * cos, im + weight * sin)
    })
}

/// How far from the middle the thick layers lie: the size of the mean ρ, when each element counts by the
/// square of the number that it is incomparable with.
pub fn offset(poset: &Poset) -> usize {
    offset_of(&set_sizes(poset))
}

fn offset_of(sizes: &[[i64; 2]]) -> usize {
    let (sum, weights) = sizes.iter().fold((0, 0), |(sum, weights), [below, above]| {
        let weight = (sizes.len() as i64 - 1 - below - above).pow(2);
        (sum + weight * (below - above), weights + weight)
    });
    (sum.abs() / weights.max(1)) as usize
}

/// The λ, from a third to twice the mean number of incomparable elements, at which the wave is strongest.
pub fn wavelength(posets: &[Poset]) -> f64 {
    let apart = posets[0].n() as f64 * (1.0 - posets[0].order_strength());
    let sizes: Vec<_> = posets.iter().map(set_sizes).collect();
    let strength = |wavelength: f64| -> f64 {
        sizes.iter().map(|sizes| wave(sizes, wavelength)).map(|(re, im)| re.hypot(im)).sum()
    };
    let tried = (0..=50).map(|k| apart * (0.7 + 0.025 * f64::from(k)));
    tried
        .map(|each| (strength(each), each))
        .fold((0.0, apart), |a, b| if b.0 > a.0 { b } else { a })
        .1
}

impl Survey {
    /// As [`Survey::of`]; then the inner elements, the [`offset`], the wave's strength, and its *phase* in hundredths:
    /// 0 when a layer sits at the middle rank, and 100 when a gap does.
    pub fn with_phase(sample: Sample, wavelength: f64) -> Result<Self> {
        Self::by(sample, |poset| with_phase(poset, wavelength))
    }
}

fn with_phase(poset: &Poset, wavelength: f64) -> Vec<usize> {
    let sizes = set_sizes(poset);
    let ((re, im), mut values) = (wave(&sizes, wavelength), super::survey::shape(poset));
    values.extend([crate::Statistic::Inner.of(poset), offset_of(&sizes)]);
    values
        .extend([4.0 * re.hypot(im), 100.0 * im.atan2(re).abs() / PI].map(|value| value as usize));
    values
}

/// The survey of the first `count` unconstrained posets that happen to have so many relations.
pub fn naturally(n: usize, relations: usize, count: u64) -> Result<Survey> {
    let (mut survey, mut found) = (Survey::default(), 0);
    let each = |_, poset: &Poset, sink: &mut Sink<Vec<usize>>| {
        sink.items
            .extend((poset.relation_count() == relations).then(|| super::survey::shape(poset)));
        Ok(())
    };
    let sample = Sample::generate(Generator::new(&Request::new(n, 1).build()?)?, u64::MAX)?;
    let ended = sample.scan_posets(each, |lot| {
        found += lot.len() as u64;
        lot.into_iter().for_each(|values| survey.add(values));
        if found < count { Ok(()) } else { Err(Error::Cancelled) }
    });
    if found < count { ended.map(|()| survey) } else { Ok(survey) }
}
