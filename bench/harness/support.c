#include "harness/support.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PAGE = 4096 };

void die(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("scoreboard: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(status);
}

double now_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void *page_alloc(size_t bytes) {
    void *memory = aligned_alloc(PAGE, (bytes / PAGE + 1) * PAGE);
    if (!memory) die(1, "no memory for %zu bytes; try a smaller case", bytes);
    return memset(memory, 0, bytes);
}

int list_index(const char *list, const char *word) {
    for (int index = 0; *list; index++) {
        const size_t length = strcspn(list, ",");
        if (length == strlen(word) && strncmp(list, word, length) == 0) return index;
        list += length + (list[length] == ',');
    }
    return -1;
}

bool list_has(const char *list, const char *word) { return list_index(list, word) >= 0; }

/* The top 53 bits of Knuth's 64-bit linear congruential generator. */
static uint64_t random_bits(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 11;
}

double random_noise(uint64_t *state) { return (double)random_bits(state) * 0x1p-53 - 0.5; }

uint64_t random_below(uint64_t *state, uint64_t bound) {
    return (uint64_t)((random_noise(state) + 0.5) * (double)bound);
}

size_t scalar_bytes(fftc_type type) { return type == FFTC_F32 ? sizeof(float) : sizeof(double); }

double scalar_at(fftc_type type, const void *array, size_t index) {
    return type == FFTC_F32 ? ((const float *)array)[index] : ((const double *)array)[index];
}

void set_scalar(fftc_type type, void *array, size_t index, double value) {
    if (type == FFTC_F32)
        ((float *)array)[index] = (float)value;
    else
        ((double *)array)[index] = value;
}

void *fill_with_noise(fftc_type type, void *array, size_t count) {
    uint64_t random = count;
    for (size_t i = 0; i < count; i++) set_scalar(type, array, i, random_noise(&random));
    return array;
}

double error_in_epsilons(fftc_type type, const void *values, const long double *exact,
                         size_t count) {
    double error = 0, norm = 0;
    for (size_t i = 0; i < count; i++) {
        const double value = (double)exact[i];
        const double difference = (double)(scalar_at(type, values, i) - exact[i]);
        error += difference * difference;
        norm += value * value;
    }
    return sqrt(error / norm) / (type == FFTC_F32 ? FLT_EPSILON : DBL_EPSILON);
}
