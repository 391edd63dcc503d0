/* Indices, the IR and its simplifier, shuffles, the scheduler, tables and lowering. */
#include "codegen/ir/access.h"
#include "codegen/ir/schedule.h"
#include "codegen/ir/shuffle.h"
#include "codegen/lower/factors.h"
#include "codegen/lower/operators.h"
#include "codegen/targets/list.h"
#include "kernels/dft/butterfly.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/system.h"

static Arena arena;

static Ir *codelet(fftc_isa isa, fftc_type type) {
    const Target target = {find_isa(isa), type};
    return NEW(&arena, Ir, .arena = &arena, .target = target, .width = widest(target));
}

/* The vectors of one array that is both read and written. */
static Address slot(Ir *ir, int number) {
    return (Address){.cursor = ir_cursor(ir, BUFFER_OUT, &(Index){0}),
                     .offset = (int64_t)number * ir->width,
                     .region = REGION_OUT};
}

static Node *load(Ir *ir, int number) { return ir_load(ir, slot(ir, number), ir->width, NULL); }

static void store(Ir *ir, int number, Node *value) {
    ir_store(ir, slot(ir, number), value, 0, ir->width, NULL);
}

static int count_nodes(const Ir *ir, Op first, Op last) {
    int count = 0;
    for (int i = 0; i < ir->count; i++)
        count += ir->nodes[i]->op >= first && ir->nodes[i]->op <= last;
    return count;
}

static double lane_value(const Ir *ir, const Node *node, int lane, double (*values)[MAX_WIDTH],
                         const double *memory) {
    double x[3] = {0};
    for (int a = 0; a < 3; a++)
        if (node->args[a]) x[a] = values[node->args[a]->id][lane];
    switch (node->op) {
    case OP_CONSTANT: return node->constant[lane];
    case OP_LOAD: return memory[node->access.at.offset + lane];
    case OP_SHUFFLE: {
        const int from = (int)node->pattern.lane[lane];
        return from == ANY_LANE ? NAN : values[node->args[from / ir->width]->id][from % ir->width];
    }
    case OP_STORE: return x[1];
    case OP_ADD: return x[0] + x[1];
    case OP_SUB: return x[0] - x[1];
    case OP_MUL: return x[0] * x[1];
    case OP_FMADD: return fma(x[0], x[1], x[2]);
    case OP_FMSUB: return fma(x[0], x[1], -x[2]);
    case OP_FNMADD: return fma(-x[0], x[1], x[2]);
    default: return NAN;
    }
}

/* Schedules the codelet and runs it node by node, so that a wrong order gives a wrong result. */
static void interpret(Ir *ir, double *memory) {
    schedule(ir);
    double(*values)[MAX_WIDTH] = arena_alloc(&arena, (size_t)ir->count, sizeof *values);
    for (int i = 0; i < ir->count; i++)
        for (int lane = 0; lane < ir->width; lane++) {
            const Node *node = ir->nodes[i];
            values[i][lane] = lane_value(ir, node, lane, values, memory);
            if (node->op == OP_STORE) memory[node->access.at.offset + lane] = values[i][lane];
        }
}

static int64_t square(const void *unused, int64_t i) { return (void)unused, i * i; }

Test(index, is_linear_but_for_one_mapped_term) {
    const Index i = {.step[FIRST_LOOP] = 1}, lane = {.step[LANE] = 1};
    const Index linear = index_plus(index_add(&lane, -4, &i), 3), next = index_plus(linear, 2);
    const int64_t values[MAX_VARIABLES] = {[LANE] = 1, [FIRST_LOOP] = 5};
    const int64_t counts[MAX_VARIABLES] = {[LANE] = 4, [WIDE] = 1, [FIRST_LOOP] = 6};
    cr_assert_eq(index_value(&linear, values, MAX_VARIABLES), -16);
    cr_assert(index_range(&linear, counts).least == -17 && index_range(&linear, counts).most == 6);
    cr_assert(index_follows(&linear, &next, 2) && !index_follows(&lane, &linear, 3));
    const Index mapped = index_mapped(&arena, square, NULL, (Range){0, 289}, &linear);
    const Index bound = index_bind(&mapped, LANE, 2);
    cr_assert_eq(index_value(&mapped, values, MAX_VARIABLES), 256);
    cr_assert_eq(index_value(&bound, values, MAX_VARIABLES), 225);
    cr_assert(index_uses(&mapped, LANE) && !index_uses(&bound, LANE));
}

Test(simplifier, shares_equal_nodes) {
    Ir *ir = codelet(FFTC_ISA_AVX2, FFTC_F64);
    const Value a = value_of(load(ir, 0)), b = value_of(load(ir, 1));
    cr_assert_eq(load(ir, 0), a.node);
    cr_assert_eq(settle(ir, add(ir, a, b)), settle(ir, add(ir, b, a)));
    cr_assert_neq(settle(ir, sub(ir, a, b)), settle(ir, sub(ir, b, a)));
}

Test(simplifier, folds_zeros_signs_and_constants) {
    Ir *ir = codelet(FFTC_ISA_PORTABLE, FFTC_F64);
    const Value a = value_of(load(ir, 0)), b = value_of(load(ir, 1));
    cr_assert_eq(settle(ir, add(ir, times(times(a, -4), -0.25), times(b, 0))), a.node);
    cr_assert_eq(settle(ir, add(ir, a, times(b, -1)))->op, OP_SUB);
    cr_assert_eq(count_nodes(ir, OP_ADD, OP_FMSUBADD), 1);
}

Test(simplifier, fuses_where_the_target_can) {
    for (fftc_isa isa = FFTC_ISA_PORTABLE; isa <= FFTC_ISA_NEON; isa++) {
        Ir *ir = codelet(isa, FFTC_F64);
        store(ir, 0, settle(ir, add(ir, value_of(load(ir, 0)), times(value_of(load(ir, 1)), 3))));
        double memory[2 * MAX_WIDTH] = {1};
        memory[ir->width] = 10;
        interpret(ir, memory);
        cr_assert_eq(memory[0], 31);
        cr_assert_eq(count_nodes(ir, OP_ADD, OP_FMSUBADD), isa == FFTC_ISA_PORTABLE ? 2 : 1);
    }
}

Test(scheduler, drops_dead_code_and_loads_before_it_overwrites) {
    Ir *ir = codelet(FFTC_ISA_PORTABLE, FFTC_F64);
    ir_operation(ir, OP_MUL, load(ir, 0), load(ir, 3), NULL);
    for (int i = 0; i < 3; i++) store(ir, (i + 1) % 3, load(ir, i));
    double memory[4] = {1, 2, 3, 4};
    interpret(ir, memory);
    cr_assert_arr_eq(memory, ((double[]){3, 1, 2, 4}), sizeof memory);
    cr_assert_eq(ir->count, 6);
}

Test(butterfly, is_the_dft_with_and_without_fusing) {
    Random random = {1};
    for (int n = 1; n <= 130; n++) {
        Ir *ir = codelet(n % 3 ? FFTC_ISA_PORTABLE : FFTC_ISA_NEON, FFTC_F64);
        const bool inverse = one_in(&random, 2);
        Complex x[130];
        double memory[4 * 130] = {0};
        long double expected[2 * 130];
        for (int i = 0; i < 2 * n; i++) {
            *(i % 2 ? &x[i / 2].im : &x[i / 2].re) = value_of(load(ir, i));
            expected[i] = memory[slot(ir, i).offset] = random_value(&random, FFTC_F64);
        }
        const Complex *y = butterfly(ir, x, n, inverse);
        for (int i = 0; i < 2 * n; i++) store(ir, i, settle(ir, i % 2 ? y[i / 2].im : y[i / 2].re));
        interpret(ir, memory);
        reference_dft(expected, 1, &(size_t){(size_t)n}, 1, inverse);
        Deviation deviation = {0};
        for (int i = 0; i < 2 * n; i++)
            deviation_add(&deviation, memory[(ptrdiff_t)i * ir->width], expected[i]);
        cr_assert_leq(deviation_epsilons(deviation, FFTC_F64), 2, "%d points", n);
        arena_free(&arena);
    }
}

Test(shuffle, gives_any_pattern_on_any_target) {
    Random random = {2};
    for (int round = 0; round < 600; round++) {
        Ir *ir = codelet((fftc_isa)(FFTC_ISA_AVX2 + round % 3), (fftc_type)(round % 2));
        Pattern pattern = any_pattern();
        double memory[3 * MAX_WIDTH];
        for (int i = 0; i < 2 * ir->width; i++) memory[i] = i;
        for (int lane = 0; lane < ir->width; lane++)
            if (!lane || !one_in(&random, 4))
                pattern.lane[lane] = (int8_t)random_below(&random, 2 * (size_t)ir->width);
        store(ir, 2, ir_shuffle(ir, load(ir, 0), load(ir, 1), pattern));
        interpret(ir, memory);
        for (int lane = 0; lane < ir->width; lane++)
            cr_assert(pattern.lane[lane] == ANY_LANE ||
                      pattern.lane[lane] == memory[2 * ir->width + lane]);
    }
}

Test(shuffle, transposes_a_square) {
    for (int round = 0; round < 6; round++) {
        Ir *ir = codelet((fftc_isa)(FFTC_ISA_AVX2 + round % 3), (fftc_type)(round % 2));
        const int n = ir->width;
        Node *rows[MAX_WIDTH];
        double memory[MAX_WIDTH * MAX_WIDTH];
        for (int i = 0; i < n * n; i++) memory[i] = i;
        for (int i = 0; i < n; i++) rows[i] = load(ir, i);
        ir_transpose(ir, rows, 1);
        for (int i = 0; i < n; i++) store(ir, i, rows[i]);
        interpret(ir, memory);
        for (int i = 0; i < n * n; i++) cr_assert_eq((int)memory[i], i % n * n + i / n);
    }
}

static const View *interleaved(Lowering *low, Buffer buffer, int region) {
    return array_view(low, (Array){.buffer = buffer,
                                   .imag_buffer = buffer,
                                   .region = region,
                                   .stride = 2,
                                   .imag_offset = 1});
}

static Exact numbered(void *unused, int64_t a, int64_t b) {
    return (void)unused, (Exact){100 + a + b, -100 - a - b};
}

Test(lowering, folds_operators_into_one_pass_with_a_table_in_reading_order) {
    Lowering *low = lowering_new(&arena, (Target){&PORTABLE_ISA, FFTC_F64});
    const View *in = multiplied(low, interleaved(low, BUFFER_IN, REGION_READ_ONLY),
                                (Factor){.value = numbered}, index_constant(0), false);
    copy_elements(low, in, scaled(low, interleaved(low, BUFFER_OUT, REGION_OUT), 3), 50, "copy");
    const Program *program = low->program;
    cr_assert(!program->passes->next && program->passes->executions == 50 && !program->work_bytes);
    cr_assert_eq(count_operations(program).additions, 2 * 50);
    cr_assert_eq(count_operations(program).multiplications, 6 * 50);
    double *values = NEW_ARRAY(&arena, double, program->tables->length);
    cr_assert(!program->tables->next && program->tables->record == 2);
    fill_table(program->tables, FFTC_F64, values);
    for (int i = 0; i < 100; i++) cr_assert_eq((int)fabs(values[i]), 100 + i / 2);
}

Test(lowering, keeps_a_ragged_end_in_vectors) {
    Lowering *low = lowering_new(&arena, (Target){&AVX512_ISA, FFTC_F32});
    copy_elements(low, interleaved(low, BUFFER_IN, REGION_READ_ONLY),
                  interleaved(low, BUFFER_OUT, REGION_OUT), 16 * 5 + 11, "copy");
    int64_t executions = 0;
    for (const Pass *pass = low->program->passes; pass; pass = pass->next) {
        cr_assert_eq(pass->ir->width, 16);
        executions += pass->executions;
    }
    cr_assert_eq(executions, 6);
}
