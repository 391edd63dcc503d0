/* fftc as a contender, through its public interface. */
#include "harness/board.h"
#include "harness/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    plan_call call;
    fftc_plan *plan;
    fftc_stream *stream; /* null for a block kernel */
    size_t written;
} compiled;

static void run_block(void *state) {
    const compiled *own = state;
    fftc_execute(own->plan, own->call.in, own->call.out);
}

static void run_stream(void *state) {
    compiled *own = state;
    const plan_call *call = &own->call;
    if (call->resets) fftc_stream_reset(own->stream);
    fftc_stream_process(own->stream, call->in, call->frames, call->out, call->capacity,
                        &own->written);
}

static void release(void *state) {
    compiled *own = state;
    fftc_stream_free(own->stream);
    fftc_plan_free(own->plan);
    free(own);
}

size_t call_fftc(const contender *entry) {
    entry->run(entry->state);
    return ((const compiled *)entry->state)->written;
}

contender *enter_fftc(race *heat, const fftc_options *options, const char *variant) {
    fftc_options afresh = *options;
    afresh.ignore_wisdom = true;
    compiled *own = page_alloc(sizeof *own);
    own->call = heat->call;
    const double start = now_seconds();
    if (heat->call.make_plan(&own->plan, heat->problem, &afresh) ||
        (fftc_stream_describe(own->plan) && fftc_stream_new(&own->stream, own->plan))) {
        fprintf(stderr, "%s: %s\n", heat->text, fftc_error_message());
        release(own);
        return NULL;
    }
    const double seconds = now_seconds() - start;
    const fftc_plan_info *info = fftc_plan_describe(own->plan);
    const size_t scratch =
        own->stream ? fftc_stream_describe(own->plan)->state_bytes : info->work_bytes;
    return race_enter(heat,
                      (contender){.library = "fftc",
                                  .variant = variant,
                                  .run = own->stream ? run_stream : run_block,
                                  .release = release,
                                  .state = own,
                                  .plan = info->text,
                                  .planning_seconds = seconds,
                                  .plan_bytes = info->table_bytes + info->code_bytes + scratch,
                                  .error = NAN});
}

bool enter_plans(race *heat, const settings *with) {
    static const char *const numbers[MAX_PLANS] = {NULL, "2", "3", "4", "5", "6"};
    for (size_t i = 0; i == 0 || i < with->plan_count; i++) {
        fftc_options options = with->options;
        options.plan_text = with->plans[i];
        if (!enter_fftc(heat, &options, numbers[i])) return false;
    }
    return true;
}
