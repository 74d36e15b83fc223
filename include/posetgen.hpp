// posetgen for C++17: ownership, exceptions and range-for over posetgen.h. MIT OR Apache-2.0.
//
// It wraps what a solver needs. For the rest, pass get() to the C function and its status to check().

#ifndef POSETGEN_HPP
#define POSETGEN_HPP

#if (defined(_MSVC_LANG) ? _MSVC_LANG : __cplusplus) < 201703L
#error "posetgen.hpp needs C++17 or later: compile with -std=c++17, or use posetgen.h"
#endif

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "posetgen.h"

namespace posetgen {

class Error : public std::runtime_error {
public:
    explicit Error(posetgen_status status)
        : std::runtime_error(posetgen_last_error()), status_(status) {}
    Error(posetgen_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    posetgen_status status() const noexcept { return status_; }

private:
    posetgen_status status_;
};

inline void check(posetgen_status status) {
    if (status != POSETGEN_OK) throw Error(status);
}

namespace detail {

template <class T, void (*Free)(T *)>
struct Deleter {
    void operator()(T *handle) const noexcept { Free(handle); }
};

template <class T, void (*Free)(T *)>
using Owner = std::unique_ptr<T, Deleter<T, Free>>;

// Calls a C function whose last parameter is its output.
template <class Output, class Function, class... Arguments>
Output ask(Function function, Arguments... arguments) {
    Output output{};
    check(function(arguments..., &output));
    return output;
}

// Copies an array that a C function lends.
template <class Item, class Function, class... Arguments>
std::vector<Item> copy(Function function, Arguments... arguments) {
    const Item *items = nullptr;
    std::size_t length = 0;
    check(function(arguments..., &items, &length));
    return {items, items + length};
}

inline std::string take(char *text) { return Owner<char, posetgen_string_free>(text).get(); }

inline std::vector<std::pair<std::uint32_t, std::uint32_t>> paired(const std::vector<std::uint32_t> &ends) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs(ends.size() / 2);
    for (std::size_t e = 0; e < pairs.size(); ++e) pairs[e] = {ends[2 * e], ends[2 * e + 1]};
    return pairs;
}

// Integers of any type, in the type that the library takes. One that does not fit becomes the nearest that does, and so
// stays wrong.
template <class Signed, class Container>
std::vector<std::make_unsigned_t<Signed>> clamped(const Container &values) {
    using Value = std::decay_t<decltype(*std::begin(values))>;
    constexpr Signed least = (std::numeric_limits<Signed>::min)(), most = (std::numeric_limits<Signed>::max)();
    std::vector<std::make_unsigned_t<Signed>> fitting;
    for (const Value value : values) {
        Signed fit = static_cast<Signed>(value);
        if constexpr (sizeof(Value) > sizeof(Signed)) {
            if (static_cast<Value>(fit) != value) fit = value > static_cast<Value>(0) ? most : least;
        }
        fitting.push_back(static_cast<std::make_unsigned_t<Signed>>(fit));
    }
    return fitting;
}

}  // namespace detail

class PosetView;

// Which posets to draw. Each setter is described at its posetgen_options_set_ function.
class Options {
public:
    Options(std::size_t n, std::uint64_t seed)
        : handle_(detail::ask<posetgen_options *>(posetgen_options_new, n, seed)) {}
    static Options like(const PosetView &poset, std::uint64_t seed);
    Options clone() const { return Options(detail::ask<posetgen_options *>(posetgen_options_clone, get())); }

    Options &stream(std::uint32_t version) { return set(posetgen_options_set_stream, version); }
    Options &method(std::uint32_t method) { return set(posetgen_options_set_method, method); }
    Options &sweeps(std::uint64_t sweeps) { return set(posetgen_options_set_sweeps, sweeps); }
    Options &steps(std::uint64_t steps) { return set(posetgen_options_set_steps, steps); }
    Options &p(double p) { return set(posetgen_options_set_p, p); }
    Options &dimension(std::uint64_t k) { return set(posetgen_options_set_dimension, k); }
    Options &relations(std::size_t r) { return set(posetgen_options_set_relations, r); }
    Options &order_strength(double x) { return set(posetgen_options_set_order_strength, x); }
    Options &height(std::size_t min, std::size_t max) { return set(posetgen_options_set_height, min, max); }
    Options &width(std::size_t min, std::size_t max) { return set(posetgen_options_set_width, min, max); }
    Options &constrain(std::uint32_t constraint, std::size_t min, std::size_t max) {
        return set(posetgen_options_set_constraint, constraint, min, max);
    }
    Options &covers(std::size_t min, std::size_t max) { return constrain(POSETGEN_CONSTRAINT_COVERS, min, max); }
    Options &edges(std::size_t min, std::size_t max) { return constrain(POSETGEN_CONSTRAINT_EDGES, min, max); }
    Options &minimal(std::size_t min, std::size_t max) { return constrain(POSETGEN_CONSTRAINT_MINIMAL, min, max); }
    Options &maximal(std::size_t min, std::size_t max) { return constrain(POSETGEN_CONSTRAINT_MAXIMAL, min, max); }
    Options &max_in_degree(std::size_t max) { return constrain(POSETGEN_CONSTRAINT_MAX_IN_DEGREE, 0, max); }
    Options &max_out_degree(std::size_t max) { return constrain(POSETGEN_CONSTRAINT_MAX_OUT_DEGREE, 0, max); }
    Options &connected(bool on = true) { return set(posetgen_options_set_connected, on); }
    Options &unlabelled(bool on = true) { return set(posetgen_options_set_unlabelled, on); }
    Options &natural(bool on = true) { return set(posetgen_options_set_natural, on); }
    Options &threads(std::size_t threads) { return set(posetgen_options_set_threads, threads); }
    Options &sync(bool on = true) { return set(posetgen_options_set_sync, on); }
    Options &simd(std::uint32_t simd) { return set(posetgen_options_set_simd, simd); }

    const posetgen_options *get() const noexcept { return handle_.get(); }

private:
    explicit Options(posetgen_options *options) noexcept : handle_(options) {}

    template <class Setter, class... Values>
    Options &set(Setter setter, Values... values) {
        check(setter(handle_.get(), values...));
        return *this;
    }

    detail::Owner<posetgen_options, posetgen_options_free> handle_;
};

// A poset that something else owns.
class PosetView {
public:
    struct Successors {
        std::vector<std::uint32_t> offsets, targets;
    };

    explicit PosetView(const posetgen_poset *poset) noexcept : poset_(poset) {}

    std::size_t size() const { return detail::ask<std::size_t>(posetgen_poset_size, poset_); }
    std::size_t height() const { return statistic(POSETGEN_STATISTIC_HEIGHT); }
    std::size_t width() const { return statistic(POSETGEN_STATISTIC_WIDTH); }
    std::size_t statistic(std::uint32_t which) const {
        return detail::ask<std::size_t>(posetgen_poset_statistic, poset_, which);
    }

    bool less(std::size_t i, std::size_t j) const {
        return detail::ask<std::uint32_t>(posetgen_poset_compare, poset_, i, j) == POSETGEN_COMPARE_LESS;
    }

    std::vector<std::pair<std::uint32_t, std::uint32_t>> covers() const {
        std::vector<std::uint32_t> ends(2 * statistic(POSETGEN_STATISTIC_COVERS));
        check(posetgen_poset_cover_edges(poset_, ends.data(), ends.size()));
        return detail::paired(ends);
    }

    // The covers in compressed sparse rows.
    Successors successors() const {
        Successors lists;
        lists.offsets.resize(size() + 1);
        lists.targets.resize(statistic(POSETGEN_STATISTIC_COVERS));
        check(posetgen_poset_successors(poset_, lists.offsets.data(), lists.offsets.size(),
                                        lists.targets.data(), lists.targets.size()));
        return lists;
    }

    std::vector<std::uint32_t> topological_order() const {
        std::vector<std::uint32_t> order(size());
        check(posetgen_poset_topological_order(poset_, order.data(), order.size()));
        return order;
    }

    const posetgen_poset *get() const noexcept { return poset_; }

private:
    const posetgen_poset *poset_;
};

// A poset to keep. Copies share it, since it never changes.
class Poset : public PosetView {
public:
    Poset(PosetView view) : Poset(detail::ask<posetgen_poset *>(posetgen_poset_clone, view.get())) {}
    // Takes over a handle from the C API.
    explicit Poset(posetgen_poset *poset) : PosetView(poset), owner_(poset, posetgen_poset_free) {}

private:
    std::shared_ptr<posetgen_poset> owner_;
};

// The columns of a table, where they cannot be told: see posetgen_sample_set_columns.
struct Columns {
    const char *key = nullptr, *predecessors = nullptr, *successors = nullptr;
    bool allow_missing = false;
};

// Poset k of a file in any known format.
inline Poset read(const std::string &path, std::uint32_t format, std::uint64_t k, const Columns &columns) {
    const char *name = path.c_str();
    const detail::Owner<posetgen_sample, posetgen_sample_free> sample(
        detail::ask<posetgen_sample *>(posetgen_sample_read, &name, 1, format));
    check(posetgen_sample_set_columns(sample.get(), columns.key, columns.predecessors, columns.successors));
    check(posetgen_sample_set_allow_missing(sample.get(), columns.allow_missing));
    return Poset(detail::ask<posetgen_poset *>(posetgen_sample_poset, sample.get(), k));
}

inline Poset read(const std::string &path, std::uint32_t format = POSETGEN_DEFAULT, std::uint64_t k = 0) {
    return read(path, format, k, {});
}

inline Options Options::like(const PosetView &poset, std::uint64_t seed) {
    return Options(detail::ask<posetgen_options *>(posetgen_options_like, poset.get(), seed));
}

class Generator {
public:
    // The next so many posets, for range-for. Each view lasts until the loop moves on.
    class Range {
    public:
        struct End {};

        class Iterator {
        public:
            Iterator(posetgen_generator *generator, std::uint64_t left) : generator_(generator), left_(left) {
                draw();
            }
            PosetView operator*() const noexcept { return PosetView(poset_); }
            bool operator!=(End) const noexcept { return left_ > 0; }
            Iterator &operator++() {
                --left_;
                draw();
                return *this;
            }

        private:
            void draw() {
                if (left_ > 0) check(posetgen_generator_next(generator_, &poset_));
            }

            posetgen_generator *generator_;
            std::uint64_t left_;
            const posetgen_poset *poset_ = nullptr;
        };

        Range(std::shared_ptr<posetgen_generator> generator, std::uint64_t count)
            : generator_(std::move(generator)), count_(count) {}
        Iterator begin() const { return {generator_.get(), count_}; }
        End end() const noexcept { return {}; }

    private:
        // Shared, so that a loop over a temporary generator keeps it alive.
        std::shared_ptr<posetgen_generator> generator_;
        std::uint64_t count_;
    };

    explicit Generator(const Options &options)
        : handle_(detail::ask<posetgen_generator *>(posetgen_generator_new, options.get()), posetgen_generator_free) {}
    Generator(std::size_t n, std::uint64_t seed) : Generator(Options(n, seed)) {}
    Generator(Generator &&) noexcept = default;
    Generator &operator=(Generator &&) noexcept = default;

    Poset next() { return PosetView(detail::ask<const posetgen_poset *>(posetgen_generator_next, get())); }
    Range take(std::uint64_t count) { return {handle_, count}; }
    void seek(std::uint64_t k) { check(posetgen_generator_seek(get(), k)); }
    std::uint64_t position() const { return detail::ask<std::uint64_t>(posetgen_generator_position, get()); }
    std::size_t words_per_poset() const {
        return detail::ask<std::size_t>(posetgen_generator_words_per_poset, get());
    }

    // Why the posets may not be uniform; empty if there is no such reason.
    std::string caveat() const {
        const auto spec = detail::ask<const posetgen_spec *>(posetgen_generator_spec, get());
        return detail::take(detail::ask<char *>(posetgen_spec_caveat, spec));
    }

    // The next posets as bit rows, into a buffer of `length` words.
    void fill(std::size_t count, std::uint64_t *rows, std::size_t length,
              std::uint32_t relation = POSETGEN_RELATION_CLOSURE) {
        check(posetgen_generator_fill(get(), count, relation, rows, length));
    }

    // `progress` gets the posets done and their total, and cancels by returning false or throwing.
    void write_file(const std::string &path, std::uint64_t first, std::uint64_t count,
                    std::uint32_t existing = POSETGEN_EXISTING_KEEP,
                    const std::function<bool(std::uint64_t, std::uint64_t)> &progress = {}) {
        detail::Owner<posetgen_file_options, posetgen_file_options_free> options(
            detail::ask<posetgen_file_options *>(posetgen_file_options_new, first, count));
        check(posetgen_file_options_set_existing(options.get(), existing));
        struct Call {
            decltype(progress) callback;
            std::exception_ptr thrown;
        } call{progress, nullptr};
        const auto forward = [](void *user, std::uint64_t done, std::uint64_t total) noexcept -> std::int32_t {
            Call &context = *static_cast<Call *>(user);
            try {
                return context.callback && !context.callback(done, total);
            } catch (...) {
                context.thrown = std::current_exception();
                return 1;
            }
        };
        const auto status = posetgen_generator_write_file(get(), path.c_str(), options.get(), forward, &call);
        if (call.thrown) std::rethrow_exception(call.thrown);
        check(status);
    }

    posetgen_generator *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<posetgen_generator> handle_;
};

class File {
public:
    explicit File(const std::string &path)
        : handle_(detail::ask<posetgen_file *>(posetgen_file_open, path.c_str())) {}

    std::uint64_t first() const { return detail::ask<std::uint64_t>(posetgen_file_first, get()); }
    std::uint64_t count() const { return detail::ask<std::uint64_t>(posetgen_file_count, get()); }
    Poset poset(std::uint64_t k) const { return Poset(detail::ask<posetgen_poset *>(posetgen_file_poset, get(), k)); }

    // The record of poset k inside the mapping, and its length in bytes.
    std::pair<const std::uint8_t *, std::size_t> record(std::uint64_t k) const {
        std::pair<const std::uint8_t *, std::size_t> record;
        check(posetgen_file_record(get(), k, &record.first, &record.second));
        return record;
    }

    const posetgen_file *get() const noexcept { return handle_.get(); }

private:
    detail::Owner<posetgen_file, posetgen_file_free> handle_;
};

// How durations, resources, modes and lags are drawn. Options go by the names of the command's flags.
class InstanceOptions {
public:
    InstanceOptions() : handle_(detail::ask<posetgen_instance_options *>(posetgen_instance_options_new)) {}
    InstanceOptions &set(const char *name, double value) { return set(name, value, value); }
    InstanceOptions &set(const char *name, double min, double max) {
        check(posetgen_instance_options_set(get(), name, min, max));
        return *this;
    }
    posetgen_instance_options *get() const noexcept { return handle_.get(); }

private:
    detail::Owner<posetgen_instance_options, posetgen_instance_options_free> handle_;
};

// One way in which a schedule breaks the rules. Its kind is a POSETGEN_VIOLATION, which says what the rest means.
struct Violation {
    std::uint32_t kind;
    std::vector<std::int64_t> jobs;
    std::size_t resource;
    std::int64_t time, until, amount, limit;
};

// What Instance::judge found.
class Judgement {
public:
    // Takes over a handle from the C API.
    explicit Judgement(posetgen_judgement *judgement) : handle_(judgement, posetgen_judgement_free) {}

    bool feasible() const { return detail::ask<std::size_t>(posetgen_judgement_violations, get()) == 0; }
    // When the last job ends, whether or not the schedule is feasible.
    std::uint64_t makespan() const { return detail::ask<std::uint64_t>(posetgen_judgement_makespan, get()); }
    // The violations, one a line, or else the makespan.
    std::string text() const { return detail::take(detail::ask<char *>(posetgen_judgement_text, get())); }

    std::vector<std::string> violations() const {
        const std::string lines = feasible() ? "" : text() + '\n';
        std::vector<std::string> each;
        for (std::size_t at = 0; at < lines.size(); at += each.back().size() + 1) {
            each.push_back(lines.substr(at, lines.find('\n', at) - at));
        }
        return each;
    }

    // The first 10,000 violations as values, in the same order.
    std::vector<Violation> details() const {
        std::vector<Violation> all(detail::ask<std::size_t>(posetgen_judgement_details, get()));
        for (std::size_t index = 0; index < all.size(); ++index) {
            const auto own = detail::ask<posetgen_violation>(posetgen_judgement_detail, get(), index);
            all[index] = {own.kind, {own.jobs, own.jobs + own.jobs_length}, own.resource, own.time, own.until, own.amount, own.limit};
        }
        return all;
    }

    const posetgen_judgement *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<posetgen_judgement> handle_;
};

// A problem of your own: see posetgen_arrays and posetgen_instance_from_arrays.
struct Arrays {
    std::vector<std::uint32_t> durations{};
    std::vector<std::vector<std::uint32_t>> demands{};
    std::vector<std::uint32_t> capacities{};
    std::vector<std::pair<std::uint32_t, std::uint32_t>> arcs{};
    std::vector<std::uint32_t> modes{}, budgets{};
    std::vector<posetgen_lag> lags{};
    bool keep_repeated_arcs = false, allow_positive_cycles = false;
};

// A scheduling problem. Jobs count from 0, in topological order if it was drawn; the first and last are dummies.
class Instance {
public:
    using Numbers = std::vector<std::uint32_t>;

    // The demands are for the renewable resources, and then for the others.
    struct Mode {
        std::uint32_t duration;
        Numbers demands;
    };

    struct Schedule {
        std::vector<std::uint64_t> starts;
        Numbers modes;
        std::uint64_t makespan() const { return starts.back(); }
    };

    // What the exact solver found. Its status is a POSETGEN_SOLVE.
    struct Solution {
        std::uint32_t status;
        std::optional<Schedule> schedule;
        std::uint64_t lower_bound, steps;
        bool optimal() const noexcept { return status == POSETGEN_SOLVE_OPTIMAL; }
        bool infeasible() const noexcept { return status == POSETGEN_SOLVE_INFEASIBLE; }
    };

    // Takes over a handle from the C API.
    explicit Instance(posetgen_instance *instance) noexcept : handle_(instance) {}
    Instance(PosetView poset, std::uint64_t seed, std::uint64_t k, const InstanceOptions &options = {})
        : handle_(detail::ask<posetgen_instance *>(posetgen_instance_new, poset.get(), options.get(), seed, k)) {}
    Instance(const Instance &other)
        : handle_(other.get() ? detail::ask<posetgen_instance *>(posetgen_instance_clone, other.get()) : nullptr) {}
    Instance(Instance &&) noexcept = default;
    Instance &operator=(const Instance &other) { return *this = Instance(other); }
    Instance &operator=(Instance &&) noexcept = default;

    // The whole problem in a file. Its jobs keep their order.
    static Instance read(const std::string &path) {
        return Instance(detail::ask<posetgen_instance *>(posetgen_instance_read, path.c_str()));
    }

    static Instance from_arrays(const Arrays &own) {
        const std::size_t width = own.capacities.size() + own.budgets.size();
        Numbers demands, arcs;
        for (const Numbers &row : own.demands) {
            if (row.size() != width) {
                throw Error(POSETGEN_ERROR_INVALID, "a row has " + std::to_string(row.size()) + " demands, for " +
                                                        std::to_string(width) + " resources");
            }
            demands.insert(demands.end(), row.begin(), row.end());
        }
        for (const auto &arc : own.arcs) arcs.insert(arcs.end(), {arc.first, arc.second});
        const posetgen_arrays lent{own.durations.data(),  own.durations.size(),  demands.data(),     demands.size(),
                                   own.capacities.data(), own.capacities.size(), arcs.data(),        arcs.size(),
                                   own.modes.data(),      own.modes.size(),      own.budgets.data(), own.budgets.size(),
                                   own.lags.data(),       own.lags.size()};
        const std::uint32_t flags = (own.keep_repeated_arcs ? POSETGEN_KEEP_REPEATED_ARCS : 0u) |
                                    (own.allow_positive_cycles ? POSETGEN_ALLOW_POSITIVE_CYCLES : 0u);
        return Instance(detail::ask<posetgen_instance *>(posetgen_instance_from_arrays_with, &lent, flags));
    }

    // With the two dummies.
    std::size_t jobs() const {
        const std::uint32_t *items = nullptr;
        return detail::ask<std::size_t>(posetgen_instance_durations, get(), &items);
    }
    Numbers durations() const { return detail::copy<std::uint32_t>(posetgen_instance_durations, get()); }
    Numbers capacities() const { return detail::copy<std::uint32_t>(posetgen_instance_capacities, get()); }
    Numbers demands(std::size_t job) const { return detail::copy<std::uint32_t>(posetgen_instance_demands, get(), job); }
    Numbers successors(std::size_t job) const {
        return detail::copy<std::uint32_t>(posetgen_instance_successors, get(), job);
    }
    // The edges of its DAG that successors leaves out, since other paths imply them.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> implied_arcs() const {
        Numbers ends(2 * detail::ask<std::size_t>(posetgen_instance_implied_arcs, get(), nullptr, std::size_t{0}));
        detail::ask<std::size_t>(posetgen_instance_implied_arcs, get(), ends.data(), ends.size());
        return detail::paired(ends);
    }
    Numbers budgets() const { return detail::copy<std::uint32_t>(posetgen_instance_budgets, get()); }
    // If there are any, they hold in place of the successors.
    std::vector<posetgen_lag> lags() const { return detail::copy<posetgen_lag>(posetgen_instance_lags, get()); }
    std::uint64_t number() const { return detail::ask<std::uint64_t>(posetgen_instance_number, get()); }
    std::uint64_t critical_path() const { return detail::ask<std::uint64_t>(posetgen_instance_critical_path, get()); }
    std::uint64_t lower_bound() const { return detail::ask<std::uint64_t>(posetgen_instance_lower_bound, get()); }
    // Whether it knows its optimum: one drawn with "known-optimum" does, most corner cases, and small ones shrunk from those.
    bool has_optimum() const {
        std::uint64_t least = 0;
        return posetgen_instance_optimum(get(), &least) == POSETGEN_OK;
    }
    // Whether it is known to have no schedule.
    bool infeasible() const { return detail::ask<std::int32_t>(posetgen_instance_is_infeasible, get()) != 0; }
    // The oddities that it has, like "zero-durations,shuffled".
    std::string traits() const { return detail::take(detail::ask<char *>(posetgen_instance_traits, get())); }
    // It throws unless it has_optimum.
    std::uint64_t optimum() const { return detail::ask<std::uint64_t>(posetgen_instance_optimum, get()); }
    // Element x is job x + 1.
    Poset poset() const { return Poset(detail::ask<posetgen_poset *>(posetgen_instance_poset, get())); }

    Numbers topological_order() const {
        Numbers order(jobs());
        check(posetgen_instance_topological_order(get(), order.data(), order.size()));
        return order;
    }

    std::vector<Mode> modes(std::size_t job) const {
        std::vector<Mode> all(detail::ask<std::size_t>(posetgen_instance_modes, get(), job));
        for (std::size_t mode = 0; mode < all.size(); ++mode) {
            all[mode] = {detail::ask<std::uint32_t>(posetgen_instance_mode_duration, get(), job, mode),
                         detail::copy<std::uint32_t>(posetgen_instance_mode_demands, get(), job, mode)};
        }
        return all;
    }

    // A feasible schedule. It throws if none is known.
    Schedule schedule() const {
        Schedule known{std::vector<std::uint64_t>(jobs()), Numbers(jobs())};
        check(posetgen_instance_schedule(get(), known.starts.data(), known.modes.data(), jobs()));
        return known;
    }

    // Finds an optimal schedule of a small problem, or proves that there is none: see posetgen_instance_solve.
    Solution solve(std::uint64_t steps = POSETGEN_DEFAULT_STEPS) const {
        const detail::Owner<posetgen_solution, posetgen_solution_free> found(
            detail::ask<posetgen_solution *>(posetgen_instance_solve, get(), steps));
        Schedule best{std::vector<std::uint64_t>(jobs()), Numbers(jobs())};
        const bool has_one = posetgen_solution_schedule(found.get(), best.starts.data(), best.modes.data(), jobs()) == POSETGEN_OK;
        return {detail::ask<std::uint32_t>(posetgen_solution_status, found.get()),
                has_one ? std::optional<Schedule>(std::move(best)) : std::nullopt,
                detail::ask<std::uint64_t>(posetgen_solution_lower_bound, found.get()),
                detail::ask<std::uint64_t>(posetgen_solution_steps, found.get())};
    }

    // Checks a start and a mode for each job, in containers of any integers: see posetgen_instance_judge.
    template <class Starts = std::vector<std::int64_t>, class Modes = Numbers, class = decltype(std::declval<Starts>().begin())>
    Judgement judge(const Starts &starts, const Modes &modes = {}) const {
        static_assert(std::is_integral_v<std::decay_t<decltype(*starts.begin())>>, "starts are whole numbers");
        const auto times = detail::clamped<std::int64_t>(starts);
        const auto choices = detail::clamped<std::int32_t>(modes);
        return Judgement(detail::ask<posetgen_judgement *>(posetgen_instance_judge, get(), times.data(), times.size(),
                                                           choices.data(), choices.size(), std::uint32_t{0}));
    }
    Judgement judge(const Schedule &schedule) const { return judge(schedule.starts, schedule.modes); }

    // A Gantt chart as SVG, of a schedule as judge takes it, with every violation marked and listed.
    template <class Starts = std::vector<std::int64_t>, class Modes = Numbers, class = decltype(std::declval<Starts>().begin())>
    std::string gantt(const Starts &starts, const Modes &modes = {}) const {
        const auto times = detail::clamped<std::int64_t>(starts);
        const auto choices = detail::clamped<std::int32_t>(modes);
        return detail::take(detail::ask<char *>(posetgen_instance_gantt, get(), times.data(), times.size(), choices.data(),
                                                choices.size(), std::uint32_t{0}));
    }
    std::string gantt(const Schedule &schedule) const { return gantt(schedule.starts, schedule.modes); }

    // A small problem on which `fails` still returns true. Every candidate is feasible if this one is.
    Instance shrink(const std::function<bool(const Instance &)> &fails) const {
        struct Call {
            decltype(fails) test;
            std::exception_ptr thrown;
        } call{fails, nullptr};
        const auto forward = [](void *user, const posetgen_instance *candidate) noexcept -> std::int32_t {
            Call &context = *static_cast<Call *>(user);
            try {
                return context.test(Instance(detail::ask<posetgen_instance *>(posetgen_instance_clone, candidate)));
            } catch (...) {
                context.thrown = std::current_exception();
                return -1;
            }
        };
        posetgen_instance *shrunk = nullptr;
        const auto status = posetgen_instance_shrink(get(), forward, &call, &shrunk);
        if (call.thrown) std::rethrow_exception(call.thrown);
        check(status);
        return Instance(shrunk);
    }

    // If it was read: a line for each thing in its file that it does not have, or has in another form.
    std::string read_warnings() const { return detail::take(detail::ask<char *>(posetgen_instance_read_warnings, get())); }
    // A line for each thing that a file would leave out, add or rename. It takes a format's name, or a path.
    std::string write_warnings(const std::string &format) const {
        const auto code = detail::ask<std::uint32_t>(posetgen_instance_format_named, format.c_str());
        return detail::take(detail::ask<char *>(posetgen_instance_write_warnings, get(), code));
    }

    // In the format that the extension names.
    void save(const std::string &path, std::uint32_t existing = POSETGEN_EXISTING_KEEP) const {
        check(posetgen_instance_save(get(), path.c_str(), existing));
    }

    std::string render(std::uint32_t format) const {
        return detail::take(detail::ask<char *>(posetgen_instance_render, get(), format));
    }

    const posetgen_instance *get() const noexcept { return handle_.get(); }

private:
    detail::Owner<posetgen_instance, posetgen_instance_free> handle_;
};

// What a solver says of a problem. Starts alone, or a schedule, say that they are feasible.
class Answer {
public:
    template <class Starts, class Modes = Instance::Numbers, class = decltype(std::declval<Starts>().begin())>
    Answer(const Starts &starts, const Modes &modes = {})
        : kind_(Kind::feasible), starts_(detail::clamped<std::int64_t>(starts)), modes_(detail::clamped<std::int32_t>(modes)) {
        static_assert(std::is_integral_v<std::decay_t<decltype(*starts.begin())>>, "starts are whole numbers");
    }
    Answer(const Instance::Schedule &schedule) : Answer(schedule.starts, schedule.modes) {}
    Answer(const Instance::Solution &solution) : Answer(solution.infeasible() ? Kind::infeasible : Kind::unknown) {
        if (solution.schedule) *this = solution.optimal() ? optimal(*solution.schedule) : Answer(*solution.schedule);
    }

    // The same, with the claim that no schedule is shorter.
    template <class... Parts>
    static Answer optimal(const Parts &...schedule) {
        Answer answer(schedule...);
        answer.kind_ = Kind::optimal;
        return answer;
    }
    static Answer infeasible() { return Answer(Kind::infeasible); }
    static Answer unknown() { return Answer(Kind::unknown); }

    void pass_to(posetgen_answer *reply) const {
        if (kind_ == Kind::infeasible) {
            check(posetgen_answer_infeasible(reply));
        } else if (kind_ != Kind::unknown) {
            check(posetgen_answer_schedule(reply, starts_.data(), starts_.size(), modes_.data(), modes_.size(), kind_ == Kind::optimal));
        }
    }

private:
    enum class Kind { feasible, optimal, infeasible, unknown };
    explicit Answer(Kind kind) : kind_(kind) {}

    Kind kind_;
    std::vector<std::uint64_t> starts_;
    Instance::Numbers modes_;
};

// It may return anything that converts to an Answer. An exception is a failure.
using Solver = std::function<Answer(const Instance &)>;

// What the test of a solver found. It prints as a report for people.
class TestReport {
public:
    // Takes over a handle from the C API.
    explicit TestReport(posetgen_test_report *report) : handle_(report, posetgen_test_report_free) {}

    bool passed() const { return detail::ask<std::int32_t>(posetgen_test_report_passed, get()) != 0; }
    std::string text() const { return detail::take(detail::ask<char *>(posetgen_test_report_text, get())); }
    // How many the solver got, with the one that it failed on.
    std::uint64_t problems() const { return detail::ask<std::uint64_t>(posetgen_test_report_problems, get()); }
    // These four throw if it passed: a POSETGEN_FAILURE, the small problem, its traits, and the first problem's number.
    std::uint32_t kind() const { return detail::ask<std::uint32_t>(posetgen_test_report_kind, get()); }
    Instance problem() const { return Instance(detail::ask<posetgen_instance *>(posetgen_test_report_problem, get())); }
    std::string traits() const { return detail::take(detail::ask<char *>(posetgen_test_report_traits, get())); }
    std::uint64_t number() const { return detail::ask<std::uint64_t>(posetgen_test_report_number, get()); }

    friend std::ostream &operator<<(std::ostream &out, const TestReport &report) { return out << report.text(); }
    const posetgen_test_report *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<posetgen_test_report> handle_;
};

// A benchmark set, as the command writes it for the same flags:
//
//     for (const posetgen::Instance &problem : posetgen::Design::preset("j30", seed).natural()) ...
//
// Copies share the design: vary, count, natural and stream change them all, and return one. The const methods change
// nothing, and those that return a design return a clone.
class Design {
public:
    struct End {};

    class Iterator {
    public:
        explicit Iterator(posetgen_problems *problems) : problems_(problems), instance_(draw()) {}
        const Instance &operator*() const noexcept { return instance_; }
        bool operator!=(End) const noexcept { return instance_.get() != nullptr; }
        Iterator &operator++() {
            instance_ = draw();
            return *this;
        }
        // Why some networks may not have the distribution that you expect; empty if there is no such reason.
        std::string caveat() const { return detail::take(detail::ask<char *>(posetgen_problems_caveat, problems_.get())); }

    private:
        Instance draw() { return Instance(detail::ask<posetgen_instance *>(posetgen_problems_next, problems_.get())); }

        detail::Owner<posetgen_problems, posetgen_problems_free> problems_;
        Instance instance_;
    };

    // One cell of one instance, until it is varied.
    Design(std::size_t n, std::uint64_t seed, const InstanceOptions &options = {})
        : Design(n, seed, detail::ask<posetgen_design *>(posetgen_design_new, options.get())) {}

    // "j30", "j60", "j90", "j120", "mmlib50-v2", "mmlib100", "rg300", "mmlib50", "corner-cases",
    // "corner-cases-modes" or "corner-cases-lags".
    static Design preset(const char *name, std::uint64_t seed) {
        const auto n = detail::ask<std::size_t>(posetgen_preset_size, name);
        return {n, seed, detail::ask<posetgen_design *>(posetgen_design_preset, name)};
    }

    // Problems with this one's network shape, ranges, factors, strengths, modes and lags.
    static Design like(const Instance &problem, std::uint64_t seed) {
        Options networks = Options::like(problem.poset(), seed);
        return {std::move(networks), detail::ask<posetgen_design *>(posetgen_design_like, problem.get())};
    }

    // A design that changes on its own.
    [[nodiscard]] Design clone() const {
        Options networks = networks_->clone();
        Design copy(std::move(networks), detail::ask<posetgen_design *>(posetgen_design_clone, get()));
        copy.first_ = first_;
        return copy;
    }
    // As vary, on a clone.
    [[nodiscard]] Design with(const char *name, const std::string &levels) const { return clone().vary(name, levels); }
    // The whole design numbered from k, which gives each cell other networks. To replay a problem, use at or only.
    [[nodiscard]] Design first(std::uint64_t k) const {
        Design copy = clone();
        copy.first_ = k;
        return copy;
    }
    [[nodiscard]] Design only(const std::vector<std::uint64_t> &numbers) const {
        return changed(posetgen_design_set_only, numbers.data(), numbers.size());
    }
    [[nodiscard]] Design shard(std::uint64_t index, std::uint64_t shards) const {
        return changed(posetgen_design_set_shard, index, shards);
    }
    // One whose corner cases have none of these traits, like "huge-durations,repeated-arcs".
    [[nodiscard]] Design without(const std::string &traits) const { return changed(posetgen_design_set_without, traits.c_str()); }
    // One that writes the known schedules too.
    [[nodiscard]] Design schedules(bool on = true) const { return changed(posetgen_design_set_schedules, on); }

    // A flag of the command and its value, like "covers" and "42,52", or "modes" and "3".
    Design vary(const char *name, const std::string &levels) {
        check(posetgen_design_vary(get(), name, levels.c_str()));
        return *this;
    }
    Design count(std::uint64_t in_each_cell) {
        check(posetgen_design_set_count(get(), in_each_cell));
        return *this;
    }
    Design natural(bool on = true) {
        networks().natural(on);
        return *this;
    }
    Design stream(std::uint32_t version) {
        networks().stream(version);
        return *this;
    }
    // The other options of the networks' distribution.
    Options &networks() { return *networks_; }

    // The problem with this number, at the cost of its cell's pilot and one group of networks.
    Instance at(std::uint64_t number) const {
        return Instance(detail::ask<posetgen_instance *>(posetgen_design_problem, get(), networks_->get(), first_, number));
    }
    // A line for each option that has no effect, and for what the problems do not keep of their networks.
    std::string warnings() const { return warnings(POSETGEN_DEFAULT); }
    // The same for their files.
    std::string warnings(std::uint32_t format) const {
        return detail::take(detail::ask<char *>(posetgen_design_warnings_for, get(), networks_->get(), format));
    }
    // Of all cells, whatever is selected.
    std::uint64_t size() const { return detail::ask<std::uint64_t>(posetgen_design_instances, get()); }
    // The levels of an instance's cell, like "covers=42,resource_factor=0.25".
    std::string cell(const Instance &instance) const {
        std::size_t index = 0;
        if (posetgen_instance_cell(instance.get(), &index) != POSETGEN_OK) {
            // It was drawn on its own, with a number of this design.
            const std::uint64_t in_each = size() / detail::ask<std::size_t>(posetgen_design_cells, get());
            index = static_cast<std::size_t>(in_each ? (instance.number() - first_) / in_each : 0);
        }
        return detail::take(detail::ask<char *>(posetgen_design_cell, get(), index));
    }

    void write(const std::string &folder, std::uint32_t format = POSETGEN_DEFAULT,
               std::uint32_t existing = POSETGEN_EXISTING_KEEP) const {
        check(posetgen_design_write(get(), networks_->get(), first_, format, folder.c_str(), existing));
    }

    // Gives the solver each problem until it fails, and shrinks that one: see posetgen_design_test.
    [[nodiscard]] TestReport test(Solver solver) const {
        const auto forward = [](void *user, const posetgen_instance *problem, posetgen_answer *reply) noexcept -> std::int32_t {
            posetgen_instance *copy = nullptr;
            if (posetgen_instance_clone(problem, &copy) != POSETGEN_OK) return 1;
            try {
                (*static_cast<Solver *>(user))(Instance(copy)).pass_to(reply);
            } catch (const std::exception &thrown) {
                posetgen_answer_failed(reply, thrown.what());
            } catch (...) {
                posetgen_answer_failed(reply, "it threw something that is no std::exception");
            }
            return 0;
        };
        return TestReport(detail::ask<posetgen_test_report *>(posetgen_design_test, get(), networks_->get(), first_, +forward, &solver));
    }

    Iterator begin() const {
        return Iterator(detail::ask<posetgen_problems *>(posetgen_problems_new, get(), networks_->get(), first_));
    }
    End end() const noexcept { return {}; }

    posetgen_design *get() const noexcept { return handle_.get(); }

private:
    Design(std::size_t n, std::uint64_t seed, posetgen_design *design)
        : handle_(design, posetgen_design_free), networks_(std::make_shared<Options>(n, seed)) {}
    Design(Options &&networks, posetgen_design *design)
        : handle_(design, posetgen_design_free), networks_(std::make_shared<Options>(std::move(networks))) {}

    template <class Setter, class... Values>
    Design changed(Setter setter, Values... values) const {
        Design copy = clone();
        check(setter(copy.get(), values...));
        return copy;
    }

    std::shared_ptr<posetgen_design> handle_;
    std::shared_ptr<Options> networks_;
    std::uint64_t first_ = 0;
};

// Tests a solver on the 2,000 corner cases of seed 1. For modes, time lags or other problems, see Design::test.
[[nodiscard]] inline TestReport test_solver(Solver solver) { return Design::preset("corner-cases", 1).test(std::move(solver)); }

}  // namespace posetgen

#endif  // POSETGEN_HPP
