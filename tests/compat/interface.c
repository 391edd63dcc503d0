/* What FFTW's manual promises beside the values, checked on a program built against the drop-in. */
#include "support.h"

#include <limits.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Test(plans, made_on_null_arrays_run_out_of_place) {
    for (int n = 12; n < 5000; n *= 7) {
        plan_handle plan = plan_forward(n, FFTW_ESTIMATE);
        cr_expect(transforms(plan, (size_t)n));
        FFTW(destroy_plan)(plan);
    }
}

Test(plans, leave_the_arrays_alone_while_timing) {
    complex_number *data = noise(256), *before = noise(256);
    FFTW(destroy_plan)(FFTW(plan_dft_1d)(256, data, data, FFTW_FORWARD, FFTW_MEASURE));
    cr_expect_arr_eq(data, before, 256 * sizeof *data);
    FFTW(free)(data), FFTW(free)(before);
}

Test(plans, outlive_cleanup) {
    const int n = 24, count = 9;
    complex_number *data = noise(24 * 9), *before = noise(24 * 9);
    plan_handle plan = FFTW(plan_many_dft)(1, &n, count, data, NULL, count, 1, data, NULL, count, 1,
                                           FFTW_FORWARD, FFTW_MEASURE);
    cr_assert_not_null(plan);
    FFTW(cleanup)();
    FFTW(execute)(plan);
    for (int i = 0; i < count; i++) cr_expect(is_transform(before + i, data + i, 24, 9));
    FFTW(destroy_plan)(plan);
    FFTW(free)(data), FFTW(free)(before);
}

Test(plans, a_copy_outlives_the_original) {
    plan_handle plan = plan_forward(100, FFTW_ESTIMATE), copy = FFTW(copy_plan)(plan);
    FFTW(destroy_plan)(plan);
    cr_expect(transforms(copy, 100));
    FFTW(destroy_plan)(copy);
    cr_expect_null(FFTW(copy_plan)(NULL));
}

Test(plans, an_empty_batch_does_nothing) {
    complex_number data[8] = {{1, 2}};
    plan_handle plan = FFTW(plan_many_dft)(1, (int[]){8}, 0, data, NULL, 1, 8, data, NULL, 1, 8,
                                           FFTW_FORWARD, FFTW_ESTIMATE);
    cr_assert_not_null(plan);
    FFTW(execute)(plan);
    cr_expect(data[0][0] == 1 && data[1][0] == 0);
    FFTW(destroy_plan)(plan);
}

Test(plans, rank_0_transposes_in_place) {
    real matrix[7 * 10];
    for (int i = 0; i < 7 * 10; i++) matrix[i] = (real)i;
    const fftw_iodim loops[] = {{7, 10, 1}, {10, 1, 7}};
    plan_handle plan = FFTW(plan_guru_r2r)(0, NULL, 2, loops, matrix, matrix, NULL, FFTW_ESTIMATE);
    cr_assert_not_null(plan);
    FFTW(execute)(plan);
    for (int i = 0; i < 7 * 10; i++) cr_assert_eq(matrix[i % 10 * 7 + i / 10], (real)i);
    FFTW(destroy_plan)(plan);
}

Test(plans, split_arrays_may_interleave) {
    complex_number *data = noise(120), *before = noise(120);
    real *parts = *data;
    plan_handle plan = FFTW(plan_guru_split_dft)(1, &(fftw_iodim){120, 2, 2}, 0, NULL, parts,
                                                 parts + 1, parts, parts + 1, FFTW_ESTIMATE);
    cr_assert_not_null(plan);
    FFTW(execute)(plan);
    cr_expect(is_transform(before, data, 120, 1));
    FFTW(destroy_plan)(plan);
    FFTW(free)(data), FFTW(free)(before);
}

Test(plans, are_null_for_impossible_requests) {
    const unsigned flags = FFTW_ESTIMATE;
    const fftw_iodim64 vast[] = {{8, PTRDIFF_MAX / 2, 1}, {PTRDIFF_MAX, 1, 1}};
    cr_expect_null(plan_forward(0, flags));
    cr_expect_null(plan_forward(-4, flags));
    cr_expect_null(plan_forward(536870913, flags));
    cr_expect_null(FFTW(plan_dft)(-1, NULL, NULL, NULL, FFTW_FORWARD, flags));
    cr_expect_null(FFTW(plan_dft_3d)(1 << 27, 1 << 27, 1 << 27, NULL, NULL, FFTW_FORWARD, flags));
    cr_expect_null(FFTW(plan_dft_r2c)(4, (int[]){2, INT_MAX, INT_MAX, INT_MAX}, NULL, NULL, flags));
    cr_expect_null(
        FFTW(plan_many_dft_r2c)(1, (int[]){8}, -1, NULL, NULL, 1, 10, NULL, NULL, 1, 5, flags));
    cr_expect_null(FFTW(plan_guru64_dft)(1, vast, 0, NULL, NULL, NULL, FFTW_FORWARD, flags));
    cr_expect_null(FFTW(plan_guru64_dft)(0, NULL, 2, vast, NULL, NULL, FFTW_FORWARD, flags));
    cr_expect_null(FFTW(plan_r2r_1d)(1, NULL, NULL, FFTW_REDFT00, flags));
    cr_expect_null(FFTW(plan_r2r_1d)(8, NULL, NULL, (fftw_r2r_kind)11, flags));
}

Test(plans, report_their_operations_cost_and_text) {
    plan_handle estimated = plan_forward(64, FFTW_ESTIMATE), timed = plan_forward(96, FFTW_PATIENT);
    double additions, multiplications, fused;
    FFTW(flops)(estimated, &additions, &multiplications, &fused);
    const double flops = additions + multiplications + 2 * fused;
    cr_expect(flops > 900 && flops < 4 * 5 * 64 * 6, "%g", flops);
    cr_expect(FFTW(cost)(estimated) > 0 && FFTW(cost)(estimated) == FFTW(estimate_cost)(estimated));
    cr_expect(FFTW(cost)(timed) > 0 && FFTW(cost)(timed) != FFTW(estimate_cost)(timed));

    char *text = FFTW(sprint_plan)(timed), printed[4096] = "";
    FILE *file = fmemopen(printed, sizeof printed, "w");
    FFTW(fprint_plan)(timed, file);
    fclose(file);
    cr_expect(strlen(text) > 0);
    cr_expect_str_eq(printed, text);
    free(text);
    FFTW(destroy_plan)(estimated), FFTW(destroy_plan)(timed);
}

Test(plans, a_time_limit_of_0_times_nothing) {
    FFTW(set_timelimit)(0);
    cr_expect(can_plan(48, FFTW_EXHAUSTIVE));
    cr_expect_not(can_plan(48, FFTW_WISDOM_ONLY));
    FFTW(set_timelimit)(FFTW_NO_TIMELIMIT);
    cr_expect(can_plan(48, FFTW_MEASURE));
    cr_expect(can_plan(48, FFTW_WISDOM_ONLY));
}

Test(memory, is_aligned_and_never_wraps) {
    real *values = FFTW(alloc_real)(5);
    cr_expect_eq((uintptr_t)values % 64, 0);
    cr_expect_eq(FFTW(alignment_of)(values), 0);
    cr_expect_eq(FFTW(alignment_of)(values + 1), (int)sizeof(real));
    free(values);
    cr_expect_null(FFTW(alloc_complex)(SIZE_MAX / sizeof(complex_number) + 2));
}

/* Returns the wisdom of one timed plan, which the library has then forgotten. */
static char *learn(int n) {
    cr_assert(can_plan(n, FFTW_MEASURE));
    char *wisdom = FFTW(export_wisdom_to_string)();
    FFTW(forget_wisdom)();
    cr_assert_not(can_plan(n, FFTW_WISDOM_ONLY));
    return wisdom;
}

Test(wisdom, serves_equal_or_less_rigour_at_no_cost) {
    char *wisdom = learn(80);
    cr_assert_eq(FFTW(import_wisdom_from_string)(wisdom), 1);
    plan_handle plan = plan_forward(80, FFTW_WISDOM_ONLY);
    cr_expect(transforms(plan, 80));
    cr_expect_eq(FFTW(cost)(plan), 0);
    cr_expect(can_plan(80, FFTW_WISDOM_ONLY | FFTW_ESTIMATE));
    cr_expect_not(can_plan(80, FFTW_WISDOM_ONLY | FFTW_PATIENT));
    FFTW(destroy_plan)(plan);
    free(wisdom);
}

Test(wisdom, holds_estimates_for_estimates_alone) {
    const unsigned known = FFTW_WISDOM_ONLY | FFTW_ESTIMATE;
    cr_assert_not(can_plan(90, known));
    cr_assert(can_plan(90, FFTW_ESTIMATE));
    cr_expect(can_plan(90, known));
    char *wisdom = FFTW(export_wisdom_to_string)();
    FFTW(forget_wisdom)();
    cr_assert_not(can_plan(90, known));
    cr_assert_eq(FFTW(import_wisdom_from_string)(wisdom), 1);
    plan_handle plan = plan_forward(90, known);
    cr_expect(transforms(plan, 90));
    cr_expect_not(can_plan(90, FFTW_WISDOM_ONLY));
    cr_assert(can_plan(90, FFTW_MEASURE));
    cr_assert_eq(FFTW(import_wisdom_from_string)(wisdom), 1);
    cr_expect(can_plan(90, FFTW_WISDOM_ONLY));
    FFTW(destroy_plan)(plan);
    free(wisdom);
}

static void write_spaced(char character, void *file) {
    if (character != ' ' && character != '\n') fprintf(file, "%c\r\n ", character);
}

static int read_char(void *file) { return fgetc(file); }

Test(wisdom, ignores_white_space_and_what_follows_it) {
    FILE *file = tmpfile();
    cr_assert(can_plan(40, FFTW_MEASURE));
    FFTW(export_wisdom)(write_spaced, file);
    FFTW(forget_wisdom)();
    cr_assert(can_plan(56, FFTW_MEASURE));
    FFTW(export_wisdom_to_file)(file);
    fputs("the program's own data", file);
    FFTW(forget_wisdom)();
    rewind(file);
    cr_expect_eq(FFTW(import_wisdom)(read_char, file), 1);
    cr_expect(can_plan(40, FFTW_WISDOM_ONLY) && !can_plan(56, FFTW_WISDOM_ONLY));
    cr_expect_eq(FFTW(import_wisdom_from_file)(file), 1);
    cr_expect(can_plan(56, FFTW_WISDOM_ONLY));
    fclose(file);
}

Test(wisdom, overwrites_a_named_file_and_reads_it_back) {
    char path[] = "/tmp/fftc-wisdom-XXXXXX";
    const int file = mkstemp(path);
    cr_assert(write(file, "old", 3) == 3 && close(file) == 0);
    cr_expect_eq(FFTW(import_wisdom_from_filename)(path), 0);
    cr_assert(can_plan(36, FFTW_MEASURE));
    cr_expect_eq(FFTW(export_wisdom_to_filename)(path), 1);
    FFTW(cleanup)();
    cr_expect_not(can_plan(36, FFTW_WISDOM_ONLY));
    cr_expect_eq(FFTW(import_wisdom_from_filename)(path), 1);
    cr_expect(can_plan(36, FFTW_WISDOM_ONLY));
    unlink(path);
    cr_expect_eq(FFTW(import_wisdom_from_filename)(path), 0);
    cr_expect_eq(FFTW(export_wisdom_to_filename)("/"), 0);
}

Test(wisdom, is_declined_when_cut_anywhere) {
    char *wisdom = learn(20);
    for (char *end = strrchr(wisdom, ')'); end >= wisdom; end--) {
        *end = '\0';
        cr_assert_eq(FFTW(import_wisdom_from_string)(wisdom), 0, "%s", wisdom);
    }
    cr_expect_not(can_plan(20, FFTW_WISDOM_ONLY));
    free(wisdom);
}

Test(wisdom, is_kept_apart_for_each_precision) {
    cr_assert(can_plan(28, FFTW_MEASURE));
    char *wisdom = FFTW(export_wisdom_to_string)();
    const bool single = sizeof(real) == sizeof(float);
    cr_expect_eq(
        (single ? fftw_import_wisdom_from_string : fftwf_import_wisdom_from_string)(wisdom), 0);
    (single ? fftw_cleanup : fftwf_cleanup)();
    cr_expect(can_plan(28, FFTW_WISDOM_ONLY));
    free(wisdom);
}

/* Returns null on success. */
static void *plan_and_execute(void *shared) {
    bool right = true;
    for (int n = 50; n < 56; n++) {
        plan_handle own = plan_forward(n, FFTW_ESTIMATE);
        right = right && transforms(own, (size_t)n) && transforms(shared, 4099);
        FFTW(destroy_plan)(own);
    }
    return right ? NULL : shared;
}

Test(threads, plan_and_share_a_plan_with_no_lock) {
    plan_handle shared = plan_forward(4099, FFTW_ESTIMATE);
    cr_assert_not_null(shared);
    FFTW(make_planner_thread_safe)();
    pthread_t threads[4];
    for (int i = 0; i < 4; i++)
        cr_assert_eq(pthread_create(&threads[i], NULL, plan_and_execute, shared), 0);
    for (int i = 0; i < 4; i++) {
        void *failure;
        pthread_join(threads[i], &failure);
        cr_expect_null(failure);
    }
    FFTW(destroy_plan)(shared);
}

Test(threads, count_is_kept_until_cleanup) {
    cr_expect_neq(FFTW(init_threads)(), 0);
    cr_expect_eq(FFTW(planner_nthreads)(), 1);
    FFTW(plan_with_nthreads)(-3);
    cr_expect_eq(FFTW(planner_nthreads)(), 1);
    FFTW(plan_with_nthreads)(INT_MAX);
    cr_expect_eq(FFTW(planner_nthreads)(), INT_MAX);
    cr_expect(can_plan(1 << 16, FFTW_ESTIMATE));
    FFTW(cleanup_threads)();
    cr_expect_eq(FFTW(planner_nthreads)(), 1);
}

static void loop_backwards(void *(*work)(char *), char *jobs, size_t bytes, int count,
                           void *total) {
    *(int *)total += count;
    while (count-- > 0) work(jobs + (size_t)count * bytes);
}

Test(threads, run_on_the_hosts_loop) {
    const int n = 512, count = 1024;
    int jobs = 0;
    complex_number *in = noise((size_t)n * count), *out = FFTW(alloc_complex)((size_t)n * count);
    FFTW(plan_with_nthreads)(2);
    FFTW(threads_set_callback)(loop_backwards, &jobs);
    plan_handle plan = FFTW(plan_many_dft)(1, &n, count, in, NULL, 1, n, out, NULL, 1, n,
                                           FFTW_FORWARD, FFTW_ESTIMATE);
    cr_assert_not_null(plan);
    FFTW(execute)(plan);
    cr_expect_geq(jobs, 2);
    for (int i = 0; i < count; i += 93) cr_expect(is_transform(in + i * n, out + i * n, 512, 1));
    FFTW(destroy_plan)(plan);
    FFTW(free)(in), FFTW(free)(out);
}
