/* The entry points of a generated stream, around the same engine that the library runs. */
#include <inttypes.h>
#include <string.h>

#include "codegen/stream/stream.h"
#include "runtime/memory.h"
#include "templates/templates.h"

/* Appends what lies between a header's last #include and its #endif, under the unit's name. */
static void add_shared_text(Text *text, const Unit *unit, const char *file) {
    static const char PREFIX[] = "engine_";
    const char *end = strrchr(file, '#');
    for (const char *found; (found = strstr(file, "#include"));) file = strchr(found, '\n') + 1;
    for (const char *found; (found = strstr(file, PREFIX)); file = found + strlen(PREFIX)) {
        text_bytes(text, file, (size_t)(found - file));
        text_format(text, "%s_%s", unit->name, PREFIX);
    }
    text_bytes(text, file, (size_t)(end - file));
}

static void add_numbers(Text *text, const int64_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) text_format(text, "%" PRId64 ", ", numbers[i]);
}

static const char *layout_initializer(const Unit *unit, const engine_layout *layout) {
    static const char *const MODES[] = {"waits", "pads", "steps", "previews", "gathers", "drains"};
    Text text = {.arena = unit->arena};
    const int64_t head[] = {layout->stage_count,   layout->scalar_bytes, layout->planar,
                            layout->planes,        layout->skip,         layout->up,
                            layout->down,          layout->extra,        layout->work_at,
                            layout->parameters_at, layout->planes_at,    layout->plane_bytes,
                            layout->bytes};
    add_numbers(&text, head, COUNT_OF(head));
    text_add(&text, "{\n");
    for (const engine_stage *s = layout->stages; s < layout->stages + layout->stage_count; s++) {
        const int64_t fields[] = {
            s->routine, s->in_bytes,  s->out_bytes, s->hop_in,   s->hop_out,     s->window,
            s->lead,    s->up,        s->down,      s->slack,    s->state_bytes, s->capacity,
            s->batch,   s->buffer_at, s->state_at,  s->spill_at, s->windows_at,  s->fractions_at};
        text_format(&text, "    {%s_engine_%s, ", unit->name, MODES[s->mode]);
        add_numbers(&text, fields, COUNT_OF(fields));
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

    text_add(source, "#include <string.h>\n");
    add_shared_text(source, unit, TEMPLATE_LAYOUT);
    add_shared_text(source, unit, TEMPLATE_COUNTS);
    add_shared_text(source, unit, TEMPLATE_ENGINE);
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
