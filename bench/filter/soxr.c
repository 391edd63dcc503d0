/* libsoxr as a peer: its high quality in f32, and its very high quality in f64. */
#include "filter/filter.h"
#include "harness/support.h"

#include <soxr.h>
#include <stdlib.h>

typedef struct {
    processor head;
    soxr_t resampler;
} peer;

static size_t process(processor *self) {
    const filter_case *problem = self->problem;
    size_t written = 0;
    soxr_process(((peer *)self)->resampler, problem->in, problem->block, NULL, problem->out,
                 problem->capacity, &written);
    return written;
}

static void release(processor *self) { soxr_delete(((peer *)self)->resampler); }

static processor *new_soxr(const race *heat) {
    const filter_case *problem = heat->problem;
    const bool single = problem->type == FFTC_F32;
    const soxr_datatype_t type = single ? SOXR_FLOAT32_I : SOXR_FLOAT64_I;
    const soxr_io_spec_t io = soxr_io_spec(type, type);
    const soxr_quality_spec_t grade = soxr_quality_spec(single ? SOXR_HQ : SOXR_VHQ, 0);
    const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
    peer *own = page_alloc(sizeof *own);
    *own = (peer){
        {process, release, problem, .aligned = true},
        soxr_create((double)problem->down, (double)problem->up, 1, NULL, &io, &grade, &one_thread)};
    if (!own->resampler) die(1, "%s: soxr refuses these rates", heat->text);
    return &own->head;
}

void enter_soxr(race *heat) { enter_processor(heat, "soxr", NULL, new_soxr(heat)); }

double soxr_rejection(const race *heat) {
    processor *trial = new_soxr(heat);
    const double rejection = measure_quality(trial).rejection_db;
    release(trial);
    free(trial);
    return rejection;
}
