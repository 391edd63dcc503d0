#include "codegen/targets/arm64/shuffles.h"

enum { WORD_BYTES = 4, MOST_PERMUTES = 48 };

/* An instruction, and what it makes of its n and m. */
typedef struct {
    Instruction instruction;
    Words words;
} Permute;

static Permute insertion(int bytes, int to, int lane) {
    Permute permute = {{A_INS, .bytes = bytes, .lane = lane, .immediate = to}, {{4, 5, 6, 7}}};
    for (int i = 0, words = bytes / WORD_BYTES; i < words; i++)
        permute.words.from[to * words + i] = (int8_t)(lane * words + i);
    return permute;
}

/* Insertions come last, since they overwrite an operand. Returns how many there are. */
static int list_permutes(Permute *permutes) {
    static const Permute FIXED[] = {
        {{A_ZIP1, .bytes = 4}, {{0, 4, 1, 5}}},    {{A_ZIP2, .bytes = 4}, {{2, 6, 3, 7}}},
        {{A_UZP1, .bytes = 4}, {{0, 2, 4, 6}}},    {{A_UZP2, .bytes = 4}, {{1, 3, 5, 7}}},
        {{A_TRN1, .bytes = 4}, {{0, 4, 2, 6}}},    {{A_TRN2, .bytes = 4}, {{1, 5, 3, 7}}},
        {{A_ZIP1, .bytes = 8}, {{0, 1, 4, 5}}},    {{A_ZIP2, .bytes = 8}, {{2, 3, 6, 7}}},
        {{A_REV64, .bytes = 4}, {{1, 0, 3, 2}}},   {{A_EXT, .immediate = 4}, {{1, 2, 3, 4}}},
        {{A_EXT, .immediate = 8}, {{2, 3, 4, 5}}}, {{A_EXT, .immediate = 12}, {{3, 4, 5, 6}}},
    };
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(FIXED); i++) permutes[count++] = FIXED[i];
    for (int lane = 0; lane < WORDS; lane++) {
        const int8_t word = (int8_t)lane;
        permutes[count++] =
            (Permute){{A_DUP, .bytes = WORD_BYTES, .lane = lane}, {{word, word, word, word}}};
    }
    for (int bytes = 8; bytes >= WORD_BYTES; bytes /= 2)
        for (int i = 0, lanes = BLOCK_BYTES / bytes; i < lanes * lanes; i++)
            permutes[count++] = insertion(bytes, i / lanes, i % lanes);
    return count;
}

typedef struct {
    Permute permutes[MOST_PERMUTES];
    int permute_count;
    Words values[SOURCES + MOST_SHUFFLE_STEPS];
    ShuffleSteps found;
} Search;

static bool satisfies(Words words, Words wanted) {
    for (int i = 0; i < WORDS; i++)
        if (wanted.from[i] != ANY_LANE && wanted.from[i] != words.from[i]) return false;
    return true;
}

static void set_step(Search *search, int step, const Permute *permute, int n, int m) {
    for (int i = 0; i < WORDS; i++) {
        const int from = (int)permute->words.from[i];
        search->values[SOURCES + step].from[i] =
            search->values[from < WORDS ? n : m].from[from % WORDS];
    }
    Instruction *instruction = &search->found.steps[step];
    *instruction = permute->instruction;
    instruction->n = n;
    instruction->m = m;
    search->found.count = step + 1;
    search->found.result = SOURCES + step;
}

/* Tries every instruction on all values so far, from `step` up to `last`. */
static bool find_steps(Search *search, int step, int last) {
    const int values = SOURCES + step;
    for (int p = 0; p < search->permute_count; p++)
        for (int operands = 0; operands < values * values; operands++) {
            set_step(search, step, &search->permutes[p], operands / values, operands % values);
            if (step < last ? find_steps(search, step + 1, last)
                            : satisfies(search->values[values], search->found.words))
                return true;
        }
    return false;
}

/* Inserts each word that is not in its place in the first source. */
static void insert_each(Search *search) {
    ShuffleSteps *found = &search->found;
    found->count = found->result = 0;
    for (int to = 0; to < WORDS; to++) {
        const int from = (int)found->words.from[to];
        if (from == ANY_LANE || from == to) continue;
        const Permute permute = insertion(WORD_BYTES, to, from % WORDS);
        set_step(search, found->count, &permute, from / WORDS, found->result);
    }
}

ShuffleSteps shuffle_steps(Words wanted) {
    Search search = {.values = {{{0, 1, 2, 3}}, {{4, 5, 6, 7}}}, .found.words = wanted};
    for (int source = 0; source < SOURCES; source++)
        if (satisfies(search.values[source], wanted))
            return (ShuffleSteps){wanted, .result = source};
    search.permute_count = list_permutes(search.permutes);
    if (!find_steps(&search, 0, 0) && !find_steps(&search, 0, 1)) insert_each(&search);
    return search.found;
}
