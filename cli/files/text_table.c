/* Text in rows and columns: finds the separator, passes over a title and a header, and cuts the
 * rows into cells. */
#include <ctype.h>
#include <string.h>

#include "files/text.h"

static const char digits[] = "0123456789";

bool add_cell(const Text *text, Cells *cells, const char *cell, size_t line) {
    if (cells->count == MAX_TEXT_CELLS)
        return fail_at(text, line, "text may hold at most %d numbers; use .npy", MAX_TEXT_CELLS);
    if (cells->count == cells->capacity) {
        cells->capacity = cells->capacity ? 2 * cells->capacity : 64;
        cells->cells = reallocate(cells->cells, cells->capacity, sizeof(Cell));
        if (!cells->cells) return false;
    }
    cells->cells[cells->count++] = (Cell){cell, line};
    return true;
}

/* What the lines of numbers show about their separator. */
typedef struct {
    size_t lines, tabbed_lines, comma_lines;
    bool semicolon, bar;
    bool comma_parts;     /* some comma cannot be a decimal mark */
    bool comma_is_mark;   /* some comma can hardly be anything else */
    bool comma_ungrouped; /* some comma cannot stand between thousands */
    size_t first_line;    /* that has a comma */
    const char *first_text;
} Evidence;

/* Whether a line has digits and, but for the letters of numbers and timestamps, no word. */
static bool looks_numeric(const char *line, size_t length) {
    bool has_digit = false;
    for (size_t i = 0; i < length; i++) {
        has_digit = has_digit || isdigit((unsigned char)line[i]);
        if (!isalpha((unsigned char)line[i])) continue;
        if (i == 0 || !strchr("0123456789.*+-", line[i - 1])) return false;
    }
    return has_digit;
}

static void weigh_comma(Evidence *evidence, const char *line, const char *comma) {
    const char *start = comma, *end = comma + 1 + strspn(comma + 1, digits);
    while (start > line && isdigit((unsigned char)start[-1])) start--;
    const char before = (char)(start > line ? start[-1] : ' ');
    const bool in_exponent = before == 'e' || before == 'E' ||
                             (start > line + 1 && strchr("+-", before) && strchr("eE", start[-2]));
    const bool between_digits = start < comma && end > comma + 1;
    if (!between_digits || in_exponent || strchr(".,:", before) || *end == '.' || *end == ',')
        evidence->comma_parts = true;
    /* Nobody writes the integers 05 or -0, or a pair of columns inside a complex number. */
    if ((comma[1] == '0' && end > comma + 2) || (before == '-' && *start == '0') ||
        strchr(" \t", *end ? *end : '\n') || (before == ' ' && start > line))
        evidence->comma_is_mark = true;
    const bool leads = before != ',' && before != '.';
    if (end != comma + 4 || before == '.' || start == comma ||
        (leads && (comma - start > 3 || *start == '0')))
        evidence->comma_ungrouped = true;
}

/* Whether a space parts two numbers, and not thousands, a date and a time, or 1 + 2i. */
static bool parts_numbers(const char *space) {
    const char *next = space + strspn(space, " ");
    const size_t figures = strspn(next, digits);
    if (figures > 0) return figures != 3 && next[figures] != ':';
    return *next && strchr("+-.", *next) && next[1] != ' ';
}

static void weigh_line(Evidence *evidence, const char *line, size_t length, size_t number) {
    bool quoted = false, tabbed = false, spaced = false, has_comma = false;
    for (const char *at = line; at < line + length; at++) {
        if (*at == '"') quoted = !quoted;
        if (quoted) continue;
        tabbed = tabbed || *at == '\t';
        spaced = spaced || (*at == ' ' && isdigit((unsigned char)at[-1]) && parts_numbers(at));
        evidence->semicolon = evidence->semicolon || *at == ';';
        evidence->bar = evidence->bar || *at == '|';
        if (*at != ',') continue;
        has_comma = true;
        weigh_comma(evidence, line, at);
    }
    if (has_comma && evidence->comma_lines++ == 0) {
        evidence->first_line = number;
        evidence->first_text = line;
    }
    evidence->lines++;
    evidence->tabbed_lines += tabbed && !spaced;
}

typedef struct {
    Evidence numbers;
    Evidence mixed; /* lines with both digits and words, for a table that has labels */
    bool header_has_comma;
    bool has_header;
} Survey;

static Survey survey_lines(char *content) {
    Survey survey = {0};
    size_t number = 1;
    for (char *line = content; *line; number++) {
        line += strspn(line, " \t");
        char *end = line + strcspn(line, "\n"), *last = end;
        while (last > line && isspace((unsigned char)last[-1])) last--;
        /* Trailing blanks are no evidence of a separator. */
        memset(last, '\r', (size_t)(end - last));
        const size_t length = (size_t)(last - line);
        if (looks_numeric(line, length)) {
            weigh_line(&survey.numbers, line, length, number);
        } else if (length > strspn(line, ",;\t \"")) {
            weigh_line(&survey.mixed, line, length, number);
            if (survey.numbers.lines == 0) {
                survey.has_header = true;
                survey.header_has_comma = memchr(line, ',', length) != NULL;
            }
        }
        line = end + (*end == '\n');
    }
    return survey;
}

static bool refuse_doubtful_comma(const Text *text, const Evidence *evidence, const char *doubt) {
    const size_t length = strcspn(evidence->first_text, "\r\n");
    return fail_at(text, evidence->first_line, "'%.*s' %s", (int)(length < 40 ? length : 40),
                   evidence->first_text, doubt);
}

/* A space stands for any run of blanks. */
static bool choose_separator(Text *text, char *separator) {
    const Survey survey = survey_lines(text->content);
    const Evidence *evidence = survey.numbers.lines ? &survey.numbers : &survey.mixed;
    const bool all_tabbed = evidence->tabbed_lines > 0 && evidence->tabbed_lines == evidence->lines;
    *separator = all_tabbed ? '\t' : ' ';
    if (evidence->bar) *separator = '|';
    if (evidence->semicolon) *separator = ';';
    if (evidence->bar || evidence->semicolon || evidence->comma_lines == 0) return true;
    if (text->decimal == DECIMAL_COMMA) return true;

    /* Commas between thousands leave most rows with fewer of them, or the header with none. */
    const bool comma_in_every_row = evidence->comma_lines == evidence->lines;
    const bool named_in_commas = survey.has_header && survey.header_has_comma;
    if (!evidence->comma_ungrouped && !named_in_commas &&
        (!comma_in_every_row || all_tabbed || evidence->comma_is_mark || survey.has_header))
        return true;
    const bool may_be_mark = !evidence->comma_parts && text->decimal == DECIMAL_DETECT;
    if (may_be_mark && (evidence->comma_is_mark || !comma_in_every_row)) return true;
    if (may_be_mark && !named_in_commas && text->role_count < 2)
        return text->role_count == 1 || (survey.has_header && evidence->lines > 1) ||
               refuse_doubtful_comma(text, evidence,
                                     "may be two columns or one number with a decimal comma; add "
                                     "--decimal point or --decimal comma");
    *separator = ',';
    return true;
}

static char *trim(char *start, char *end) {
    while (start < end && isspace((unsigned char)*start)) start++;
    while (end > start && isspace((unsigned char)end[-1])) end--;
    *end = '\0';
    return start;
}

static char *unquote(char *cell) {
    const size_t length = strlen(cell);
    if (length < 2 || !strchr("\"'", cell[0]) || cell[length - 1] != cell[0]) return cell;
    return trim(cell + 1, cell + length - 1);
}

/* Between blanks, a lone sign joins the halves of a complex number, as in 1 - 2i. */
static char *cell_end(char *at, char separator) {
    for (bool quoted = false; *at; at++) {
        if (*at == '"') quoted = !quoted;
        if (quoted || (*at != separator && !(separator == ' ' && *at == '\t'))) continue;
        char *sign = at + (separator == ' ' ? strspn(at, " ") : 0);
        if ((*sign != '+' && *sign != '-') || sign[1] != ' ') break;
        at = sign + strspn(sign + 1, " ");
    }
    return at;
}

/* Replaces `row` by the line's cells, without empty ones at the end. */
static bool split_line(const Text *text, char *line, size_t number, char separator, Cells *row) {
    row->count = 0;
    for (bool more = true; more;) {
        if (separator == ' ') line += strspn(line, " \t");
        char *end = cell_end(line, separator);
        more = *end != '\0';
        if (!add_cell(text, row, unquote(trim(line, end)), number)) return false;
        line = end + more;
    }
    while (row->count > 0 && !*row->cells[row->count - 1].text) row->count--;
    return true;
}

static bool is_number(const char *cell) {
    Number number;
    return parse_number(cell, DECIMAL_DETECT, &number);
}

/* A row of data starts with a number or a timestamp, or has a number where --columns expects its
 * first. The rest need not be numbers yet: a slip there is an error, not a title. */
static bool starts_data(const Text *text, const Cells *row) {
    for (size_t i = 0; i < text->role_count; i++)
        if (text->roles[i] < ROLE_TIME) return i < row->count && is_number(row->cells[i].text);
    size_t first = 0, numbers = 0, words = 0;
    while (!*row->cells[first].text) first++;
    for (size_t i = first + 1; i < row->count; i++) {
        numbers += is_number(row->cells[i].text);
        words += isalpha((unsigned char)row->cells[i].text[0]) && !is_number(row->cells[i].text);
    }
    const char *cell = row->cells[first].text;
    if (is_timestamp(cell)) return numbers > 0;
    return is_number(cell) && (words == 0 || numbers > 0 || text->header.count == row->count);
}

/* Whether a line that was passed over looks more like damaged data than like a header. */
static bool resembles_data(const Cells *row) {
    for (size_t i = 0; i < row->count; i++) {
        const char *cell = row->cells[i].text, *figure = strpbrk(cell, digits);
        if (is_number(cell) || is_one_of(cell, "na n/a null none") || cell[0] == '#') return true;
        if (!figure || is_timestamp(cell)) continue;
        /* As in "ca.0.5" and "12x", but not "channel 2" or "64 taps". */
        if (strpbrk(figure, ".,") && is_number(figure)) return true;
        if (figure == cell + strspn(cell, "+-.(<>~$'") && !strchr(cell, ' ')) return true;
    }
    return false;
}

/* The last line before the data is the header, except that a row of units joins the names above. */
static bool take_header(Text *text, Cells *row) {
    const Cells earlier = text->header;
    if (earlier.count == row->count && has_known_name(&earlier) && !has_known_name(row) &&
        !resembles_data(row) && earlier.cells[0].line + 1 == row->cells[0].line) {
        for (size_t i = 0; i < row->count; i++) {
            earlier.cells[i].text = format_text("%s %s", earlier.cells[i].text, row->cells[i].text);
            if (!earlier.cells[i].text) return false;
        }
        return true;
    }
    text->header = *row;
    *row = earlier;
    return true;
}

static bool start_body(Text *text, const Cells *row, char separator) {
    Cells *header = &text->header;
    text->columns = row->count;
    if (header->count == row->count && resembles_data(header))
        return fail_at(text, header->cells[0].line,
                       "the line from '%.40s' is neither all numbers nor all names; correct it, %s",
                       header->cells[0].text,
                       way_out(text, "or pass over it with --skip-lines", "or start it with #"));
    if (resembles_data(header) && header->cells[0].line + 1 == row->cells[0].line)
        note("%s: taking line %zu as a title, though it has a number", text->name,
             header->cells[0].line);
    if (header->count == 0 && text->last_comment) {
        char *names = text->last_comment + strspn(text->last_comment, "#%/");
        if (!split_line(text, names, 1, separator, header)) return false;
        if (!has_known_name(header)) header->count = 0;
    }
    if (header->count > row->count && separator != ' ' && has_known_name(header))
        return fail_at(text, row->cells[0].line, "this row fills %zu of the header's %zu columns",
                       row->count, header->count);
    if (header->count != row->count) header->count = 0;
    return true;
}

/* The body of a C array without its braces wraps its numbers anyhow, and every line but the last
 * ends in a comma. */
static bool is_wrapped_list(const char *content) {
    size_t open_lines = 0;
    char last = '\0';
    for (const char *at = content;; at++) {
        if (isalpha((unsigned char)*at) && !strchr("eEfFijL", *at)) return false;
        if (*at == '\n' || !*at) {
            if (last && last != ',') return open_lines > 0 && !at[strspn(at, " \t\r\n")];
            if (!*at) return false;
            open_lines += last == ',';
            last = '\0';
        } else if (!isspace((unsigned char)*at)) {
            last = *at;
        }
    }
}

static bool add_row(Text *text, const Cells *row) {
    if (!text->is_list && row->count != text->columns)
        return fail_at(text, row->cells[0].line,
                       "this row, from '%.40s', has %zu value%s, but line %zu has %zu; complete or "
                       "remove it",
                       row->cells[0].text, row->count, row->count == 1 ? "" : "s",
                       text->body.cells[0].line, text->columns);
    for (size_t i = 0; i < row->count; i++)
        if (!add_cell(text, &text->body, row->cells[i].text, row->cells[i].line)) return false;
    return true;
}

bool split_table(Text *text) {
    char separator = ' ';
    if (!choose_separator(text, &separator)) return false;
    text->is_list = separator == ',' && is_wrapped_list(text->content);
    Cells row = {0};
    size_t number = 1;
    for (char *rest = text->content; rest; number++) {
        if (!split_line(text, strsep(&rest, "\n"), number, separator, &row)) return false;
        if (row.count == 0) continue;
        if (text->body.count == 0 && !starts_data(text, &row)) {
            if (!take_header(text, &row)) return false;
            continue;
        }
        if (text->body.count == 0 && !start_body(text, &row, separator)) return false;
        if (!add_row(text, &row)) return false;
    }
    if (text->is_list) text->columns = text->body.count;
    if (text->body.count > 0) return true;
    if (text->header.count == 0) return fail("%s holds no numbers", text->name);
    return fail_at(text, text->header.cells[0].line,
                   "no row of numbers is found up to here, at '%.40s'%s",
                   text->header.cells[0].text,
                   way_out(text, "; to pass over labels, add --columns, such as skip,value", ""));
}
