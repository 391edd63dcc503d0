/* A resampler as a problem. Its plans choose filters, which are designed as they are lowered. */
#ifndef FFTC_KERNELS_RESAMPLE_RESAMPLER_H
#define FFTC_KERNELS_RESAMPLE_RESAMPLER_H

#include "codegen/stream/stream.h"
#include "design/interpolator.h"
#include "design/multirate.h"

enum { MOST_STAGES = 16 };

typedef struct {
    Problem problem;
    Channels channels;
    bool complex_samples;
    int64_t up, down;  /* the ratio, reduced */
    double pass, stop; /* in cycles a sample of the input */
    double attenuation_db, variation;
    int points;  /* of a polynomial that stands in for every filter; or 0 */
    bool copies; /* the output is the input */
} Resampler;

/* The `lower` of its family. */
void lower_resampler(Lowering *low, const Problem *problem, const Plan *plan);

/* A stage, and its place in a chain. One stage is sharp: it has the resampler's own transition. */
typedef struct {
    stage_method method;
    int64_t up, down;
    double rate; /* of its input, over the resampler's */
    bool sharp, follows_sharp;
    bool rejects_peak; /* of the images together, and not just their power */
    int64_t stages;    /* in the chain */
} ChainStage;

/* Sets what the stage's filter must do, or returns why it can have none. */
const char *mask_of(const Resampler *resampler, const ChainStage *stage, stage_mask *mask);

/* The interpolation of a signal at this rate. False if the rate is too low. */
bool design_interpolator(const Resampler *resampler, double rate, interpolator *made);

/* What the planner needs to know of both. */
extern const Fact MASK_FACTS[];

#endif
