/* Generated streams give the samples of the library's, and compile cleanly as C99 and C++. */
#include <dlfcn.h>

#include "tests/support/streams.h"

TestSuite(generated_stream, .init = folder_enter, .fini = folder_leave);

enum { FRAMES = 3000, STATE_BYTES = 1 << 21 };

/* Frees the plan. */
static void check_generated(fftc_plan *plan, const double *taps, size_t tap_count, double ratio) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    save_generated(plan, &(fftc_generate_options){.name = "flow", .startup_tables = taps});
    run_silently("c++ -x c++ -fsyntax-only -Wall -Wextra -pedantic %s flow.c",
                 generated_flags("flow"));
    run_silently("clang -std=c99 -fsyntax-only -Wall -Wextra -pedantic %s flow.c",
                 generated_flags("flow"));
    void *library = load_generated("flow", "cc -O0");
    cr_assert_lt(info->state_bytes, STATE_BYTES / 2);
    char *memory = malloc(STATE_BYTES), *state = memory + 8;
    memset(memory, 0xff, STATE_BYTES);
    ((void (*)(void *))find_function(library, "flow_init"))(state);
    fftc_stream *stream = NULL;
    assert_ok(fftc_stream_new(&stream, plan));
    if (taps) {
        ((void (*)(void *, const double *))find_function(library, "flow_set_taps"))(state, taps);
        assert_ok(fftc_stream_set_taps(stream, taps, tap_count));
    }
    if (ratio > 0) {
        cr_assert_eq(
            ((int (*)(void *, double))find_function(library, "flow_set_ratio"))(state, ratio), 0);
        assert_ok(fftc_stream_set_ratio(stream, ratio));
    }
    const Signal in =
        random_signal(&(Random){1}, FRAMES, info->channels * info->in_scalars, FFTC_F64);
    const Signal wanted = stream_through(plan, stream, in, NULL);
    const Signal got = run_generated(plan, library, "flow", state, in, wanted.frames);
    cr_assert_leq(largest_difference(wanted, got, info->channels * info->out_scalars), 1e-13);
    free(in.values), free(wanted.values), free(got.values), free(memory);
    dlclose(library);
    fftc_stream_free(stream);
    fftc_plan_free(plan);
}

Test(generated_stream, a_rate_changer_on_two_complex_channels) {
    const Signal taps = random_signal(&(Random){2}, 31, 1, FFTC_F64);
    const fftc_fir_spec spec = {.taps = taps.values,
                                .tap_count = 31,
                                .up = 3,
                                .down = 2,
                                .complex_samples = true,
                                .channels = 2};
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_fir(&plan, &spec, &(fftc_options){.effort = FFTC_ESTIMATE}));
    check_generated(plan, NULL, 0, 0);
    free(taps.values);
}

Test(generated_stream, a_partitioned_filter_with_taps_given_later) {
    const Signal taps = random_signal(&(Random){3}, 900, 1, FFTC_F64);
    const fftc_fir_spec spec = {.tap_count = 900, .runtime_taps = true, .block = 64};
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_fir(&plan, &spec,
                            &(fftc_options){.effort = FFTC_ESTIMATE,
                                            .isa = FFTC_ISA_PORTABLE,
                                            .algorithm = "partitioned",
                                            .small_code = true}));
    check_generated(plan, taps.values, 900, 0);
    free(taps.values);
}

Test(generated_stream, a_resampler_whose_ratio_varies) {
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_resample(
        &plan, &(fftc_resample_spec){.from = 44100, .to = 48000, .variation = 0.01},
        &(fftc_options){.effort = FFTC_ESTIMATE, .isa = FFTC_ISA_PORTABLE, .small_code = true}));
    check_generated(plan, NULL, 0, 1.09);
}
