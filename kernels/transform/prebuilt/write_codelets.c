/* A build tool: writes one set of prebuilt codelets as C.
 *
 *     write_codelets OUT.c ISA f32|f64 [last]
 *
 * The `last` set is the narrowest. It also has the scalar codelets, and for f64 the coarse roots.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codegen/targets/list.h"
#include "codegen/targets/unit.h"
#include "kernels/transform/prebuilt/bodies.h"
#include "templates/templates.h"

typedef struct {
    Unit unit; /* first, for spell_address */
    Text text;
    Target target;
    bool last;
    const Recipe *recipe;
} Writer;

/* The nearest multiple of `unit`, taken out of the offset. */
static int64_t take_digit(int64_t *offset, int64_t unit) {
    const int64_t digit = (*offset + (*offset < 0 ? -unit : unit) / 2) / unit;
    *offset -= digit * unit;
    return digit;
}

static void spell_address(const Unit *unit, const Address *at, Spelling *spelling) {
    const Buffer buffer = at->cursor->buffer;
    const char *side = buffer == BUFFER_OUT ? "out" : "in";
    int64_t offset = at->offset;
    const int64_t lane = take_digit(&offset, LANE_STRIDE);
    const int64_t element = take_digit(&offset, ELEMENT_STRIDE);
    const bool turned = buffer == BUFFER_IN && element && ((const Writer *)unit)->recipe->turns;
    spelling->pointer = buffer == BUFFER_PARAMETERS ? "table"
                        : buffer == BUFFER_STATE    ? "second"
                        : turned                    ? "turned"
                                                    : side;
    spelling->offset = formatted(
        unit->arena, "(%s%s%" PRId64 ")",
        element ? formatted(unit->arena, "%" PRId64 " * %s_element + ", element, side) : "",
        lane ? formatted(unit->arena, "%" PRId64 " * %s_lane + ", lane, side) : "", offset);
}

static const Program *lower_body(const Writer *writer, CodeletKind kind, int size, bool wide) {
    const Recipe *recipe = writer->recipe;
    const bool scalar = recipe->lanes == LANES_SCALAR;
    Lowering *low = lowering_new(
        writer->unit.arena, scalar ? (Target){&PORTABLE_ISA, writer->target.type} : writer->target);
    low->vectors.packed = !scalar && !recipe->reals;
    const Body body = {low, recipe, kind, size};
    if (!wide) recipe->lower(&body);
    for (Loop lanes = lanes_over(low, wide ? lane_capacity(low) : 0, 1); loop_next(low, &lanes);)
        recipe->lower(&body);
    return low->program;
}

static const char *number(Arena *arena, int64_t value) {
    return formatted(arena, "%" PRId64, value);
}

static const char *loop_text(Writer *writer, const char *skeleton, const Program *body, int lanes,
                             int64_t step) {
    Arena *arena = writer->unit.arena;
    const Recipe *recipe = writer->recipe;
    Text lines = {.arena = arena}, loop = {.arena = arena};
    print_codelet(&lines, &writer->unit, body->passes->ir);
    const char *const pairs[] = {
        "BODY",
        lines.data,
        "LANES",
        number(arena, lanes),
        "IN_LANE",
        recipe->in_lane == LANE_STRIDE ? "in_lane" : number(arena, recipe->in_lane),
        "OUT_LANE",
        recipe->out_lane == LANE_STRIDE ? "out_lane" : number(arena, recipe->out_lane),
        "TABLE_LANE",
        number(arena, recipe->table_lane),
        "TABLE_STEP",
        number(arena, step),
        "CLOSING",
        recipe->closes ? "4 * j" : "0",
        NULL};
    Text whole = {.arena = arena};
    text_add(&whole, skeleton);
    text_add(&whole, TEMPLATE_PREBUILT_BODY);
    expand_template(&loop, &writer->unit, whole.data, pairs);
    return loop.data;
}

/* Writes the function, and returns its record. */
static const char *write_codelet(Writer *writer, CodeletKind kind, int size) {
    Arena *arena = writer->unit.arena;
    const Recipe *recipe = writer->recipe;
    const bool wide = recipe->lanes <= LANES_AND_ONE;
    const int lanes = wide ? widest(writer->target) / (recipe->reals ? 1 : 2) : 1;
    const Program *body = lower_body(writer, kind, size, wide);
    const char *first =
        loop_text(writer,
                  recipe->lanes == LANES_WHOLE
                      ? "for (; j < count; j += @LANES@, vector++) {\n"
                        "if (@LANES@ > 1 && __builtin_expect(j > count - @LANES@, 0)) {\n"
                        "j = count - @LANES@;\n"
                        "in = inputs + j * @IN_LANE@, out = outputs + j * @OUT_LANE@;\n}\n"
                      : "for (; j + @LANES@ <= count; j += @LANES@) {\n",
                  body, lanes, table_step(kind, size, lanes));
    const char *rest = recipe->lanes == LANES_AND_ONE && lanes > 1
                           ? loop_text(writer, "for (; j < count; j++) {\n",
                                       lower_body(writer, kind, size, false), 1, 0)
                           : "";
    const char *name = formatted(arena, "%s_%d_%d", recipe->name, kind, size);
    expand_template(
        &writer->text, &writer->unit, TEMPLATE_PREBUILT_CODELET,
        (const char *[]){"CODELET", name, "FIRST", first, "REST", rest, "REPEATS",
                         kind >= DFT_ROWS && kind < TWIDDLE_TILES ? "1" : "loops->repeats", "TABLE",
                         recipe->weighted ? "&weight" : "tables", NULL});
    const Operations counts = count_operations(body);
    const Ir *ir = body->passes->ir;
    const uint64_t width = (uint64_t)ir->width;
    return formatted(arena, "{%s, %d, %d, %d, %d, %d, %d, %d}", name, lanes, ir->count,
                     (int)(counts.additions / width), (int)(counts.multiplications / width),
                     (int)(counts.fused / width), (int)counts.shuffles, ir->width);
}

/* With one lane, a codelet for rows is no better than the one for any strides. And that one gains
 * nothing from vectors wider than those that brought multiply-adds. Of the scalar codelets, only
 * the odd real ones have enough products to be worth a second copy with them. */
static bool is_wanted(const Writer *writer, CodeletKind kind, int size) {
    const Recipe *recipe = writer->recipe;
    if (recipe->has_size ? size < 2 || !recipe->has_size(size) : size > 1) return false;
    if (kind == DFT_ROWS || kind == DFT_INVERSE_ROWS) return widest(writer->target) > 2;
    if (recipe->lanes == LANES_ONE) return !has_mask_registers(writer->target);
    if (recipe->lanes != LANES_SCALAR || writer->last) return true;
    const bool is_real = kind == DFT_REAL || kind == DFT_INVERSE_REAL;
    return is_real && size % 2 && !has_mask_registers(writer->target);
}

static void write_coarse_roots(Text *text) {
    text_add(text, "const CoarseRoot COARSE_ROOT_TABLE[] = {\n");
    for (int k = 0; k <= COARSE_ROOTS; k++) {
        const Exact w = unit_root(k, COARSE_ROOTS);
        text_format(text, "{%a, %a, %a, %a},\n", (double)w.re, (double)w.im,
                    (double)(w.re - (double)w.re), (double)(w.im - (double)w.im));
    }
    text_add(text, "};\n");
}

static void write_set(Arena *arena, void *context) {
    Writer *writer = context;
    Text *text = &writer->text, lists = {.arena = arena}, sizes = {.arena = arena};
    text_add(text, "#include \"kernels/transform/prebuilt/codelets.h\"\n");
    print_preamble(text, &writer->unit);
    for (CodeletKind kind = 0; kind < CODELET_KINDS; kind++) {
        writer->recipe = recipe_of(kind);
        const char *records[LARGEST_PREBUILT];
        int largest = 0;
        for (int size = 1; size <= LARGEST_PREBUILT; size++) {
            if (is_wanted(writer, kind, size)) largest = size;
            records[size - 1] = largest == size ? write_codelet(writer, kind, size) : "{0}";
        }
        if (largest)
            text_format(text, "static const Codelet KIND_%d[] = {%s};\n\n", kind,
                        comma_list(arena, records, largest));
        text_add(&lists, largest ? formatted(arena, "KIND_%d, ", kind) : "NULL, ");
        text_format(&sizes, "%d, ", largest);
    }
    text_format(text, "const CodeletSet %s = {%d, %d, {%s}, {%s}};\n", writer->unit.name,
                (int)writer->target.isa->id, register_count(writer->target), lists.data,
                sizes.data);
    if (writer->last && writer->target.type == FFTC_F64) write_coarse_roots(text);
}

static const Isa *isa_named(const char *name) {
    const Isa *isa = NULL;
    for (fftc_isa id = FFTC_ISA_PORTABLE; (isa = find_isa(id)) && strcmp(isa->name, name) != 0;
         id++)
        continue;
    return isa;
}

int main(int argc, char **argv) {
    const Isa *isa = argc > 3 ? isa_named(argv[2]) : NULL;
    if (!isa) return fputs("usage: write_codelets OUT.c ISA f32|f64 [last]\n", stderr) != 0;
    char name[64];
    (void)snprintf(name, sizeof name, "%s_%s_codelets", argv[2], argv[3]);
    Arena arena = {0};
    const Program program = {.target = {isa, strcmp(argv[3], "f32") ? FFTC_F64 : FFTC_F32}};
    Writer writer = {
        .unit = {&arena, &program, name, .hexadecimal = true, .spell_address = spell_address},
        .text = {.arena = &arena},
        .target = program.target,
        .last = argc > 4};
    bool failed = arena_try(&arena, write_set, &writer) != FFTC_OK;
    FILE *out = failed ? NULL : fopen(argv[1], "w");
    failed = !out || fputs(writer.text.data, out) < 0;
    if ((out && fclose(out)) || failed)
        failed = fprintf(stderr, "cannot write %s: %s\n", argv[1], fftc_error_message());
    arena_free(&arena);
    return failed;
}
