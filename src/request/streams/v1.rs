//! Stream 1, the default. It is released, and frozen.

use super::{Rule, StreamVersion, by, when};
use crate::samplers::{Effort, Starts};

pub static STREAM: StreamVersion = StreamVersion {
    version: 1,
    numbers_of: 1,
    starts: Starts::Cold,
    effort: Effort::Full,
    has_large_networks: false,
    rules: RULES,
};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    Rule("steps are given", when::steps_are_given, by::metropolis),
    Rule("only one poset meets the constraints", when::needs_a_pilot, by::the_only_one),
    Rule("the method's own sampler meets all that is asked", when::own_sampler_serves, by::own_sampler),
    Rule("RanGen's networks with other constraints", when::rangen, by::rejection_alone),
    Rule("most DAGs meet the constraints", when::most_dags_pass, by::unpiloted_rejection),
    Rule("one minimal or maximal element, with natural labels", when::one_natural_end, by::added_ends),
    Rule("one minimal or maximal element, past the Metropolis chain's reach", when::one_end_at_large_n, by::added_ends),
    Rule("natural labels", when::natural, by::heat_bath),
    Rule("DAGs with only a height, past the Metropolis chain's reach", when::dag_height_at_large_n, by::levels),
    Rule("the constraints are common", when::labelled_posets, by::rejection),
    Rule("one minimal or maximal element, where the Metropolis chain fails", when::one_end, by::added_ends_if_metropolis_fails),
    Rule("DAGs with only a height, where the Metropolis chain fails", when::dag_height, by::levels_if_metropolis_fails),
    Rule("no other sampler can draw it", when::always, by::metropolis),
];
