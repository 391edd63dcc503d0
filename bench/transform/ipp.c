/* Intel IPP as a peer: its FFT for powers of two and its DFT for any length, both entered where
 * both apply; its DCT; and for two axes its image transforms, which are complex f32 only. */
#include "harness/ipp.h"
#include "harness/support.h"
#include "transform/transform.h"

#include <ipp.h>
#include <stdlib.h>

enum { UNSCALED = IPP_FFT_NODIV_BY_ANY };
#define HINT ippAlgHintFast

typedef struct {
    char *in, *out;
    size_t in_step, out_step; /* bytes between the transforms of a batch, which IPP loops over */
    int batch, row_bytes;
    void *spec;
    Ipp8u *spec_memory, *setup, *work;
} call;

typedef struct {
    int spec, setup, work;
} sizes;

static bool allocate(call *own, IppStatus status, const sizes *bytes) {
    if (status != ippStsNoErr) return false;
    own->spec = own->spec_memory = page_alloc((size_t)bytes->spec);
    own->setup = page_alloc((size_t)bytes->setup);
    own->work = page_alloc((size_t)bytes->work);
    return true;
}

static int order_of(int length) { return __builtin_ctz((unsigned)length); }

/* IPP has a function for each transform and type, all of a few shapes. */
#define SIZES &bytes.spec, &bytes.setup, &bytes.work
#define DEFINE_SETUP(name, get_size, initialise)                                                   \
    static bool name(call *own, const int *shape) {                                                \
        sizes bytes;                                                                               \
        return allocate(own, get_size, &bytes) && (initialise) == ippStsNoErr;                     \
    }
#define DEFINE_FFT_SETUP(name, type)                                                               \
    DEFINE_SETUP(name, ippsFFTGetSize_##type(order_of(*shape), UNSCALED, HINT, SIZES),             \
                 ippsFFTInit_##type((void *)&own->spec, order_of(*shape), UNSCALED, HINT,          \
                                    own->spec_memory, own->setup))
#define DEFINE_DFT_SETUP(name, type)                                                               \
    DEFINE_SETUP(name, ippsDFTGetSize_##type(*shape, UNSCALED, HINT, SIZES),                       \
                 ippsDFTInit_##type(*shape, UNSCALED, HINT, own->spec, own->setup))
#define DEFINE_DCT_SETUP(name, type)                                                               \
    DEFINE_SETUP(                                                                                  \
        name, ippsDCTFwdGetSize_##type(*shape, HINT, SIZES),                                       \
        ippsDCTFwdInit_##type((void *)&own->spec, *shape, HINT, own->spec_memory, own->setup))
#define DEFINE_RUN(name, function, ...)                                                            \
    static void name(void *state) {                                                                \
        const call *own = state;                                                                   \
        for (size_t i = 0; i < (size_t)own->batch; i++) {                                          \
            void *in = own->in + i * own->in_step, *out = own->out + i * own->out_step;            \
            function(__VA_ARGS__, own->spec, own->work);                                           \
        }                                                                                          \
    }

DEFINE_FFT_SETUP(setup_fft_64, C_64fc)
DEFINE_FFT_SETUP(setup_fft_32, C_32fc)
DEFINE_FFT_SETUP(setup_real_fft_64, R_64f)
DEFINE_FFT_SETUP(setup_real_fft_32, R_32f)
DEFINE_DFT_SETUP(setup_dft_64, C_64fc)
DEFINE_DFT_SETUP(setup_dft_32, C_32fc)
DEFINE_DFT_SETUP(setup_real_dft_64, R_64f)
DEFINE_DFT_SETUP(setup_real_dft_32, R_32f)
DEFINE_DCT_SETUP(setup_dct_64, 64f)
DEFINE_DCT_SETUP(setup_dct_32, 32f)
DEFINE_SETUP(setup_image_fft,
             ippiFFTGetSize_C_32fc(order_of(shape[1]), order_of(shape[0]), UNSCALED, HINT, SIZES),
             ippiFFTInit_C_32fc(order_of(shape[1]), order_of(shape[0]), UNSCALED, HINT, own->spec,
                                own->setup))
DEFINE_SETUP(setup_image_dft,
             ippiDFTGetSize_C_32fc((IppiSize){shape[1], shape[0]}, UNSCALED, HINT, SIZES),
             ippiDFTInit_C_32fc((IppiSize){shape[1], shape[0]}, UNSCALED, HINT, own->spec,
                                own->setup))

DEFINE_RUN(fft_64, ippsFFTFwd_CToC_64fc, in, out)
DEFINE_RUN(fft_32, ippsFFTFwd_CToC_32fc, in, out)
DEFINE_RUN(dft_64, ippsDFTFwd_CToC_64fc, in, out)
DEFINE_RUN(dft_32, ippsDFTFwd_CToC_32fc, in, out)
DEFINE_RUN(r2c_fft_64, ippsFFTFwd_RToCCS_64f, in, out)
DEFINE_RUN(r2c_fft_32, ippsFFTFwd_RToCCS_32f, in, out)
DEFINE_RUN(r2c_dft_64, ippsDFTFwd_RToCCS_64f, in, out)
DEFINE_RUN(r2c_dft_32, ippsDFTFwd_RToCCS_32f, in, out)
DEFINE_RUN(c2r_fft_64, ippsFFTInv_CCSToR_64f, in, out)
DEFINE_RUN(c2r_fft_32, ippsFFTInv_CCSToR_32f, in, out)
DEFINE_RUN(c2r_dft_64, ippsDFTInv_CCSToR_64f, in, out)
DEFINE_RUN(c2r_dft_32, ippsDFTInv_CCSToR_32f, in, out)
DEFINE_RUN(dct_64, ippsDCTFwd_64f, in, out)
DEFINE_RUN(dct_32, ippsDCTFwd_32f, in, out)
DEFINE_RUN(image_fft, ippiFFTFwd_CToC_32fc_C1R, in, own->row_bytes, out, own->row_bytes)
DEFINE_RUN(image_dft, ippiDFTFwd_CToC_32fc_C1R, in, own->row_bytes, out, own->row_bytes)

typedef struct {
    const char *variant;
    transform_kind kind;
    int rank;
    bool powers_only;
    bool (*setup[2])(call *own, const int *shape); /* by fftc_type */
    void (*run[2])(void *state);
} method;

static const method methods[] = {
    {"fft", KIND_C2C, 1, true, {setup_fft_64, setup_fft_32}, {fft_64, fft_32}},
    {"dft", KIND_C2C, 1, false, {setup_dft_64, setup_dft_32}, {dft_64, dft_32}},
    {"fft", KIND_R2C, 1, true, {setup_real_fft_64, setup_real_fft_32}, {r2c_fft_64, r2c_fft_32}},
    {"dft", KIND_R2C, 1, false, {setup_real_dft_64, setup_real_dft_32}, {r2c_dft_64, r2c_dft_32}},
    {"fft", KIND_C2R, 1, true, {setup_real_fft_64, setup_real_fft_32}, {c2r_fft_64, c2r_fft_32}},
    {"dft", KIND_C2R, 1, false, {setup_real_dft_64, setup_real_dft_32}, {c2r_dft_64, c2r_dft_32}},
    {ORTHONORMAL, KIND_DCT2, 1, false, {setup_dct_64, setup_dct_32}, {dct_64, dct_32}},
    {"fft", KIND_C2C, 2, true, {NULL, setup_image_fft}, {NULL, image_fft}},
    {"dft", KIND_C2C, 2, false, {NULL, setup_image_dft}, {NULL, image_dft}},
};

static void release(void *state) {
    call *own = state;
    free(own->spec_memory);
    free(own->work);
    free(own);
}

static void enter_method(race *heat, const method *api) {
    const transform_case *problem = heat->problem;
    const size_t scalar = scalar_bytes(problem->type);
    call *own = page_alloc(sizeof *own);
    *own = (call){.in = problem->in,
                  .out = problem->out,
                  .in_step = problem->in_scalars / (size_t)problem->batch * scalar,
                  .out_step = problem->out_scalars / (size_t)problem->batch * scalar,
                  .batch = problem->batch,
                  .row_bytes = problem->shape[1] * (int)sizeof(Ipp32fc)};
    const double start = now_seconds();
    const bool ready = api->setup[problem->type](own, problem->shape);
    const double seconds = now_seconds() - start;
    free(own->setup);
    if (!ready) {
        release(own);
        return;
    }
    race_enter(heat, (contender){.library = "ipp",
                                 .variant = api->variant,
                                 .run = api->run[problem->type],
                                 .release = release,
                                 .state = own,
                                 .planning_seconds = seconds});
}

void enter_ipp(race *heat, const settings *with) {
    const transform_case *problem = heat->problem;
    const bool power_of_two = (problem->points & (problem->points - 1)) == 0;
    start_ipp(with);
    for (const method *api = methods; api < methods + COUNT(methods); api++)
        if (api->kind == problem->kind && api->rank == problem->rank && api->run[problem->type] &&
            (power_of_two || !api->powers_only))
            enter_method(heat, api);
}
