#include "harness/machine.h"
#include "harness/support.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Twelve independent chains cover the latency of two FMA ports and fit sixteen registers. */
enum { CHAINS = 12, STEPS = 4096, LIMIT_ROUNDS = 9 };

#define DEFINE_FMA_LOOP(name, bytes)                                                               \
    static void name(void *state) {                                                                \
        typedef double vector __attribute__((vector_size(bytes)));                                 \
        volatile double *seed = state;                                                             \
        const vector zero = {0}, factor = zero + *seed;                                            \
        vector sums[CHAINS];                                                                       \
        _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++) sums[i] = zero + *seed;          \
        for (int step = 0; step < STEPS; step++) {                                                 \
            _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++) sums[i] =                    \
                sums[i] * factor + factor;                                                         \
        }                                                                                          \
        volatile vector sink;                                                                      \
        _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++) sink = sums[i];                  \
        (void)sink;                                                                                \
    }

DEFINE_FMA_LOOP(fma_loop_16, 16)
#ifdef __x86_64__
__attribute__((target("avx2,fma"))) DEFINE_FMA_LOOP(fma_loop_32, 32)
    __attribute__((target("avx512f"))) DEFINE_FMA_LOOP(fma_loop_64, 64)
#endif

        static double time_alone(void (*run)(void *), void *state) {
    race heat = {0};
    const contender *entry = race_enter(&heat, (contender){.run = run, .state = state});
    race_run(&heat, LIMIT_ROUNDS);
    return entry->seconds;
}

fftc_isa machine_isa(fftc_isa isa) {
    static const fftc_isa best_first[] = {FFTC_ISA_AVX512, FFTC_ISA_AVX2, FFTC_ISA_NEON};
    if (isa != FFTC_ISA_NATIVE) return isa;
    for (size_t i = 0; i < COUNT(best_first); i++)
        if (fftc_isa_runs_here(best_first[i])) return best_first[i];
    return FFTC_ISA_PORTABLE;
}

double machine_fma_peak(fftc_isa isa, fftc_type type) {
    static double vector_bytes_a_second[FFTC_ISA_NEON + 1];
    isa = machine_isa(isa);
    if (vector_bytes_a_second[isa] == 0) {
        void (*loop)(void *) = fma_loop_16;
        double bytes = 16, seed = 0.5;
#ifdef __x86_64__
        if (isa == FFTC_ISA_AVX2) loop = fma_loop_32, bytes = 32;
        if (isa == FFTC_ISA_AVX512) loop = fma_loop_64, bytes = 64;
#endif
        vector_bytes_a_second[isa] = bytes * CHAINS * STEPS / time_alone(loop, &seed);
    }
    return 2 * vector_bytes_a_second[isa] / (double)scalar_bytes(type);
}

typedef struct {
    char *memory;
    size_t half;
} copy_job;

static void copy_half(void *state) {
    const copy_job *job = state;
    memcpy(job->memory + job->half, job->memory, job->half);
}

void machine_limit(race *heat, fftc_isa isa) {
    heat->limit = "fma";
    heat->limit_seconds = heat->flops / machine_fma_peak(isa, heat->type);
    const long level2 = sysconf(_SC_LEVEL2_CACHE_SIZE);
    if (heat->bytes <= (size_t)(level2 > 0 ? level2 : 1L << 20)) return;
    copy_job job = {page_alloc(heat->bytes), heat->bytes / 2};
    const double seconds = time_alone(copy_half, &job);
    free(job.memory);
    if (seconds > heat->limit_seconds) heat->limit = "copy", heat->limit_seconds = seconds;
}
