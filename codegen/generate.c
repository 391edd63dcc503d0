#include "codegen/generate.h"

#include <inttypes.h>
#include <string.h>

#include "templates/templates.h"

enum { MAX_NAME = 63 };

/* Words of C and C++, names that a compiler or the included headers own, and our own variables. */
static const char TAKEN_NAMES[] =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t"
    " char32_t class compl concept const consteval constexpr constinit const_cast continue"
    " co_await co_return co_yield decltype default delete do double dynamic_cast else enum"
    " explicit export extern false float for friend goto if inline int long main mutable namespace"
    " new noexcept not not_eq nullptr operator or or_eq private protected public register"
    " reinterpret_cast requires restrict return short signed sizeof static static_assert"
    " static_cast std struct switch template this thread_local throw true try typedef typeid"
    " typename typeof union unsigned using virtual void volatile while xor xor_eq NULL offsetof"
    " linux unix abs div exit free rand malloc sin cos tan exp log pow sqrt conj real imag index ";

static void check_name(Arena *arena, const char *name) {
    static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    if (!name || !*name || name[strspn(name, LETTERS)] || (*name >= '0' && *name <= '9'))
        fail(arena, FFTC_ERROR_ARGUMENT,
             "the name '%.80s' is no C identifier; use letters, digits and _, and begin with a "
             "letter",
             name ? name : "");
    const size_t length = strlen(name);
    if (length > MAX_NAME)
        fail(arena, FFTC_ERROR_LIMIT, "a name may have at most %d characters", MAX_NAME);
    if (*name == '_' || (length > 2 && !strcmp(name + length - 2, "_t")) ||
        strstr(TAKEN_NAMES, formatted(arena, " %s ", name)))
        fail(arena, FFTC_ERROR_ARGUMENT, "the name '%s' is reserved in C or C++; choose another",
             name);
}

/* Indents text within a block comment, which nothing in it can end, nest or splice. */
static const char *commented(Arena *arena, const char *words) {
    Text text = {.arena = arena};
    text_add(&text, "");
    for (const char *c = words; *c; c++) {
        const bool pair =
            (*c == '*' && c[1] == '/') || (*c == '/' && c[1] == '*') || (*c == '?' && c[1] == '?');
        if (*c == '\n')
            text_add(&text, "\n *     ");
        else
            text_bytes(&text, (unsigned char)*c < ' ' ? " " : c, 1);
        if (pair) text_add(&text, " ");
    }
    return text.data;
}

void generate_files(const Problem *problem, const Plan *plan, const Program *program,
                    const fftc_generate_options *options, Text *source, Text *header) {
    Arena *arena = source->arena;
    check_name(arena, options->name);
    const Unit unit = {arena, program, options->name,
                       options->startup_tables ? TABLES_STARTUP : TABLES_CONST,
                       .hexadecimal = false};
    const Operations counts = count_operations(program);
    const char *flags = program->target.isa->compiler_flags;
    Text banner = {.arena = arena}, declarations = {.arena = arena};
    expand_template(
        &banner, &unit, TEMPLATE_BANNER,
        (const char *[]){
            "VERSION", FFTC_VERSION, "PROBLEM",
            commented(arena,
                      plan_node_text(arena, problem->family->describe(arena, problem), true)),
            "PLAN", commented(arena, plan_text(arena, plan, true)), "OPERATIONS",
            formatted(arena,
                      "%" PRIu64 " additions, %" PRIu64 " multiplications, %" PRIu64
                      " fused multiply-adds",
                      counts.additions, counts.multiplications, counts.fused),
            "ISA", program->target.isa->name, "FLAGS", *flags ? flags : "none", "COMMAND",
            commented(arena,
                      options->command ? options->command : "fftc_generate(), on the plan above"),
            NULL});
    text_format(source, "%s#include \"%s.h\"\n\n#include <stddef.h>\n#include <stdint.h>\n\n",
                banner.data, unit.name);
    print_unit(source, &unit);
    problem->family->write_interface(&unit, problem, source, &declarations);
    expand_template(
        header, &unit, TEMPLATE_HEADER,
        (const char *[]){"BANNER", banner.data, "DECLARATIONS", declarations.data, NULL});
}

void write_block_interface(const Unit *unit, const Problem *problem, Text *source, Text *header) {
    Arena *arena = unit->arena;
    const Program *program = unit->program;
    const size_t table_bytes = given_table_bytes(unit);
    Text parameters = {.arena = arena}, calls = {.arena = arena};
    expand_template(&parameters, unit,
                    problem->split_in ? "const @T@ *in, const @T@ *in_imag, " : "const @T@ *in, ",
                    NULL);
    expand_template(&parameters, unit, problem->split_out ? "@T@ *out, @T@ *out_imag" : "@T@ *out",
                    NULL);
    if (problem->split_in) text_add(&calls, "    (void)in_imag;\n");
    for (const Routine *routine = program->routines; routine; routine = routine->next)
        text_format(&calls, "    %s;\n", routine_call(unit, routine));
    const char *const pairs[] = {
        "PARAMETERS",
        parameters.data,
        "CALLS",
        calls.data,
        "SCRATCH_BYTES",
        formatted(arena, "%zu", program->work_bytes),
        "WORK_BYTES",
        formatted(arena, "%zu",
                  program->work_bytes + table_bytes ? program->work_bytes + table_bytes : 64),
        "IN_SCALARS",
        formatted(arena, "%" PRId64, problem->in.count),
        "OUT_SCALARS",
        formatted(arena, "%" PRId64, problem->out.count),
        "PLACE",
        problem->allows_in_place ? "They are the same array or do not overlap."
                                 : "They must not overlap.",
        "BUILD",
        table_bytes ? formatted(arena, "%s_build_tables((char *)work + %zu)", unit->name,
                                program->work_bytes)
                    : "(void)work",
        NULL};
    expand_template(source, unit, TEMPLATE_BLOCK, pairs);
    expand_template(header, unit, TEMPLATE_BLOCK_HEADER, pairs);
    if (unit->tables != TABLES_STARTUP) return;
    expand_template(source, unit, "\nvoid @NAME@_init(void *work) { @BUILD@; }\n", pairs);
    expand_template(
        header, unit,
        "\n/* Builds the tables in `work`. Call it once for each work area, before @NAME@. */\n"
        "void @NAME@_init(void *work);\n",
        pairs);
}
