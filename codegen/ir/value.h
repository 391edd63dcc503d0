/* Real and complex arithmetic that simplifies as it builds.
 *
 * A value is a node times a constant that has not been applied yet. Zeros, signs and constant
 * factors so cost nothing until an addition takes them in as a fused multiply-add.
 */
#ifndef FFTC_CODEGEN_IR_VALUE_H
#define FFTC_CODEGEN_IR_VALUE_H

#include "codegen/base/exact.h"
#include "codegen/ir/ir.h"

/* `(Value){0}` is zero. */
typedef struct {
    Node *node;
    long double scale;
} Value;

static inline Value value_of(Node *node) { return (Value){node, 1}; }
Value times(Value x, long double constant);
Value add(Ir *ir, Value a, Value b);
Value sub(Ir *ir, Value a, Value b);

/* x * factor + addend, where `factor` is known only at run time. */
Value mul_add(Ir *ir, Value x, Node *factor, Value addend);

/* Applies the pending constant. */
Node *settle(Ir *ir, Value x);

/* re + i * im. In a packed codelet both parts are vectors of whole complex numbers and at most
 * one is nonzero, so a product with i also waits for the next addition. */
typedef struct {
    Value re, im;
} Complex;

/* A complex factor from memory. In a packed codelet each part fills both lanes of a pair. */
typedef struct {
    Node *re, *im;
} Multiplier;

Complex cadd(Ir *ir, Complex a, Complex b);
Complex csub(Ir *ir, Complex a, Complex b);
Complex ctimes(Complex x, long double constant);
Complex cturn(Complex x); /* i * x */
Complex cconjugate(Ir *ir, Complex x);
Complex crotate(Ir *ir, Complex x, Exact constant);

/* x * w, or x * conj(w). */
Complex cmul(Ir *ir, Complex x, Multiplier w, bool conjugate);

/* x * factor + addend, for a real factor known only at run time. */
Complex cmul_add(Ir *ir, Complex x, Node *factor, Complex addend);

/* The real part of one number with the imaginary part of another. */
Complex cblend(Ir *ir, Complex re, Complex im);

/* The real part of x, as a complex number. */
static inline Complex creal_part(Ir *ir, Complex x) { return cblend(ir, x, (Complex){0}); }

Multiplier multiplier_of(Ir *ir, Complex x);

/* The one vector that holds x in a packed codelet. */
Node *settle_packed(Ir *ir, Complex x);

#endif
