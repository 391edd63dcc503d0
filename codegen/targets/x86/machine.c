/* Loops, pointers and stack frames. */
#include "codegen/targets/x86/machine.h"

#include "codegen/base/number.h"
#include "codegen/targets/x86/select.h"
#include "runtime/kernel.h"
#include "runtime/memory.h"

static const int ARGUMENTS[] = {
    [BUFFER_IN] = RDI, [BUFFER_OUT] = RSI, [BUFFER_WORK] = RDX, [BUFFER_TABLES] = RCX};
static const int CALLEE_SAVED[] = {RBX, R12, R13, R14, R15};
enum { EXTRAS = R8, SAVED_COUNT = 5, FIRST_HOLDER_SLOT = SAVED_COUNT + MAX_VARIABLES };

typedef struct {
    Assembly encoder;
    int free[16], free_count; /* registers for pointers; the last SAVED_COUNT must be saved */
    int most_holders, slots;
} Frame;

static Operand slot(Frame *frame, int number) {
    if (frame->slots <= number) frame->slots = number + 1;
    return in_memory(RBP, -8 * (number + 1));
}

static Operand variable_slot(Frame *frame, int variable) {
    return slot(frame, SAVED_COUNT + variable);
}

static Operand holder(Frame *frame, int number) {
    if (frame->most_holders <= number) frame->most_holders = number + 1;
    return number < frame->free_count ? in_register(frame->free[number])
                                      : slot(frame, FIRST_HOLDER_SLOT + number - frame->free_count);
}

static Operand buffer_base(Buffer buffer) {
    return buffer <= BUFFER_TABLES ? in_register(ARGUMENTS[buffer])
                                   : in_memory(EXTRAS, 8 * (int32_t)(buffer - BUFFER_IN_IMAG));
}

static Operand range_end(bool last) {
    return in_memory(EXTRAS, last ? offsetof(RoutineExtras, last) : offsetof(RoutineExtras, first));
}

static bool fits_32(int64_t value) { return value >= INT32_MIN && value <= INT32_MAX; }

static void add_constant(Text *code, Operand to, int64_t value) {
    if (fits_32(value)) {
        if (value) encode_integer(code, I_ADD_IMMEDIATE, 0, to, (int32_t)value);
        return;
    }
    encode_move_64(code, SPARE_INDEX, value);
    encode_integer(code, I_ADD, SPARE_INDEX, to, 0);
    encode_integer(code, I_STORE, SPARE_INDEX, to, 0);
}

static void add_multiple(Text *code, int to, Operand variable, int64_t step) {
    if (fits_32(step)) {
        encode_integer(code, I_MUL_BY, SPARE_INDEX, variable, (int32_t)step);
    } else {
        encode_move_64(code, SPARE_INDEX, step);
        encode_integer(code, I_MUL, SPARE_INDEX, variable, 0);
    }
    encode_integer(code, I_ADD, to, in_register(SPARE_INDEX), 0);
}

/* A place among the cursor's accesses from which most are within a short displacement. */
static int64_t bias_of(const Ir *ir, const Cursor *cursor) {
    int64_t least = INT64_MAX, most = INT64_MIN;
    for (int i = 0; i < ir->count; i++) {
        if (ir->nodes[i]->op != OP_LOAD && !is_effect(ir->nodes[i])) continue;
        for (const Address *at = &ir->nodes[i]->access.at; at; at = at->lookup) {
            if (at->cursor != cursor) continue;
            least = lesser(least, at->offset);
            most = greater(most, at->offset);
        }
    }
    const int bytes = element_bytes(cursor, ir->target);
    return least * bytes + (most - least) * bytes / 2 / CACHE_LINE * CACHE_LINE;
}

/* Points at where the cursor is when `loop`, which may be null, begins. */
static Pointer start_pointer(Frame *frame, const Ir *ir, const Cursor *cursor,
                             const Statement *loop, int *holders) {
    Text *code = &frame->encoder.code;
    const int64_t start = cursor->table ? (int64_t)cursor->table->offset : 0;
    bool moves = false;
    for (int v = WIDE; v < MAX_VARIABLES; v++) moves |= cursor->step[v] != 0;
    if (!moves && cursor->buffer <= BUFFER_TABLES)
        return (Pointer){buffer_base(cursor->buffer), -start};
    const Pointer pointer = {holder(frame, (*holders)++), bias_of(ir, cursor)};
    const int reg = pointer.holder.memory ? SPARE_BASE : pointer.holder.reg;
    encode_integer(code, I_LOAD, reg, buffer_base(cursor->buffer), 0);
    add_constant(code, in_register(reg), start + pointer.bias);
    for (int v = WIDE; v < MAX_VARIABLES; v++) {
        const bool innermost = loop && v == loop->variable;
        if (cursor->step[v] && (!innermost || loop->driven))
            add_multiple(code, reg, innermost ? range_end(false) : variable_slot(frame, v),
                         cursor->step[v] * element_bytes(cursor, ir->target));
    }
    if (pointer.holder.memory) encode_integer(code, I_STORE, reg, pointer.holder, 0);
    return pointer;
}

/* A codelet, and the loop right around it if there is one: that one moves the pointers. */
static void encode_pass(Frame *frame, const Ir *ir, const Statement *loop) {
    Text *code = &frame->encoder.code;
    int holders = 0;
    const Operand left = loop ? holder(frame, holders++) : in_register(0);
    Pointer *pointers = NEW_ARRAY(ir->arena, Pointer, ir->cursors->id + 1);
    for (const Cursor *cursor = ir->cursors; cursor; cursor = cursor->next)
        pointers[cursor->id] = start_pointer(frame, ir, cursor, loop, &holders);
    if (loop && loop->driven) {
        encode_integer(code, I_LOAD, SPARE_INDEX, range_end(true), 0);
        encode_integer(code, I_SUB, SPARE_INDEX, range_end(false), 0);
        encode_integer(code, I_STORE, SPARE_INDEX, left, 0);
    } else if (loop) {
        encode_integer(code, I_MOVE_IMMEDIATE, 0, left, 0);
        add_constant(code, left, loop->count);
    }
    const size_t top = code->length;
    frame->encoder.pointers = pointers;
    encode_codelet(&frame->encoder, ir);
    if (!loop) return;
    for (const Cursor *cursor = ir->cursors; cursor; cursor = cursor->next)
        add_constant(code, pointers[cursor->id].holder,
                     cursor->step[loop->variable] * element_bytes(cursor, ir->target));
    add_constant(code, left, -1);
    set_target(code, encode_jump(code, IF_NOT_ZERO), top);
}

static void encode_statements(Frame *frame, const Statement *statements);

static void encode_outer_loop(Frame *frame, const Statement *loop) {
    Text *code = &frame->encoder.code;
    const Operand variable = variable_slot(frame, loop->variable);
    if (loop->driven)
        encode_integer(code, I_LOAD, SPARE_INDEX, range_end(false), 0);
    else
        encode_integer(code, I_MOVE_IMMEDIATE, 0, in_register(SPARE_INDEX), 0);
    const size_t top = code->length;
    encode_integer(code, I_STORE, SPARE_INDEX, variable, 0);
    encode_statements(frame, loop->body);
    encode_integer(code, I_LOAD, SPARE_INDEX, variable, 0);
    add_constant(code, in_register(SPARE_INDEX), 1);
    if (!loop->driven) encode_move_64(code, SPARE_BASE, loop->count);
    encode_integer(code, I_COMPARE, SPARE_INDEX,
                   loop->driven ? range_end(true) : in_register(SPARE_BASE), 0);
    set_target(code, encode_jump(code, IF_LESS), top);
}

static void encode_statements(Frame *frame, const Statement *statements) {
    Text *code = &frame->encoder.code;
    for (const Statement *statement = statements; statement; statement = statement->next) {
        size_t skip = 0;
        if (statement->driven) {
            encode_integer(code, I_LOAD, SPARE_INDEX, range_end(false), 0);
            encode_integer(code, I_COMPARE, SPARE_INDEX, range_end(true), 0);
            skip = encode_jump(code, IF_NOT_LESS);
        }
        const Statement *body = statement->body;
        if (statement->pass)
            encode_pass(frame, statement->pass->ir, NULL);
        else if (body && body->pass && !body->next)
            encode_pass(frame, body->pass->ir, statement);
        else
            encode_outer_loop(frame, statement);
        if (skip) set_target(code, skip, code->length);
    }
}

static void find_free_registers(Frame *frame, const Routine *routine) {
    bool uses_extras = is_driven(routine);
    frame->free[frame->free_count++] = R9;
    for (int buffer = 0; buffer < BUFFER_COUNT; buffer++) {
        const bool used = uses_buffer(routine->body, (Buffer)buffer);
        if (buffer > BUFFER_TABLES)
            uses_extras |= used;
        else if (!used)
            frame->free[frame->free_count++] = ARGUMENTS[buffer];
    }
    if (!uses_extras) frame->free[frame->free_count++] = EXTRAS;
    for (int i = 0; i < SAVED_COUNT; i++) frame->free[frame->free_count++] = CALLEE_SAVED[i];
}

static void open_frame(Text *code, size_t bytes) {
    encode_plain(code, X_PUSH_RBP);
    encode_integer(code, I_LOAD, RBP, in_register(RSP), 0);
    for (; bytes >= PAGE_BYTES - CACHE_LINE;
         bytes -= PAGE_BYTES - CACHE_LINE) { /* never skip a guard page */
        add_constant(code, in_register(RSP), CACHE_LINE - PAGE_BYTES);
        encode_integer(code, I_STORE, RBP, in_memory(RSP, 0), 0);
    }
    add_constant(code, in_register(RSP), -(int64_t)bytes);
    encode_integer(code, I_AND_IMMEDIATE, 0, in_register(RSP), -CACHE_LINE);
}

/* Returns where the routine takes the pool's address, or 0 if it does not. */
static size_t encode_routine(Text *code, const Routine *routine, Pool *pool) {
    Frame frame = {.encoder = {.code = {.arena = code->arena}, .pool = pool}};
    find_free_registers(&frame, routine);
    encode_statements(&frame, routine->body);

    const int saved = (int)lesser(SAVED_COUNT, frame.most_holders - frame.free_count + SAVED_COUNT);
    const size_t frame_bytes = frame.encoder.spill_bytes + 8 * (size_t)greater(frame.slots, saved);
    encode_plain(code, X_BRANCH_TARGET);
    if (frame_bytes) open_frame(code, frame_bytes);
    for (int i = 0; i < saved; i++)
        encode_integer(code, I_STORE, CALLEE_SAVED[i], slot(&frame, i), 0);
    const size_t pool_use = frame.encoder.uses_pool ? encode_address_in_code(code, POOL) : 0;
    text_bytes(code, frame.encoder.code.data, frame.encoder.code.length);
    for (int i = 0; i < saved; i++)
        encode_integer(code, I_LOAD, CALLEE_SAVED[i], slot(&frame, i), 0);
    if (frame_bytes) encode_plain(code, X_LEAVE);
    encode_plain(code, X_ZERO_UPPER);
    encode_plain(code, X_RETURN);
    return pool_use;
}

/* Pads with breakpoints until `more` further bytes would end on a cache line. */
static void align(Text *code, size_t more) {
    while ((code->length + more) % CACHE_LINE) text_add(code, "\xcc");
}

static MachineCode encode_program(Arena *arena, const Program *program) {
    MachineCode machine = {{.arena = arena}, NEW_ARRAY(arena, size_t, program->routine_count)};
    Text *code = &machine.bytes;
    Pool pool = {{.arena = arena}, {.arena = arena}};
    size_t *pool_uses = NEW_ARRAY(arena, size_t, program->routine_count);
    for (const Routine *routine = program->routines; routine; routine = routine->next) {
        machine.entries[routine->id] = code->length;
        pool_uses[routine->id] = encode_routine(code, routine, &pool);
        align(code, 0);
    }
    const size_t scalar = (size_t)scalar_bytes(program->target);
    align(code, pool.scalars.length);
    for (size_t end = pool.scalars.length; end; end -= scalar)
        text_bytes(code, pool.scalars.data + end - scalar, scalar);
    for (int i = 0; i < program->routine_count; i++)
        if (pool_uses[i]) set_target(code, pool_uses[i], code->length);
    text_bytes(code, pool.vectors.data, pool.vectors.length);
    align(code, 0);
    return machine;
}

const Encoder X86_ENCODER = {encode_program};
