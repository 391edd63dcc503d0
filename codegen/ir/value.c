#include "codegen/ir/value.h"

#include <float.h>
#include <math.h>

#include "codegen/ir/shuffle.h"

/* Constants reached by different routes differ in their last bits: those of a Wide, or of a long
 * double that has fewer. */
static const long double ROUNDING = 16 * (LDBL_EPSILON > 0x1p-63L ? LDBL_EPSILON : 0x1p-63L);

static bool same_size(long double a, long double b) {
    return fabsl(fabsl(a) - fabsl(b)) <= ROUNDING * fabsl(a);
}

static bool is_sign(long double scale) { return same_size(scale, 1); }
static long double sign_of(long double scale) { return scale < 0 ? -1 : 1; }

Value times(Value x, long double constant) {
    return x.node && constant != 0 ? (Value){x.node, x.scale * constant} : (Value){0};
}

/* Leaves only a sign pending. */
static Value to_sign(Ir *ir, Value x) {
    if (!x.node) return x;
    if (!is_sign(x.scale))
        x.node = ir_operation(ir, OP_MUL, x.node, ir_constant(ir, fabsl(x.scale)), NULL);
    return (Value){x.node, sign_of(x.scale)};
}

Node *settle(Ir *ir, Value x) {
    if (!x.node) return ir_constant(ir, 0);
    if (x.scale > 0) return to_sign(ir, x).node;
    Node *const *args = x.node->args;
    if (is_sign(x.scale) && x.node->op == OP_SUB)
        return ir_operation(ir, OP_SUB, args[1], args[0], NULL);
    if (is_sign(x.scale) && (x.node->op == OP_FNMADD || x.node->op == OP_FMSUB))
        return ir_operation(ir, x.node->op == OP_FMSUB ? OP_FNMADD : OP_FMSUB, args[0], args[1],
                            args[2]);
    return ir_operation(ir, OP_MUL, x.node, ir_constant(ir, x.scale), NULL);
}

/* Whether a sum should keep a's constant pending, and not b's. */
static bool leads(Value a, Value b) {
    if (is_sign(a.scale) || is_sign(b.scale)) return is_sign(a.scale);
    return fabsl(a.scale) > fabsl(b.scale);
}

/* The sum of two values whose constants have the same size. */
static Value add_alike(Ir *ir, Value a, Value b) {
    if (a.node->id > b.node->id) return add_alike(ir, b, a); /* so that a - b and b - a share */
    const Op op = (a.scale < 0) == (b.scale < 0) ? OP_ADD : OP_SUB;
    return (Value){ir_operation(ir, op, a.node, b.node, NULL), a.scale};
}

Value add(Ir *ir, Value a, Value b) {
    if (!a.node || !b.node) return a.node ? a : b;
    if (a.node == b.node) {
        const bool cancel = same_size(a.scale, b.scale) && (a.scale < 0) != (b.scale < 0);
        return cancel ? (Value){0} : (Value){a.node, a.scale + b.scale};
    }
    if (same_size(a.scale, b.scale)) return add_alike(ir, a, b);
    if (!has_fma(ir->target)) {
        a = to_sign(ir, a);
        return add_alike(ir, a, to_sign(ir, b));
    }
    if (!leads(a, b)) return add(ir, b, a);
    const long double ratio = b.scale / a.scale;
    Node *factor = ir_constant(ir, fabsl(ratio));
    return (Value){ir_operation(ir, ratio < 0 ? OP_FNMADD : OP_FMADD, b.node, factor, a.node),
                   a.scale};
}

Value sub(Ir *ir, Value a, Value b) { return add(ir, a, times(b, -1)); }

Value mul_add(Ir *ir, Value x, Node *factor, Value addend) {
    if (!x.node) return addend;
    if (!addend.node || !has_fma(ir->target) || !same_size(x.scale, addend.scale))
        return add(ir, (Value){ir_operation(ir, OP_MUL, x.node, factor, NULL), x.scale}, addend);
    const Op op = (x.scale < 0) == (addend.scale < 0) ? OP_FMADD
                  : x.scale > 0                       ? OP_FMSUB
                                                      : OP_FNMADD;
    return (Value){ir_operation(ir, op, x.node, factor, addend.node),
                   op == OP_FMSUB ? x.scale : addend.scale};
}

/* a + i * b for packed vectors, with a's constant left pending. */
static Value add_turned(Ir *ir, Value a, Value b) {
    const long double ratio = b.scale / a.scale;
    Node *swapped = ir_swap_pairs(ir, b.node);
    Node *factor = ir_alternating(ir, -fabsl(ratio), fabsl(ratio));
    return (Value){ir_operation(ir, ratio < 0 ? OP_FNMADD : OP_FMADD, swapped, factor, a.node),
                   a.scale};
}

Complex cadd(Ir *ir, Complex a, Complex b) {
    const Value re = add(ir, a.re, b.re), im = add(ir, a.im, b.im);
    if (!ir->packed || !re.node || !im.node) return (Complex){re, im};
    return (Complex){.re = add_turned(ir, re, im)};
}

Complex csub(Ir *ir, Complex a, Complex b) { return cadd(ir, a, ctimes(b, -1)); }

Complex ctimes(Complex x, long double constant) {
    return (Complex){times(x.re, constant), times(x.im, constant)};
}

Complex cturn(Complex x) { return (Complex){times(x.im, -1), x.re}; }

/* Multiplies the real and imaginary lanes of a packed value by two constants. */
static Complex weigh_packed(Ir *ir, Complex x, long double re, long double im) {
    if (!x.re.node && !x.im.node) return x;
    Node *node = x.re.node ? x.re.node : ir_swap_pairs(ir, x.im.node);
    Node *weights = x.re.node ? ir_alternating(ir, re * x.re.scale, im * x.re.scale)
                              : ir_alternating(ir, -re * x.im.scale, im * x.im.scale);
    return (Complex){.re = value_of(ir_operation(ir, OP_MUL, node, weights, NULL))};
}

Complex cconjugate(Ir *ir, Complex x) {
    return ir->packed ? weigh_packed(ir, x, 1, -1) : (Complex){x.re, times(x.im, -1)};
}

Complex cblend(Ir *ir, Complex re, Complex im) {
    if (!ir->packed) return (Complex){re.re, im.im};
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < ir->width; lane++)
        pattern.lane[lane] = (int8_t)(lane % 2 ? ir->width + lane : lane);
    Node *first = settle_packed(ir, re);
    return (Complex){.re = value_of(ir_shuffle(ir, first, settle_packed(ir, im), pattern))};
}

Node *settle_packed(Ir *ir, Complex x) {
    return settle(ir, x.im.node ? weigh_packed(ir, x, 1, 1).re : x.re);
}

Complex crotate(Ir *ir, Complex x, Exact constant) {
    return cadd(ir, ctimes(x, constant.re), ctimes(cturn(x), constant.im));
}

static Value mul_packed(Ir *ir, Value x, Multiplier w, bool conjugate) {
    if (!x.node) return x;
    Node *crossed = ir_operation(ir, OP_MUL, ir_swap_pairs(ir, x.node), w.im, NULL);
    return (Value){ir_operation(ir, conjugate ? OP_FMSUBADD : OP_FMADDSUB, x.node, w.re, crossed),
                   x.scale};
}

Complex cmul(Ir *ir, Complex x, Multiplier w, bool conjugate) {
    if (ir->packed) {
        const Value re = mul_packed(ir, x.re, w, conjugate);
        return (Complex){re, mul_packed(ir, x.im, w, conjugate)};
    }
    const long double sign = conjugate ? -1 : 1;
    const Value zero = {0};
    const Value re = mul_add(ir, x.re, w.re, mul_add(ir, times(x.im, -sign), w.im, zero));
    return (Complex){re, mul_add(ir, x.im, w.re, mul_add(ir, times(x.re, sign), w.im, zero))};
}

Complex cmul_add(Ir *ir, Complex x, Node *factor, Complex addend) {
    const Value re = mul_add(ir, x.re, factor, addend.re),
                im = mul_add(ir, x.im, factor, addend.im);
    return cadd(ir, (Complex){.re = re}, (Complex){.im = im});
}

Multiplier multiplier_of(Ir *ir, Complex x) {
    Node *first = ir->packed ? settle_packed(ir, x) : settle(ir, x.re);
    if (!ir->packed) return (Multiplier){first, settle(ir, x.im)};
    Node *re = ir_duplicate(ir, first, 0);
    return (Multiplier){re, ir_duplicate(ir, first, 1)};
}
