#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "runtime/os/os.h"

#if defined(__aarch64__)
#include <stdio.h>
#include <sys/auxv.h>
#endif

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

#if defined(__aarch64__)
/* The main ID register of the first core, so that a machine with two kinds of core has one name.
 * Where /sys is hidden, Linux answers a read of the register itself. 0 if neither works. */
static uint64_t main_id(void) {
    char text[32] = "";
    FILE *file = fopen("/sys/devices/system/cpu/cpu0/regs/identification/midr_el1", "re");
    uint64_t id = file && fgets(text, sizeof text, file) ? strtoull(text, NULL, 16) : 0;
    if (file) (void)fclose(file);
    if (!id && getauxval(AT_HWCAP) & HWCAP_CPUID) __asm__ volatile("mrs %0, midr_el1" : "=r"(id));
    return id;
}

static void name_arm_core(void) {
    enum { ARM_LIMITED = 0x41 };
    static const struct {
        unsigned part;
        const char *name;
    } CORES[] = {{0xd03, "Cortex-A53"},  {0xd05, "Cortex-A55"},  {0xd07, "Cortex-A57"},
                 {0xd08, "Cortex-A72"},  {0xd09, "Cortex-A73"},  {0xd0b, "Cortex-A76"},
                 {0xd41, "Cortex-A78"},  {0xd0c, "Neoverse N1"}, {0xd49, "Neoverse N2"},
                 {0xd40, "Neoverse V1"}, {0xd4f, "Neoverse V2"}};
    const uint64_t id = main_id();
    const unsigned maker = id >> 24 & 0xff, part = id >> 4 & 0xfff;
    (void)snprintf(brand, sizeof brand, id ? "aarch64 implementer 0x%02x part 0x%03x" : "aarch64",
                   maker, part);
    for (size_t i = 0; maker == ARM_LIMITED && i < sizeof CORES / sizeof *CORES; i++)
        if (CORES[i].part == part) (void)snprintf(brand, sizeof brand, "Arm %s", CORES[i].name);
}
#endif

static void ask_cpu(void) {
#if defined(__x86_64__)
    unsigned words[12] = {0}, *word = words;
    for (unsigned leaf = 0x80000002; leaf <= 0x80000004; leaf++, word += 4)
        __get_cpuid(leaf, word, word + 1, word + 2, word + 3);
    if (words[0]) memcpy(brand, words, sizeof words);
    for (size_t end = strlen(brand); end && brand[end - 1] == ' '; end--) brand[end - 1] = 0;
#elif defined(__aarch64__)
    name_arm_core();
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
