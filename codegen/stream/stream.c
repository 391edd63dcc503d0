#include "codegen/stream/stream.h"

#include <inttypes.h>

#include "codegen/base/number.h"
#include "runtime/memory.h"

enum { DEFAULT_BLOCK = 4096, BATCH_BYTES = 8 << 10 /* a few of these share the first cache */ };
static const double MOST_STATE_BYTES = 0x1p34;

Channels checked_channels(Arena *arena, size_t count, bool planar, size_t block) {
    if (count > FFTC_MAX_CHANNELS)
        fail(arena, FFTC_ERROR_LIMIT, "%zu channels are past the limit of %d", count,
             FFTC_MAX_CHANNELS);
    if (block > FFTC_MAX_BLOCK)
        fail(arena, FFTC_ERROR_LIMIT,
             "plan for blocks of at most %zu frames, not %zu; longer calls work all the same",
             FFTC_MAX_BLOCK, block);
    return (Channels){count ? (int64_t)count : 1, planar && count > 1,
                      block ? (int64_t)block : DEFAULT_BLOCK};
}

void describe_channels(Arena *arena, Plan *description, Channels channels) {
    plan_set_number(arena, description, "channels", channels.count);
    if (channels.planar) plan_set(arena, description, "planar", "yes");
    plan_set_number(arena, description, "block", channels.block);
}

void stream_begin(Lowering *low, const StreamShape *shape) {
    const Channels *channels = &shape->channels;
    const double ratio = shape->variation > 0 ? (double)shape->up / (double)shape->down : 0;
    low->threaded = false;
    low->program->streaming =
        NEW(low->arena, Streaming,
            .layout = {.scalar_bytes = scalar_bytes(low->target),
                       .planar = channels->planar,
                       .planes = shape->together && !channels->planar ? 1 : channels->count,
                       .skip = shape->skip,
                       .up = shape->up,
                       .down = shape->down,
                       .extra = shape->extra},
            .info = {.channels = (size_t)channels->count,
                     .planar = channels->planar,
                     .complex_in = shape->complex_in,
                     .complex_out = shape->complex_out,
                     .block = (size_t)channels->block,
                     .up = (uint64_t)shape->up,
                     .down = (uint64_t)shape->down,
                     .delay = shape->delay},
            .least_ratio = ratio * (1 - shape->variation),
            .most_ratio = ratio * (1 + shape->variation));
}

void stream_stage(Lowering *low, Stage stage) {
    engine_layout *layout = &low->program->streaming->layout;
    if (layout->stage_count == engine_most_stages)
        fail(low->arena, FFTC_ERROR_LIMIT, "a stream has at most %d stages", engine_most_stages);
    const int64_t size = layout->scalar_bytes, down = stage.down ? stage.down : stage.hop_in;
    const int64_t in_bytes = size * stage.in_scalars, out_bytes = size * stage.out_scalars;
    const int64_t hop_bytes =
        stage.hop_out * (stage.mode == engine_gathers ? stage.window * in_bytes : out_bytes);
    end_routine(low);
    layout->stages[layout->stage_count++] =
        (engine_stage){.mode = stage.mode,
                       .routine = low->program->routine_count,
                       .in_bytes = in_bytes,
                       .out_bytes = out_bytes,
                       .hop_in = stage.hop_in,
                       .hop_out = stage.hop_out,
                       .window = stage.window,
                       .lead = stage.lead,
                       .up = stage.up ? stage.up : stage.hop_out,
                       .down = down,
                       .slack = down - 1 - stage.unsettled,
                       .state_bytes = size * stage.state_scalars,
                       /* What is held, and what has gone before it, are each less than a window. */
                       .capacity = 2 * stage.window + BATCH_BYTES / in_bytes,
                       .batch = greater(1, BATCH_BYTES / hop_bytes)};
}

void stream_taps(Lowering *low, int64_t count, bool is_complex, int64_t parameter_scalars) {
    Streaming *streaming = low->program->streaming;
    end_routine(low);
    streaming->tap_count = count;
    streaming->tap_scalars = is_complex ? 2 : 1;
    streaming->tap_routine = low->program->routine_count;
    streaming->layout.bytes = parameter_scalars * streaming->layout.scalar_bytes;
}

/* Takes room for `count` items at `*end`, and returns where they start. */
static int64_t take(Arena *arena, int64_t *end, int64_t count, int64_t bytes) {
    const int64_t start = *end;
    if ((double)start + (double)count * (double)bytes > MOST_STATE_BYTES)
        fail(arena, FFTC_ERROR_LIMIT, "the stream would need more than 16 GiB of state");
    *end += ceiling_ratio(count * bytes, CACHE_LINE) * CACHE_LINE;
    return start;
}

static void place_buffers(Arena *arena, engine_layout *layout, int64_t work_bytes) {
    int64_t shared = CACHE_LINE, own = 0;
    take(arena, &own, 1, sizeof(engine_plane));
    layout->parameters_at = take(arena, &shared, 1, layout->bytes);
    layout->work_at = take(arena, &shared, 1, work_bytes);
    for (engine_stage *stage = layout->stages; stage < layout->stages + layout->stage_count;
         stage++) {
        const int64_t outputs = stage->batch * stage->hop_out;
        stage->state_at = take(arena, &own, 1, stage->state_bytes);
        stage->buffer_at = take(arena, &own, stage->capacity, stage->in_bytes);
        stage->spill_at = take(arena, &shared, outputs, stage->out_bytes);
        if (stage->mode != engine_gathers) continue;
        stage->windows_at = take(arena, &shared, outputs, stage->window * stage->in_bytes);
        stage->fractions_at = take(arena, &shared, outputs, layout->scalar_bytes);
    }
    layout->plane_bytes = own;
    layout->planes_at = take(arena, &shared, layout->planes, own);
    layout->bytes = shared;
}

void stream_end(Lowering *low) {
    Streaming *streaming = low->program->streaming;
    engine_layout *layout = &streaming->layout;
    fftc_stream_info *info = &streaming->info;
    place_buffers(low->arena, layout, (int64_t)low->program->work_bytes);
    const engine_stage *first = layout->stages, *last = first + layout->stage_count - 1;
    const int64_t unit = layout->scalar_bytes * (int64_t)info->channels / layout->planes;
    info->in_scalars = (size_t)(first->in_bytes / unit);
    info->out_scalars = (size_t)(last->out_bytes / unit);
    info->state_bytes = addressable_bytes(low->arena, layout->bytes, 1);
    info->latency = stream_latency(layout);
    streaming->allows_in_place =
        layout->up == layout->down && !info->latency && first->in_bytes == last->out_bytes;
}

Array stage_array(Buffer buffer, bool real, const Index *hop, int64_t hop_scalars) {
    return (Array){.buffer = buffer,
                   .imag_buffer = buffer,
                   .region = buffer == BUFFER_OUT     ? REGION_OUT
                             : buffer == BUFFER_STATE ? REGION_STATE
                                                      : REGION_READ_ONLY,
                   .offset = index_times(*hop, hop_scalars),
                   .stride = real ? 1 : 2,
                   .imag_offset = 1,
                   .real = real};
}

static uint64_t mixed(uint64_t x) {
    x = (x ^ x >> 32) * 0x9e3779b97f4a7c15U;
    x = (x ^ x >> 29) * 0xbf58476d1ce4e5b9U;
    return x ^ x >> 32;
}

/* 128 bits of state, permuted by Feistel rounds after each word. Not for secrets. */
const char *digest_of(Arena *arena, const void *bytes, size_t count) {
    uint64_t a = count, b = 1;
    for (size_t at = 0; at < count; at += 8) {
        for (size_t i = 0; i < 8 && at + i < count; i++)
            a ^= (uint64_t)((const unsigned char *)bytes)[at + i] << 8 * i;
        for (uint64_t round = 1; round <= 2; round++) {
            b += mixed(a + round);
            a += mixed(b);
        }
    }
    return formatted(arena, "x%016" PRIx64 "%016" PRIx64, a, b);
}
