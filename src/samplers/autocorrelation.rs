//! The statistics that a pilot records of its chains, and estimates of their autocorrelation times.

use super::profile::Profile;
use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::poset::order::for_each_level;

const WATCHED: usize = 18;

/// A pilot cannot tell a smaller correlation from none.
const NOISE: f64 = 0.08;

/// Two diagrams of one chain have forgotten each other if they share so much of their arcs beyond chance.
pub const SHARED: f64 = 0.02;

/// Twelve numbers that do not depend on labels, among them some that show where thick layers lie; and
/// two of natural labels. The last four are zero unless [`with_labels`] fills them.
pub type Reading = [f64; WATCHED];

/// With `fold`, a diagram and its dual read the same, for a sampler that ends on a coin between them.
pub fn read(arcs: &Matrix, order: &Matrix, fold: bool, natural: bool) -> Reading {
    let (dual, dual_arcs) = (order.transposed(), arcs.transposed());
    let side = |order: &Matrix, arcs: &Matrix| {
        let mut sizes = Vec::new();
        for_each_level(order, |level| sizes.push(row::count(level) as f64));
        let squares = |rows: &Matrix| -> f64 {
            (0..rows.n()).map(|x| row::count(rows.row(x)).pow(2) as f64).sum()
        };
        let levels = sizes.iter().enumerate().map(|(level, size)| level as f64 * size).sum();
        let (crowding, height) = (sizes.iter().map(|size| size * size).sum(), sizes.len() as f64);
        (height, [sizes[0], levels, crowding, squares(order).sqrt()], squares(arcs))
    };
    let ((height, up, out), (_, down, into)) = (side(order, arcs), side(&dual, &dual_arcs));
    let mut reading = [0.0; WATCHED];
    reading[..4].copy_from_slice(&[arcs.count() as f64, order.count() as f64, height, out + into]);
    for (pair, (up, down)) in reading[4..12].chunks_mut(2).zip(up.into_iter().zip(down)) {
        pair.copy_from_slice(&[up + down, if fold { (up - down).abs() } else { up - down }]);
    }
    if natural {
        let leaning =
            |x| x as f64 * (row::count(dual.row(x)) as f64 - row::count(order.row(x)) as f64);
        reading[12] = arcs.pairs().map(|(i, j)| j - i).sum::<usize>() as f64;
        reading[13] = (0..order.n()).map(leaning).sum();
    }
    reading
}

/// A natural diagram's reading, with where its ends and its levels lie among the labels.
pub fn with_labels(mut reading: Reading, arcs: &Matrix) -> Reading {
    let [up, down] = Profile::of(arcs, true, false).sums;
    reading[14..].copy_from_slice(&[up[3], down[3], up[4], down[4]]);
    reading
}

/// The share of their arcs that diagrams of one chain have in common at this lag, beyond those that
/// neighbouring chains have. It is 1 if no two chains differ.
pub fn shared_arcs(series: &[Vec<Matrix>], lag: usize) -> f64 {
    let (mut all, mut own, mut chance) = (0.0, 0.0, 0.0);
    for (chain, other) in series.iter().zip(series.iter().cycle().skip(1)) {
        for (earlier, (later, other)) in chain.iter().zip(chain.iter().zip(other).skip(lag)) {
            all += earlier.count() as f64;
            own += earlier.common(later) as f64;
            chance += earlier.common(other) as f64;
        }
    }
    if all > chance { (own - chance) / (all - chance) } else { 1.0 }
}

/// What equally long series of readings, one for each chain, say of the slowest number.
pub struct Memory {
    /// The integrated autocorrelation time, in readings. It is taken about the mean of all chains,
    /// so chains that stay apart never forget.
    pub time: f64,
    /// The readings until the correlation is lost in noise.
    pub lag: f64,
    /// That lag to a fraction of a reading, by a straight line between two lags.
    pub crossing: f64,
    /// The share of the variance that lies between the chains' means.
    pub apart: f64,
}

pub fn memory(series: &[impl AsRef<[Reading]>]) -> Memory {
    memory_above(NOISE, series)
}

/// With correlations up to `floor` taken for none.
pub fn memory_above(floor: f64, series: &[impl AsRef<[Reading]>]) -> Memory {
    let mut worst = Memory { time: 0.0, lag: 0.0, crossing: 0.0, apart: apart(series) };
    for watched in Centred::all(series) {
        let (mut time, mut lag, mut last, mut fraction) = (0.5, 1.0, 1.0, 1.0);
        for correlation in (1..series[0].as_ref().len() / 2).map(|lag| watched.correlation(lag)) {
            if correlation <= floor {
                fraction = (last - floor) / (last - correlation.max(0.0));
                break;
            }
            (time, lag, last) = (time + correlation, lag + 1.0, correlation);
        }
        (worst.time, worst.lag) = (worst.time.max(time), worst.lag.max(lag));
        worst.crossing = worst.crossing.max(lag - 1.0 + fraction);
    }
    worst
}

/// The readings that should lie between two posets: so many times the lag at which the correlation falls to each of
/// these floors. The first is measured well, and leaves 0.3% if the fall is geometric. The second guards against a
/// slow tail.
pub fn length(series: &[impl AsRef<[Reading]>]) -> f64 {
    let lags = [(0.2, 3.6), (NOISE, 1.5)];
    let [first, second] = lags.map(|(floor, times)| times * memory_above(floor, series).crossing);
    first.max(second)
}

pub fn keep_every_second<T>(items: &mut Vec<T>) {
    let mut keep = true;
    items.retain(|_| {
        keep = !keep;
        keep
    });
}

/// [`Memory::apart`] alone.
pub fn apart(series: &[impl AsRef<[Reading]>]) -> f64 {
    let share = |watched: Centred| {
        let means = watched.chains.iter().map(|x| x.iter().sum::<f64>() / x.len() as f64);
        means.map(|mean| mean * mean).sum::<f64>() / series.len() as f64 / watched.variance
    };
    Centred::all(series).map(share).fold(0.0, f64::max)
}

/// One watched number in each chain, less its mean over them all.
struct Centred {
    chains: Vec<Vec<f64>>,
    variance: f64,
}

impl Centred {
    /// The watched numbers that vary.
    fn all(series: &[impl AsRef<[Reading]>]) -> impl Iterator<Item = Self> {
        let count = (series.len() * series[0].as_ref().len()) as f64;
        let centred = move |s: usize| {
            // Measured from one reading, a number that never changes is exactly zero.
            let value = |reading: &Reading| reading[s] - series[0].as_ref()[0][s];
            let mean =
                series.iter().flat_map(|chain| chain.as_ref()).map(value).sum::<f64>() / count;
            let chains =
                series.iter().map(|chain| chain.as_ref().iter().map(|r| value(r) - mean).collect());
            let watched = Self { chains: chains.collect(), variance: 0.0 };
            Self { variance: watched.covariance(0), ..watched }
        };
        (0..WATCHED).map(centred).filter(|watched| watched.variance > 0.0)
    }

    fn correlation(&self, lag: usize) -> f64 {
        self.covariance(lag) / self.variance
    }

    fn covariance(&self, lag: usize) -> f64 {
        let products = self.chains.iter().flat_map(|x| x.iter().zip(&x[lag..]).map(|(a, b)| a * b));
        products.sum::<f64>() / (self.chains.len() * (self.chains[0].len() - lag)) as f64
    }
}
