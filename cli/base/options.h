/* Options as tables. Parsing, --help, the man page and completion all read the same ones.
 * Values are checked as they are parsed, so asking for one cannot fail. */
#ifndef CLI_BASE_OPTIONS_H
#define CLI_BASE_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_TEXTS,    /* text, and may be given several times */
    OPTION_FILE,     /* a path */
    OPTION_CHOICE,   /* one of the words in `value`, which are parted by | */
    OPTION_COUNT,    /* a whole number from 1 */
    OPTION_WHOLE,    /* a whole number from 0 */
    OPTION_NUMBER,   /* a finite number */
    OPTION_POSITIVE, /* a finite number above 0 */
    OPTION_NUMBERS   /* finite numbers parted by commas */
} OptionKind;

/* A table of options ends with a null name. */
typedef struct {
    const char *name; /* without the dashes; "i,input" has the short form -i too */
    OptionKind kind;
    const char *value; /* what help calls the value; null for a flag */
    const char *help;
} Option;

typedef struct {
    const Option *option;
    const char *text; /* null for a flag */
    double *numbers;  /* of the numeric kinds; for a choice, its index */
    size_t number_count;
} Argument;

typedef struct {
    Argument *given;
    size_t count;
    const char *words[3]; /* what is no option, in order: VERB KERNEL SIZE */
    size_t word_count;
} Arguments;

const char *option_long_name(const Option *option);

/* The letter of the short form, or 0. */
char option_letter(const Option *option);

/* Parses `count` words against a null-ended list of tables. The first option of a name counts. */
bool parse_arguments(Arguments *arguments, const Option *const *tables, size_t count,
                     char *const *words);

/* The `index`th use of an option, or null. */
const Argument *find_argument(const Arguments *arguments, const char *name, size_t index);

bool option_given(const Arguments *arguments, const char *name);
const char *option_text(const Arguments *arguments, const char *name, const char *fallback);
double option_number(const Arguments *arguments, const char *name, double fallback);
size_t option_count(const Arguments *arguments, const char *name, size_t fallback);

/* The index of the chosen word. */
int option_choice(const Arguments *arguments, const char *name, int fallback);

/* Points `numbers` at a list and returns its length, which is 0 if the option is absent. */
size_t option_numbers(const Arguments *arguments, const char *name, const double **numbers);

/* Fails with a usage message unless the option was given. */
bool require_option(const Arguments *arguments, const char *name);

/* Fails if any of the space-parted options was given; `context` completes "does not apply". */
bool refuse_options(const Arguments *arguments, const char *names, const char *context);

/* Reads SIZE, such as 1000 or 256x256, into at most `max_rank` lengths, none of them 0. */
bool parse_shape(const char *text, size_t max_rank, size_t *shape, size_t *rank);
bool parse_length(const char *text, size_t *length); /* a SIZE of one axis */

#endif
