#include "base/options.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/support.h"

/* Counts pass through a double, which is exact below this. */
static const double count_limit = 0x1p53;

char option_letter(const Option *option) {
    if (option->name[1] != ',') return '\0';
    return option->name[0];
}

const char *option_long_name(const Option *option) {
    return option->name + (option_letter(option) ? 2 : 0);
}

static const Option *find_option(const Option *const *tables, const char *word, size_t length) {
    for (; *tables; tables++) {
        for (const Option *option = *tables; option->name; option++) {
            const char *name = option_long_name(option);
            if (word[1] != '-' ? length == 2 && word[1] == option_letter(option)
                               : strlen(name) == length - 2 && !strncmp(name, word + 2, length - 2))
                return option;
        }
    }
    return NULL;
}

static bool parse_choice(Argument *argument) {
    const char *choice = argument->option->value;
    for (int index = 0; *choice; index++) {
        const size_t length = strcspn(choice, "|");
        if (strlen(argument->text) == length && strncmp(choice, argument->text, length) == 0) {
            argument->numbers[0] = index;
            return true;
        }
        choice += length + (choice[length] == '|');
    }
    return fail_usage("--%s takes %s, not '%s'", option_long_name(argument->option),
                      argument->option->value, argument->text);
}

static bool suits(OptionKind kind, double number) {
    const bool whole = number == floor(number) && number < count_limit;
    switch (kind) {
    case OPTION_COUNT: return whole && number >= 1;
    case OPTION_WHOLE: return whole && number >= 0;
    case OPTION_POSITIVE: return isfinite(number) && number > 0;
    default: return isfinite(number);
    }
}

static bool parse_numbers(Argument *argument) {
    static const char *const wanted[] = {
        [OPTION_COUNT] = "a whole number from 1 to 2^53",
        [OPTION_WHOLE] = "a whole number from 0 to 2^53",
        [OPTION_NUMBER] = "a finite number, with a point for decimals",
        [OPTION_POSITIVE] = "a finite number above 0, with a point for decimals",
        [OPTION_NUMBERS] = "finite numbers parted by commas",
    };
    const OptionKind kind = argument->option->kind;
    for (const char *at = argument->text;;) {
        char *end = NULL;
        const double number = strtod(at, &end);
        if (end == at || !suits(kind, number)) break;
        argument->numbers[argument->number_count++] = number;
        if (*end == '\0') return true;
        if (*end != ',' || kind != OPTION_NUMBERS) break;
        at = end + 1;
    }
    return fail_usage("--%s takes %s, not '%s'", option_long_name(argument->option), wanted[kind],
                      argument->text);
}

static bool parse_value(Argument *argument) {
    const OptionKind kind = argument->option->kind;
    if (!*argument->text) return fail_usage("--%s is empty", option_long_name(argument->option));
    if (kind == OPTION_TEXT || kind == OPTION_TEXTS || kind == OPTION_FILE) return true;
    argument->numbers = allocate(strlen(argument->text), sizeof(double));
    if (!argument->numbers) return false;
    return kind == OPTION_CHOICE ? parse_choice(argument) : parse_numbers(argument);
}

static bool is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0' && !isdigit((unsigned char)word[1]);
}

bool parse_arguments(Arguments *arguments, const Option *const *tables, size_t count,
                     char *const *words) {
    *arguments = (Arguments){.given = allocate(count, sizeof(Argument))};
    if (!arguments->given) return false;
    for (size_t i = 0; i < count; i++) {
        const char *word = words[i];
        if (!is_option(word)) {
            if (arguments->word_count == COUNT_OF(arguments->words))
                return fail_usage("unexpected argument '%s'", word);
            arguments->words[arguments->word_count++] = word;
            continue;
        }
        const size_t length = strcspn(word, "=");
        const Option *option = find_option(tables, word, length);
        if (!option) return fail_usage("this command has no option %.*s", (int)length, word);
        const char *name = option_long_name(option);
        if (option->kind != OPTION_TEXTS && option_given(arguments, name))
            return fail_usage("--%s is given twice", name);

        Argument argument = {.option = option, .text = word[length] ? word + length + 1 : NULL};
        if (option->kind == OPTION_FLAG) {
            if (argument.text) return fail_usage("--%s takes no value", name);
        } else {
            if (!argument.text && (i + 1 == count || strncmp(words[i + 1], "--", 2) == 0))
                return fail_usage("--%s needs a value: %s", name, option->value);
            if (!argument.text) argument.text = words[++i];
            if (!parse_value(&argument)) return false;
        }
        arguments->given[arguments->count++] = argument;
    }
    return true;
}

const Argument *find_argument(const Arguments *arguments, const char *name, size_t index) {
    for (size_t i = 0; i < arguments->count; i++)
        if (strcmp(option_long_name(arguments->given[i].option), name) == 0 && index-- == 0)
            return &arguments->given[i];
    return NULL;
}

bool option_given(const Arguments *arguments, const char *name) {
    return find_argument(arguments, name, 0) != NULL;
}

const char *option_text(const Arguments *arguments, const char *name, const char *fallback) {
    const Argument *argument = find_argument(arguments, name, 0);
    return argument ? argument->text : fallback;
}

double option_number(const Arguments *arguments, const char *name, double fallback) {
    const Argument *argument = find_argument(arguments, name, 0);
    return argument ? argument->numbers[0] : fallback;
}

size_t option_count(const Arguments *arguments, const char *name, size_t fallback) {
    const Argument *argument = find_argument(arguments, name, 0);
    return argument ? (size_t)argument->numbers[0] : fallback;
}

int option_choice(const Arguments *arguments, const char *name, int fallback) {
    return (int)option_number(arguments, name, fallback);
}

size_t option_numbers(const Arguments *arguments, const char *name, const double **numbers) {
    const Argument *argument = find_argument(arguments, name, 0);
    *numbers = argument ? argument->numbers : NULL;
    return argument ? argument->number_count : 0;
}

bool require_option(const Arguments *arguments, const char *name) {
    return option_given(arguments, name) || fail_usage("this command needs --%s", name);
}

bool refuse_options(const Arguments *arguments, const char *names, const char *context) {
    for (size_t i = 0; i < arguments->count; i++) {
        const char *name = option_long_name(arguments->given[i].option);
        if (is_one_of(name, names)) return fail_usage("--%s does not apply %s", name, context);
    }
    return true;
}

bool parse_shape(const char *text, size_t max_rank, size_t *shape, size_t *rank) {
    if (!text) return fail_usage("this command needs a SIZE after the kernel, such as 1024");
    size_t points = 1;
    *rank = 0;
    for (const char *at = text; isdigit((unsigned char)*at);) {
        char *end = NULL;
        const unsigned long long length = strtoull(at, &end, 10);
        if (*end != '\0' && *end != 'x' && *end != 'X') break;
        if (length == 0) return fail_usage("size %s: a length must be at least 1, not 0", text);
        /* The margin keeps byte counts and strides from overflowing. */
        if (length > PTRDIFF_MAX / 64 / points) return fail_usage("size %s is too large", text);
        if (*rank == max_rank)
            return fail_usage("size %s has too many axes; the most is %zu", text, max_rank);
        points *= (size_t)length;
        shape[(*rank)++] = (size_t)length;
        if (*end == '\0') return true;
        at = end + 1;
    }
    return fail_usage("'%s' is no size; write a positive whole number, such as 1024%s", text,
                      max_rank > 1 ? ", or a shape, such as 256x256" : "");
}

bool parse_length(const char *text, size_t *length) {
    size_t rank = 0;
    return parse_shape(text, 1, length, &rank);
}
