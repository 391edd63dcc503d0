/* A stream's memory is one block, in which a stray access lands in a neighbour. So streams run here
 * as generated ones do, on the engine itself, with each part moved between its own guard pages. */
#include "tests/faults/watched.h"

#include "runtime/plan.h"
#include "runtime/stream/engine.h"
#include "runtime/stream/stream.h"

enum { INPUT_SCALARS = 12000, OUTPUT_SCALARS = 40000 }; /* enough to refill a stage's buffer */

typedef struct {
    const fftc_plan *plan;
    GuardSide side;
    engine_layout layout;
    Guarded tables, memory, parts[2 + 5 * engine_most_stages];
    size_t part_count;
} WatchedStream;

static Guarded new_array(const fftc_plan *plan, size_t scalars, GuardSide side) {
    return guarded_new(scalars * type_bytes(plan->info.type), side, 0);
}

static Guarded random_array(const fftc_plan *plan, Random *random, size_t scalars, GuardSide side) {
    const Guarded array = new_array(plan, scalars, side);
    const fftc_type type = plan->info.type;
    for (size_t i = 0; i < scalars; i++)
        set_scalar(array.data, (ptrdiff_t)i, type, random_value(random, type));
    guarded_protect(&array);
    return array;
}

/* Adds an array of `rows` rows, taking `size` scalars from each in turn, and frees it. */
static void append(Signal *all, Guarded *array, fftc_type type, size_t rows, size_t size) {
    const size_t count = array->bytes / type_bytes(type);
    double *grown = realloc(all->values, (all->frames + count + 1) * sizeof *grown);
    cr_assert_not_null(grown);
    for (size_t i = 0; i < count; i++) {
        const size_t at = i / size % rows * (count / rows) + i / size / rows * size + i % size;
        grown[all->frames + i] = scalar_at(array->data, (ptrdiff_t)at, type);
    }
    *all = (Signal){grown, all->frames + count};
    guarded_free(array);
}

static void engine_call(const engine_run *run, int64_t routine, const void *in, void *out,
                        void *state, int64_t hops) {
    const WatchedStream *stream = run->code;
    const RoutineExtras extras = {
        .state = state, .parameters = run->memory + run->layout->parameters_at, .last = hops};
    call_watched(stream->plan->compiled->kernel.routines[routine].code, in, out,
                 run->memory + run->layout->work_at, stream->tables.data, &extras);
}

/* Makes a zeroed part, and returns its offset from the stream's memory. */
static int64_t new_part(WatchedStream *stream, int64_t bytes) {
    Guarded *part = &stream->parts[stream->part_count++];
    *part = guarded_aligned((size_t)bytes, stream->side);
    memset(part->data, 0, part->bytes);
    return (intptr_t)part->data - (intptr_t)stream->memory.data;
}

/* One for each plane, at the planes' spacing: the first or the last meets the guard page. */
static int64_t new_plane_part(WatchedStream *stream, int64_t bytes) {
    const engine_layout *layout = &stream->layout;
    return new_part(stream, (layout->planes - 1) * layout->plane_bytes + bytes) - layout->planes_at;
}

static void start(WatchedStream *stream) {
    const Kernel *kernel = &stream->plan->compiled->kernel;
    engine_layout *layout = &stream->layout;
    stream->tables = guarded_aligned(stream->plan->info.table_bytes, stream->side);
    if (stream->tables.bytes) memcpy(stream->tables.data, kernel->tables, stream->tables.bytes);
    guarded_protect(&stream->tables);
    stream->memory = guarded_aligned((size_t)layout->bytes, stream->side);
    engine_start(layout, stream->memory.data);
    layout->parameters_at = new_part(stream, layout->work_at - layout->parameters_at);
    layout->work_at = new_part(stream, (int64_t)kernel->work_bytes);
    for (engine_stage *stage = layout->stages; stage < layout->stages + layout->stage_count;
         stage++) {
        const int64_t outputs = stage->batch * stage->hop_out;
        stage->state_at = new_plane_part(stream, stage->state_bytes);
        stage->buffer_at = new_plane_part(stream, stage->capacity * stage->in_bytes);
        stage->spill_at = new_part(stream, outputs * stage->out_bytes);
        if (stage->mode != engine_gathers) continue;
        stage->windows_at = new_part(stream, outputs * stage->window * stage->in_bytes);
        stage->fractions_at = new_part(stream, outputs * layout->scalar_bytes);
    }
}

static void set_taps(const WatchedStream *stream, const Streaming *streaming, Random *random) {
    const size_t scalars = (size_t)(streaming->tap_count * streaming->tap_scalars);
    Guarded taps = random_array(stream->plan, random, scalars, stream->side);
    const engine_run run = engine_run_on(&stream->layout, stream, stream->memory.data, 0);
    engine_call(&run, streaming->tap_routine, taps.data, run.memory + run.layout->parameters_at,
                NULL, 1);
    guarded_free(&taps);
}

/* No frames is a flush. */
static void feed(const WatchedStream *stream, Random *random, size_t frames, Signal *all) {
    const fftc_plan *plan = stream->plan;
    const fftc_stream_info *info = fftc_stream_describe(plan);
    char *memory = stream->memory.data;
    const int64_t count = frames ? engine_output_count(&stream->layout, memory, (int64_t)frames)
                                 : engine_flush_count(&stream->layout, memory);
    Guarded in =
        random_array(plan, random, frames * info->channels * info->in_scalars, stream->side);
    Guarded out = new_array(plan, (size_t)count * info->channels * info->out_scalars, stream->side);
    engine_process(&stream->layout, stream, memory, frames ? in.data : NULL, (int64_t)frames,
                   out.data, count, count);
    append(all, &out, plan->info.type, info->planar ? info->channels : 1, info->out_scalars);
    guarded_free(&in);
}

static Signal stream_output(const fftc_plan *plan, Random *random, GuardSide side) {
    const Streaming *streaming = plan->compiled->kernel.streaming;
    const fftc_stream_info *info = &streaming->info;
    WatchedStream stream = {.plan = plan, .side = side, .layout = streaming->layout};
    start(&stream);
    if (streaming->tap_count) set_taps(&stream, streaming, random);
    if (streaming->most_ratio > 0)
        engine_ratio_set(&stream.layout, stream.memory.data,
                         one_in(random, 2) ? streaming->least_ratio : streaming->most_ratio);
    const double growth = (double)info->out_scalars * (double)info->up / (double)info->down;
    const size_t total =
        8 + (size_t)fmin(INPUT_SCALARS / (double)info->in_scalars, OUTPUT_SCALARS / growth) /
                info->channels;
    Signal all = {0};
    for (size_t left = total, frames = 0; left; left -= frames) {
        frames = random_length(random, 1, total);
        if (frames > left) frames = left;
        feed(&stream, random, frames, &all);
    }
    feed(&stream, random, 0, &all);
    for (size_t i = 0; i < stream.part_count; i++) guarded_free(&stream.parts[i]);
    guarded_free(&stream.memory);
    guarded_free(&stream.tables);
    return all;
}

Signal watched_output(const fftc_plan *plan, Random random, GuardSide side) {
    if (fftc_stream_describe(plan)) return stream_output(plan, &random, side);
    Guarded in = random_array(plan, &random, plan->info.in_scalars, side);
    Guarded out = new_array(plan, plan->info.out_scalars, side);
    execute_watched(plan, in.data, NULL, out.data, NULL, side);
    Signal all = {0};
    append(&all, &out, plan->info.type, 1, 1);
    guarded_free(&in);
    return all;
}
