/* Small things that every benchmark needs. */
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include <fftc.h>

/* Prints the message and exits with `status`: 2 for bad usage, 1 for anything else. */
_Noreturn void die(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

double now_seconds(void);

/* Zeroed memory on a page boundary, for free(). Exits when there is none. */
void *page_alloc(size_t bytes);

/* Where `word` is among the comma-separated words in `list`, or -1. */
int list_index(const char *list, const char *word);
bool list_has(const char *list, const char *word);

/* A seeded generator: uniform in [0, bound), and in [-0.5, 0.5). */
uint64_t random_below(uint64_t *state, uint64_t bound);
double random_noise(uint64_t *state);

/* Arrays of either type. */
size_t scalar_bytes(fftc_type type);
double scalar_at(fftc_type type, const void *array, size_t index);
void set_scalar(fftc_type type, void *array, size_t index, double value);
void *fill_with_noise(fftc_type type, void *array, size_t count); /* returns `array` */

/* Relative L2 error in epsilons of the type; NaN if `values` holds one. */
double error_in_epsilons(fftc_type type, const void *values, const long double *exact,
                         size_t count);

#endif
