/* fftc manual: the man page, from the same tables as --help. */
#include <stdio.h>

#include "verbs/verbs.h"

/* Prints text so that roff takes none of it for a request or an escape. */
static void print_escaped(const char *text) {
    fputs("\\&", stdout);
    for (; *text; text++) {
        switch (*text) {
        case '-': fputs("\\-", stdout); break;
        case '\\': fputs("\\e", stdout); break;
        case '\'': fputs("\\(aq", stdout); break;
        case '|': fputs("|\\:", stdout); break;
        default: putchar(*text);
        }
    }
}

static void print_line(const char *before, const char *text) {
    fputs(before, stdout);
    print_escaped(text);
    putchar('\n');
}

static void print_entry(const char *prefix, const char *term, const char *text) {
    printf(".TP\n\\fB%s", prefix);
    print_escaped(term);
    print_line("\\fR\n", text);
}

static void print_options(const Option *options) {
    for (const Option *option = options; option && option->name; option++) {
        fputs(".TP\n\\fB", stdout);
        if (option_letter(option)) printf("\\-%c, ", option_letter(option));
        fputs("\\-\\-", stdout);
        print_escaped(option_long_name(option));
        fputs("\\fR \\fI", stdout);
        print_escaped(option->value ? option->value : "");
        print_line("\\fR\n", option->help);
    }
}

static bool offers(const Verb *verb, const Option *table) {
    for (size_t i = 0; i < MAX_OPTION_TABLES; i++)
        if (verb->options[i] == table) return true;
    return false;
}

/* Prints a table once, under the first verb that offers it, and names all that do. */
static void print_verb_options(const Verb *verb, const Option *table) {
    size_t offered = 0;
    for (const Verb *const *other = verbs; *other; other++) {
        if (!offers(*other, table)) continue;
        if (offered == 0 && *other != verb) return;
        printf("%s%s", offered++ ? ", " : ".SS For ", (*other)->name);
    }
    putchar('\n');
    print_options(table);
}

/* Neighbours that have the same options and examples share one description. */
static bool described_alike(const Kernel *a, const Kernel *b) {
    for (size_t i = 0; i < MAX_OPTION_TABLES; i++)
        if (a->options[i] != b->options[i]) return false;
    return b->name && a->run_options == b->run_options && a->examples == b->examples;
}

static void print_group(const Kernel *group) {
    for (const Kernel *first = group, *end = NULL; first->name; first = end) {
        for (end = first; described_alike(first, end); end++)
            printf("%s%s", end == first ? ".SS " : ", ", end->name);
        putchar('\n');
        for (const Kernel *kernel = first; kernel < end; kernel++)
            print_entry("", kernel->name, kernel->summary);
        if (first->size_help) print_entry("", "SIZE", first->size_help);
        for (size_t i = 0; i < MAX_OPTION_TABLES; i++) print_options(first->options[i]);
        print_options(first->run_options);
        for (const Example *example = first->examples; example && example->command; example++)
            print_entry("fftc ", example->command, example->purpose);
    }
}

static bool print_manual(const Request *request) {
    (void)request;
    printf(".TH FFTC 1 \"\" \"fftc %s\" \"User Commands\"\n.nh\n.ad l\n", fftc_version());
    puts(".SH NAME\nfftc \\- compiler for FFTs and polyphase filters\n"
         ".SH SYNOPSIS\n.B fftc\n.I VERB KERNEL\n.RI [ SIZE ]\n.RI [ options ]\n.br\n"
         ".B fftc\n.RI [ VERB\n.RI [ KERNEL ]]\n.B \\-\\-help\n.br\n.B fftc \\-\\-version\n"
         ".SH DESCRIPTION\nfftc compiles a transform or a filter, for one size and one machine, "
         "into vector code.\nIt runs that code at once, or writes it as C that needs no library.\n"
         ".SH VERBS");
    for (const Verb *const *verb = verbs; *verb; verb++)
        print_entry("", (*verb)->name, (*verb)->summary);
    puts(".SH OPTIONS");
    for (const Verb *const *verb = verbs; *verb; verb++)
        for (size_t i = 0; i < MAX_OPTION_TABLES && (*verb)->options[i]; i++)
            print_verb_options(*verb, (*verb)->options[i]);
    for (const Verb *const *verb = verbs; *verb; verb++) {
        if (!(*verb)->groups || (verb != verbs && verb[-1]->groups == (*verb)->groups)) continue;
        printf(".SH %sS\n", (*verb)->subject);
        for (const Kernel *const *group = (*verb)->groups; *group; group++) print_group(*group);
    }
    puts(".SH ENVIRONMENT");
    print_entry("", "FFTC_ISA", "Lowers the instruction set that native stands for.");
    print_entry("", "FFTC_ROUTE", "Replaces --route auto.");
    print_entry("", "FFTC_EFFORT", "Replaces --effort adaptive.");
    print_entry("", "FFTC_CC", "The compiler of --route compiler. Default: cc.");
    print_entry("", "XDG_CACHE_HOME",
                "Plans chosen by timing are kept in fftc/wisdom under it. Default: ~/.cache.");
    puts(".SH EXIT STATUS\n0 done, 2 bad usage, 1 anything else, with the cause on standard "
         "error.");
    return true;
}

const Verb manual_verb = {
    .name = "manual",
    .summary = "Print the man page.",
    .perform = print_manual,
};
