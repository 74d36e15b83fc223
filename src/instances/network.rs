//! A poset as the successor lists of jobs.

use crate::Poset;
use crate::bits::row::{self, Bits};

/// Where each job's successors begin, and the end of the last job's; and the successors. These are the covers
/// between jobs, with the dummies joined to every minimal and maximal element. `order` is the linear extension.
pub fn successors(poset: &Poset, order: &[usize]) -> (Vec<usize>, Vec<u32>) {
    let (n, covers) = (poset.n(), poset.cover_matrix());
    let mut place = vec![0; n];
    order.iter().enumerate().for_each(|(job, &x)| place[x] = job);
    let (mut offsets, mut successors) = (Vec::with_capacity(n + 3), Vec::with_capacity(3 * n));
    // The linear extension starts with the minimal elements.
    successors.extend(1..=row::count(&poset.minimal_set()) as u32);
    offsets.extend([0, successors.len()]);
    let mut jobs = vec![0; covers.words()];
    for &x in order {
        row::members(covers.row(x)).for_each(|y| row::insert(&mut jobs, place[y]));
        for (w, word) in jobs.iter_mut().enumerate() {
            Bits(std::mem::take(word)).for_each(|bit| successors.push((64 * w + bit + 1) as u32));
        }
        if offsets.last() == Some(&successors.len()) {
            successors.push(n as u32 + 1);
        }
        offsets.push(successors.len());
    }
    offsets.push(successors.len());
    (offsets, successors)
}
