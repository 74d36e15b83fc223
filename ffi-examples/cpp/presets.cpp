// A solver's test: a range-for over a preset with a seed.
//
// The list scheduler is judged, and set beside each problem's critical path
// and known schedule. With the argument mm or sch, the program instead prints problems with modes or with
// time lags, which are those of the command.
#include <cstdio>
#include <cstring>
#include <posetgen.hpp>

#include "list_scheduler.hpp"

namespace {

using posetgen::Design;
using posetgen::Instance;

// Whether every schedule is feasible.
bool report(const char *name, const Design &design) {
    double ours = 0, known = 0;
    bool is_sound = true;
    for (const Instance &problem : design) {
        const posetgen::Judgement verdict = problem.judge(list_schedule(problem));
        const std::uint64_t makespan = verdict.makespan(), least = problem.critical_path();
        is_sound &= verdict.feasible() && makespan >= problem.lower_bound();
        ours += double(makespan) / double(least);
        known += double(problem.schedule().makespan()) / double(least);
    }
    const auto count = double(design.size());
    std::printf("%-16s %4.0f problems, over the critical path: list %.3f, known %.3f\n", name, count, ours / count, known / count);
    return is_sound;
}

Design j30() { return Design::preset("j30", 1).natural(); }

}  // namespace

int main(int count, char **arguments) {
    if (count < 2) {
        return !(report("j30", j30()) && report("j30, three modes", j30().vary("modes", "3").vary("nonrenewable", "2")));
    }
    const bool has_lags = std::strcmp(arguments[1], "sch") == 0;
    const Design design = has_lags ? j30().vary("minimal-lags", "0..3").vary("maximal-lags", "0.3") : j30().vary("modes", "3");
    for (const Instance &problem : design) {
        std::fputs(problem.render(has_lags ? POSETGEN_INSTANCE_FORMAT_SCH : POSETGEN_INSTANCE_FORMAT_MM).c_str(), stdout);
    }
}
