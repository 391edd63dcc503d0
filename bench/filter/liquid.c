/* liquid-dsp as a peer: its filter, decimator and interpolator, which are f32 only. */
#include "filter/filter.h"
#include "harness/support.h"

#include <complex.h>
#include <liquid/liquid.h>

/* Debian's header marks the declaration after each deprecated one as deprecated too. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

typedef struct {
    processor head;
    firfilt_rrrf filter;
    firdecim_rrrf decimator;
    firinterp_rrrf interpolator;
} peer;

static size_t process(processor *self) {
    const peer *own = (const peer *)self;
    const filter_case *problem = self->problem;
    const unsigned steps = (unsigned)(problem->block / problem->down);
    if (own->filter) firfilt_rrrf_execute_block(own->filter, problem->in, steps, problem->out);
    if (own->decimator)
        firdecim_rrrf_execute_block(own->decimator, problem->in, steps, problem->out);
    if (own->interpolator)
        firinterp_rrrf_execute_block(own->interpolator, problem->in, steps, problem->out);
    return steps * problem->up;
}

static void release(processor *self) {
    const peer *own = (const peer *)self;
    if (own->filter) firfilt_rrrf_destroy(own->filter);
    if (own->decimator) firdecim_rrrf_destroy(own->decimator);
    if (own->interpolator) firinterp_rrrf_destroy(own->interpolator);
}

void enter_liquid_filter(race *heat) {
    const filter_case *problem = heat->problem;
    const unsigned count = (unsigned)problem->tap_count;
    if (problem->type != FFTC_F32 || (problem->up > 1 && problem->down > 1)) return;
    peer *own = page_alloc(sizeof *own);
    own->head = (processor){.process = process, .release = release};
    if (problem->down > 1)
        own->decimator = firdecim_rrrf_create((unsigned)problem->down, problem->typed_taps, count);
    else if (problem->up > 1)
        own->interpolator =
            firinterp_rrrf_create((unsigned)problem->up, problem->typed_taps, count);
    else
        own->filter = firfilt_rrrf_create(problem->typed_taps, count);
    enter_processor(heat, "liquid", NULL, &own->head);
}
