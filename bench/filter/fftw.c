/* Overlap-save on FFTW's real transforms, at each length that takes a block in whole hops. */
#include "filter/filter.h"
#include "harness/support.h"

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    processor head;
    size_t length, hop;
    char *window, *result;
    void *bins, *spectrum, *forward, *backward;
} peer;

/* Compiled for the machine, as a user's would be. */
#if defined(__x86_64__) && defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#elif defined(__x86_64__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default"), optimize("O3")))
#else
#define VECTORISED
#endif

#define DEFINE_HOP(name, T, execute)                                                               \
    VECTORISED static void name(const peer *own) {                                                 \
        typedef T scalar;                                                                          \
        scalar *restrict bins = own->bins;                                                         \
        const scalar *restrict spectrum = own->spectrum;                                           \
        execute(own->forward);                                                                     \
        for (size_t k = 0; k <= own->length; k += 2) {                                             \
            const scalar re = bins[k], im = bins[k + 1];                                           \
            bins[k] = re * spectrum[k] - im * spectrum[k + 1];                                     \
            bins[k + 1] = re * spectrum[k + 1] + im * spectrum[k];                                 \
        }                                                                                          \
        execute(own->backward);                                                                    \
    }
DEFINE_HOP(hop_single, float, fftwf_execute)
DEFINE_HOP(hop_double, double, fftw_execute)

static size_t process(processor *self) {
    const peer *own = (const peer *)self;
    const filter_case *problem = self->problem;
    const size_t size = scalar_bytes(problem->type), history = (problem->tap_count - 1) * size;
    for (size_t done = 0; done < problem->block; done += own->hop) {
        const size_t left = problem->block - done,
                     bytes = size * (left < own->hop ? left : own->hop);
        memcpy(own->window + history, (char *)problem->in + done * size, bytes);
        (problem->type == FFTC_F32 ? hop_single : hop_double)(own);
        memcpy((char *)problem->out + done * size, own->result + history, bytes);
        memmove(own->window, own->window + bytes, history);
    }
    return problem->block;
}

static void release(processor *self) {
    const peer *own = (const peer *)self;
    if (self->problem->type == FFTC_F32)
        fftwf_destroy_plan(own->forward), fftwf_destroy_plan(own->backward);
    else
        fftw_destroy_plan(own->forward), fftw_destroy_plan(own->backward);
    free(own->window), free(own->result), free(own->bins), free(own->spectrum);
}

static void enter_length(race *heat, size_t length, const char *variant) {
    const filter_case *problem = heat->problem;
    const size_t bytes = (length + 2) * scalar_bytes(problem->type);
    const bool single = problem->type == FFTC_F32;
    peer *own = page_alloc(sizeof *own);
    *own = (peer){{.process = process, .release = release},
                  length,
                  length - problem->tap_count + 1,
                  page_alloc(bytes),
                  page_alloc(bytes),
                  .bins = page_alloc(bytes),
                  .spectrum = page_alloc(bytes)};
    void *window = own->window, *result = own->result;
    if (single) {
        own->forward = fftwf_plan_dft_r2c_1d((int)length, window, own->bins, FFTW_MEASURE);
        own->backward = fftwf_plan_dft_c2r_1d((int)length, own->bins, result, FFTW_MEASURE);
    } else {
        own->forward = fftw_plan_dft_r2c_1d((int)length, window, own->bins, FFTW_MEASURE);
        own->backward = fftw_plan_dft_c2r_1d((int)length, own->bins, result, FFTW_MEASURE);
    }
    for (size_t k = 0; k < length; k++)
        set_scalar(problem->type, window, k,
                   k < problem->tap_count ? problem->taps[k] / (double)length : 0);
    if (single)
        fftwf_execute_dft_r2c(own->forward, window, own->spectrum);
    else
        fftw_execute_dft_r2c(own->forward, window, own->spectrum);
    memset(window, 0, bytes);
    enter_processor(heat, "fftw", variant, &own->head);
}

void enter_fftw_filter(race *heat) {
    static const char *const variants[] = {"2x", "4x", "8x"};
    const filter_case *problem = heat->problem;
    if (problem->up * problem->down > 1 || problem->tap_count < 64) return;
    size_t length = 2;
    while (length < 2 * problem->tap_count) length *= 2;
    for (size_t i = 0; i < COUNT(variants); i++, length *= 2) {
        enter_length(heat, length, variants[i]);
        if (length - problem->tap_count + 1 >= problem->block) break;
    }
}
