// The solver of the examples: a serial list scheduler for modes and resources.
#pragma once

#include <algorithm>
#include <posetgen.hpp>
#include <vector>

// Takes the known modes, and of the jobs that are ready always the one with the longest tail.
// It is right unless it is told to overlook a job's last periods.
inline posetgen::Instance::Schedule list_schedule(const posetgen::Instance &problem, std::uint64_t overlooked = 0) {
    using posetgen::Instance;
    Instance::Schedule known = problem.schedule();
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
            if (time + overlooked >= start + modes[job].duration) continue;
            if (!std::equal(left[time].begin(), left[time].end(), modes[job].demands.begin(), std::greater_equal<>())) {
                start = time + 1;
            }
        }
        known.starts[job] = start;
        const std::uint64_t end = start + modes[job].duration;
        for (std::uint64_t time = start; time < end; ++time) {
            for (std::size_t r = 0; r < capacities.size(); ++r) left[time][r] -= modes[job].demands[r];
        }
        for (auto next : problem.successors(job)) release[next] = std::max(release[next], end);
    }
    return known;
}
