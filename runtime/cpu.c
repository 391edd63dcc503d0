#include "runtime/cpu.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

bool fftc_isa_runs_here(fftc_isa isa) {
#if defined(__x86_64__)
    __builtin_cpu_init();
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == FFTC_ISA_AVX2) return avx2;
    if (isa == FFTC_ISA_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
               __builtin_cpu_supports("avx512dq");
#elif defined(__aarch64__)
    if (isa == FFTC_ISA_NEON) return true;
#endif
    return isa == FFTC_ISA_NATIVE || isa == FFTC_ISA_PORTABLE;
}

const char *fftc_isa_name(fftc_isa isa) {
    static const char *const NAMES[] = {"native", "portable", "avx2", "avx512", "neon"};
    return (unsigned)isa <= FFTC_ISA_NEON ? NAMES[isa] : "unknown";
}

fftc_isa native_isa(void) {
    const char *wanted = getenv("FFTC_ISA");
    fftc_isa best = FFTC_ISA_PORTABLE;
    for (fftc_isa isa = FFTC_ISA_PORTABLE; isa <= FFTC_ISA_NEON; isa++) {
        if (!fftc_isa_runs_here(isa)) continue;
        if (wanted && !strcmp(wanted, fftc_isa_name(isa))) return isa;
        best = isa;
    }
    return best;
}

/* Asking is slow in a virtual machine, so it is done once. */
static pthread_once_t asked = PTHREAD_ONCE_INIT;
static char name[49] = "unknown";
static long caches[2];

static void ask_cpu(void) {
#if defined(__x86_64__)
    unsigned words[12] = {0}, *word = words;
    for (unsigned leaf = 0x80000002; leaf <= 0x80000004; leaf++, word += 4)
        __get_cpuid(leaf, word, word + 1, word + 2, word + 3);
    if (words[0]) memcpy(name, words, sizeof words);
    for (size_t end = strlen(name); end && name[end - 1] == ' '; end--) name[end - 1] = 0;
#elif defined(__aarch64__)
    memcpy(name, "aarch64", sizeof "aarch64");
#endif
#ifdef _SC_LEVEL1_DCACHE_SIZE
    caches[0] = sysconf(_SC_LEVEL1_DCACHE_SIZE);
    caches[1] = sysconf(_SC_LEVEL2_CACHE_SIZE);
#endif
}

const char *fftc_cpu_name(void) {
    pthread_once(&asked, ask_cpu);
    return name + strspn(name, " ");
}

size_t cache_bytes(int level) {
    pthread_once(&asked, ask_cpu);
    return caches[level - 1] > 0 ? (size_t)caches[level - 1] : level == 1 ? 32 << 10 : 1 << 20;
}

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
