// A solver author's loop: a list scheduler with a planted bug is judged over a preset, the first problem that it gets
// wrong is shrunk, and the result is written to the file that the argument names.
#undef NDEBUG
#include <cassert>
#include <iostream>
#include <posetgen.hpp>

#include "list_scheduler.hpp"

using posetgen::Design;
using posetgen::Instance;

int main(int, char **arguments) {
    const Design design = Design::preset("j30", 1).natural();
    for (const Instance &problem : design.with("known-optimum", "1")) {
        const posetgen::Judgement verdict = problem.judge(list_schedule(problem));
        assert(verdict.feasible() && verdict.makespan() >= problem.optimum());
    }

    // The bug: it does not look at a job's last period.
    const auto verdict = [](const Instance &problem) { return problem.judge(list_schedule(problem, 1)); };
    const auto fails = [&](const Instance &problem) { return !verdict(problem).feasible(); };
    for (const Instance &problem : design) {
        if (!fails(problem)) continue;
        std::cout << "problem " << problem.number() << " (" << design.cell(problem) << "): " << verdict(problem).violations()[0] << '\n';
        const Instance least = design.at(problem.number()).shrink(fails);
        least.save(arguments[1], POSETGEN_EXISTING_REPLACE);
        std::cout << "on " << least.jobs() - 2 << " jobs: " << verdict(least).text() << '\n';
        assert(least.jobs() <= 5 && fails(Instance::read(arguments[1])) && least.judge(list_schedule(least)).feasible());
        return 0;
    }
    return 1;
}
