/* Arrays pasted from a program: `float h[] = {0.1f, 0.2f};`, `h = [0.1 0.2 ...\n 0.3]';` or
 * `np.array([[1, 2], [3, 4]])`. Rows end at a semicolon or an inner bracket, never at a line end.
 */
#include <ctype.h>
#include <string.h>

#include "files/text.h"

enum { MAX_LIST_DEPTH = 2 };

typedef struct {
    Text *text;
    const char *at;
    char *out; /* where the next cell's text is copied */
    size_t line, row_start;
} List;

static const char *skip_space(const char *at) { return at + strspn(at, " \t\n"); }

/* The bracket that opens an array stands first or follows = or (, and a number follows it. That
 * tells it from the brackets of `h[64]` and of a header such as `time [s]`. */
static const char *find_opening(const char *content) {
    char previous = '=';
    for (const char *at = content; *at; at++) {
        if ((*at == '[' || *at == '{') && (previous == '=' || previous == '(')) {
            const char next = *skip_space(at + 1);
            if (next && strchr("0123456789+-.([{", next)) return at;
        }
        if (!isspace((unsigned char)*at)) previous = *at;
    }
    return NULL;
}

static void advance(List *list, const char *to) {
    for (; list->at < to; list->at++) list->line += *list->at == '\n';
}

static bool end_row(List *list) {
    Text *text = list->text;
    const size_t width = text->body.count - list->row_start;
    list->row_start = text->body.count;
    if (width == 0) return true;
    if (text->columns == 0) text->columns = width;
    return width == text->columns ||
           fail_at(text, list->line, "this row has %zu numbers, but the first has %zu", width,
                   text->columns);
}

/* The end of the number at `at`, which spans spaces only round a lone sign, as in 1 - 2i. */
static const char *number_end(const char *at) {
    for (;;) {
        at += strcspn(at, " \t\n,;[]{}\\");
        const char *sign = at + strspn(at, " ");
        if (!*sign || !strchr("+-", *sign) || sign[1] != ' ') return at;
        at = sign + 1 + strspn(sign + 1, " ");
    }
}

static bool take_number(List *list) {
    size_t length = (size_t)(number_end(list->at) - list->at);
    /* MATLAB's mark for a continued line may follow a number directly. */
    if (length > 3 && strncmp(list->at + length - 3, "...", 3) == 0) length -= 3;
    memcpy(list->out, list->at, length);
    const bool added = add_cell(list->text, &list->text->body, list->out, list->line);
    list->out += length + 1;
    list->at += length;
    return added;
}

static bool take_ellipsis(List *list) {
    list->at += 3 + strspn(list->at + 3, " \t");
    return *list->at == '\n' ||
           fail_at(list->text, list->line, "'%s' stands for numbers that were left out; %s", "...",
                   "paste the whole array");
}

static bool take_elements(List *list) {
    const size_t first_line = list->line;
    size_t depth = 0;
    bool follows_comma = false;
    do {
        advance(list, list->at + strspn(list->at, " \t\n\\"));
        const char next = *list->at;
        if (!next) return fail_at(list->text, first_line, "this array's %s is missing", "end");
        if (next == ',' && follows_comma)
            return fail_at(list->text, list->line, "a number is missing between %s", "two commas");
        follows_comma = next == ',';
        if (strchr("[{]};,", next)) {
            list->at++;
            depth += (size_t)((next == '[' || next == '{') - (next == ']' || next == '}'));
            if (depth > MAX_LIST_DEPTH)
                return fail_at(list->text, list->line, "arrays nest at most %d deep in text; %s",
                               MAX_LIST_DEPTH, "use .npy");
            if (next != ',' && !end_row(list)) return false;
        } else if (!(strncmp(list->at, "...", 3) == 0 ? take_ellipsis(list) : take_number(list))) {
            return false;
        }
    } while (depth > 0);
    return true;
}

/* A factor or a second array after the end would change the values, so only punctuation and a
 * NumPy dtype may follow. */
static bool check_end(List *list) {
    advance(list, list->at + strspn(list->at, " \t\n,"));
    if (strncmp(list->at, "dtype", 5) == 0) list->at += strcspn(list->at, ")\n");
    const char *rest = list->at + strspn(list->at, " \t\n;).'");
    /* MATLAB's ' conjugates as it transposes. */
    if (*list->at == '\'' && strpbrk(list->text->body.cells[0].text, "ij"))
        return fail_at(list->text, list->line, "%s conjugates a complex array; write .' or none",
                       "'");
    advance(list, rest);
    return !*rest ||
           fail_at(list->text, list->line,
                   "'%.*s' follows the array; keep one array of plain numbers in the file",
                   (int)strcspn(rest, "\n") % 64, rest);
}

bool split_list(Text *text) {
    const char *opening = find_opening(text->content);
    if (!opening) return true;
    List list = {text, text->content, allocate(2 * strlen(opening) + 1, 1), 1, 0};
    if (!list.out) return false;
    advance(&list, opening);
    text->is_list = true;
    text->decimal = DECIMAL_POINT;
    if (!take_elements(&list)) return false;
    if (text->body.count == 0) return fail("%s holds no numbers", text->name);
    return check_end(&list);
}
