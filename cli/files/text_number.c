/* One cell of text as a real or complex number. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "files/text.h"

static const char digits[] = "0123456789";

static bool is_in(char character, const char *set) { return character && strchr(set, character); }

/* The length of a whole number such as 1,234,567 with this mark between its groups, or 0. */
static size_t grouped_length(const char *at, const char *marks) {
    const size_t first = strspn(at, digits);
    if (first == 0 || first > 3 || at[0] == '0' || !is_in(at[first], marks)) return 0;
    size_t length = first;
    while (at[length] == at[first] && strspn(at + length + 1, digits) == 3) length += 4;
    return length > first ? length : 0;
}

/* Copies an unsigned decimal number in the form that strtod takes, and returns its end. */
static const char *copy_decimal(const char *at, char point, char *out) {
    size_t length = grouped_length(at, point == '.' ? ",' " : ".' ");
    if (length == 0) length = strspn(at, digits);
    for (; length > 0; length--, at++)
        if (isdigit((unsigned char)*at)) *out++ = *at;
    if (*at == point) {
        *out++ = '.';
        for (at++; isdigit((unsigned char)*at); at++) *out++ = *at;
    }
    /* Fortran writes its exponents with a D. */
    if (is_in(*at, "eEdD") && isdigit((unsigned char)at[1 + is_in(at[1], "+-")])) {
        *out++ = 'e';
        *out++ = at[1];
        for (at += 2; isdigit((unsigned char)*at); at++) *out++ = *at;
    }
    *out = '\0';
    return at;
}

/* Reads a number without a sign and returns its end, or null. Infinities and NaN are read too, so
 * that they are refused by name and never taken for a header. */
static const char *scan_magnitude(const char *at, char point, double *value) {
    char *end = NULL;
    if (is_in(*at, "iInN") || (at[0] == '0' && is_in(at[1], "xX"))) {
        *value = strtod(at, &end);
        /* 0xffff may mean 65535 or -1, so only a hexadecimal float with its exponent will do. */
        const bool is_plain_hex = at[0] == '0' && at + strcspn(at, "pP") >= end;
        return end == at || is_plain_hex ? NULL : end;
    }
    char plain[MAX_NUMBER_BYTES + 1];
    at = copy_decimal(at, point, plain);
    *value = strtod(plain, &end);
    if (end == plain || *end) return NULL;
    return at + is_in(*at, "fFL");
}

/* Reads a signed term, such as -2.5, +3j, 4*i or -i, and returns its end, or null. */
static const char *scan_term(const char *at, char point, double *value, bool *is_imaginary) {
    const bool has_sign = is_in(*at, "+-");
    double sign = *at == '-' ? -1 : 1;
    if (has_sign) at += 1 + strspn(at + 1, " ");
    if (has_sign && at[0] == '-' && sign > 0) { /* "1+-2j", from a careless format string */
        sign = -1;
        at++;
    }
    const char *end = scan_magnitude(at, point, value);
    if (!end && !(has_sign && is_in(*at, "ij"))) return NULL;
    if (!end) *value = 1;
    at = end ? end : at;
    *value *= sign;
    const char *unit = at + (*at == '*');
    *is_imaginary = is_in(*unit, "ijIJ");
    return *is_imaginary ? unit + 1 : at;
}

static bool parse_with_point(const char *at, char point, Number *number) {
    const bool bracketed = *at == '(';
    if (bracketed) at += 1 + strspn(at + 1, " ");
    double value = 0;
    *number = (Number){0};
    at = scan_term(at, point, &value, &number->is_complex);
    if (!at) return false;
    *(number->is_complex ? &number->im : &number->re) = value;
    at += strspn(at, " ");
    if (!number->is_complex && is_in(*at, "+-")) {
        at = scan_term(at, point, &number->im, &number->is_complex);
        if (!at || !number->is_complex) return false;
        at += strspn(at, " ");
    }
    /* Brackets go round a complex number; round a real one they may be an accountant's minus. */
    return bracketed ? number->is_complex && strcmp(at, ")") == 0 : *at == '\0';
}

bool parse_number(const char *cell, DecimalMark decimal, Number *number) {
    if (strnlen(cell, MAX_NUMBER_BYTES + 1) > MAX_NUMBER_BYTES) return false;
    return (decimal != DECIMAL_COMMA && parse_with_point(cell, '.', number)) ||
           (decimal != DECIMAL_POINT && parse_with_point(cell, ',', number));
}

bool is_timestamp(const char *cell) {
    const size_t first = strspn(cell, digits);
    if (first == 0 || first > 4 || !is_in(cell[first], ":-/.")) return false;
    const char *rest = cell + first + 1;
    const size_t second = strspn(rest, digits);
    return second >= 1 && second <= 2 && (cell[first] == ':' || rest[second] == cell[first]);
}

bool choose_decimal_mark(Text *text) {
    if (text->decimal != DECIMAL_DETECT) return true;
    const Cell *doubtful = NULL;
    for (size_t i = 0; i < text->body.count; i++) {
        const Cell *cell = &text->body.cells[i];
        if (!strpbrk(cell->text, ".,")) continue;
        Number number;
        const bool by_point = parse_number(cell->text, DECIMAL_POINT, &number);
        const bool by_comma = parse_number(cell->text, DECIMAL_COMMA, &number);
        if (by_point != by_comma) {
            text->decimal = by_point ? DECIMAL_POINT : DECIMAL_COMMA;
            return true;
        }
        /* 1.234 alone is an everyday decimal; 1,234 could as well be a thousand. */
        if (by_point && !doubtful && strchr(cell->text, ',')) doubtful = cell;
    }
    text->decimal = DECIMAL_POINT;
    return !doubtful || fail_at(text, doubtful->line,
                                "the comma of '%s' may mark decimals or thousands; add --decimal "
                                "comma or --decimal point",
                                doubtful->text);
}
