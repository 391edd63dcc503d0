/* The entry points of a generated stream, around the same engine that the library runs. */
#include <inttypes.h>
#include <string.h>

#include "codegen/stream/stream.h"
#include "runtime/memory.h"
#include "templates/templates.h"

/* The files of runtime/stream/ that a stream may do without: one for each mode, and one more. */
enum { RATIO = engine_drains + 1, OPTIONAL_FILES };
static const struct {
    const char *name, *text;
} OPTIONAL[OPTIONAL_FILES] = {[engine_waits] = {"waits", TEMPLATE_WAITS},
                              [engine_pads] = {"pads", TEMPLATE_PADS},
                              [engine_steps] = {"steps", TEMPLATE_STEPS},
                              [engine_previews] = {"previews", TEMPLATE_PREVIEWS},
                              [engine_gathers] = {"gathers", TEMPLATE_GATHERS},
                              [engine_drains] = {"drains", TEMPLATE_DRAINS},
                              [RATIO] = {"ratio", TEMPLATE_RATIO}};

/* Appends a header's code, from its last #include to its #endif or its part for the library, under
 * the unit's name. Leaves out the lines that call a file which is not `used`. */
static void add_engine_file(Text *text, const Unit *unit, const char *file, const bool *used) {
    static const char PREFIX[] = "engine_";
    const char *end = strstr(file, "\n/* ---- For the library only");
    if (!end) end = strstr(file, "\n#endif");
    for (const char *found; (found = strstr(file, "#include"));) file = strchr(found, '\n') + 1;
    for (int length; file < end; file += length) {
        length = (int)strcspn(file, "\n") + 1;
        const char *line = formatted(unit->arena, "%.*s", length, file);
        for (int i = 0; i < OPTIONAL_FILES; i++)
            if (!used[i] && strstr(line, formatted(unit->arena, "%s%s_", PREFIX, OPTIONAL[i].name)))
                line = "";
        for (const char *found; (found = strstr(line, PREFIX)); line = found + strlen(PREFIX))
            text_format(text, "%.*s%s_%s", (int)(found - line), line, unit->name, PREFIX);
        text_add(text, line);
    }
}

static void add_engine(Text *text, const Unit *unit, const Streaming *streaming) {
    bool used[OPTIONAL_FILES] = {[RATIO] = streaming->most_ratio > 0};
    for (int s = 0; s < streaming->layout.stage_count; s++) {
        const engine_mode mode = streaming->layout.stages[s].mode;
        used[mode] = true;
        used[engine_waits] |= mode != engine_gathers; /* it runs the whole hops */
    }
    text_add(text, "#include <string.h>\n");
    add_engine_file(text, unit, TEMPLATE_LAYOUT, used);
    add_engine_file(text, unit, TEMPLATE_ARITHMETIC, used);
    add_engine_file(text, unit, TEMPLATE_BUFFERS, used);
    for (int i = 0; i < OPTIONAL_FILES; i++)
        if (used[i]) add_engine_file(text, unit, OPTIONAL[i].text, used);
    add_engine_file(text, unit, TEMPLATE_ENGINE, used);
}

/* The int64_t members of a struct between two offsets. */
static void add_words(Text *text, const void *object, size_t from, size_t to) {
    for (int64_t word; from < to; from += sizeof word) {
        memcpy(&word, (const char *)object + from, sizeof word);
        text_format(text, "%" PRId64 ", ", word);
    }
}

static const char *layout_initializer(const Unit *unit, const engine_layout *layout) {
    Text text = {.arena = unit->arena};
    add_words(&text, layout, 0, offsetof(engine_layout, stages));
    text_add(&text, "{\n");
    for (const engine_stage *s = layout->stages; s < layout->stages + layout->stage_count; s++) {
        text_format(&text, "    {%s_engine_%s, ", unit->name, OPTIONAL[s->mode].name);
        add_words(&text, s, offsetof(engine_stage, routine), sizeof *s);
        text_add(&text, "},\n");
    }
    text_add(&text, "}");
    return text.data;
}

static const char *number(Arena *arena, int64_t value) {
    return formatted(arena, "%" PRId64, value);
}

void write_stream_interface(const Unit *unit, const Problem *problem, Text *source, Text *header) {
    (void)problem;
    Arena *arena = unit->arena;
    const Streaming *streaming = unit->program->streaming;
    const fftc_stream_info *info = &streaming->info;
    const int64_t bytes = streaming->layout.bytes, table_bytes = (int64_t)given_table_bytes(unit);
    Text calls = {.arena = arena};
    for (const Routine *routine = unit->program->routines; routine; routine = routine->next)
        text_format(&calls, "    if (routine == %d) %s;\n", routine->id,
                    routine_call(unit, routine));
    const char *const values[][2] = {
        {"LAYOUT", layout_initializer(unit, &streaming->layout)},
        {"CALLS", calls.data},
        {"TABLES_AT", number(arena, bytes)},
        {"BUILD", table_bytes ? formatted(arena, "    %s_build_tables(memory + %" PRId64 ");\n",
                                          unit->name, bytes)
                              : ""},
        {"WORDS", number(arena, (bytes + table_bytes + CACHE_LINE) / 8)},
        {"CHANNELS", number(arena, (int64_t)info->channels)},
        {"IN_SCALARS", number(arena, (int64_t)info->in_scalars)},
        {"OUT_SCALARS", number(arena, (int64_t)info->out_scalars)},
        {"DELAY", real_literal(arena, info->delay, FFTC_F64, false)},
        {"LATENCY", number(arena, (int64_t)info->latency)},
        {"ORDER", info->planar ? "Channels start `frames` apart in `in` and `capacity` apart in "
                                 "`out`."
                               : "Channels are interleaved."},
        {"PLACE",
         streaming->allows_in_place ? "are the same or do not overlap" : "must not overlap"},
        {"TAPS", number(arena, streaming->tap_count * streaming->tap_scalars)},
        {"TAP_ROUTINE", number(arena, streaming->tap_routine)},
        {"LEAST_RATIO", real_literal(arena, streaming->least_ratio, FFTC_F64, false)},
        {"MOST_RATIO", real_literal(arena, streaming->most_ratio, FFTC_F64, false)}};
    const char *pairs[2 * COUNT_OF(values) + 1] = {0};
    memcpy(pairs, values, sizeof values);

    add_engine(source, unit, streaming);
    expand_template(source, unit, TEMPLATE_STREAM, pairs);
    expand_template(header, unit, TEMPLATE_STREAM_HEADER, pairs);
    if (streaming->tap_count) {
        expand_template(source, unit, TEMPLATE_STREAM_TAPS, pairs);
        expand_template(header, unit,
                        "\n/* Replaces the taps, which are zero at first, by @TAPS@ values. */\n"
                        "void @NAME@_set_taps(@NAME@_state *state, const @T@ *taps);\n",
                        pairs);
    }
    if (streaming->most_ratio > 0) {
        expand_template(source, unit, TEMPLATE_STREAM_RATIO, pairs);
        expand_template(header, unit,
                        "\n/* Sets outputs per input, from @LEAST_RATIO@ to @MOST_RATIO@, or "
                        "returns -1. */\n"
                        "int @NAME@_set_ratio(@NAME@_state *state, double ratio);\n",
                        pairs);
    }
}
