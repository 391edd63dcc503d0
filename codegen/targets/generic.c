/* The 128-bit vectors that GCC and Clang have for every CPU: their spelling and their record. The
 * compiler turns them into SSE2, NEON, RISC-V, POWER or WebAssembly instructions, or into scalars.
 */
#include "codegen/targets/dialect.h"
#include "codegen/targets/list.h"
#include "templates/templates.h"

static const char *vector_type(const Spelling *s) {
    return formatted(s->arena, "%s_vector", s->prefix);
}

static const char *helper(const Spelling *s, const char *name, const char *arguments) {
    return formatted(s->arena, "%s_%s(%s)", s->prefix, name, arguments);
}

static const char *vector_of(const Spelling *s, const char *const *lanes) {
    return helper(s, "set", comma_list(s->arena, lanes, s->ir->width));
}

static const char *spell_load(const Spelling *s, const char *at) {
    Arena *arena = s->arena;
    const Access *access = &s->node->access;
    if (s->args[0])
        return helper(s, "load_masked",
                      formatted(arena, "%s, %s, %s", s->pointer, s->offset, s->args[0]));
    if (access->count == s->ir->width) return helper(s, "load", at);
    if (2 * access->count == s->ir->width)
        return helper(s, "load_half", formatted(arena, "%s, %d", at, access->repeat));
    const char *lanes[MAX_WIDTH];
    for (int i = 0; i < s->ir->width; i++)
        lanes[i] = access->repeat || i < access->count
                       ? formatted(arena, "(%s)[%d]", at, i % access->count)
                       : "0";
    return vector_of(s, lanes);
}

static const char *spell_store(const Spelling *s, const char *at) {
    Arena *arena = s->arena;
    const Access *access = &s->node->access;
    const char *value = s->args[1];
    if (s->args[0])
        return helper(s, "store_masked",
                      formatted(arena, "%s, %s, %s, %s", s->pointer, s->offset, s->args[0], value));
    if (access->count == s->ir->width)
        return helper(s, "store", formatted(arena, "%s, %s", at, value));
    if (2 * access->count == s->ir->width)
        return helper(s, "store_half",
                      formatted(arena, "%s, %s, %d", at, value, access->first > 0));
    return formatted(arena, "%s[%s] = %s[%d]", s->pointer, s->offset, value, access->first);
}

static const char *spell_shuffle(const Spelling *s) {
    const char *items[2 + MAX_WIDTH] = {s->args[0], s->args[1] ? s->args[1] : s->args[0]};
    for (int i = 0; i < s->ir->width; i++) {
        const int from = (int)s->node->pattern.lane[i];
        items[2 + i] = formatted(s->arena, "%d", from == ANY_LANE ? i : from);
    }
    return helper(s, "shuffle", comma_list(s->arena, items, 2 + s->ir->width));
}

static bool holds_only_signs(const Ir *ir, const Node *node) {
    for (int lane = 0; node->op == OP_CONSTANT && lane < ir->width; lane++)
        if (node->constant[lane] != 1 && node->constant[lane] != -1) return false;
    return node->op == OP_CONSTANT;
}

static const char *flipped(const Spelling *s, const char *value, const char *signs) {
    return helper(s, "flip", formatted(s->arena, "%s, %s", value, signs));
}

static const char *product(const Spelling *s) {
    for (int side = 0; side < 2; side++)
        if (holds_only_signs(s->ir, s->node->args[side]))
            return flipped(s, s->args[!side], s->args[side]);
    return formatted(s->arena, "%s * %s", s->args[0], s->args[1]);
}

static const char *spell_product(const Spelling *s) {
    static const char *const SIGNS[] = {"-1", "1", "-1", "1", "-1"};
    const Op op = s->node->op;
    const char *term = product(s), *addend = s->args[2];
    if (op == OP_MUL) return term;
    if (op == OP_FNMADD) return formatted(s->arena, "%s - %s", addend, term);
    if (op >= OP_FMADDSUB) addend = flipped(s, addend, vector_of(s, SIGNS + (op == OP_FMSUBADD)));
    return formatted(s->arena, "%s %c %s", term, op == OP_FMSUB ? '-' : '+', addend);
}

static const char *spell(const Spelling *s) {
    const char *at = s->pointer ? formatted(s->arena, "%s + %s", s->pointer, s->offset) : NULL;
    switch (s->node->op) {
    case OP_CONSTANT: return vector_of(s, s->lanes);
    case OP_LOAD: return spell_load(s, at);
    case OP_STORE: return spell_store(s, at);
    case OP_PREFETCH:
        return formatted(s->arena, "__builtin_prefetch(%s, 0, %d)", at, 2 + s->node->access.near);
    case OP_SHUFFLE: return spell_shuffle(s);
    case OP_SQRT: return helper(s, "roots", s->args[0]);
    case OP_ADD: return formatted(s->arena, "%s + %s", s->args[0], s->args[1]);
    case OP_SUB: return formatted(s->arena, "%s - %s", s->args[0], s->args[1]);
    case OP_DIV: return formatted(s->arena, "%s / %s", s->args[0], s->args[1]);
    default: return spell_product(s);
    }
}

static bool runs_anywhere(void) { return true; }

/* It is written with multiply-adds, which cost the same two operations on a CPU that lacks them. */
const Isa GENERIC_ISA = {
    .id = FFTC_ISA_GENERIC,
    .name = "generic",
    .runs_here = runs_anywhere,
    .vector_bytes = 16,
    .registers = 16,
    .fuses = true,
    .dialect =
        &(const Dialect){{TEMPLATE_PORTABLE, TEMPLATE_GENERIC}, vector_type, spell, .plain = false},
    .compiler_flags = "",
    .weights = (const CostWeight[]){{"interleave_cycles", 1.4}, {"zip_shuffles", 1}, {0}},
};
