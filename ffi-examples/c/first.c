/* Prints the covers of a uniformly random poset on 32 elements. */
#include <posetgen.h>
#include <stdio.h>

int main(void) {
    posetgen_options *options = NULL;
    posetgen_generator *generator = NULL;
    const posetgen_poset *poset;
    uint32_t edges[2 * 16 * 16]; /* n elements have at most n * n / 4 covers */
    size_t covers = 0;

    int failed = posetgen_options_new(32, 1, &options)
        || posetgen_generator_new(options, &generator)
        || posetgen_generator_next(generator, &poset)
        || posetgen_poset_statistic(poset, POSETGEN_STATISTIC_COVERS, &covers)
        || posetgen_poset_cover_edges(poset, edges, sizeof edges / sizeof *edges);
    if (failed) fprintf(stderr, "%s\n", posetgen_last_error());
    for (size_t e = 0; !failed && e < covers; e++) printf("%u %u\n", edges[2 * e], edges[2 * e + 1]);

    posetgen_generator_free(generator);
    posetgen_options_free(options);
    return failed;
}
