/* Finds the verb and the kernel, parses their options and reports the outcome. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "plots/plots.h"
#include "verbs/verbs.h"

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool find_verb(const char *name, const Verb **found) {
    for (const Verb *const *verb = verbs; *verb; verb++)
        if (strcmp((*verb)->name, name) == 0) *found = *verb;
    return *found || fail_usage("'%s' is no verb; write fftc VERB KERNEL [SIZE]", name);
}

/* `name` is null if the second word is missing. */
static bool find_kernel(const Verb *verb, const char *name, Request *request) {
    const char *names = "";
    const Kernel *kernel = NULL;
    for (size_t i = 0; names && (kernel = kernel_at(verb, i)); i++) {
        if (name && strcmp(kernel->name, name) == 0) {
            request->kernel = kernel;
            return true;
        }
        names = format_text("%s%s%s", names, i ? ", " : "", kernel->name);
    }
    if (!names) return false;
    if (!name) return fail_usage("%s must be followed by one of: %s", verb->name, names);
    return fail_usage("%s does not know '%s'; choose from: %s", verb->name, name, names);
}

static bool perform(const Verb *verb, Request *request, size_t count, char *const *words) {
    Arguments *arguments = allocate(1, sizeof *arguments);
    const OptionTables options = option_tables(verb, request->kernel);
    if (!arguments || !parse_arguments(arguments, options.tables, count, words)) return false;
    const size_t most_words = request->kernel ? 2U + (request->kernel->size_help != NULL) : 1;
    if (arguments->word_count > most_words)
        return fail_usage("unexpected argument '%s'", arguments->words[most_words]);
    request->arguments = arguments;
    request->size = arguments->words[2];
    const char *plot = option_text(arguments, "plot", NULL);
    return (!plot || check_plot_path(plot)) && verb->perform(request);
}

static bool dispatch(const Verb **verb, Request *request, size_t count, char *const *words) {
    if (count == 0) return fail_usage("no verb given; write fftc VERB KERNEL [SIZE] [options]");
    if (strcmp(words[0], "--version") == 0) {
        printf("fftc %s\n", fftc_version());
        return true;
    }
    bool help = strcmp(words[0], "help") == 0 || asks_for_help(words[0]);
    if (help) {
        words++;
        count--;
    }
    for (size_t i = 0; i < count; i++) help = help || asks_for_help(words[i]);

    if (count > 0 && !find_verb(words[0], verb)) return false;
    const char *kernel_name = count > 1 && words[1][0] != '-' ? words[1] : NULL;
    const bool needs_kernel = *verb && (*verb)->groups && (kernel_name || !help);
    if (needs_kernel && !find_kernel(*verb, kernel_name, request)) return false;
    if (!help) return perform(*verb, request, count, words);
    print_help(*verb, request->kernel);
    return true;
}

static void report_failure(const Verb *verb, const Kernel *kernel) {
    fprintf(stderr, "fftc: %s\n", failure_message());
    if (failure_status() != EXIT_USAGE) return;
    fputs("See 'fftc ", stderr);
    if (verb) fprintf(stderr, "%s ", verb->name);
    if (kernel) fprintf(stderr, "%s ", kernel->name);
    fputs("--help'.\n", stderr);
}

/* The command never calls setlocale, so numbers read and print the same everywhere. */
int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails a write, as a full disk does */
    const Verb *verb = NULL;
    Request request = {0};
    bool done = dispatch(&verb, &request, argc > 0 ? (size_t)argc - 1 : 0, argv + 1);
    if (done && (fflush(stdout) != 0 || ferror(stdout)))
        done = fail("cannot write standard output: %s", strerror(errno));
    if (!done) report_failure(verb, request.kernel);
    release_all();
    return done ? EXIT_SUCCESS : failure_status();
}
