/* The stored form of wisdom. Each entry is a blank line and five more, in this order:
 *
 *     fftc-wisdom 1
 *
 *     cpu NAME
 *     options isa=avx2 threads=1 [route=NAME] [small-code] [algorithm=NAME]
 *     problem (transform ...)
 *     effort measure
 *     plan (fftc-plan 1 ...)
 *
 *     end CHECKSUM
 *
 * The checksum is the hash of every line before it, with line ends as "\n". Version 2 adds the
 * effort `estimate`, and is written only where there is one.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "planner/wisdom.h"
#include "runtime/os/os.h"

enum { FIRST_VERSION = 1, ESTIMATES_VERSION = 2, ENTRY_FRAME_BYTES = 32, TEXT_FRAME_BYTES = 64 };
static const char MAGIC[] = "fftc-wisdom ";
static const char *const GRADES[GRADE_COUNT] = {"estimate", "hurried-measure", "measure",
                                                "hurried-patient", "patient"};

const char *wisdom_key(Arena *arena, const fftc_options *options, const Isa *isa, fftc_route route,
                       const char *problem) {
    return formatted(arena, "cpu %s\noptions isa=%s threads=%u%s%s%s%s%s\nproblem %s",
                     fftc_cpu_name(), isa->name, options->threads ? options->threads : 1,
                     route ? " route=" : "", route ? fftc_route_name(route) : "",
                     options->small_code ? " small-code" : "",
                     options->algorithm ? " algorithm=" : "",
                     options->algorithm ? options->algorithm : "", problem);
}

WisdomEntry *entry_new(const char *key, Grade grade, const char *plan, bool corrects) {
    const size_t key_bytes = strlen(key) + 1, plan_bytes = strlen(plan) + 1;
    WisdomEntry *entry = malloc(sizeof *entry + key_bytes + plan_bytes);
    if (!entry) return NULL;
    *entry = (WisdomEntry){.item.bytes = key_bytes + plan_bytes + ENTRY_FRAME_BYTES,
                           .grade = grade,
                           .corrects = corrects};
    entry->item.key = memcpy(entry->texts, key, key_bytes);
    entry->plan = memcpy(entry->texts + key_bytes, plan, plan_bytes);
    return entry;
}

static Lru *list_for(Wisdom *entries, const WisdomEntry *entry) {
    return entry->grade == GRADE_ESTIMATE ? &entries->estimated : &entries->timed;
}

WisdomEntry *entries_find(const Wisdom *entries, const char *key) {
    LruItem *timed = lru_find(&entries->timed, key);
    return (WisdomEntry *)(timed ? timed : lru_find(&entries->estimated, key));
}

WisdomEntry *entries_find_former(Arena *arena, const Wisdom *entries, const char *key,
                                 bool insists) {
    if (!entries->timed.count || !cpu_has_neon()) return NULL;
    WisdomEntry *entry =
        entries_find(entries, formatted(arena, "cpu aarch64%s", strchr(key, '\n')));
    if (entry || !insists) return entry;
    return entries_find(
        entries, formatted(arena, "cpu aarch64\noptions isa=portable%s", strstr(key, " threads=")));
}

void entries_remove(Wisdom *entries, WisdomEntry *entry) {
    lru_remove(list_for(entries, entry), &entry->item);
}

WisdomEntry *entries_next(const Wisdom *entries, const WisdomEntry *previous) {
    LruItem *next = previous ? previous->item.newer : entries->timed.oldest;
    if (!next && !(previous && previous->grade == GRADE_ESTIMATE)) next = entries->estimated.oldest;
    return (WisdomEntry *)next;
}

static void shrink(Lru *list, size_t count, size_t bytes) {
    for (LruItem *item; (item = lru_excess(list, count, bytes));) free(item);
}

void entries_merge(Wisdom *entries, WisdomEntry *entry) {
    WisdomEntry *rival = entries_find(entries, entry->item.key);
    if (rival && rival->grade > entry->grade && !entry->corrects) {
        free(entry);
        return;
    }
    if (rival) entries_remove(entries, rival);
    free(rival);
    lru_add(list_for(entries, entry), &entry->item);
    const size_t most_bytes = WISDOM_MOST_BYTES - TEXT_FRAME_BYTES;
    shrink(&entries->timed, WISDOM_MOST_TIMED, most_bytes);
    shrink(&entries->estimated, WISDOM_MOST_ESTIMATES, most_bytes - entries->timed.bytes);
}

void entries_free(Wisdom *entries) {
    shrink(&entries->timed, 0, 0);
    shrink(&entries->estimated, 0, 0);
}

static const char *last_line(Arena *arena, const char *before, size_t bytes) {
    return formatted(arena, "end %016" PRIx64, hash_bytes(before, bytes));
}

Text wisdom_print(Arena *arena, const Wisdom *entries) {
    Text text = {.arena = arena};
    text_format(&text, "%s%d\n\n", MAGIC,
                entries->estimated.count ? ESTIMATES_VERSION : FIRST_VERSION);
    for (const WisdomEntry *entry = NULL; (entry = entries_next(entries, entry));)
        text_format(&text, "%s\neffort %s\nplan %s\n\n", entry->item.key, GRADES[entry->grade],
                    entry->plan);
    text_format(&text, "%s\n", last_line(arena, text.data, text.length));
    return text;
}

typedef struct {
    Arena *arena;
    char *at;
    int line;
} Reader;

static _Noreturn void corrupt(const Reader *reader, const char *what) {
    fail(reader->arena, FFTC_ERROR_FORMAT,
         "the wisdom is corrupt: line %d should be %s; delete it and plan again", reader->line,
         what);
}

/* Passes a line that begins with `label`, and returns the rest of it, up to its "\n". */
static char *field(Reader *reader, const char *label) {
    reader->line++;
    char *end = strchr(reader->at, '\n');
    if (!end || strncmp(reader->at, label, strlen(label)) != 0)
        corrupt(reader, *label == '\n' ? "blank" : formatted(reader->arena, "'%s...'", label));
    char *value = reader->at + strlen(label);
    reader->at = end + 1;
    return value;
}

static const char *ended_field(Reader *reader, const char *label) {
    const char *value = field(reader, label);
    reader->at[-1] = 0;
    return value;
}

/* The plan stays text: it is parsed, and checked against its problem, when it is used. */
static WisdomEntry *read_entry(Reader *reader) {
    const char *key = reader->at;
    field(reader, "cpu ");
    field(reader, "options ");
    ended_field(reader, "problem (");
    const char *effort = ended_field(reader, "effort ");
    Grade grade = 0;
    while (grade < GRADE_COUNT && strcmp(GRADES[grade], effort) != 0) grade++;
    if (grade == GRADE_COUNT) corrupt(reader, "a known effort");
    const char *plan = ended_field(reader, "plan (") - 1;
    field(reader, "\n");
    WisdomEntry *entry = entry_new(key, grade, plan, false);
    if (!entry) fail(reader->arena, FFTC_ERROR_MEMORY, "out of memory for wisdom");
    return entry;
}

/* A copy as it was printed, whatever an editor or a transfer did to its mark and line ends. */
static char *as_printed(Arena *arena, const char *text, size_t bytes) {
    char *copy = arena_alloc(arena, bytes + 1, 1), *end = copy;
    while (bytes && strchr(" \t\r\n", text[bytes - 1])) bytes--; /* a closing zero goes too */
    for (size_t i = bytes >= 3 && !memcmp(text, "\xef\xbb\xbf", 3) ? 3 : 0; i < bytes; i++)
        if (text[i] != '\r') *end++ = (char)(text[i] ? text[i] : '?');
    return copy;
}

static void check_version(Arena *arena, const char *text) {
    if (strncmp(text, MAGIC, strlen(MAGIC)) != 0)
        fail(arena, FFTC_ERROR_FORMAT, "this is not fftc's wisdom: %s",
             !*text                       ? "it is empty"
             : !strncmp(text, "(fftw", 5) ? "it is FFTW's, whose plans mean nothing here"
                                          : "it does not begin with 'fftc-wisdom'");
    const char *digits = text + strlen(MAGIC);
    int64_t version;
    if (!parse_integer(formatted(arena, "%.*s", (int)strcspn(digits, "\n"), digits), &version))
        corrupt(&(Reader){arena, NULL, 1}, "'fftc-wisdom' and a version");
    if (version < FIRST_VERSION || version > ESTIMATES_VERSION)
        fail(arena, FFTC_ERROR_FORMAT,
             "the wisdom has format version %" PRId64 "; this fftc reads up to %d", version,
             ESTIMATES_VERSION);
}

void wisdom_parse(Arena *arena, const char *text, size_t bytes, Wisdom *entries) {
    if (bytes > WISDOM_MOST_BYTES)
        fail(arena, FFTC_ERROR_LIMIT, "wisdom may be at most %d bytes long", WISDOM_MOST_BYTES);
    Reader reader = {arena, as_printed(arena, text, bytes), 0};
    check_version(arena, reader.at);
    const char *last_break = strrchr(reader.at, '\n'),
               *end = last_break ? last_break + 1 : reader.at;
    const char *wanted = last_line(arena, reader.at, (size_t)(end - reader.at));
    if (strlen(end) != strlen(wanted) || strncmp(end, "end ", 4) != 0)
        fail(arena, FFTC_ERROR_FORMAT,
             "the wisdom is truncated: it lacks its 'end' line; delete it and plan again");
    if (strcmp(end, wanted) != 0)
        fail(arena, FFTC_ERROR_FORMAT,
             "the wisdom is corrupt: its checksum does not match; delete it and plan again");
    field(&reader, MAGIC);
    field(&reader, "\n");
    for (int timed = 0; reader.at != end;) {
        WisdomEntry *entry = read_entry(&reader);
        timed += entry->grade != GRADE_ESTIMATE;
        entries_merge(entries, entry);
        if (timed > WISDOM_MOST_TIMED)
            fail(arena, FFTC_ERROR_LIMIT, "wisdom may hold at most %d plans", WISDOM_MOST_TIMED);
    }
}
