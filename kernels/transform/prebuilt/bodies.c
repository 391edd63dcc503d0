#include "kernels/transform/prebuilt/bodies.h"

#include "codegen/base/number.h"
#include "codegen/ir/access.h"
#include "codegen/ir/shuffle.h"
#include "kernels/transform/real_to_real.h"

static const Index FIRST = {0};

/* The input and the output may be one array. */
static const View *side(const Body *body, Direction direction, int64_t stride, bool real) {
    const Buffer buffer = direction == LOAD ? BUFFER_IN : BUFFER_OUT;
    Array array = {buffer, buffer, REGION_OUT, .stride = stride, .imag_offset = 1, .real = real};
    if (active_lanes(body->low) > 1)
        array.offset.step[LANE] =
            direction == LOAD ? body->recipe->in_lane : body->recipe->out_lane;
    return array_view(body->low, array);
}

static Address in_table(Lowering *low, Buffer buffer, int64_t offset) {
    const Index at = index_constant(offset);
    return address_of(low, buffer, REGION_READ_ONLY, &at);
}

static Node *load_for_all(Lowering *low, int64_t offset) {
    return ir_load_repeated(low->ir, in_table(low, BUFFER_PARAMETERS, offset), 1);
}

static Multiplier shared_factor(Lowering *low, int64_t offset) {
    Node *re = load_for_all(low, offset);
    return (Multiplier){re, load_for_all(low, offset + 1)};
}

/* A factor for each lane. Where a load can duplicate, this reads one scalar further. */
static Multiplier own_factors(Lowering *low, Buffer buffer, int64_t offset) {
    if (active_lanes(low) == 1 && buffer == BUFFER_PARAMETERS) return shared_factor(low, offset);
    Ir *ir = low->ir;
    const int shift = ir->target.isa->loads_duplicate;
    Node *re = ir_duplicate(ir, ir_load(ir, in_table(low, buffer, offset), ir->width, NULL), 0);
    Node *next = ir_load(ir, in_table(low, buffer, offset + shift), ir->width, NULL);
    return (Multiplier){re, ir_duplicate(ir, next, !shift)};
}

typedef struct {
    View view;
    bool each_lane;
} Twiddled;

static void store_twiddled(Lowering *low, const View *view, Direction direction, Element *elements,
                           int count) {
    Element *turned = copy_of_elements(low, elements, count);
    for (int k = 1; k < count; k++) {
        const Multiplier w =
            ((const Twiddled *)view)->each_lane
                ? own_factors(low, BUFFER_PARAMETERS, (int64_t)(k - 1) * low->vectors.width)
                : shared_factor(low, (int64_t)2 * (k - 1));
        turned[k].value = cmul(low->ir, turned[k].value, w, false);
    }
    view_move(low, view->parent, direction, turned, count);
}

int64_t table_step(CodeletKind kind, int size, int lanes) {
    return kind == DFT_TRANSPOSING ? (int64_t)2 * (size - 1) * lanes : 0;
}

static void lower_complex(const Body *body) {
    Lowering *low = body->low;
    const CodeletKind kind = body->kind;
    const bool rows = kind == DFT_ROWS || kind == DFT_INVERSE_ROWS;
    const View *in = side(body, LOAD, rows ? 2 : ELEMENT_STRIDE, false);
    const View *out =
        side(body, STORE, rows || kind == DFT_TRANSPOSING ? 2 : ELEMENT_STRIDE, false);
    if (kind == DFT_TWIDDLED || kind == DFT_TRANSPOSING)
        out = &NEW(low->arena, Twiddled, operator_over(out, store_twiddled, true),
                   kind == DFT_TRANSPOSING)
                   ->view;
    lower_dft(low, plan_new(low->arena, NULL, "codelet", body->size),
              (Dft){body->size, in, out, body->recipe->inverse, NULL});
}

static void lower_real(const Body *body) {
    const bool inverse = body->recipe->inverse;
    lower_real_dft(body->low, plan_new(body->low->arena, NULL, "codelet", body->size),
                   (Dft){body->size, side(body, LOAD, inverse ? 2 : 1, !inverse),
                         side(body, STORE, inverse ? 1 : 2, inverse), inverse, NULL});
}

static void lower_short_real_to_real(const Body *body) {
    const fftc_kind kind = body->kind - DFT_REAL_TO_REAL + FFTC_DCT1;
    Plan *plan = plan_new(body->low->arena, NULL, kind_name(kind), body->size);
    plan_new(body->low->arena, plan, "codelet", core_of(kind, body->size).n);
    lower_real_to_real(body->low, plan,
                       (RealToReal){kind, body->size, side(body, LOAD, 1, true),
                                    side(body, STORE, 1, true), 1, false});
}

/* A square of rows, times a factor for each row and one for each element, and transposed. The
 * second table lies as the input does. */
static void lower_tiles(const Body *body) {
    Lowering *low = body->low;
    Ir *ir = pass_begin(low, "");
    const int rows = active_lanes(low);
    Complex *x = load_elements(low, side(body, LOAD, ELEMENT_STRIDE, false), NULL, rows);
    for (int k = 0; k < rows; k++) {
        x[k] = cmul(ir, x[k], own_factors(low, BUFFER_STATE, k * ELEMENT_STRIDE), false);
        x[k] = cmul(ir, x[k], shared_factor(low, (int64_t)2 * k), false);
    }
    store_elements(low, side(body, STORE, 2, false), NULL, rows, x);
    pass_end(low);
}

/* Element 1 of the input or the output, whose lanes run backwards. */
static const View *mirrored(const Body *body, Direction direction) {
    Array array = *plain_array(side(body, direction, 0, false));
    array.offset.step[LANE] *= -1;
    array.offset.constant = ELEMENT_STRIDE;
    return array_view(body->low, array);
}

static void lower_untangling(const Body *body) {
    Lowering *low = body->low;
    const bool inverse = body->recipe->inverse;
    Ir *ir = pass_begin(low, "");
    const Complex a = load_element(low, side(body, LOAD, 0, false), FIRST);
    const Complex b = cconjugate(ir, load_element(low, mirrored(body, LOAD), FIRST));
    const Complex d = cmul(ir, csub(ir, a, b), own_factors(low, BUFFER_PARAMETERS, 0), inverse);
    const long double gain = inverse ? 2 : 1;
    store_element(low, side(body, STORE, 0, false), FIRST, ctimes(cadd(ir, b, d), gain));
    store_element(low, mirrored(body, STORE), FIRST, cconjugate(ir, ctimes(csub(ir, a, d), gain)));
    pass_end(low);
}

/* Bins 0 and n/2 are the DFT of two points: the sums of the even and of the odd samples. */
static void lower_ends(const Body *body) {
    const bool inverse = body->recipe->inverse;
    lower_real_dft(body->low, plan_new(body->low->arena, NULL, "codelet", 2),
                   (Dft){2, side(body, LOAD, inverse ? ELEMENT_STRIDE : 1, !inverse),
                         side(body, STORE, inverse ? 1 : ELEMENT_STRIDE, inverse), inverse, NULL});
}

static void lower_pairing(const Body *body) {
    Lowering *low = body->low;
    Ir *ir = pass_begin(low, "");
    const Complex *x = load_elements(low, side(body, LOAD, ELEMENT_STRIDE, false), NULL, 2);
    store_element(low, side(body, STORE, 0, false), FIRST, cadd(ir, x[0], cturn(x[1])));
    pass_end(low);
}

static void lower_pointwise(const Body *body) {
    Lowering *low = body->low;
    const CodeletKind kind = body->kind;
    const bool reals = body->recipe->reals;
    Ir *ir = pass_begin(low, "");
    Complex x = {0};
    if (kind != CLEAR) x = load_element(low, side(body, LOAD, 0, reals || kind == WIDEN), FIRST);
    if (kind == MULTIPLY_CONJUGATE || kind == MULTIPLY_CONJUGATE_ROWS || kind == MIRROR)
        x = cconjugate(ir, x);
    if (kind == MULTIPLY || kind == MULTIPLY_CONJUGATE)
        x = cmul(ir, x, own_factors(low, BUFFER_PARAMETERS, 0), false);
    if (kind == MULTIPLY_ROWS || kind == MULTIPLY_CONJUGATE_ROWS)
        x = cmul(ir, x, shared_factor(low, 0), false);
    if (body->recipe->weighted) x = cmul_add(ir, x, load_for_all(low, 0), (Complex){0});
    store_element(low, side(body, STORE, 0, reals || kind == NARROW), FIRST, x);
    pass_end(low);
}

/* Every size that the registers hold, and above that those that save the commonest passes. */
static bool is_radix(int size) { return size <= 16 || size == 20 || size == 25 || size == 32; }

/* Beside a larger prime's own arithmetic, a separate pass for its twiddles costs little. */
static bool is_last_radix(int size) { return is_radix(size) || is_prime(size); }

static bool is_any_size(int size) { return size > 0; }

/* Past this, the time of the separate steps around a DFT is lost in the DFT's own. */
static bool is_short(int size) { return size <= 16; }

#define ANY LANE_STRIDE

const Recipe *recipe_of(CodeletKind kind) {

    static const Recipe RECIPES[CODELET_KINDS] = {
        [DFT_COLUMNS] = {lower_complex, "columns", LANES_WHOLE, is_last_radix, .in_lane = 2, 2,
                         .turns = true},
        [DFT_TWIDDLED] = {lower_complex, "twiddled", LANES_WHOLE, is_radix, .in_lane = 2, 2,
                          .turns = true},
        [DFT_TRANSPOSING] = {lower_complex, "transposing", LANES_WHOLE, is_radix, .in_lane = 2, ANY,
                             .turns = true},
        [DFT_ROWS] = {lower_complex, "rows", LANES_WHOLE, is_short, .in_lane = ANY, ANY},
        [DFT_INVERSE_ROWS] = {lower_complex, "inverse_rows", LANES_WHOLE, is_short, .in_lane = ANY,
                              ANY, .inverse = true},
        [DFT_SINGLE] = {lower_complex, "single", LANES_ONE, is_any_size, .in_lane = ANY, ANY,
                        .turns = true},
        [DFT_REAL] = {lower_real, "real", LANES_SCALAR, is_any_size, .in_lane = ANY, ANY},
        [DFT_INVERSE_REAL] = {lower_real, "inverse_real", LANES_SCALAR, is_any_size, .in_lane = ANY,
                              ANY, .inverse = true},
        [DFT_REAL_TO_REAL] = {lower_short_real_to_real, "real_to_real", LANES_SCALAR, is_short,
                              .in_lane = ANY, ANY},
        [TWIDDLE_TILES] = {lower_tiles, "tiles", LANES_WHOLE, .in_lane = 2, ANY},
        [UNTANGLE] = {lower_untangling, "untangle", LANES_WHOLE, .in_lane = 2, 2, 2,
                      .closes = true},
        [TANGLE] = {lower_untangling, "tangle", LANES_WHOLE, .in_lane = 2, 2, 2, .closes = true,
                    .inverse = true},
        [UNTANGLE_ENDS] = {lower_ends, "untangle_ends", LANES_SCALAR, .in_lane = ANY, ANY},
        [TANGLE_ENDS] = {lower_ends, "tangle_ends", LANES_SCALAR, .in_lane = ANY, ANY,
                         .inverse = true},
        [MULTIPLY] = {lower_pointwise, "multiply", LANES_AND_ONE, .in_lane = 2, 2, 2},
        [MULTIPLY_CONJUGATE] = {lower_pointwise, "multiply_conjugate", LANES_AND_ONE, .in_lane = 2,
                                2, 2},
        [MULTIPLY_ROWS] = {lower_pointwise, "multiply_rows", LANES_AND_ONE, .in_lane = 2, 2},
        [MULTIPLY_CONJUGATE_ROWS] = {lower_pointwise, "multiply_conjugate_rows", LANES_AND_ONE,
                                     .in_lane = 2, 2},
        [PAIR] = {lower_pairing, "pair", LANES_AND_ONE, .in_lane = 2, 2},
        [SCALE] = {lower_pointwise, "scale", LANES_AND_ONE, .in_lane = 1, 1, .reals = true,
                   .weighted = true},
        [WIDEN] = {lower_pointwise, "widen", LANES_AND_ONE, .in_lane = 1, 2},
        [NARROW] = {lower_pointwise, "narrow", LANES_AND_ONE, .in_lane = 2, 1},
        [CLEAR] = {lower_pointwise, "clear", LANES_AND_ONE, .in_lane = 0, 1, .reals = true},
        [COPY_REALS] = {lower_pointwise, "copy_reals", LANES_SCALAR, .in_lane = ANY, ANY,
                        .reals = true, .weighted = true},
        [COPY_COMPLEX] = {lower_pointwise, "copy_complex", LANES_ONE, .in_lane = ANY, ANY},
        [MIRROR] = {lower_pointwise, "mirror", LANES_AND_ONE, .in_lane = 2, -2},
    };
    static const Recipe HALFCOMPLEX = {
        lower_short_real_to_real, "halfcomplex", LANES_SCALAR, is_radix, .in_lane = ANY, ANY};
    if (kind >= real_to_real_codelets(FFTC_HARTLEY) && kind < TWIDDLE_TILES) return &HALFCOMPLEX;
    return &RECIPES[kind > DFT_REAL_TO_REAL && kind < TWIDDLE_TILES ? DFT_REAL_TO_REAL : kind];
}
