//! The conditions of rules. None runs a pilot. Those that a released stream uses are frozen with it.

use std::ops::RangeInclusive;

use super::Choice;
use crate::Constraint::{self, *};
use crate::constraints::Extrema;
use crate::poset::strength_of;
use crate::samplers::heat_bath::{self, Moves};
use crate::samplers::{Effort, arc_lists, bounded_degree, hasse_metropolis, paper};
use crate::{Method, Spec};

/// Up to this size the Metropolis chain draws any DAG quickly.
const SMALL_DAGS: usize = 32;

/// Up to this size the heat bath is tried on labelled posets that may be dense.
const SMALL_POSETS: usize = 64;

/// With one single end alone, and with two, the Metropolis chain's starts were seen to agree at some sizes up
/// to these, and at none of those tried beyond.
const MIXES_UP_TO: [usize; 2] = [256, 80];

/// With only a DAG's height given, the Metropolis chain passed its audit at no size tried with levels of this
/// many elements in the mean, and at none past the second number.
const THICK: usize = 20;
const TALL_DAGS: usize = 256;

/// From about this size, a natural height or order strength alone gives thick layers.
const THICK_POSETS: usize = 60;

/// Past the first size, lists of arcs are quicker than the Metropolis chain. Past the second they are quicker than the
/// heat bath, whose rows no longer fit the cache.
const MIDDLING: usize = 64;
const LARGE: usize = 320;

/// With more arcs an element than this, the heat bath is the quicker at any size that it takes.
const MANY_ARCS: usize = 6;

pub fn always(_: &Choice) -> bool {
    true
}

/// With one element, every pilot is quick. A request that gives its steps has asked for a chain.
pub fn needs_a_pilot(Choice { request, spec, .. }: &Choice) -> bool {
    spec.n > 1
        && request.steps.is_none()
        && spec.method != Method::Rangen
        && !spec.own_sampler_serves()
}

pub fn one_bounded_degree(Choice { request, spec, .. }: &Choice) -> bool {
    request.sweeps.is_none() && bounded_degree::Shape::of(&spec.target()).is_some()
}

pub fn large_and_sparse(Choice { spec, .. }: &Choice) -> bool {
    let target = spec.target();
    let suits_the_heat_bath = heat_bath::takes(&target, Moves::Plain)
        && target.most_arcs() > MANY_ARCS * spec.n
        && !spec.constraints.has(Height)
        && !spec.constraints.has(Components);
    spec.n > LARGE && arc_lists::takes(&target) && !suits_the_heat_bath
}

pub fn middling_and_sparse(Choice { spec, .. }: &Choice) -> bool {
    (MIDDLING + 1..=LARGE).contains(&spec.n) && arc_lists::takes(&spec.target())
}

/// Close to a total order the Metropolis chain is quicker than guided moves, both to start and for each poset.
pub fn nearly_total(choice: &Choice) -> bool {
    let Choice { request, spec, .. } = choice;
    let apart = 1.0 - strength_of(spec.n, spec.relations().unwrap_or(0));
    guidable(choice) && request.sweeps.is_none() && apart <= 0.13 && apart * spec.n as f64 <= 5.1
}

/// The heat bath is not tried where it is known to fail. It would meet a width by rejection, and large dense posets
/// are never narrow.
pub fn natural_and_promising(choice: &Choice) -> bool {
    let target = choice.spec.target();
    let is_narrow = target.n > heat_bath::VERIFIED_NATURAL
        && target.is_dense()
        && 5 * target.ends(Width).1 <= target.n;
    let is_hopeless = is_narrow || target.effort == Effort::Token;
    natural_unguided(choice) && (!is_hopeless || choice.request.sweeps.is_some())
}

pub fn steps_are_given(Choice { request, spec, .. }: &Choice) -> bool {
    spec.n > 0 && request.steps.is_some() && request.steps_select_metropolis()
}

/// Under the natural distribution, sweeps ask for the heat bath.
pub fn own_sampler_serves(Choice { request, spec, .. }: &Choice) -> bool {
    spec.own_sampler_serves() && (spec.n == 0 || !spec.natural || request.sweeps.is_none())
}

pub fn rangen(choice: &Choice) -> bool {
    choice.spec.method == Method::Rangen
}

pub fn most_dags_pass(choice: &Choice) -> bool {
    is_common_among_dags(&choice.spec)
}

pub fn natural(choice: &Choice) -> bool {
    choice.spec.natural
}

/// Where guided moves fail on these, the Metropolis chain would take far longer to say the same. It does shift two
/// layers.
pub fn guidable_but_thick(choice: &Choice) -> bool {
    let target = choice.spec.target();
    guidable(choice)
        && target.n >= THICK_POSETS
        && target.is_dense()
        && target.ends(Height).1 > 2
        && !target.constraints.has(Width)
}

pub fn guidable_and_thin(choice: &Choice) -> bool {
    guidable(choice) && !guidable_but_thick(choice)
}

fn guidable(Choice { spec, .. }: &Choice) -> bool {
    let is_asked = spec.constraints.has(Height) || spec.constraints.has(Relations);
    is_asked && heat_bath::takes(&spec.target(), Moves::Guided)
}

pub fn natural_unguided(choice: &Choice) -> bool {
    natural(choice) && !guidable(choice)
}

pub fn labelled_posets(Choice { spec, .. }: &Choice) -> bool {
    spec.method == Method::Uniform && !spec.natural
}

/// The labelled distribution has faster samplers where the heat bath would keep no constraint.
pub fn labelled_network(choice: &Choice) -> bool {
    let spec = &choice.spec;
    labelled_posets(choice)
        && !spec.unlabelled
        && !spec.constraints.are_on_the_order_alone()
        && (spec.n <= SMALL_POSETS || !spec.target().is_dense())
}

/// One minimal or one maximal element, or both, around a core.
pub fn one_end(choice: &Choice) -> bool {
    !choice.is_core && choice.spec.split().is_some()
}

pub fn one_natural_end(choice: &Choice) -> bool {
    one_end(choice) && natural(choice)
}

pub fn one_end_at_large_n(choice: &Choice) -> bool {
    let Choice { request, spec, .. } = choice;
    let needs_metropolis = request.sweeps.is_none() && !spec.unlabelled;
    one_end(choice)
        && (spec.n > hasse_metropolis::MAX_ELEMENTS
            || needs_metropolis && outgrows_metropolis(spec))
}

pub fn dag_height(Choice { request, spec, .. }: &Choice) -> bool {
    spec.asks_only_a_dags_height() && request.steps.is_none()
}

pub fn dag_height_at_large_n(choice: &Choice) -> bool {
    dag_height(choice) && (choice.spec.n > TALL_DAGS || has_thick_levels(&choice.spec))
}

/// Whether a DAG's height is all that is asked, and leaves levels too thick for the Metropolis chain.
pub fn has_thick_levels(spec: &Spec) -> bool {
    let tallest = spec.constraints.ends(Height, spec.n).1;
    spec.asks_only_a_dags_height() && tallest > 1 && spec.n >= THICK * tallest
}

/// Whether single ends are all that is asked, at a size at which the Metropolis chain does not mix under them.
pub fn outgrows_metropolis(spec: &Spec) -> bool {
    let is_past = |extrema: Extrema| spec.n > MIXES_UP_TO[extrema.count() - 1];
    !spec.natural
        && spec
            .split()
            .is_some_and(|(extrema, core)| is_past(extrema) && core.constraints.is_empty())
}

/// Whether about one large DAG in eight or more meets the constraints: nearly all are connected, 57%
/// have one source and 37% have two (Liskovets). Rejection from the paper's chain is then far quicker.
pub fn is_common_among_dags(spec: &Spec) -> bool {
    let n = spec.n;
    let is_common = |(constraint, range): (Constraint, RangeInclusive<usize>)| match constraint {
        Minimal | Maximal => *range.start() <= 2,
        Edges => *range.start() <= n * n / 5 && *range.end() >= 3 * n * n / 10,
        MaxInDegree | MaxOutDegree => *range.end() >= 3 * n / 4,
        Components => true,
        Height | Relations | Covers | Width => false,
    };
    spec.method == Method::Dag
        && (SMALL_DAGS + 1..=paper::MAX_ELEMENTS).contains(&n)
        && !spec.natural
        && spec.length >= paper::default_dag_steps(n)
        && spec.constraints.iter().all(is_common)
}
