/* From a caller's fftc_iir_spec to a Cascade. */
#include <complex.h>
#include <float.h>
#include <math.h>

#include "kernels/iir/iir.h"
#include "planner/planning.h"

enum { SECTION_SIZE = 6, GRID = 32 };

/* Below this value of the denominator at z = 1 or -1, the plain form loses more than 6 bits. */
static const long double CROWDED = 1.0L / 64;

static long double complex outer_pole(long double a1, long double a2) {
    return -(a1 + copysignl(1, a1) * csqrtl(a1 * a1 - 4 * a2)) / 2;
}

static void check_poles(Arena *arena, const Section *section, int number, fftc_type type) {
    const long double a1 = section->plain_a1, a2 = section->plain_a2;
    const double radius = (double)cabsl(outer_pole(a1, a2));
    if (!(a2 < 1 && fabsl(a1) < 1 + a2))
        fail(arena, FFTC_ERROR_ARGUMENT,
             "section %d is unstable: it has a pole at radius %.9g, and all must be below 1; check "
             "the order b0 b1 b2 a0 a1 a2 and the signs of a1 and a2",
             number, radius);
    if (1 - radius < 4 * (type == FFTC_F32 ? FLT_EPSILON : DBL_EPSILON))
        fail(arena, FFTC_ERROR_ARGUMENT,
             "section %d has a pole within %.2g of the unit circle, which rounding could make "
             "unstable; %s",
             number, 1 - radius, type == FFTC_F32 ? "use f64" : "design for a lower rate");
}

static void apply_shift(long double c[3], int shift) {
    c[2] += shift * (c[1] + shift * c[0]);
    c[1] += 2 * shift * c[0];
}

static Section read_section(Arena *arena, const double *given, int number, fftc_type type) {
    for (int i = 0; i < SECTION_SIZE; i++)
        if (!isfinite(given[i]))
            fail(arena, FFTC_ERROR_ARGUMENT, "%c%d of section %d is not finite", "ba"[i / 3], i % 3,
                 number);
    if (given[3] == 0)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a0 of section %d is 0; a section is b0 b1 b2 a0 a1 a2, usually with a0 = 1", number);
    Section section = {0};
    for (int i = 0; i < 3; i++) {
        section.b[i] = (long double)given[i] / given[3];
        section.a[i] = (long double)given[3 + i] / given[3];
    }
    section.plain_a1 = section.a[1];
    section.plain_a2 = section.a[2];
    check_poles(arena, &section, number, type);
    if (1 + section.a[2] - fabsl(section.a[1]) < CROWDED) section.shift = section.a[1] < 0 ? 1 : -1;
    apply_shift(section.b, section.shift);
    apply_shift(section.a, section.shift);
    return section;
}

static long double gain_at(const Section *section, long double complex z) {
    const long double complex w = z - section->shift;
    const long double *b = section->b, *a = section->a;
    return cabsl((b[0] * w + b[1]) * w + b[2]) / cabsl((w + a[1]) * w + a[2]);
}

/* Designs often put the whole gain in one section, where f32 cannot hold it. Moving powers of two
 * between the sections changes no rounding. Peaks are sought on a grid and at the poles. */
static void balance_gains(Arena *arena, Section *sections, int count) {
    const int points = GRID + 1 + count;
    long double complex *z = NEW_ARRAY(arena, long double complex, points);
    long double *gains = NEW_ARRAY(arena, long double, points);
    for (int i = 0; i < points; i++) {
        const Section *own = &sections[i % count];
        z[i] = cexpl(I * (i < count ? cargl(outer_pole(own->plain_a1, own->plain_a2))
                                    : M_PI * (i - count) / GRID));
        gains[i] = 1;
    }
    int owed = 0;
    for (int s = 0; s < count; s++) {
        long double peak = 0;
        for (int i = 0; i < points; i++)
            peak = fmaxl(peak, gains[i] *= gain_at(&sections[s], z[i]));
        const int exponent = s + 1 == count ? owed : peak > 0 ? -ilogbl(peak) : 0;
        for (int i = 0; i < 3; i++) sections[s].b[i] = scalbnl(sections[s].b[i], exponent);
        for (int i = 0; i < points; i++) gains[i] = scalbnl(gains[i], exponent);
        owed -= exponent;
    }
}

static Plan *describe(Arena *arena, const Problem *problem) {
    const Cascade *cascade = (const Cascade *)problem;
    Plan *root = plan_new(arena, NULL, "iir", cascade->count);
    plan_set(arena, root, "type", problem->type == FFTC_F32 ? "f32" : "f64");
    plan_set_number(arena, root, "reals", reals_of(cascade));
    describe_channels(arena, root, cascade->channels);
    plan_set(arena, root, "sections", cascade->digest);
    return root;
}

static const Problem *iir_problem(Arena *arena, const void *given) {
    static const Fact FACTS[] = {{.name = "max_group", .value = MAX_GROUP},
                                 {.name = "max_block_reals", .value = MAX_BLOCK_REALS},
                                 {0}};
    static const Family FAMILY = {.module = "kernels.iir.cascade",
                                  .facts = FACTS,
                                  .describe = describe,
                                  .lower = lower_cascade,
                                  .write_interface = write_stream_interface};
    const fftc_iir_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_iir_spec");
    if ((unsigned)spec->type > FFTC_F32)
        fail(arena, FFTC_ERROR_ARGUMENT, "the filter has an unknown type");
    if (!spec->sections || !spec->section_count)
        fail(arena, FFTC_ERROR_ARGUMENT, "the filter has no sections; give at least one");
    if (spec->section_count > FFTC_MAX_SECTIONS)
        fail(arena, FFTC_ERROR_LIMIT, "%zu sections are past the limit of %d; chain two filters",
             spec->section_count, FFTC_MAX_SECTIONS);
    const int count = (int)spec->section_count;
    Section *sections = NEW_ARRAY(arena, Section, count);
    for (int s = 0; s < count; s++)
        sections[s] =
            read_section(arena, spec->sections + (ptrdiff_t)s * SECTION_SIZE, s + 1, spec->type);
    balance_gains(arena, sections, count);
    return &NEW(arena, Cascade, {.family = &FAMILY, .type = spec->type, .streams = true},
                checked_channels(arena, spec->channels, spec->planar, spec->block),
                spec->complex_samples, count, sections,
                digest_of(arena, spec->sections,
                          spec->section_count * SECTION_SIZE * sizeof(double)))
                ->problem;
}

fftc_status fftc_plan_iir(fftc_plan **plan, const fftc_iir_spec *spec,
                          const fftc_options *options) {
    return plan_problem(plan, iir_problem, spec, options);
}
