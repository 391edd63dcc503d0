#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "runtime/os/os.h"

#if defined(__x86_64__)
#include <cpuid.h>
#define X86_HAS(feature) (__builtin_cpu_init(), __builtin_cpu_supports(feature))
#else
#define X86_HAS(feature) false
#endif

bool cpu_has_avx2(void) { return X86_HAS("avx2") && X86_HAS("fma"); }

bool cpu_has_avx512(void) {
    return cpu_has_avx2() && X86_HAS("avx512f") && X86_HAS("avx512vl") && X86_HAS("avx512dq");
}

bool cpu_has_neon(void) {
#if defined(__aarch64__)
    return true;
#else
    return false;
#endif
}

/* Asking is slow in a virtual machine, so it is done once. */
static pthread_once_t asked = PTHREAD_ONCE_INIT;
static char brand[49] = "unknown";
static long caches[2];

static void ask_cpu(void) {
#if defined(__x86_64__)
    unsigned words[12] = {0}, *word = words;
    for (unsigned leaf = 0x80000002; leaf <= 0x80000004; leaf++, word += 4)
        __get_cpuid(leaf, word, word + 1, word + 2, word + 3);
    if (words[0]) memcpy(brand, words, sizeof words);
    for (size_t end = strlen(brand); end && brand[end - 1] == ' '; end--) brand[end - 1] = 0;
#elif defined(__aarch64__)
    memcpy(brand, "aarch64", sizeof "aarch64");
#endif
#ifdef _SC_LEVEL1_DCACHE_SIZE
    caches[0] = sysconf(_SC_LEVEL1_DCACHE_SIZE);
    caches[1] = sysconf(_SC_LEVEL2_CACHE_SIZE);
#endif
}

const char *fftc_cpu_name(void) {
    pthread_once(&asked, ask_cpu);
    return brand + strspn(brand, " ");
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

const char *environment_or(const char *name, const char *otherwise) {
    const char *value = secure_getenv(name);
    return value && *value ? value : otherwise;
}
