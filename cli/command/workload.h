/* What `bench` times: one call of a plan on random data. */
#ifndef CLI_COMMAND_WORKLOAD_H
#define CLI_COMMAND_WORKLOAD_H

#include "command/command.h"

struct Workload {
    fftc_status (*call)(const Workload *workload);
    const fftc_plan *plan;
    void *in, *out, *work;
    void *state;     /* for a kernel's own `call`, such as its stream */
    size_t capacity; /* frames that a stream's `out` has room for */
    double samples;  /* input samples that one call consumes */
    double error;    /* relative L2 error against a long-double reference; NAN if not measured */
};

/* Sets up fftc_execute_with on random input, and calls it once, so that `out` can be checked. */
bool prepare_block_workload(const fftc_plan *plan, Workload *workload);

/* Aligned reals, uniform in [-1, 1) and the same each time, or null. */
void *random_scalars(fftc_type type, size_t count);

/* The next of a repeatable sequence of 32-bit numbers. */
uint32_t next_random(uint64_t *state);

/* The squared norms behind a relative L2 error. Starts as zeros. */
typedef struct {
    long double error, norm;
} ErrorSums;

void add_error(ErrorSums *sums, long double _Complex got, long double _Complex expected);
double relative_error(const ErrorSums *sums);

#endif
