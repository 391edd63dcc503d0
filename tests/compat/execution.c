/* Execute calls whose arrays lie otherwise than the plan's did, and plans by the hundred. */
#include "support.h"

#include <criterion/redirect.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>

enum { N = 360, BINS = N / 2 + 1 };

static void expect_close(const real *got, const real *expected, size_t count) {
    double error = 0, norm = 0;
    for (size_t i = 0; i < count; i++) {
        error = hypot(error, got[i] - expected[i]);
        norm = hypot(norm, expected[i]);
    }
    cr_expect_leq(error, 4 * EPSILON * norm);
}

Test(execution, of_an_interleaved_plan_on_split_arrays_is_forward) {
    for (int sign = -1; sign <= 1; sign += 2) {
        complex_number *in = noise(N), *out = noise(N), *other = noise(N);
        plan_handle plan = FFTW(plan_dft_1d)(N, in, out, sign, FFTW_ESTIMATE);
        FFTW(execute_split_dft)(plan, *in, *in + 1, *out, *out + 1);
        cr_expect(is_transform(in, out, N, 1));

        /* The imaginary parts in an array of their own, at the same stride. */
        FFTW(execute_split_dft)(plan, *in, *in + 1, *out, *other);
        for (int i = 0; i < N; i++) out[i][1] = other[i][0];
        cr_expect(is_transform(in, out, N, 1));
        FFTW(destroy_plan)(plan);
        FFTW(free)(in), FFTW(free)(out), FFTW(free)(other);
    }
}

Test(execution, of_a_split_plan_on_interleaved_arrays_keeps_the_order_of_its_parts) {
    for (int swap = 0; swap < 2; swap++) {
        complex_number *in = noise(N), *out = noise(N), *expected = noise(N);
        plan_handle split =
            FFTW(plan_guru_split_dft)(1, &(fftw_iodim){N, 2, 2}, 0, NULL, *in + swap, *in + !swap,
                                      *out + swap, *out + !swap, FFTW_ESTIMATE);
        plan_handle plain = FFTW(plan_dft_1d)(N, in, expected, swap ? 1 : -1, FFTW_ESTIMATE);
        FFTW(execute)(plain);
        FFTW(execute_dft)(split, in, out);
        expect_close(*out, *expected, 2 * N);
        FFTW(execute_dft)(split, in, in);
        expect_close(*in, *expected, 2 * N);
        FFTW(destroy_plan)(split), FFTW(destroy_plan)(plain);
        FFTW(free)(in), FFTW(free)(out), FFTW(free)(expected);
    }
}

Test(execution, of_real_plans_takes_either_layout) {
    complex_number *in = noise(BINS), *bins = noise(BINS), *got = noise(BINS), *back = noise(BINS);
    const fftw_iodim to_bins = {N, 1, 2}, from_bins = {N, 2, 1};
    plan_handle plans[] = {
        FFTW(plan_dft_r2c_1d)(N, *in, bins, FFTW_ESTIMATE),
        FFTW(plan_dft_c2r_1d)(N, bins, *back, FFTW_ESTIMATE),
        FFTW(plan_guru_split_dft_r2c)(1, &to_bins, 0, NULL, *in, *got, *got + 1, FFTW_ESTIMATE),
        FFTW(plan_guru_split_dft_c2r)(1, &from_bins, 0, NULL, *bins, *bins + 1, *got,
                                      FFTW_ESTIMATE)};
    FFTW(execute)(plans[0]);
    FFTW(execute)(plans[1]);
    FFTW(execute_split_dft_r2c)(plans[0], *in, *got, *got + 1);
    expect_close(*got, *bins, 2 * BINS);
    FFTW(execute_split_dft_c2r)(plans[1], *bins, *bins + 1, *got);
    expect_close(*got, *back, N);
    FFTW(execute_dft_r2c)(plans[2], *in, got);
    expect_close(*got, *bins, 2 * BINS);
    FFTW(execute_dft_c2r)(plans[3], bins, *got);
    expect_close(*got, *back, N);
    for (int i = 0; i < 4; i++) FFTW(destroy_plan)(plans[i]);
    FFTW(free)(in), FFTW(free)(bins), FFTW(free)(got), FFTW(free)(back);
}

Test(execution, in_place_of_a_plan_made_out_of_place_gives_its_values) {
    enum { ROWS = 48, COLUMNS = 70, COUNT = ROWS * COLUMNS, HALF = ROWS * (COLUMNS / 2 + 1) };
    const size_t scalars[] = {2 * COUNT, 2 * HALF, COUNT, COUNT};
    for (int kind = 0; kind < 4; kind++) {
        complex_number *in = noise(COUNT), *out = noise(COUNT);
        const unsigned flags = FFTW_ESTIMATE;
        plan_handle plan =
            kind == 0   ? FFTW(plan_dft_2d)(ROWS, COLUMNS, in, out, FFTW_BACKWARD, flags)
            : kind == 1 ? FFTW(plan_dft_r2c_2d)(ROWS, COLUMNS, *in, out, flags)
            : kind == 2
                ? FFTW(plan_dft_c2r_2d)(ROWS, COLUMNS, in, *out, flags)
                : FFTW(plan_r2r_2d)(ROWS, COLUMNS, *in, *out, FFTW_REDFT10, FFTW_DHT, flags);
        FFTW(execute)(plan);
        if (kind == 0) FFTW(execute_dft)(plan, in, in);
        if (kind == 1) FFTW(execute_dft_r2c)(plan, *in, in);
        if (kind == 2) FFTW(execute_dft_c2r)(plan, in, *in);
        if (kind == 3) FFTW(execute_r2r)(plan, *in, *in);
        expect_close(*in, *out, scalars[kind]);
        FFTW(destroy_plan)(plan);
        FFTW(free)(in), FFTW(free)(out);
    }
}

Test(execution, without_arrays_aborts, .signal = SIGABRT, .init = cr_redirect_stderr) {
    FFTW(execute)(plan_forward(8, FFTW_ESTIMATE));
}

Test(execution, on_parts_that_would_overlap_aborts, .signal = SIGABRT, .init = cr_redirect_stderr) {
    static real parts[4][8];
    static complex_number values[8];
    plan_handle plan = FFTW(plan_guru_split_dft)(1, &(fftw_iodim){8, 1, 1}, 0, NULL, parts[0],
                                                 parts[1], parts[2], parts[3], FFTW_ESTIMATE);
    FFTW(execute_dft)(plan, values, values);
}

static size_t heap_bytes(void) {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

Test(sharing, many_plans_of_one_problem_cost_about_what_one_does) {
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("ASan's allocator is not the one that mallinfo counts");
#endif
    enum { COUNT = 500, LONG = 65536 };
    complex_number *data = noise(LONG);
    plan_handle plans[COUNT];
    size_t one = 0;
    const size_t before = heap_bytes();
    for (int i = 0; i < COUNT; i++) {
        plans[i] = FFTW(plan_dft_1d)(LONG, data, data, FFTW_FORWARD, FFTW_ESTIMATE);
        if (!i) one = heap_bytes() - before;
        if (i % 100 == 0) FFTW(forget_wisdom)(); /* and so the cache of plans */
    }
    FFTW(forget_wisdom)();
    cr_expect_leq(heap_bytes() - before, one + COUNT * 1024);
    for (int i = 1; i < COUNT; i++) FFTW(destroy_plan)(plans[i]);
    cr_expect(transforms(plans[0], LONG));
    FFTW(destroy_plan)(plans[0]);
    FFTW(free)(data);
}

/* Returns null on success. */
static void *run_own_plan(void *failure) {
    enum { LONG = 8192 };
    complex_number *in = noise(LONG), *first = noise(LONG), *out = noise(LONG);
    plan_handle plan = FFTW(plan_dft_1d)(LONG, in, first, FFTW_FORWARD, FFTW_ESTIMATE);
    FFTW(execute)(plan);
    bool right = is_transform(in, first, LONG, 1);
    for (int round = 0; round < 300; round++) {
        FFTW(execute_dft)(plan, in, out);
        right = right && !memcmp((char *)out, (char *)first, LONG * sizeof *out);
    }
    FFTW(destroy_plan)(plan);
    FFTW(free)(in), FFTW(free)(first), FFTW(free)(out);
    return right ? NULL : failure;
}

Test(sharing, threads_run_their_own_plans_of_one_problem_at_once) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++)
        cr_assert_eq(pthread_create(&threads[i], NULL, run_own_plan, threads), 0);
    for (int i = 0; i < 4; i++) {
        void *failure;
        pthread_join(threads[i], &failure);
        cr_expect_null(failure);
    }
}
