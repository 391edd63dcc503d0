#include "kernels/spectral/frequencies.h"

#include <inttypes.h>
#include <math.h>

void check_frequency(Arena *arena, double frequency, double rate) {
    if (!isfinite(frequency / rate))
        fail(arena, FFTC_ERROR_ARGUMENT, "the frequency %g over the rate %g is not finite",
             frequency, rate);
}

Frequencies checked_frequencies(Arena *arena, const Spectral *kernel, int64_t n, const double *list,
                                size_t count, double rate) {
    rate = checked_positive(arena, "rate", rate, (double)n);
    if (!list && count > (size_t)n)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a DFT of %" PRId64 " points has no %zu bins; list the frequencies", n, count);
    if (!list)
        return (Frequencies){count ? (int64_t)count : distinct_bins(kernel, n), NULL, (double)n};
    if (!count) fail(arena, FFTC_ERROR_ARGUMENT, "a list of frequencies needs its count");
    if (count > FFTC_MAX_FREQUENCIES)
        fail(arena, FFTC_ERROR_LIMIT,
             "%zu frequencies are past the limit of %d; for a band, use the chirp z-transform",
             count, FFTC_MAX_FREQUENCIES);
    for (size_t i = 0; i < count; i++) check_frequency(arena, list[i], rate);
    return (Frequencies){(int64_t)count, arena_copy(arena, list, count, sizeof *list), rate};
}

void describe_frequencies(Arena *arena, Plan *description, const Frequencies *frequencies) {
    plan_set_number(arena, description, "count", frequencies->count);
    plan_set(arena, description, "rate", digest_of(arena, &frequencies->rate, sizeof(double)));
    if (frequencies->list)
        plan_set(arena, description, "frequencies",
                 digest_of(arena, frequencies->list, (size_t)frequencies->count * sizeof(double)));
}

const Phase *phases_of(Arena *arena, const Frequencies *frequencies) {
    Phase *phases = NEW_ARRAY(arena, Phase, frequencies->count);
    for (int64_t i = 0; i < frequencies->count; i++)
        phases[i] =
            phase_of(frequencies->list ? frequencies->list[i] : (double)i, frequencies->rate, 1);
    return phases;
}
