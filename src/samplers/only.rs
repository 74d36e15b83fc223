//! Constraints that only one poset, or one DAG, can meet. No chain could move among them, and none is needed.
//!
//! The kinds that are recognised all lie in *complete layers*: each element is covered by all of the next layer.

use super::upward_record::UpwardRecord;
use super::{Batch, Cost, Sampler, Target};
use crate::Constraint::{self, *};
use crate::Result;
use crate::poset::pair_count;

/// The sizes of the layers of the only network that could meet the constraints. It may still miss some of them.
pub fn layers(target: &Target) -> Option<Vec<usize>> {
    let (n, arcs) = (target.n, target.arcs());
    let (least, most) = (|which| target.ends(which).0, |which| target.ends(which).1);
    let is_antichain = most(Height) == 1
        || [Relations, arcs, MaxInDegree, MaxOutDegree].into_iter().any(|which| most(which) == 0)
        || [Width, Minimal, Maximal].into_iter().any(|which| least(which) == n);
    if is_antichain || !target.natural {
        return is_antichain.then(|| vec![n]);
    }
    let is_thin = [(Minimal, MaxOutDegree), (Maximal, MaxInDegree)]
        .map(|(end, fan)| most(fan) == 1 && most(end) == 1);
    let is_total = least(Height) == n
        || least(Relations) == pair_count(n)
        || most(Width) == 1
        || is_thin.contains(&true)
        || [Components, MaxInDegree, MaxOutDegree].into_iter().all(|which| most(which) == 1);
    let has_no_shortcut =
        !target.dag || most(Edges) < n || most(MaxInDegree).min(most(MaxOutDegree)) == 1;
    if is_total {
        return has_no_shortcut.then(|| vec![1; n]);
    }
    // A forest has the most relations when its elements all lie as deep as they may.
    let height = most(Height);
    let broom = Vec::from_iter(std::iter::repeat_n(1, height - 1).chain([n + 1 - height]));
    if least(Relations) == measure(&broom, Relations) {
        match (most(MaxInDegree), most(MaxOutDegree)) {
            (1, _) => return Some(broom),
            (_, 1) => return Some(broom.into_iter().rev().collect()),
            _ => {}
        }
    }
    // Two layers have so many arcs only if they are complete, and only for these sizes.
    let joined = least(arcs).max(least(Relations));
    let sources = least(Minimal).max(n - most(Maximal))..=most(Minimal).min(n - 1);
    let mut roomy = sources.filter(|&sources| height == 2 && sources * (n - sources) >= joined);
    match (roomy.next(), roomy.next()) {
        (Some(sources), None) if sources * (n - sources) == joined => {
            Some(vec![sources, n - sources])
        }
        _ => None,
    }
}

/// A quantity's value for complete layers of these sizes.
pub fn measure(layers: &[usize], constraint: Constraint) -> usize {
    let (n, top): (usize, _) = (layers.iter().sum(), layers.len() - 1);
    let largest = |layers: &[usize]| layers.iter().copied().max().unwrap_or(0);
    match constraint {
        Relations => pair_count(n) - layers.iter().map(|&size| pair_count(size)).sum::<usize>(),
        Covers | Edges => layers.windows(2).map(|pair| pair[0] * pair[1]).sum(),
        Height => layers.len(),
        Width => largest(layers),
        Minimal => layers[0],
        Maximal => layers[top],
        Components if top == 0 => n,
        Components => 1,
        MaxInDegree => largest(&layers[..top]),
        MaxOutDegree => largest(&layers[1..]),
    }
}

pub fn cost(n: usize) -> Cost {
    Cost::new(1, (20 + n * n / 64) as f64, n * n / 4)
}

pub struct Only {
    arcs: Vec<[u16; 2]>,
    writer: UpwardRecord,
}

impl Only {
    pub fn new(target: &Target) -> Result<Self> {
        let (mut first, mut arcs) = (0, Vec::new());
        for sizes in layers(target).unwrap_or_default().windows(2) {
            let (next, after) = (first + sizes[0] as u16, first + (sizes[0] + sizes[1]) as u16);
            arcs.extend((first..next).flat_map(|x| (next..after).map(move |y| [x, y])));
            first = next;
        }
        Ok(Self { arcs, writer: UpwardRecord::new(target.n, target.dag)? })
    }
}

impl Sampler for Only {
    fn fill(&mut self, batch: Batch) {
        let (layout, mut records) = (batch.layout, batch.records());
        if let Some((_, first)) = records.next() {
            self.writer.write(self.arcs.clone(), layout, first);
            records.for_each(|(_, record)| record.copy_from_slice(first));
        }
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;
    use crate::constraints::Constraints;
    use crate::samplers::trials::{everything, fit, request};
    use crate::testing::tightest;
    use crate::{Generator, Poset};

    /// Every set of at most three constraints that some network meets exactly, as values or as bounds.
    pub fn what_is_taken_for_the_only_network_is_so() {
        let mut recognised = 0;
        for (n, dag, natural) in [(5, false, true), (4, true, true), (3, false, false)] {
            let all = everything(n, dag, natural);
            let mut tried = Vec::new();
            for (poset, edges) in &all {
                let tight = Vec::from_iter(tightest(poset, edges.as_ref()).iter());
                for chosen in (1u32..1 << tight.len()).filter(|set| set.count_ones() <= 3) {
                    let mut constraints = Constraints::default();
                    for (_, (which, range)) in
                        tight.iter().enumerate().filter(|(k, _)| chosen >> k & 1 == 1)
                    {
                        constraints.set(*which, Some(range.clone()));
                    }
                    let request = request(n, dag, &constraints).natural(natural);
                    if layers(&request.checked().unwrap().target()).is_none()
                        || tried.contains(&constraints)
                    {
                        continue;
                    }
                    let meets = |(poset, edges): &&(Poset, _)| {
                        constraints.admit(poset, Option::as_ref(edges))
                    };
                    assert_eq!(all.iter().filter(meets).count(), 1, "{constraints}");
                    let member = edges.as_ref().unwrap_or(poset.order()).clone();
                    let generator = Generator::new(&request.build().unwrap()).unwrap();
                    assert!(generator.spec().caveat().is_none() && fit(generator, &[member]) > 0.5);
                    tried.push(constraints);
                }
            }
            recognised += tried.len();
        }
        assert!(recognised > 200, "{recognised}");
    }
}
