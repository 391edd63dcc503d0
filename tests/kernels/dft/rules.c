/* Forced algorithms, and plans given as text. */
#include "tests/support/specs.h"

/* The node under the first `vectors`. */
static const char *top_rule(const fftc_plan *plan) {
    return strchr(strstr(fftc_plan_describe(plan)->text, "(vectors") + 1, '(');
}

/* The plan names the rule at the top, and `pass` is in the code that was lowered from it. */
static void check_forced(const char *algorithm, const char *rule, const char *pass,
                         const size_t *lengths) {
    for (size_t i = 0; lengths[i]; i++) {
        const fftc_transform_spec spec = {
            .length = lengths[i], .type = (fftc_type)(i % 2), .inverse = i / 2 % 2};
        fftc_plan *plan =
            must_plan(&spec, ESTIMATE(.algorithm = algorithm, .isa = nth_isa(lengths[i] + i)));
        char node[64], *passes = NULL;
        snprintf(node, sizeof node, "(%s %zu", rule, spec.length);
        cr_assert(!strncmp(top_rule(plan), node, strlen(node)), "%s", top_rule(plan));
        assert_ok(fftc_plan_dump(plan, "passes", &passes));
        if (!strstr(passes, "the whole transform")) assert_mentions(passes, pass);
        Trial trial = trial_prepare(&spec, i);
        assert_accurate(&trial, plan);
        trial_discard(&trial);
        fftc_free(passes);
        fftc_plan_free(plan);
    }
}

#define LENGTHS(...) ((const size_t[]){__VA_ARGS__, 0})

Test(forced, radix2) {
    check_forced("radix2", "cooley-tukey", "DFT of 2,", LENGTHS(4, 6, 64, 1000, 1024, 65536));
}

Test(forced, radix4) {
    check_forced("radix4", "cooley-tukey", "DFT of 4,", LENGTHS(8, 12, 64, 1000, 2048, 65536));
}

Test(forced, split_radix) {
    check_forced("split-radix", "split-radix", "split-radix butterflies",
                 LENGTHS(4, 8, 12, 64, 1000, 1024, 65536));
}

Test(forced, cooley_tukey) {
    check_forced("cooley-tukey", "cooley-tukey", "DFT of",
                 LENGTHS(4, 9, 35, 1000, 2 * 1009, 44100));
}

Test(forced, pfa) {
    check_forced("pfa", "pfa", "DFT of", LENGTHS(6, 15, 60, 1008, 2 * 1009, 44100));
}

Test(forced, rader) {
    check_forced("rader", "rader", "first sample", LENGTHS(2, 3, 5, 17, 47, 1009, 2879, 65537));
}

Test(forced, rader_where_the_convolution_has_a_prime_factor_too_long_for_a_codelet) {
    for (size_t i = 0; i < 3; i++) {
        check_transform(SPEC(.length = 283), ESTIMATE(.algorithm = "rader", .isa = nth_isa(i)));
        check_transform(SPEC(.length = 18 * 67 * 71 + 1),
                        ESTIMATE(.algorithm = "rader", .isa = nth_isa(i)));
        check_transform(SPEC(.length = 67, BATCH(LENGTH(9))),
                        ESTIMATE(.algorithm = "rader", .isa = nth_isa(i), .small_code = true));
    }
}

Test(forced, chirp_z) {
    check_forced("chirp-z", "chirp-z", "convolution of",
                 LENGTHS(1, 2, 3, 16, 100, 1009, 1024, 30011));
}

Test(forced, codelet) { check_forced("codelet", "codelet", "DFT of", LENGTHS(1, 2, 23, 49, 128)); }

Test(forced, a_radix_is_used_at_every_level) {
    const struct {
        const char *algorithm, *leaf;
        int levels;
    } cases[] = {{"radix2", "(codelet 2)", 12}, {"radix4", "(codelet 4)", 6}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fftc_plan *plan =
            must_plan(SPEC(.length = 4096), ESTIMATE(.algorithm = cases[i].algorithm));
        int levels = 0;
        for (const char *at = top_rule(plan); (at = strstr(at + 1, cases[i].leaf));) levels++;
        cr_assert_eq(levels, cases[i].levels, "%s", top_rule(plan));
        fftc_plan_free(plan);
    }
}

Test(forced, rules_apply_to_real_and_batched_transforms) {
    check_transform(SPEC(.length = 101, .kind = FFTC_RFFT), ESTIMATE(.algorithm = "rader"));
    check_transform(SPEC(.length = 60, BATCH(LENGTH(19))), ESTIMATE(.algorithm = "pfa"));
    check_transform(SPEC(AXES(LENGTH(16), LENGTH(40))), ESTIMATE(.algorithm = "split-radix"));
}

static uint64_t scalar_operations(size_t n, const char *algorithm) {
    fftc_plan *plan =
        must_plan(SPEC(.length = n), ESTIMATE(.algorithm = algorithm, .isa = FFTC_ISA_PORTABLE,
                                              .route = FFTC_ROUTE_NONE));
    const fftc_plan_info info = *fftc_plan_describe(plan);
    fftc_plan_free(plan);
    cr_assert_eq(info.fused, 0);
    return info.additions + info.multiplications;
}

Test(operations, of_a_power_of_two_codelet_are_split_radixs_at_most) {
    for (size_t power = 1, n = 2; n <= 1024; power++, n *= 2)
        cr_expect_leq(scalar_operations(n, "codelet"), 4 * n * power + 8 - 6 * n, "%zu points", n);
    cr_expect_eq(scalar_operations(4, "codelet"), 16);
}

Test(operations, of_other_codelets_are_within_a_tenth_of_the_best_published) {
    const size_t best[][2] = {{3, 16},   {5, 44},   {6, 44},   {7, 96},   {9, 120},  {10, 108},
                              {11, 240}, {12, 112}, {14, 220}, {15, 212}, {20, 256}, {25, 536}};
    for (size_t i = 0; i < COUNT(best); i++) {
        const uint64_t count = scalar_operations(best[i][0], "codelet");
        cr_expect_leq(10 * count, 11 * best[i][1], "%zu points take %d", best[i][0], (int)count);
    }
}

Test(operations, grow_as_n_log_n_for_any_length) {
    const size_t lengths[] = {2879, 1009 * 1013, 1 << 20, 1048573};
    for (size_t i = 0; i < COUNT(lengths); i++)
        cr_expect_leq(scalar_operations(lengths[i], NULL), 40 * lengths[i] * log2(lengths[i]));
}

Test(plan_text, rebuilds_the_same_code) {
    const fftc_transform_spec *specs[] = {
        SPEC(.length = 1009), SPEC(.length = 1000, .kind = FFTC_RFFT, .type = FFTC_F32),
        SPEC(AXES(LENGTH(12), LENGTH(35)), BATCH(LENGTH(3)), .inverse = true)};
    for (size_t i = 0; i < COUNT(specs); i++) {
        fftc_plan *plans[3] = {must_plan(specs[i], NATIVE)};
        const fftc_plan_info *first = fftc_plan_describe(plans[0]);
        plans[1] = must_plan(specs[i], &(fftc_options){.plan_text = first->text});
        plans[2] = must_plan(specs[i], &(fftc_options){.plan_text = first->tree});
        char *code[3];
        for (int j = 0; j < 3; j++) {
            const fftc_plan_info *info = fftc_plan_describe(plans[j]);
            assert_ok(fftc_plan_dump(plans[j], "jit", &code[j]));
            cr_assert(!strcmp(code[j], code[0]));
            cr_assert_str_eq(info->text, first->text);
            cr_assert_eq(info->chosen_by, j ? FFTC_CHOSEN_BY_CALLER : FFTC_CHOSEN_BY_MODEL);
        }
        for (int j = 0; j < 3; j++) fftc_free(code[j]), fftc_plan_free(plans[j]);
    }
}

/* Users keep plans in scripts and wisdom files, so this file may only grow. */
Test(plan_text, of_version_1_still_works_on_every_instruction_set) {
    char *all = load_text(SOURCE_FOLDER "/plans-1.txt"), *rest = NULL;
    size_t count = 0;
    for (char *line = strtok_r(all, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (*line == '#') continue;
        char *at = strchr(line, ' ');
        fftc_axis axes[3] = {0};
        fftc_transform_spec spec = {.kind = *line == 'r' ? FFTC_RFFT : FFTC_FFT,
                                    .batch = axes,
                                    .batch_rank = 1,
                                    .axes = axes + 1};
        axes[0].length = strtoul(at, &at, 10);
        do axes[++spec.rank].length = strtoul(at + 1, &at, 10);
        while (*at == 'x');
        for (size_t i = 0; i < 3; i++) {
            spec.type = (fftc_type)((count + i) % 2);
            spec.inverse = i == count % 3;
            check_transform(&spec, &(fftc_options){.plan_text = at,
                                                   .isa = nth_isa(i),
                                                   .route = compiling_route(nth_isa(i)),
                                                   .threads = 2});
        }
        count++;
    }
    cr_assert_geq(count, 20);
    free(all);
}
