//! Every poset, class or DAG on a few elements.

use std::collections::BTreeMap;

use super::Poset;
use super::symmetry::fingerprint;
use crate::bits::matrix::Matrix;
use crate::bits::row::Bits;

/// Every way to add one element to a poset.
pub fn extensions(poset: &Poset) -> Vec<Poset> {
    let (order, new) = (poset.rows(), poset.n());
    let closed = |set: &u64| Bits(*set).all(|x| order[x] & !set == 0);
    let up_sets: Vec<u64> = (0..1 << new).filter(closed).collect();
    let mut grown = Vec::new();
    for down in up_sets.iter().map(|set| !set & ((1 << new) - 1)) {
        for &up in up_sets.iter().filter(|&up| Bits(down).all(|x| up & !order[x] == 0)) {
            grown.push(with_element(order, down, up));
        }
    }
    grown
}

fn with_element(order: &[u64], down: u64, up: u64) -> Poset {
    let new = order.len();
    let rows = (0..new).map(|x| order[x] | (down >> x & 1) << new).chain([up]);
    let mut matrix = Matrix::new(new + 1);
    matrix.data_mut().iter_mut().zip(rows).for_each(|(word, row)| *word = row);
    Poset::from_order(matrix)
}

/// Every labelled poset on `n` elements.
pub fn all_posets(n: usize) -> Vec<Poset> {
    (0..n).fold(vec![Poset::empty()], |posets, _| posets.iter().flat_map(extensions).collect())
}

/// Every naturally labelled poset on `n` elements, of those that `keeps` takes with all that precede
/// them on the way: it sees the poset on the first element, on the first two, and so on.
pub fn natural_posets(n: usize, keeps: impl Fn(&Poset) -> bool) -> Vec<Poset> {
    let grown = |poset: &Poset| {
        let (order, new) = (poset.rows(), poset.n());
        let is_down_set = |set: &u64| (0..new).all(|x| set >> x & 1 == 1 || order[x] & set == 0);
        let each = (0..1 << new).filter(is_down_set).map(|down| with_element(order, down, 0));
        each.filter(&keeps).collect::<Vec<_>>()
    };
    (0..n).fold(vec![Poset::empty()], |posets, _| posets.iter().flat_map(grown).collect())
}

/// One poset of each isomorphism class, for `n` up to 7.
pub fn all_classes(n: usize) -> Vec<Poset> {
    (0..n).fold(vec![Poset::empty()], |classes, _| {
        let grown =
            classes.iter().flat_map(extensions).map(|poset| (fingerprint(poset.rows()), poset));
        grown.collect::<BTreeMap<_, _>>().into_values().collect()
    })
}

/// Every labelled DAG on `n` elements, as its closure and its edges.
pub fn all_dags(n: usize) -> Vec<(Poset, Matrix)> {
    let mut dags = Vec::new();
    for poset in all_posets(n) {
        let covers = poset.cover_matrix();
        let implied: Vec<_> = poset.order().pairs().filter(|&(i, j)| !covers.get(i, j)).collect();
        for chosen in 0..1 << implied.len() {
            let mut edges = covers.clone();
            Bits(chosen).for_each(|k| edges.set(implied[k].0, implied[k].1));
            dags.push((poset.clone(), edges));
        }
    }
    dags
}
