// The solver that the README's test is linked with. OVERLOOKED is 0 for a correct one.
#include "list_scheduler.hpp"

std::vector<int> solve(const posetgen::Instance &problem) {
    const auto starts = list_schedule(problem, OVERLOOKED).starts;
    return {starts.begin(), starts.end()};
}
