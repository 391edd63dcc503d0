#include "tests/support/streams.h"

#include <stdio.h>

#include "tests/support/guard.h"

Signal random_signal(Random *random, size_t frames, size_t scalars, fftc_type type) {
    const Signal signal = {calloc(frames * scalars + 1, sizeof(double)), frames};
    for (size_t i = 0; i < frames * scalars; i++) signal.values[i] = random_value(random, type);
    return signal;
}

/* Where scalar i of interleaved frames lies in a caller's array of `rows` frames. */
static ptrdiff_t place_of(const fftc_stream_info *info, size_t size, size_t rows, size_t i) {
    if (!info->planar) return (ptrdiff_t)i;
    const size_t sample = i / size;
    return (ptrdiff_t)((sample % info->channels * rows + sample / info->channels) * size +
                       i % size);
}

static void check_queries(const fftc_stream *stream, size_t frames, size_t count) {
    const uint64_t fewest = fftc_stream_input_count(stream, count);
    cr_assert_leq(fewest, frames);
    cr_assert_geq(fftc_stream_output_count(stream, fewest), count);
    if (fewest) cr_assert_lt(fftc_stream_output_count(stream, fewest - 1), count);
}

static Guarded new_block(const fftc_plan *plan, size_t frames, size_t scalars, GuardSide side) {
    const size_t count = frames * fftc_stream_describe(plan)->channels * scalars;
    return guarded_new(count * type_bytes(fftc_plan_describe(plan)->type), side, 0);
}

/* The frames from `first` on, read-only, as the plan takes them. */
static Guarded input_block(const fftc_plan *plan, Signal in, size_t first, size_t frames,
                           GuardSide side) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const size_t size = info->channels * info->in_scalars;
    const Guarded block = new_block(plan, frames, info->in_scalars, side);
    for (size_t i = 0; i < frames * size; i++)
        set_scalar(block.data, place_of(info, info->in_scalars, frames, i),
                   fftc_plan_describe(plan)->type, in.values[first * size + i]);
    guarded_protect(&block);
    return block;
}

/* Adds the first `frames` of a block that has room for `capacity`, and frees the block. */
static void append(const fftc_plan *plan, Signal *all, Guarded *block, size_t frames,
                   size_t capacity) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const size_t size = info->channels * info->out_scalars;
    double *grown = realloc(all->values, ((all->frames + frames) * size + 1) * sizeof *grown);
    cr_assert_not_null(grown);
    for (size_t i = 0; i < frames * size; i++)
        grown[all->frames * size + i] =
            scalar_at(block->data, place_of(info, info->out_scalars, capacity, i),
                      fftc_plan_describe(plan)->type);
    *all = (Signal){grown, all->frames + frames};
    guarded_free(block);
}

static size_t next_block(Random *random, size_t all, size_t done) {
    const size_t frames = !random             ? all
                          : one_in(random, 3) ? random_below(random, 3)
                                              : random_length(random, 1, all);
    return frames < all - done ? frames : all - done;
}

static GuardSide any_side(Random *random) {
    return random && one_in(random, 2) ? GUARD_START : GUARD_END;
}

/* With `skipped`, each call must give all that its input settles, less so many frames. */
static Signal drive(const fftc_plan *plan, fftc_stream *stream, Signal in, Random *random,
                    const size_t *skipped) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    Signal all = {0};
    size_t done = 0;
    for (bool last = false; !last;) {
        last = done == in.frames;
        const size_t frames = last ? 0 : next_block(random, in.frames, done);
        const size_t count =
            last ? fftc_stream_flush_count(stream) : fftc_stream_output_count(stream, frames);
        cr_assert_leq(count, fftc_stream_output_bound(stream, frames));
        if (!last) check_queries(stream, frames, count);
        Guarded from = input_block(plan, in, done, frames, any_side(random));
        Guarded to = new_block(plan, count, info->out_scalars, any_side(random));
        size_t written = SIZE_MAX;
        assert_ok(last ? fftc_stream_flush(stream, to.data, count, &written)
                       : fftc_stream_process(stream, from.data, frames, to.data, count, &written));
        cr_assert_eq(written, count);
        append(plan, &all, &to, count, count);
        guarded_free(&from);
        done += frames;
        if (last || !skipped) continue;
        const size_t settled = done * info->up / info->down;
        cr_assert_eq(all.frames, settled > *skipped ? settled - *skipped : 0);
    }
    return all;
}

Signal stream_through(const fftc_plan *plan, fftc_stream *stream, Signal in, Random *random) {
    return drive(plan, stream, in, random, NULL);
}

static Signal drive_new(const fftc_plan *plan, Signal in, Random *random, const size_t *skipped) {
    fftc_stream *stream = NULL;
    assert_ok(fftc_stream_new(&stream, plan));
    const Signal out = drive(plan, stream, in, random, skipped);
    cr_assert_eq(out.frames, fftc_stream_total_count(stream, in.frames));
    fftc_stream_free(stream);
    return out;
}

Signal run_plan(const fftc_plan *plan, Signal in, Random *random) {
    return drive_new(plan, in, random, NULL);
}

Signal run_promptly(const fftc_plan *plan, Signal in, Random *random, size_t skipped) {
    return drive_new(plan, in, random, &skipped);
}

AnyFunction *stream_function(void *library, const char *name, const char *verb) {
    char symbol[64];
    snprintf(symbol, sizeof symbol, "%s_%s", name, verb);
    return find_function(library, symbol);
}

Signal run_generated(const fftc_plan *plan, void *library, const char *name, void *state, Signal in,
                     size_t total) {
    typedef ptrdiff_t Process(void *state, const void *in, size_t frames, void *out, size_t room);
    typedef ptrdiff_t Flush(void *state, void *out, size_t room);
    Process *process = (Process *)stream_function(library, name, "process");
    Flush *flush = (Flush *)stream_function(library, name, "flush");
    const size_t scalars = fftc_stream_describe(plan)->out_scalars;
    Guarded from = input_block(plan, in, 0, in.frames, GUARD_END);
    Guarded to = new_block(plan, 1, scalars, GUARD_END);
    cr_assert_eq(process(state, from.data, in.frames, to.data, 1), -1);
    guarded_free(&from);
    guarded_free(&to);

    Random random = {total};
    Signal all = {0};
    size_t done = 0;
    for (bool last = false; !last;) {
        last = done == in.frames;
        const size_t frames = last ? 0 : next_block(&random, in.frames, done);
        const size_t room = total - all.frames;
        from = input_block(plan, in, done, frames, GUARD_END);
        to = new_block(plan, room, scalars, GUARD_END);
        const ptrdiff_t count =
            last ? flush(state, to.data, room) : process(state, from.data, frames, to.data, room);
        cr_assert(count >= 0 && (size_t)count <= room);
        append(plan, &all, &to, (size_t)count, room);
        guarded_free(&from);
        done += frames;
    }
    cr_assert_eq(all.frames, total);
    return all;
}

double largest_difference(Signal a, Signal b, size_t scalars) {
    cr_assert_eq(a.frames, b.frames);
    double largest = 0;
    for (size_t i = 0; i < a.frames * scalars; i++) {
        const double difference = fabs(a.values[i] - b.values[i]);
        largest = isnan(difference) ? INFINITY : fmax(largest, difference);
    }
    return largest;
}
