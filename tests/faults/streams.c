/* Filters survive each failed allocation, and a running stream makes none. */
#include "fftc/filter.h"
#include "tests/support/failing.h"
#include "tests/support/specs.h"

#define CHAIN                                                                                      \
    "(fftc-plan 1 (chain 1 interpolate=yes (stage 4 design=equiripple sharp=yes "                  \
    "(vectors 128 (direct 1 chunk=1)))))"

static fftc_status resample_blocks(const void *blocks) {
    const fftc_resample_spec spec = {.from = 2, .to = 3, .passband = 0.3, .attenuation_db = 40};
    double in[10] = {1}, out[100];
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    fftc_status status = fftc_plan_resample(&plan, &spec, ESTIMATE(.plan_text = CHAIN));
    if (!status) status = fftc_stream_new(&stream, plan);
    for (int i = 0; !status && i < *(const int *)blocks; i++)
        assert_ok(i % 8 < 7 ? fftc_stream_process(stream, in, 10, out, 100, NULL)
                            : fftc_stream_flush(stream, out, 100, NULL));
    fftc_stream_free(stream);
    fftc_plan_free(plan);
    return status;
}

Test(allocation, in_designing_a_resampler_but_never_in_running_it) {
    cr_assert_eq(fail_each_allocation(resample_blocks, &(int){0}, 1, true),
                 fail_each_allocation(resample_blocks, &(int){100}, 1000, true));
}

static fftc_status convolve_by_timing(const void *context) {
    (void)context;
    const double a[] = {1, 2, 3};
    double out[4];
    const fftc_status status = fftc_convolve(&(fftc_convolution_spec){0}, a, 3, a, 2, out,
                                             &(fftc_options){.ignore_wisdom = true});
    if (!status) cr_assert_float_eq(out[2], 7, 1e-14);
    return status;
}

Test(allocation, while_timing_a_convolution) {
    fail_each_allocation(convolve_by_timing, NULL, 53, true);
}
