/* Each instruction form, with all registers and displacement classes, against binutils. An
 * instruction may have several encodings, so it is the disassemblies that must agree. */
#include <stdlib.h>

#include "codegen/targets/x86/encode.h"
#include "tests/support/random.h"
#include "tests/support/system.h"

static Arena arena;
static Text wanted = {.arena = &arena}, ours = {.arena = &arena};

static void need_binutils(void) {
    folder_enter();
#ifndef __x86_64__
    cr_skip_test("this assembler is not for x86-64");
#endif
    need_program("objdump");
}

TestSuite(encoder, .init = need_binutils, .fini = folder_leave);

static char *disassembly(const char *source) {
    char *listing = NULL;
    save_text("code.s", source);
    run_silently("as -o code.o code.s");
    cr_assert_eq(run_program(&listing, "objdump -d --no-show-raw-insn --no-addresses code.o"), 0);
    return listing;
}

static void compare_disassemblies(size_t least_lines) {
    Text bytes = {.arena = &arena};
    for (size_t i = 0; i < ours.length; i++)
        text_format(&bytes, i % 32 ? ",%d" : "\n.byte %d", (unsigned char)ours.data[i]);
    text_add(&bytes, "\n");
    char *listings[] = {disassembly(wanted.data), disassembly(bytes.data)};
    char *expected = listings[0], *got = listings[1];
    size_t lines = 0;
    for (; expected && got; lines++) {
        const char *theirs = strsep(&expected, "\n"), *mine = strsep(&got, "\n");
        cr_assert_str_eq(mine, theirs);
    }
    cr_assert(!expected && !got && lines > least_lines, "%zu lines", lines);
    free(listings[0]), free(listings[1]);
}

static const char *const INTEGER_REGISTERS[] = {"rax", "rcx", "rdx", "rbx", "rsp", "rbp",
                                                "rsi", "rdi", "r8",  "r9",  "r10", "r11",
                                                "r12", "r13", "r14", "r15"};

/* None, unscalable, both sides of the short form's ends at each scale, and the extremes. */
static const int32_t DISPLACEMENTS[] = {
    0,     1,    -1,   4,     8,     16,   32,   64,    -64,   127,       128,      -128,
    -129,  508,  512,  -512,  -516,  1016, 1024, -1024, -1032, 2032,      2048,     -2048,
    -2064, 4064, 4096, -4096, -4128, 8128, 8192, -8192, -8256, INT32_MAX, INT32_MIN};
enum { DISPLACEMENT_COUNT = COUNT_OF(DISPLACEMENTS), ADDRESS_COUNT = 32 + DISPLACEMENT_COUNT };

/* Every base with no displacement, then every index, then every displacement. */
static Operand nth_address(int i, Random *random) {
    Operand at = in_memory(i < 16 ? i : (int)random_below(random, 16),
                           i < 16 ? 0 : DISPLACEMENTS[i % DISPLACEMENT_COUNT]);
    at.index = i / 16 == 1 ? i % 16 : (int)random_below(random, 16);
    if (at.index != RSP && (i / 16 == 1 || (i >= 32 && one_in(random, 3))))
        at.scale = 1 << random_below(random, 4);
    return at;
}

static void print_address(Operand at) {
    text_format(&wanted, "%d(%%%s", (int)at.displacement, INTEGER_REGISTERS[at.reg]);
    if (at.scale) text_format(&wanted, ",%%%s,%d", INTEGER_REGISTERS[at.index], at.scale);
    text_add(&wanted, ")");
}

enum { X = 16, Y = 32, Z = 64, ALL = X | Y | Z };
enum { MASKS = 1, BROADCASTS = 2 };

/* In `text`, ? is s or d, and # is d or q, by type. I is the immediate, R and K are `reg` as a
 * vector and as a mask, and S is `source`. `rm` is A for an address, V for a vector, and M, X or Y
 * for either, where X and Y are vectors of 16 and 32 bytes. */
typedef struct {
    const char *text;
    int vex_sizes, evex_sizes, features;
    const char *evex_text;
} Syntax;

#define ARITHMETIC(name)                                                                           \
    { name "p? M,S,R", X | Y, ALL, BROADCASTS, NULL }
#define FUSED(form, name)                                                                          \
    [form] = ARITHMETIC(name "132"), [(form) + 1] = ARITHMETIC(name "213"),                        \
    [(form) + 2] = ARITHMETIC(name "231")

static const Syntax VECTOR_SYNTAX[VECTOR_FORM_COUNT] = {
    [V_LOAD] = {"vmovup? M,R", X | Y, ALL, MASKS, NULL},
    [V_STORE] = {"vmovup? R,A", X | Y, ALL, MASKS, NULL},
    [V_LOAD_32] = {"vmovss A,R", X, X, 0, NULL},
    [V_STORE_32] = {"vmovss R,A", X, X, 0, NULL},
    [V_LOAD_64] = {"vmovsd A,R", X, X, 0, NULL},
    [V_STORE_64] = {"vmovsd R,A", X, X, 0, NULL},
    [V_STORE_HIGH_64] = {"vmovhps R,A", X, X, 0, NULL},
    [V_EXTRACT_32] = {"vextractps I,R,A", X, X, 0, NULL},
    [V_EXTRACT_128] = {"vextractf128 I,R,X", Y, Y | Z, 0, "vextractf32x4 I,R,X"},
    [V_EXTRACT_256] = {"vextractf64x4 I,R,Y", 0, Z, 0, NULL},
    [V_BROADCAST_32] = {"vbroadcastss X,R", X | Y, ALL, 0, NULL},
    [V_BROADCAST_64] = {"vbroadcastsd X,R", Y, Y | Z, 0, NULL},
    [V_BROADCAST_128] = {"vbroadcastf128 A,R", Y, Y | Z, 0, "vbroadcastf32x4 A,R"},
    [V_MASKED_LOAD_32] = {"vmaskmovps A,S,R", X | Y, 0, 0, NULL},
    [V_MASKED_LOAD_64] = {"vmaskmovpd A,S,R", X | Y, 0, 0, NULL},
    [V_MASKED_STORE_32] = {"vmaskmovps R,S,A", X | Y, 0, 0, NULL},
    [V_MASKED_STORE_64] = {"vmaskmovpd R,S,A", X | Y, 0, 0, NULL},
    [V_LOAD_MASK] = {"kmovw A,K", X, 0, 0, NULL},
    [V_SIGNS_TO_MASK] = {"vpmov#2m V,K", 0, ALL, 0, NULL},
    [V_SQRT] = {"vsqrtp? M,R", X | Y, ALL, BROADCASTS, NULL},
    [V_ADD] = ARITHMETIC("vadd"),
    [V_SUB] = ARITHMETIC("vsub"),
    [V_MUL] = ARITHMETIC("vmul"),
    [V_DIV] = ARITHMETIC("vdiv"),
    FUSED(V_FMADD, "vfmadd"),
    FUSED(V_FMSUB, "vfmsub"),
    FUSED(V_FNMADD, "vfnmadd"),
    FUSED(V_FMADDSUB, "vfmaddsub"),
    FUSED(V_FMSUBADD, "vfmsubadd"),
    [V_DUPLICATE_EVEN] = {"vmovsldup M,R", X | Y, ALL, 0, NULL},
    [V_DUPLICATE_ODD] = {"vmovshdup M,R", X | Y, ALL, 0, NULL},
    [V_DUPLICATE_DOUBLE] = {"vmovddup M,R", X | Y, ALL, 0, NULL},
    [V_BLEND] = {"vblendps I,M,S,R", X | Y, 0, 0, NULL},
    [V_BLEND_MASKED] = {"vblendmps M,S,R", 0, ALL, MASKS, NULL},
    [V_UNPACK_LOW] = {"vunpcklps M,S,R", X | Y, ALL, 0, NULL},
    [V_UNPACK_HIGH] = {"vunpckhps M,S,R", X | Y, ALL, 0, NULL},
    [V_SHUFFLE] = {"vshufps I,M,S,R", X | Y, ALL, 0, NULL},
    [V_SHUFFLE_HALVES] = {"vperm2f128 I,M,S,R", Y, 0, 0, NULL},
    [V_SHUFFLE_BLOCKS] = {"vshuff32x4 I,M,S,R", 0, Y | Z, 0, NULL},
    [V_PERMUTE] = {"vpermps M,S,R", Y, Y | Z, 0, NULL},
    [V_PERMUTE_TWO] = {"vpermi2ps M,S,R", 0, ALL, 0, NULL},
};

static void print_vector(int bytes, int reg) {
    text_format(&wanted, "%%%cmm%d", "xyz"[bytes / 32], reg);
}

static void add_vector_instruction(const Syntax *syntax, VectorInstruction in) {
    const bool evex = in.bytes == Z || in.reg >= 16 || in.rm.reg >= 16;
    for (const char *c = evex && syntax->evex_text ? syntax->evex_text : syntax->text; *c; c++) {
        if (strchr("AVMXY", *c) && in.rm.memory) {
            print_address(in.rm);
            if (in.rm.broadcast) text_format(&wanted, "{1to%d}", in.bytes / (in.f64 ? 8 : 4));
            continue;
        }
        switch (*c) {
        case '?': text_add(&wanted, in.f64 ? "d" : "s"); break;
        case '#': text_add(&wanted, in.f64 ? "q" : "d"); break;
        case 'I': text_format(&wanted, "$%u", in.immediate); break;
        case 'K': text_format(&wanted, "%%k%d", in.reg); break;
        case 'R': print_vector(in.bytes, in.reg); break;
        case 'S': print_vector(in.bytes, in.source); break;
        case 'V':
        case 'M': print_vector(in.bytes, in.rm.reg); break;
        case 'X': print_vector(X, in.rm.reg); break;
        case 'Y': print_vector(Y, in.rm.reg); break;
        default: text_bytes(&wanted, c, 1);
        }
    }
    if (in.mask) text_format(&wanted, "{%%k%d}%s", in.mask, in.form == V_LOAD ? "{z}" : "");
    text_add(&wanted, "\n");
    encode_vector(&ours, in);
}

static void add_vector_form(VectorInstruction base, Random *random) {
    const Syntax *syntax = &VECTOR_SYNTAX[base.form];
    const bool evex = syntax->evex_sizes & base.bytes;
    const int registers = evex ? 32 : 16, sources = strchr(syntax->text, 'S') ? registers : 1;
    const int targets = strchr(syntax->text, 'K') ? 8 : registers;
    /* Each operand in turn takes every register, and then each address comes in both encodings. */
    for (int i = 0; i < 3 * 32 + 2 * ADDRESS_COUNT; i++) {
        const int turn = i / 32, address = i - 3 * 32;
        const size_t others = address < 0 || address % 2 ? 32 : 16;
        VectorInstruction in = base;
        in.reg = (turn == 0 ? i : (int)random_below(random, others)) % targets;
        in.source = (turn == 1 ? i : (int)random_below(random, others)) % sources;
        in.rm = in_register((turn == 2 ? i : (int)random_below(random, others)) % registers);
        if (strchr(syntax->text, 'A') || (address >= 0 && !strchr(syntax->text, 'V')))
            in.rm = nth_address(address < 0 ? i % ADDRESS_COUNT : address / 2, random);
        in.immediate = (unsigned)random_below(random, 256);
        if (evex && address % 2 == 1 && targets == 32) in.reg |= 16;
        if (syntax->features & MASKS && others == 32) in.mask = (int)random_below(random, 8);
        add_vector_instruction(syntax, in);
        in.rm.broadcast = syntax->features & BROADCASTS && in.rm.memory && others == 16;
        if (in.rm.broadcast) add_vector_instruction(syntax, in);
    }
}

Test(encoder, agrees_on_vector_forms) {
    Random random = {1};
    for (VectorForm form = 0; form < VECTOR_FORM_COUNT; form++) {
        const Syntax *syntax = &VECTOR_SYNTAX[form];
        cr_assert_not_null(syntax->text, "vector form %d needs a row in VECTOR_SYNTAX", form);
        for (int bytes = X; bytes <= Z; bytes *= 2)
            for (int f64 = 0; f64 < 2 && (syntax->vex_sizes | syntax->evex_sizes) & bytes; f64++)
                add_vector_form((VectorInstruction){.form = form, .bytes = bytes, .f64 = f64},
                                &random);
    }
    compare_disassemblies(50000);
}

/* The letters are as in Syntax. */
static const char *const INTEGER_SYNTAX[INTEGER_FORM_COUNT] = {
    [I_LOAD] = "mov M,R",
    [I_STORE] = "mov R,M",
    [I_LOAD_SIGNED_32] = "movslq A,R",
    [I_ADD] = "add M,R",
    [I_SUB] = "sub M,R",
    [I_MUL] = "imul M,R",
    [I_COMPARE] = "cmp M,R",
    [I_MUL_BY] = "imul I,M,R",
    [I_MOVE_IMMEDIATE] = "movq I,M",
    [I_ADD_IMMEDIATE] = "addq I,M",
    [I_AND_IMMEDIATE] = "andq I,M",
    [I_PREFETCH] = "prefetcht1 A",
    [I_PREFETCH_NEAR] = "prefetcht0 A",
};

static void add_integer_instruction(IntegerForm form, int reg, Operand rm, int32_t immediate) {
    for (const char *c = INTEGER_SYNTAX[form]; *c; c++) {
        if (*c == 'I')
            text_format(&wanted, "$%d", (int)immediate);
        else if (!strchr("RMA", *c))
            text_bytes(&wanted, c, 1);
        else if (*c != 'R' && rm.memory)
            print_address(rm);
        else
            text_format(&wanted, "%%%s", INTEGER_REGISTERS[*c == 'R' ? reg : rm.reg]);
    }
    text_add(&wanted, "\n");
    encode_integer(&ours, form, reg, rm, immediate);
}

Test(encoder, agrees_on_integer_forms) {
    Random random = {2};
    for (IntegerForm form = 0; form < INTEGER_FORM_COUNT; form++) {
        cr_assert_not_null(INTEGER_SYNTAX[form], "integer form %d needs a row", form);
        for (int reg = 0; reg < 16; reg++)
            for (int i = strchr(INTEGER_SYNTAX[form], 'M') ? -16 : 0; i < ADDRESS_COUNT; i++)
                add_integer_instruction(form, reg,
                                        i < 0 ? in_register(i + 16) : nth_address(i, &random),
                                        DISPLACEMENTS[random_below(&random, DISPLACEMENT_COUNT)]);
    }
    compare_disassemblies(15000);
}

Test(encoder, agrees_on_jumps_and_plain_forms) {
    static const char *const PLAIN[PLAIN_FORM_COUNT] = {[X_PUSH_RBP] = "push %rbp",
                                                        [X_LEAVE] = "leave",
                                                        [X_RETURN] = "ret",
                                                        [X_ZERO_UPPER] = "vzeroupper",
                                                        [X_BRANCH_TARGET] = "endbr64"};
    text_add(&wanted, "0: {disp32} jge 1f\n");
    const size_t forward = encode_jump(&ours, IF_NOT_LESS);
    for (PlainForm form = 0; form < PLAIN_FORM_COUNT; form++) {
        cr_assert_not_null(PLAIN[form], "plain form %d needs a row", form);
        text_format(&wanted, "%s\n", PLAIN[form]);
        encode_plain(&ours, form);
    }
    set_distance(&ours, forward, ours.length);
    text_add(&wanted, "1: {disp32} jne 0b\n{disp32} jl 0b\n");
    set_distance(&ours, encode_jump(&ours, IF_NOT_ZERO), 0);
    set_distance(&ours, encode_jump(&ours, IF_LESS), 0);
    for (int reg = 0; reg < 16; reg++) {
        const char *name = INTEGER_REGISTERS[reg];
        text_format(&wanted, "lea 0b(%%rip),%%%s\nmovabs $-0x123456789abc,%%%s\n", name, name);
        set_distance(&ours, encode_address_in_code(&ours, reg), 0);
        encode_move_64(&ours, reg, -0x123456789abc);
    }
    compare_disassemblies(40);
}
