#include "kernels/transform/prebuilt/program.h"

static inline char *address(char *const *slots, Place place) {
    return slots[place.slot] + place.offset;
}

static const Step *run_loop(const Step *step, char **slots, int64_t first, int64_t last);

/* Returns the step after this one and its body. */
static inline const Step *run_step(const Step *step, char **slots) {
    if (!step->code) return run_loop(step, slots, 0, step->loop.count);
    step->code(address(slots, step->call.in), address(slots, step->call.out),
               address(slots, step->call.table), address(slots, step->call.second_table),
               &step->call.loops);
    return step + 1;
}

static const Step *run_loop(const Step *step, char **slots, int64_t first, int64_t last) {
    const Step *end = step + 1 + step->loop.body;
    for (int64_t i = first; i < last; i++) {
        for (int m = 0; m < step->loop.moved; m++)
            slots[step->loop.first_slot + m] =
                address(slots, step->loop.starts[m]) + i * step->loop.strides[m];
        for (const Step *inner = step + 1; inner < end;) inner = run_step(inner, slots);
    }
    return end;
}

void run_calls(const void *in, void *out, void *work, const void *tables,
               const RoutineExtras *extras) {
    static const RoutineExtras NONE;
    if (!extras) extras = &NONE;
    char *slots[MOST_SLOTS];
    slots[SLOT_TABLES] = (char *)tables;
    slots[SLOT_IN] = (char *)in;
    slots[SLOT_OUT] = out;
    slots[SLOT_IN_IMAG] = (char *)extras->in_imag;
    slots[SLOT_OUT_IMAG] = extras->out_imag;
    slots[SLOT_WORK] = work;
    slots[SLOT_LOCAL] = extras->local;
    const Steps *program = tables;
    for (const Step *step = program->steps; step < program->steps + program->step_count;) {
        if (step->routine != extras->routine)
            step += 1 + (step->code ? 0 : step->loop.body);
        else if (step->shared)
            step = run_loop(step, slots, extras->first, extras->last);
        else
            step = run_step(step, slots);
    }
}

void run_only_call(const void *in, void *out, void *work, const void *tables,
                   const RoutineExtras *extras) {
    (void)work, (void)extras;
    const Step *step = ((const Steps *)tables)->steps;
    step->code(in, out, tables, tables, &step->call.loops);
}
