/* FIR filters and resamplers on the scoreboard: one real channel, in blocks of about 4096. */
#ifndef BENCH_FILTER_H
#define BENCH_FILTER_H

#include "harness/board.h"

enum { FILTER_BLOCK = 4096 };

typedef struct {
    fftc_type type;
    size_t block, capacity; /* samples in `in` and `out` */
    void *in, *out;
    size_t tap_count, up, down; /* a resampler has no taps, and its rates as `down` and `up` */
    double *taps;
    void *typed_taps;
    const char *algorithm; /* that the case forces on fftc; may be null */
    double rejection_db;   /* that every resampler must reach */
    double aim_db;         /* that fftc is asked for: what soxr is measured to reach */
} filter_case;

/* Heads each contender's state. */
typedef struct processor processor;
struct processor {
    /* Takes the case's block, and returns the samples written. */
    size_t (*process)(processor *self);
    void (*release)(processor *self); /* all but the struct itself */
    const filter_case *problem;
    bool aligned; /* its output is not delayed, but comes late */
};

/* Enters a processor from page_alloc, which has not run yet, and checks it. */
void enter_processor(race *heat, const char *library, const char *variant, processor *made);

/* What tones through a resampler show. */
typedef struct {
    double rejection_db, ripple_db;
    double delay; /* the most output samples by which one comes after its time */
} quality;

quality measure_quality(processor *resampler);

void enter_liquid_filter(race *heat);
void enter_fftw_filter(race *heat);
void enter_ipp_filter(race *heat, const settings *with);
void enter_ipp_resampler(race *heat, const settings *with);
void enter_soxr(race *heat);
double soxr_rejection(const race *heat);

extern const family filter_family;

#endif
