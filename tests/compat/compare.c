/* Runs the same calls through the drop-in and through real FFTW. Both are dlopened, since they
 * export the same names, and this file is compiled with FFTW's own header, as an unmodified
 * program is. */
#include "problem.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PROBLEMS = 30 }; /* of each interface and domain */

/* Each library's own error reaches about 3 epsilons on the chirp-z and DCT paths. */
static const double TOLERANCE = 6 * EPSILON;

static void *dropin, *fftw;

#define CALL(name) (__extension__(__typeof__(&FFTW(name))) dlsym(library, PREFIX #name))

static void limit_planning(void *library) { CALL(set_timelimit)(0.02); }
static void clean_up_library(void *library) { CALL(cleanup)(); }

static void open_libraries(void) {
    dropin = dlopen(DROPIN_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    fftw = dlopen(FFTW_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    cr_assert(dropin && fftw, "%s", dlerror());
    cr_assert_not_null(strstr(dlsym(dropin, PREFIX "version"), "fftc"));
    cr_assert_null(strstr(dlsym(fftw, PREFIX "version"), "fftc"));
    limit_planning(dropin);
    limit_planning(fftw);
}

static void clean_up(void) {
    clean_up_library(dropin);
    clean_up_library(fftw);
}

TestSuite(against_fftw, .init = open_libraries, .fini = clean_up);

typedef struct {
    void *in, *in_imag, *out, *out_imag;
} arrays;

static arrays arrays_in(const problem *p, real *arena) {
    return (arrays){arena + p->in.real, arena + p->in.imag, arena + p->out.real,
                    arena + p->out.imag};
}

/* The planners of one interface differ by domain only in their names and last arguments. */
#define BY_DOMAIN(head, tail, ...)                                                                 \
    (p->domain == C2C   ? CALL(head##dft##tail)(__VA_ARGS__, p->sign, p->flags)                    \
     : p->domain == R2C ? CALL(head##dft_r2c##tail)(__VA_ARGS__, p->flags)                         \
     : p->domain == C2R ? CALL(head##dft_c2r##tail)(__VA_ARGS__, p->flags)                         \
                        : CALL(head##r2r##tail)(__VA_ARGS__, KINDS##tail, p->flags))
#define KINDS p->kinds
#define KINDS_1d p->kinds[0]
#define KINDS_2d KINDS_1d, p->kinds[1]
#define KINDS_3d KINDS_2d, p->kinds[2]

#define SPLIT_BY_DOMAIN(head, ...)                                                                   \
    (p->domain == C2C   ? CALL(head##dft)(__VA_ARGS__, a.in, a.in_imag, a.out, a.out_imag, p->flags) \
     : p->domain == R2C ? CALL(head##dft_r2c)(__VA_ARGS__, a.in, a.out, a.out_imag, p->flags)        \
                        : CALL(head##dft_c2r)(__VA_ARGS__, a.in, a.in_imag, a.out, p->flags))

static plan_handle plan_basic(void *library, const problem *p, arrays a) {
    const int *n = p->lengths;
    switch (p->rank) {
    case 1: return BY_DOMAIN(plan_, _1d, n[0], a.in, a.out);
    case 2: return BY_DOMAIN(plan_, _2d, n[0], n[1], a.in, a.out);
    case 3: return BY_DOMAIN(plan_, _3d, n[0], n[1], n[2], a.in, a.out);
    default: return BY_DOMAIN(plan_, , p->rank, n, a.in, a.out);
    }
}

#define MANY_SIDE(side) (side).has_embed ? (side).embed : NULL, (side).stride, (side).strides[rank]

static plan_handle plan(void *library, const problem *p, arrays a) {
    const int rank = p->rank, loops = p->batch_rank;
    fftw_iodim axes[MAX_AXES];
    fftw_iodim64 wide[MAX_AXES];
    for (int i = 0; i < MAX_AXES; i++) {
        axes[i] = (fftw_iodim){p->lengths[i], p->in.strides[i], p->out.strides[i]};
        wide[i] = (fftw_iodim64){axes[i].n, axes[i].is, axes[i].os};
    }
    switch (p->interface) {
    case BASIC: return plan_basic(library, p, a);
    case MANY:
        return BY_DOMAIN(plan_many_, , rank, p->lengths, p->lengths[rank], a.in, MANY_SIDE(p->in),
                         a.out, MANY_SIDE(p->out));
    case GURU: return BY_DOMAIN(plan_guru_, , rank, axes, loops, axes + rank, a.in, a.out);
    case GURU64: return BY_DOMAIN(plan_guru64_, , rank, wide, loops, wide + rank, a.in, a.out);
    case SPLIT: return SPLIT_BY_DOMAIN(plan_guru_split_, rank, axes, loops, axes + rank);
    default: return SPLIT_BY_DOMAIN(plan_guru64_split_, rank, wide, loops, wide + rank);
    }
}

static void execute_on(void *library, const problem *p, plan_handle planned, arrays a) {
    if (p->interface >= SPLIT) {
        if (p->domain == C2C) CALL(execute_split_dft)(planned, a.in, a.in_imag, a.out, a.out_imag);
        if (p->domain == R2C) CALL(execute_split_dft_r2c)(planned, a.in, a.out, a.out_imag);
        if (p->domain == C2R) CALL(execute_split_dft_c2r)(planned, a.in, a.in_imag, a.out);
    } else {
        if (p->domain == C2C) CALL(execute_dft)(planned, a.in, a.out);
        if (p->domain == R2C) CALL(execute_dft_r2c)(planned, a.in, a.out);
        if (p->domain == C2R) CALL(execute_dft_c2r)(planned, a.in, a.out);
        if (p->domain == R2R) CALL(execute_r2r)(planned, a.in, a.out);
    }
}

/* Returns the arena after the transform, or null if there is no plan. */
static real *solve(void *library, const problem *p, const real *before) {
    const size_t reals = (size_t)p->arena_reals, bytes = reals * sizeof(real);
    real *arena = CALL(alloc_real)(reals), *other = CALL(alloc_real)(reals);
    plan_handle planned = plan(library, p, arrays_in(p, p->new_arrays ? other : arena));
    memcpy(arena, before, bytes);
    if (planned && p->new_arrays) execute_on(library, p, planned, arrays_in(p, arena));
    if (planned && !p->new_arrays) CALL(execute)(planned);
    real *after = planned ? memcpy(malloc(bytes), arena, bytes) : NULL;
    CALL(destroy_plan)(planned);
    CALL(free)(arena);
    CALL(free)(other);
    return after;
}

static real *solve_simplified(const problem *p, const real *before) {
    const problem simple = simplify_layout(p);
    real *arena = calloc((size_t)p->arena_reals, sizeof *arena);
    copy_side(&simple.in, arena, &p->in, before);
    real *after = solve(fftw, &simple, arena);
    cr_assert_not_null(after, "FFTW has no plan for %s", describe_problem(&simple));
    copy_side(&p->out, arena, &simple.out, after);
    free(after);
    return arena;
}

/* FFTW gets the same call where it can take it. It cannot keep the input of a c2r of rank 2, has
 * no plan for some strides in place, and may recurse without end on negative strides from rank 2.
 */
static real *expected_arena(problem p, const real *before) {
    if (p.domain == C2R && p.rank > 1) p.flags &= ~FFTW_PRESERVE_INPUT;
    real *after = p.rank > 1 && has_negative_stride(&p) ? NULL : solve(fftw, &p, before);
    return after || p.interface < GURU ? after : solve_simplified(&p, before);
}

static void compare(const problem *p) {
    const size_t reals = (size_t)p->arena_reals;
    real *noise = malloc(reals * sizeof *noise);
    bool *is_input = calloc(reals, sizeof(bool)), *is_output = calloc(reals, sizeof(bool));
    Random random = {reals};
    for (size_t i = 0; i < reals; i++) noise[i] = (real)random_value(&random, FFTC_F64);
    mark_side(&p->in, is_input);
    mark_side(&p->out, is_output);
    real *expected = expected_arena(*p, noise), *got = solve(dropin, p, noise);
    cr_assert_not_null(expected, "FFTW has no plan for %s", describe_problem(p));
    cr_expect_not_null(got, "no plan for %s", describe_problem(p));

    double error = 0, input_norm = 0, output_norm = 0;
    size_t strays = 0;
    for (size_t i = 0; got && i < reals; i++) {
        if (is_input[i]) input_norm = hypot(input_norm, noise[i]);
        if (is_output[i]) {
            error = hypot(error, (double)got[i] - expected[i]);
            output_norm = hypot(output_norm, expected[i]);
        } else if (!(p->in_place && is_input[i])) {
            strays += got[i] != noise[i];
        }
    }
    /* A short output can cancel to nothing, so the input's size bounds the scale from below. */
    const double relative = got ? error / fmax(input_norm, output_norm) : 0;
    cr_expect(relative <= TOLERANCE, "%g epsilons apart: %s", relative / EPSILON,
              describe_problem(p));
    cr_expect_eq(strays, 0, "%zu values outside the output changed: %s", strays,
                 describe_problem(p));
    free(noise), free(is_input), free(is_output), free(expected), free(got);
}

/* FFTC_TEST_PROBLEMS lengthens the run, for a search after a change to the planner. */
static void compare_interface(planner_family interface) {
    const char *asked = getenv("FFTC_TEST_PROBLEMS");
    const unsigned long count = asked ? strtoul(asked, NULL, 10) : PROBLEMS;
    for (value_domain domain = C2C; domain <= (interface >= SPLIT ? C2R : R2R); domain++)
        for (unsigned seed = 0; seed < count; seed++) {
            const problem drawn = draw_problem(interface, domain, seed);
            compare(&drawn);
        }
}

Test(against_fftw, basic_planners_agree) { compare_interface(BASIC); }
Test(against_fftw, advanced_planners_agree) { compare_interface(MANY); }
Test(against_fftw, guru_planners_agree) { compare_interface(GURU); }
Test(against_fftw, guru64_planners_agree) { compare_interface(GURU64); }
Test(against_fftw, split_planners_agree) { compare_interface(SPLIT); }
Test(against_fftw, split64_planners_agree) { compare_interface(SPLIT64); }

static char *wisdom_after_planning(void *library) {
    complex_number data[32];
    CALL(destroy_plan)(CALL(plan_dft_1d)(32, data, data, FFTW_FORWARD, FFTW_MEASURE));
    return CALL(export_wisdom_to_string)();
}

Test(against_fftw, each_declines_the_wisdom_of_the_other) {
    char *ours = wisdom_after_planning(dropin), *theirs = wisdom_after_planning(fftw);
    void *library = fftw;
    cr_expect_eq(CALL(import_wisdom_from_string)(ours), 0);
    library = dropin;
    cr_expect_eq(CALL(import_wisdom_from_string)(theirs), 0);
    char *after = CALL(export_wisdom_to_string)();
    cr_expect_str_eq(after, ours);
    free(ours), free(theirs), free(after);
}
