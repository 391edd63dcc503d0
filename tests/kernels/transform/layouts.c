/* Ranks, batches, strides, split arrays, placements and threads. */
#include <sys/mman.h>

#include "tests/support/problems.h"
#include "tests/support/specs.h"

Test(layout, of_seeded_random_problems) {
    for (uint64_t seed = 0; seed < 250; seed++) {
        Random random = {seed};
        RandomProblem problem;
        random_problem(&problem, &random, 2000);
        check_transform(&problem.spec, NTH_TARGET(seed));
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

/* The same transform on a packed array and on one whose elements lie `stride` apart. */
static void compare_with_packed(fftc_kind kind, size_t n, ptrdiff_t stride, fftc_options options) {
    const ptrdiff_t parts = kind == FFTC_FFT ? 2 : 1;
    const size_t bytes = n * (size_t)(stride * parts) * sizeof(float);
    float *far = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (far == MAP_FAILED) cr_skip_test("the system grants no %zu bytes of address space", bytes);
    madvise(far, bytes, MADV_NOHUGEPAGE);
    double *near = calloc(2 * n, sizeof *near);
    Random random = {n};
    for (ptrdiff_t i = 0; i < (ptrdiff_t)n * parts; i++)
        far[i / parts * parts * stride + i % parts] =
            (float)(near[i] = random_value(&random, FFTC_F32));
    fftc_plan *packed = must_plan(SPEC(.length = n, .kind = kind), NATIVE);
    fftc_plan *spread = must_plan(
        SPEC(AXES({n, stride, stride}), .kind = kind, .type = FFTC_F32, .strided = true), &options);
    assert_ok(fftc_execute(packed, near, near));
    assert_ok(fftc_execute(spread, far, far));
    Deviation deviation = {0};
    for (ptrdiff_t i = 0; i < (ptrdiff_t)n * parts; i++)
        deviation_add(&deviation, far[i / parts * parts * stride + i % parts], near[i]);
    cr_expect_leq(deviation_epsilons(deviation, FFTC_F32), 3, "%s",
                  fftc_plan_describe(spread)->text);
    fftc_plan_free(packed), fftc_plan_free(spread);
    free(near);
    munmap(far, bytes);
}

Test(layout, past_the_address_space_of_a_32_bit_machine_is_refused) {
    if (sizeof(size_t) > 4) cr_skip_test("addresses have more than 32 bits");
    fftc_plan *plan;
    assert_refused(fftc_plan_transform(&plan, SPEC(.length = 1 << 28), NATIVE), FFTC_ERROR_LIMIT,
                   "2^27 values");
    /* The arrays of this prime would fit, but its chirp's tables would not. */
    assert_refused(fftc_plan_transform(&plan, SPEC(.length = 67108859), NATIVE), FFTC_ERROR_LIMIT,
                   "address");
}

Test(layout, whose_index_maps_reach_past_32_bits) {
    if (sizeof(size_t) == 4) cr_skip_test("addresses have only 32 bits");
    for (size_t i = 0; i < 3; i++) {
        const fftc_options options = *NTH_TARGET(i);
        for (fftc_kind kind = FFTC_DCT1; kind <= FFTC_FROM_HALFCOMPLEX; kind++)
            compare_with_packed(kind, 101, kind == FFTC_DCT2 ? 16777217 : 1 << 26, options);
        compare_with_packed(FFTC_FFT, 101, 1 << 25,
                            *ESTIMATE(.isa = nth_isa(i), .algorithm = "rader"));
    }
    compare_with_packed(FFTC_FFT, 35, 1 << 26,
                        *ESTIMATE(.route = FFTC_ROUTE_COMPILER, .algorithm = "pfa"));
}

Test(layout, of_an_inverse_rfft_ignores_the_imaginary_parts_of_real_bins) {
    const size_t lengths[] = {21, 45, 70, 79, 98, 179, 358, 44100}; /* each trial spoils them */
    for (size_t i = 0; i < 6 * COUNT(lengths); i++) {
        const size_t n = lengths[i / 6];
        fftc_transform_spec spec = {
            .length = n, .kind = FFTC_RFFT, .inverse = true, .type = (fftc_type)(i % 2)};
        const fftc_options options = *NTH_TARGET(i / 2);
        check_transform(&spec, &options);
        if (n > 1000) continue;
        const fftc_axis axes[] = {LENGTH(n), LENGTH(6), LENGTH(n)};
        spec.length = 0;
        spec.rank = 2;
        for (spec.axes = axes; spec.axes < axes + 2; spec.axes++) check_transform(&spec, &options);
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

static size_t resident_bytes(void) {
    char *status = load_text("/proc/self/status");
    const size_t kib = strtoul(strstr(status, "RssAnon:") + strlen("RssAnon:"), NULL, 10);
    free(status);
    return kib << 10;
}

Test(memory, of_each_further_plan_is_its_work_area) {
    enum { N = 40000, PLANS = 40 };
    static double data[2 * N];
    fftc_plan *plans[PLANS];
    size_t before = 0;
    for (size_t i = 0; i < PLANS; i++) {
        plans[i] = must_plan(SPEC(.length = N), NATIVE);
        assert_ok(fftc_execute(plans[i], data, data));
        if (!i) before = resident_bytes();
    }
    const size_t each = (resident_bytes() - before) / (PLANS - 1);
    cr_expect_leq(each, fftc_plan_describe(*plans)->work_bytes * 5 / 4);
    for (size_t i = 0; i < PLANS; i++) fftc_plan_free(plans[i]);
}
