#include "tests/filters/support.h"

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

/* One call, or the flush if `values` is null. */
static void step(const fftc_plan *plan, fftc_stream *stream, const double *values, size_t frames,
                 GuardSide side, Signal *all) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const fftc_type type = fftc_plan_describe(plan)->type;
    const size_t in_size = info->channels * info->in_scalars,
                 out_size = info->channels * info->out_scalars;
    const size_t count =
        values ? fftc_stream_output_count(stream, frames) : fftc_stream_flush_count(stream);
    cr_assert_leq(count, fftc_stream_output_bound(stream, frames));
    if (values) check_queries(stream, frames, count);
    Guarded in = guarded_new(frames * in_size * type_bytes(type), side, 0);
    Guarded out = guarded_new(count * out_size * type_bytes(type), side, 0);
    for (size_t i = 0; values && i < frames * in_size; i++)
        set_scalar(in.data, place_of(info, info->in_scalars, frames, i), type, values[i]);
    guarded_protect(&in);
    size_t written = SIZE_MAX;
    assert_ok(values ? fftc_stream_process(stream, in.data, frames, out.data, count, &written)
                     : fftc_stream_flush(stream, out.data, count, &written));
    cr_assert_eq(written, count);
    double *grown = realloc(all->values, ((all->frames + count) * out_size + 1) * sizeof *grown);
    cr_assert_not_null(grown);
    all->values = grown;
    for (size_t i = 0; i < count * out_size; i++)
        grown[all->frames * out_size + i] =
            scalar_at(out.data, place_of(info, info->out_scalars, count, i), type);
    all->frames += count;
    guarded_free(&in);
    guarded_free(&out);
}

Signal stream_through(const fftc_plan *plan, fftc_stream *stream, Signal in, Random *random) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    Signal out = {0};
    for (size_t done = 0, frames = 0; done < in.frames; done += frames) {
        frames = !random             ? in.frames
                 : one_in(random, 3) ? random_below(random, 3)
                                     : random_length(random, 1, in.frames);
        if (frames > in.frames - done) frames = in.frames - done;
        step(plan, stream, in.values + done * info->channels * info->in_scalars, frames,
             random && one_in(random, 2) ? GUARD_START : GUARD_END, &out);
    }
    step(plan, stream, NULL, 0, GUARD_END, &out);
    return out;
}

Signal run_plan(const fftc_plan *plan, Signal in, Random *random) {
    fftc_stream *stream = NULL;
    assert_ok(fftc_stream_new(&stream, plan));
    const Signal out = stream_through(plan, stream, in, random);
    cr_assert_eq(out.frames, fftc_stream_total_count(stream, in.frames));
    fftc_stream_free(stream);
    return out;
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
