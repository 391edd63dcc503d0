#include "tests/banks/feed.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/guard.h"

Signal silent_signal(size_t channels, size_t frames, size_t scalars) {
    long double *values = calloc(channels * frames * scalars + 1, sizeof *values);
    cr_assert_not_null(values);
    return (Signal){channels, frames, scalars, values};
}

Signal random_signal(Random *random, const fftc_plan *plan, size_t frames) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const Signal signal = silent_signal(info->channels, frames, info->in_scalars);
    for (size_t i = 0; i < info->channels * frames * info->in_scalars; i++)
        signal.values[i] = random_value(random, fftc_plan_describe(plan)->type);
    return signal;
}

static Guarded block_for(const fftc_plan *plan, const Signal *signal, size_t frames, bool at_end) {
    return guarded_new(signal->channels * frames * signal->scalars *
                           type_bytes(fftc_plan_describe(plan)->type),
                       at_end ? GUARD_END : GUARD_START, 0);
}

static void exchange(const fftc_plan *plan, const Signal *signal, size_t first, size_t frames,
                     void *block, bool into_block) {
    const fftc_type type = fftc_plan_describe(plan)->type;
    const bool planar = fftc_stream_describe(plan)->planar;
    for (size_t c = 0; c < signal->channels; c++)
        for (size_t t = 0; t < frames; t++)
            for (size_t i = 0; i < signal->scalars; i++) {
                const size_t frame = planar ? c * frames + t : t * signal->channels + c;
                const ptrdiff_t at = (ptrdiff_t)(frame * signal->scalars + i);
                long double *value = frame_of(signal, c, first + t) + i;
                if (into_block)
                    set_scalar(block, at, type, *value);
                else
                    *value = scalar_at(block, at, type);
            }
}

static Signal room_for_output(const fftc_plan *plan, const Signal *input) {
    fftc_stream *stream;
    assert_ok(fftc_stream_new(&stream, plan));
    const size_t total = fftc_stream_total_count(stream, input->frames);
    fftc_stream_free(stream);
    return silent_signal(input->channels, total, fftc_stream_describe(plan)->out_scalars);
}

Signal streamed(Random *random, const fftc_plan *plan, const Signal *input, size_t skipped) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const Signal output = room_for_output(plan, input);
    fftc_stream *stream;
    assert_ok(fftc_stream_new(&stream, plan));
    size_t taken = 0, given = 0;
    for (bool last = false; !last;) {
        last = taken == input->frames;
        size_t frames = random_length(random, 1, input->frames + 1) - 1, written = 0;
        if (frames > input->frames - taken) frames = input->frames - taken;
        const size_t count =
            last ? fftc_stream_flush_count(stream) : fftc_stream_output_count(stream, frames);
        cr_assert_leq(count, fftc_stream_output_bound(stream, frames));
        cr_assert_leq(given + count, output.frames);
        Guarded in = block_for(plan, input, frames, one_in(random, 2));
        Guarded out = block_for(plan, &output, count, one_in(random, 2));
        exchange(plan, input, taken, frames, in.data, true);
        assert_ok(last ? fftc_stream_flush(stream, out.data, count, &written)
                       : fftc_stream_process(stream, in.data, frames, out.data, count, &written));
        cr_assert_eq(written, count);
        exchange(plan, &output, given, count, out.data, false);
        taken += frames;
        given += count;
        const size_t settled = taken * info->up / info->down;
        cr_assert_eq(given, last ? output.frames : settled > skipped ? settled - skipped : 0);
        guarded_free(&in);
        guarded_free(&out);
    }
    fftc_stream_free(stream);
    return output;
}

static AnyFunction *entry_point(void *library, const char *name, const char *verb) {
    char symbol[64];
    snprintf(symbol, sizeof symbol, "%s_%s", name, verb);
    return find_function(library, symbol);
}

Signal streamed_by_generated(const fftc_plan *plan, const char *name, const Signal *input) {
    typedef ptrdiff_t Process(void *, const void *, size_t, void *, size_t);
    typedef ptrdiff_t Flush(void *, void *, size_t);
    save_generated(plan, &(fftc_generate_options){.name = name});
    void *library = load_generated(name, "cc -O0");
    void *state = malloc(fftc_stream_describe(plan)->state_bytes + 64);
    ((void (*)(void *))entry_point(library, name, "init"))(state);
    const Signal output = room_for_output(plan, input);
    const size_t ends[] = {0, input->frames / 3, input->frames, input->frames};
    size_t given = 0;
    for (int call = 0; call < 3; call++) {
        const size_t frames = ends[call + 1] - ends[call], room = output.frames - given;
        Guarded in = block_for(plan, input, frames, true),
                out = block_for(plan, &output, room, true);
        exchange(plan, input, ends[call], frames, in.data, true);
        const ptrdiff_t count =
            call == 2 ? ((Flush *)entry_point(library, name, "flush"))(state, out.data, room)
                      : ((Process *)entry_point(library, name, "process"))(state, in.data, frames,
                                                                           out.data, room);
        cr_assert_geq(count, 0);
        exchange(plan, &output, given, room, out.data, false);
        given += (size_t)count;
        guarded_free(&in);
        guarded_free(&out);
    }
    cr_assert_eq(given, output.frames);
    free(state);
    dlclose(library);
    return output;
}

double distance(const fftc_plan *plan, Signal got, const Signal *expected) {
    cr_assert_eq(got.frames, expected->frames, "%zu frames, not %zu", got.frames, expected->frames);
    cr_assert_eq(got.scalars, expected->scalars);
    Deviation deviation = {0};
    for (size_t i = 0; i < got.channels * got.frames * got.scalars; i++)
        deviation_add(&deviation, got.values[i], expected->values[i]);
    free(got.values);
    return deviation_epsilons(deviation, fftc_plan_describe(plan)->type);
}

fftc_options random_options(Random *random) {
    for (;;) {
        const fftc_isa isa = (fftc_isa)(FFTC_ISA_PORTABLE + random_below(random, 4));
        if (fftc_isa_runs_here(isa))
            return (fftc_options){.effort = FFTC_ESTIMATE, .isa = isa, .ignore_wisdom = true};
    }
}
