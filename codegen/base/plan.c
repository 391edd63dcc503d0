#include "codegen/base/plan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char VERSION_RULE[] = "fftc-plan";
static const char WORD_CHARACTERS[] = "abcdefghijklmnopqrstuvwxyz0123456789-_.+";

Plan *plan_new(Arena *arena, Plan *parent, const char *rule, int64_t size) {
    Plan *plan = NEW(arena, Plan, .rule = rule, .size = size);
    if (!parent) return plan;
    Plan **last = &parent->children;
    while (*last) last = &(*last)->next;
    return *last = plan;
}

void plan_set(Arena *arena, Plan *plan, const char *name, const char *value) {
    PlanOption **last = &plan->options;
    for (; *last; last = &(*last)->next)
        if (!strcmp((*last)->name, name))
            plan_refuse(arena, plan, formatted(arena, "gives the option %s twice", name));
    *last = NEW(arena, PlanOption, .name = name, .value = value);
}

void plan_set_number(Arena *arena, Plan *plan, const char *name, int64_t value) {
    plan_set(arena, plan, name, formatted(arena, "%" PRId64, value));
}

bool parse_integer(const char *text, int64_t *value) {
    const char *digits = text + (*text == '-');
    const size_t count = strspn(digits, "0123456789");
    enum { MOST_DIGITS = 18 }; /* any more could overflow */
    if (!count || count > MOST_DIGITS || digits[count]) return false;
    *value = strtoll(text, NULL, 10);
    return true;
}

typedef struct {
    Arena *arena;
    const char *start, *at;
} Parser;

static _Noreturn void expected(const Parser *parser, const char *what) {
    fail(parser->arena, FFTC_ERROR_FORMAT, "malformed plan: expected %s at character %td%s", what,
         parser->at - parser->start + 1, *parser->at ? "" : ", where the text ends");
}

static char peek(Parser *parser) {
    parser->at += strspn(parser->at, " \t\r\n");
    return *parser->at;
}

static void skip(Parser *parser, char mark, const char *what) {
    if (peek(parser) != mark) expected(parser, what);
    parser->at++;
}

static const char *word(Parser *parser, const char *what) {
    peek(parser);
    const size_t length = strspn(parser->at, WORD_CHARACTERS);
    if (!length) expected(parser, what);
    char *copy = memcpy(arena_alloc(parser->arena, length + 1, 1), parser->at, length);
    parser->at += length;
    return copy;
}

static Plan *parse_node(Parser *parser, Plan *parent, int depth) {
    if (depth > PLAN_MAX_DEPTH)
        fail(parser->arena, FFTC_ERROR_LIMIT, "a plan may nest at most %d deep", PLAN_MAX_DEPTH);
    skip(parser, '(', "'('");
    Plan *plan = plan_new(parser->arena, parent, word(parser, "a rule name"), 0);
    const Parser before = *parser;
    if (!parse_integer(word(parser, "a size"), &plan->size) || plan->size < 0)
        expected(&before, "a size");
    while (peek(parser) != '(' && peek(parser) != ')') {
        const char *name = word(parser, "an option, '(' or ')'");
        skip(parser, '=', "'='");
        plan_set(parser->arena, plan, name, word(parser, "an option's value"));
    }
    while (peek(parser) == '(') parse_node(parser, plan, depth + 1);
    skip(parser, ')', "')'");
    return plan;
}

const Plan *plan_parse(Arena *arena, const char *text) {
    if (strnlen(text, PLAN_MAX_BYTES + 1) > PLAN_MAX_BYTES)
        fail(arena, FFTC_ERROR_LIMIT, "a plan may be at most %d bytes long", PLAN_MAX_BYTES);
    Parser parser = {arena, text, text};
    const Plan *root = parse_node(&parser, NULL, 0);
    if (peek(&parser)) expected(&parser, "the end");
    if (strcmp(root->rule, VERSION_RULE) != 0)
        fail(arena, FFTC_ERROR_FORMAT, "malformed plan: it must begin with (%s %d", VERSION_RULE,
             PLAN_VERSION);
    if (root->size != PLAN_VERSION)
        fail(arena, FFTC_ERROR_FORMAT,
             "the plan has format version %" PRId64 "; this fftc reads %d", root->size,
             PLAN_VERSION);
    plan_expect(arena, root, PLAN_VERSION, 1, "");
    return root->children;
}

/* A negative `depth` prints one line. */
static void print_node(Text *text, const Plan *plan, int depth) {
    text_format(text, "(%s %" PRId64, plan->rule, plan->size);
    for (const PlanOption *option = plan->options; option; option = option->next)
        text_format(text, " %s=%s", option->name, option->value);
    for (const Plan *child = plan->children; child; child = child->next) {
        if (depth < 0) text_add(text, " ");
        if (depth >= 0) text_format(text, "\n%*s", 2 * depth + 2, "");
        print_node(text, child, depth < 0 ? depth : depth + 1);
    }
    text_add(text, ")");
}

const char *plan_node_text(Arena *arena, const Plan *plan, bool indented) {
    Text text = {.arena = arena};
    print_node(&text, plan, indented ? 0 : -1);
    return text.data;
}

const char *plan_text(Arena *arena, const Plan *plan, bool indented) {
    Plan only = *plan;
    only.next = NULL;
    const Plan root = {.rule = VERSION_RULE, .size = PLAN_VERSION, .children = &only};
    return plan_node_text(arena, &root, indented);
}

void plan_refuse(Arena *arena, const Plan *plan, const char *reason) {
    fail(arena, FFTC_ERROR_FORMAT, "unusable plan: (%.40s %" PRId64 ") %s", plan->rule, plan->size,
         reason);
}

static int position_in(const char *list, const char *item) {
    for (int position = 0; *list; position++) {
        const size_t length = strcspn(list, " ");
        if (length == strlen(item) && !strncmp(list, item, length)) return position;
        list += length + (list[length] == ' ');
    }
    return -1;
}

void plan_expect_rule(Arena *arena, const Plan *plan, const char *rule) {
    if (strcmp(plan->rule, rule) != 0)
        plan_refuse(arena, plan, formatted(arena, "stands where %s is needed", rule));
}

void plan_expect(Arena *arena, const Plan *plan, int64_t size, int children, const char *options) {
    if (plan->size != size)
        plan_refuse(arena, plan, formatted(arena, "stands where size %" PRId64 " is needed", size));
    if (plan_child(plan, children) || (children && !plan_child(plan, children - 1)))
        plan_refuse(arena, plan, formatted(arena, "takes %d sub-plans", children));
    for (const PlanOption *option = plan->options; option; option = option->next)
        if (position_in(options, option->name) < 0)
            plan_refuse(arena, plan, formatted(arena, "has no option %.40s", option->name));
}

const Plan *plan_child(const Plan *plan, int position) {
    const Plan *child = plan->children;
    while (child && position--) child = child->next;
    return child;
}

static const char *option_value(const Plan *plan, const char *name) {
    for (const PlanOption *option = plan->options; option; option = option->next)
        if (!strcmp(option->name, name)) return option->value;
    return NULL;
}

int plan_choice(Arena *arena, const Plan *plan, const char *name, const char *choices) {
    const char *value = option_value(plan, name);
    const int position = value ? position_in(choices, value) : 0;
    if (position < 0)
        plan_refuse(arena, plan, formatted(arena, "needs %s to be one of: %s", name, choices));
    return position;
}

bool plan_flag(Arena *arena, const Plan *plan, const char *name) {
    return plan_choice(arena, plan, name, "no yes") == 1;
}

int64_t plan_number(Arena *arena, const Plan *plan, const char *name, int64_t least, int64_t most) {
    const char *value = option_value(plan, name);
    int64_t number = least;
    if (value && (!parse_integer(value, &number) || number < least || number > most))
        plan_refuse(arena, plan,
                    formatted(arena, "needs %s from %" PRId64 " to %" PRId64, name, least, most));
    return number;
}
