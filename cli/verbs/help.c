/* --help, from the tables of verbs, kernels and options. */
#include <stdio.h>
#include <string.h>

#include "verbs/verbs.h"

enum { HELP_COLUMN = 28, PAGE_WIDTH = 100 };

/* Prints a term, and beside it the text, wrapped between words. */
static void print_entry(const char *term, const char *text) {
    int column = printf("  %s", term);
    bool new_line = column >= HELP_COLUMN - 1;
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (new_line || column + 1 + length > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        const int gap = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        column += printf("%*s%.*s", gap, "", length, text);
        text += length + (text[length] == ' ');
        new_line = false;
    }
    putchar('\n');
}

/* Whether an earlier table has an option of the same name, which then stands for it. */
static bool is_hidden(const OptionTables *options, size_t table, const Option *option) {
    for (size_t i = 0; i < table; i++)
        for (const Option *earlier = options->tables[i]; earlier->name; earlier++)
            if (strcmp(option_long_name(earlier), option_long_name(option)) == 0) return true;
    return false;
}

static void print_options(const Verb *verb, const Kernel *kernel) {
    const OptionTables options = option_tables(verb, kernel);
    for (size_t table = 0; options.tables[table]; table++) {
        puts(table == 0 ? "\nOptions:" : "");
        for (const Option *option = options.tables[table]; option->name; option++) {
            if (is_hidden(&options, table, option)) continue;
            const char letter[] = {'-', option_letter(option), ',', ' ', '\0'};
            char term[256];
            snprintf(term, sizeof term, "%s--%s %s", letter[1] ? letter : "",
                     option_long_name(option), option->value ? option->value : "");
            print_entry(term, option->help);
        }
    }
}

static void print_examples(const Verb *verb, const Kernel *kernel, size_t most) {
    const size_t length = strlen(verb->name);
    for (const Example *example = kernel->examples; example && example->command; example++)
        if (strncmp(example->command, verb->name, length) == 0 && most > 0) {
            printf("  fftc %s\n      %s\n", example->command, example->purpose);
            most--;
        }
}

static void print_kernels(const Verb *verb) {
    printf("\n%s is one of:\n", verb->subject);
    const Kernel *kernel = NULL;
    for (size_t i = 0; (kernel = kernel_at(verb, i)); i++)
        print_entry(kernel->name, kernel->summary);
}

static void print_overview(void) {
    puts("fftc compiles FFTs and filters for one size and one machine, and runs them or writes "
         "them as C.\n\nUsage: fftc VERB KERNEL [SIZE] [options]\n       fftc VERB [KERNEL] "
         "--help\n       fftc --version\n\nVERB is one of:");
    for (const Verb *const *verb = verbs; *verb; verb++)
        print_entry((*verb)->name, (*verb)->summary);
    print_kernels(verbs[0]);
    puts("\nExamples:");
    for (const Verb *const *verb = verbs; *verb; verb++)
        if ((*verb)->groups) print_examples(*verb, (*verb)->groups[0], 1);
    puts("\nExit status: 0 done, 2 bad usage, 1 anything else.");
}

static void print_verb_help(const Verb *verb) {
    if (!verb->groups) {
        printf("Usage: fftc %s\n\n%s\n", verb->name, verb->summary);
        return;
    }
    printf("Usage: fftc %s %s [SIZE] [options]\n\n%s\n", verb->name, verb->subject, verb->summary);
    print_kernels(verb);
    print_options(verb, NULL);
    printf("\nEach %s adds options: see 'fftc %s %s --help'.\n\nExamples:\n", verb->subject,
           verb->name, verb->subject);
    for (const Kernel *const *group = verb->groups; *group; group++)
        print_examples(verb, *group, 2);
}

static void print_kernel_help(const Verb *verb, const Kernel *kernel) {
    printf("Usage: fftc %s %s %s[options]\n\n", verb->name, kernel->name,
           kernel->size_help ? "[SIZE] " : "");
    print_entry(verb->name, verb->summary);
    print_entry(kernel->name, kernel->summary);
    if (kernel->size_help) print_entry("SIZE", kernel->size_help);
    print_options(verb, kernel);
    puts("\nExamples:");
    print_examples(verb, kernel, SIZE_MAX);
}

void print_help(const Verb *verb, const Kernel *kernel) {
    if (kernel)
        print_kernel_help(verb, kernel);
    else if (verb)
        print_verb_help(verb);
    else
        print_overview();
}
