/* AVX2 and AVX-512 intrinsics. Data moves as floats whatever its type, as in the encoder. */
#include "codegen/ir/access.h"
#include "codegen/targets/dialect.h"
#include "codegen/targets/x86/select.h"
#include "templates/templates.h"

static const char *family(int bytes) {
    return bytes == 64 ? "_mm512" : bytes == 32 ? "_mm256" : "_mm";
}

static const char *vector_type(const Spelling *s) {
    return formatted(s->arena, "__m%d%s", 8 * vector_bytes(s->ir), is_f64(s->ir) ? "d" : "");
}

/* _mm256_NAME_pd(ARGUMENTS), in the codelet's own type. */
static const char *typed(const Spelling *s, const char *name, const char *arguments) {
    return formatted(s->arena, "%s_%s_%s(%s)", family(vector_bytes(s->ir)), name,
                     is_f64(s->ir) ? "pd" : "ps", arguments);
}

static const char *call(const Spelling *s, const char *name, const char *arguments) {
    return formatted(s->arena, "%s_%s(%s)", family(vector_bytes(s->ir)), name, arguments);
}

static const char *as_floats(const Spelling *s, const char *vector) {
    return is_f64(s->ir) ? call(s, "castpd_ps", vector) : vector;
}

static const char *from_floats(const Spelling *s, const char *vector) {
    return is_f64(s->ir) ? call(s, "castps_pd", vector) : vector;
}

static const char *as_integers(const Spelling *s, const char *vector) {
    return call(s, formatted(s->arena, "castps_si%d", 8 * vector_bytes(s->ir)),
                as_floats(s, vector));
}

static const char *mask_of(const Spelling *s) {
    if (!s->args[0]) return formatted(s->arena, "0x%x", (1U << s->node->access.count) - 1);
    const char *signs = as_integers(s, s->args[0]);
    return has_mask_registers(s->ir->target)
               ? call(s, is_f64(s->ir) ? "movepi64_mask" : "movepi32_mask", signs)
               : signs;
}

/* `vector` with `part`, of `bytes`, as its piece number `piece`. Older compilers lack the
 * shorthands for this, such as _mm256_zextps128_ps256 and _mm256_set_m128. */
static const char *insert(const Spelling *s, const char *vector, const char *part, int bytes,
                          int piece) {
    const char *name = vector_bytes(s->ir) == 32 ? "insertf128_ps"
                       : bytes == 32             ? "insertf32x8"
                                                 : "insertf32x4";
    return call(s, name, formatted(s->arena, "%s, %s, %d", vector, part, piece));
}

static const char *spell_load(const Spelling *s, const char *at) {
    Arena *arena = s->arena;
    const Access *access = &s->node->access;
    const int bytes = access->count * scalar_bytes(s->ir->target), whole = vector_bytes(s->ir);
    if (!is_plain_access(s->ir, s->node))
        return has_mask_registers(s->ir->target)
                   ? typed(s, "maskz_loadu", formatted(arena, "%s, %s", mask_of(s), at))
                   : typed(s, "maskload", formatted(arena, "%s, %s", at, mask_of(s)));
    if (bytes == whole) return typed(s, "loadu", at);
    if (access->repeat && access->count == 1)
        return typed(s, "set1", formatted(arena, "%s[%s]", s->pointer, s->offset));
    const char *part =
        bytes == 4   ? formatted(arena, "_mm_load_ss(%s)", at)
        : bytes == 8 ? formatted(arena, "%s_load_64(%s)", s->prefix, at)
                     : formatted(arena, "%s_loadu_ps((const float *)(%s))", family(bytes), at);
    if (access->repeat && bytes == 8)
        part = call(s, "castpd_ps",
                    call(s, whole == 16 ? "movedup_pd" : "broadcastsd_pd",
                         formatted(arena, "_mm_castps_pd(%s)", part)));
    else if (access->repeat)
        part = whole == 64 ? call(s, "broadcast_f32x4", part)
                           : insert(s, call(s, "castps128_ps256", part), part, bytes, 1);
    else if (whole > 16)
        part = insert(s, call(s, "setzero_ps", ""), part, bytes, 0);
    return from_floats(s, part);
}

static const char *spell_store(const Spelling *s, const char *at) {
    Arena *arena = s->arena;
    const Access *access = &s->node->access;
    const int bytes = access->count * scalar_bytes(s->ir->target), whole = vector_bytes(s->ir);
    const int piece = access->first / access->count, block = bytes == 32 ? 32 : BLOCK_BYTES;
    if (!is_plain_access(s->ir, s->node))
        return typed(s, has_mask_registers(s->ir->target) ? "mask_storeu" : "maskstore",
                     formatted(arena, "%s, %s, %s", at, mask_of(s), s->args[1]));
    if (bytes == whole) return typed(s, "storeu", formatted(arena, "%s, %s", at, s->args[1]));
    const char *part = as_floats(s, s->args[1]);
    if (piece && bytes == block)
        part = call(s,
                    whole == 32   ? "extractf128_ps"
                    : bytes == 32 ? "extractf32x8_ps"
                                  : "extractf32x4_ps",
                    formatted(arena, "%s, %d", part, piece));
    else if (whole > block)
        part = call(s, formatted(arena, "castps%d_ps%d", 8 * whole, 8 * block), part);
    if (bytes == block)
        return formatted(arena, "%s_storeu_ps((float *)(%s), %s)", family(bytes), at, part);
    if (bytes == 8)
        return formatted(arena, "%s_store_%s_64(%s, %s)", s->prefix, piece ? "high" : "low", at,
                         part);
    return formatted(arena, "_mm_store_ss(%s, _mm_permute_ps(%s, %d))", at, part, piece);
}

static const char *lane_numbers(const Spelling *s, const Shuffle *shuffle) {
    const char *numbers[MAX_WIDTH];
    const int count = vector_bytes(s->ir) / 4;
    for (int i = 0; i < count; i++)
        numbers[i] = formatted(s->arena, "%d", shuffle->index[count - 1 - i]);
    return call(s, "set_epi32", comma_list(s->arena, numbers, count));
}

static const char *spell_shuffle(const Spelling *s) {
    Arena *arena = s->arena;
    const Shuffle shuffle = select_shuffle(s->ir, s->node->pattern, s->args[1]);
    const char *a = as_floats(s, s->args[shuffle.sources[0]]),
               *b = as_floats(s, s->args[shuffle.sources[1]]);
    const char *both = formatted(arena, "%s, %s", a, b);
    const char *selected = formatted(arena, "%s, 0x%x", both, shuffle.immediate);
    const bool masks = has_mask_registers(s->ir->target);
    switch (shuffle.kind) {
    case SHUFFLE_DUPLICATE_EVEN: return call(s, "moveldup_ps", a);
    case SHUFFLE_DUPLICATE_ODD: return call(s, "movehdup_ps", a);
    case SHUFFLE_DUPLICATE_DOUBLE:
        return call(s, "castpd_ps", call(s, "movedup_pd", call(s, "castps_pd", a)));
    case SHUFFLE_BLEND:
        return masks
                   ? call(s, "mask_blend_ps", formatted(arena, "0x%x, %s", shuffle.immediate, both))
                   : call(s, "blend_ps", selected);
    case SHUFFLE_UNPACK_LOW: return call(s, "unpacklo_ps", both);
    case SHUFFLE_UNPACK_HIGH: return call(s, "unpackhi_ps", both);
    case SHUFFLE_WITHIN_BLOCKS: return call(s, "shuffle_ps", selected);
    case SHUFFLE_BLOCKS: return call(s, masks ? "shuffle_f32x4" : "permute2f128_ps", selected);
    case SHUFFLE_PERMUTE:
        return masks ? call(s, "permutexvar_ps",
                            formatted(arena, "%s, %s", lane_numbers(s, &shuffle), a))
                     : call(s, "permutevar8x32_ps",
                            formatted(arena, "%s, %s", a, lane_numbers(s, &shuffle)));
    default:
        return call(s, "permutex2var_ps",
                    formatted(arena, "%s, %s, %s", a, lane_numbers(s, &shuffle), b));
    }
}

static const char *spell_constant(const Spelling *s) {
    if (is_uniform(s->ir, s->node)) return typed(s, "set1", s->lanes[0]);
    const char *from_the_top[MAX_WIDTH];
    for (int i = 0; i < s->ir->width; i++) from_the_top[i] = s->lanes[s->ir->width - 1 - i];
    return typed(s, "set", comma_list(s->arena, from_the_top, s->ir->width));
}

static const char *spell(const Spelling *s) {
    static const char *const NAMES[] = {
        [OP_SQRT] = "sqrt",        [OP_ADD] = "add",       [OP_SUB] = "sub",
        [OP_MUL] = "mul",          [OP_FMADD] = "fmadd",   [OP_FMSUB] = "fmsub",
        [OP_DIV] = "div",          [OP_FNMADD] = "fnmadd", [OP_FMADDSUB] = "fmaddsub",
        [OP_FMSUBADD] = "fmsubadd"};
    const char *at = s->pointer ? formatted(s->arena, "%s + %s", s->pointer, s->offset) : NULL;
    switch (s->node->op) {
    case OP_CONSTANT: return spell_constant(s);
    case OP_LOAD: return spell_load(s, at);
    case OP_STORE: return spell_store(s, at);
    case OP_PREFETCH:
        return formatted(s->arena, "_mm_prefetch((const char *)(%s), _MM_HINT_T%d)", at,
                         !s->node->access.near);
    case OP_SHUFFLE: return from_floats(s, spell_shuffle(s));
    default:
        return typed(s, NAMES[s->node->op],
                     comma_list(s->arena, s->args, 1 + !!s->args[1] + !!s->args[2]));
    }
}

const Dialect X86_DIALECT = {{TEMPLATE_AVX}, vector_type, spell, .plain = false};
