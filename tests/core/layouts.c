/* Ranks, batches, strides, split arrays, placements and threads. */
#include "tests/support/problems.h"
#include "tests/support/specs.h"

Test(layout, of_seeded_random_problems) {
    for (uint64_t seed = 0; seed < 250; seed++) {
        Random random = {seed};
        RandomProblem problem;
        random_problem(&problem, &random, 2000);
        check_transform(&problem.spec, ESTIMATE(.isa = nth_isa(seed)));
    }
}

Test(layout, of_rank_8_and_of_the_most_axes) {
    fftc_axis axes[FFTC_MAX_RANK];
    for (size_t i = 0; i < COUNT(axes); i++) axes[i] = (fftc_axis)LENGTH(2 + (i % 8 == 3));
    check_transform(SPEC(.axes = axes, .rank = 8), NATIVE);
    check_transform(SPEC(.axes = axes, .rank = 8, .kind = FFTC_RFFT, .inverse = true), NATIVE);
    check_transform(SPEC(.axes = axes, .rank = 10, .batch = axes + 10, .batch_rank = 6), NATIVE);
}

Test(layout, of_planes_with_a_folded_first_axis) {
    const char *const plan =
        "(fftc-plan 1 (fold 4 (axes 3 (vectors 512 across=yes (codelet 5))"
        " (vectors 256 layout=packed across=yes (codelet 4)) (vectors 512 (codelet 18)))))";
    for (int i = 0; i < 6; i++)
        check_transform(SPEC(AXES(LENGTH(20), LENGTH(18)), BATCH(LENGTH(3)),
                             .type = (fftc_type)(i % 2), .kind = i / 2 == 2 ? FFTC_RFFT : FFTC_FFT,
                             .inverse = i / 2 == 1, .placement = FFTC_OUT_OF_PLACE),
                        &(fftc_options){.plan_text = plan});
    fftc_plan *refused;
    assert_refused(fftc_plan_transform(&refused, SPEC(AXES(LENGTH(20), LENGTH(18))),
                                       &(fftc_options){.plan_text = plan}),
                   FFTC_ERROR_FORMAT, "out of place");
    check_transform(SPEC(AXES(LENGTH(384), LENGTH(360)), .placement = FFTC_OUT_OF_PLACE), NATIVE);
}

Test(layout, that_is_too_wide_for_an_index_map_gets_a_plan_without_one) {
    const fftc_axis column = {1009, 1 << 22, 1 << 22};
    for (size_t i = 0; i < 3; i++) {
        fftc_plan *plan = must_plan(SPEC(.rank = 1, .axes = &column, .strided = true),
                                    ESTIMATE(.isa = nth_isa(i)));
        assert_mentions(fftc_plan_describe(plan)->text, "chirp-z");
        fftc_plan_free(plan);
    }
}

Test(layout, of_any_subset_of_axes) {
    const fftc_axis all[] = {{5, 72, 72}, {8, 9, 9}, {9, 1, 1}};
    for (unsigned subset = 0; subset < 8; subset++) {
        fftc_axis axes[3], batch[3];
        fftc_transform_spec spec = {
            .axes = axes, .batch = batch, .strided = true, .placement = FFTC_IN_PLACE};
        for (size_t i = 0; i < 3; i++)
            *(subset >> i & 1 ? &axes[spec.rank++] : &batch[spec.batch_rank++]) = all[i];
        check_transform(&spec, NATIVE);
    }
}

Test(layout, of_real_rows_padded_to_run_in_place) {
    check_transform(SPEC(AXES({12, 22, 11}, {20, 1, 1}), .kind = FFTC_RFFT, .strided = true,
                         .placement = FFTC_IN_PLACE),
                    NATIVE);
    check_transform(SPEC(AXES({12, 11, 22}, {21, 1, 1}), .kind = FFTC_RFFT, .strided = true,
                         .inverse = true, .placement = FFTC_IN_PLACE),
                    NATIVE);
}

Test(layout, of_nine_interleaved_transforms_in_place) {
    check_transform(
        SPEC(AXES({24, 9, 9}), BATCH({9, 1, 1}), .strided = true, .placement = FFTC_IN_PLACE),
        NULL);
}

Test(layout, of_arrays_past_the_caches) {
    check_transform(SPEC(AXES(LENGTH(512), LENGTH(384))), NATIVE);
    check_transform(SPEC(AXES(LENGTH(64), LENGTH(60), LENGTH(64)), .kind = FFTC_RFFT,
                         .inverse = true, .type = FFTC_F32),
                    NATIVE);
}

Test(layout, a_batch_of_short_transforms_goes_across_the_lanes) {
    need_isa(FFTC_ISA_AVX2);
    fftc_plan *plan =
        must_plan(SPEC(AXES({8, 64, 64}), BATCH({64, 1, 1}), .strided = true), NATIVE);
    assert_mentions(fftc_plan_describe(plan)->text, "across=yes");
    fftc_plan_free(plan);
}

/* A host's pool may run the jobs in any order. */
static void run_backwards(void *jobs, void (*job)(void *, size_t), void *argument, size_t count) {
    cr_assert_leq(count, 3);
    *(size_t *)jobs += count;
    while (count--) job(argument, count);
}

static size_t count_threads(void) {
    char *status = load_text("/proc/self/status");
    const size_t count = strtoul(strstr(status, "Threads:") + strlen("Threads:"), NULL, 10);
    free(status);
    return count;
}

Test(threads, share_large_work_on_the_hosts_pool_or_our_own) {
    const fftc_transform_spec *specs[] = {
        SPEC(.length = 1 << 17, .type = FFTC_F32), SPEC(AXES(LENGTH(300), LENGTH(320))),
        SPEC(.length = 500, BATCH(LENGTH(301)), .kind = FFTC_RFFT)};
    const size_t alone = count_threads();
    for (int own = 0; own < 2; own++) {
        for (size_t i = 0; i < COUNT(specs); i++) {
            size_t jobs = 0;
            check_transform(specs[i], ESTIMATE(.threads = 3, .parallel_context = &jobs,
                                               .parallel_for = own ? NULL : run_backwards));
            cr_assert_eq(jobs == 0, own);
        }
        cr_assert_eq(count_threads(), alone + 2 * (size_t)own);
    }
}

Test(threads, are_off_unless_asked_for_and_for_short_work) {
    fftc_plan *large = must_plan(SPEC(.length = 1 << 17), NATIVE);
    fftc_plan *small = must_plan(SPEC(.length = 64), ESTIMATE(.threads = 4));
    cr_assert_eq(fftc_plan_describe(large)->threads, 1);
    cr_assert_eq(fftc_plan_describe(small)->threads, 1);
    fftc_plan_free(large);
    fftc_plan_free(small);
}

Test(memory, of_long_smooth_ffts_is_within_a_quarter_over_the_data) {
    const size_t lengths[] = {65610, 70000, 100000, 1 << 17, 1 << 18, 390625, 1 << 20, 1 << 24};
    for (size_t i = 0; i < 8 * COUNT(lengths); i++) {
        const fftc_transform_spec spec = {.length = lengths[i / 8],
                                          .type = (fftc_type)(i % 2),
                                          .kind = i & 2 ? FFTC_RFFT : FFTC_FFT,
                                          .inverse = i & 4};
        fftc_plan *plan = must_plan(&spec, ESTIMATE(.route = FFTC_ROUTE_NONE));
        const fftc_plan_info *info = fftc_plan_describe(plan);
        const double ratio = (double)(info->table_bytes + info->work_bytes) /
                             (double)(info->out_scalars * type_bytes(spec.type));
        cr_expect_leq(ratio, 1.25, "%.2f for %s\n%s", ratio, info->problem, info->text);
        fftc_plan_free(plan);
    }
}
