/* Plain C99: vectors of one scalar, and no fused operations. */
#include "codegen/targets/dialect.h"
#include "codegen/targets/list.h"
#include "templates/templates.h"

static const char *vector_type(const Spelling *s) { return scalar_type(s->ir->target); }

static const char *spell(const Spelling *s) {
    const char *const *args = s->args;
    switch (s->node->op) {
    case OP_CONSTANT: return s->lanes[0];
    case OP_LOAD:
        return args[0] ? formatted(s->arena, "%s < 0 ? %s[%s] : 0", args[0], s->pointer, s->offset)
                       : formatted(s->arena, "%s[%s]", s->pointer, s->offset);
    case OP_STORE:
        return args[0] ? formatted(s->arena, "if (%s < 0) %s[%s] = %s", args[0], s->pointer,
                                   s->offset, args[1])
                       : formatted(s->arena, "%s[%s] = %s", s->pointer, s->offset, args[1]);
    case OP_SQRT: return formatted(s->arena, "%s_sqrt(%s)", s->prefix, args[0]);
    case OP_DIV: return formatted(s->arena, "%s / %s", args[0], args[1]);
    default:
        return formatted(s->arena, "%s %c %s", args[0],
                         s->node->op == OP_ADD   ? '+'
                         : s->node->op == OP_SUB ? '-'
                                                 : '*',
                         args[1]);
    }
}

static bool runs_anywhere(void) { return true; }

const Isa PORTABLE_ISA = {
    .id = FFTC_ISA_PORTABLE,
    .name = "portable",
    .runs_here = runs_anywhere,
    .registers = 16,
    .dialect = &(const Dialect){{TEMPLATE_PORTABLE}, vector_type, spell, .plain = true},
    .compiler_flags = "",
    .weights = (const CostWeight[]){{"interleave_cycles", 1.4}, {"zip_shuffles", 1}, {0}},
};
