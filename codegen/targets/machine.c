/* Loops, pointers, stack frames and the layout of the code, for every encoder. */
#include "codegen/targets/machine.h"

#include "codegen/base/number.h"
#include "codegen/targets/registers.h"
#include "runtime/kernel.h"
#include "runtime/memory.h"

enum { WORD_BYTES = 8 };

/* Room to make beforehand, so that code is seldom copied as it grows. */
enum { USUAL_NODE_BYTES = 8, USUAL_TAIL_BYTES = 4096 /* the return and the constants */ };

/* Its slots hold the saved registers, then the loop variables, then the holders that got no
 * register. A holder keeps a pointer or a count for one pass. */
typedef struct {
    const Encoder *encoder;
    Assembly body;
    RegisterList free; /* for holders; the callee-saved ones come last */
    int most_holders, slots;
} Frame;

static void integer(Frame *frame, IntegerOp op, int reg, Operand operand) {
    frame->encoder->integer(&frame->body.code, op, reg, operand, 0);
}

static void add(Frame *frame, Operand to, int64_t value) {
    frame->encoder->integer(&frame->body.code, INTEGER_ADD, 0, to, value);
}

static void jump_back(Frame *frame, Condition condition, size_t top) {
    Text *code = &frame->body.code;
    frame->encoder->set_distance(code, frame->encoder->jump(code, condition), top);
}

static Operand slot(Frame *frame, int number) {
    if (frame->slots <= number) frame->slots = number + 1;
    return in_memory(frame->encoder->frame_pointer, -WORD_BYTES * (number + 1));
}

static Operand variable_slot(Frame *frame, int variable) {
    return slot(frame, frame->encoder->callee_saved.count + variable);
}

static Operand holder(Frame *frame, int number) {
    if (frame->most_holders <= number) frame->most_holders = number + 1;
    return number < frame->free.count
               ? in_register(frame->free.numbers[number])
               : variable_slot(frame, MAX_VARIABLES + number - frame->free.count);
}

static Operand buffer_base(const Encoder *encoder, Buffer buffer) {
    return buffer <= BUFFER_TABLES
               ? in_register(encoder->arguments[buffer])
               : in_memory(encoder->extras, WORD_BYTES * (int32_t)(buffer - BUFFER_IN_IMAG));
}

static Operand range_first(const Frame *frame) {
    return in_memory(frame->encoder->extras, offsetof(RoutineExtras, first));
}

static Operand range_last(const Frame *frame) {
    return in_memory(frame->encoder->extras, offsetof(RoutineExtras, last));
}

/* The least and the greatest offset that is accessed, by cursor id. */
static const Range *reaches_of(const Ir *ir) {
    Range *reaches = RESERVE(ir->arena, Range, ir->cursors->id + 1);
    for (int id = 0; id <= ir->cursors->id; id++) reaches[id] = (Range){INT64_MAX, INT64_MIN};
    for (int i = 0; i < ir->count; i++) {
        if (ir->nodes[i]->op != OP_LOAD && !is_effect(ir->nodes[i])) continue;
        for (const Address *at = &ir->nodes[i]->access.at; at; at = at->lookup) {
            Range *reach = &reaches[at->cursor->id];
            *reach = (Range){lesser(reach->least, at->offset), greater(reach->most, at->offset)};
        }
    }
    return reaches;
}

/* A place among the cursor's accesses from which most are within a short displacement. */
static int64_t bias_of(const Ir *ir, const Cursor *cursor, Range reach) {
    const int bytes = element_bytes(cursor, ir->target);
    if (ir->target.isa->encoder->reaches_forward) return reach.least * bytes;
    return reach.least * bytes + (reach.most - reach.least) * bytes / 2 / CACHE_LINE * CACHE_LINE;
}

/* Points at where the cursor is when `loop`, which may be null, begins. */
static Pointer start_pointer(Frame *frame, const Ir *ir, const Cursor *cursor, Range reach,
                             const Statement *loop, int *holders) {
    const Encoder *encoder = frame->encoder;
    const Operand base = buffer_base(encoder, cursor->buffer);
    const int64_t start = cursor->table ? (int64_t)cursor->table->offset : 0;
    bool moves = false;
    for (int v = WIDE; v < MAX_VARIABLES; v++) moves |= cursor->step[v] != 0;
    if (!moves && !base.memory) return (Pointer){base, -start};
    const Pointer pointer = {holder(frame, (*holders)++), bias_of(ir, cursor, reach)};
    const int reg = pointer.holder.memory ? encoder->spare_base : pointer.holder.reg;
    integer(frame, INTEGER_LOAD, reg, base);
    add(frame, in_register(reg), start + pointer.bias);
    for (int v = WIDE; v < MAX_VARIABLES; v++) {
        const bool innermost = loop && v == loop->variable;
        if (cursor->step[v] && (!innermost || loop->driven))
            encoder->integer(&frame->body.code, INTEGER_ADD_MULTIPLE, reg,
                             innermost ? range_first(frame) : variable_slot(frame, v),
                             cursor->step[v] * element_bytes(cursor, ir->target));
    }
    if (pointer.holder.memory) integer(frame, INTEGER_STORE, reg, pointer.holder);
    return pointer;
}

/* A codelet, and the loop right around it if there is one: that one moves the pointers. */
static void encode_pass(Frame *frame, const Ir *ir, const Statement *loop) {
    const int spare = frame->encoder->spare_index;
    int holders = 0;
    const Operand left = loop ? holder(frame, holders++) : in_register(0);
    const Range *reaches = reaches_of(ir);
    Pointer *pointers = NEW_ARRAY(ir->arena, Pointer, ir->cursors->id + 1);
    for (const Cursor *cursor = ir->cursors; cursor; cursor = cursor->next)
        pointers[cursor->id] =
            start_pointer(frame, ir, cursor, reaches[cursor->id], loop, &holders);
    if (loop && loop->driven) {
        integer(frame, INTEGER_LOAD, spare, range_last(frame));
        integer(frame, INTEGER_SUBTRACT, spare, range_first(frame));
        integer(frame, INTEGER_STORE, spare, left);
    } else if (loop) {
        integer(frame, INTEGER_CLEAR, 0, left);
        add(frame, left, loop->count);
    }
    const size_t top = frame->body.code.length;
    frame->body.pointers = pointers;
    text_reserve(&frame->body.code, USUAL_NODE_BYTES * (size_t)ir->count);
    encode_codelet(&frame->body, ir);
    if (!loop) return;
    for (const Cursor *cursor = ir->cursors; cursor; cursor = cursor->next)
        add(frame, pointers[cursor->id].holder,
            cursor->step[loop->variable] * element_bytes(cursor, ir->target));
    add(frame, left, -1);
    jump_back(frame, IF_NOT_ZERO, top);
}

static void encode_statements(Frame *frame, const Statement *statements);

static void encode_outer_loop(Frame *frame, const Statement *loop) {
    const int index = frame->encoder->spare_index;
    const Operand variable = variable_slot(frame, loop->variable);
    const Operand end = loop->driven ? range_last(frame) : in_register(frame->encoder->spare_base);
    if (loop->driven)
        integer(frame, INTEGER_LOAD, index, range_first(frame));
    else
        integer(frame, INTEGER_CLEAR, 0, in_register(index));
    const size_t top = frame->body.code.length;
    integer(frame, INTEGER_STORE, index, variable);
    encode_statements(frame, loop->body);
    integer(frame, INTEGER_LOAD, index, variable);
    add(frame, in_register(index), 1);
    if (!loop->driven)
        frame->encoder->integer(&frame->body.code, INTEGER_SET, end.reg, end, loop->count);
    integer(frame, INTEGER_COMPARE, index, end);
    jump_back(frame, IF_LESS, top);
}

static void encode_statements(Frame *frame, const Statement *statements) {
    const Encoder *encoder = frame->encoder;
    Text *code = &frame->body.code;
    for (const Statement *statement = statements; statement; statement = statement->next) {
        size_t skip = 0;
        if (statement->driven) {
            integer(frame, INTEGER_LOAD, encoder->spare_index, range_first(frame));
            integer(frame, INTEGER_COMPARE, encoder->spare_index, range_last(frame));
            skip = encoder->jump(code, IF_NOT_LESS);
        }
        const Statement *body = statement->body;
        if (statement->pass)
            encode_pass(frame, statement->pass->ir, NULL);
        else if (body && body->pass && !body->next)
            encode_pass(frame, body->pass->ir, statement);
        else
            encode_outer_loop(frame, statement);
        if (skip) encoder->set_distance(code, skip, code->length);
    }
}

static RegisterList free_registers(const Encoder *encoder, const Routine *routine) {
    RegisterList list = encoder->caller_saved;
    bool uses_extras = is_driven(routine);
    for (Buffer buffer = BUFFER_IN; buffer < BUFFER_COUNT; buffer++) {
        const bool used = uses_buffer(routine->body, buffer);
        if (buffer > BUFFER_TABLES)
            uses_extras |= used;
        else if (!used)
            list.numbers[list.count++] = encoder->arguments[buffer];
    }
    if (!uses_extras) list.numbers[list.count++] = encoder->extras;
    for (int i = 0; i < encoder->callee_saved.count; i++)
        list.numbers[list.count++] = encoder->callee_saved.numbers[i];
    return list;
}

/* Returns the handle of the instruction that finds the constants, or 0 if there is none. */
static size_t encode_routine(const Encoder *encoder, Text *code, const Routine *routine,
                             Constants *constants) {
    Frame frame = {
        .encoder = encoder,
        .body = {.encoder = encoder, .code = {.arena = code->arena}, .constants = constants},
        .free = free_registers(encoder, routine)};
    encode_statements(&frame, routine->body);

    const int *preserved = encoder->callee_saved.numbers;
    const int saved =
        encoder->callee_saved.count - (int)greater(0, frame.free.count - frame.most_holders);
    const FrameNeeds needs = {frame.body.spill_bytes +
                                  WORD_BYTES * (size_t)greater(frame.slots, saved),
                              frame.body.used_registers};
    encoder->enter(code, needs);
    for (int i = 0; i < saved; i++)
        encoder->integer(code, INTEGER_STORE, preserved[i], slot(&frame, i), 0);
    const size_t handle =
        frame.body.uses_constants ? encoder->address_in_code(code, encoder->constants) : 0;
    text_reserve(code, frame.body.code.length + USUAL_TAIL_BYTES);
    text_bytes(code, frame.body.code.data, frame.body.code.length);
    for (int i = 0; i < saved; i++)
        encoder->integer(code, INTEGER_LOAD, preserved[i], slot(&frame, i), 0);
    encoder->leave(code, needs);
    return handle;
}

/* Pads until `more` further bytes would end on a cache line. */
static void align(const Encoder *encoder, Text *code, size_t more) {
    while ((code->length + more) % CACHE_LINE) text_bytes(code, &encoder->padding, 1);
}

MachineCode encode_program(Arena *arena, const Program *program) {
    const Encoder *encoder = program->target.isa->encoder;
    MachineCode machine = {{.arena = arena}, NEW_ARRAY(arena, size_t, program->routine_count)};
    Text *code = &machine.bytes;
    const size_t scalar = (size_t)scalar_bytes(program->target);
    Constants constants = {pool_new(arena, scalar), pool_new(arena, BLOCK_BYTES)};
    size_t *handles = NEW_ARRAY(arena, size_t, program->routine_count);
    for (const Routine *routine = program->routines; routine; routine = routine->next) {
        machine.entries[routine->id] = code->length;
        handles[routine->id] = encode_routine(encoder, code, routine, &constants);
        align(encoder, code, 0);
    }
    const Text *scalars = &constants.scalars->bytes, *vectors = &constants.vectors->bytes;
    align(encoder, code, scalars->length);
    for (size_t end = scalars->length; end; end -= scalar)
        text_bytes(code, scalars->data + end - scalar, scalar);
    for (int i = 0; i < program->routine_count; i++)
        if (handles[i]) encoder->set_distance(code, handles[i], code->length);
    text_bytes(code, vectors->data, vectors->length);
    align(encoder, code, 0);
    return machine;
}
