/* Reading a transform case, making its arrays and checking each contender's result. */
#include "harness/support.h"
#include "transform/transform.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_POINTS = 1 << 28, MALLOC_ALIGNMENT = 16 };

/* A number or a power of two such as 2^20, by which `total` is multiplied. */
static int read_size(const char **at, const char *text, size_t *total) {
    const bool power = skip(at, "2^");
    char *end;
    long size = strtol(*at, &end, 10);
    if (power) size = size >= 0 && size < 31 ? 1L << size : 0;
    if (end == *at || size < 1 || (size_t)size > MAX_POINTS / *total)
        die(2, "%s: sizes are whole numbers from 1, with at most 2^28 points in all", text);
    *at = end;
    *total *= (size_t)size;
    return (int)size;
}

static void parse(transform_case *problem) {
    static const char *const kinds[] = {"c2c:", "r2c:", "c2r:", "dct2:"};
    const char *text = problem->text, *at = text;
    size_t kind = 0;
    while (kind < COUNT(kinds) && !skip(&at, kinds[kind])) kind++;
    if (kind == COUNT(kinds)) die(2, "%s: a transform is %s", text, transform_family.syntax);
    problem->kind = (transform_kind)kind;
    at += strlen("f64:");
    size_t total = 1;
    do problem->shape[problem->rank++] = read_size(&at, text, &total);
    while (problem->rank < MAX_AXES && skip(&at, "x"));
    problem->points = total;
    problem->batch = skip(&at, "*") ? read_size(&at, text, &total) : 1;
    while (*at) {
        if (skip(&at, ":inplace"))
            problem->in_place = true;
        else if (skip(&at, ":misaligned"))
            problem->misaligned = true;
        else
            die(2, "%s: cannot read '%s'; a transform is %s", text, at, transform_family.syntax);
    }
    const bool real = kind == KIND_R2C || kind == KIND_C2R;
    if (real && problem->in_place && (problem->rank > 1 || problem->batch > 1))
        die(2, "%s: a real transform in place takes one axis and no batch", text);
    if (kind == KIND_C2R && problem->rank > 1) die(2, "%s: c2r takes one axis", text);
}

static void set_extents(transform_case *problem) {
    const transform_kind kind = problem->kind;
    const size_t last = (size_t)problem->shape[problem->rank - 1], batch = (size_t)problem->batch;
    const size_t bins = problem->points / last * (last / 2 + 1);
    problem->in_distance = kind == KIND_C2R ? bins : problem->points;
    problem->out_distance = kind == KIND_R2C ? bins : problem->points;
    problem->in_scalars =
        problem->in_distance * batch * (kind == KIND_C2C || kind == KIND_C2R ? 2 : 1);
    problem->out_scalars =
        problem->out_distance * batch * (kind == KIND_C2C || kind == KIND_R2C ? 2 : 1);
}

static size_t array_bytes(const transform_case *problem) {
    const size_t in = problem->in_scalars, out = problem->out_scalars;
    return (in > out ? in : out) * scalar_bytes(problem->type);
}

static fftc_status make_plan(fftc_plan **plan, const void *described, const fftc_options *options) {
    const transform_case *problem = described;
    static const fftc_kind kinds[] = {FFTC_FFT, FFTC_RFFT, FFTC_RFFT, FFTC_DCT2};
    fftc_axis axes[MAX_AXES] = {0};
    for (int i = 0; i < problem->rank; i++) axes[i].length = (size_t)problem->shape[i];
    const fftc_transform_spec spec = {
        .kind = kinds[problem->kind],
        .type = problem->type,
        .scaling = FFTC_SCALE_NONE,
        .placement = problem->in_place ? FFTC_IN_PLACE : FFTC_OUT_OF_PLACE,
        .inverse = problem->kind == KIND_C2R,
        .rank = (size_t)problem->rank,
        .axes = axes,
        .batch_rank = problem->batch > 1,
        .batch = problem->batch > 1 ? &(fftc_axis){.length = (size_t)problem->batch} : NULL,
    };
    return fftc_plan_transform(plan, &spec, options);
}

transform_case *transform_open(race *heat) {
    transform_case *problem = heat->problem = race_alloc(heat, sizeof *problem);
    *problem = (transform_case){.text = heat->text, .type = heat->type};
    parse(problem);
    set_extents(problem);
    const size_t offset = problem->misaligned ? MALLOC_ALIGNMENT : 0;
    const size_t bytes = array_bytes(problem);
    problem->in = problem->out = (char *)race_alloc(heat, bytes + offset) + offset;
    if (!problem->in_place) problem->out = (char *)race_alloc(heat, bytes + offset) + offset;
    problem->input = race_alloc(heat, bytes);
    problem->exact = race_alloc(heat, problem->out_scalars * sizeof *problem->exact);

    const double points = (double)problem->points;
    heat->flops = (problem->kind == KIND_C2C ? 5 : 2.5) * points * log2(points) * problem->batch;
    heat->bytes = (problem->in_scalars + problem->out_scalars) * scalar_bytes(problem->type);
    heat->call = (plan_call){make_plan, .in = problem->in, .out = problem->out};
    return problem;
}

static void draw_input(transform_case *problem) {
    const fftc_type type = problem->type;
    fill_with_noise(type, problem->input, problem->in_scalars);
    if (problem->kind != KIND_C2R) return;
    /* The spectrum of a real signal is real at zero and at the Nyquist frequency. */
    const size_t step = 2 * problem->in_distance;
    for (size_t first = 0; first < problem->in_scalars; first += step) {
        set_scalar(type, problem->input, first + 1, 0);
        if (problem->points % 2 == 0) set_scalar(type, problem->input, first + step - 1, 0);
    }
}

static double error_of_orthonormal(const transform_case *problem) {
    long double *scaled = page_alloc(problem->out_scalars * sizeof *scaled);
    for (size_t i = 0; i < problem->out_scalars; i++)
        scaled[i] =
            problem->exact[i] / sqrtl((i % problem->points ? 2.0L : 4.0L) * problem->points);
    const double error =
        error_in_epsilons(problem->type, problem->out, scaled, problem->out_scalars);
    free(scaled);
    return error;
}

void transform_check(race *heat) {
    transform_case *problem = heat->problem;
    draw_input(problem);
    transform_solve(problem);
    for (size_t i = 0; i < heat->count; i++) {
        contender *entry = &heat->contenders[i];
        memset(problem->out, 0x7f, array_bytes(problem));
        memcpy(problem->in, problem->input, array_bytes(problem));
        entry->run(entry->state);
        judge(entry, entry->variant && strcmp(entry->variant, ORTHONORMAL) == 0
                         ? error_of_orthonormal(problem)
                         : error_in_epsilons(problem->type, problem->out, problem->exact,
                                             problem->out_scalars));
    }
    /* Where calls overwrite their input, anything but zeros would grow until it overflowed. */
    if (problem->in_place || problem->kind == KIND_C2R)
        memset(problem->in, 0, array_bytes(problem));
}

void enter_peers(race *heat, const settings *with) {
    if (peer_wanted(with, "fftw")) enter_fftw(heat, with);
#ifdef HAVE_MKL
    if (peer_wanted(with, "mkl")) enter_mkl(heat, with);
#endif
#ifdef HAVE_IPP
    if (peer_wanted(with, "ipp")) enter_ipp(heat, with);
#endif
}

bool transform_prepare(race *heat, const settings *with) {
    transform_open(heat);
    if (!enter_plans(heat, with)) return false;
    enter_peers(heat, with);
    transform_check(heat);
    return true;
}
