/* mpirun shards N COUNT SEED OUTPUT
 *
 * Each rank writes the shard OUTPUT.RANK, and rank 0 merges them, so the ranks need a shared file
 * system. Running it again with as many ranks resumes. */
#include <errno.h>
#include <mpi.h>
#include <posetgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void stop_unless(int condition, const char *message) {
    if (condition) return;
    fprintf(stderr, "shards: %s\n", message);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static void check(posetgen_status status) { stop_unless(status == POSETGEN_OK, posetgen_last_error()); }

static uint64_t number(const char *text) {
    char *end;
    errno = 0;
    uint64_t value = strtoull(text, &end, 10);
    stop_unless(*text >= '0' && *text <= '9' && !*end && !errno, "N, COUNT and SEED are whole numbers");
    return value;
}

static char *shard_path(const char *output, int rank) {
    size_t size = strlen(output) + 16;
    char *path = malloc(size);
    stop_unless(path != NULL, "out of memory");
    snprintf(path, size, "%s.%d", output, rank);
    return path;
}

static void write_shard(char **argv, int rank, int ranks) {
    posetgen_options *options;
    posetgen_generator *generator;
    posetgen_file_options *shard;
    char *path = shard_path(argv[4], rank);

    check(posetgen_options_new(number(argv[1]), number(argv[3]), &options));
    check(posetgen_options_set_threads(options, 1));
    check(posetgen_generator_new(options, &generator));
    check(posetgen_file_options_new(0, number(argv[2]), &shard));
    check(posetgen_file_options_set_shard(shard, (uint64_t)rank, (uint64_t)ranks));
    check(posetgen_file_options_set_existing(shard, POSETGEN_EXISTING_RESUME));
    check(posetgen_generator_write_file(generator, path, shard, NULL, NULL));

    posetgen_file_options_free(shard);
    posetgen_generator_free(generator);
    posetgen_options_free(options);
    free(path);
}

static void merge_shards(const char *output, int ranks) {
    char **paths = calloc((size_t)ranks, sizeof *paths);
    stop_unless(paths != NULL, "out of memory");
    for (int rank = 0; rank < ranks; rank++) paths[rank] = shard_path(output, rank);
    check(posetgen_file_merge((const char *const *)paths, (size_t)ranks, output, POSETGEN_EXISTING_RESUME, 1, NULL, NULL));
    for (int rank = 0; rank < ranks; rank++) free(paths[rank]);
    free(paths);
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    stop_unless(argc == 5, "usage: shards N COUNT SEED OUTPUT");

    write_shard(argv, rank, ranks);
    MPI_Barrier(MPI_COMM_WORLD);
    if (rank == 0) merge_shards(argv[4], ranks);
    return MPI_Finalize();
}
