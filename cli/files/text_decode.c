/* From the bytes of a text file to plain ASCII lines. Numbers need nothing beyond ASCII but a few
 * look-alikes, so any legacy code page reads right without being named. */
#include <ctype.h>
#include <string.h>

#include "base/utf8.h"
#include "files/text.h"

typedef struct {
    const unsigned char *at, *end;
    size_t unit_bytes;
    bool big_endian;
} Decoder;

enum { BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a };

static uint32_t peek_unit(const Decoder *decoder) {
    uint32_t unit = 0;
    for (size_t i = 0; i < decoder->unit_bytes; i++)
        unit = unit << 8 | decoder->at[decoder->big_endian ? i : decoder->unit_bytes - 1 - i];
    return unit;
}

/* Wide text starts with a mark or, without one, with ASCII that is padded by zero bytes. */
static Decoder choose_decoder(const unsigned char *bytes, size_t count) {
    for (size_t unit_bytes = 4; unit_bytes > 1; unit_bytes /= 2) {
        for (int big_endian = 0; big_endian < 2 && count >= unit_bytes; big_endian++) {
            const Decoder decoder = {bytes, bytes + count, unit_bytes, big_endian};
            const uint32_t first = peek_unit(&decoder);
            if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80)) return decoder;
        }
    }
    return (Decoder){bytes, bytes + count, 1, false};
}

/* A byte that is no UTF-8 is taken as Windows-1252 or Latin-1. The bytes end with a zero. */
static uint32_t next_character(Decoder *decoder) {
    uint32_t code = peek_unit(decoder);
    const size_t length = decoder->unit_bytes == 1 ? utf8_length((const char *)decoder->at) : 0;
    if (length > 1) code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) code = code << 6 | (decoder->at[i] & 0x3fU);
    decoder->at += length ? length : decoder->unit_bytes;
    return code;
}

/* The ASCII character that stands for `code`, or 0 if it is invisible. */
static char plain_character(uint32_t code) {
    if (code > 0xff00 && code < 0xff5f) return (char)(code - 0xfee0); /* full-width forms */
    switch (code) {
    case BYTE_ORDER_MARK:
    case DOS_END_OF_FILE:
    case 0x200b: /* zero-width space and direction marks */
    case 0x200e:
    case 0x200f: return '\0';
    case '\f':
    case '\v':
    case 0xa0: /* no-break, figure, thin and ideographic spaces */
    case 0x2007:
    case 0x2009:
    case 0x202f:
    case 0x3000: return ' ';
    case 0x96: /* dashes and the minus sign, as word processors put them */
    case 0x2010:
    case 0x2011:
    case 0x2013:
    case 0x2212: return '-';
    case 0x201c:
    case 0x201d: return '"';
    case 0x2019: return '\'';
    case 0xb5: /* micro, in the name of a time column */
    case 0x3bc: return 'u';
    case '\r':
    case 0x2028: return '\n';
    default: return (char)(code < 0x80 ? code : '?');
    }
}

/* Spreadsheets write #N/A, #DIV/0! and the like for a value that is missing. */
static bool is_error_value(const char *at) {
    const size_t capitals = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(at, "#N/A", 4) == 0 || strncmp(at, "#NAME?", 6) == 0 ||
           (capitals > 2 && at[1 + capitals] == '!');
}

static bool starts_line_comment(const char *at, const char *content) {
    if (*at != '#' && *at != '%') return strncmp(at, "//", 2) == 0 || strncmp(at, "```", 3) == 0;
    return (at == content || strchr(" \t\n;,", at[-1])) && !is_error_value(at);
}

static void blank(char *from, const char *to) {
    for (; from < to; from++)
        if (*from != '\n') *from = ' ';
}

static bool blank_comments(Text *text) {
    size_t line = 1;
    bool content_seen = false;
    for (char *at = text->content; *at; line += *at++ == '\n') {
        if (line <= text->source->skip_lines) {
            blank(at, at + 1);
        } else if (strchr("#%/`", *at) && starts_line_comment(at, text->content)) {
            const size_t length = strcspn(at, "\n");
            if (!content_seen) {
                release(text->last_comment);
                text->last_comment = format_text("%.*s", (int)length - 1, at + 1);
                if (!text->last_comment) return false;
            }
            blank(at, at + length);
        } else if (at[0] == '/' && at[1] == '*') {
            char *end = at + 2;
            while (*end && !(end[0] == '*' && end[1] == '/')) end++;
            if (!*end) return fail_at(text, line, "the comment that starts %s never ends", "/*");
            blank(at, end + 2);
        }
        content_seen = content_seen || !isspace((unsigned char)*at);
    }
    return true;
}

static bool refuse_binary(const Text *text, const unsigned char *bytes) {
    if (bytes[0] == 'P' && bytes[1] == 'K')
        return fail("%s is a zip archive, as .xlsx and .npz are; save it as .csv or .npy",
                    text->name);
    if (bytes[0] == 0x1f && bytes[1] == 0x8b)
        return fail("%s is compressed; unpack it with gunzip", text->name);
    return fail("%s is not text, .npy or a known audio file; %s", text->name,
                way_out(text, "for raw samples or piped audio, add --format",
                        "write one coefficient a line"));
}

bool decode_text(Text *text, const unsigned char *bytes, size_t count) {
    Decoder decoder = choose_decoder(bytes, count);
    if (count % decoder.unit_bytes != 0) return refuse_binary(text, bytes);
    char *out = text->content = allocate(count / decoder.unit_bytes + 1, 1);
    if (!out) return false;
    for (uint32_t previous = 0, code = 0; decoder.at < decoder.end; previous = code) {
        code = next_character(&decoder);
        if (code < ' ' && !isspace((int)code) && code != DOS_END_OF_FILE)
            return refuse_binary(text, bytes);
        const char plain = plain_character(code);
        if (plain && !(code == '\n' && previous == '\r')) *out++ = plain;
    }
    return blank_comments(text);
}
