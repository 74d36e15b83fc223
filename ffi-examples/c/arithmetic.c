/* Prints some results of libm, which must be the same with and without posetgen (-DALONE). */
#include <errno.h>
#include <math.h>
#include <posetgen.h>
#include <stdio.h>

int main(void) {
#ifndef ALONE
    posetgen_options *options;
    if (posetgen_options_new(5, 1, &options) != POSETGEN_OK) return 1;
    posetgen_options_free(options);
#endif
    for (int k = -1; k < 100; k++) {
        errno = 0;
        printf("%a %a %a %a %a", sqrt(k), cbrt(k), fmod(7.5, k), fma(k, 0.1, 0.3), floor(k / 3.0));
        printf(" errno %d\n", errno);
    }
    return 0;
}
