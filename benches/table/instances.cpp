// Prints the seconds that COUNT natural networks of the preset j30 take alone, and as problems.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <posetgen.hpp>

template <class Work>
double seconds(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int main(int, char **arguments) {
    const std::uint64_t in_each_cell = std::strtoull(arguments[1], nullptr, 10) / 48;
    std::uint64_t seen = 0;
    const double networks = seconds([&] {
        for (std::size_t covers : {42, 52, 62}) {
            posetgen::Options law(30, 1);
            law.natural().covers(covers, covers).minimal(3, 3).maximal(3, 3).max_in_degree(3).max_out_degree(3).threads(1);
            for (posetgen::PosetView poset : posetgen::Generator(law).take(16 * in_each_cell)) seen += poset.size();
        }
    });
    const double problems = seconds([&] {
        for (const posetgen::Instance &problem : posetgen::Design::preset("j30", 1).natural().count(in_each_cell)) {
            seen -= problem.durations().size() - 2;
        }
    });
    std::FILE *status = std::fopen("/proc/self/status", "r");
    long peak = 0;
    for (char line[256]; status && std::fgets(line, sizeof line, status);) std::sscanf(line, "VmHWM: %ld", &peak);
    std::printf("%f %f %ld\n", networks, problems, peak);
    return seen != 0;
}
