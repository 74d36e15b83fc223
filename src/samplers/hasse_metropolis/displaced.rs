//! Starts that differ where a chain may be frozen: in the sizes of their levels, and in their natural labels.

use super::starts;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::samplers::profile::{self, Profile};
use crate::samplers::{Diagrams, STARTS, Target};
use crate::{Result, Simd};

/// The tries for a diagram with other sizes, before those are taken to be fixed by the constraints.
const ATTEMPTS: usize = 3;

/// For each of a pilot's chains, a diagram near to its last one. They stay near, so that a chain which does
/// mix is soon back.
pub fn starts(target: &Target, diagrams: &Diagrams, simd: Simd) -> Result<Vec<Matrix>> {
    let mut stream = target.pilot_key().child(5).stream(0);
    let amounts = [1, 2, 3 + target.n.min(128) / 16];
    let displace = |(chain, amount): (usize, usize)| {
        let arcs = diagrams.last(chain);
        let moved = with_other_sizes(target, arcs, amount, &mut stream, simd)?;
        let (arcs, labels) = moved.unwrap_or_else(|| (arcs.clone(), (0..target.n).collect()));
        if !target.natural {
            return Ok(arcs);
        }
        // Sources go later, and sinks earlier.
        let [depths, rises] = profile::levels(&arcs, false);
        let shift = |x: usize| i64::from(depths[x] == 0) - i64::from(rises[x] == 0);
        let rank = |x: usize| 2 * labels[x] as i64 + (2 * amount as i64 + 1) * shift(x);
        Ok(arcs.relabelled(&profile::extension(&arcs, rank)))
    };
    (0..STARTS).zip(amounts).map(displace).collect()
}

/// Makes some elements twins of others on one level, and mends the constraints by a search. With the diagram
/// comes, for each element, the label that it or its twin had.
fn with_other_sizes(
    target: &Target,
    arcs: &Matrix,
    amount: usize,
    stream: &mut Stream,
    simd: Simd,
) -> Result<Option<(Matrix, Vec<usize>)>> {
    let (n, [depths, _]) = (target.n, profile::levels(arcs, target.natural));
    let sizes = |arcs: &Matrix| Profile::of(arcs, false, false);
    for _ in 0..ATTEMPTS {
        let level = depths[stream.below(n)];
        let (models, mut others): (Vec<_>, Vec<_>) = (0..n).partition(|&x| depths[x] == level);
        stream.shuffle(&mut others);
        let mut labels: Vec<_> = (0..n).collect();
        others.iter().take(amount).for_each(|&x| labels[x] = models[stream.below(models.len())]);
        let mended = starts::mend(target, &arcs.relabelled(&labels), stream.clone(), simd)?;
        if let Some(mended) = mended.filter(|mended| !sizes(mended).has_sizes_of(&sizes(arcs))) {
            return Ok(Some((mended, labels)));
        }
    }
    Ok(None)
}

/// A natural diagram with its sources as early as they can be, as late, or anywhere, by the number of its start.
pub fn relabelled(arcs: &Matrix, start: usize, stream: &mut Stream) -> Matrix {
    let ([depths, rises], shuffled) = (profile::levels(arcs, true), stream.permutation(arcs.n()));
    let rank = |x: usize| [i64::from(depths[x]), -i64::from(rises[x]), shuffled[x] as i64][start];
    arcs.relabelled(&profile::extension(arcs, rank))
}
