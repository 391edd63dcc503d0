/* Arenas, text, integers, roots of unity, plan trees and the pool of constants. */
#include <stdlib.h>

#include "codegen/base/number.h"
#include "codegen/base/plan.h"
#include "codegen/targets/pool.h"
#include "kernels/dft/exact_dft.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/system.h"

static Arena arena;

static void overflow(Arena *own, void *reached) {
    arena_alloc(own, SIZE_MAX / 4 + 2, 4);
    ++*(int *)reached;
}

static void recover_then_fail(Arena *own, void *reached) {
    cr_assert_eq(arena_try(own, overflow, reached), FFTC_ERROR_LIMIT);
    fail(own, FFTC_ERROR_FORMAT, "after: %s", fftc_error_message());
}

Test(arena, fails_to_the_innermost_try) {
    int reached = 0;
    assert_refused(arena_try(&arena, recover_then_fail, &reached), FFTC_ERROR_FORMAT, "overflow");
    cr_assert_eq(reached, 0);
}

Test(arena, gives_zeroed_aligned_and_separate_memory) {
    for (size_t bytes = 1; bytes < 300000; bytes += bytes / 3 + 1) {
        unsigned char *memory = arena_alloc(&arena, bytes, 1);
        cr_assert_eq((uintptr_t)memory % _Alignof(max_align_t), 0);
        cr_assert(!*memory && !memcmp(memory, memory + 1, bytes - 1));
        memset(memory, 1, bytes);
    }
}

Test(text, literals_read_back_exactly) {
    Random random = {1};
    for (int i = 0; i < 2000; i++) {
        const double value = i ? ldexp(random_value(&random, FFTC_F64), i % 200 - 100) : 0;
        cr_assert_eq(strtod(real_literal(&arena, value, FFTC_F64, i % 2), NULL), value);
        cr_assert_eq(strtof(real_literal(&arena, value, FFTC_F32, i % 2), NULL), (float)value);
    }
}

Test(text, a_value_in_a_template_is_not_expanded_again) {
    Text text = {.arena = &arena};
    text_expand(&text, "<@A@@AB@>", (const char *[]){"AB", "2", "A", "@AB@", NULL});
    cr_assert_str_eq(text.data, "<@AB@2>");
}

Test(number, factors_and_generators_agree_with_brute_force) {
    for (int64_t n = 2; n < 1000; n++) {
        int64_t least = 2, most = n;
        while (n % least) least++;
        for (int64_t d = 2; d < most;) most % d ? d++ : (most /= d);
        cr_assert(smallest_factor(n) == least && largest_factor(n) == most);
        cr_assert_eq(is_prime(n), least == n);
        if (gcd(n, 7) == 1) cr_assert_eq(7 * inverse_modulo(7, n) % n, 1);
        if (least < n) continue;
        const int64_t generator = primitive_root(n);
        int64_t order = 1;
        for (int64_t power = generator; power != 1; power = power * generator % n) order++;
        cr_assert_eq(order, n - 1);
    }
    cr_assert_eq(power_modulo(3, 268435398, 268435399), 1);
}

static const long double WIDE_EPSILON = 0x1p-63L; /* that of x87's long double */

Test(roots, are_exact_at_the_axes_and_symmetric_at_any_size) {
    const int64_t n = (int64_t)12 << 26;
    const Exact quarter = unit_root(n / 4, n), half = unit_root(-5 * n / 2, n);
    cr_assert(quarter.re == 0 && quarter.im == -1 && half.re == -1 && half.im == 0);
    cr_assert_leq(fabsl(unit_root(n / 6 + 1000 * n, n).re - 0.5L), WIDE_EPSILON);
    /* Next to an axis, only an exact reduction keeps the small part's own digits. */
    const long double small = sinl(2 * acosl(-1) / n);
    cr_assert_leq(fabsl(unit_root(n / 4 - 1, n).re / small - 1), 4 * WIDE_EPSILON);
    cr_assert_leq(fabsl(unit_root(n - 1, n).im / small - 1), 4 * WIDE_EPSILON);
}

Test(roots, from_tables_have_extended_precision) {
    Random random = {2};
    for (int i = 0; i < 50; i++) {
        const int64_t n = (int64_t)random_length(&random, 1, 1 << 28);
        Roots *roots = roots_new(&arena, n);
        for (int j = 0; j < 20; j++) {
            const int64_t k = (int64_t)random_below(&random, (size_t)n) - n / 2;
            const Exact root = exact_of(root_at(roots, k + (j - 10) * n));
            const long double angle = -2 * M_PIl * k / n;
            cr_assert_leq(hypotl(root.re - cosl(angle), root.im - sinl(angle)), 8 * WIDE_EPSILON);
        }
    }
}

static Wide sample_at(const void *samples, int64_t i) {
    return wide_of(((const Exact *)samples)[i]);
}

Test(roots, give_spectra_far_below_the_rounding_of_a_double) {
    Random random = {3};
    for (size_t n = 1; n < 3000; n += n / 4 + 1) {
        long double *data = NEW_ARRAY(&arena, long double, 2 * n);
        for (size_t i = 0; i < 2 * n; i++) data[i] = random_value(&random, FFTC_F64);
        const Wide *bins = exact_spectrum(&arena, (int64_t)n, sample_at, data);
        reference_dft(data, 1, &n, 1, false);
        Deviation deviation = {0};
        for (size_t i = 0; i < 2 * n; i++)
            deviation_add(&deviation, as_long_double(i % 2 ? bins[i / 2].im : bins[i / 2].re),
                          data[i]);
        cr_assert_lt(deviation_epsilons(deviation, FFTC_F64), 0.05, "%zu points", n);
    }
}

Test(plan, parses_to_a_tree_and_prints_in_one_form) {
    const Plan *plan = plan_parse(&arena, "\n( fftc-plan 1(a 12 wide = 4\tin=time(b 3)\r\n(c 4)))");
    cr_assert(!strcmp(plan->rule, "a") && plan->size == 12 && !plan_child(plan, 2));
    cr_assert_eq(plan_child(plan, 1)->size, 4);
    cr_assert_eq(plan_number(&arena, plan, "wide", 1, 8), 4);
    cr_assert_eq(plan_choice(&arena, plan, "in", "frequency time"), 1);
    cr_assert_not(plan_flag(&arena, plan, "absent"));
    cr_assert_str_eq(plan_text(&arena, plan, false),
                     "(fftc-plan 1 (a 12 wide=4 in=time (b 3) (c 4)))");
}

Test(pool, keeps_each_constant_once) {
    ConstantPool *pool = pool_new(&arena, sizeof(int32_t));
    cr_assert_eq(pool_offset(pool, (int32_t[]){7}, 4), 0);
    cr_assert_eq(pool_offset(pool, (int32_t[]){7, 8}, 8), 8, "it is aligned to its size");
    cr_assert_eq(pool_offset(pool, (int32_t[]){7}, 4), 0, "the first place wins");
    cr_assert_eq(pool_offset(pool, (int32_t[]){8}, 4), 12, "it lies within a wider one");
    for (int round = 0; round < 2; round++)
        for (int32_t i = 0; i < 1000; i++)
            cr_assert_eq(pool_offset(pool, (int32_t[]){100 + i}, 4), 16 + 4 * (size_t)i);
}
