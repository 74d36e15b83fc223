//! The two older models that the paper cites. Neither is uniform.

use super::{Batch, Cost, Sampler};
use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::row;
use crate::interrupt;

#[derive(Clone, Copy)]
pub enum Model {
    /// Albert and Frieze: join each `i < j` with this probability, close, and shuffle the labels.
    GraphOrder(f64),
    /// Winkler: intersect this many independent uniform linear orders.
    LinearOrders(u64),
}

pub struct Classic {
    model: Model,
    order: Matrix,
}

impl Classic {
    pub fn new(n: usize, model: Model) -> Result<Self> {
        Ok(Self { model, order: Matrix::try_new(n)? })
    }

    pub fn cost(n: usize, model: Model) -> Cost {
        let nanos = match model {
            Model::GraphOrder(_) => (n * n) as f64,
            Model::LinearOrders(dimension) => {
                dimension as f64 * (n * (4 + row::words_for(n))) as f64
            }
        };
        Cost::new(1, 300.0 + nanos, 5 * n * n / 8)
    }
}

impl Sampler for Classic {
    fn fill(&mut self, batch: Batch) {
        let (key, layout) = (batch.key, batch.layout);
        for (k, record) in batch.records() {
            let mut stream = key.stream(k);
            match self.model {
                Model::GraphOrder(p) => graph_order(p, &mut stream, &mut self.order),
                Model::LinearOrders(dimension) => {
                    linear_orders(dimension, &mut stream, &mut self.order)
                }
            }
            layout.store(self.order.data(), record);
        }
    }
}

fn graph_order(p: f64, stream: &mut Stream, order: &mut Matrix) {
    natural_graph_order(p, stream, order);
    *order = order.relabelled(&stream.permutation(order.n()));
}

/// Before the labels are shuffled, so every relation goes up in number.
pub fn natural_graph_order(p: f64, stream: &mut Stream, order: &mut Matrix) {
    let n = order.n();
    let mut up = vec![0; order.words()];
    for i in (0..n).rev() {
        interrupt::at_turn(i as u64);
        up.fill(0);
        for j in i + 1..n {
            // An edge that the closure already holds changes nothing, so it is not drawn.
            if !row::contains(&up, j) && stream.fraction() < p {
                row::insert(&mut up, j);
                row::union_with(&mut up, order.row(j));
            }
        }
        order.row_mut(i).copy_from_slice(&up);
    }
}

fn linear_orders(dimension: u64, stream: &mut Stream, order: &mut Matrix) {
    let (n, everything) = (order.n(), row::full(order.n()));
    (0..n).for_each(|x| order.row_mut(x).copy_from_slice(&everything));
    let mut earlier = vec![0; order.words()];
    for turn in 0..dimension {
        interrupt::at_turn(turn);
        earlier.fill(0);
        for x in stream.permutation(n) {
            row::insert(&mut earlier, x);
            row::difference_with(order.row_mut(x), &earlier);
        }
    }
}
