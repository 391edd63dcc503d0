/* NumPy's .npy format: a magic string, a version, the header's length, a Python dictionary with
 * the keys descr, fortran_order and shape, and then the numbers. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/support.h"
#include "files/formats.h"

static const char magic[] = "\x93NUMPY";
enum { MAGIC_BYTES = sizeof magic - 1, MAX_HEADER_BYTES = 1 << 16, HEADER_ALIGNMENT = 64 };

/* No array that this command can transform is larger, and byte counts stay far from overflow. */
static const size_t max_elements = PTRDIFF_MAX / 64;

typedef struct {
    Reader *reader;
    const char *at;
    bool fortran_order;
} Header;

static bool accept(Header *header, const char *token) {
    header->at += strspn(header->at, " \t\r\n");
    if (strncmp(header->at, token, strlen(token)) != 0) return false;
    header->at += strlen(token);
    return true;
}

static bool malformed(const Header *header) {
    return fail("%s has a malformed .npy header, at '%.20s'", header->reader->name, header->at);
}

static bool parse_string(Header *header, char *text, size_t capacity) {
    if (!accept(header, "'") && !accept(header, "\"")) return malformed(header);
    const char *end = strchr(header->at, header->at[-1]);
    if (!end || (size_t)(end - header->at) >= capacity) return malformed(header);
    snprintf(text, capacity, "%.*s", (int)(end - header->at), header->at);
    header->at = end + 1;
    return true;
}

static bool parse_type(Header *header) {
    Reader *reader = header->reader;
    if (accept(header, "["))
        return fail("%s holds records; save one field as a plain array", reader->name);
    char text[32] = "";
    if (!parse_string(header, text, sizeof text)) return false;
    const char *code = text + (text[0] && strchr("<>|=", text[0]));
    const bool native_is_big = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    Encoding *encoding = &reader->encoding;
    *encoding = (Encoding){.big_endian = text[0] == '>' || (text[0] != '<' && native_is_big),
                           .full_scale = 1};
    reader->layout.is_complex = code[0] == 'c';
    encoding->number_class = code[0] == 'i' ? SIGNED_INTEGER : UNSIGNED_INTEGER;
    if (code[0] == 'f' || code[0] == 'c') encoding->number_class = FLOATING_POINT;
    const bool known = is_one_of(code, "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16") ||
                       (is_one_of(code, "f16 c32") && sizeof(long double) == 16);
    if (!known || !islower((unsigned char)code[0]))
        return fail("%s holds '%s', which is no numeric type; save it as float64", reader->name,
                    text);
    encoding->bytes = strtoul(code + 1, NULL, 10) >> reader->layout.is_complex;
    return true;
}

static bool parse_dimensions(Header *header) {
    Layout *layout = &header->reader->layout;
    const char *name = header->reader->name;
    if (!accept(header, "(")) return malformed(header);
    size_t elements = 1;
    layout->rank = 0;
    while (!accept(header, ")")) {
        if (!isdigit((unsigned char)*header->at)) return malformed(header);
        char *end = NULL;
        const unsigned long long length = strtoull(header->at, &end, 10);
        header->at = end + (*end == 'L'); /* as Python 2 wrote it */
        if (length == 0 && layout->rank > 0) return fail("%s holds no samples", name);
        if (length > max_elements / elements) return fail("%s has too large a shape", name);
        if (layout->rank == MAX_ARRAY_RANK)
            return fail("%s has more than %d axes", name, MAX_ARRAY_RANK);
        layout->shape[layout->rank++] = (size_t)length;
        elements *= length ? (size_t)length : 1;
        if (!accept(header, ",") && *header->at != ')') return malformed(header);
    }
    if (layout->rank == 0) layout->shape[layout->rank++] = 1;
    return true;
}

static bool parse_order(Header *header) {
    header->fortran_order = accept(header, "True");
    return header->fortran_order || accept(header, "False") || malformed(header);
}

static bool parse_dictionary(Header *header) {
    static const struct {
        const char *key;
        bool (*parse)(Header *header);
    } entries[] = {
        {"descr", parse_type}, {"fortran_order", parse_order}, {"shape", parse_dimensions}};
    bool seen[COUNT_OF(entries)] = {false};
    if (!accept(header, "{")) return malformed(header);
    while (!accept(header, "}")) {
        char key[32];
        if (!parse_string(header, key, sizeof key)) return false;
        size_t i = 0;
        while (i < COUNT_OF(entries) && strcmp(key, entries[i].key) != 0) i++;
        if (i == COUNT_OF(entries) || seen[i] || !accept(header, ":")) return malformed(header);
        seen[i] = true;
        if (!entries[i].parse(header)) return false;
        if (!accept(header, ",") && *header->at != '}') return malformed(header);
    }
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        if (!seen[i])
            return fail("%s has no '%s' in its .npy header", header->reader->name, entries[i].key);
    return true;
}

static bool read_header_bytes(Reader *reader, void *bytes, size_t count) {
    if (fread(bytes, 1, count, reader->stream) == count) return true;
    return check_input(reader) && fail("%s ends inside its .npy header", reader->name);
}

static bool read_header(Header *header) {
    Reader *reader = header->reader;
    unsigned char start[MAGIC_BYTES + 2], length[4] = {0};
    if (!read_header_bytes(reader, start, sizeof start)) return false;
    if (memcmp(start, magic, MAGIC_BYTES) != 0)
        return fail("%s is no .npy file; if it is text or raw samples, add --format", reader->name);
    const int version = start[MAGIC_BYTES];
    if (version < 1 || version > 3)
        return fail("%s is .npy version %d; versions 1 to 3 are read", reader->name, version);
    if (!read_header_bytes(reader, length, version == 1 ? 2 : 4)) return false;
    size_t bytes = 0;
    for (size_t i = sizeof length; i-- > 0;) bytes = bytes << 8 | length[i];
    if (bytes > MAX_HEADER_BYTES)
        return fail("%s has a .npy header of %zu bytes; the limit is %d", reader->name, bytes,
                    MAX_HEADER_BYTES);
    char *text = allocate(bytes + 1, 1);
    header->at = text;
    return text && read_header_bytes(reader, text, bytes) && parse_dictionary(header);
}

/* Reads all the numbers, as one long vector, into memory. */
static bool read_flat(Reader *reader, Array *flat) {
    Reader vector = *reader;
    vector.layout.rank = 1;
    vector.layout.shape[0] *= channel_count(&reader->layout);
    return read_remaining(&vector, FFTC_F64, flat);
}

/* In Fortran order the first index runs fastest. */
static bool store_row_major(Reader *reader, const Array *flat) {
    const Layout *layout = &reader->layout;
    const size_t parts = layout->is_complex ? 2 : 1;
    double *stored = allocate(total_scalars(layout), sizeof(double));
    if (!stored) return false;
    for (size_t from = 0; from < flat->layout.shape[0]; from++) {
        size_t to = 0, rest = from;
        for (size_t axis = 0; axis < layout->rank; axis++) {
            to = to * layout->shape[axis] + rest % layout->shape[axis];
            rest /= layout->shape[axis];
        }
        memcpy(stored + to * parts, (double *)flat->data + from * parts, parts * sizeof(double));
    }
    release(flat->data);
    reader->state = stored;
    return true;
}

bool start_npy_reader(Reader *reader) {
    Header header = {.reader = reader};
    if (!read_header(&header)) return false;
    reader->read = read_encoded;
    /* Callers allocate whole frames, so a wide one must be seen to exist first. */
    const bool is_wide = channel_count(&reader->layout) > MAX_STREAMED_CHANNELS;
    if (reader->layout.rank == 1 || !(header.fortran_order || is_wide)) return true;
    Array flat;
    if (!read_flat(reader, &flat)) return false;
    reader->read = read_stored;
    reader->state = flat.data;
    return !header.fortran_order || store_row_major(reader, &flat);
}

/* The first length is padded to a fixed width, so that it can be corrected in place. */
static void write_header(const Writer *writer, size_t frames) {
    const Layout *layout = &writer->layout;
    char text[128 + 24 * MAX_ARRAY_RANK];
    size_t used = (size_t)snprintf(
        text, sizeof text, "{'descr': '<%c%zu', 'fortran_order': False, 'shape': (%zu,",
        layout->is_complex ? 'c' : 'f', scalar_bytes(writer->type) << layout->is_complex, frames);
    for (size_t axis = 1; axis < layout->rank; axis++)
        used += (size_t)snprintf(text + used, sizeof text - used, "%s %zu", axis > 1 ? "," : "",
                                 layout->shape[axis]);
    used += (size_t)snprintf(text + used, sizeof text - used, "), }");
    const size_t prefix = MAGIC_BYTES + 4;
    const size_t widest = prefix + used + 1 + 20 - (size_t)snprintf(NULL, 0, "%zu", frames);
    const int length =
        (int)((widest + HEADER_ALIGNMENT - 1) / HEADER_ALIGNMENT * HEADER_ALIGNMENT - prefix);
    fprintf(writer->output->stream, "%s%c%c%c%c%-*s\n", magic, 1, 0, length & 255, length >> 8,
            length - 1, text);
}

static bool finish_npy(Writer *writer) {
    if (writer->frames_written == writer->layout.shape[0]) return true;
    if (!rewind_output(writer->output)) return false;
    write_header(writer, writer->frames_written);
    return true;
}

bool start_npy_writer(Writer *writer) {
    if (writer->layout.shape[0] == UNKNOWN_LENGTH && !writer->output->temporary)
        return fail_usage(".npy starts with its length, so a stream of it cannot go to %s; name a "
                          "file, or use a raw --output-format",
                          writer->output->name);
    writer->encoding = (Encoding){FLOATING_POINT, scalar_bytes(writer->type), false, 0, 1};
    writer->write = write_encoded;
    writer->finish = finish_npy;
    write_header(writer, writer->layout.shape[0]);
    return true;
}
