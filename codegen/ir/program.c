#include "codegen/ir/program.h"

Operations count_operations(const Program *program) {
    Operations total = {0};
    for (const Pass *pass = program->passes; pass; pass = pass->next) {
        const uint64_t executions = (uint64_t)pass->executions;
        const uint64_t lanes = executions * (uint64_t)pass->ir->width;
        uint64_t nodes[OP_FMSUBADD + 1] = {0};
        for (int i = 0; i < pass->ir->count; i++) nodes[pass->ir->nodes[i]->op]++;
        total.additions += lanes * (nodes[OP_ADD] + nodes[OP_SUB]);
        total.multiplications += lanes * nodes[OP_MUL];
        for (Op op = OP_FMADD; op <= OP_FMSUBADD; op++) total.fused += lanes * nodes[op];
        total.shuffles += executions * nodes[OP_SHUFFLE];
    }
    return total;
}

void check_frame(Arena *arena, size_t bytes) {
    enum { MOST_KIB = 88 };
    if (bytes > MOST_KIB << 10)
        fail(arena, FFTC_ERROR_LIMIT, "a codelet may keep at most %d KiB on the stack", MOST_KIB);
}

bool is_driven(const Routine *routine) {
    const Statement *statement = routine->body;
    while (statement && !statement->driven) statement = statement->next;
    return statement;
}

bool uses_buffer(const Statement *statements, Buffer buffer) {
    for (const Statement *statement = statements; statement; statement = statement->next) {
        if (uses_buffer(statement->body, buffer)) return true;
        const Cursor *cursor = statement->pass ? statement->pass->ir->cursors : NULL;
        for (; cursor; cursor = cursor->next)
            if (cursor->buffer == buffer) return true;
    }
    return false;
}
