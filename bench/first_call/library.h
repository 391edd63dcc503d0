/* A library with FFTW's interface, loaded by its path, so that two can race in one process. */
#ifndef BENCH_FIRST_CALL_LIBRARY_H
#define BENCH_FIRST_CALL_LIBRARY_H

#include <fftc.h>

typedef enum { KIND_C2C, KIND_R2C, KIND_C2R, KIND_DCT2, KIND_OTHER, KIND_COUNT } transform_kind;

typedef struct {
    transform_kind kind;
    fftc_type type;
    int length;
    int real_kind; /* FFTW's number, for the last two */
} problem;

typedef struct {
    void *(*plan_complex)(int n, void *in, void *out, int sign, unsigned flags);
    void *(*plan_from_real)(int n, void *in, void *out, unsigned flags);
    void *(*plan_to_real)(int n, void *in, void *out, unsigned flags);
    void *(*plan_real)(int n, void *in, void *out, int kind, unsigned flags);
    void (*execute)(void *plan);
    void (*destroy)(void *plan);
} library;

/* From `folder`, or for null the system's own. Exits if it is not there. */
library open_library(const char *folder, fftc_type type);

/* With FFTW_ESTIMATE. Exits if there is no plan. */
void *plan_with(const library *with, problem asked, void *in, void *out);

size_t output_scalars(problem asked);

#endif
