#include "runtime/stream/stream.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "runtime/error.h"
#include "runtime/memory.h"
#include "runtime/plan.h"
#include "runtime/stream/engine.h"

static const uint64_t MOST_FRAMES = (uint64_t)1 << 61;

struct fftc_stream {
    const Kernel *kernel;
    const engine_layout *layout;
    Compiled *compiled; /* null if the kernel is borrowed */
    char *memory;
    bool lacks_taps;
};

static void engine_call(const engine_run *run, int64_t routine, const void *in, void *out,
                        void *state, int64_t hops) {
    const Kernel *kernel = run->code;
    const RoutineExtras extras = {
        .state = state, .parameters = run->memory + run->layout->parameters_at, .last = hops};
    kernel->routines[routine].code(in, out, run->memory + run->layout->work_at, kernel->tables,
                                   &extras);
}

#if defined(__x86_64__)
static const uint64_t NO_DENORMALS = 0x8040;
static uint64_t float_mode(void) { return __builtin_ia32_stmxcsr(); }
static void set_float_mode(uint64_t mode) { __builtin_ia32_ldmxcsr((unsigned)mode); }
#elif defined(__aarch64__)
static const uint64_t NO_DENORMALS = 1 << 24;
static uint64_t float_mode(void) {
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}
static void set_float_mode(uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }
#else
static const uint64_t NO_DENORMALS = 0;
static uint64_t float_mode(void) { return 0; }
static void set_float_mode(uint64_t mode) { (void)mode; }
#endif

const fftc_stream_info *fftc_stream_describe(const fftc_plan *plan) {
    const Streaming *streaming = plan ? plan->compiled->kernel.streaming : NULL;
    return streaming ? &streaming->info : NULL;
}

size_t stream_latency(const engine_layout *layout) {
    double latency = 0, frame = 1; /* in frames of the stream's input */
    for (int s = 0; s < layout->stage_count; s++) {
        latency += frame * (double)engine_latency(&layout->stages[s]);
        frame *= (double)layout->stages[s].down / (double)layout->stages[s].up;
    }
    return (size_t)ceil(latency + frame * (double)layout->skip - 1e-9);
}

fftc_stream *stream_of_kernel(const Kernel *kernel) {
    const engine_layout *layout = &kernel->streaming->layout;
    char *memory = alloc_huge((size_t)layout->bytes);
    fftc_stream *stream = memory ? malloc(sizeof *stream) : NULL;
    if (!stream) {
        free(memory);
        return NULL;
    }
    *stream = (fftc_stream){kernel, layout, NULL, memory, false};
    engine_start(layout, memory);
    return stream;
}

fftc_status fftc_stream_new(fftc_stream **stream, const fftc_plan *plan) {
    if (stream) *stream = NULL;
    if (!stream || !plan)
        return report(FFTC_ERROR_ARGUMENT, "a stream needs a plan and a place for itself");
    const Kernel *kernel = &plan->compiled->kernel;
    if (!kernel->streaming)
        return report(FFTC_ERROR_ARGUMENT, "this plan is no stream; run it with fftc_execute");
    if (!kernel->routines)
        return report(FFTC_ERROR_ARGUMENT, "the plan's route is 'none', so it has no code to run");
    *stream = stream_of_kernel(kernel);
    if (!*stream)
        return report(FFTC_ERROR_MEMORY, "out of memory for a stream of %zu bytes",
                      kernel->streaming->info.state_bytes);
    (*stream)->compiled = plan->compiled;
    (*stream)->lacks_taps = kernel->streaming->tap_count > 0;
    atomic_fetch_add(&plan->compiled->references, 1);
    return FFTC_OK;
}

void fftc_stream_free(fftc_stream *stream) {
    if (!stream) return;
    compiled_release(stream->compiled);
    free(stream->memory);
    free(stream);
}

void fftc_stream_reset(fftc_stream *stream) {
    if (stream) engine_reset(stream->layout, stream->memory);
}

static int64_t bounded(uint64_t frames) {
    return (int64_t)(frames < MOST_FRAMES ? frames : MOST_FRAMES);
}

uint64_t fftc_stream_output_count(const fftc_stream *stream, uint64_t frames) {
    if (!stream) return 0;
    return (uint64_t)engine_output_count(stream->layout, stream->memory, bounded(frames));
}

uint64_t fftc_stream_input_count(const fftc_stream *stream, uint64_t frames) {
    if (!stream) return 0;
    return (uint64_t)engine_input_count(stream->layout, stream->memory, bounded(frames));
}

uint64_t fftc_stream_flush_count(const fftc_stream *stream) {
    return stream ? (uint64_t)engine_flush_count(stream->layout, stream->memory) : 0;
}

uint64_t fftc_stream_total_count(const fftc_stream *stream, uint64_t frames) {
    if (!stream || !frames) return 0;
    const engine_layout *layout = stream->layout;
    return (uint64_t)engine_scale(bounded(frames), layout->up, layout->extra, layout->down);
}

uint64_t fftc_stream_output_bound(const fftc_stream *stream, uint64_t frames) {
    if (!stream) return 0;
    const Streaming *streaming = stream->kernel->streaming;
    const engine_layout *layout = stream->layout;
    const double ratio = fmax((double)layout->up / (double)layout->down, streaming->most_ratio);
    double bound = (double)frames * ratio + fmax(0, (double)layout->extra / (double)layout->down);
    bound += (double)(streaming->info.latency + 1) * ratio;
    /* Each stage may round its own count up by one frame. */
    double later = 1;
    for (int64_t s = layout->stage_count; s--;) {
        const engine_stage *stage = &layout->stages[s];
        bound += later;
        later *= (double)stage->up / (double)stage->down * (streaming->most_ratio > 0 ? 2 : 1);
    }
    return (uint64_t)fmin(ceil(bound), 2 * (double)MOST_FRAMES);
}

static bool clashes(const fftc_stream *stream, const char *in, size_t frames, const char *out,
                    size_t capacity, size_t count) {
    const engine_layout *layout = stream->layout;
    const fftc_stream_info *info = &stream->kernel->streaming->info;
    const size_t scalars = info->channels * (size_t)layout->scalar_bytes;
    const size_t rows = layout->planar ? capacity : count;
    if (in == out && stream->kernel->streaming->allows_in_place) return rows != frames;
    return count && (uintptr_t)in < (uintptr_t)out + rows * info->out_scalars * scalars &&
           (uintptr_t)out < (uintptr_t)in + frames * info->in_scalars * scalars;
}

static fftc_status advance(fftc_stream *stream, const void *in, size_t frames, void *out,
                           size_t capacity, uint64_t count, size_t *written) {
    if (stream->lacks_taps)
        return report(FFTC_ERROR_ARGUMENT, "the stream has no taps; call fftc_stream_set_taps");
    if (count > capacity || (count && !out))
        return report(FFTC_ERROR_ARGUMENT,
                      "the output has room for %zu frames, but this call writes %" PRIu64
                      "; size it with fftc_stream_output_bound",
                      out ? capacity : 0, count);
    if (in && clashes(stream, in, frames, out, capacity, (size_t)count))
        return report(FFTC_ERROR_ARGUMENT, "the input and the output overlap; use two arrays");
    const uint64_t mode = float_mode();
    set_float_mode(mode | NO_DENORMALS);
    engine_process(stream->layout, stream->kernel, stream->memory, in, (int64_t)frames, out,
                   (int64_t)capacity, (int64_t)count);
    set_float_mode(mode);
    if (written) *written = (size_t)count;
    return FFTC_OK;
}

fftc_status fftc_stream_process(fftc_stream *stream, const void *in, size_t frames, void *out,
                                size_t capacity, size_t *written) {
    if (written) *written = 0;
    if (!stream || (frames && !in))
        return report(FFTC_ERROR_ARGUMENT, "the stream or its input is null");
    if (frames > MOST_FRAMES)
        return report(FFTC_ERROR_LIMIT, "%zu frames are more than any array holds", frames);
    if (!frames) return FFTC_OK;
    return advance(stream, in, frames, out, capacity, fftc_stream_output_count(stream, frames),
                   written);
}

fftc_status fftc_stream_flush(fftc_stream *stream, void *out, size_t capacity, size_t *written) {
    if (written) *written = 0;
    if (!stream) return report(FFTC_ERROR_ARGUMENT, "the stream is null");
    return advance(stream, NULL, 0, out, capacity, fftc_stream_flush_count(stream), written);
}

fftc_status fftc_stream_set_taps(fftc_stream *stream, const void *taps, size_t count) {
    if (!stream || !taps) return report(FFTC_ERROR_ARGUMENT, "the stream or the taps are null");
    const Streaming *streaming = stream->kernel->streaming;
    const engine_layout *layout = stream->layout;
    if (!streaming->tap_count)
        return report(FFTC_ERROR_ARGUMENT,
                      "this plan's taps are compiled in; plan it with runtime_taps");
    if (count != (size_t)streaming->tap_count)
        return report(FFTC_ERROR_ARGUMENT,
                      "the plan is for %" PRId64 " taps, not %zu; pad a shorter filter with zeros",
                      streaming->tap_count, count);
    for (int64_t i = 0; i < streaming->tap_count * streaming->tap_scalars; i++)
        if (!isfinite(layout->scalar_bytes == 4 ? ((const float *)taps)[i]
                                                : ((const double *)taps)[i]))
            return report(FFTC_ERROR_ARGUMENT, "tap %" PRId64 " is not finite",
                          i / streaming->tap_scalars);
    const engine_run run = engine_run_on(layout, stream->kernel, stream->memory, 0);
    engine_call(&run, streaming->tap_routine, taps, stream->memory + layout->parameters_at, NULL,
                1);
    stream->lacks_taps = false;
    return FFTC_OK;
}

fftc_status fftc_stream_set_ratio(fftc_stream *stream, double ratio) {
    if (!stream) return report(FFTC_ERROR_ARGUMENT, "the stream is null");
    const Streaming *streaming = stream->kernel->streaming;
    if (streaming->most_ratio == 0)
        return report(FFTC_ERROR_ARGUMENT, "this plan's ratio is fixed; plan it with a variation");
    if (!(ratio >= streaming->least_ratio && ratio <= streaming->most_ratio))
        return report(FFTC_ERROR_ARGUMENT,
                      "the ratio %g is outside the planned %g to %g; plan a larger variation",
                      ratio, streaming->least_ratio, streaming->most_ratio);
    engine_ratio_set(stream->layout, stream->memory, ratio);
    return FFTC_OK;
}
