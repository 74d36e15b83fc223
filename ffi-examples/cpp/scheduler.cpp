// Least makespan on m identical machines under precedence constraints, by branch and bound.
//
// It checks itself against brute force on small instances, then measures how far list scheduling is
// from optimal over thousands of generated ones. It uses the durations and arcs of posetgen's
// instances; the machines stand in for their resources.
#include <algorithm>
#include <cstdio>
#include <numeric>
#include <posetgen.hpp>
#include <vector>

namespace {

using Time = std::uint32_t;
using Job = std::size_t;

// An instance without its dummies. Jobs are in topological order, and there are at most 64.
struct Problem {
    std::size_t machines;
    std::vector<Time> duration;
    std::vector<std::vector<Job>> successors;
    std::vector<std::uint64_t> predecessors;
    std::vector<Time> tail;  // the longest path that starts with each job

    Problem(const posetgen::Instance &instance, std::size_t machine_count) : machines(machine_count) {
        const auto with_dummies = instance.durations();
        duration.assign(with_dummies.begin() + 1, with_dummies.end() - 1);
        successors.resize(size());
        predecessors.resize(size());
        tail = duration;
        for (Job job = size(); job-- > 0;) {
            for (Job next : instance.successors(job + 1)) {
                if (--next == size()) continue;
                successors[job].push_back(next);
                predecessors[next] |= std::uint64_t{1} << job;
                tail[job] = std::max(tail[job], duration[job] + tail[next]);
            }
        }
    }

    std::size_t size() const { return duration.size(); }
};

// Jobs are appended one by one, each on the machine that is free first. Some order of appending
// gives an optimal schedule, and among those one in which starts never decrease.
struct Schedule {
    const Problem *problem;
    std::vector<Time> free_at;  // ascending
    std::vector<Time> released;
    std::uint64_t placed = 0;
    Time last_start = 0;

    explicit Schedule(const Problem &of) : problem(&of), free_at(of.machines), released(of.size()) {}

    bool has(Job job) const { return placed >> job & 1; }
    bool can_place(Job job) const { return !has(job) && (problem->predecessors[job] & ~placed) == 0; }
    Time start_of(Job job) const { return std::max(free_at.front(), released[job]); }
    Time makespan() const { return free_at.back(); }

    void place(Job job) {
        last_start = start_of(job);
        const Time end = last_start + problem->duration[job];
        for (Job next : problem->successors[job]) released[next] = std::max(released[next], end);
        free_at.front() = end;
        std::sort(free_at.begin(), free_at.end());
        placed |= std::uint64_t{1} << job;
    }

    // No completion with non-decreasing starts ends sooner, by the longest path or by the work left.
    Time lower_bound() const {
        Time bound = makespan(), work = 0;
        for (Time time : free_at) work += std::max(time, last_start);
        for (Job job = 0; job < problem->size(); ++job) {
            if (has(job)) continue;
            work += problem->duration[job];
            bound = std::max(bound, std::max(start_of(job), last_start) + problem->tail[job]);
        }
        const auto machines = static_cast<Time>(problem->machines);
        return std::max(bound, (work + machines - 1) / machines);
    }
};

// Graham's rule: never idle, and prefer the job with the longest tail.
Time list_schedule(const Problem &problem) {
    Schedule schedule(problem);
    const auto rank = [&](Job job) { return std::pair(schedule.start_of(job), ~problem.tail[job]); };
    for (std::size_t step = 0; step < problem.size(); ++step) {
        Job best = problem.size();
        for (Job job = 0; job < problem.size(); ++job) {
            if (schedule.can_place(job) && (best == problem.size() || rank(job) < rank(best))) best = job;
        }
        schedule.place(best);
    }
    return schedule.makespan();
}

void branch(const Schedule &schedule, std::size_t left, Time &best) {
    if (schedule.lower_bound() >= best) return;
    if (left == 0) best = schedule.makespan();
    for (Job job = 0; job < schedule.problem->size(); ++job) {
        if (!schedule.can_place(job) || schedule.start_of(job) < schedule.last_start) continue;
        Schedule longer = schedule;
        longer.place(job);
        branch(longer, left - 1, best);
    }
}

Time branch_and_bound(const Problem &problem) {
    Time best = list_schedule(problem);
    branch(Schedule(problem), problem.size(), best);
    return best;
}

// Every order of the jobs, with no bound and no pruning.
Time brute_force(const Problem &problem) {
    std::vector<Job> order(problem.size());
    std::iota(order.begin(), order.end(), Job{0});
    Time best = ~Time{0};
    do {
        Schedule schedule(problem);
        const auto append = [&](Job job) { return schedule.can_place(job) && (schedule.place(job), true); };
        if (std::all_of(order.begin(), order.end(), append)) best = std::min(best, schedule.makespan());
    } while (std::next_permutation(order.begin(), order.end()));
    return best;
}

// Sparse networks as in PSPLIB: the natural law, three first jobs, and at most three arcs into or out of any job.
template <class Visit>
void for_each_problem(std::size_t n, std::size_t arcs, std::size_t machines, std::uint64_t count, Visit visit) {
    const std::uint64_t seed = 1;
    posetgen::Generator generator(
        posetgen::Options(n, seed).natural().covers(arcs, arcs).minimal(3, 3).max_in_degree(3).max_out_degree(3));
    std::uint64_t k = 0;
    for (posetgen::PosetView poset : generator.take(count)) {
        visit(Problem(posetgen::Instance(poset, seed, k++), machines));
    }
}

}  // namespace

int main() {
    int wrong = 0, improved = 0;
    for (std::size_t machines : {2, 3}) {
        for_each_problem(7, 5, machines, 500, [&](const Problem &problem) {
            const Time optimum = brute_force(problem);
            wrong += branch_and_bound(problem) != optimum;
            improved += optimum < list_schedule(problem);
        });
    }
    std::printf("1000 instances of 7 jobs: %d differ from brute force, %d beat the list\n\n", wrong, improved);

    const int count = 2000;
    std::printf("%d instances of 14 jobs on 3 machines a row\n", count);
    std::printf("arcs  list is optimal  mean excess  worst excess\n");
    for (std::size_t arcs : {14, 18, 22}) {
        int optimal = 0;
        double total = 0, worst = 0;
        for_each_problem(14, arcs, 3, count, [&](const Problem &problem) {
            const Time listed = list_schedule(problem), optimum = branch_and_bound(problem);
            const double excess = 100.0 * (listed - optimum) / optimum;
            optimal += listed == optimum;
            total += excess;
            worst = std::max(worst, excess);
            wrong += 3 * listed > 5 * optimum;  // Graham's bound, 2 - 1/m
        });
        std::printf("%4zu %15.1f%% %11.2f%% %12.1f%%\n", arcs, 100.0 * optimal / count, total / count, worst);
    }
    return wrong > 0 || improved == 0;
}
