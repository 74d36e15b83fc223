// Tests posetgen.hpp, then prints an instance for comparison with the command's.
#undef NDEBUG
#include <algorithm>
#include <bitset>
#include <cassert>
#include <fstream>
#include <iostream>
#include <posetgen.hpp>

template <class Work>
posetgen_status status_of(Work work) {
    try {
        work();
    } catch (const posetgen::Error &error) {
        return error.status();
    }
    return POSETGEN_OK;
}

void designs_are_replayed_and_cloned() {
    using namespace posetgen;
    const auto text = [](const Instance &problem) { return problem.render(POSETGEN_INSTANCE_FORMAT_MM); };
    const Design design = Design(9, 1).vary("resources", "1,2,3").count(2).first(100);
    std::vector<Instance> kept;
    for (const Instance &problem : design) kept.push_back(problem);
    assert(kept.size() == 6 && kept[3].number() == 103 && design.cell(kept[3]) == "resources=2");
    assert(text(design.at(103)) == text(kept[3]) && text(*design.only({105, 104}).begin()) == text(kept[4]));
    assert(text(*design.shard(1, 2).begin()) == text(kept[3]));
    assert(status_of([&] { design.at(3); }) == POSETGEN_ERROR_INVALID);
    (void)design.clone().natural().vary("resources", "4");
    assert(design.with("modes", "2").with("resource-factor", "1").at(100).modes(1).size() == 2 && text(design.at(100)) == text(kept[0]));
    assert(design.warnings().empty() && design.with("slack", "1").warnings().find("no effect") != std::string::npos);
    kept[0] = kept[5];
    const Instance like = Design::like(kept[0], 2).at(0);
    assert(like.capacities().size() == 3 && like.poset().covers().size() == kept[5].poset().covers().size());
    design.schedules().only({101}).write("replayed", POSETGEN_DEFAULT, POSETGEN_EXISTING_REPLACE);
    assert(std::ifstream("replayed/schedules/n9_000101.csv").good());
}

void own_problems_are_judged() {
    using namespace posetgen;
    const Instance problem = Instance::from_arrays({{3, 2, 0}, {{2}, {2}, {0}}, {3}, {{1, 0}}});
    assert(problem.jobs() == 5 && problem.lower_bound() == 5 && problem.topological_order()[1] == 2);
    assert(problem.judge({2, 0, 0}).feasible() && problem.judge(problem.schedule()).violations().empty());
    const auto found = problem.judge(std::vector<int>{1, 0, -1}).violations();
    assert(found.size() == 3 && found[0] == "job 2 starts at -1, before time 0");
    assert(status_of([&] { problem.judge({0}); }) == POSETGEN_ERROR_INVALID);
    assert(status_of([&] { problem.optimum(); }) == POSETGEN_ERROR_UNSATISFIABLE);
    assert(status_of([] { Instance::from_arrays({{1, 1}, {{1, 1}, {}}, {3}}); }) == POSETGEN_ERROR_INVALID);
    assert(status_of([] { Instance::from_arrays({{1, 1}, {}, {}, {{0, 1}, {1, 0}}}); }) == POSETGEN_ERROR_DATA);
    const auto throwing = [](const Instance &) -> bool { throw Error(POSETGEN_ERROR_BUSY, "mine"); };
    assert(status_of([&] { problem.shrink(throwing); }) == POSETGEN_ERROR_BUSY);
}

int main() {
    using namespace posetgen;
    designs_are_replayed_and_cloned();
    own_problems_are_judged();
    assert(status_of([] { Generator(Options(5, 1).relations(11)); }) == POSETGEN_ERROR_UNSATISFIABLE);

    Generator sparse(Options(30, 1).covers(52, 52).minimal(3, 3).maximal(2, 2).max_in_degree(3).max_out_degree(4));
    const Poset network = sparse.next();
    assert(network.covers().size() == 52 && network.statistic(POSETGEN_STATISTIC_MAXIMAL) == 2);
    assert(sparse.caveat().empty() && !Generator(Options(30, 1).height(9, 9).steps(1)).caveat().empty());
    const posetgen_spec *spec = nullptr;
    std::size_t least = 9, most = 9;
    check(posetgen_generator_spec(sparse.get(), &spec));
    assert(posetgen_spec_constraint(spec, POSETGEN_CONSTRAINT_WIDTH, &least, &most) == POSETGEN_ERROR_INVALID);
    check(posetgen_spec_constraint(spec, POSETGEN_CONSTRAINT_MAX_OUT_DEGREE, &least, &most));
    assert(least == 0 && most == 4);

    std::ofstream("wrapper.sm") << Instance(network, 1, 0).render(POSETGEN_INSTANCE_FORMAT_SM);
    const Poset again = read("wrapper.sm"), alike = Generator(Options::like(again, 2)).next();
    assert(again.size() == 30 && alike.covers().size() == 52 && alike.height() == network.height());
    assert(status_of([] { read("wrapper.sm", POSETGEN_INPUT_FORMAT_STG); }) == POSETGEN_ERROR_DATA);
    posetgen_sample *typed = nullptr;
    char *svg = nullptr;
    check(posetgen_sample_from_text("R&D,launch\n", 11, POSETGEN_DEFAULT, &typed));
    check(posetgen_sample_svg(typed, 0, &svg));
    check(posetgen_sample_write_folder(typed, POSETGEN_FORMAT_GRAPHML, POSETGEN_DEFAULT, "typed", POSETGEN_EXISTING_REPLACE));
    assert(std::string(svg).find(">R&amp;D<") != std::string::npos && read("typed").less(0, 1));
    posetgen_string_free(svg);
    posetgen_sample_free(typed);

    std::ofstream("plan.csv") << "a,b\nx,\ny,z\n";
    assert(read("plan.csv", POSETGEN_DEFAULT, 0, {"a", "2", nullptr, true}).size() == 3);
    assert(status_of([] { read("plan.csv", POSETGEN_DEFAULT, 0, {"a", "b"}); }) == POSETGEN_ERROR_DATA);

    const Design design = Design(12, 1, InstanceOptions().set("minimal-lags", 0, 3)).vary("maximal_lags", "0,0.5").count(2);
    std::vector<std::string> cells;
    for (const Instance &problem : design) {
        const auto known = problem.schedule();
        for (posetgen_lag arc : problem.lags()) assert(std::int64_t(known.starts[arc.to] - known.starts[arc.from]) >= arc.lag);
        assert(status_of([&] { problem.render(POSETGEN_INSTANCE_FORMAT_SM); }) == POSETGEN_ERROR_INVALID);
        cells.push_back(design.cell(problem));
    }
    assert(cells.size() == 4 && cells[1] == "maximal_lags=0" && cells[2] == "maximal_lags=0.5" && design.begin().caveat().empty());
    design.write("lags", POSETGEN_DEFAULT, POSETGEN_EXISTING_REPLACE);
    assert(read("lags/n12_000003.sch").size() == 12);
    assert(status_of([] { Design::preset("j31", 1); }) == POSETGEN_ERROR_INVALID);
    assert(status_of([] { Design(5, 1).vary("modes", "three"); }) == POSETGEN_ERROR_INVALID);
    assert(status_of([&] { Instance(network, 1, 0, InstanceOptions().set("allow-infeasible", 1)).schedule(); }) == POSETGEN_ERROR_UNSATISFIABLE);

    Generator dags(Options(20, 1).method(POSETGEN_METHOD_DAG).edges(40, 40));
    std::vector<std::uint64_t> edges(dags.words_per_poset());
    dags.fill(1, edges.data(), edges.size(), POSETGEN_RELATION_EDGES);
    std::size_t edge_count = 0;
    for (std::uint64_t row : edges) edge_count += std::bitset<64>(row).count();
    const Instance tasks(detail::ask<posetgen_instance *>(posetgen_instance_of_dag, 20, edges.data(), edges.size(), InstanceOptions().get(), 1, 0));
    const std::string graph = tasks.render(POSETGEN_INSTANCE_FORMAT_DOT);
    assert(edge_count == 40 && std::count(graph.begin(), graph.end(), '>') == 40);

    Design dense(10, 1);
    dense.networks().method(POSETGEN_METHOD_DAG).edges(20, 20);
    const Instance closed = dense.at(0);
    assert(closed.poset().covers().size() + closed.implied_arcs().size() == 20);
    assert(dense.warnings().find("other paths imply") != std::string::npos && dense.warnings(POSETGEN_INSTANCE_FORMAT_DOT).empty());
    assert(closed.write_warnings("a.rcp").find("only covers") != std::string::npos && closed.read_warnings().empty());

    Arrays twice{{3, 2}, {{2}, {2}}, {3}, {{0, 1}, {0, 1}}};
    assert(Instance::from_arrays(twice).successors(1).size() == 1 && Instance::from_arrays({}).jobs() == 2);
    twice.keep_repeated_arcs = true;
    const Instance pair = Instance::from_arrays(twice);
    const Violation overload = pair.judge({0, 1}).details().back();
    assert(pair.successors(1).size() == 2 && overload.kind == POSETGEN_VIOLATION_CAPACITY);
    assert((overload.jobs == std::vector<std::int64_t>{0, 1}) && overload.time == 1 && overload.until == 3 && overload.amount == 4);
    assert(pair.judge({0, 3}, std::vector<std::uint64_t>{0, 1ull << 32}).details().at(0).kind == POSETGEN_VIOLATION_MODE);

    assert(pair.solve().optimal() && pair.solve().schedule->makespan() == 5 && !pair.has_optimum());
    assert(pair.gantt({0, 1}).find("overloaded") != std::string::npos);
    for (const char *preset : {"corner-cases", "corner-cases-modes", "corner-cases-lags"}) {
        const Design odd = Design::preset(preset, 1).without("word-sized").count(100);
        assert(odd.test([](const Instance &problem) { return problem.solve(); }).passed());
        assert(odd.test([](const Instance &problem) { return problem.infeasible() ? Answer::unknown() : Answer::optimal(problem.schedule()); }).problems() == 100);
        const TestReport gloomy = odd.test([](const Instance &) { return Answer::infeasible(); });
        assert(gloomy.kind() == POSETGEN_FAILURE_NOT_INFEASIBLE && gloomy.problem().has_optimum() && !odd.at(gloomy.number()).infeasible());
    }
    assert(test_solver([](const Instance &) { return std::vector<int>(200); }).kind() == POSETGEN_FAILURE_MALFORMED_ANSWER);
    const TestReport crashed = test_solver([](const Instance &) -> Answer { throw std::runtime_error("out of luck"); });
    assert(crashed.kind() == POSETGEN_FAILURE_CRASH && crashed.text().find("out of luck") != std::string::npos);
    assert(Design(5, 1).with("n", "5,7").with("known-optimum", "true").at(1).jobs() == 9);

    Generator generator(Options(12, 1).order_strength(0.5).connected().threads(1));
    std::vector<Poset> kept;
    for (PosetView poset : generator.take(4)) kept.emplace_back(poset);
    assert(generator.position() == 4 && kept[0].covers() != kept[1].covers());

    std::vector<std::uint64_t> rows(generator.words_per_poset());
    generator.seek(3);
    generator.fill(1, rows.data(), rows.size());
    const auto lists = kept[3].successors();
    const auto order = kept[3].topological_order();
    for (auto [i, j] : kept[3].covers()) {
        assert(kept[3].less(i, j) && (rows[i] >> j & 1));
        assert(std::count(lists.targets.begin() + lists.offsets[i], lists.targets.begin() + lists.offsets[i + 1], j) == 1);
        assert(std::find(order.begin(), order.end(), i) < std::find(order.begin(), order.end(), j));
    }

    const auto throwing = [](std::uint64_t, std::uint64_t) -> bool { throw Error(POSETGEN_ERROR_BUSY); };
    const auto write = [&] { generator.write_file("wrapper.bin", 2, 2, POSETGEN_EXISTING_REPLACE, throwing); };
    assert(status_of(write) == POSETGEN_ERROR_BUSY);
    generator.write_file("wrapper.bin", 2, 2, POSETGEN_EXISTING_RESUME);
    const File file("wrapper.bin");
    assert(file.first() == 2 && file.count() == 2 && file.record(3).second == 12 * 2);
    assert(file.poset(3).covers() == kept[3].covers());

    std::cout << Instance(kept[3], 1, 3).render(POSETGEN_INSTANCE_FORMAT_RCP);
}
