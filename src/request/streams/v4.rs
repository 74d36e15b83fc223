//! Stream 4 keeps a natural height and number of relations within the heat bath, and always draws a DAG's levels.
//! It is released, and frozen.

use super::{Rule, StreamVersion, by, v2, when};

pub static STREAM: StreamVersion =
    StreamVersion { version: 4, numbers_of: 4, rules: RULES, ..v2::STREAM };

#[rustfmt::skip]
const RULES: &[Rule] = &[
    Rule("steps are given", when::steps_are_given, by::metropolis),
    Rule("only one poset meets the constraints", when::needs_a_pilot, by::the_only_one),
    Rule("the method's own sampler meets all that is asked", when::own_sampler_serves, by::own_sampler),
    Rule("RanGen's networks with other constraints", when::rangen, by::rejection_alone),
    Rule("most DAGs meet the constraints", when::most_dags_pass, by::unpiloted_rejection),
    Rule("one minimal or maximal element", when::one_end, by::added_ends),
    Rule("DAGs with only a height", when::dag_height, by::levels),
    Rule("natural labels, with a height or a number of relations", when::guidable_and_thin, by::guided_heat_bath),
    Rule("the same, where posets are large and dense", when::guidable_but_thick, by::guided_heat_bath_regardless),
    Rule("natural labels", when::natural_unguided, by::heat_bath),
    Rule("a sparse or small labelled network", when::labelled_network, by::heat_bath),
    Rule("the constraints are common", when::labelled_posets, by::rejection),
    Rule("no other sampler can draw it", when::always, by::metropolis),
];
