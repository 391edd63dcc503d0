/* The IR in NEON's intrinsics. */
#include <string.h>

#include "codegen/targets/dialect.h"
#include "templates/templates.h"

static const char *vector_type(const Spelling *s) {
    return is_f64(s->ir) ? "float64x2_t" : "float32x4_t";
}

static const char *typed(const Spelling *s, const char *name, const char *arguments) {
    return formatted(s->arena, "%s_f%d(%s)", name, 8 * scalar_bytes(s->ir->target), arguments);
}

static const char *typed_2(const Spelling *s, const char *name, const char *a, const char *b) {
    return typed(s, name, formatted(s->arena, "%s, %s", a, b));
}

static const char *half_of(const Spelling *s, const char *vector, bool high) {
    return typed(s, high ? "vget_high" : "vget_low", vector);
}

static const char *spell_load(const Spelling *s, const char *at) {
    const Access *access = &s->node->access;
    if (s->args[0])
        return formatted(s->arena, "%s_load_masked(%s, %s, %s)", s->prefix, s->pointer, s->offset,
                         s->args[0]);
    if (access->count == s->ir->width) return typed(s, "vld1q", at);
    if (access->repeat && access->count == 1) return typed(s, "vld1q_dup", at);
    if (2 * access->count != s->ir->width)
        return formatted(s->arena, "%s_load_some(%s, %d)", s->prefix, at, access->count);
    const char *half = typed(s, "vld1", at);
    return typed_2(s, "vcombine", half, access->repeat ? half : typed(s, "vdup_n", "0"));
}

static const char *spell_store(const Spelling *s, const char *at) {
    const Access *access = &s->node->access;
    const char *value = s->args[1];
    if (s->args[0])
        return formatted(s->arena, "%s_store_masked(%s, %s, %s, %s)", s->prefix, s->pointer,
                         s->offset, s->args[0], value);
    if (access->count == s->ir->width) return typed_2(s, "vst1q", at, value);
    if (2 * access->count == s->ir->width)
        return typed_2(s, "vst1", at, half_of(s, value, access->first));
    return typed(s, "vst1q_lane", formatted(s->arena, "%s, %s, %d", at, value, access->first));
}

static bool fits(const Pattern *pattern, const char *lanes, int modulus) {
    for (int i = 0; lanes[i]; i++)
        if (pattern->lane[i] != ANY_LANE && pattern->lane[i] != (lanes[i] - '0') % modulus)
            return false;
    return true;
}

static const char *spell_shuffle(const Spelling *s) {
    static const struct {
        const char *lanes, *name;
    } FLOAT_SHUFFLES[] = {{"0415", "vzip1q"}, {"2637", "vzip2q"}, {"0246", "vuzp1q"},
                          {"1357", "vuzp2q"}, {"0426", "vtrn1q"}, {"1537", "vtrn2q"}};
    const Pattern *pattern = &s->node->pattern;
    const int width = s->ir->width, half = width / 2;
    const char *sources[] = {s->args[0], s->args[1] ? s->args[1] : s->args[0]};
    if (width == 4 && fits(pattern, "1032", 4)) return typed(s, "vrev64q", sources[0]);
    for (size_t i = 0; width == 4 && i < COUNT_OF(FLOAT_SHUFFLES); i++)
        if (fits(pattern, FLOAT_SHUFFLES[i].lanes, s->args[1] ? 8 : 4))
            return typed_2(s, FLOAT_SHUFFLES[i].name, sources[0], sources[1]);
    int from[4] = {0};
    for (int i = 0; i < width; i++)
        from[i] = pattern->lane[i] == ANY_LANE ? i : (int)pattern->lane[i];
    if (width == 4 &&
        (from[0] % 2 || from[2] % 2 || from[1] != from[0] + 1 || from[3] != from[2] + 1))
        return formatted(s->arena, "%s_pick(%s, %s, %d, %d, %d, %d)", s->prefix, sources[0],
                         sources[1], from[0], from[1], from[2], from[3]);
    const char *low = half_of(s, sources[from[0] / width], from[0] % width);
    return typed_2(s, "vcombine", low, half_of(s, sources[from[half] / width], from[half] % width));
}

static const char *spell_fused(const Spelling *s) {
    const Op op = s->node->op;
    const char *addend = s->args[2];
    if (op == OP_FMSUB) addend = typed(s, "vnegq", addend);
    if (op >= OP_FMADDSUB)
        addend = formatted(s->arena, "%s_negate_every_other(%s, %d)", s->prefix, addend,
                           op == OP_FMSUBADD);
    return typed(s, op == OP_FNMADD ? "vfmsq" : "vfmaq",
                 formatted(s->arena, "%s, %s, %s", addend, s->args[0], s->args[1]));
}

static const char *spell(const Spelling *s) {
    const char *at = s->pointer ? formatted(s->arena, "%s + %s", s->pointer, s->offset) : NULL;
    const char *lanes[4] = {"0", "0", "0", "0"};
    switch (s->node->op) {
    case OP_CONSTANT:
        if (is_uniform(s->ir, s->node)) return typed(s, "vdupq_n", s->lanes[0]);
        memcpy(lanes, s->lanes, (size_t)s->ir->width * sizeof *lanes);
        return formatted(s->arena, "%s_set(%s)", s->prefix, comma_list(s->arena, lanes, 4));
    case OP_LOAD: return spell_load(s, at);
    case OP_STORE: return spell_store(s, at);
    case OP_PREFETCH:
        return formatted(s->arena, "__builtin_prefetch(%s, 0, %d)", at, 2 + s->node->access.near);
    case OP_SHUFFLE: return spell_shuffle(s);
    case OP_SQRT: return typed(s, "vsqrtq", s->args[0]);
    case OP_ADD: return typed_2(s, "vaddq", s->args[0], s->args[1]);
    case OP_SUB: return typed_2(s, "vsubq", s->args[0], s->args[1]);
    case OP_DIV: return typed_2(s, "vdivq", s->args[0], s->args[1]);
    case OP_MUL: return typed_2(s, "vmulq", s->args[0], s->args[1]);
    default: return spell_fused(s);
    }
}

const Dialect NEON_DIALECT = {{TEMPLATE_NEON}, vector_type, spell, .plain = false};
