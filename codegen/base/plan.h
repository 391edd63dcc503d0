/* Plans as data. A plan is a tree of rule applications with one printed form, which parses back:
 *
 *     (fftc-plan 1 (vectors 512 layout=split (cooley-tukey 64 (codelet 8) (codelet 8))))
 *
 * Each node is a rule, a size, options and children; the outermost one gives the format's
 * version. Problems are described to the planner, and keyed in wisdom, by trees of the same form.
 */
#ifndef FFTC_CODEGEN_BASE_PLAN_H
#define FFTC_CODEGEN_BASE_PLAN_H

#include "codegen/base/text.h"

enum { PLAN_VERSION = 1, PLAN_MAX_BYTES = 1 << 16, PLAN_MAX_DEPTH = 48 };

typedef struct PlanOption {
    const char *name, *value;
    struct PlanOption *next;
} PlanOption;

typedef struct Plan {
    const char *rule;
    int64_t size;
    PlanOption *options;
    struct Plan *children, *next;
} Plan;

/* Parses a whole printed plan and returns the tree inside its version node. */
const Plan *plan_parse(Arena *arena, const char *text);

/* One tree, on one line or indented. */
const char *plan_node_text(Arena *arena, const Plan *plan, bool indented);

/* What plan_parse takes back. */
const char *plan_text(Arena *arena, const Plan *plan, bool indented);

/* Adds a node as the last child of `parent`, which may be null. */
Plan *plan_new(Arena *arena, Plan *parent, const char *rule, int64_t size);
void plan_set(Arena *arena, Plan *plan, const char *name, const char *value);
void plan_set_number(Arena *arena, Plan *plan, const char *name, int64_t value);

/* Fails unless the node applies this rule. */
void plan_expect_rule(Arena *arena, const Plan *plan, const char *rule);

/* Fails unless the node has this size and number of children, and no options but those in the
 * space-separated list. */
void plan_expect(Arena *arena, const Plan *plan, int64_t size, int children, const char *options);

/* Fails with a message about this node. */
_Noreturn void plan_refuse(Arena *arena, const Plan *plan, const char *reason);

const Plan *plan_child(const Plan *plan, int position);

/* The position of the option's value in the space-separated `choices`; 0 when it is absent. */
int plan_choice(Arena *arena, const Plan *plan, const char *name, const char *choices);

/* An option that is `yes` or `no`. */
bool plan_flag(Arena *arena, const Plan *plan, const char *name);

/* An option in [least, most]; `least` when it is absent. */
int64_t plan_number(Arena *arena, const Plan *plan, const char *name, int64_t least, int64_t most);

/* Reads a whole decimal integer of at most 18 digits. */
bool parse_integer(const char *text, int64_t *value);

#endif
