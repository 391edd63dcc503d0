/* Each AArch64 form, with all registers, lanes and kinds of offset, against binutils. */
#include <stdlib.h>

#include "codegen/targets/arm64/shuffles.h"
#include "tests/support/system.h"

static Arena arena;
static Text wanted = {.arena = &arena}, ours = {.arena = &arena};

static void need_binutils(void) {
    folder_enter();
    need_program("aarch64-linux-gnu-as");
}

TestSuite(neon_encoder, .init = need_binutils, .fini = folder_leave);

#define EXPECT(instruction, ...)                                                                   \
    (arm64_encode(&ours, instruction), text_format(&wanted, __VA_ARGS__), text_add(&wanted, "\n"))
#define FORM(...) ((Instruction){__VA_ARGS__})

static void compare_bytes(size_t least) {
    save_text("code.s", wanted.data);
    run_silently("aarch64-linux-gnu-as -o code.o code.s");
    run_silently("aarch64-linux-gnu-objcopy -O binary code.o code.bin");
    char *theirs = load_text("code.bin"), *lines = wanted.data;
    for (size_t at = 0; at < ours.length; at += INSTRUCTION_BYTES) {
        const char *line = strsep(&lines, "\n");
        cr_assert(!memcmp(theirs + at, ours.data + at, INSTRUCTION_BYTES), "%s", line);
    }
    cr_assert(!*lines && ours.length / INSTRUCTION_BYTES > least);
    free(theirs);
    arena_free(&arena);
}

static const char *base_name(int n) { return n == X_STACK ? "sp" : formatted(&arena, "x%d", n); }
static const char *value_name(int n) { return n == X_ZERO ? "xzr" : formatted(&arena, "x%d", n); }

static void add_vector_forms(int d, int n, int m, int bytes) {
    static const char *const NAMES[] = {"fadd", "fsub", "fmul", "fdiv", "fmla", "fmls",
                                        "zip1", "zip2", "uzp1", "uzp2", "trn1", "trn2",
                                        "fmul", "fmla", "fmls", "fneg", "fsqrt"};
    const char *all = bytes == 4 ? "4s" : "2d", one = all[1];
    for (Form form = A_FADD; form <= A_TRN2; form++)
        EXPECT(FORM(form, d, n, m, .bytes = bytes), "%s v%d.%s, v%d.%s, v%d.%s", NAMES[form], d,
               all, n, all, m, all);
    for (Form form = A_FNEG; form <= A_FSQRT; form++)
        EXPECT(FORM(form, d, n, .bytes = bytes), "%s v%d.%s, v%d.%s", NAMES[form], d, all, n, all);
    EXPECT(FORM(A_FMAXV, d, n, .bytes = bytes), "%s %c%d, v%d.%s", bytes == 4 ? "fmaxv" : "fmaxp",
           one, d, n, all);
    EXPECT(FORM(A_LD2, d, n, .bytes = bytes), "ld2 {v%d.%s, v%d.%s}, [%s]", d, all, (d + 1) % 32,
           all, base_name(n));
    EXPECT(FORM(A_ST2, d, n, .bytes = bytes), "st2 {v%d.%s, v%d.%s}, [%s]", d, all, (d + 1) % 32,
           all, base_name(n));
    EXPECT(FORM(A_LD1R, d, n, .bytes = bytes), "ld1r {v%d.%s}, [%s]", d, all, base_name(n));
    for (int lane = 0; lane < 16 / bytes; lane++) {
        for (Form form = A_FMUL_LANE; form <= A_FMLS_LANE; form++)
            EXPECT(FORM(form, d, n, m, bytes, .lane = lane), "%s v%d.%s, v%d.%s, v%d.%c[%d]",
                   NAMES[form], d, all, n, all, m, one, lane);
        EXPECT(FORM(A_DUP, d, n, m, bytes, .lane = lane), "dup v%d.%s, v%d.%c[%d]", d, all, n, one,
               lane);
        EXPECT(FORM(A_UMOV, d % 31, n, m, bytes, .lane = lane), "umov %c%d, v%d.%c[%d]",
               bytes == 4 ? 'w' : 'x', d % 31, n, one, lane);
        EXPECT(FORM(A_LD1_LANE, d, n, m, bytes, .lane = lane), "ld1 {v%d.%c}[%d], [%s]", d, one,
               lane, base_name(n));
        EXPECT(FORM(A_ST1_LANE, d, n, m, bytes, .lane = lane), "st1 {v%d.%c}[%d], [%s]", d, one,
               lane, base_name(n));
        for (int to = 0; to < 16 / bytes; to++)
            EXPECT(FORM(A_INS, d, n, m, bytes, lane, to), "ins v%d.%c[%d], v%d.%c[%d]", d, one, to,
                   n, one, lane);
    }
}

static void add_accesses(int d, int n, int m, int offset) {
    static const struct {
        Form form;
        int bytes;
        const char *name, *prefix;
    } SINGLES[] = {{A_LDR, 4, "ldr", "s"},   {A_LDR, 8, "ldr", "d"},   {A_LDR, 16, "ldr", "q"},
                   {A_STR, 4, "str", "s"},   {A_STR, 8, "str", "d"},   {A_STR, 16, "str", "q"},
                   {A_LDR_X, 8, "ldr", "x"}, {A_STR_X, 8, "str", "x"}, {A_LDRSW, 4, "ldrsw", "x"},
                   {A_PRFM, 8, "prfm", "#"}},
      PAIRS[] = {{A_LDP, 8, "ldp", "d"},  {A_LDP, 16, "ldp", "q"},  {A_STP, 8, "stp", "d"},
                 {A_STP, 16, "stp", "q"}, {A_LDP_X, 8, "ldp", "x"}, {A_STP_X, 8, "stp", "x"}};
    for (size_t i = 0; i < COUNT_OF(SINGLES); i++)
        if (arm64_reaches(SINGLES[i].form, SINGLES[i].bytes, offset))
            EXPECT(FORM(SINGLES[i].form, d, n, .bytes = SINGLES[i].bytes, .immediate = offset),
                   "%s %s%d, [%s, %d]", SINGLES[i].name, SINGLES[i].prefix, d, base_name(n),
                   offset);
    for (size_t i = 0; i < COUNT_OF(PAIRS) && d != m; i++)
        if (arm64_reaches(PAIRS[i].form, PAIRS[i].bytes, offset))
            EXPECT(FORM(PAIRS[i].form, d, n, m, PAIRS[i].bytes, .immediate = offset),
                   "%s %s%d, %s%d, [%s, %d]", PAIRS[i].name, PAIRS[i].prefix, d, PAIRS[i].prefix, m,
                   base_name(n), offset);
}

static void add_integer_forms(int d, int n, int m) {
    static const char *const NAMES[] = {"add", "sub", "adds", "subs"}, *const MOVES[] = {
                                                                           "movz", "movn", "movk"};
    for (int i = 0; i < 8; i++) {
        const int number = (4095 - 131 * d) << (i / 4 * IMMEDIATE_SHIFT);
        EXPECT(FORM(A_ADD + i % 4, d, n, .immediate = number), "%s %s, %s, %d", NAMES[i % 4],
               (i % 4 < 2 ? base_name : value_name)(d), base_name(n), number);
    }
    EXPECT(FORM(A_ADD_SHIFTED, d, n, m, .immediate = 2 * d), "add %s, %s, %s, lsl %d",
           value_name(d), value_name(n), value_name(m), 2 * d);
    EXPECT(FORM(A_SUBS_SHIFTED, d, n, .m = m), "subs %s, %s, %s", value_name(d), value_name(n),
           value_name(m));
    EXPECT(FORM(A_MOVE, d, .n = n), "mov %s, %s", value_name(d), value_name(n));
    EXPECT(FORM(A_MADD, d, n, .m = m), "madd %s, %s, %s, %s", value_name(d), value_name(n),
           value_name(m), value_name(d));
    for (int i = 0; i < 12; i++)
        EXPECT(FORM(A_MOVZ + i % 3, d, .lane = i / 3, .immediate = 65535 - 2111 * n),
               "%s %s, %d, lsl %d", MOVES[i % 3], value_name(d), 65535 - 2111 * n, i / 3 * 16);
}

/* Once with its distance, and once aimed afterwards. */
static void add_relative(Instruction instruction, const char *text) {
    const int distance = (int)instruction.immediate;
    EXPECT(instruction, "%s .%+d", text, distance);
    instruction.immediate = 0;
    EXPECT(instruction, "%s .%+d", text, distance);
    arm64_set_distance(&ours, ours.length - INSTRUCTION_BYTES,
                       ours.length - INSTRUCTION_BYTES + (size_t)distance);
}

Test(neon_encoder, agrees_with_binutils_on_every_form) {
    static const int OFFSETS[] = {0,     4,     8,     16,    -4,    -16,   252,  255,  256,
                                  -256,  -260,  504,   512,   -512,  -520,  1008, 1024, -1024,
                                  -1040, 16380, 16384, 32760, 32768, 65520, 65536};
    for (int d = 0; d < 32; d++) {
        const int n = (5 * d + 3) % 32, m = (11 * d + 17) % 32;
        add_vector_forms(d, n, m, 4);
        add_vector_forms(d, n, m, 8);
        EXPECT(FORM(A_REV64, d, n, .bytes = 4), "rev64 v%d.4s, v%d.4s", d, n);
        EXPECT(FORM(A_MOVE_VECTOR, d, .n = n), "mov v%d.16b, v%d.16b", d, n);
        EXPECT(FORM(A_ZERO_VECTOR, .d = d), "movi v%d.2d, 0", d);
        EXPECT(FORM(A_EXT, d, n, m, .immediate = d % 16), "ext v%d.16b, v%d.16b, v%d.16b, %d", d, n,
               m, d % 16);
        for (size_t i = 0; i < COUNT_OF(OFFSETS); i++) add_accesses(d % 31, n, m % 31, OFFSETS[i]);
        add_integer_forms(d, n, m);
        const int far = (d - 16) * 65532, near = (d - 16) * 2044;
        add_relative(FORM(A_B, .immediate = far), "b");
        add_relative(FORM(A_B_IF, 0xb, .immediate = far), "b.lt");
        add_relative(FORM(A_ADR, d, .immediate = far), formatted(&arena, "adr %s,", value_name(d)));
        add_relative(FORM(A_TBZ, d, .lane = 2 * d + 1, .immediate = near),
                     formatted(&arena, "tbz %s, %d,", value_name(d), 2 * d + 1));
    }
    EXPECT(FORM(.form = A_RET), "ret");
    compare_bytes(10000);
}

static void branch_a_mebibyte(Arena *own, void *unused) {
    (void)unused;
    Text code = {.arena = own};
    arm64_encode(&code, FORM(.form = A_B_IF));
    arm64_set_distance(&code, 0, 1 << 20);
}

Test(neon_code, is_refused_past_the_reach_of_a_branch) {
    assert_refused(arena_try(&arena, branch_a_mebibyte, NULL), FFTC_ERROR_LIMIT, "bytes of code");
    arena_free(&arena);
}

/* What the manual says that each does to its words. */
static int word_after(Instruction step, const Words *values, int word) {
    const int size = step.bytes / 4, lanes = size ? WORDS / size : 0, lane = size ? word / size : 0,
              part = size ? word % size : 0;
    const bool second = step.form == A_ZIP2 || step.form == A_UZP2 || step.form == A_TRN2;
    int from = 0; /* among the words of n, then of m */
    if (step.form == A_ZIP1 || step.form == A_ZIP2)
        from = lane % 2 * WORDS + (lane / 2 + second * lanes / 2) * size + part;
    if (step.form == A_UZP1 || step.form == A_UZP2) from = (2 * lane + second) * size + part;
    if (step.form == A_TRN1 || step.form == A_TRN2)
        from = lane % 2 * WORDS + (lane / 2 * 2 + second) * size + part;
    if (step.form == A_REV64) from = word ^ 1;
    if (step.form == A_EXT) from = word + (int)step.immediate / 4;
    if (step.form == A_DUP) from = step.lane * size + part;
    if (step.form == A_INS) from = lane == step.immediate ? step.lane * size + part : WORDS + word;
    return values[from < WORDS ? step.n : step.m].from[from % WORDS];
}

Test(neon_shuffles, give_any_four_of_eight_words) {
    for (int code = 0; code < 9 * 9 * 9 * 9; code += 5) {
        const Words words = {{code % 9 - 1, code / 9 % 9 - 1, code / 81 % 9 - 1, code / 729 - 1}};
        const ShuffleSteps steps = shuffle_steps(words);
        Words values[SOURCES + MOST_SHUFFLE_STEPS] = {{{0, 1, 2, 3}}, {{4, 5, 6, 7}}};
        for (int i = 0; i < steps.count * WORDS; i++)
            values[SOURCES + i / WORDS].from[i % WORDS] =
                (int8_t)word_after(steps.steps[i / WORDS], values, i % WORDS);
        for (int word = 0; word < WORDS; word++)
            cr_assert(words.from[word] == ANY_LANE ||
                          words.from[word] == values[steps.result].from[word],
                      "pattern %d", code);
    }
}
