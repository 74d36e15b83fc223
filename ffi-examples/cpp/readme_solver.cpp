// The solver that the README's test is linked with: the serial scheme. With HAS_BUG set to 1, it takes the jobs' numbers
// for a topological order.
#include <algorithm>
#include <posetgen.hpp>

posetgen::Answer solve(const posetgen::Instance &problem) {
    const auto durations = problem.durations(), capacities = problem.capacities();
    auto order = problem.topological_order();
    if (HAS_BUG) std::sort(order.begin(), order.end());
    std::vector<std::uint64_t> starts(order.size()), ready(order.size());
    std::vector<std::uint32_t> placed;
    const auto end = [&](std::uint32_t job) { return starts[job] + durations[job]; };
    const auto fits_at = [&](std::uint32_t job, std::uint64_t time) {
        const auto own = problem.demands(job);
        std::vector<std::uint64_t> used(own.begin(), own.end());
        for (const auto other : placed) {
            if (starts[other] > time || time >= end(other)) continue;
            const auto theirs = problem.demands(other);
            for (std::size_t r = 0; r < used.size(); ++r) used[r] += theirs[r];
        }
        return std::equal(used.begin(), used.end(), capacities.begin(), std::less_equal<>());
    };
    for (const auto job : order) {
        const auto fits = [&](std::uint64_t start) {
            const auto holds = [&](std::uint64_t time) { return time < start || time >= start + durations[job] || fits_at(job, time); };
            return holds(start) && std::all_of(placed.begin(), placed.end(), [&](auto other) { return holds(starts[other]); });
        };
        std::vector<std::uint64_t> times{ready[job]};
        for (const auto other : placed) times.push_back(std::max(ready[job], end(other)));
        std::sort(times.begin(), times.end());
        const auto first = std::find_if(times.begin(), times.end(), fits);
        if (first == times.end()) return posetgen::Answer::infeasible();
        starts[job] = *first;
        placed.push_back(job);
        for (const auto next : problem.successors(job)) ready[next] = std::max(ready[next], end(job));
    }
    return starts;
}
