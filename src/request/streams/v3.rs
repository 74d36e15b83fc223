//! Stream 3 always adds single ends, and gives labelled networks the heat bath. It is released, and frozen.

use super::{Rule, StreamVersion, by, v2, when};

pub static STREAM: StreamVersion =
    StreamVersion { version: 3, numbers_of: 3, rules: RULES, ..v2::STREAM };

#[rustfmt::skip]
const RULES: &[Rule] = &[
    Rule("steps are given", when::steps_are_given, by::metropolis),
    Rule("only one poset meets the constraints", when::needs_a_pilot, by::the_only_one),
    Rule("the method's own sampler meets all that is asked", when::own_sampler_serves, by::own_sampler),
    Rule("RanGen's networks with other constraints", when::rangen, by::rejection_alone),
    Rule("most DAGs meet the constraints", when::most_dags_pass, by::unpiloted_rejection),
    Rule("one minimal or maximal element", when::one_end, by::added_ends),
    Rule("natural labels", when::natural, by::heat_bath),
    Rule("DAGs with only a height, past the Metropolis chain's reach", when::dag_height_at_large_n, by::levels),
    Rule("a sparse or small labelled network", when::labelled_network, by::heat_bath),
    Rule("the constraints are common", when::labelled_posets, by::rejection),
    Rule("DAGs with only a height, where the Metropolis chain fails", when::dag_height, by::levels_if_metropolis_fails),
    Rule("no other sampler can draw it", when::always, by::metropolis),
];
