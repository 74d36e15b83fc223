//! The shapes of structured and random networks are never refused.

use super::{Target, starts};
use crate::bits::random::{Key, Stream};
use crate::constraints::Constraints;
use crate::{Dag, Poset, Simd};

type Edges = Vec<(usize, usize)>;

/// `height` layers of `width`, in which place i of layer l is joined to the places that `next` gives.
fn layered(height: usize, width: usize, mut next: impl FnMut(usize, usize) -> Vec<usize>) -> Edges {
    let mut edges = Vec::new();
    for (l, i) in (0..height - 1).flat_map(|l| (0..width).map(move |i| (l, i))) {
        let places = next(l, i).into_iter().filter(|&j| j < width);
        edges.extend(places.map(|j| (l * width + i, (l + 1) * width + j)));
    }
    edges
}

fn network(family: usize, stream: &mut Stream) -> Edges {
    let [a, b] = [(); 2].map(|()| 2 + stream.below(7));
    let n = a * b;
    match family {
        // Fork-joins, butterflies, stencils, grids, trees, cubes and Gaussian elimination.
        0 => (0..b * (a + 1))
            .filter(|x| x % (a + 1) > 0)
            .flat_map(|x| [(x - x % (a + 1), x), (x, x - x % (a + 1) + a + 1)])
            .collect(),
        1 => layered(a / 2 + 1, 1 << (a / 2), |l, i| vec![i, i ^ 1 << l]),
        2 => layered(a, b, |_, i| vec![i.wrapping_sub(1), i, i + 1]),
        3 => (0..n)
            .flat_map(|x| [(x, x + b), (x, if (x + 1) % b > 0 { x + 1 } else { n })])
            .filter(|e| e.1 < n)
            .collect(),
        4 => (1..n).map(|x| (x, (x - 1) / (a / 2 + 1))).collect(),
        5 => {
            (0..2 << (a / 2)).flat_map(|x| (0..=a / 2).map(move |bit| (x, x | 1 << bit))).collect()
        }
        6 => layered(a, a, |l, i| if i == l { (l..a).collect() } else { vec![i] }),
        // Regular layers, random layers, random DAGs and bands.
        7 => layered(a.min(3), 2 * b, |_, i| (0..b).map(|k| (i + k) % (2 * b)).collect()),
        8 => layered(a, b, |_, _| (0..b).filter(|_| stream.coin()).chain([0]).collect()),
        9 => (0..2 * n)
            .map(|_| [(); 2].map(|()| stream.below(n)))
            .map(|[i, j]| (i.min(j), i.max(j)))
            .collect(),
        _ => (0..n).flat_map(|x| (x + 1..n.min(x + 1 + a)).map(move |y| (x, y))).collect(),
    }
}

/// The search gets a hundredth of its work, so that both it and the witness are seen to serve.
pub fn every_network_has_a_start_of_its_own_shape() {
    let (mut stream, mut served) = (Key::new(1, 0, 0).stream(0), [0; 2]);
    for case in 0..132 {
        let (edges, dag, natural) = (network(case % 11, &mut stream), case % 3 == 0, case % 4 == 0);
        let n = 1 + edges.iter().map(|&(i, j)| i.max(j)).max().unwrap();
        let (model, mut constraints) = (Dag::from_edges(n, edges).unwrap(), Constraints::default());
        let shape = if dag { model.shape() } else { model.poset().shape() };
        shape.into_iter().for_each(|(which, range)| constraints.set(which, Some(range)));
        let mut target = Target {
            n,
            constraints,
            dag,
            natural,
            witness: Some(model.into()),
            effort: crate::samplers::Effort::Full,
        };
        target.constraints = target.constraints.checked(n, target.arcs()).unwrap();
        let (found, witness) = starts::find_within(&target, 30_000_000, Simd::widest()).unwrap();
        served[usize::from(witness != 0)] += 1;
        for arcs in found {
            let poset = Poset::from_graph(arcs.clone()).unwrap();
            assert!(target.constraints.admit(&poset, Some(&arcs)), "{}", target.constraints);
            assert!((dag || poset.cover_matrix() == arcs) && (!natural || arcs.is_upward()));
        }
    }
    assert!(served[0] > served[1] && served[1] > 0, "{served:?}");
}
