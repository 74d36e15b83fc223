// Every unit test, by its module. `unit_tests/mod.rs` and `tests/suite/main.rs` both include this list.
unit_tests! {
    batch_parallel in batch::parallel::tests {
        results_keep_their_order_and_an_error_ends_endless_jobs,
        nothing_is_consumed_past_a_job_that_panics,
    }
    batch_runtime in batch::runtime::tests {
        memory_limits_the_threads,
    }
    bits_narrow_random in bits::narrow::random::tests {
        a_lane_is_the_xoshiro_of_the_crate,
        the_attempts_that_stand_give_each_value_equally_often,
    }
    bits_sort in bits::sort::tests {
        it_is_the_standard_stable_sort,
    }
    bits_prefix in bits::prefix::tests {
        prefixes_are_those_of_rows,
    }
    bits_random in bits::random::tests {
        each_lane_is_the_xoshiro_of_the_crate,
        adjacent_keys_differ_in_half_their_bits,
    }
    bits_real in bits::real::tests {
        logarithms_are_those_of_the_platform,
    }
    constraints_possible in constraints::possible::tests {
        nothing_possible_is_refused,
    }
    #[cfg(feature = "capi")]
    ffi_boundary in ffi::boundary::tests {
        a_panic_becomes_a_status,
    }
    poset in poset::tests {
        queries_match_their_definitions,
        width_is_the_largest_antichain,
        one_changed_bit_is_judged_rightly,
        of_all_matrices_on_four_elements_219_are_orders,
        automorphisms_and_fingerprints_count_the_classes,
        fingerprints_tell_the_classes_on_seven_elements_apart,
        automorphisms_of_posets_that_refinement_cannot_split,
        bad_edges_are_errors,
    }
    arc_lists in samplers::arc_lists::tests {
        sweeps_keep_the_uniform_distribution_under_every_constraint,
        #[ignore = "long"]
        it_agrees_with_the_heat_bath,
    }
    only in samplers::only::tests {
        what_is_taken_for_the_only_network_is_so,
    }
    exact_laws_counts in samplers::exact_laws::counts {
        the_counts_give_known_values,
    }
    exact_laws in samplers::exact_laws {
        many_sources_lie_where_they_should,
        one_bound_on_the_degree_is_drawn_exactly,
        #[ignore = "long"]
        arc_lists_and_exact_draws_at_large_sizes,
        #[ignore = "long"]
        brief_guided_pilots,
        #[ignore = "long"]
        natural_networks_by_their_sources_and_sinks,
        #[ignore = "long"]
        natural_dags_by_their_edges,
        labelled_levels_are_exact,
        #[ignore = "long"]
        natural_levels_are_right_at_a_quarter_of_their_sweeps,
        #[ignore = "long"]
        dags_by_their_levels,
        #[ignore = "long"]
        guided_heights_and_relations,
        #[ignore = "long"]
        two_layers_by_their_sizes,
        #[ignore = "long"]
        oriented_trees,
        #[ignore = "long"]
        one_minimal_element,
    }
    fixed in samplers::fixed::tests {
        the_start_has_exactly_the_relations,
        histograms_match_enumeration_at_eight_elements,
        #[ignore = "long"]
        opposite_starts_agree,
    }
    hasse_metropolis_families in samplers::hasse_metropolis::families {
        every_network_has_a_start_of_its_own_shape,
    }
    hasse_metropolis in samplers::hasse_metropolis::tests {
        every_poset_on_four_elements,
        #[ignore = "long"]
        every_poset_on_five_elements,
        #[ignore = "long"]
        every_poset_on_six_elements,
        every_dag_on_four_elements,
        a_short_chain_fails_over_every_poset,
        #[ignore = "long"]
        oriented_trees_have_their_exact_mean,
        #[ignore = "long"]
        flat_posets_have_their_exact_law,
        #[ignore = "long"]
        means_match_an_independent_implementation,
        #[ignore = "long"]
        histograms_from_different_starts_agree,
        the_lazy_closure_and_the_misses_are_right_after_every_move,
    }
    heat_bath in samplers::heat_bath::tests {
        every_natural_poset_to_six_elements,
        #[ignore = "long"]
        small_natural_posets_and_dags_under_every_constraint,
        small_labelled_posets_when_the_sweeps_keep_everything,
        #[ignore = "long"]
        enumerations_on_eight_to_ten_elements,
        #[ignore = "long"]
        the_tightest_enumerations,
        arcs_redrawn_in_sorted_order_bias_the_law,
        #[ignore = "long"]
        guided_enumerations_on_eight_to_ten_elements,
        first_hits_and_unavoided_chains_bias_the_law,
        #[ignore = "long"]
        histograms_agree_with_the_general_chain,
        natural_means_match_an_independent_implementation,
        posets_at_any_distance_share_few_arcs,
        frozen_sweeps_give_way_to_the_general_chain,
    }
    layered_closure in samplers::layered::closure::tests {
        rounds_give_the_union_of_all_rows_whatever_the_labels,
    }
    layered_tape in samplers::layered::tape::tests {
        a_tape_gives_the_words_and_subsets_of_its_stream,
    }
    layered in samplers::layered::tests {
        #[ignore = "long"]
        the_local_chain_is_uniform_on_five_elements,
        sizes_have_their_exact_weights_among_all_compositions,
        thick_layers_have_the_weights_of_the_model,
        leaps_agree_with_a_very_long_walk,
        no_peak_is_missed,
        #[ignore = "long"]
        no_peak_is_missed_in_large_posets,
        a_few_unconstrained_posets_that_have_the_count_agree,
        #[ignore = "long"]
        unconstrained_posets_that_have_the_count_agree,
        #[ignore = "long"]
        thin_layers_agree_with_longer_runs_in_phase_and_level_sizes,
        #[ignore = "long"]
        thick_layers_find_their_place_between_the_tails,
        every_count_is_met_exactly,
        tiers_agree_and_keep_the_count,
    }
    out_of_reach in samplers::out_of_reach::tests {
        #[ignore = "long"]
        the_pilot_has_too_few_hits_outside_the_bounds,
    }
    paper in samplers::paper::tests {
        fast_and_naive_chains_agree_step_by_step,
        fast_and_naive_chains_agree_across_word_boundaries,
        lanes_agree_with_a_single_chain_when_pairs_are_redrawn,
        coins_go_on_past_the_word,
        incremental_closure_matches_recomputation,
        the_exact_law_after_n_squared_steps_is_the_papers,
        #[ignore = "long"]
        the_exact_law_is_the_papers_on_five_elements_and_tends_to_uniform,
    }
    rangen in samplers::rangen::tests {
        every_network_to_six_elements,
        histograms_agree_with_the_process,
        means_are_those_of_the_real_sets,
        no_poset_depends_on_the_band_or_the_tier,
        exponentials_are_logarithms,
    }
    sliced in samplers::sliced::tests {
        a_sweep_permutes_all_posets,
        redraws_are_in_detailed_balance,
    }
    stats_exact in stats::exact::tests {
        every_row_adds_up_to_the_number_of_posets,
    }
    stats_likeness in stats::likeness::tests {
        classes_keep_their_hash_and_no_two_share_one,
        a_full_memory_still_sees_its_share_of_the_repeats,
    }
    stats_significance in stats::significance::tests {
        textbook_values,
    }
    text_digraph6 in text::digraph6::tests {
        known_values,
    }
}
