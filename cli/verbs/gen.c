/* fftc gen: writes a plan as NAME.c and NAME.h. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "command/planning.h"
#include "command/report.h"
#include "files/output.h"
#include "verbs/verbs.h"

static const Option gen_options[] = {
    {"name", OPTION_TEXT, "IDENTIFIER",
     "The name of the function and of both files. Default: the kernel and the size, as in "
     "fft1000."},
    {"o,output", OPTION_FILE, "FOLDER", "Where the files go; made if missing. Default: here."},
    {"startup-tables", OPTION_FLAG, NULL,
     "Have NAME_init build the tables at start-up, in place of const arrays."},
    {"json", OPTION_FLAG, NULL, "Report as JSON."},
    {0},
};

static const char *default_name(const Request *request) {
    const char *size = request->size ? request->size : "";
    const char *kernel = request->kernel->name;
    const bool digits_meet = *size && isdigit((unsigned char)kernel[strlen(kernel) - 1]);
    char *name = format_text("%s%s%s%s", option_given(request->arguments, "inverse") ? "i" : "",
                             kernel, digits_meet ? "_" : "", size);
    for (char *at = name; at && *at; at++)
        if (!isalnum((unsigned char)*at)) *at = '_';
    return name;
}

/* The library has the last word, but planning may take long, so the plain cases fail first. */
static bool check_name(const char *name) {
    bool valid = !isdigit((unsigned char)name[0]);
    for (const char *at = name; *at; at++)
        valid = valid && (isalnum((unsigned char)*at) || *at == '_');
    return valid || fail_usage("--name '%s' is no C identifier; use letters, digits and _, and "
                               "start with a letter",
                               name);
}

/* Whether two characters side by side would mean something inside a C comment. */
static bool disturbs_comment(char first, char second) {
    return (first == '*' && second == '/') || (first == '/' && second == '*') ||
           (first == '?' && second == '?');
}

/* Writes a space and a word that a POSIX shell reads back as `word`. */
static void write_word(FILE *stream, const char *word) {
    bool plain = true;
    for (const char *at = word; *at; at++)
        plain = plain && (isalnum((unsigned char)*at) || strchr("_-+.,/:=@", *at));
    if (plain) {
        fprintf(stream, " %s", word);
        return;
    }
    fputs(" '", stream);
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\''", stream);
        else
            fputc(*word, stream);
        if (disturbs_comment(word[0], word[1])) fputs("''", stream);
    }
    fputc('\'', stream);
}

static void write_option(FILE *stream, const Request *request, const char *name) {
    const Argument *argument = NULL;
    for (size_t i = 0; (argument = find_argument(request->arguments, name, i)); i++) {
        fprintf(stream, " --%s", name);
        if (argument->text) write_word(stream, argument->text);
    }
}

/* Carries all that shapes the code and nothing else: the plan stands in for how it was searched,
 * and the options come in a fixed order, so that the command reproduces itself too. */
static const char *regenerating_command(const Request *request, const fftc_plan *plan,
                                        const char *name) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    const Kernel *kernel = request->kernel;
    char *command = NULL;
    size_t bytes = 0;
    FILE *stream = open_memstream(&command, &bytes);
    if (stream) {
        fprintf(stream, "fftc gen %s", kernel->name);
        if (request->size) write_word(stream, request->size);
        for (size_t i = 0; i < MAX_OPTION_TABLES && kernel->options[i]; i++)
            for (const Option *option = kernel->options[i]; option->name; option++)
                write_option(stream, request, option_long_name(option));
        fprintf(stream, " --type %s --isa %s --name %s", type_name(requested_type(request)),
                fftc_isa_name(info->isa), name);
        write_option(stream, request, "small-code");
        write_option(stream, request, "startup-tables");
        fputs(" --plan", stream);
        write_word(stream, info->text);
        const bool complete = !ferror(stream);
        if (fclose(stream) == 0 && complete) return defer(free, command) ? command : NULL;
    }
    free(command);
    record_failure(EXIT_FAILURE, "out of memory");
    return NULL;
}

typedef struct {
    const char *path;
    char *text;
} GeneratedFile;

static bool write_both(const char *folder, const GeneratedFile files[2]) {
    if (!make_folders(folder)) return fail("cannot make folder %s: %s", folder, strerror(errno));
    Output *outputs[2];
    for (size_t i = 0; i < 2; i++) {
        outputs[i] = open_output(files[i].path);
        if (!outputs[i]) return false;
        fputs(files[i].text, outputs[i]->stream);
        if (!close_output(outputs[i])) return false;
    }
    return commit_output(outputs[0]) && commit_output(outputs[1]);
}

static void report_files(const Request *request, const fftc_plan *plan, const char *command,
                         const GeneratedFile files[2]) {
    if (!option_given(request->arguments, "json")) {
        print_plan_heading(plan);
        print_plan_costs(plan);
        print_fact("wrote", "%s (%s) and %s", files[0].path, as_bytes(strlen(files[0].text)).text,
                   files[1].path);
        return;
    }
    Json json = {0};
    json_open(&json, NULL, '{');
    json_plan_members(&json, plan);
    json_text(&json, "source", files[0].path);
    json_text(&json, "header", files[1].path);
    json_count(&json, "source_bytes", strlen(files[0].text));
    json_text(&json, "command", command);
    json_close(&json, '}');
}

static bool generate(const Request *request) {
    const char *name = option_text(request->arguments, "name", default_name(request));
    fftc_plan *plan = NULL;
    if (!name || !check_name(name) || !plan_for_any_target(request, true, &plan)) return false;
    const fftc_generate_options options = {
        .name = name,
        .command = regenerating_command(request, plan, name),
        .startup_tables = option_given(request->arguments, "startup-tables"),
    };
    const char *folder = option_text(request->arguments, "output", ".");
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    GeneratedFile files[2] = {{.path = format_text("%s%s%s.c", folder, slash, name)},
                              {.path = format_text("%s%s%s.h", folder, slash, name)}};
    if (!options.command || !files[0].path || !files[1].path ||
        !succeeded(fftc_generate(plan, &options, &files[0].text, &files[1].text)))
        return false;
    const bool written = write_both(folder, files);
    if (written) report_files(request, plan, options.command, files);
    fftc_free(files[0].text);
    fftc_free(files[1].text);
    return written;
}

const Verb gen_verb = {
    .name = "gen",
    .summary = "Write a kernel as a C file and a header that need no library.",
    .subject = "KERNEL",
    .groups = kernel_groups,
    .options = {gen_options, planning_options},
    .perform = generate,
};
