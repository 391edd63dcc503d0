/* Sums of products of samples with taps, in registers: the inner loop of every filter that works
 * in the time domain. */
#ifndef FFTC_KERNELS_FIR_SUMS_H
#define FFTC_KERNELS_FIR_SUMS_H

#include "kernels/fir/fir.h"

/* The sums of two real filters that meet the same samples, such as the parts of complex taps. */
typedef struct {
    Complex by[2];
} Sum;

/* The imaginary part of a factor, as the real part of another. */
Factor imaginary_part(Lowering *low, Factor factor);

/* A long sum's terms take turns among several chains, to hide the adders' latency. */
enum { MAX_CHAINS = 4 };
Complex total_of_chains(Ir *ir, const Complex chains[MAX_CHAINS]);

/* Rows of outputs that share each vector of taps. Tap j of filter f is the real part of
 * weights[f](output, first_tap + j), so it may differ from lane to lane. */
typedef struct {
    int rows, taps, filters, chains;
    Factor weights[2];
    Index output, first_tap;
    const Index *given; /* or it is vector j * filters + f from here in BUFFER_PARAMETERS */
} Tile;

/* Adds each tap j times x[j * rows + r] to sums[r], in the open pass. */
void add_tile(Lowering *low, const Tile *tile, const Complex *x, Sum *sums);

typedef void AddTerms(Lowering *low, const void *context, const Index *chunk, Sum *sums);

/* Totals `count` vectors of sums over chunks of terms. Leaves a pass open, for storing them. */
Complex *sum_in_chunks(Lowering *low, const Fir *fir, int count, int64_t chunks,
                       AddTerms *add_terms, const void *context);

#endif
