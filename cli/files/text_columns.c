/* What each column of a table is: from --columns, else from the header, else from its values. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "files/text.h"

/* In the order of Role. */
static const char *const role_names[] = {"value", "re", "im", "time", "skip"};

static const char time_names[] =
    "time t seconds second sec secs s ms us timestamp zeit temps tiempo";
static const char index_names[] =
    "index idx n k no bin frequency freq date datetime tap row unnamed";

/* With fewer rows, a first column may rise evenly by chance. */
enum { FEWEST_RISING_ROWS = 3, FEWEST_TELLING_ROWS = 8 };

bool parse_given_roles(Text *text) {
    if (!text->source->columns) return true;
    char *rest = format_text("%s", text->source->columns);
    text->roles = allocate(strlen(text->source->columns) + 1, sizeof(Role));
    if (!rest || !text->roles) return false;
    bool has_values = false, paired = true;
    Role previous = ROLE_SKIP;
    for (const char *word = NULL; (word = strsep(&rest, ","));) {
        size_t role = 0;
        while (role < COUNT_OF(role_names) && strcmp(word, role_names[role]) != 0) role++;
        if (role == COUNT_OF(role_names))
            return fail_usage("--columns takes value, re, im, time and skip, not '%s'", word);
        has_values = has_values || role < ROLE_TIME;
        paired = paired && (role == ROLE_IM) == (previous == ROLE_RE);
        text->roles[text->role_count++] = previous = (Role)role;
    }
    if (!paired || previous == ROLE_RE) return fail_usage("--columns needs each re followed by im");
    return has_values || fail_usage("--columns needs at least one value, or re,im");
}

/* Whether one of the runs of letters in a name, or with `first_only` the first, is in `words`. */
static bool has_word(const char *name, const char *words, bool first_only) {
    while (*name) {
        char word[16] = "";
        size_t length = 0;
        for (; isalpha((unsigned char)*name); name++)
            if (length + 1 < sizeof word) word[length++] = *name;
        if (length > 0 && is_one_of(word, words)) return true;
        if (length > 0 && first_only) break;
        if (*name) name++;
    }
    return false;
}

static bool names_pair(const char *first, const char *second) {
    return (has_word(first, "re real realteil", false) &&
            has_word(second, "im imag imaginary imagin imaginaerteil", false)) ||
           (has_word(first, "i", false) && has_word(second, "q", false));
}

bool has_known_name(const Cells *header) {
    for (size_t i = 0; i < header->count; i++) {
        const char *name = header->cells[i].text;
        if (has_word(name, "value time frequency bin index", true)) return true;
        if (i > 0 && names_pair(header->cells[i - 1].text, name)) return true;
    }
    return false;
}

static size_t row_count(const Text *text) { return text->body.count / text->columns; }

static const Cell *cell_at(const Text *text, size_t row, size_t column) {
    return &text->body.cells[row * text->columns + column];
}

static const char *column_name(const Text *text, size_t column) {
    return text->header.count ? text->header.cells[column].text : "";
}

/* NaN if the cell is no real number. */
static double real_at(const Text *text, size_t row, size_t column) {
    Number number;
    const bool read = parse_number(cell_at(text, row, column)->text, text->decimal, &number);
    return read && !number.is_complex ? number.re : NAN;
}

typedef struct {
    double step;   /* the mean */
    double jitter; /* the farthest that a step is from the mean, as a part of it */
    bool rises, is_whole;
    size_t uneven_row; /* the first whose step is far from the mean, or 0 */
} Trend;

static Trend find_trend(const Text *text, size_t column) {
    const size_t rows = row_count(text);
    double previous = real_at(text, 0, column);
    Trend trend = {.step = (real_at(text, rows - 1, column) - previous) / (double)(rows - 1),
                   .rises = rows > 1,
                   .is_whole = true};
    for (size_t row = 1; row < rows; row++) {
        const double value = real_at(text, row, column);
        trend.rises = trend.rises && value > previous;
        trend.is_whole = trend.is_whole && value == floor(value);
        /* Times printed with few digits jitter, but a dropped sample is off by a whole step. */
        const double jitter = fabs((value - previous) / trend.step - 1);
        if (!trend.uneven_row && !(trend.step > 0 && jitter < 0.4)) trend.uneven_row = row;
        trend.jitter = fmax(trend.jitter, jitter);
        previous = value;
    }
    return trend;
}

/* Whether a column is empty, or has a name and holds only remarks. */
static bool holds_no_numbers(const Text *text, size_t column) {
    for (size_t row = 0; row < row_count(text); row++) {
        const char *cell = cell_at(text, row, column)->text;
        Number number;
        if (*cell && (!*column_name(text, column) || strpbrk(cell, "0123456789") ||
                      parse_number(cell, text->decimal, &number)))
            return false;
    }
    return true;
}

static Role role_by_name(const Text *text, size_t column, bool leads) {
    const char *name = column_name(text, column);
    if (holds_no_numbers(text, column) || is_timestamp(cell_at(text, 0, column)->text))
        return ROLE_SKIP;
    const char *next_name = column + 1 < text->columns ? column_name(text, column + 1) : "";
    if (names_pair(name, next_name)) return ROLE_RE;
    if (names_pair(next_name, name)) return ROLE_IM;

    if (has_word(name, "time", true)) return ROLE_TIME;
    /* A short name such as t or n may as well be a signal's, unless its column leads and rises. */
    if (!leads || column + 1 == text->columns) return ROLE_VALUE;
    if (has_word(name, "frequency bin index", true)) return ROLE_SKIP;
    if (!find_trend(text, column).rises) return ROLE_VALUE;
    if (has_word(name, time_names, true)) return ROLE_TIME;
    return has_word(name, index_names, true) ? ROLE_SKIP : ROLE_VALUE;
}

static bool has_complex_cell(const Text *text) {
    for (size_t i = 0; i < text->body.count; i++) {
        Number number;
        const char *cell = text->body.cells[i].text;
        if (strpbrk(cell, "ijIJ") && parse_number(cell, text->decimal, &number)) return true;
    }
    return false;
}

/* Decides whether the first of several columns of values is really an axis. */
static bool find_axis(Text *text, size_t first, size_t values) {
    const Trend trend = find_trend(text, first);
    if (row_count(text) < FEWEST_RISING_ROWS || !trend.rises) return true;
    const bool is_named = text->header.count > 0;
    if (is_named && has_word(column_name(text, first), "value left channel ch", true)) return true;
    const bool could_be_pair =
        values == 2 && !is_named && !text->source->real_only && !has_complex_cell(text);
    const bool is_telling = row_count(text) >= FEWEST_TELLING_ROWS && !trend.is_whole;
    if (trend.jitter > 0.05 && row_count(text) < FEWEST_TELLING_ROWS) return true;
    if (trend.uneven_row || (could_be_pair && !is_telling))
        return fail_at(text, cell_at(text, 0, first)->line,
                       "column %zu rises %s, so it may be time, an index or data; %s", first + 1,
                       trend.uneven_row ? "unevenly" : "evenly",
                       way_out(text, "say which with --columns, such as time,value or re,im",
                               "add a header, such as index,value or re,im"));
    text->roles[first] = trend.is_whole ? ROLE_SKIP : ROLE_TIME;
    note("%s: taking column %zu as %s, since it rises evenly%s", text->name, first + 1,
         trend.is_whole ? "an index" : "time", way_out(text, "; --columns says otherwise", ""));
    return true;
}

static size_t count_role(const Text *text, Role role, size_t *first) {
    size_t count = 0;
    for (size_t column = text->columns; column-- > 0;) {
        if (text->roles[column] != role) continue;
        *first = column;
        count++;
    }
    return count;
}

static bool infer_roles(Text *text) {
    bool leads = true, has_axis = false;
    for (size_t column = 0; column < text->columns; column++) {
        const Role role = text->roles[column] = role_by_name(text, column, leads);
        if (role == ROLE_RE || role == ROLE_IM)
            text->roles[++column] = role == ROLE_RE ? ROLE_IM : ROLE_RE;
        leads = leads && role >= ROLE_TIME;
        has_axis = has_axis || (role >= ROLE_TIME && !holds_no_numbers(text, column));
    }
    size_t first = 0, pair = 0;
    const size_t pairs = count_role(text, ROLE_RE, &pair);
    size_t values = count_role(text, ROLE_VALUE, &first);
    if (values + pairs == 0)
        return fail_at(text, cell_at(text, 0, 0)->line, "no column holds samples; %s",
                       way_out(text, "say which does with --columns", "remove the header"));
    if (text->source->as_matrix) return true;
    const bool leads_others = pairs > 0 ? values > 0 && first < pair : values > 1;
    if (!has_axis && leads_others && !find_axis(text, first, values + 2 * pairs)) return false;

    values = count_role(text, ROLE_VALUE, &first);
    if (values != 2 || pairs > 0 || row_count(text) == 1 || text->header.count > 0 ||
        text->source->real_only || text->roles[first + 1] != ROLE_VALUE || has_complex_cell(text))
        return true;
    text->roles[first] = ROLE_RE;
    text->roles[first + 1] = ROLE_IM;
    note("%s: taking columns %zu and %zu as real and imaginary parts%s", text->name, first + 1,
         first + 2, way_out(text, "; for two channels, add --columns", ""));
    return true;
}

bool choose_roles(Text *text) {
    if (text->roles)
        return text->role_count == text->columns ||
               fail_at(text, text->body.cells[0].line,
                       "there are %zu columns, but --columns has %zu", text->columns,
                       text->role_count);
    text->roles = allocate(text->columns, sizeof(Role));
    return text->roles && (text->is_list || infer_roles(text));
}

double rate_from_time(const Text *text) {
    size_t column = 0;
    if (count_role(text, ROLE_TIME, &column) == 0) return 0;
    const Trend trend = find_trend(text, column);
    if (!isfinite(trend.step)) {
        const size_t last = row_count(text) - 1,
                     row = isfinite(real_at(text, 0, column)) ? last : 0;
        if (last)
            note("%s, line %zu: the time is not a number, so the column gives no rate", text->name,
                 cell_at(text, row, column)->line);
        return 0;
    }
    if (trend.uneven_row) {
        note("%s, line %zu: time does not rise evenly, but the samples are taken as evenly spaced",
             text->name, cell_at(text, trend.uneven_row, column)->line);
        return 0;
    }
    const char *name = column_name(text, column);
    double units_a_second = 1;
    if (has_word(name, "ms msec millis milliseconds", false)) units_a_second = 1e3;
    if (has_word(name, "us usec micros microseconds", false)) units_a_second = 1e6;
    if (has_word(name, "ns nanoseconds", false)) units_a_second = 1e9;
    if (has_word(name, "min minutes", false)) units_a_second = 1.0 / 60;
    if (has_word(name, "h hours", false)) units_a_second = 1.0 / 3600;
    const double rate = units_a_second / trend.step;
    /* Times are printed rounded, while rates are mostly whole. */
    if (fabs(rate - rint(rate)) < 1e-6 * rate) return rint(rate);
    return isfinite(rate) ? rate : 0;
}
