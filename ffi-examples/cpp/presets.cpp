// A solver's test: a range-for over a preset with a seed.
//
// The solver here is a serial list scheduler for modes and resources, set beside each problem's critical path
// and known schedule. With the argument mm or sch, the program instead prints problems with modes or with
// time lags, which are those of the command.
#include <algorithm>
#include <cstdio>
#include <cstring>
#include <posetgen.hpp>
#include <vector>

namespace {

using posetgen::Design;
using posetgen::Instance;

// Takes the known modes, and of the jobs that are ready always the one with the longest tail.
std::uint64_t list_makespan(const Instance &problem) {
    const Instance::Schedule known = problem.schedule();
    const Instance::Numbers capacities = problem.capacities();
    const std::size_t jobs = known.starts.size();
    std::vector<Instance::Mode> modes;
    for (std::size_t job = 0; job < jobs; ++job) modes.push_back(problem.modes(job)[known.modes[job]]);

    std::vector<std::uint64_t> tail(jobs), release(jobs);
    for (std::size_t job = jobs; job-- > 0;) {
        for (auto next : problem.successors(job)) tail[job] = std::max(tail[job], tail[next]);
        tail[job] += modes[job].duration;
    }
    std::vector<std::size_t> order(jobs);
    for (std::size_t job = 0; job < jobs; ++job) order[job] = job;
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return tail[a] > tail[b]; });

    std::vector<Instance::Numbers> left;  // of each resource, at each time
    for (std::size_t job : order) {
        std::uint64_t start = release[job];
        for (std::uint64_t time = start; time < start + modes[job].duration; ++time) {
            left.resize(std::max<std::size_t>(left.size(), time + 1), capacities);
            if (!std::equal(left[time].begin(), left[time].end(), modes[job].demands.begin(), std::greater_equal<>())) {
                start = time + 1;
            }
        }
        const std::uint64_t end = start + modes[job].duration;
        for (std::uint64_t time = start; time < end; ++time) {
            for (std::size_t r = 0; r < capacities.size(); ++r) left[time][r] -= modes[job].demands[r];
        }
        for (auto next : problem.successors(job)) release[next] = std::max(release[next], end);
    }
    return release.back();
}

// Whether no makespan is below its lower bound.
bool report(const char *name, const Design &design) {
    double ours = 0, known = 0;
    bool is_sound = true;
    for (const Instance &problem : design) {
        const std::uint64_t makespan = list_makespan(problem), least = problem.critical_path();
        is_sound &= makespan >= least;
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
