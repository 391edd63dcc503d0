/* Generated code and dumps. A plan keeps no IR, so each of these lowers it again. */
#include <stdlib.h>
#include <string.h>

#include "codegen/generate.h"
#include "codegen/targets/list.h"
#include "planner/planning.h"
#include "runtime/error.h"

typedef struct {
    const fftc_plan *plan;
    const fftc_generate_options *options;
    const char *stage;
    char *texts[2];
} Output;

static const Program *lower_again(Arena *arena, const fftc_plan *plan, unsigned threads) {
    return lower_problem(arena, planned_of(plan)->problem, planned_of(plan)->plan,
                         find_isa(plan->info.isa), threads, false);
}

static void generate(Arena *arena, void *context) {
    Output *output = context;
    const Planned *planned = planned_of(output->plan);
    Text source = {.arena = arena}, header = {.arena = arena};
    generate_files(planned->problem, planned->plan, lower_again(arena, output->plan, 1),
                   output->options, &source, &header);
    output->texts[0] = text_export(&source);
    output->texts[1] = text_export(&header);
}

static void dump(Arena *arena, void *context) {
    Output *output = context;
    const fftc_plan_info *info = &output->plan->info;
    const char *stage = output->stage;
    Text text = {.arena = arena};
    if (!strcmp(stage, "c")) {
        generate(arena, output);
        return;
    }
    if (!strcmp(stage, "plan")) {
        text_format(&text, "%s\n", info->tree);
    } else if (!strcmp(stage, "passes") || !strcmp(stage, "ir")) {
        dump_program(&text, lower_again(arena, output->plan, info->threads), !strcmp(stage, "ir"));
    } else if (!strcmp(stage, "jit")) {
        const bool is_compiled =
            info->route != FFTC_ROUTE_NONE && info->route != FFTC_ROUTE_PREBUILT;
        const fftc_route route = is_compiled ? info->route : FFTC_ROUTE_COMPILER;
        text_add(&text, jit_source(arena, lower_again(arena, output->plan, info->threads), route));
    } else {
        fail(arena, FFTC_ERROR_ARGUMENT,
             "there is no stage '%.40s'; the stages are plan, passes, ir, c and jit", stage);
    }
    output->texts[0] = text_export(&text);
}

/* Hands over the texts that have a place, if all went well, and frees the rest. */
static fftc_status produce(void (*work)(Arena *, void *), Output *output, char **first,
                           char **second) {
    Arena arena = {0};
    const fftc_status status = arena_try(&arena, work, output);
    arena_free(&arena);
    char **const places[] = {first, second};
    for (int i = 0; i < 2; i++) {
        if (places[i] && !status)
            *places[i] = output->texts[i];
        else
            free(output->texts[i]);
    }
    return status;
}

fftc_status fftc_generate(const fftc_plan *plan, const fftc_generate_options *options,
                          char **source, char **header) {
    if (source) *source = NULL;
    if (header) *header = NULL;
    if (!plan || !options || !source || !header)
        return report(FFTC_ERROR_ARGUMENT,
                      "generating needs a plan, options and places for both files");
    const fftc_status status =
        check_reserved(options->reserved, sizeof options->reserved, "fftc_generate_options");
    return status ? status
                  : produce(generate, &(Output){.plan = plan, .options = options}, source, header);
}

fftc_status fftc_plan_dump(const fftc_plan *plan, const char *stage, char **text) {
    if (text) *text = NULL;
    if (!plan || !stage || !text)
        return report(FFTC_ERROR_ARGUMENT,
                      "dumping needs a plan, a stage and a place for the text");
    const fftc_generate_options options = {.name = "kernel"};
    return produce(dump, &(Output){.plan = plan, .options = &options, .stage = stage}, text, NULL);
}
