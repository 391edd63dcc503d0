/* What streams promise beside their values: errors, sharing, and the floating-point mode. */
#include <fenv.h>

#include "tests/support/streams.h"

static const fftc_options ESTIMATE = {.effort = FFTC_ESTIMATE};
static const double TAPS[] = {1, 2, 3};

static fftc_stream *stream_of(fftc_fir_spec spec) {
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    assert_ok(fftc_plan_fir(&plan, &spec, &ESTIMATE));
    assert_ok(fftc_stream_new(&stream, plan));
    fftc_plan_free(plan); /* the stream outlives it */
    return stream;
}

static void refuse_fir(fftc_fir_spec spec, fftc_status status, const char *words) {
    fftc_plan *plan = NULL;
    assert_refused(fftc_plan_fir(&plan, &spec, &ESTIMATE), status, words);
    cr_assert_null(plan);
}

Test(contract, bad_filters_are_refused) {
    refuse_fir((fftc_fir_spec){.taps = TAPS}, FFTC_ERROR_ARGUMENT, "at least one tap");
    refuse_fir((fftc_fir_spec){.tap_count = 3}, FFTC_ERROR_ARGUMENT, "runtime_taps");
    refuse_fir((fftc_fir_spec){.taps = (double[]){1, NAN}, .tap_count = 2}, FFTC_ERROR_ARGUMENT,
               "tap 1 is not finite");
    refuse_fir((fftc_fir_spec){.taps = (double[]){1e39}, .tap_count = 1, .type = FFTC_F32},
               FFTC_ERROR_ARGUMENT, "too large for f32");
    refuse_fir((fftc_fir_spec){.taps = TAPS, .tap_count = SIZE_MAX}, FFTC_ERROR_LIMIT, "taps");
    refuse_fir((fftc_fir_spec){.taps = TAPS, .tap_count = 3, .up = SIZE_MAX}, FFTC_ERROR_LIMIT,
               "up");
    refuse_fir((fftc_fir_spec){.taps = TAPS, .tap_count = 3, .channels = SIZE_MAX},
               FFTC_ERROR_LIMIT, "channels");
    refuse_fir((fftc_fir_spec){.taps = TAPS, .tap_count = 3, .down = 2, .mode = FFTC_SAME},
               FFTC_ERROR_ARGUMENT, "full mode");
    refuse_fir((fftc_fir_spec){.taps = TAPS, .tap_count = 3, .reserved = {1}}, FFTC_ERROR_ARGUMENT,
               "reserved");
}

Test(contract, correlation_taps_are_conjugated_reversed_and_wrapped) {
    const float taps[] = {1, 2, 3, 4, 5, 6};
    float out[6] = {9, 9, 9, 9, 9, 9};
    assert_ok(fftc_correlation_taps(FFTC_F32, true, taps, 3, 0, out));
    cr_assert_arr_eq(out, ((float[]){5, -6, 3, -4, 1, -2}), sizeof out);
    assert_ok(fftc_correlation_taps(FFTC_F32, false, taps, 6, 4, out));
    cr_assert_arr_eq(out, ((float[]){1 + 5, 4, 3, 2 + 6}), 4 * sizeof *out);
    assert_refused(fftc_correlation_taps(FFTC_F32, false, taps, 0, 0, out), FFTC_ERROR_ARGUMENT,
                   "at least one tap");
}

Test(contract, a_plan_may_not_hold_back_more_than_the_latency) {
    fftc_plan *plan = NULL;
    const fftc_options options = {.plan_text = "(fftc-plan 1 (vectors 512 (direct 4 wait=yes)))"};
    cr_assert_neq(fftc_plan_fir(&plan, &(fftc_fir_spec){.taps = TAPS, .tap_count = 3}, &options),
                  FFTC_OK);
    assert_mentions(fftc_error_message(), "more than the latency");
}

Test(contract, a_refused_call_leaves_the_stream_usable) {
    fftc_stream *stream = stream_of((fftc_fir_spec){.taps = TAPS, .tap_count = 3});
    double in[4] = {1, 10, 100, 1000}, out[4];
    size_t written = 9;
    assert_ok(fftc_stream_process(stream, in, 1, out, 1, NULL));
    assert_refused(fftc_stream_process(stream, in + 1, 3, out, 2, &written), FFTC_ERROR_ARGUMENT,
                   "room for 2 frames, but this call writes 3");
    cr_assert_eq(written, 0);
    assert_refused(fftc_stream_process(stream, in, 3, in + 1, 3, NULL), FFTC_ERROR_ARGUMENT,
                   "overlap");
    assert_refused(fftc_stream_flush(stream, out, 1, NULL), FFTC_ERROR_ARGUMENT, "writes 2");
    assert_refused(fftc_stream_set_taps(stream, TAPS, 3), FFTC_ERROR_ARGUMENT, "compiled in");
    assert_refused(fftc_stream_set_ratio(stream, 1), FFTC_ERROR_ARGUMENT, "fixed");
    assert_ok(fftc_stream_process(stream, in + 1, 3, out + 1, 3, NULL));
    cr_assert_arr_eq(out, ((double[]){1, 12, 123, 1230}), sizeof out);
    fftc_stream_free(stream);
}

Test(contract, new_taps_meet_the_old_samples) {
    fftc_stream *stream = stream_of((fftc_fir_spec){.tap_count = 3, .runtime_taps = true});
    double data[3] = {1, 10, 100};
    assert_refused(fftc_stream_process(stream, data, 2, data, 2, NULL), FFTC_ERROR_ARGUMENT,
                   "no taps");
    assert_ok(fftc_stream_set_taps(stream, TAPS, 3));
    assert_refused(fftc_stream_set_taps(stream, TAPS, 2), FFTC_ERROR_ARGUMENT, "for 3 taps");
    assert_refused(fftc_stream_set_taps(stream, (double[]){0, 0, INFINITY}, 3), FFTC_ERROR_ARGUMENT,
                   "tap 2");
    assert_ok(fftc_stream_process(stream, data, 2, data, 2, NULL));
    assert_ok(fftc_stream_set_taps(stream, (double[]){4, 5, 6}, 3));
    assert_ok(fftc_stream_process(stream, data + 2, 1, data + 2, 1, NULL));
    cr_assert_arr_eq(data, ((double[]){1, 12, 456}), sizeof data);
    fftc_stream_free(stream);
}

Test(contract, streams_of_one_plan_are_independent_and_work_in_place) {
    enum { FRAMES = 9000, BLOCK = 1500 };
    Random random = {1};
    const Signal taps = random_signal(&random, 300, 1, FFTC_F64);
    const Signal in = random_signal(&random, FRAMES, 2, FFTC_F64);
    fftc_plan *plan = NULL;
    fftc_stream *first = NULL, *second = NULL;
    assert_ok(fftc_plan_fir(
        &plan, &(fftc_fir_spec){.taps = taps.values, .tap_count = 300, .channels = 2}, &ESTIMATE));
    cr_assert_eq(fftc_stream_describe(plan)->delay, 149.5);
    assert_ok(fftc_stream_new(&first, plan));
    assert_ok(fftc_stream_new(&second, plan));
    const Signal alone = run_plan(plan, in, NULL);
    double other[2 * BLOCK] = {NAN};
    assert_ok(fftc_stream_process(first, other, 77, other, 77, NULL));
    fftc_stream_reset(first);
    for (double *block = in.values; block < in.values + 2 * in.frames; block += 2L * BLOCK) {
        assert_ok(fftc_stream_process(second, other, BLOCK, other, BLOCK, NULL));
        assert_ok(fftc_stream_process(first, block, BLOCK, block, BLOCK, NULL));
    }
    cr_assert_leq(largest_difference(in, (Signal){alone.values, FRAMES}, 2), 1e-14);
    free(taps.values), free(in.values), free(alone.values);
    fftc_stream_free(first);
    fftc_stream_free(second);
    fftc_plan_free(plan);
}

Test(contract, denormals_count_as_zero_and_the_mode_is_restored) {
    fftc_stream *stream = stream_of((fftc_fir_spec){.taps = TAPS, .tap_count = 3});
    double data[3] = {DBL_MIN / 8, 0, 0};
    fesetround(FE_UPWARD);
    assert_ok(fftc_stream_process(stream, data, 3, data, 3, NULL));
    volatile double small = DBL_MIN, one = 1;
    cr_assert_gt(small / 8, 0);
    cr_assert_gt(one + small, 1);
    fesetround(FE_TONEAREST);
#if defined(__x86_64__) || defined(__aarch64__)
    cr_assert_eq(data[2], 0);
#endif
    fftc_stream_free(stream);
}
