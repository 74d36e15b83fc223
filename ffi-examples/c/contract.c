/* Tests what the header promises. Run it in an empty folder; an argument skips the memory limit,
 * which valgrind cannot live under. */
#define _POSIX_C_SOURCE 200809L
#include <dirent.h>
#include <posetgen.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))
#define OK(call) CHECK((call) == POSETGEN_OK)
#define FAILS(call, status, cause) CHECK((call) == POSETGEN_ERROR_##status && strstr(posetgen_last_error(), cause))

enum { N = 20, COUNT = 40000, WORDS = N * COUNT };
static uint64_t expected[WORDS];

static void fail(int line, const char *what) {
    fprintf(stderr, "contract.c:%d: %s (last error: %s)\n", line, what, posetgen_last_error());
    exit(1);
}

static posetgen_generator *generator_on(size_t threads) {
    posetgen_options *options;
    posetgen_generator *generator;
    OK(posetgen_options_new(N, 1, &options));
    OK(posetgen_options_set_threads(options, threads));
    OK(posetgen_generator_new(options, &generator));
    posetgen_options_free(options);
    return generator;
}

static void fills_as_expected(posetgen_generator *generator) {
    uint64_t *rows = malloc(sizeof expected);
    OK(posetgen_generator_seek(generator, 0));
    OK(posetgen_generator_fill(generator, COUNT, POSETGEN_RELATION_CLOSURE, rows, WORDS));
    CHECK(memcmp(rows, expected, sizeof expected) == 0);
    free(rows);
}

/* Checks a string from the library, and frees it. */
static void has_text(char *text, const char *part) {
    CHECK(strstr(text, part));
    posetgen_string_free(text);
}

static void bad_arguments(void) {
    posetgen_options *options;
    posetgen_generator *generator = generator_on(1), *untouched = NULL;
    const posetgen_poset *poset;
    uint64_t rows[N + 1], position;
    uint32_t items[N + 1];
    size_t value;

    FAILS(posetgen_options_new(5, 1, NULL), INVALID, "null");
    FAILS(posetgen_generator_new(NULL, &untouched), INVALID, "options is null");
    FAILS(posetgen_generator_next(NULL, &poset), INVALID, "generator is null");
    FAILS(posetgen_generator_fill(generator, 1, 0, NULL, N), INVALID, "rows is null");
    FAILS(posetgen_generator_fill(generator, 1, 0, rows, N - 1), INVALID, "too short");
    FAILS(posetgen_generator_fill(generator, SIZE_MAX, 0, rows, SIZE_MAX), INVALID, "cannot be");
    FAILS(posetgen_generator_fill(generator, 1, 0, (uint64_t *)((uintptr_t)rows + 1), N), INVALID, "aligned");
    FAILS(posetgen_generator_fill(generator, 1, 77, rows, N), INVALID, "unknown relation 77");
    OK(posetgen_generator_fill(generator, 0, 0, NULL, 0));
    OK(posetgen_generator_position(generator, &position));
    CHECK(position == 0);

    OK(posetgen_generator_next(generator, &poset));
    FAILS(posetgen_poset_statistic(poset, 77, &value), INVALID, "unknown statistic");
    FAILS(posetgen_poset_compare(poset, 0, N, items), INVALID, "no element");
    FAILS(posetgen_poset_cover_edges(poset, items, 2), INVALID, "too short");
    FAILS(posetgen_poset_successors(poset, items, N + 1, NULL, 0), INVALID, "too short");
    FAILS(posetgen_poset_topological_order(poset, items, N - 1), INVALID, "too short");

    OK(posetgen_options_new(SIZE_MAX, 1, &options));
    FAILS(posetgen_options_set_method(options, 77), INVALID, "unknown method");
    FAILS(posetgen_options_set_simd(options, 77), INVALID, "unknown vector tier");
    FAILS(posetgen_generator_new(options, &untouched), INVALID, "limit");
    CHECK(untouched == NULL);
    posetgen_options_free(options);
    posetgen_generator_free(generator);
    posetgen_generator_free(NULL);
}

static void posets(void) {
    const uint32_t diamond[] = {3, 1, 3, 2, 1, 0, 2, 0, 3, 0}, cycle[] = {0, 1, 1, 0};
    const uint32_t covers[] = {1, 0, 2, 0, 3, 1, 3, 2}, offsets[] = {0, 0, 1, 2, 4}, lists[] = {0, 0, 1, 2};
    uint32_t a[8], b[8];
    posetgen_poset *poset, *copy;
    const uint64_t *rows;
    size_t value;
    double strength;
    char *svg;

    FAILS(posetgen_poset_from_edges(2, cycle, 4, &poset), DATA, "cycle");
    OK(posetgen_poset_from_edges(4, diamond, 10, &poset));
    OK(posetgen_poset_rows(poset, &rows, &value));
    OK(posetgen_poset_from_rows(4, rows, value, &copy));
    posetgen_poset_free(poset);
    CHECK(!posetgen_poset_cover_edges(copy, a, 8) && !memcmp(a, covers, sizeof covers));
    OK(posetgen_poset_successors(copy, a, 8, b, 8));
    CHECK(!memcmp(a, offsets, sizeof offsets) && !memcmp(b, lists, sizeof lists));
    CHECK(!posetgen_poset_topological_order(copy, a, 4) && a[0] == 3 && a[3] == 0);
    CHECK(!posetgen_poset_minimal_elements(copy, a, 1) && a[0] == 3);
    CHECK(!posetgen_poset_maximal_elements(copy, a, 1) && a[0] == 0);
    CHECK(!posetgen_poset_compare(copy, 1, 2, a) && a[0] == POSETGEN_COMPARE_INCOMPARABLE);
    CHECK(!posetgen_poset_log2_class_size(copy, &value) && value == 1);
    CHECK(!posetgen_poset_order_strength(copy, &strength) && strength == 5.0 / 6.0);
    OK(posetgen_poset_svg(copy, &svg));
    has_text(svg, "<circle");
    posetgen_poset_free(copy);
}

static int is_alone(void) {
    int tasks = 0;
    DIR *folder = opendir("/proc/self/task");
    while (folder && readdir(folder)) tasks++;
    if (folder) closedir(folder);
    return tasks <= 3; /* ".", ".." and the caller */
}

static void threads_end_with_their_call(int calls) {
    posetgen_generator *generator = generator_on(4);
    uint64_t *rows = malloc(sizeof expected);
    for (int call = 0; call < calls; call++) {
        OK(posetgen_generator_fill(generator, COUNT, POSETGEN_RELATION_CLOSURE, rows, WORDS));
        CHECK(is_alone());
    }
    free(rows);
    posetgen_generator_free(generator);
}

static int32_t cancel_once_started(void *user, uint64_t done, uint64_t total) {
    CHECK(is_alone() && total == COUNT / 2 && pthread_equal(*(pthread_t *)user, pthread_self()));
    return done > 0;
}

static void files(void) {
    const char *shards[] = {"1.bin", "0.bin"};
    posetgen_generator *generator = generator_on(1);
    pthread_t self = pthread_self();
    posetgen_file_options *options;
    posetgen_file *file;
    uint64_t seed;

    OK(posetgen_file_options_new(0, COUNT, &options));
    for (int shard = 0; shard < 2; shard++) {
        const char *path = shards[1 - shard];
        OK(posetgen_file_options_set_shard(options, (uint64_t)shard, 2));
        OK(posetgen_file_options_set_existing(options, POSETGEN_EXISTING_KEEP));
        FAILS(posetgen_generator_write_file(generator, path, options, cancel_once_started, &self), CANCELLED, "cancel");
        FAILS(posetgen_generator_write_file(generator, path, options, NULL, NULL), EXISTS, path);
        FAILS(posetgen_file_open(path, &file), DATA, "unfinished");
        CHECK(!posetgen_file_stored_seed(path, &seed) && seed == 1);
        OK(posetgen_file_options_set_existing(options, POSETGEN_EXISTING_RESUME));
        OK(posetgen_generator_write_file(generator, path, options, NULL, NULL));
    }
    FAILS(posetgen_file_merge(shards, 1, "all.bin", POSETGEN_EXISTING_KEEP, 1, NULL, NULL), INVALID, "gap");
    OK(posetgen_file_merge(shards, 2, "all.bin", POSETGEN_EXISTING_KEEP, 1, NULL, NULL));
    OK(posetgen_file_merge_sync(shards, 2, "all.bin", POSETGEN_EXISTING_REPLACE, 1, 1, NULL, NULL));
    FAILS(posetgen_file_open("missing.bin", &file), IO, "missing.bin");
    posetgen_file_options_free(options);
    posetgen_generator_free(generator);
}

static void samples(void) {
    posetgen_options *options;
    posetgen_sample *drawn, *read;
    posetgen_summary *summary;
    posetgen_report *report;
    posetgen_poset *poset;
    uint64_t count;
    uint32_t verdict;
    double mean, found, perfect;
    char *text;

    OK(posetgen_options_new(4, 1, &options));
    OK(posetgen_options_set_unlabelled(options, 1));
    OK(posetgen_sample_generate(options, 0, 4000, &drawn));
    OK(posetgen_sample_set_sync(drawn, 1));
    OK(posetgen_sample_write_text(drawn, POSETGEN_FORMAT_DIGRAPH6, POSETGEN_DEFAULT, "a.d6", POSETGEN_EXISTING_KEEP));
    OK(posetgen_sample_open("a.d6", &read));
    for (uint32_t law = POSETGEN_LAW_LABELLED; law <= POSETGEN_LAW_UNLABELLED; law++) {
        OK(posetgen_sample_check(read, law, &report));
        OK(posetgen_report_verdict(report, &verdict));
        CHECK(verdict == (law == POSETGEN_LAW_LABELLED ? POSETGEN_VERDICT_REJECTED : POSETGEN_VERDICT_CONSISTENT));
        CHECK(!posetgen_report_total_variation(report, &found, &perfect) && found > 0 && perfect > 0);
        OK(posetgen_report_text(report, &text));
        has_text(text, "4000 posets");
        posetgen_report_free(report);
    }
    posetgen_sample_free(read);

    posetgen_options *natural;
    OK(posetgen_options_new(5, 1, &natural));
    OK(posetgen_options_set_natural(natural, 1));
    OK(posetgen_sample_generate(natural, 0, 2000, &read));
    OK(posetgen_sample_check(read, POSETGEN_LAW_NATURAL, &report));
    CHECK(!posetgen_report_verdict(report, &verdict) && verdict == POSETGEN_VERDICT_CONSISTENT);
    posetgen_report_free(report);
    posetgen_sample_free(read);
    posetgen_options_free(natural);

    OK(posetgen_sample_from_digraph6("&BP?\n&B??\n&B??", 14, &read));
    OK(posetgen_sample_set_range(read, 0, 2));
    OK(posetgen_sample_summary(read, &summary));
    CHECK(!posetgen_summary_mean(summary, POSETGEN_STATISTIC_HEIGHT, &mean) && mean == 2);
    CHECK(!posetgen_summary_frequency(summary, POSETGEN_STATISTIC_WIDTH, 3, &count) && count == 1);
    OK(posetgen_summary_render(summary, POSETGEN_STYLE_CSV, &text));
    has_text(text, "height,3,2,2,");
    FAILS(posetgen_sample_poset(read, 3, &poset), INVALID, "no poset 3");
    posetgen_summary_free(summary);
    posetgen_sample_free(read);
    posetgen_sample_free(drawn);
    posetgen_options_free(options);
}

/* Each thread has a generator and a last error of its own, and all share one file. */
static void *use_from_a_thread(void *file) {
    posetgen_generator *generator = generator_on(2);
    CHECK(*posetgen_last_error() == '\0');
    fills_as_expected(generator);
    for (uint64_t k = 0; k < COUNT; k += 97) {
        const uint8_t *record;
        size_t length;
        OK(posetgen_file_record(file, k, &record, &length));
        CHECK(length == 4 * N && memcmp(record + 4 * (N - 1), &expected[N * k + N - 1], 4) == 0);
    }
    FAILS(posetgen_generator_seek(NULL, 0), INVALID, "generator is null");
    posetgen_generator_free(generator);
    return NULL;
}

static void threads(void) {
    pthread_t ids[4];
    posetgen_file *file;
    const posetgen_spec *spec;
    uint64_t value;

    OK(posetgen_file_open("all.bin", &file));
    for (int t = 0; t < 4; t++) CHECK(pthread_create(&ids[t], NULL, use_from_a_thread, file) == 0);
    for (int t = 0; t < 4; t++) CHECK(pthread_join(ids[t], NULL) == 0);
    OK(posetgen_file_verify(file, 2, NULL, NULL));
    OK(posetgen_file_spec(file, &spec));
    CHECK(!posetgen_spec_get(spec, POSETGEN_SPEC_N, &value) && value == N);
    FAILS(posetgen_spec_get(spec, POSETGEN_SPEC_STEPS, &value), INVALID, "no parameter");
    posetgen_file_free(file);
}

static void run_out_of_memory(posetgen_generator *unused) {
    const struct rlimit limit = {1 << 20, 1 << 20};
    posetgen_options *options;
    posetgen_poset *large, *copy;
    size_t covers;
    OK(posetgen_options_new(16384, 1, &options));
    OK(posetgen_poset_from_edges(16384, NULL, 0, &large));
    CHECK(setrlimit(RLIMIT_DATA, &limit) == 0);
    FAILS(posetgen_generator_new(options, &unused), MEMORY, "cannot allocate");
    FAILS(posetgen_poset_clone(large, &copy), MEMORY, "cannot allocate");
    FAILS(posetgen_poset_statistic(large, POSETGEN_STATISTIC_COVERS, &covers), MEMORY, "cannot allocate");
}

/* The file is larger than the address space that is left. */
static void lend_without_a_mapping(posetgen_generator *unused) {
    const struct rlimit limit = {200 << 20, 200 << 20};
    posetgen_options *options;
    posetgen_file_options *range;
    posetgen_file *file;
    const uint8_t *first, *last;
    size_t length;
    OK(posetgen_options_new(1024, 1, &options));
    OK(posetgen_generator_new(options, &unused));
    OK(posetgen_file_options_new(0, 2000, &range));
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    OK(posetgen_generator_write_file(unused, "large.bin", range, NULL, NULL));
    OK(posetgen_file_open("large.bin", &file));
    OK(posetgen_file_record(file, 0, &first, &length));
    OK(posetgen_file_record(file, 1999, &last, &length));
    for (uint64_t k = 0; k < 2000; k += 1999) {
        OK(posetgen_generator_seek(unused, k));
        OK(posetgen_generator_fill(unused, 1, POSETGEN_RELATION_CLOSURE, expected, WORDS));
        CHECK(memcmp(k ? last : first, expected, length) == 0);
    }
    CHECK(remove("large.bin") == 0);
}

static int32_t has_two_jobs(void *calls, const posetgen_instance *candidate) {
    const uint32_t *durations;
    size_t jobs;
    OK(posetgen_instance_durations(candidate, &durations, &jobs));
    return --*(int *)calls < 0 ? -1 : jobs >= 4;
}

/* It starts every job at time 0, and cancels once `calls` has run out. */
static int32_t all_at_once(void *calls, const posetgen_instance *problem, posetgen_answer *reply) {
    static const uint64_t starts[256];
    const uint32_t *durations;
    size_t jobs;
    OK(posetgen_instance_durations(problem, &durations, &jobs));
    OK(posetgen_answer_schedule(reply, starts, jobs - 2, NULL, 0, 0));
    return --*(int *)calls <= 0;
}

static void one_call_test(void) {
    posetgen_test_report *report;
    posetgen_instance *small;
    posetgen_solution *solution;
    uint32_t kind, status, modes[4];
    uint64_t starts[4];
    char *text;
    int calls = 1;
    FAILS(posetgen_test_solver(all_at_once, &calls, &report), CANCELLED, "cancelled");
    FAILS(posetgen_test_solver(NULL, NULL, &report), INVALID, "solver is null");
    calls = 10000;
    OK(posetgen_test_solver(all_at_once, &calls, &report));
    OK(posetgen_test_report_kind(report, &kind));
    OK(posetgen_test_report_text(report, &text));
    has_text(text, "its schedule is infeasible");
    OK(posetgen_test_report_problem(report, &small));
    OK(posetgen_instance_solve(small, POSETGEN_DEFAULT_STEPS, &solution));
    OK(posetgen_solution_status(solution, &status));
    OK(posetgen_solution_schedule(solution, starts, modes, 4));
    CHECK(kind == POSETGEN_FAILURE_INFEASIBLE_SCHEDULE && status == POSETGEN_SOLVE_OPTIMAL && starts[3] > 1);
    posetgen_solution_free(solution);
    posetgen_instance_free(small);
    posetgen_test_report_free(report);
}

static void solvers(void) {
    const uint32_t durations[] = {3, 2, 4}, demands[] = {2, 2, 1}, capacities[] = {3}, arcs[] = {0, 2};
    const uint64_t starts[] = {0, 2, 3};
    posetgen_arrays arrays = {durations, 3, demands, 3, capacities, 1, arcs, 2, NULL, 0, NULL, 0, NULL, 0};
    posetgen_instance *problem, *least;
    posetgen_judgement *judgement;
    size_t violations;
    char *text;
    int calls = 1000;
    OK(posetgen_instance_from_arrays(&arrays, &problem));
    OK(posetgen_instance_judge(problem, starts, 3, NULL, 0, 0, &judgement));
    OK(posetgen_judgement_violations(judgement, &violations));
    OK(posetgen_judgement_text(judgement, &text));
    CHECK(violations == 1 && strstr(text, "resource 0 is overloaded from time 2 to 3"));
    FAILS(posetgen_instance_judge(problem, NULL, 3, NULL, 0, 0, &judgement), INVALID, "starts is null");
    OK(posetgen_instance_shrink(problem, has_two_jobs, &calls, &least));
    CHECK(has_two_jobs(&calls, least) == 1);
    calls = 2;
    FAILS(posetgen_instance_shrink(problem, has_two_jobs, &calls, &least), CANCELLED, "cancelled");
    FAILS(posetgen_instance_shrink(problem, NULL, NULL, &least), INVALID, "test is null");
    arrays.arcs_length = 1;
    FAILS(posetgen_instance_from_arrays(&arrays, &least), INVALID, "two for each arc");
    posetgen_string_free(text);
    posetgen_judgement_free(judgement);
    posetgen_instance_free(least);
    posetgen_instance_free(problem);
}

/* The text of a large problem is more than the memory that is left, and so are its modes. */
static void render_without_room(posetgen_generator *unused) {
    const struct rlimit limit = {500 << 20, 500 << 20};
    posetgen_options *law;
    posetgen_instance_options *options;
    posetgen_generator *generator;
    const posetgen_poset *poset;
    posetgen_instance *problem;
    char *text;
    (void)unused;
    OK(posetgen_options_new(12000, 1, &law));
    OK(posetgen_generator_new(law, &generator));
    OK(posetgen_generator_next(generator, &poset));
    OK(posetgen_instance_options_new(&options));
    OK(posetgen_instance_new(poset, options, 1, 0, &problem));
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    FAILS(posetgen_instance_render(problem, POSETGEN_INSTANCE_FORMAT_DOT, &text), MEMORY, "cannot allocate");
    OK(posetgen_instance_options_set_durations(options, 1, 99));
    OK(posetgen_instance_options_set_demands(options, 1, 99));
    OK(posetgen_instance_options_set_resources(options, 64));
    OK(posetgen_instance_options_set(options, "nonrenewable", 64, 64));
    OK(posetgen_instance_options_set(options, "modes", 64, 64));
    FAILS(posetgen_instance_new(poset, options, 1, 0, &problem), MEMORY, "cannot allocate");
}

/* A hang in the child ends with the alarm, and so fails. */
static void in_a_child(void (*work)(posetgen_generator *), posetgen_generator *generator) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(300);
        work(generator);
        posetgen_generator_free(generator);
        exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

int main(int argc, char **argv) {
    posetgen_generator *generator = generator_on(1);
    (void)argv;
    CHECK(posetgen_abi_version() == POSETGEN_ABI_VERSION && posetgen_stream_version() == 1 && *posetgen_version());
    OK(posetgen_generator_fill(generator, COUNT, POSETGEN_RELATION_CLOSURE, expected, WORDS));
    if (argc == 1) in_a_child(run_out_of_memory, generator);
    if (argc == 1) in_a_child(lend_without_a_mapping, generator);
    if (argc == 1) in_a_child(render_without_room, generator);
    posetgen_generator_free(generator);

    bad_arguments();
    posets();
    files();
    threads_end_with_their_call(argc == 1 ? 200 : 1);
    samples();
    solvers();
    one_call_test();
    threads();

    generator = generator_on(2);
    fills_as_expected(generator);
    in_a_child(fills_as_expected, generator);
    posetgen_generator_free(generator);
    puts("the contract holds");
    return 0;
}
