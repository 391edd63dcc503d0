/* The C that libtcc or the system's compiler is given. */
#include <string.h>

#include "codegen/loaders/jit.h"
#include "codegen/targets/machine.h"
#include "codegen/targets/unit.h"
#include "runtime/memory.h"
#include "templates/templates.h"

static const char UNIT_NAME[] = "fftc_jit";

const char *routine_symbol(Arena *arena, int number) {
    return formatted(arena, "%s%d", UNIT_NAME, number);
}

/* As a string, which libtcc reads twice as fast as its assembler reads numbers. */
static void print_bytes(Text *text, const char *bytes, size_t count) {
    for (size_t start = 0; start < count; start += CACHE_LINE) {
        char line[4 * CACHE_LINE + 8] = "\n    \"", *end = strchr(line, 0);
        for (size_t i = start; i < start + CACHE_LINE; i++) {
            const unsigned char byte = (unsigned char)bytes[i];
            const bool plain = byte >= '@' && byte <= '~' && byte != '\\';
            *end++ = (char)(plain ? byte : '\\');
            for (int shift = 6; !plain && shift >= 0; shift -= 3)
                *end++ = (char)('0' + (byte >> shift & 7));
        }
        *end++ = '"';
        text_bytes(text, line, (size_t)(end - line));
    }
}

/* Each routine is a whole number of cache lines, so the arrays follow each other with no gap. */
static const char *encoded_source(Arena *arena, const Program *program) {
    const MachineCode code = encode_program(arena, program);
    Text text = {.arena = arena};
    text_reserve(&text, 4 * code.bytes.length);
    for (int i = 0; i < program->routine_count; i++) {
        const size_t end = i + 1 < program->routine_count ? code.entries[i + 1] : code.bytes.length;
        text_format(&text, "__attribute__((section(\".text\"), aligned(64))) const char %s[%zu] =",
                    routine_symbol(arena, i), end - code.entries[i]);
        print_bytes(&text, code.bytes.data + code.entries[i], end - code.entries[i]);
        text_add(&text, ";\n");
    }
    return text.data;
}

const char *jit_source(Arena *arena, const Program *program, fftc_route route) {
    if (route == FFTC_ROUTE_ENCODED) return encoded_source(arena, program);
    const Unit unit = {arena, program, UNIT_NAME, TABLES_GIVEN, .hexadecimal = true};
    Text text = {.arena = arena}, extras = {.arena = arena};
    text_add(&text,
             route == FFTC_ROUTE_COMPILER
                 ? "#include <stddef.h>\n#include <stdint.h>\n"
                 : "typedef long ptrdiff_t;\ntypedef int int32_t;\ntypedef long long int64_t;\n");
    print_unit(&text, &unit);
    for (const Routine *routine = program->routines; routine; routine = routine->next) {
        extras.length = 0;
        text_add(&extras, "");
        for (Buffer buffer = BUFFER_IN_IMAG; buffer < BUFFER_COUNT; buffer++)
            if (uses_buffer(routine->body, buffer))
                text_format(&extras, "    void *%s = *(void *const *)(extras + %d);\n",
                            buffer_name(buffer), buffer - BUFFER_IN_IMAG);
        if (is_driven(routine))
            text_format(&extras, "    const ptrdiff_t first = extras[%zu], last = extras[%zu];\n",
                        offsetof(RoutineExtras, first) / 8, offsetof(RoutineExtras, last) / 8);
        expand_template(&text, &unit, TEMPLATE_ENTRY,
                        (const char *[]){"NUMBER", formatted(arena, "%d", routine->id), "EXTRAS",
                                         extras.data, "CALL", routine_call(&unit, routine), NULL});
    }
    return text.data;
}
