#include "tests/support/feed.h"

#include <dlfcn.h>

Rows silent_rows(size_t channels, size_t frames, size_t scalars) {
    long double *values = calloc(channels * frames * scalars + 1, sizeof *values);
    cr_assert_not_null(values);
    return (Rows){channels, frames, scalars, values};
}

Rows random_rows(Random *random, const fftc_plan *plan, size_t frames) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const Rows signal = silent_rows(info->channels, frames, info->in_scalars);
    for (size_t i = 0; i < info->channels * frames * info->in_scalars; i++)
        signal.values[i] = random_value(random, fftc_plan_describe(plan)->type);
    return signal;
}

static Signal interleaved(const Rows *rows) {
    const Signal signal = {
        calloc(rows->channels * rows->frames * rows->scalars + 1, sizeof(double)), rows->frames};
    double *next = signal.values;
    for (size_t t = 0; t < rows->frames; t++)
        for (size_t c = 0; c < rows->channels; c++)
            for (size_t i = 0; i < rows->scalars; i++) *next++ = (double)frame_of(rows, c, t)[i];
    return signal;
}

/* The output of a run as rows. Frees both signals. */
static Rows finish_run(const fftc_plan *plan, Signal in, Signal out) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const Rows rows = silent_rows(info->channels, out.frames, info->out_scalars);
    const double *next = out.values;
    for (size_t t = 0; t < rows.frames; t++)
        for (size_t c = 0; c < rows.channels; c++)
            for (size_t i = 0; i < rows.scalars; i++) frame_of(&rows, c, t)[i] = *next++;
    free(in.values);
    free(out.values);
    return rows;
}

Rows streamed(Random *random, const fftc_plan *plan, const Rows *input, size_t skipped) {
    const Signal in = interleaved(input);
    return finish_run(plan, in, run_promptly(plan, in, random, skipped));
}

Rows streamed_by_generated(const fftc_plan *plan, const char *name, const Rows *input) {
    save_generated(plan, &(fftc_generate_options){.name = name});
    void *library = load_generated(name, "cc -O0");
    void *state = malloc(fftc_stream_describe(plan)->state_bytes + 64);
    ((void (*)(void *))stream_function(library, name, "init"))(state);
    fftc_stream *stream;
    assert_ok(fftc_stream_new(&stream, plan));
    const Signal in = interleaved(input);
    const Signal out =
        run_generated(plan, library, name, state, in, fftc_stream_total_count(stream, in.frames));
    fftc_stream_free(stream);
    free(state);
    dlclose(library);
    return finish_run(plan, in, out);
}

double distance(const fftc_plan *plan, Rows got, const Rows *expected) {
    cr_assert_eq(got.frames, expected->frames, "%zu frames, not %zu", got.frames, expected->frames);
    cr_assert_eq(got.scalars, expected->scalars);
    Deviation deviation = {0};
    for (size_t i = 0; i < got.channels * got.frames * got.scalars; i++)
        deviation_add(&deviation, got.values[i], expected->values[i]);
    free(got.values);
    return deviation_epsilons(deviation, fftc_plan_describe(plan)->type);
}

void conclude(fftc_plan *plan, Rows got, Rows input, Rows expected, double limit) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    const double error = distance(plan, got, &expected);
    cr_expect_lt(error, limit, "%g epsilons: %s %s", error, info->problem, info->text);
    free(input.values);
    free(expected.values);
    fftc_plan_free(plan);
}

fftc_options random_options(Random *random) {
    for (;;) {
        const fftc_isa isa = (fftc_isa)(FFTC_ISA_PORTABLE + random_below(random, 4));
        if (fftc_isa_runs_here(isa))
            return (fftc_options){.effort = FFTC_ESTIMATE, .isa = isa, .ignore_wisdom = true};
    }
}
