#include "kernels/fir/fir.h"

#include <string.h>

#include "codegen/base/number.h"

Exact fir_tap(const Fir *fir, int64_t k) {
    if (k < 0 || k >= fir->count) return (Exact){0, 0};
    return fir->complex_taps ? (Exact){fir->taps[2 * k], fir->taps[2 * k + 1]}
                             : (Exact){fir->taps[k], 0};
}

int fir_symmetry(const Fir *fir) {
    bool even = fir->taps && !fir->complex_taps, odd = even;
    for (int64_t k = 0; (even || odd) && 2 * k < fir->count; k++) {
        even = even && fir->taps[k] == fir->taps[fir->count - 1 - k];
        odd = odd && fir->taps[k] == -fir->taps[fir->count - 1 - k];
    }
    return even ? 1 : -(int)odd;
}

void lower_fir(Lowering *low, const Plan *vectors, const Fir *fir) {
    static const struct {
        const char *name;
        Form *lower;
        int children;
        const char *options;
        bool needs_baked_taps;
    } FORMS[] = {{"direct", lower_direct, 0, "wait blocks chunk skew fold", false},
                 {"banded", lower_banded, 0, "wait periods chunk", false},
                 {"overlap-save", lower_overlap_save, 1, "wait", false},
                 {"overlap-add", lower_overlap_add, 1, "", true},
                 {"partitioned", lower_partitioned, 1, "wait", false}};
    plan_expect_rule(low->arena, vectors, "vectors");
    plan_expect(low->arena, vectors, vectors->size, 1, "layout together");
    use_vectors(low, vectors);
    const Plan *plan = vectors->children;
    size_t i = 0;
    while (i < COUNT_OF(FORMS) && strcmp(FORMS[i].name, plan->rule) != 0) i++;
    if (i == COUNT_OF(FORMS)) plan_refuse(low->arena, plan, "is not a form of FIR filter");
    plan_expect(low->arena, plan, plan->size, FORMS[i].children, FORMS[i].options);
    if (FORMS[i].needs_baked_taps && !fir->taps)
        plan_refuse(low->arena, plan, "cannot take taps at run time");
    if (fir->channels > 1 && (FORMS[i].lower != lower_direct || fir->up * fir->down > 1))
        plan_refuse(low->arena, plan, "cannot take channels together");
    if (!FORMS[i].children) low->vectors.packed = fir->complex_samples && low->vectors.width > 1;
    FORMS[i].lower(low, plan, fir);
}

static int64_t frame_scalars(const Fir *fir, Direction direction) {
    const bool is_complex = direction == LOAD ? fir->complex_samples : has_complex_output(fir);
    return fir->channels * (is_complex ? 2 : 1);
}

void fir_stage(Lowering *low, const Plan *plan, const Fir *fir, int64_t periods, int64_t lead,
               int64_t beyond) {
    /* With fewer taps than `up`, a period ends in zeros that belong to the output only if more
     * input follows. */
    const int64_t unsettled = greater(0, fir->up - fir->count);
    if (periods * greater(fir->up, fir->down) >> 30)
        plan_refuse(low->arena, plan, "has a hop of 2^30 frames or more");
    stream_stage(low,
                 (Stage){.mode = plan_flag(low->arena, plan, "wait") ? engine_waits : engine_pads,
                         .in_scalars = frame_scalars(fir, LOAD),
                         .out_scalars = frame_scalars(fir, STORE),
                         .hop_in = periods * fir->down,
                         .hop_out = periods * fir->up,
                         .window = lead + periods * fir->down + greater(beyond, unsettled > 0),
                         .lead = lead,
                         .up = fir->up,
                         .down = fir->down,
                         .unsettled = unsettled});
}

const View *fir_samples(Lowering *low, const Fir *fir, Direction direction, const Index *hop,
                        int64_t periods) {
    const int64_t scalars = frame_scalars(fir, direction);
    return array_view(
        low, stage_array(direction == LOAD ? BUFFER_IN : BUFFER_OUT, scalars == fir->channels, hop,
                         periods * (direction == LOAD ? fir->down : fir->up) * scalars));
}

const View *given_taps(Lowering *low, const Fir *fir) {
    const View *all = array_view(low, stage_array(BUFFER_IN, !fir->complex_taps, &(Index){0}, 0));
    return limited(low, sliced(low, all, (Index){0}, fir->given_step), 0, fir->count);
}

static void move_sums(Lowering *low, const Fir *fir, const View *memory, Direction direction,
                      Sum *sums, int count) {
    const int parts = fir->complex_taps ? 2 : 1;
    for (int i = 0; i < parts * count; i++) {
        Complex *sum = &sums[i / parts].by[i % parts];
        if (direction == LOAD)
            *sum = load_element(low, memory, index_constant(i));
        else
            store_element(low, memory, index_constant(i), *sum);
    }
}

Complex *sum_in_chunks(Lowering *low, const Fir *fir, int count, int64_t chunks,
                       AddTerms *add_terms, const void *context) {
    Sum *sums = NEW_ARRAY(low->arena, Sum, count);
    if (chunks == 1) {
        pass_begin(low, "products with the taps");
        add_terms(low, context, &(Index){0}, sums);
    } else {
        const View *memory = scratch_view(low, 2 * (int64_t)count, !fir->complex_samples);
        pass_begin(low, "clearing the sums");
        move_sums(low, fir, memory, STORE, sums, count);
        pass_end(low);
        for (Loop chunk = loop_over(chunks); loop_next(low, &chunk);) {
            pass_begin(low, "products with a chunk of the taps");
            move_sums(low, fir, memory, LOAD, sums, count);
            add_terms(low, context, &chunk.index, sums);
            move_sums(low, fir, memory, STORE, sums, count);
            pass_end(low);
        }
        pass_begin(low, "writing the sums");
        move_sums(low, fir, memory, LOAD, sums, count);
    }
    low->ir->timing = WHEN_READY;
    Complex *totals = NEW_ARRAY(low->arena, Complex, count);
    for (int i = 0; i < count; i++) totals[i] = cadd(low->ir, sums[i].by[0], cturn(sums[i].by[1]));
    return totals;
}

typedef struct {
    const Fir *fir;
    int part;
    TapIndex *index;
    const void *context;
} TapPart;

static Exact tap_part(void *context, int64_t a, int64_t b) {
    const TapPart *self = context;
    const Exact tap = fir_tap(self->fir, self->index ? self->index(self->context, a, b) : a);
    return (Exact){self->part ? tap.im : tap.re, 0};
}

Factor tap_factor(Lowering *low, const Fir *fir, int part, TapIndex *index, const void *context) {
    return (Factor){tap_part, NEW(low->arena, TapPart, fir, part, index, context)};
}
