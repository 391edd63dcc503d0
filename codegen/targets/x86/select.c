#include "codegen/targets/x86/select.h"

typedef struct {
    int count, from[MAX_WIDTH]; /* a pattern in 32-bit lanes */
    bool any_block_pair;        /* vperm2f128 takes each half from either source */
} Wanted;

/* A field of an immediate that lanes must agree on. */
typedef struct {
    unsigned value, known;
} Immediate;

static bool require(Immediate *immediate, int shift, int bits, int value) {
    const unsigned field = ((1U << bits) - 1) << shift, wanted = (unsigned)value << shift;
    if (immediate->known & field) return (immediate->value & field) == wanted;
    immediate->known |= field;
    immediate->value |= wanted;
    return true;
}

/* Whether the instruction can put lane `from` of `source` in `lane`. */
static bool can_place(const Wanted *wanted, const Shuffle *shuffle, Immediate *immediate, int lane,
                      int source, int from) {
    const int place = lane % 4, block = lane / 4, blocks = wanted->count / 4;
    switch (shuffle->kind) {
    case SHUFFLE_DUPLICATE_EVEN: return from == (lane & ~1);
    case SHUFFLE_DUPLICATE_ODD: return from == (lane | 1);
    case SHUFFLE_DUPLICATE_DOUBLE: return from == (lane & ~2);
    case SHUFFLE_BLEND:
        return from == lane && require(immediate, lane, 1, source == shuffle->sources[1]);
    case SHUFFLE_UNPACK_LOW:
    case SHUFFLE_UNPACK_HIGH:
        return source == shuffle->sources[place % 2] &&
               from == 4 * block + place / 2 + 2 * (shuffle->kind == SHUFFLE_UNPACK_HIGH);
    case SHUFFLE_WITHIN_BLOCKS:
        return source == shuffle->sources[place / 2] && from / 4 == block &&
               require(immediate, 2 * place, 2, from % 4);
    case SHUFFLE_BLOCKS:
        if (from % 4 != place) return false;
        if (wanted->any_block_pair)
            return require(immediate, 4 * block, 2, 2 * (source != shuffle->sources[0]) + from / 4);
        return source == shuffle->sources[2 * block >= blocks] &&
               require(immediate, block * blocks / 2, blocks / 2, from / 4);
    default: return true;
    }
}

static bool matches(const Wanted *wanted, Shuffle *shuffle) {
    Immediate immediate = {0};
    for (int lane = 0; lane < wanted->count; lane++) {
        const int from = wanted->from[lane];
        if (from >= 0 && !can_place(wanted, shuffle, &immediate, lane, from >= wanted->count,
                                    from & (wanted->count - 1)))
            return false;
    }
    shuffle->immediate = immediate.value;
    return true;
}

Shuffle select_shuffle(const Ir *ir, Pattern pattern, bool two_sources) {
    const int words = is_f64(ir) ? 2 : 1;
    Wanted wanted = {.count = ir->width * words, .any_block_pair = !has_mask_registers(ir->target)};
    Shuffle shuffle = {0};
    for (int lane = 0; lane < wanted.count; lane++) {
        const int from = (int)pattern.lane[lane / words];
        wanted.from[lane] = from == ANY_LANE ? -1 : from * words + lane % words;
        shuffle.index[lane] = from == ANY_LANE ? lane : wanted.from[lane];
    }
    const int last = wanted.count > 4 ? SHUFFLE_BLOCKS : SHUFFLE_WITHIN_BLOCKS;
    for (int kind = two_sources ? SHUFFLE_BLEND : SHUFFLE_DUPLICATE_EVEN; kind <= last; kind++)
        for (int swapped = 0; swapped <= two_sources; swapped++) {
            shuffle.kind = (ShuffleKind)kind;
            shuffle.sources[0] = swapped;
            shuffle.sources[1] = two_sources && !swapped;
            if (matches(&wanted, &shuffle)) return shuffle;
        }
    shuffle.kind = two_sources ? SHUFFLE_PERMUTE_TWO : SHUFFLE_PERMUTE;
    shuffle.sources[0] = 0;
    shuffle.sources[1] = two_sources;
    return shuffle;
}
