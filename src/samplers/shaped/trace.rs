//! What the pilot watches, and how long the chains take to forget it.

use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::poset::order::for_each_level;

const WATCHED: usize = 12;

/// Numbers that do not depend on labels, among them some that show where thick layers lie.
pub type Reading = [f64; WATCHED];

/// With `fold`, a diagram and its dual read the same, for a sampler that ends on a coin between them.
pub fn read(arcs: &Matrix, order: &Matrix, fold: bool) -> Reading {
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
    for (pair, (up, down)) in reading[4..].chunks_mut(2).zip(up.into_iter().zip(down)) {
        pair.copy_from_slice(&[up + down, if fold { (up - down).abs() } else { up - down }]);
    }
    reading
}

/// What equally long series of readings, one for each chain, say of the slowest number.
pub struct Memory {
    /// The integrated autocorrelation time, in readings. It is taken about the mean of all chains,
    /// so chains that stay apart never forget.
    pub time: f64,
    /// The readings until the correlation is lost in noise.
    pub lag: f64,
    /// The share of the variance that lies between the chains' means.
    pub apart: f64,
}

pub fn memory(series: &[&[Reading]]) -> Memory {
    let mut worst = Memory { time: 0.0, lag: 0.0, apart: 0.0 };
    let (length, count) = (series[0].len(), (series.len() * series[0].len()) as f64);
    for s in 0..WATCHED {
        // Measured from one reading, a number that never changes is exactly zero.
        let value = |reading: &Reading| reading[s] - series[0][0][s];
        let mean = series.iter().flat_map(|chain| chain.iter()).map(value).sum::<f64>() / count;
        let centred: Vec<Vec<f64>> =
            series.iter().map(|chain| chain.iter().map(|r| value(r) - mean).collect()).collect();
        let covariance = |lag: usize| {
            let products = centred.iter().flat_map(|x| x.iter().zip(&x[lag..]).map(|(a, b)| a * b));
            products.sum::<f64>() / (series.len() * (length - lag)) as f64
        };
        let variance = covariance(0);
        if variance > 0.0 {
            let correlations = (1..length / 2).map(|lag| covariance(lag) / variance);
            let (time, lag) = correlations
                .take_while(|&correlation| correlation > 0.08)
                .fold((0.5, 1.0), |(time, lag), correlation| (time + correlation, lag + 1.0));
            let means = centred.iter().map(|x| x.iter().sum::<f64>() / length as f64);
            let apart = means.map(|mean| mean * mean).sum::<f64>() / series.len() as f64 / variance;
            worst = Memory {
                time: worst.time.max(time),
                lag: worst.lag.max(lag),
                apart: worst.apart.max(apart),
            };
        }
    }
    worst
}
