//! From the arcs of a natural network to its record: a DAG's edges, or a poset's closure.

use crate::Result;
use crate::bits::layout::Layout;
use crate::bits::matrix::Matrix;
use crate::bits::row;

/// Room for the closure, which a DAG does not need.
pub struct UpwardRecord(Option<Matrix>);

impl UpwardRecord {
    pub fn new(n: usize, dag: bool) -> Result<Self> {
        Ok(Self((!dag).then(|| Matrix::try_new(n)).transpose()?))
    }

    /// Every arc leads to a higher number, and none comes twice.
    pub fn write(&mut self, mut arcs: Vec<[u16; 2]>, layout: Layout, record: &mut [u8]) {
        let Some(order) = &mut self.0 else {
            record.fill(0);
            return arcs.iter().for_each(|&[x, y]| layout.toggle(record, x.into(), y.into()));
        };
        arcs.sort_unstable();
        let words = order.words();
        order.data_mut().fill(0);
        for [x, y] in arcs.iter().rev().map(|arc| arc.map(usize::from)) {
            let (lower, higher) = order.data_mut().split_at_mut(y * words);
            let own = &mut lower[x * words..][..words];
            row::union_with(&mut own[y / 64..], &higher[y / 64..words]);
            row::insert(own, y);
        }
        layout.store(order.data(), record);
    }
}
