//! A poset as the successor lists of jobs.

use crate::Poset;
use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::instances::model::Network;

/// The covers, with the dummies joined to every minimal and maximal element. `order` is the linear extension.
pub fn of_poset(poset: &Poset, covers: &Matrix, order: &[usize]) -> Network {
    let n = poset.n();
    let mut place = vec![0; n];
    order.iter().enumerate().for_each(|(job, &x)| place[x] = job);
    let mut offsets = Vec::with_capacity(n + 3);
    // The linear extension starts with the minimal elements.
    let mut end = row::count(&poset.minimal_set());
    let mut successors = vec![0; end + covers.count() + n + 1];
    successors.iter_mut().zip(1..=end as u32).for_each(|(next, job)| *next = job);
    offsets.extend([0, end]);
    let mut jobs = vec![0; covers.words()];
    for &x in order {
        for (w, &word) in covers.row(x).iter().enumerate() {
            by_threes(word, |bit, is_member| {
                let job = place[(64 * w + bit).min(n - 1)];
                jobs[job / 64] |= u64::from(is_member) << (job % 64);
            });
        }
        let begin = end;
        for (w, word) in jobs.iter_mut().enumerate() {
            by_threes(std::mem::take(word), |bit, is_member| {
                successors[end] = (64 * w + bit + 1) as u32;
                end += usize::from(is_member);
            });
        }
        successors[end] = n as u32 + 1;
        end += usize::from(end == begin);
        offsets.push(end);
    }
    offsets.push(end);
    successors.truncate(end);
    Network { offsets, successors, order: None }
}

/// Visits the bits of a word, and then false ones up to a multiple of three. Few jobs have more successors,
/// so the loop ends where the processor expects it to.
#[inline(always)]
fn by_threes(mut word: u64, mut visit: impl FnMut(usize, bool)) {
    loop {
        for _ in 0..3 {
            visit(word.trailing_zeros() as usize, word != 0);
            word &= word.wrapping_sub(1);
        }
        if word == 0 {
            return;
        }
    }
}
