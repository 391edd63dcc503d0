/* fftc completion: a bash completion script, from the same tables as --help. */
#include <stdio.h>

#include "verbs/verbs.h"

/* An option is listed as NAME for a flag, NAME=a|b for a choice, NAME=/ for a path and NAME= for
 * any other value. */
static const char script_end[] =
    "    esac\n"
    "    for entry in $entries; do\n"
    "        if [[ $entry == \"$previous\"=* ]]; then\n"
    "            values=${entry#*=}\n"
    "            if [[ $values == / ]]; then\n"
    "                compopt -o filenames 2>/dev/null\n"
    "                mapfile -t COMPREPLY < <(compgen -f -- \"$current\")\n"
    "                return\n"
    "            fi\n"
    "            words=${values//|/ }\n"
    "            break\n"
    "        fi\n"
    "        words+=\" ${entry%%=*}\"\n"
    "    done\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
    "}\n"
    "complete -F _fftc fftc";

static void print_value(const Option *option) {
    if (option->kind != OPTION_FLAG) putchar('=');
    if (option->kind == OPTION_CHOICE) fputs(option->value, stdout);
    if (option->kind == OPTION_FILE) putchar('/');
}

static void print_options(const Verb *verb, const Kernel *kernel) {
    printf("    *' %s %s') entries='--help", verb->name, kernel->name);
    const OptionTables options = option_tables(verb, kernel);
    for (const Option *const *table = options.tables; *table; table++) {
        for (const Option *option = *table; option->name; option++) {
            printf(" --%s", option_long_name(option));
            print_value(option);
            if (!option_letter(option)) continue;
            printf(" -%c", option_letter(option));
            print_value(option);
        }
    }
    puts("' ;;");
}

static bool print_completion(const Request *request) {
    (void)request;
    fputs("# bash completion for fftc, printed by `fftc completion`.\n"
          "_fftc() {\n"
          "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
          "    local entries='' words='' entry values\n"
          "    case \"$COMP_CWORD ${COMP_WORDS[1]-} ${COMP_WORDS[2]-}\" in\n"
          "    '1 '*) entries='--help --version",
          stdout);
    for (const Verb *const *verb = verbs; *verb; verb++) printf(" %s", (*verb)->name);
    puts("' ;;");
    for (const Verb *const *verb = verbs; *verb; verb++) {
        const Kernel *kernel = NULL;
        printf("    '2 %s '*) entries='--help", (*verb)->name);
        for (size_t i = 0; (kernel = kernel_at(*verb, i)); i++) printf(" %s", kernel->name);
        puts("' ;;");
        for (size_t i = 0; (kernel = kernel_at(*verb, i)); i++) print_options(*verb, kernel);
    }
    puts(script_end);
    return true;
}

const Verb completion_verb = {
    .name = "completion",
    .summary = "Print the bash completion script.",
    .perform = print_completion,
};
