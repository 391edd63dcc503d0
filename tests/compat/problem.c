#include "problem.h"
#include "tests/support/random.h"

#include <stdlib.h>

enum { MARGIN = 32 }; /* reals around the arrays, which nothing may write */

static Random dice;

static int below(int bound) { return (int)random_below(&dice, (size_t)bound); }
static int axis_count(const problem *drawn) { return drawn->rank + drawn->batch_rank; }

static void draw_shape(problem *drawn) {
    static const int longest[MAX_RANK + 1] = {0, 300, 24, 9, 5};
    drawn->rank = one_in(&dice, 10) ? 0 : one_in(&dice, 2) ? 1 : 2 + below(MAX_RANK - 1);
    drawn->batch_rank = drawn->interface == BASIC ? 0 : drawn->interface == MANY ? 1 : below(3);
    for (int i = 0; i < drawn->rank; i++) {
        drawn->kinds[i] = (fftw_r2r_kind)below(FFTW_RODFT11 + 1);
        drawn->lengths[i] = (drawn->kinds[i] == FFTW_REDFT00 ? 2 : 1) + below(longest[drawn->rank]);
    }
    for (int i = drawn->rank; i < axis_count(drawn); i++) drawn->lengths[i] = 1 + below(9);
}

static side side_of(const problem *drawn, bool is_complex) {
    side result = {.is_complex = is_complex,
                   .unit = is_complex && drawn->interface < SPLIT ? 2 : 1};
    for (int i = 0; i < axis_count(drawn); i++) result.lengths[i] = drawn->lengths[i];
    if (is_complex && drawn->domain != C2C && drawn->rank > 0)
        result.lengths[drawn->rank - 1] = drawn->lengths[drawn->rank - 1] / 2 + 1;
    return result;
}

/* The axes in any order, with gaps, and some running backwards. */
static void lay_out_freely(const problem *drawn, side *which) {
    int order[MAX_AXES] = {0}, stride = one_in(&dice, 3) ? 2 + below(2) : 1;
    for (int i = 0; i < axis_count(drawn); i++) {
        const int other = below(i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    for (int i = 0; i < axis_count(drawn); i++) {
        which->strides[order[i]] = one_in(&dice, 5) ? -stride : stride;
        stride = stride * which->lengths[order[i]] + (one_in(&dice, 3) ? below(4) : 0);
    }
}

/* Row-major in an array of shape `embed`; the batch comes after it, or between its elements. */
static void lay_out_rows(const problem *drawn, side *which, bool plain) {
    const bool interleaved = !plain && drawn->batch_rank && one_in(&dice, 3);
    which->has_embed = !plain && one_in(&dice, 2);
    which->stride = interleaved ? drawn->lengths[drawn->rank] : plain || one_in(&dice, 2) ? 1 : 2;
    int stride = which->stride;
    for (int i = drawn->rank - 1; i >= 0; i--) {
        which->strides[i] = stride;
        which->embed[i] = which->lengths[i] + (which->has_embed ? below(3) : 0);
        stride *= which->embed[i];
    }
    for (int i = drawn->rank; i < axis_count(drawn); i++) {
        which->strides[i] = interleaved ? 1 : stride;
        stride *= which->lengths[i];
    }
}

/* The usual real transform in place: each row of bins lies over its padded row of reals. */
static void lay_out_padded(const problem *drawn, side *reals, side *bins) {
    lay_out_rows(drawn, bins, true);
    reals->stride = 1;
    for (int i = 0; i < axis_count(drawn); i++)
        reals->strides[i] = i == drawn->rank - 1 ? 1 : 2 * bins->strides[i];
}

static void draw_strides(problem *drawn) {
    const bool is_guru = drawn->interface >= GURU;
    const bool alike = drawn->in_place && !(is_guru && one_in(&dice, 4));
    if (alike && drawn->domain == R2C) {
        lay_out_padded(drawn, &drawn->in, &drawn->out);
    } else if (alike && drawn->domain == C2R) {
        lay_out_padded(drawn, &drawn->out, &drawn->in);
    } else {
        for (side *which = &drawn->in; which; which = which == &drawn->in ? &drawn->out : NULL) {
            if (is_guru)
                lay_out_freely(drawn, which);
            else
                lay_out_rows(drawn, which, drawn->interface == BASIC);
        }
        if (alike) drawn->out = drawn->in;
    }
}

/* The furthest that an element of the side lies from element 0, in reals. */
static int reach(const problem *drawn, const side *which) {
    int total = 1;
    for (int i = 0; i < axis_count(drawn); i++)
        total += (which->lengths[i] - 1) * abs(which->strides[i]) * which->unit;
    return total;
}

static void swap_parts(side *which) {
    const int real_part = which->real;
    which->real = which->imag;
    which->imag = real_part;
}

/* The arena has four slots, one for each part of each side. Arrays have any natural alignment. */
static void place_arrays(problem *drawn) {
    const int in_reach = reach(drawn, &drawn->in), out_reach = reach(drawn, &drawn->out);
    const int half = (in_reach > out_reach ? in_reach : out_reach) + MARGIN;
    const bool split = drawn->interface >= SPLIT;
    drawn->arena_reals = 8 * half;
    drawn->in.real = half + below(8);
    drawn->out.real = drawn->in_place ? drawn->in.real : 5 * half + below(8);
    drawn->in.imag = drawn->in.real + (split ? 2 * half : 1);
    drawn->out.imag = drawn->out.real + (split ? 2 * half : 1);
    if (split && drawn->domain == C2C && drawn->sign == FFTW_BACKWARD) {
        swap_parts(&drawn->in);
        swap_parts(&drawn->out);
    }
}

problem draw_problem(planner_family interface, value_domain domain, unsigned seed) {
    static const unsigned restrictions[] = {
        0, 0, FFTW_DESTROY_INPUT, FFTW_PRESERVE_INPUT, FFTW_UNALIGNED, FFTW_CONSERVE_MEMORY};
    dice = (Random){seed * 100 + interface * 10 + domain};
    problem drawn = {.interface = interface, .domain = domain};
    draw_shape(&drawn);
    drawn.sign = one_in(&dice, 2) ? FFTW_FORWARD : FFTW_BACKWARD;
    drawn.flags = one_in(&dice, 16) ? FFTW_MEASURE : FFTW_ESTIMATE;
    drawn.flags |= restrictions[below(6)];
    drawn.in_place = one_in(&dice, 3);
    drawn.new_arrays = one_in(&dice, 2);
    drawn.in = side_of(&drawn, domain == C2C || domain == C2R);
    drawn.out = side_of(&drawn, domain == C2C || domain == R2C);
    draw_strides(&drawn);
    place_arrays(&drawn);
    return drawn;
}

static int element_count(const side *which) {
    int count = 1;
    for (int i = 0; i < MAX_AXES && which->lengths[i]; i++) count *= which->lengths[i];
    return count;
}

static int offset_of(const side *which, int element) {
    int offset = 0;
    for (int i = 0; element > 0; element /= which->lengths[i++])
        offset += element % which->lengths[i] * which->strides[i] * which->unit;
    return offset;
}

void mark_side(const side *which, bool *marks) {
    for (int i = 0, count = element_count(which); i < count; i++) {
        marks[which->real + offset_of(which, i)] = true;
        if (which->is_complex) marks[which->imag + offset_of(which, i)] = true;
    }
}

void copy_side(const side *to, real *to_arena, const side *from, const real *from_arena) {
    for (int i = 0, count = element_count(to); i < count; i++) {
        real *target = to_arena + offset_of(to, i);
        const real *source = from_arena + offset_of(from, i);
        target[to->real] = source[from->real];
        if (to->is_complex) target[to->imag] = source[from->imag];
    }
}

bool has_negative_stride(const problem *drawn) {
    for (int i = 0; i < MAX_AXES; i++)
        if (drawn->in.strides[i] < 0 || drawn->out.strides[i] < 0) return true;
    return false;
}

problem simplify_layout(const problem *drawn) {
    problem simple = *drawn;
    for (int i = 0; i < MAX_AXES; i++) {
        simple.in.strides[i] = abs(drawn->in.strides[i]);
        simple.out.strides[i] = abs(drawn->out.strides[i]);
    }
    simple.in_place = false;
    place_arrays(&simple);
    return simple;
}

const char *describe_problem(const problem *drawn) {
    static const char *const domains[] = {"c2c", "r2c", "c2r", "r2r"};
    static char text[512];
    int used = sprintf(text, "%s, rank %d, %s place, sign %d, flags %#x, axes (n, is, os, kind):",
                       domains[drawn->domain], drawn->rank, drawn->in_place ? "in" : "out of",
                       drawn->sign, drawn->flags);
    for (int i = 0; i < axis_count(drawn); i++)
        used += sprintf(text + used, " (%d, %d, %d, %d)", drawn->lengths[i], drawn->in.strides[i],
                        drawn->out.strides[i], i < drawn->rank ? (int)drawn->kinds[i] : -1);
    return text;
}
