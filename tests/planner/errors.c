/* Each bad request gets its status, and a message that names the cause. */
#include "tests/support/specs.h"

static fftc_status attempt(const fftc_transform_spec *spec, const fftc_options *options) {
    fftc_plan *plan = (void *)&plan;
    const fftc_status status = fftc_plan_transform(&plan, spec, options);
    cr_assert_eq(!plan, status != FFTC_OK);
    fftc_plan_free(plan);
    return status;
}

Test(refusal, of_a_malformed_spec) {
    const struct {
        const fftc_transform_spec *spec;
        const char *words;
    } cases[] = {
        {NULL, "needs a spec"},
        {SPEC(.length = 0), "length of 0"},
        {SPEC(AXES(LENGTH(4), LENGTH(0))), "length of 0"},
        {SPEC(.length = 4, BATCH(LENGTH(0))), "length of 0"},
        {SPEC(.length = 4, AXES(LENGTH(4))), "both a length and axes"},
        {SPEC(.rank = 2), "no axes"},
        {SPEC(.length = 4, .strided = true), "strides but no axes"},
        {SPEC(.length = 4, .kind = (fftc_kind)99), "unknown kind"},
        {SPEC(.length = 4, .type = (fftc_type)-1), "unknown type"},
        {SPEC(.length = 4, .scaling = (fftc_scaling)4), "unknown scaling"},
        {SPEC(.length = 4, .placement = (fftc_placement)3), "unknown placement"},
        {SPEC(.length = 4, .reserved[7] = 1), "reserved"},
        {SPEC(AXES({4, 1, 0}), .strided = true), "output stride is 0"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(attempt(cases[i].spec, NULL), FFTC_ERROR_ARGUMENT, cases[i].words);
}

Test(refusal, of_sizes_past_the_limits) {
    const size_t huge = FFTC_MAX_LENGTH;
    const fftc_transform_spec *specs[] = {
        SPEC(.length = 536870913),
        SPEC(.length = huge + 1),
        SPEC(.length = SIZE_MAX),
        SPEC(.length = SIZE_MAX / 16 + 2),
        SPEC(AXES(LENGTH(huge), LENGTH(huge), LENGTH(256))),
        SPEC(.length = 4, BATCH(LENGTH(SIZE_MAX / 4 + 2))),
        SPEC(AXES({4, PTRDIFF_MAX, 1}), .strided = true),
        SPEC(AXES({4, 1, PTRDIFF_MIN}), .strided = true),
    };
    for (size_t i = 0; i < COUNT(specs); i++)
        assert_refused(attempt(specs[i], NULL), FFTC_ERROR_LIMIT, "too large");
    fftc_axis axes[FFTC_MAX_RANK + 1];
    for (size_t i = 0; i < COUNT(axes); i++) axes[i] = (fftc_axis)LENGTH(2);
    assert_refused(attempt(SPEC(.axes = axes, .rank = COUNT(axes)), NULL), FFTC_ERROR_LIMIT,
                   "axes");
    assert_refused(attempt(SPEC(.axes = axes, .rank = SIZE_MAX), NULL), FFTC_ERROR_LIMIT, "axes");
}

Test(refusal, of_malformed_options) {
    const struct {
        fftc_options options;
        const char *words;
    } cases[] = {
        {{.effort = (fftc_effort)9}, "no effort"},
        {{.isa = (fftc_isa)9}, "no instruction set"},
        {{.route = (fftc_route)9}, "no route"},
        {{.time_limit = -1}, "time limit"},
        {{.time_limit = NAN}, "time limit"},
        {{.reserved[0] = 1}, "reserved"},
        {{.algorithm = "rader", .plan_text = "()"}, "not both"},
        {{.algorithm = "winograd %s"},
         "no algorithm 'winograd %s'; the choices are chirp-z, codelet"},
        {{.algorithm = "rader"}, "rader needs a prime length; 1000 = 2^3 * 5^3"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(attempt(SPEC(.length = 1000), &cases[i].options), FFTC_ERROR_ARGUMENT,
                       cases[i].words);
}

Test(refusal, of_an_algorithm_that_does_not_apply) {
    const struct {
        const char *algorithm;
        size_t length;
    } cases[] = {{"radix2", 15}, {"radix4", 6}, {"split-radix", 6}, {"cooley-tukey", 13},
                 {"pfa", 64},    {"pfa", 1},    {"rader", 1},       {"codelet", 2048}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_refused(
            attempt(SPEC(.length = cases[i].length), ESTIMATE(.algorithm = cases[i].algorithm)),
            FFTC_ERROR_ARGUMENT, " needs ");
        assert_mentions(fftc_error_message(), cases[i].algorithm);
    }
}

Test(refusal, of_code_that_cannot_run_here) {
    const fftc_isa foreign = fftc_isa_runs_here(FFTC_ISA_NEON) ? FFTC_ISA_AVX2 : FFTC_ISA_NEON;
    assert_refused(attempt(SPEC(.length = 8), ESTIMATE(.isa = foreign)), FFTC_ERROR_UNSUPPORTED,
                   "this CPU cannot run");
    assert_refused(
        attempt(SPEC(.length = 8), ESTIMATE(.isa = FFTC_ISA_PORTABLE, .route = FFTC_ROUTE_ENCODED)),
        FFTC_ERROR_UNSUPPORTED, "the encoded route cannot");
}

#define UNDER_VECTORS(text) "(fftc-plan 1 (vectors 256 " text "))"

Test(refusal, of_a_malformed_or_unfitting_plan) {
    const char *const cases[][2] = {
        {"", "expected '(' at character 1"},
        {"(fftc-plan 1 (vectors 256 (codelet 12))", "where the text ends"},
        {UNDER_VECTORS("(codelet 12)") " x", "expected the end"},
        {"(codelet 12)", "must begin with (fftc-plan 1"},
        {"(fftc-plan 2 (vectors 256 (codelet 12)))", "format version 2"},
        {"(fftc-plan 1 (codelet 12))", "vectors"},
        {"(fftc-plan 1 (vectors 100 (codelet 12)))", "width"},
        {"(fftc-plan 1 (threads 0 (vectors 256 (codelet 12))))", "threads"},
        {UNDER_VECTORS("(codelet 99999999999999999999)"), "expected a size"},
        {UNDER_VECTORS("(codelet -12)"), "expected a size"},
        {UNDER_VECTORS("(codelet 16)"), "size 12 is needed"},
        {UNDER_VECTORS("(winograd 12)"), "not a rule"},
        {UNDER_VECTORS("(codelet 12 fast=yes)"), "no option fast"},
        {UNDER_VECTORS("layout=odd (codelet 12)"), "split packed"},
        {UNDER_VECTORS("unroll=no unroll=no (codelet 12)"), "twice"},
        {UNDER_VECTORS("(cooley-tukey 12 (codelet 12))"), "2 sub-plans"},
        {UNDER_VECTORS("(cooley-tukey 12 (codelet 0) (codelet 4))"), "multiply"},
        {UNDER_VECTORS("(cooley-tukey 12 wide=0 (codelet 3) (codelet 4))"), "wide from 1"},
        {UNDER_VECTORS("(pfa 12 (codelet 2) (codelet 6))"), "coprime"},
        {UNDER_VECTORS("(rader 12 (codelet 11))"), "prime"},
        {UNDER_VECTORS("(chirp-z 12 (codelet 16))"), "a sub-plan of 22 to"},
        {UNDER_VECTORS("(split-radix 12 (codelet 4) (codelet 2))"), "power of two"},
        {UNDER_VECTORS("(matrix 12)"), "odd size"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(attempt(SPEC(.length = 12), ESTIMATE(.plan_text = cases[i][0])),
                       FFTC_ERROR_FORMAT, cases[i][1]);
}

Test(refusal, of_a_plan_too_long_or_too_deep) {
    enum { BYTES = 1 << 17 };
    static char text[BYTES + 1];
    for (size_t i = 0; i < BYTES; i++) text[i] = "(a 1"[i % 4];
    assert_refused(attempt(SPEC(.length = 12), ESTIMATE(.plan_text = text)), FFTC_ERROR_LIMIT,
                   "65536 bytes");
    text[4000] = 0;
    assert_refused(attempt(SPEC(.length = 12), ESTIMATE(.plan_text = text)), FFTC_ERROR_LIMIT,
                   "48 deep");
}

Test(refusal, of_bad_arguments_to_execute) {
    _Alignas(64) double in[32] = {0}, out[32];
    fftc_plan *plan = must_plan(SPEC(.length = 8, .placement = FFTC_OUT_OF_PLACE), NATIVE);
    fftc_plan *split = must_plan(SPEC(.length = 8, .split = true), NATIVE);
    assert_refused(fftc_execute(NULL, in, out), FFTC_ERROR_ARGUMENT, "null");
    assert_refused(fftc_execute(plan, NULL, out), FFTC_ERROR_ARGUMENT, "null");
    assert_refused(fftc_execute(plan, in, NULL), FFTC_ERROR_ARGUMENT, "null");
    assert_refused(fftc_execute(plan, in, in), FFTC_ERROR_ARGUMENT, "FFTC_IN_PLACE");
    assert_refused(fftc_execute_with(plan, in, out, in + 17), FFTC_ERROR_ARGUMENT, "aligned");
    assert_refused(fftc_execute(split, in, out), FFTC_ERROR_ARGUMENT, "fftc_execute_split");
    assert_refused(fftc_execute_split(plan, in, in + 8, out, out + 8, NULL), FFTC_ERROR_ARGUMENT,
                   "not for split");
    fftc_plan_free(plan);
    fftc_plan_free(split);
}

Test(refusal, of_a_name_that_c_does_not_allow) {
    fftc_plan *plan = must_plan(SPEC(.length = 8), ESTIMATE(.route = FFTC_ROUTE_NONE));
    const char *const cases[][2] = {
        {NULL, "identifier"},  {"", "identifier"},     {"8fft", "identifier"},
        {"a-b", "identifier"}, {"../a", "identifier"}, {"caf\xc3\xa9", "identifier"},
        {"int", "reserved"},   {"class", "reserved"},  {"main", "reserved"},
        {"_Fft", "reserved"},  {"size_t", "reserved"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *source = NULL, *header = NULL;
        assert_refused(
            fftc_generate(plan, &(fftc_generate_options){.name = cases[i][0]}, &source, &header),
            FFTC_ERROR_ARGUMENT, cases[i][1]);
        cr_assert(!source && !header);
    }
    fftc_plan_free(plan);
}
