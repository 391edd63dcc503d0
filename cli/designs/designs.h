/* fftc design: each kind of design is a Kernel whose `run` makes a filter and presents it. */
#ifndef CLI_DESIGNS_DESIGNS_H
#define CLI_DESIGNS_DESIGNS_H

#include "command/command.h"

typedef struct {
    fftc_design *design;
    const char *method;
    double rate;           /* 0 if unknown */
    const fftc_mask *mask; /* for the picture; may be null */
    /* A fit's own polynomials, for --json. */
    const double *b, *a;
    size_t b_count, a_count;
} Outcome;

/* Writes the coefficients, the report and the picture, and sees that the design is freed. */
bool present_design(const Request *request, const Outcome *outcome);

/* For defer. */
static inline void free_design(void *design) { fftc_design_free(design); }

extern const Option design_rate_option[], design_window_options[], design_output_options[];

static inline double requested_rate(const Arguments *arguments) {
    return option_number(arguments, "rate", 0);
}

/* Reads an option that must be given, with exactly `count` numbers. */
bool requested_edges(const Arguments *arguments, const char *name, size_t count, double *edges);

bool requested_design_window(const Arguments *arguments, fftc_window_kind fallback,
                             fftc_window *window);

#endif
