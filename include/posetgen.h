/* posetgen: uniformly random partially ordered sets. MIT OR Apache-2.0.
 * Generated from src/ffi; do not edit.
 *
 * Conventions
 * - A function that returns posetgen_status gives POSETGEN_OK, or an error whose message is in
 *   posetgen_last_error(). Outputs come last, and are written only on success.
 * - A null pointer, a short or misaligned buffer and an unknown constant are errors. A buffer's
 *   length counts its items, not bytes, and a buffer of no items may be null.
 * - What comes through a pointer to a non-const pointer is yours, to pass to the type's _free
 *   function, which ignores null. What comes as const is borrowed from the first argument.
 * - Elements count from 0, and a pair (i, j) says i < j. Paths and names are null-terminated.
 *
 * Threads
 * - Any number of threads may share a handle through const pointers. A call that takes a non-const
 *   pointer needs the handle to itself. Different handles are independent.
 * - The library's own threads live only during a call, so a process may fork between calls and go
 *   on using its handles in the child. With one thread, none is started.
 */

#ifndef POSETGEN_H
#define POSETGEN_H

#include <stddef.h>
#include <stdint.h>

/** Draws the posets of a spec in order, from any starting number. */
typedef struct posetgen_generator posetgen_generator;
/** Validated parameters: everything that decides which poset has which number. */
typedef struct posetgen_spec posetgen_spec;
/** A partial order on the elements 0 to n - 1. */
typedef struct posetgen_poset posetgen_poset;
/** Which posets go into a file, and how. */
typedef struct posetgen_file_options posetgen_file_options;
/** A complete binary file, mapped into memory. */
typedef struct posetgen_file posetgen_file;
/** The histograms of a sample. */
typedef struct posetgen_summary posetgen_summary;
/** The result of testing a sample. */
typedef struct posetgen_report posetgen_report;
/** How the durations and resources of an instance are drawn. */
typedef struct posetgen_instance_options posetgen_instance_options;
/** A scheduling problem. Jobs count from 0, in topological order if it was drawn; the first and last are dummies. */
typedef struct posetgen_instance posetgen_instance;
/** What was found of a schedule. */
typedef struct posetgen_judgement posetgen_judgement;
/** What the exact solver found. */
typedef struct posetgen_solution posetgen_solution;
/** What your solver says of a problem. */
typedef struct posetgen_answer posetgen_answer;
/** What the test of a solver found. */
typedef struct posetgen_test_report posetgen_test_report;
/** The plan of a benchmark set: a cell for each combination of its factors' levels. */
typedef struct posetgen_design posetgen_design;
/** The instances of a design, drawn one at a time. */
typedef struct posetgen_problems posetgen_problems;
/** Job `to` starts at least `lag` after job `from` does. A maximal lag is negative. */
typedef struct {
  uint32_t from;
  uint32_t to;
  int32_t lag;
} posetgen_lag;

/**
 * The version of this header's ABI. Functions and constants are added without changing it.
 */
#define POSETGEN_ABI_VERSION 1

/**
 * In place of a relation, a distribution or an input format: whatever the library would choose.
 */
#define POSETGEN_DEFAULT 255

/**
 * Every labelled poset is equally likely.
 */
#define POSETGEN_METHOD_UNIFORM 0

/**
 * The paper's PG(n, m), which is far from uniform at its default of n * n steps.
 */
#define POSETGEN_METHOD_METROPOLIS 1

/**
 * Every labelled DAG is equally likely.
 */
#define POSETGEN_METHOD_DAG 2

/**
 * The closure of a random graph; needs p.
 */
#define POSETGEN_METHOD_GRAPH_ORDER 3

/**
 * The intersection of random linear orders; needs a dimension.
 */
#define POSETGEN_METHOD_LINEAR_ORDERS 4

/**
 * RanGen's networks, which are not uniform; needs an order strength or a number of relations.
 */
#define POSETGEN_METHOD_RANGEN 5

/**
 * One word at a time.
 */
#define POSETGEN_SIMD_SCALAR 1

/**
 * SSE2 or NEON.
 */
#define POSETGEN_SIMD_PORTABLE 2

/**
 * 256 bits.
 */
#define POSETGEN_SIMD_AVX2 3

/**
 * 512 bits.
 */
#define POSETGEN_SIMD_AVX512 4

/**
 * Every pair with i < j.
 */
#define POSETGEN_RELATION_CLOSURE 0

/**
 * The Hasse diagram.
 */
#define POSETGEN_RELATION_COVERS 1

/**
 * A DAG's own edges, for POSETGEN_METHOD_DAG alone.
 */
#define POSETGEN_RELATION_EDGES 2

/**
 * Leave an existing output, and fail.
 */
#define POSETGEN_EXISTING_KEEP 0

/**
 * Replace it.
 */
#define POSETGEN_EXISTING_REPLACE 1

/**
 * Keep a binary file's sound blocks, and write the rest.
 */
#define POSETGEN_EXISTING_RESUME 2

/**
 * A line for each pair.
 */
#define POSETGEN_FORMAT_EDGES 0

/**
 * nauty's digraph6.
 */
#define POSETGEN_FORMAT_DIGRAPH6 1

/**
 * A JSON object a line.
 */
#define POSETGEN_FORMAT_JSONL 2

/**
 * Graphviz.
 */
#define POSETGEN_FORMAT_DOT 3

/**
 * GraphML.
 */
#define POSETGEN_FORMAT_GRAPHML 4

/**
 * Rows of 0 and 1.
 */
#define POSETGEN_FORMAT_MATRIX 5

/**
 * An edge list. A first row that could be an edge is one.
 */
#define POSETGEN_INPUT_FORMAT_EDGES 0

/**
 * nauty's digraph6.
 */
#define POSETGEN_INPUT_FORMAT_DIGRAPH6 1

/**
 * JSON objects with n and edges.
 */
#define POSETGEN_INPUT_FORMAT_JSONL 2

/**
 * Graphviz.
 */
#define POSETGEN_INPUT_FORMAT_DOT 3

/**
 * GraphML.
 */
#define POSETGEN_INPUT_FORMAT_GRAPHML 4

/**
 * Square matrices of 0 and 1.
 */
#define POSETGEN_INPUT_FORMAT_MATRIX 5

/**
 * An edge list whose first row is a header or a count.
 */
#define POSETGEN_INPUT_FORMAT_HEADED_EDGES 6

/**
 * PSPLIB's .sm and .mm.
 */
#define POSETGEN_INPUT_FORMAT_PSPLIB 7

/**
 * Patterson's format.
 */
#define POSETGEN_INPUT_FORMAT_RCP 8

/**
 * The Standard Task Graph format.
 */
#define POSETGEN_INPUT_FORMAT_STG 9

/**
 * Line balancing.
 */
#define POSETGEN_INPUT_FORMAT_ALB 10

/**
 * Task Graphs For Free.
 */
#define POSETGEN_INPUT_FORMAT_TGFF 11

/**
 * Scholl's line balancing.
 */
#define POSETGEN_INPUT_FORMAT_IN2 12

/**
 * TSPLIB's sequential ordering.
 */
#define POSETGEN_INPUT_FORMAT_SOP 13

/**
 * networkx's node-link JSON.
 */
#define POSETGEN_INPUT_FORMAT_NODE_LINK 14

/**
 * A row for each element, with its successors.
 */
#define POSETGEN_INPUT_FORMAT_ADJACENCY 15

/**
 * ProGen/max's projects with time lags.
 */
#define POSETGEN_INPUT_FORMAT_SCH 16

/**
 * MiniZinc's data for single-mode projects.
 */
#define POSETGEN_INPUT_FORMAT_DZN 17

/**
 * For a terminal.
 */
#define POSETGEN_STYLE_TEXT 0

/**
 * JSON.
 */
#define POSETGEN_STYLE_JSON 1

/**
 * Comma-separated values.
 */
#define POSETGEN_STYLE_CSV 2

/**
 * Comparable pairs.
 */
#define POSETGEN_STATISTIC_RELATIONS 0

/**
 * Edges of the Hasse diagram.
 */
#define POSETGEN_STATISTIC_COVERS 1

/**
 * Elements in a longest chain.
 */
#define POSETGEN_STATISTIC_HEIGHT 2

/**
 * Elements in a largest antichain.
 */
#define POSETGEN_STATISTIC_WIDTH 3

/**
 * Minimal elements.
 */
#define POSETGEN_STATISTIC_MINIMAL 4

/**
 * Maximal elements.
 */
#define POSETGEN_STATISTIC_MAXIMAL 5

/**
 * Elements that are neither.
 */
#define POSETGEN_STATISTIC_INNER 6

/**
 * Connected components.
 */
#define POSETGEN_STATISTIC_COMPONENTS 7

/**
 * Comparable pairs; min must equal max.
 */
#define POSETGEN_CONSTRAINT_RELATIONS 0

/**
 * Edges of the Hasse diagram.
 */
#define POSETGEN_CONSTRAINT_COVERS 1

/**
 * Elements in a longest chain.
 */
#define POSETGEN_CONSTRAINT_HEIGHT 2

/**
 * Elements in a largest antichain.
 */
#define POSETGEN_CONSTRAINT_WIDTH 3

/**
 * Minimal elements.
 */
#define POSETGEN_CONSTRAINT_MINIMAL 4

/**
 * Maximal elements.
 */
#define POSETGEN_CONSTRAINT_MAXIMAL 5

/**
 * Connected components; max must be 1.
 */
#define POSETGEN_CONSTRAINT_COMPONENTS 6

/**
 * The most covers, or edges of a DAG, that end at one element; min must be 0.
 */
#define POSETGEN_CONSTRAINT_MAX_IN_DEGREE 7

/**
 * The most that start at one element; min must be 0.
 */
#define POSETGEN_CONSTRAINT_MAX_OUT_DEGREE 8

/**
 * A DAG's edges, for POSETGEN_METHOD_DAG alone.
 */
#define POSETGEN_CONSTRAINT_EDGES 9

/**
 * Labelled posets are equally likely.
 */
#define POSETGEN_LAW_LABELLED 1

/**
 * Isomorphism classes are equally likely.
 */
#define POSETGEN_LAW_UNLABELLED 2

/**
 * Naturally labelled posets are equally likely.
 */
#define POSETGEN_LAW_NATURAL 3

/**
 * No test rejects the distribution.
 */
#define POSETGEN_VERDICT_CONSISTENT 0

/**
 * Some test rejects it.
 */
#define POSETGEN_VERDICT_REJECTED 1

/**
 * The sample is too small to test.
 */
#define POSETGEN_VERDICT_TOO_SMALL 2

/**
 * Patterson's format.
 */
#define POSETGEN_INSTANCE_FORMAT_RCP 0

/**
 * PSPLIB's single-mode format.
 */
#define POSETGEN_INSTANCE_FORMAT_SM 1

/**
 * The Standard Task Graph format.
 */
#define POSETGEN_INSTANCE_FORMAT_STG 2

/**
 * Line balancing.
 */
#define POSETGEN_INSTANCE_FORMAT_ALB 3

/**
 * A task graph, with work on nodes and data on edges.
 */
#define POSETGEN_INSTANCE_FORMAT_DOT 4

/**
 * PSPLIB's multi-mode format, the only one for modes and non-renewable resources.
 */
#define POSETGEN_INSTANCE_FORMAT_MM 5

/**
 * ProGen/max's format, the only one for time lags.
 */
#define POSETGEN_INSTANCE_FORMAT_SCH 6

/**
 * Data for MiniZinc.
 */
#define POSETGEN_INSTANCE_FORMAT_DZN 7

/**
 * For posetgen_instance_from_arrays_with: an arc or a lag that is listed several times stays so.
 */
#define POSETGEN_KEEP_REPEATED_ARCS 1

/**
 * Likewise: lags that add up to more than zero around a cycle make an infeasible problem, and no error.
 */
#define POSETGEN_ALLOW_POSITIVE_CYCLES 2

/**
 * The steps that the exact solver takes by default, which is a second or two.
 */
#define POSETGEN_DEFAULT_STEPS 200000000

/**
 * The solution's schedule is optimal.
 */
#define POSETGEN_SOLVE_OPTIMAL 0

/**
 * There is no schedule.
 */
#define POSETGEN_SOLVE_INFEASIBLE 1

/**
 * The steps ran out. The solution may still have a schedule.
 */
#define POSETGEN_SOLVE_UNKNOWN 2

/**
 * The solver's schedule breaks a rule.
 */
#define POSETGEN_FAILURE_INFEASIBLE_SCHEDULE 0

/**
 * It called a schedule optimal, and a shorter one exists.
 */
#define POSETGEN_FAILURE_NOT_OPTIMAL 1

/**
 * It called the problem infeasible, and a schedule exists.
 */
#define POSETGEN_FAILURE_NOT_INFEASIBLE 2

/**
 * Its answer is no schedule of the problem's jobs.
 */
#define POSETGEN_FAILURE_MALFORMED_ANSWER 3

/**
 * It said that it broke down.
 */
#define POSETGEN_FAILURE_CRASH 4

/**
 * It ran past its time limit. Only the command has one.
 */
#define POSETGEN_FAILURE_TIME_LIMIT 5

/**
 * The job has no start. Only a schedule in a file can lack one.
 */
#define POSETGEN_VIOLATION_MISSING 0

/**
 * The job starts at `time`, on the wrong side of `limit`.
 */
#define POSETGEN_VIOLATION_START 1

/**
 * The job has no mode `amount`. Its last one is `limit`.
 */
#define POSETGEN_VIOLATION_MODE 2

/**
 * The second job starts at `time`, before the first one ends at `limit`.
 */
#define POSETGEN_VIOLATION_ARC 3

/**
 * The second job starts at `time`, but the lag `amount` from the first one lets it start only at `limit`.
 */
#define POSETGEN_VIOLATION_LAG 4

/**
 * The modes need `amount` of a non-renewable resource, whose budget is `limit`.
 */
#define POSETGEN_VIOLATION_BUDGET 5

/**
 * A renewable resource of capacity `limit` is overloaded from `time` to `until`. At first the jobs need `amount` of
 * it.
 */
#define POSETGEN_VIOLATION_CAPACITY 6

/**
 * The same element.
 */
#define POSETGEN_COMPARE_EQUAL 0

/**
 * The first is below the second.
 */
#define POSETGEN_COMPARE_LESS 1

/**
 * The first is above the second.
 */
#define POSETGEN_COMPARE_GREATER 2

/**
 * Neither is below the other.
 */
#define POSETGEN_COMPARE_INCOMPARABLE 3

/**
 * The number of elements.
 */
#define POSETGEN_SPEC_N 0

/**
 * The seed.
 */
#define POSETGEN_SPEC_SEED 1

/**
 * A POSETGEN_METHOD constant.
 */
#define POSETGEN_SPEC_METHOD 2

/**
 * The sweeps.
 */
#define POSETGEN_SPEC_SWEEPS 3

/**
 * The steps.
 */
#define POSETGEN_SPEC_STEPS 4

/**
 * The number of linear orders.
 */
#define POSETGEN_SPEC_DIMENSION 5

/**
 * The fixed number of relations.
 */
#define POSETGEN_SPEC_RELATIONS 6

/**
 * The least height allowed.
 */
#define POSETGEN_SPEC_MIN_HEIGHT 7

/**
 * The greatest height allowed.
 */
#define POSETGEN_SPEC_MAX_HEIGHT 8

/**
 * The least width allowed.
 */
#define POSETGEN_SPEC_MIN_WIDTH 9

/**
 * The greatest width allowed.
 */
#define POSETGEN_SPEC_MAX_WIDTH 10

/**
 * 1 if only connected posets are drawn, else 0.
 */
#define POSETGEN_SPEC_CONNECTED 11

/**
 * 1 if isomorphism classes are equally likely, else 0.
 */
#define POSETGEN_SPEC_UNLABELLED 12

/**
 * The stream version.
 */
#define POSETGEN_SPEC_STREAM 13

/**
 * 1 if naturally labelled posets are equally likely, else 0.
 */
#define POSETGEN_SPEC_NATURAL 14

/**
 * Which posets to draw, and on how many threads. Setters are added without breaking callers.
 */
typedef struct posetgen_options posetgen_options;

/**
 * Numbered posets, from parameters, files or text. Each use is one pass over them.
 */
typedef struct posetgen_sample posetgen_sample;

/**
 * POSETGEN_OK or a POSETGEN_ERROR constant.
 */
typedef int32_t posetgen_status;

/**
 * Called on the calling thread with the posets done and their total (0 if that is not known).
 * Returning anything but 0 cancels the call. It may be null, and must not throw or jump out.
 */
typedef int32_t (*posetgen_progress)(void *user, uint64_t done, uint64_t total);

/**
 * One way in which a schedule breaks the rules. Jobs, modes and resources count as in its sentence.
 */
typedef struct {
  /**
   * A POSETGEN_VIOLATION, which says what the other fields mean. Those that it does not name are 0.
   */
  uint32_t kind;
  /**
   * At most 256, borrowed from the judgement. If the schedule has no dummies, they lie just outside its jobs.
   */
  const int64_t *jobs;
  size_t jobs_length;
  /**
   * Among the resources of its kind.
   */
  size_t resource;
  int64_t time;
  int64_t until;
  int64_t amount;
  int64_t limit;
} posetgen_violation;

/**
 * A problem as arrays, each with its length in items. Jobs count from 0, in any order. Zero what you do not use.
 */
typedef struct {
  /**
   * For each job or, if there are modes, for each mode of each job. Zero is allowed.
   */
  const uint32_t *durations;
  size_t durations_length;
  /**
   * A row for each duration: the demands for the renewable resources, and then for the others.
   */
  const uint32_t *demands;
  size_t demands_length;
  const uint32_t *capacities;
  size_t capacities_length;
  /**
   * Two items for each arc: a job, and one that starts only when that has ended, unless a lag joins them.
   */
  const uint32_t *arcs;
  size_t arcs_length;
  /**
   * How many modes each job has; none for one each.
   */
  const uint32_t *modes;
  size_t modes_length;
  const uint32_t *budgets;
  size_t budgets_length;
  const posetgen_lag *lags;
  size_t lags_length;
} posetgen_arrays;

/**
 * Called on the calling thread with a candidate, which it borrows. It returns 1 if the test fails on that, 0 if it
 * passes, and a negative number to cancel. It must not throw or jump out.
 */
typedef int32_t (*posetgen_test)(void *user, const posetgen_instance *candidate);

/**
 * Your solver, called on the calling thread with a problem that it borrows. It sets the answer, which is "unknown"
 * until then, and returns 0. Any other value cancels the test. It must not throw or jump out.
 */
typedef int32_t (*posetgen_solver)(void *user,
                                   const posetgen_instance *problem,
                                   posetgen_answer *reply);

/**
 * Success.
 */
#define POSETGEN_OK 0

/**
 * An argument is null, out of range, or does not go with another.
 */
#define POSETGEN_ERROR_INVALID 1

/**
 * No poset meets the constraints, or none was found.
 */
#define POSETGEN_ERROR_UNSATISFIABLE 2

/**
 * The CPU lacks the vector tier.
 */
#define POSETGEN_ERROR_UNSUPPORTED 3

/**
 * The input is foreign, truncated, unfinished, corrupt or cyclic.
 */
#define POSETGEN_ERROR_DATA 4

/**
 * The output exists.
 */
#define POSETGEN_ERROR_EXISTS 5

/**
 * Another writer has the file.
 */
#define POSETGEN_ERROR_BUSY 6

/**
 * Memory could not be allocated.
 */
#define POSETGEN_ERROR_MEMORY 7

/**
 * The progress callback cancelled the call.
 */
#define POSETGEN_ERROR_CANCELLED 8

/**
 * The operating system refused something.
 */
#define POSETGEN_ERROR_IO 9

/**
 * A bug in posetgen. Free the handles that the call took.
 */
#define POSETGEN_ERROR_INTERNAL 10

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The message of the last error on this thread; never null. It lasts until the next error.
 */
const char *posetgen_last_error(void);

/**
 * Frees a string that the library made.
 */
void posetgen_string_free(char *string);

/**
 * The library's version, like "1.2.3". The string is static.
 */
const char *posetgen_version(void);

/**
 * The POSETGEN_ABI_VERSION that the library was built with.
 */
uint32_t posetgen_abi_version(void);

/**
 * The default version of the map from parameters and a number to a poset.
 */
uint32_t posetgen_stream_version(void);

/**
 * 1 if `simd` is a POSETGEN_SIMD constant that this CPU has, else 0.
 */
int32_t posetgen_simd_is_available(uint32_t simd);

/**
 * One cell of one instance. `options` hold wherever no factor says otherwise, and may be null for the defaults.
 */
posetgen_status posetgen_design_new(const posetgen_instance_options *options,
                                    posetgen_design **design);

/**
 * The design "j30", "j60", "j90", "j120", "mmlib50-v2", "mmlib100", "rg300", "mmlib50", "corner-cases",
 * "corner-cases-modes" or "corner-cases-lags".
 */
posetgen_status posetgen_design_preset(const char *name,
                                       posetgen_design **design);

/**
 * The jobs of a preset without the dummies, which is the n of its networks.
 */
posetgen_status posetgen_preset_size(const char *name, size_t *n);

/**
 * One cell with an instance's ranges, factors, strengths, modes and lags. For networks like its own, pass
 * posetgen_instance_poset to posetgen_options_like.
 */
posetgen_status posetgen_design_like(const posetgen_instance *instance,
                                     posetgen_design **design);

/**
 * A copy, which changes on its own.
 */
posetgen_status posetgen_design_clone(const posetgen_design *design, posetgen_design **copy);

/**
 * Frees a design.
 */
void posetgen_design_free(posetgen_design *design);

/**
 * Adds a factor or replaces its levels, as the command's flag of that name does: "covers" and "42,52", or
 * "minimal-lags" and "0..3". A switch takes "true" or "false", and "n" is the size.
 * Cells are in the order of an odometer, with the network's
 * factors turning slowest, and else the earlier ones; the command adds them in the order of its help.
 */
posetgen_status posetgen_design_vary(posetgen_design *design,
                                     const char *name,
                                     const char *levels);

/**
 * The instances in each cell.
 */
posetgen_status posetgen_design_set_count(posetgen_design *design, uint64_t count);

/**
 * Selects the instances with these numbers, as the whole design has them.
 */
posetgen_status posetgen_design_set_only(posetgen_design *design,
                                         const uint64_t *numbers,
                                         size_t length);

/**
 * Selects part `index` (from 0) of `shards` equal parts.
 */
posetgen_status posetgen_design_set_shard(posetgen_design *design, uint64_t index, uint64_t shards);

/**
 * Unless `on` is 0, posetgen_design_write puts each known schedule into the folder "schedules".
 */
posetgen_status posetgen_design_set_schedules(posetgen_design *design, int32_t on);

/**
 * No corner case has any of these traits, like "huge-durations,repeated-arcs", and a test gives no problem one.
 */
posetgen_status posetgen_design_set_without(posetgen_design *design,
                                            const char *traits);

/**
 * A line for each option that has no effect in any cell; empty if there is none.
 */
posetgen_status posetgen_design_warnings(const posetgen_design *design, char **text);

/**
 * The design's warnings, with what its problems do not keep of these networks. `format` is that of their files, or
 * POSETGEN_DEFAULT for problems in memory.
 */
posetgen_status posetgen_design_warnings_for(const posetgen_design *design,
                                             const posetgen_options *networks,
                                             uint32_t format,
                                             char **text);

/**
 * The number of cells.
 */
posetgen_status posetgen_design_cells(const posetgen_design *design, size_t *cells);

/**
 * The number of instances in all cells, selected or not. Each cell has as many, one after another.
 */
posetgen_status posetgen_design_instances(const posetgen_design *design, uint64_t *count);

/**
 * The levels of a cell, counted from 0, like "covers=42,resource_factor=0.25".
 */
posetgen_status posetgen_design_cell(const posetgen_design *design, size_t cell, char **text);

/**
 * Writes the instances of posetgen_problems_new into the folder `path`, and a manifest.csv.
 * POSETGEN_DEFAULT chooses a format that holds them.
 */
posetgen_status posetgen_design_write(const posetgen_design *design,
                                      const posetgen_options *networks,
                                      uint64_t first,
                                      uint32_t format,
                                      const char *path,
                                      uint32_t existing);

/**
 * The instance of posetgen_problems_new that has this number. It costs its own cell's pilot, and one group of
 * networks.
 */
posetgen_status posetgen_design_problem(const posetgen_design *design,
                                        const posetgen_options *networks,
                                        uint64_t first,
                                        uint64_t number,
                                        posetgen_instance **instance);

/**
 * A design's selected instances, with the size, seed and distribution of `networks`. They are those that the command
 * writes. The whole design is numbered from `first`, which gives each cell other networks. Their pilots run here. It
 * keeps neither argument.
 */
posetgen_status posetgen_problems_new(const posetgen_design *design,
                                      const posetgen_options *networks,
                                      uint64_t first,
                                      posetgen_problems **problems);

/**
 * Frees them.
 */
void posetgen_problems_free(posetgen_problems *problems);

/**
 * Makes the instance with this number the next one, in constant time.
 */
posetgen_status posetgen_problems_seek(posetgen_problems *problems, uint64_t number);

/**
 * Draws the next instance, on the calling thread. After the last one it gives null.
 */
posetgen_status posetgen_problems_next(posetgen_problems *problems, posetgen_instance **instance);

/**
 * Why some networks may not have the distribution that you expect; empty if there is no such reason.
 */
posetgen_status posetgen_problems_caveat(const posetgen_problems *problems,
                                         char **caveat);

/**
 * `count` posets from number `first`, in a new file.
 */
posetgen_status posetgen_file_options_new(uint64_t first,
                                          uint64_t count,
                                          posetgen_file_options **options);

/**
 * Frees file options.
 */
void posetgen_file_options_free(posetgen_file_options *options);

/**
 * Only part `index` (from 0) of `shards` equal parts, for posetgen_file_merge to join.
 */
posetgen_status posetgen_file_options_set_shard(posetgen_file_options *options,
                                                uint64_t index,
                                                uint64_t shards);

/**
 * What records hold: a POSETGEN_RELATION constant. The default is the closure, or a DAG's
 * edges.
 */
posetgen_status posetgen_file_options_set_relation(posetgen_file_options *options,
                                                   uint32_t relation);

/**
 * What to do if the file exists: a POSETGEN_EXISTING constant.
 */
posetgen_status posetgen_file_options_set_existing(posetgen_file_options *options,
                                                   uint32_t existing);

/**
 * Writes a binary file. The generator's position plays no part. A cancelled file is left
 * unfinished, for POSETGEN_EXISTING_RESUME. Truncating it meanwhile is an error, or raises SIGBUS.
 */
posetgen_status posetgen_generator_write_file(posetgen_generator *generator,
                                              const char *path,
                                              const posetgen_file_options *options,
                                              posetgen_progress progress,
                                              void *user);

/**
 * The seed in a file's header, finished or not.
 */
posetgen_status posetgen_file_stored_seed(const char *path, uint64_t *seed);

/**
 * Joins `count` shards, in any order, into the file that a single run would have written.
 */
posetgen_status posetgen_file_merge(const char *const *shards,
                                    size_t count,
                                    const char *path,
                                    uint32_t existing,
                                    size_t threads,
                                    posetgen_progress progress,
                                    void *user);

/**
 * As posetgen_file_merge. If `sync` is not 0, it waits until the file is on the disk.
 */
posetgen_status posetgen_file_merge_sync(const char *const *shards,
                                         size_t count,
                                         const char *path,
                                         uint32_t existing,
                                         size_t threads,
                                         int32_t sync,
                                         posetgen_progress progress,
                                         void *user);

/**
 * Opens a complete file. Other programs must not truncate or edit it while it is open.
 */
posetgen_status posetgen_file_open(const char *path, posetgen_file **file);

/**
 * Closes a file.
 */
void posetgen_file_free(posetgen_file *file);

/**
 * Lends the parameters that the posets were drawn from.
 */
posetgen_status posetgen_file_spec(const posetgen_file *file, const posetgen_spec **spec);

/**
 * The number of the first poset in the file.
 */
posetgen_status posetgen_file_first(const posetgen_file *file, uint64_t *first);

/**
 * The number of posets in the file.
 */
posetgen_status posetgen_file_count(const posetgen_file *file, uint64_t *count);

/**
 * What the records hold: a POSETGEN_RELATION constant.
 */
posetgen_status posetgen_file_relation(const posetgen_file *file, uint32_t *relation);

/**
 * The bytes in each row of a record: 1, 2, 4 or a multiple of 8.
 */
posetgen_status posetgen_file_row_bytes(const posetgen_file *file, size_t *row_bytes);

/**
 * The header's fields, in a POSETGEN_STYLE.
 */
posetgen_status posetgen_file_describe(const posetgen_file *file, uint32_t style, char **text);

/**
 * Lends poset number `k` without a copy: n little-endian rows, aligned for their width,
 * `length` bytes in all. Its block is checked against its checksum on first use.
 */
posetgen_status posetgen_file_record(const posetgen_file *file,
                                     uint64_t k,
                                     const uint8_t **record,
                                     size_t *length);

/**
 * Poset number `k`, copied and validated.
 */
posetgen_status posetgen_file_poset(const posetgen_file *file, uint64_t k, posetgen_poset **poset);

/**
 * Checks every checksum, and that every record is a poset.
 */
posetgen_status posetgen_file_verify(const posetgen_file *file,
                                     size_t threads,
                                     posetgen_progress progress,
                                     void *user);

/**
 * A generator at poset 0. It does not keep `options`.
 */
posetgen_status posetgen_generator_new(const posetgen_options *options,
                                       posetgen_generator **generator);

/**
 * Frees a generator.
 */
void posetgen_generator_free(posetgen_generator *generator);

/**
 * Lends the next poset, until the generator is next used or freed. Posets are drawn in groups,
 * so one at a time is cheap.
 */
posetgen_status posetgen_generator_next(posetgen_generator *generator,
                                        const posetgen_poset **poset);

/**
 * Writes the next `count` posets to `rows`, which has room for `length` words. A poset is n
 * rows of (n + 63) / 64 words; bit j % 64 of word j / 64 of row i says that (i, j) is in
 * `relation`, a POSETGEN_RELATION constant.
 */
posetgen_status posetgen_generator_fill(posetgen_generator *generator,
                                        size_t count,
                                        uint32_t relation,
                                        uint64_t *rows,
                                        size_t length);

/**
 * A generator at the same poset, which goes on by itself. No pilot runs again.
 */
posetgen_status posetgen_generator_clone(const posetgen_generator *generator,
                                         posetgen_generator **copy);

/**
 * The words that one poset takes in posetgen_generator_fill.
 */
posetgen_status posetgen_generator_words_per_poset(const posetgen_generator *generator,
                                                   size_t *words);

/**
 * Makes poset number `k` the next one, in constant time.
 */
posetgen_status posetgen_generator_seek(posetgen_generator *generator, uint64_t k);

/**
 * The number of the next poset.
 */
posetgen_status posetgen_generator_position(const posetgen_generator *generator, uint64_t *k);

/**
 * Lends the generator's parameters, with their defaults filled in.
 */
posetgen_status posetgen_generator_spec(const posetgen_generator *generator,
                                        const posetgen_spec **spec);

/**
 * Durations and demands from 1 to 10, four resources, and a factor and a strength of 0.5. The
 * options are checked when they are used.
 */
posetgen_status posetgen_instance_options_new(posetgen_instance_options **options);

/**
 * Frees instance options.
 */
void posetgen_instance_options_free(posetgen_instance_options *options);

/**
 * Sets any option by its flag's name, such as "modes" or "minimal-lags". One value is given as both ends,
 * and a switch as 1 or 0.
 */
posetgen_status posetgen_instance_options_set(posetgen_instance_options *options,
                                              const char *name,
                                              double min,
                                              double max);

/**
 * The range of durations, within 1 to 100000.
 */
posetgen_status posetgen_instance_options_set_durations(posetgen_instance_options *options,
                                                        uint32_t min,
                                                        uint32_t max);

/**
 * The number of renewable resources, from 1 to 64.
 */
posetgen_status posetgen_instance_options_set_resources(posetgen_instance_options *options,
                                                        size_t resources);

/**
 * The range of the demands that are not zero, within 1 to 100000.
 */
posetgen_status posetgen_instance_options_set_demands(posetgen_instance_options *options,
                                                      uint32_t min,
                                                      uint32_t max);

/**
 * The share of demands that are not zero.
 */
posetgen_status posetgen_instance_options_set_resource_factor(posetgen_instance_options *options,
                                                              double factor);

/**
 * From 0 (capacity for the largest demand) to 1 (never short).
 */
posetgen_status posetgen_instance_options_set_resource_strength(posetgen_instance_options *options,
                                                                double strength);

/**
 * For task graphs, the mean data on an arc over the mean work of a task. The default is 1.
 */
posetgen_status posetgen_instance_options_set_ccr(posetgen_instance_options *options, double ccr);

/**
 * For line balancing, the time of a station. The default is twice the longest duration allowed.
 */
posetgen_status posetgen_instance_options_set_cycle_time(posetgen_instance_options *options,
                                                         uint32_t cycle_time);

/**
 * Durations and resources for a poset. With the poset's own seed and number `k`, it is the
 * instance that the command writes.
 */
posetgen_status posetgen_instance_new(const posetgen_poset *poset,
                                      const posetgen_instance_options *options,
                                      uint64_t seed,
                                      uint64_t k,
                                      posetgen_instance **instance);

/**
 * As posetgen_instance_new, for a DAG in `length` words of bit rows, as posetgen_generator_fill writes
 * its edges. The formats of task graphs then hold them all.
 */
posetgen_status posetgen_instance_of_dag(size_t n,
                                         const uint64_t *rows,
                                         size_t length,
                                         const posetgen_instance_options *options,
                                         uint64_t seed,
                                         uint64_t k,
                                         posetgen_instance **instance);

/**
 * Frees an instance.
 */
void posetgen_instance_free(posetgen_instance *instance);

/**
 * Lends the duration of each job; `length` is the number of jobs, with the dummies.
 */
posetgen_status posetgen_instance_durations(const posetgen_instance *instance,
                                            const uint32_t **durations,
                                            size_t *length);

/**
 * Lends the capacity of each resource.
 */
posetgen_status posetgen_instance_capacities(const posetgen_instance *instance,
                                             const uint32_t **capacities,
                                             size_t *length);

/**
 * Lends what a job needs of each resource.
 */
posetgen_status posetgen_instance_demands(const posetgen_instance *instance,
                                          size_t job,
                                          const uint32_t **demands,
                                          size_t *length);

/**
 * Lends the jobs that directly follow a job.
 */
posetgen_status posetgen_instance_successors(const posetgen_instance *instance,
                                             size_t job,
                                             const uint32_t **successors,
                                             size_t *length);

/**
 * The edges of its DAG that the successors leave out, since other paths imply them: two items for each, into a
 * buffer of `length` items. With a null buffer it only counts the edges.
 */
posetgen_status posetgen_instance_implied_arcs(const posetgen_instance *instance,
                                               uint32_t *jobs,
                                               size_t length,
                                               size_t *count);

/**
 * The number that it was drawn with.
 */
posetgen_status posetgen_instance_number(const posetgen_instance *instance, uint64_t *k);

/**
 * The index for posetgen_design_cell. It is POSETGEN_ERROR_INVALID unless the instance came from a design.
 */
posetgen_status posetgen_instance_cell(const posetgen_instance *instance,
                                       size_t *cell);

/**
 * How many modes a job has. The durations and demands above are those of mode 0.
 */
posetgen_status posetgen_instance_modes(const posetgen_instance *instance,
                                        size_t job,
                                        size_t *modes);

/**
 * The duration of a job in a mode.
 */
posetgen_status posetgen_instance_mode_duration(const posetgen_instance *instance,
                                                size_t job,
                                                size_t mode,
                                                uint32_t *duration);

/**
 * Lends the demands of a job in a mode: for the renewable resources, and then for the others.
 */
posetgen_status posetgen_instance_mode_demands(const posetgen_instance *instance,
                                               size_t job,
                                               size_t mode,
                                               const uint32_t **demands,
                                               size_t *length);

/**
 * Lends what all jobs together may use of each non-renewable resource.
 */
posetgen_status posetgen_instance_budgets(const posetgen_instance *instance,
                                          const uint32_t **budgets,
                                          size_t *length);

/**
 * Lends its time lags, sorted. If there are any, they hold in place of the rule that a job starts after
 * its predecessors have ended.
 */
posetgen_status posetgen_instance_lags(const posetgen_instance *instance,
                                       const posetgen_lag **lags,
                                       size_t *length);

/**
 * A feasible schedule: a start and a mode for each job, in two buffers of `length` items. The last start is
 * its makespan. It is POSETGEN_ERROR_UNSATISFIABLE if the instance is infeasible, was drawn with "allow-infeasible",
 * or if it is your own and a quick search finds none.
 */
posetgen_status posetgen_instance_schedule(const posetgen_instance *instance,
                                           uint64_t *starts,
                                           uint32_t *modes,
                                           size_t length);

/**
 * The makespan if resources were unlimited.
 */
posetgen_status posetgen_instance_critical_path(const posetgen_instance *instance,
                                                uint64_t *length);

/**
 * The instance as the text of a file, in a POSETGEN_INSTANCE_FORMAT that can hold its modes or lags.
 */
posetgen_status posetgen_instance_render(const posetgen_instance *instance,
                                         uint32_t format,
                                         char **text);

/**
 * Writes an instance for each poset into the folder `path`, and a manifest.csv.
 */
posetgen_status posetgen_sample_write_instances(const posetgen_sample *sample,
                                                const posetgen_instance_options *options,
                                                uint64_t seed,
                                                uint32_t format,
                                                const char *path,
                                                uint32_t existing);

/**
 * Checks a schedule: a start and a mode for each job, with both dummies or with neither. There may be no modes if no
 * job has several. A start from 2^63 is taken for a negative one. An infeasible schedule is no error.
 *
 * `first` is 0, or 1 for a language that counts so: the number of the first mode, and in violations of the first job
 * and resource.
 */
posetgen_status posetgen_instance_judge(const posetgen_instance *instance,
                                        const uint64_t *starts,
                                        size_t starts_length,
                                        const uint32_t *modes,
                                        size_t modes_length,
                                        uint32_t first,
                                        posetgen_judgement **judgement);

/**
 * Frees a judgement.
 */
void posetgen_judgement_free(posetgen_judgement *judgement);

/**
 * How many violations it names. The schedule is feasible if there is none.
 */
posetgen_status posetgen_judgement_violations(const posetgen_judgement *judgement, size_t *count);

/**
 * When the last job ends, whether or not the schedule is feasible.
 */
posetgen_status posetgen_judgement_makespan(const posetgen_judgement *judgement,
                                            uint64_t *makespan);

/**
 * The violations in words, one a line, or else the makespan. Jobs count as in the schedule's arrays.
 */
posetgen_status posetgen_judgement_text(const posetgen_judgement *judgement,
                                        char **text);

/**
 * How many violations it has as values: all of them, up to 10,000.
 */
posetgen_status posetgen_judgement_details(const posetgen_judgement *judgement, size_t *count);

/**
 * One of them, counted from 0 in the order of the text.
 */
posetgen_status posetgen_judgement_detail(const posetgen_judgement *judgement,
                                          size_t index,
                                          posetgen_violation *violation);

/**
 * A Gantt chart as SVG, of a schedule as posetgen_instance_judge takes it, with every violation marked and listed.
 */
posetgen_status posetgen_instance_gantt(const posetgen_instance *instance,
                                        const uint64_t *starts,
                                        size_t starts_length,
                                        const uint32_t *modes,
                                        size_t modes_length,
                                        uint32_t first,
                                        char **svg);

/**
 * Uniform labelled posets on `n` elements, on every core. The options are checked together when
 * a generator is made.
 */
posetgen_status posetgen_options_new(size_t n, uint64_t seed, posetgen_options **options);

/**
 * As posetgen_options_new, for posets with this one's size, relations, covers, height, minimal and
 * maximal elements, and largest degrees as bounds. Setters override any of those. With the dag
 * method its covers stand for edges.
 */
posetgen_status posetgen_options_like(const posetgen_poset *poset,
                                      uint64_t seed,
                                      posetgen_options **options);

/**
 * A copy, which changes on its own.
 */
posetgen_status posetgen_options_clone(const posetgen_options *options, posetgen_options **copy);

/**
 * Frees options.
 */
void posetgen_options_free(posetgen_options *options);

/**
 * The stream version, from 1 to 5. Each draws other posets of the same distribution. The default is 1, so that a
 * seed keeps its posets in every release. Choose 5 for new work: it is the fastest, and has the shortest pilots.
 */
posetgen_status posetgen_options_set_stream(posetgen_options *options,
                                            uint32_t version);

/**
 * The distribution to draw from: a POSETGEN_METHOD constant.
 */
posetgen_status posetgen_options_set_method(posetgen_options *options, uint32_t method);

/**
 * Overrides the calibrated sweeps of the uniform method.
 */
posetgen_status posetgen_options_set_sweeps(posetgen_options *options, uint64_t sweeps);

/**
 * Overrides the steps of the metropolis and dag methods. With constraints on the uniform method,
 * it selects the chain on Hasse diagrams and overrides its length.
 */
posetgen_status posetgen_options_set_steps(posetgen_options *options, uint64_t steps);

/**
 * The edge probability of the graph-order method.
 */
posetgen_status posetgen_options_set_p(posetgen_options *options, double p);

/**
 * The number of orders that the linear-orders method intersects.
 */
posetgen_status posetgen_options_set_dimension(posetgen_options *options, uint64_t dimension);

/**
 * Only posets for which a POSETGEN_CONSTRAINT lies from `min` to `max`, both included. The distribution is
 * uniform on those; posetgen_spec_caveat says when it may not be. With constraints, making a
 * generator runs a pilot, which takes from milliseconds to several seconds.
 */
posetgen_status posetgen_options_set_constraint(posetgen_options *options,
                                                uint32_t constraint,
                                                size_t min,
                                                size_t max);

/**
 * Exactly this many comparable pairs.
 */
posetgen_status posetgen_options_set_relations(posetgen_options *options, size_t relations);

/**
 * The number of relations nearest to this share of all pairs.
 */
posetgen_status posetgen_options_set_order_strength(posetgen_options *options, double strength);

/**
 * Only posets whose height is from `min` to `max`, both included.
 */
posetgen_status posetgen_options_set_height(posetgen_options *options, size_t min, size_t max);

/**
 * Only posets whose width is from `min` to `max`, both included.
 */
posetgen_status posetgen_options_set_width(posetgen_options *options, size_t min, size_t max);

/**
 * If not 0, only connected posets.
 */
posetgen_status posetgen_options_set_connected(posetgen_options *options, int32_t connected);

/**
 * If not 0, isomorphism classes are equally likely.
 */
posetgen_status posetgen_options_set_unlabelled(posetgen_options *options, int32_t unlabelled);

/**
 * If not 0, naturally labelled posets are equally likely: every relation goes from a lower number to
 * a higher one, as in PSPLIB's networks.
 */
posetgen_status posetgen_options_set_natural(posetgen_options *options,
                                             int32_t natural);

/**
 * At most this many threads; 0 means one for each core. They never change a result.
 */
posetgen_status posetgen_options_set_threads(posetgen_options *options, size_t threads);

/**
 * If not 0, calls that write files from these options wait until those are on the disk.
 */
posetgen_status posetgen_options_set_sync(posetgen_options *options, int32_t sync);

/**
 * Forces a vector tier: a POSETGEN_SIMD constant. It never changes a result.
 */
posetgen_status posetgen_options_set_simd(posetgen_options *options, uint32_t simd);

/**
 * The poset that a DAG generates. `edges` has `length` items, two for each edge.
 */
posetgen_status posetgen_poset_from_edges(size_t n,
                                          const uint32_t *edges,
                                          size_t length,
                                          posetgen_poset **poset);

/**
 * The poset that a DAG generates, from `length` words of bit rows as in
 * posetgen_generator_fill.
 */
posetgen_status posetgen_poset_from_rows(size_t n,
                                         const uint64_t *rows,
                                         size_t length,
                                         posetgen_poset **poset);

/**
 * A copy of your own.
 */
posetgen_status posetgen_poset_clone(const posetgen_poset *poset, posetgen_poset **copy);

/**
 * Frees a poset that is yours.
 */
void posetgen_poset_free(posetgen_poset *poset);

/**
 * The number of elements.
 */
posetgen_status posetgen_poset_size(const posetgen_poset *poset, size_t *n);

/**
 * Lends the strict order, as `length` words of bit rows as in posetgen_generator_fill.
 */
posetgen_status posetgen_poset_rows(const posetgen_poset *poset,
                                    const uint64_t **rows,
                                    size_t *length);

/**
 * How `i` stands to `j`: a POSETGEN_COMPARE constant.
 */
posetgen_status posetgen_poset_compare(const posetgen_poset *poset,
                                       size_t i,
                                       size_t j,
                                       uint32_t *comparison);

/**
 * The number that a POSETGEN_STATISTIC constant names. These also give the lengths that the
 * buffers below need.
 */
posetgen_status posetgen_poset_statistic(const posetgen_poset *poset,
                                         uint32_t statistic,
                                         size_t *value);

/**
 * The share of pairs that are comparable.
 */
posetgen_status posetgen_poset_order_strength(const posetgen_poset *poset, double *strength);

/**
 * The base-2 logarithm of the number of DAGs with this closure.
 */
posetgen_status posetgen_poset_log2_class_size(const posetgen_poset *poset, size_t *exponent);

/**
 * Writes the covers as i, j, i, j and so on, sorted. It needs twice POSETGEN_STATISTIC_COVERS
 * items.
 */
posetgen_status posetgen_poset_cover_edges(const posetgen_poset *poset,
                                           uint32_t *edges,
                                           size_t length);

/**
 * Writes the covers in compressed sparse rows: those of i are successors[offsets[i]] up to
 * successors[offsets[i + 1]]. It needs n + 1 offsets and POSETGEN_STATISTIC_COVERS successors.
 */
posetgen_status posetgen_poset_successors(const posetgen_poset *poset,
                                          uint32_t *offsets,
                                          size_t offsets_length,
                                          uint32_t *successors,
                                          size_t successors_length);

/**
 * Writes all n elements, each after those below it.
 */
posetgen_status posetgen_poset_topological_order(const posetgen_poset *poset,
                                                 uint32_t *elements,
                                                 size_t length);

/**
 * Writes the minimal elements. It needs POSETGEN_STATISTIC_MINIMAL items.
 */
posetgen_status posetgen_poset_minimal_elements(const posetgen_poset *poset,
                                                uint32_t *elements,
                                                size_t length);

/**
 * Writes the maximal elements. It needs POSETGEN_STATISTIC_MAXIMAL items.
 */
posetgen_status posetgen_poset_maximal_elements(const posetgen_poset *poset,
                                                uint32_t *elements,
                                                size_t length);

/**
 * A layered Hasse diagram, for at most 1024 elements.
 */
posetgen_status posetgen_poset_svg(const posetgen_poset *poset, char **svg);

/**
 * `count` posets from number `first`, drawn when they are needed. It does not keep `options`.
 */
posetgen_status posetgen_sample_generate(const posetgen_options *options,
                                         uint64_t first,
                                         uint64_t count,
                                         posetgen_sample **sample);

/**
 * The posets of a file in any known format, or of a folder of those. It is read when the sample is used.
 */
posetgen_status posetgen_sample_open(const char *path,
                                     posetgen_sample **sample);

/**
 * The posets of `length` bytes of digraph6 text, which is copied.
 */
posetgen_status posetgen_sample_from_digraph6(const char *text,
                                              size_t length,
                                              posetgen_sample **sample);

/**
 * The posets of `count` files or folders, whose sizes may differ. `format` is a
 * POSETGEN_INPUT_FORMAT, or POSETGEN_DEFAULT to tell each from its content and name.
 */
posetgen_status posetgen_sample_read(const char *const *paths,
                                     size_t count,
                                     uint32_t format,
                                     posetgen_sample **sample);

/**
 * As posetgen_sample_read, for `length` bytes of text, which are copied.
 */
posetgen_status posetgen_sample_from_text(const char *text,
                                          size_t length,
                                          uint32_t format,
                                          posetgen_sample **sample);

/**
 * Frees a sample.
 */
void posetgen_sample_free(posetgen_sample *sample);

/**
 * Only `count` posets, from number `first`.
 */
posetgen_status posetgen_sample_set_range(posetgen_sample *sample, uint64_t first, uint64_t count);

/**
 * The columns of its tables: the key that the others name, the predecessors or lower ends, and the
 * successors or upper ends. Each is a heading in UTF-8, a number from 1, or null to have it told. The
 * key "0" stands for the rows' own numbers.
 */
posetgen_status posetgen_sample_set_columns(posetgen_sample *sample,
                                            const char *key,
                                            const char *predecessors,
                                            const char *successors);

/**
 * If not 0, a name that has no row in a table of tasks is a task, and not an error.
 */
posetgen_status posetgen_sample_set_allow_missing(posetgen_sample *sample, int32_t allow);

/**
 * How its tables are read, a line for each way: the format and the columns.
 */
posetgen_status posetgen_sample_readings(const posetgen_sample *sample, char **text);

/**
 * At most this many threads; 0 means one for each core.
 */
posetgen_status posetgen_sample_set_threads(posetgen_sample *sample, size_t threads);

/**
 * If not 0, calls that write files from this sample wait until those are on the disk.
 */
posetgen_status posetgen_sample_set_sync(posetgen_sample *sample, int32_t sync);

/**
 * The callback for each pass.
 */
posetgen_status posetgen_sample_set_progress(posetgen_sample *sample,
                                             posetgen_progress progress,
                                             void *user);

/**
 * Poset number `k`, whatever the range.
 */
posetgen_status posetgen_sample_poset(const posetgen_sample *sample,
                                      uint64_t k,
                                      posetgen_poset **poset);

/**
 * As posetgen_poset_svg for poset number `k`, with the names that its file gives.
 */
posetgen_status posetgen_sample_svg(const posetgen_sample *sample, uint64_t k, char **svg);

/**
 * As posetgen_sample_write_text, with a file for each poset in the folder `path`.
 */
posetgen_status posetgen_sample_write_folder(const posetgen_sample *sample,
                                             uint32_t format,
                                             uint32_t relation,
                                             const char *path,
                                             uint32_t existing);

/**
 * Writes the posets in a POSETGEN_FORMAT. POSETGEN_DEFAULT as the relation gives the covers, or
 * a DAG's edges.
 */
posetgen_status posetgen_sample_write_text(const posetgen_sample *sample,
                                           uint32_t format,
                                           uint32_t relation,
                                           const char *path,
                                           uint32_t existing);

/**
 * Writes a row of statistics for each poset, in a POSETGEN_STYLE.
 */
posetgen_status posetgen_sample_write_rows(const posetgen_sample *sample,
                                           uint32_t style,
                                           const char *path,
                                           uint32_t existing);

/**
 * 1 if it is known to have no schedule, as some corner cases are, and else 0.
 */
posetgen_status posetgen_instance_is_infeasible(const posetgen_instance *instance,
                                                int32_t *is_infeasible);

/**
 * The oddities that it has, like "zero-durations,shuffled".
 */
posetgen_status posetgen_instance_traits(const posetgen_instance *instance, char **text);

/**
 * Finds an optimal schedule of a small problem, or proves that there is none, within so many steps. No clock is read,
 * so the answer is the same on every machine. POSETGEN_DEFAULT_STEPS settle a dozen jobs, and often thirty.
 */
posetgen_status posetgen_instance_solve(const posetgen_instance *instance,
                                        uint64_t steps,
                                        posetgen_solution **solution);

/**
 * Frees a solution.
 */
void posetgen_solution_free(posetgen_solution *solution);

/**
 * What was proved, as a POSETGEN_SOLVE.
 */
posetgen_status posetgen_solution_status(const posetgen_solution *solution, uint32_t *status);

/**
 * No schedule is shorter. If the solution is optimal, this is its makespan.
 */
posetgen_status posetgen_solution_lower_bound(const posetgen_solution *solution, uint64_t *bound);

/**
 * How many steps it took.
 */
posetgen_status posetgen_solution_steps(const posetgen_solution *solution, uint64_t *steps);

/**
 * Its best schedule, as posetgen_instance_schedule gives one. It is POSETGEN_ERROR_UNSATISFIABLE if it has none.
 */
posetgen_status posetgen_solution_schedule(const posetgen_solution *solution,
                                           uint64_t *starts,
                                           uint32_t *modes,
                                           size_t length);

/**
 * An instance of your own. A cycle is POSETGEN_ERROR_DATA. The first and the last job are its dummies if they take no
 * time, need nothing, and come before and after all others. If not, dummies are added, and job j becomes job j + 1.
 */
posetgen_status posetgen_instance_from_arrays(const posetgen_arrays *arrays,
                                              posetgen_instance **instance);

/**
 * As `posetgen_instance_from_arrays`, with any of the `flags` POSETGEN_KEEP_REPEATED_ARCS and
 * POSETGEN_ALLOW_POSITIVE_CYCLES.
 */
posetgen_status posetgen_instance_from_arrays_with(const posetgen_arrays *arrays,
                                                   uint32_t flags,
                                                   posetgen_instance **instance);

/**
 * The whole problem in a file of any POSETGEN_INSTANCE_FORMAT. Its jobs keep their order.
 */
posetgen_status posetgen_instance_read(const char *path, posetgen_instance **instance);

/**
 * Writes a file whole or not at all, in the format that its extension names.
 */
posetgen_status posetgen_instance_save(const posetgen_instance *instance,
                                       const char *path,
                                       uint32_t existing);

/**
 * The POSETGEN_INSTANCE_FORMAT that has this name, or that the extension of this path names.
 */
posetgen_status posetgen_instance_format_named(const char *name, uint32_t *format);

/**
 * If it was read: a line for each thing in its file that it does not have, or has in another form.
 */
posetgen_status posetgen_instance_read_warnings(const posetgen_instance *instance, char **text);

/**
 * A line for each thing that a file of this format would leave out, add or rename.
 */
posetgen_status posetgen_instance_write_warnings(const posetgen_instance *instance,
                                                 uint32_t format,
                                                 char **text);

/**
 * A copy to keep.
 */
posetgen_status posetgen_instance_clone(const posetgen_instance *instance,
                                        posetgen_instance **copy);

/**
 * Its network without the dummies, in which element x is job x + 1.
 */
posetgen_status posetgen_instance_poset(const posetgen_instance *instance, posetgen_poset **poset);

/**
 * All jobs, each after its predecessors, into a buffer of `length` items. A drawn instance is in such an order.
 */
posetgen_status posetgen_instance_topological_order(const posetgen_instance *instance,
                                                    uint32_t *jobs,
                                                    size_t length);

/**
 * No schedule is shorter: the greatest of the critical path and each resource's work over its capacity.
 */
posetgen_status posetgen_instance_lower_bound(const posetgen_instance *instance,
                                              uint64_t *bound);

/**
 * The least makespan, which posetgen_instance_schedule reaches. It is POSETGEN_ERROR_UNSATISFIABLE unless the instance
 * knows it: one drawn with "known-optimum", most corner cases, and small ones shrunk from those. For others, see
 * posetgen_instance_solve.
 */
posetgen_status posetgen_instance_optimum(const posetgen_instance *instance,
                                          uint64_t *optimum);

/**
 * A small problem on which the test still fails, as it must on this one. Every candidate is feasible if this one is.
 */
posetgen_status posetgen_instance_shrink(const posetgen_instance *instance,
                                         posetgen_test test,
                                         void *user,
                                         posetgen_instance **shrunk);

/**
 * The parameter that a POSETGEN_SPEC constant names. It is an error if the spec has none.
 */
posetgen_status posetgen_spec_get(const posetgen_spec *spec, uint32_t parameter, uint64_t *value);

/**
 * The range that a POSETGEN_CONSTRAINT is held to. It is an error if the spec has none.
 */
posetgen_status posetgen_spec_constraint(const posetgen_spec *spec,
                                         uint32_t constraint,
                                         size_t *min,
                                         size_t *max);

/**
 * The edge probability. It is an error if the method has none.
 */
posetgen_status posetgen_spec_p(const posetgen_spec *spec, double *p);

/**
 * Why the posets may be further from their distribution than a user would expect; empty if they are not.
 */
posetgen_status posetgen_spec_caveat(const posetgen_spec *spec,
                                     char **caveat);

/**
 * Poset `k` of the metropolis method by the paper's naive algorithm, to benchmark against.
 */
posetgen_status posetgen_spec_naive_poset(const posetgen_spec *spec,
                                          uint64_t k,
                                          posetgen_poset **poset);

/**
 * Measures every poset.
 */
posetgen_status posetgen_sample_summary(const posetgen_sample *sample, posetgen_summary **summary);

/**
 * Frees a summary.
 */
void posetgen_summary_free(posetgen_summary *summary);

/**
 * The number of elements of each poset.
 */
posetgen_status posetgen_summary_size(const posetgen_summary *summary, size_t *n);

/**
 * The number of posets.
 */
posetgen_status posetgen_summary_count(const posetgen_summary *summary, uint64_t *count);

/**
 * The mean of a POSETGEN_STATISTIC; NaN for no posets.
 */
posetgen_status posetgen_summary_mean(const posetgen_summary *summary,
                                      uint32_t statistic,
                                      double *mean);

/**
 * The standard error of that mean; NaN for fewer than two posets.
 */
posetgen_status posetgen_summary_standard_error(const posetgen_summary *summary,
                                                uint32_t statistic,
                                                double *error);

/**
 * How many posets have this value of a POSETGEN_STATISTIC.
 */
posetgen_status posetgen_summary_frequency(const posetgen_summary *summary,
                                           uint32_t statistic,
                                           size_t value,
                                           uint64_t *count);

/**
 * The means and histograms, in a POSETGEN_STYLE.
 */
posetgen_status posetgen_summary_render(const posetgen_summary *summary,
                                        uint32_t style,
                                        char **text);

/**
 * The histograms as a picture.
 */
posetgen_status posetgen_summary_svg(const posetgen_summary *summary, char **svg);

/**
 * Tests the sample against a POSETGEN_LAW. POSETGEN_DEFAULT takes the distribution that a file's header
 * names, or the labelled one.
 */
posetgen_status posetgen_sample_check(const posetgen_sample *sample,
                                      uint32_t law,
                                      posetgen_report **report);

/**
 * Frees a report.
 */
void posetgen_report_free(posetgen_report *report);

/**
 * A POSETGEN_VERDICT constant. A sample of the right distribution is rejected about once in 1000 checks.
 */
posetgen_status posetgen_report_verdict(const posetgen_report *report,
                                        uint32_t *verdict);

/**
 * The empirical total variation distance, and what a perfect sampler would show. It is an error
 * if the posets are too large to count one by one.
 */
posetgen_status posetgen_report_total_variation(const posetgen_report *report,
                                                double *empirical,
                                                double *perfect);

/**
 * The report, test by test.
 */
posetgen_status posetgen_report_text(const posetgen_report *report, char **text);

/**
 * The report as a JSON object.
 */
posetgen_status posetgen_report_json(const posetgen_report *report, char **json);

/**
 * Answers with a schedule, as posetgen_instance_judge takes one. Unless `is_optimal` is 0, it claims that none is
 * shorter.
 */
posetgen_status posetgen_answer_schedule(posetgen_answer *reply,
                                         const uint64_t *starts,
                                         size_t starts_length,
                                         const uint32_t *modes,
                                         size_t modes_length,
                                         int32_t is_optimal);

/**
 * Answers that there is no schedule.
 */
posetgen_status posetgen_answer_infeasible(posetgen_answer *reply);

/**
 * Answers that the solver broke down, which fails the test.
 */
posetgen_status posetgen_answer_failed(posetgen_answer *reply, const char *message);

/**
 * Gives the solver each problem of posetgen_problems_new until it fails: by an infeasible schedule, by a false claim
 * of optimality or infeasibility, or by breaking down. That problem is then shrunk. A failure is no error.
 */
posetgen_status posetgen_design_test(const posetgen_design *design,
                                     const posetgen_options *networks,
                                     uint64_t first,
                                     posetgen_solver solver,
                                     void *user,
                                     posetgen_test_report **report);

/**
 * Tests a solver as `posetgen_design_test` does, on the 2,000 corner cases of seed 1.
 */
posetgen_status posetgen_test_solver(posetgen_solver solver,
                                     void *user,
                                     posetgen_test_report **report);

/**
 * Frees a report.
 */
void posetgen_test_report_free(posetgen_test_report *report);

/**
 * 1 if no answer was wrong, and else 0.
 */
posetgen_status posetgen_test_report_passed(const posetgen_test_report *report, int32_t *passed);

/**
 * The report for people: the small problem, what was wrong, the right answer, its traits, and how to replay it.
 */
posetgen_status posetgen_test_report_text(const posetgen_test_report *report,
                                          char **text);

/**
 * How many problems the solver got, with the one that it failed on.
 */
posetgen_status posetgen_test_report_problems(const posetgen_test_report *report, uint64_t *count);

/**
 * How the solver failed, as a POSETGEN_FAILURE. If it passed, this and the next three are POSETGEN_ERROR_INVALID.
 */
posetgen_status posetgen_test_report_kind(const posetgen_test_report *report,
                                          uint32_t *kind);

/**
 * A copy of the small problem, which knows its optimum unless it is too hard.
 */
posetgen_status posetgen_test_report_problem(const posetgen_test_report *report,
                                             posetgen_instance **problem);

/**
 * The number of the problem that it first failed on, for posetgen_design_problem.
 */
posetgen_status posetgen_test_report_number(const posetgen_test_report *report, uint64_t *number);

/**
 * The traits that the small problem still has, like "zero-durations,shuffled".
 */
posetgen_status posetgen_test_report_traits(const posetgen_test_report *report, char **text);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* POSETGEN_H */
