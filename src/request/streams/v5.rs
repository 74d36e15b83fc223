//! Stream 5 has short pilots, a chain for large sparse natural networks, and exact draws under one bound on the degree.
//! It shares the random numbers of stream 4, and so has that stream's posets wherever none of those applies.

use super::{Rule, StreamVersion, by, when};
use crate::samplers::{Effort, Starts};

pub static STREAM: StreamVersion = StreamVersion {
    version: 5,
    numbers_of: 4,
    starts: Starts::Warm,
    effort: Effort::Brief,
    has_large_networks: true,
    rules: RULES,
};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    Rule("steps are given", when::steps_are_given, by::metropolis),
    Rule("only one poset meets the constraints", when::needs_a_pilot, by::the_only_one),
    Rule("the method's own sampler meets all that is asked", when::own_sampler_serves, by::own_sampler),
    Rule("RanGen's networks with other constraints", when::rangen, by::rejection_alone),
    Rule("most DAGs meet the constraints", when::most_dags_pass, by::unpiloted_rejection),
    Rule("one minimal or maximal element", when::one_end, by::added_ends),
    Rule("DAGs with only a height", when::dag_height, by::levels),
    Rule("one bound on the degree, with natural labels", when::one_bounded_degree, by::bounded_degree),
    Rule("a large sparse natural network", when::large_and_sparse, by::arc_lists),
    Rule("natural posets that are nearly total orders", when::nearly_total, by::metropolis),
    Rule("natural labels, with a height or a number of relations", when::guidable_and_thin, by::guided_heat_bath),
    Rule("the same, where posets are large and dense", when::guidable_but_thick, by::guided_heat_bath_regardless),
    Rule("natural labels", when::natural_and_promising, by::heat_bath),
    Rule("a sparse natural network that the heat bath cannot draw", when::middling_and_sparse, by::arc_lists),
    Rule("a sparse or small labelled network", when::labelled_network, by::heat_bath),
    Rule("the constraints are common", when::labelled_posets, by::rejection),
    Rule("no other sampler can draw it", when::always, by::metropolis),
];
