/* Cosine, sine, Hartley and half-complex transforms, against the reference. */
#include "tests/kernels/transform/real_trial.h"
#include "tests/support/specs.h"

enum { KIND_COUNT = FFTC_FROM_HALFCOMPLEX - FFTC_DCT1 + 1 };

static void check(const fftc_transform_spec *spec, const fftc_options *options) {
    fftc_plan *plan = must_plan(spec, options);
    Trial trial = real_trial_prepare(spec, spec->length);
    assert_accurate(&trial, plan);
    trial_discard(&trial);
    fftc_plan_free(plan);
}

static fftc_kind random_kind(Random *random) {
    return FFTC_DCT1 + random_below(random, KIND_COUNT);
}

static fftc_transform_spec random_spec(Random *random, fftc_kind kind, size_t length) {
    fftc_transform_spec spec = {.length = length, .kind = kind};
    spec.type = one_in(random, 2) ? FFTC_F32 : FFTC_F64;
    spec.scaling = (fftc_scaling)random_below(random, 4);
    spec.inverse = one_in(random, 2);
    return spec;
}

static fftc_options random_target(Random *random) {
    if (one_in(random, 2)) return *NATIVE;
    const size_t number = random_bits(random);
    return *NTH_TARGET(number);
}

static void check_randomly(Random *random, const fftc_transform_spec *spec) {
    const fftc_options options = random_target(random);
    check(spec, &options);
}

Test(real_to_real, every_kind_at_every_length_to_40) {
    Random random = {1};
    for (fftc_kind kind = FFTC_DCT1; kind <= FFTC_FROM_HALFCOMPLEX; kind++)
        for (size_t n = kind == FFTC_DCT1 ? 2 : 1; n <= 40; n++) {
            const fftc_transform_spec spec = random_spec(&random, kind, n);
            check_randomly(&random, &spec);
        }
}

Test(real_to_real, longer_lengths) {
    Random random = {2};
    for (int round = 0; round < 12 * KIND_COUNT; round++) {
        const size_t n = random_length(&random, 41, 5000);
        const fftc_transform_spec spec = random_spec(&random, FFTC_DCT1 + round % KIND_COUNT,
                                                     round % 3 ? fftc_next_fast_length(n) : n);
        check_randomly(&random, &spec);
    }
}

/* The usual shortcuts for type I lose accuracy as the root of the length. */
Test(real_to_real, long_transforms_are_as_accurate_as_the_fft) {
    for (fftc_kind kind = FFTC_DCT1; kind <= FFTC_FROM_HALFCOMPLEX; kind++) {
        const size_t n = (1 << 16) + (kind == FFTC_DCT1) - (kind == FFTC_DST1);
        const fftc_transform_spec spec = {.length = n, .kind = kind};
        Trial trial = real_trial_prepare(&spec, kind),
              fft = trial_prepare(SPEC(.length = 1 << 16), kind);
        fftc_plan *plan = must_plan(&spec, NATIVE);
        cr_expect_leq(trial_error(&trial, run_public, plan, false), 1.5 * fft.peer_error, "kind %d",
                      kind);
        fftc_plan_free(plan);
        trial_discard(&trial), trial_discard(&fft);
    }
}

/* Row-major in a random order of the axes, with gaps and reversals. */
static void scatter_axes(Random *random, fftc_axis *axes, size_t count, bool input) {
    ptrdiff_t stride = one_in(random, 4) ? 2 + (ptrdiff_t)random_below(random, 3) : 1;
    const size_t first = random_below(random, count);
    for (size_t i = count; i--;) {
        fftc_axis *axis = &axes[(first + i) % count];
        *(input ? &axis->in_stride : &axis->out_stride) = one_in(random, 6) ? -stride : stride;
        stride = stride * (ptrdiff_t)axis->length + one_in(random, 4);
    }
}

Test(real_to_real, any_rank_batch_and_layout_with_a_kind_for_each_axis) {
    Random random = {3};
    for (int round = 0; round < 200; round++) {
        fftc_axis axes[4] = {LENGTH(random_length(&random, 1, 20))};
        fftc_kind kinds[3];
        fftc_transform_spec spec = random_spec(&random, FFTC_DCT2, 0);
        spec.rank = random_below(&random, 4);
        for (size_t i = 0; i < spec.rank; i++) {
            kinds[i] = random_kind(&random);
            axes[i + 1].length = random_length(&random, kinds[i] == FFTC_DCT1 ? 2 : 1,
                                               300 / spec.rank / spec.rank / spec.rank);
        }
        spec.kinds = kinds, spec.axes = axes + 1, spec.batch = axes, spec.batch_rank = 1;
        spec.placement = (fftc_placement)random_below(&random, 3);
        spec.strided = one_in(&random, 2);
        scatter_axes(&random, axes, spec.rank + 1, true);
        scatter_axes(&random, axes, spec.rank + 1, false);
        check_randomly(&random, &spec);
    }
}

/* The model picks only some of the ways, so name each. */
Test(real_to_real, every_option_in_both_layouts) {
    static const char *const NAMES[] = {"dct1", "dct2", "dct3", "dct4",
                                        "dst1", "dst2", "dst3", "dst4"};
    static const char *const REAL[] = {
        "(real-half 90 (cooley-tukey 45 (codelet 5) (codelet 9)))",
        "(real-cooley-tukey 90 (codelet 18) (codelet 5) (codelet 5))",
        "(real-cooley-tukey 90 (codelet 5) (codelet 18) (codelet 18))"};
    static const char *const COMPLEX[] = {"(cooley-tukey 45 (codelet 5) (codelet 9))",
                                          "(pfa 45 (codelet 9) (codelet 5))", "(codelet 45)"};
    Random random = {4};
    for (fftc_kind kind = FFTC_DCT2; kind <= FFTC_DST4; kind++)
        for (int way = 0; way < 16 && kind != FFTC_DST1; way++) {
            char text[256];
            const bool type_4 = kind == FFTC_DCT4 || kind == FFTC_DST4;
            (void)snprintf(
                text, sizeof text,
                "(fftc-plan 1 (vectors 512 layout=%s unroll=%s (%s 90 reorder=%s factored=%s %s)))",
                way & 1 ? "packed" : "split", way & 2 ? "yes" : "no", NAMES[kind - FFTC_DCT1],
                way & 4 ? "yes" : "no", way & 8 ? "yes" : "no",
                (type_4 ? COMPLEX : REAL)[random_below(&random, 3)]);
            fftc_transform_spec spec = random_spec(&random, kind, 90);
            fftc_options options = random_target(&random);
            spec.inverse = false;
            options.plan_text = text;
            check(&spec, &options);
        }
}

Test(real_to_real, threads_share_a_plane) {
    const fftc_transform_spec *spec = SPEC(.kind = FFTC_DCT2, AXES(LENGTH(256), LENGTH(384)));
    fftc_plan *plan = must_plan(spec, ESTIMATE(.threads = 2));
    cr_assert_eq(fftc_plan_describe(plan)->threads, 2);
    fftc_plan_free(plan);
    check(spec, ESTIMATE(.threads = 2));
}

Test(real_to_real, axes_of_one_point_do_not_count_towards_the_rank) {
    fftc_axis axes[24];
    fftc_kind kinds[24];
    for (size_t i = 0; i < COUNT(axes); i++) {
        axes[i] = (fftc_axis)LENGTH(i == 5 ? 6 : 1);
        kinds[i] = FFTC_DCT2 + i % (KIND_COUNT - 1);
    }
    for (fftc_scaling scaling = FFTC_SCALE_BACKWARD; scaling <= FFTC_SCALE_NONE; scaling++)
        check(SPEC(.rank = COUNT(axes), .axes = axes, .kinds = kinds, .scaling = scaling), NATIVE);
}

Test(real_to_real, a_batch_of_short_rows_is_one_codelet_across_the_lanes) {
    const fftc_options *options = ESTIMATE(.isa = FFTC_ISA_AVX2, .route = FFTC_ROUTE_NONE);
    fftc_plan *plan = must_plan(
        SPEC(.kind = FFTC_DCT2, .type = FFTC_F32, AXES(LENGTH(8), LENGTH(8)), BATCH(LENGTH(100))),
        options);
    const fftc_plan_info *info = fftc_plan_describe(plan);
    assert_mentions(info->text, "(axes 2 (vectors 256 layout=split across=yes (dct2 8 (codelet "
                                "8))) (vectors 256 layout=split across=yes (dct2 8 (codelet 8))))");
    cr_assert_eq(info->work_bytes + info->table_bytes, 0);
    cr_assert_leq(info->shuffles, 100 * 2 * 24, "more than two 8-by-8 transpositions a block");
    fftc_plan_free(plan);
}

/* SciPy once scaled the wrong end of the DST-II and DST-III. */
Test(real_to_real, orthonormal_matrices_of_four_points_are_orthogonal) {
    for (fftc_kind kind = FFTC_DCT1; kind <= FFTC_HARTLEY; kind++) {
        double matrix[4][4] = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}};
        fftc_plan *plan = must_plan(
            SPEC(.length = 4, .kind = kind, .scaling = FFTC_SCALE_ORTHO, BATCH(LENGTH(4))), NATIVE);
        assert_ok(fftc_execute(plan, matrix, matrix));
        for (int i = 0; i < 4; i++)
            for (int j = 0; j < 4; j++) {
                long double product = 0;
                for (int k = 0; k < 4; k++) product += (long double)matrix[i][k] * matrix[j][k];
                cr_expect_leq(fabsl(product - (i == j)), 2 * DBL_EPSILON, "kind %d", kind);
            }
        fftc_plan_free(plan);
    }
}

Test(real_to_real, impossible_requests_are_refused) {
    fftc_plan *plan;
    assert_refused(fftc_plan_transform(&plan, SPEC(.length = 1, .kind = FFTC_DCT1), NULL),
                   FFTC_ERROR_ARGUMENT, "at least 2");
    assert_refused(fftc_plan_transform(
                       &plan, SPEC(.length = 8, .kind = FFTC_DCT2),
                       ESTIMATE(.plan_text = "(fftc-plan 1 (vectors 64 (dct3 8 (codelet 8))))")),
                   FFTC_ERROR_FORMAT, "where dct2 is needed");
}
