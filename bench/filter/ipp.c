/* Intel IPP as a peer: its single-rate filter, both direct and by FFT; its multirate filter; and
 * its polyphase resampler, which is f32 only, with a Kaiser window sized to the quality. */
#include "harness/ipp.h"
#include "filter/filter.h"
#include "harness/support.h"

#include <ipp.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    processor head;
    void *spec, *work, *history[2];
    int turn;    /* which history is the old one */
    int margin;  /* of a resampler's input, on each side of the block */
    double time; /* of its next output */
} peer;

static void release(processor *self) {
    const peer *own = (const peer *)self;
    free(own->spec), free(own->work), free(own->history[0]), free(own->history[1]);
}

static size_t filter(processor *self) {
    peer *own = (peer *)self;
    const filter_case *problem = self->problem;
    const int steps = (int)(problem->block / problem->down);
    const bool one_rate = problem->up * problem->down == 1;
    void *old = own->history[own->turn], *next = own->history[!own->turn];
    own->turn = !own->turn;
    if (problem->type == FFTC_F32)
        (one_rate ? ippsFIRSR_32f : ippsFIRMR_32f)(problem->in, problem->out, steps, own->spec, old,
                                                   next, own->work);
    else
        (one_rate ? ippsFIRSR_64f : ippsFIRMR_64f)(problem->in, problem->out, steps, own->spec, old,
                                                   next, own->work);
    return (size_t)steps * problem->up;
}

static void enter_filter(race *heat, IppAlgType algorithm, const char *variant) {
    const filter_case *problem = heat->problem;
    const int count = (int)problem->tap_count, up = (int)problem->up, down = (int)problem->down;
    const bool single = problem->type == FFTC_F32;
    const IppDataType type = single ? ipp32f : ipp64f;
    int spec_bytes = 0, work_bytes = 0;
    if (variant)
        ippsFIRSRGetSize(count, type, &spec_bytes, &work_bytes);
    else
        ippsFIRMRGetSize(count, up, down, type, &spec_bytes, &work_bytes);
    peer *own = page_alloc(sizeof *own);
    *own =
        (peer){{.process = filter, .release = release},
               page_alloc((size_t)spec_bytes),
               page_alloc((size_t)work_bytes),
               .history = {page_alloc(problem->tap_count * 8), page_alloc(problem->tap_count * 8)}};
    const void *taps = problem->typed_taps;
    IppStatus status;
    if (variant)
        status = single ? ippsFIRSRInit_32f(taps, count, algorithm, own->spec)
                        : ippsFIRSRInit_64f(taps, count, algorithm, own->spec);
    else
        status = single ? ippsFIRMRInit_32f(taps, count, up, 0, down, 0, own->spec)
                        : ippsFIRMRInit_64f(taps, count, up, 0, down, 0, own->spec);
    if (status != ippStsNoErr) die(1, "%s: IPP says %s", heat->text, ippGetStatusString(status));
    enter_processor(heat, "ipp", variant, &own->head);
}

void enter_ipp_filter(race *heat, const settings *with) {
    const filter_case *problem = heat->problem;
    start_ipp(with);
    if (problem->up * problem->down > 1) {
        enter_filter(heat, ippAlgAuto, NULL);
        return;
    }
    enter_filter(heat, ippAlgDirect, "direct");
    enter_filter(heat, ippAlgFFT, "fft");
}

/* IPP reads around each output's time, so the caller keeps the history in front of the block. */
static size_t resample(processor *self) {
    peer *own = (peer *)self;
    const filter_case *problem = self->problem;
    const size_t kept = 2 * (size_t)own->margin;
    float *samples = own->work;
    int written = 0;
    memcpy(samples + kept, problem->in, problem->block * sizeof *samples);
    ippsResamplePolyphaseFixed_32f(samples, own->margin + (int)problem->block - (int)own->time,
                                   problem->out, 1, &own->time, &written, own->spec);
    own->time -= (double)problem->block;
    memmove(samples, samples + problem->block, kept * sizeof *samples);
    return (size_t)written;
}

void enter_ipp_resampler(race *heat, const settings *with) {
    const filter_case *problem = heat->problem;
    if (problem->type != FFTC_F32) return;
    start_ipp(with);
    const int from = (int)problem->down, to = (int)problem->up;
    const double aim_db = problem->rejection_db + 6;
    const int length = (int)((aim_db - 7.95) / (14.36 * 0.05) * fmax(1, (double)from / to));
    int bytes = 0, taps = 0, phases = 0;
    if (ippsResamplePolyphaseFixedGetSize_32f(from, to, length, &bytes, &taps, &phases,
                                              ippAlgHintFast) != ippStsNoErr)
        return;
    peer *own = page_alloc(sizeof *own);
    *own = (peer){{.process = resample, .release = release},
                  page_alloc((size_t)bytes),
                  page_alloc((problem->block + 4 * (size_t)taps + 64) * sizeof(float)),
                  .margin = taps / 2 + 2};
    own->time = own->margin;
    ippsResamplePolyphaseFixedInit_32f(from, to, length, 0.949F, (float)(0.1102 * (aim_db - 8.7)),
                                       own->spec, ippAlgHintFast);
    enter_processor(heat, "ipp", NULL, &own->head);
}
