#include "planner/trial.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/os/os.h"

enum {
    MOST_SCALARS = 1 << 22, /* a longer block runs no faster for each frame */
    CYCLE_LATENCIES = 4     /* work comes in bursts up to a latency long, so average over several */
};

struct Trial {
    Kernel kernel;
    fftc_stream *stream;
    void *in, *out;
    size_t frames, capacity;
    long cycle; /* calls over which a stream that holds frames back does its usual work */
};

static void *silence(size_t bytes) {
    void *memory = fftc_alloc(bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}

static bool prepare(Trial *trial) {
    const fftc_stream_info *info = &trial->kernel.streaming->info;
    const size_t bytes = info->channels * (size_t)trial->kernel.streaming->layout.scalar_bytes;
    const double scalars = (double)info->channels *
                           ((double)info->in_scalars +
                            (double)info->out_scalars * (double)info->up / (double)info->down);
    trial->stream = stream_of_kernel(&trial->kernel);
    trial->frames = (double)info->block * scalars > MOST_SCALARS
                        ? (size_t)(MOST_SCALARS / scalars) + 1
                        : info->block;
    trial->capacity = (size_t)fftc_stream_output_bound(trial->stream, trial->frames);
    trial->cycle = (long)(CYCLE_LATENCIES * info->latency / trial->frames) + 1;
    trial->in = silence(trial->frames * info->in_scalars * bytes);
    trial->out = silence(trial->capacity * info->out_scalars * bytes);
    return trial->stream && trial->in && trial->out;
}

Trial *trial_new(Arena *arena, const Kernel *kernel) {
    Trial *trial = calloc(1, sizeof *trial);
    if (trial) trial->kernel = *kernel;
    if (trial && prepare(trial)) return trial;
    trial_free(trial);
    fail(arena, FFTC_ERROR_MEMORY,
         "out of memory for a stream to time; the effort 'estimate' needs none");
}

double trial_seconds(Trial *trial, long calls) {
    if (calls < trial->cycle) calls = trial->cycle;
    const double start = clock_seconds();
    for (long call = 0; call < calls; call++)
        fftc_stream_process(trial->stream, trial->in, trial->frames, trial->out, trial->capacity,
                            NULL);
    const double share = (double)trial->frames / (double)trial->kernel.streaming->info.block;
    return (clock_seconds() - start) / (double)calls / share;
}

void trial_free(Trial *trial) {
    if (!trial) return;
    fftc_stream_free(trial->stream);
    fftc_free(trial->in);
    fftc_free(trial->out);
    free(trial);
}
