/* A cascade as a state-space system that advances by whole blocks.
 *
 * The state is not that of the sections, whose powers are badly conditioned for a narrow filter.
 * It is that of a chain of normalised all-pass lattices with the same poles. Their impulse
 * responses are orthonormal, so no entry of the state's rows exceeds 1, and the output's weights
 * are the inner products of those responses with the filter's.
 */
#include <float.h>
#include <math.h>
#include <string.h>

#include "kernels/iir/direct.h"

enum { MAX_ORDER = 2 * MAX_GROUP, MOST_DOUBLINGS = 64 };

typedef long double Square[MAX_ORDER][MAX_ORDER];

/* Takes one sample through a section, and returns what comes out. */
typedef long double Recursion(const Section *section, long double x, long double *state);

static long double lattice_step(const Section *s, long double x, long double *state) {
    const long double a1 = s->plain_a1, k2 = s->plain_a2, k1 = a1 / (1 + k2);
    const long double c1 = sqrtl((1 + k2 + a1) * (1 + k2 - a1)) / (1 + k2);
    const long double c2 = sqrtl((1 + k2) * (1 - k2));
    const long double inner = c2 * x - k2 * state[1], y = k2 * x + c2 * state[1];
    state[1] = k1 * inner + c1 * state[0];
    state[0] = c1 * inner - k1 * state[0];
    return y;
}

/* next = a * state + b * x, and y = c . state + d * x. The matrix is lower triangular in pairs. */
typedef struct {
    Square a;
    long double b[MAX_ORDER], c[MAX_ORDER], d;
} System;

static System *probed(Arena *arena, Recursion *step, const Section *sections, int count) {
    System *system = NEW_ARRAY(arena, System, 1);
    for (int j = -1; j < 2 * count; j++) {
        long double state[MAX_ORDER] = {0}, x = j < 0;
        if (j >= 0) state[j] = 1;
        for (int s = 0; s < count; s++) x = step(&sections[s], x, state + (ptrdiff_t)2 * s);
        *(j < 0 ? &system->d : &system->c[j]) = x;
        for (int i = 0; i < 2 * count; i++) *(j < 0 ? &system->b[i] : &system->a[i][j]) = state[i];
    }
    return system;
}

/* product = the transpose of triangular * other. */
static void transposed_product(int n, Square triangular, Square other, Square product) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            long double sum = 0;
            for (int k = 0; k <= (i | 1); k++) sum += triangular[i][k] * other[k][j];
            product[j][i] = sum;
        }
}

/* Returns the largest entry of the result. */
static long double square(int n, Square triangular, Square spare) {
    long double largest = 0;
    transposed_product(n, triangular, triangular, spare);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) largest = fmaxl(largest, fabsl(triangular[i][j] = spare[j][i]));
    return largest;
}

/* The lattices, with the weights that give the cascade's output. The inner products of the two
 * states' impulse responses are summed over a time that doubles until both have died away. */
static const System *orthonormal_system(Arena *arena, const Section *sections, int count) {
    const int n = 2 * count;
    System *direct = probed(arena, direct_step, sections, count);
    System *lattice = probed(arena, lattice_step, sections, count);
    System *result = arena_copy(arena, lattice, 1, sizeof *lattice);
    Square *products = NEW_ARRAY(arena, Square, 3), *half = products + 1, *later = products + 2;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) (*products)[i][j] = direct->b[i] * lattice->b[j];
    for (int doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
        transposed_product(n, direct->a, *products, *half);
        transposed_product(n, lattice->a, *half, *later);
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) (*products)[i][j] += (*later)[i][j];
        square(n, direct->a, *half);
        if (square(n, lattice->a, *half) < LDBL_EPSILON) break;
    }
    result->d = direct->d;
    for (int j = 0; j < n; j++) {
        result->c[j] = 0;
        for (int i = 0; i < n; i++) result->c[j] += direct->c[i] * (*products)[i][j];
    }
    return result;
}

static long double advance(const System *system, int n, long double x, long double *state) {
    long double y = system->d * x, next[MAX_ORDER];
    for (int i = 0; i < n; i++) {
        y += system->c[i] * state[i];
        next[i] = system->b[i] * x;
        for (int j = 0; j <= (i | 1); j++) next[i] += system->a[i][j] * state[j];
    }
    memcpy(state, next, (size_t)n * sizeof *next);
    return y;
}

BlockSystem block_system(Arena *arena, const Section *sections, int count, int frames) {
    const System *system = orthonormal_system(arena, sections, count);
    const int n = 2 * count, size = frames + n;
    long double *matrix = NEW_ARRAY(arena, long double, size *size);
    for (int column = 0; column < size; column++) {
        long double state[MAX_ORDER] = {0};
        if (column >= frames) state[column - frames] = 1;
        for (int t = column < frames ? column : 0; t < frames; t++)
            matrix[t * size + column] = advance(system, n, t == column, state);
        for (int i = 0; i < n; i++) matrix[(frames + i) * size + column] = state[i];
    }
    return (BlockSystem){frames, n, matrix};
}
