/* Times the candidates of patient searches, for fit.lua:
 *
 *     collect c64:1024 r32:64x48 'c32:16*8p' > times.txt
 *
 * A case is c or r, 32 or 64, ':' and a shape; then *BATCH if it has one, and p if it is in place.
 * Each case prints its instruction set and problem, then a line for each candidate.
 */
#include <fftc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_AXES = 3 };

static int collect(char *text) {
    if (strlen(text) < 5 || text[3] != ':')
        return fprintf(stderr, "collect: '%s' is no case\n", text);
    fftc_axis axes[MOST_AXES] = {{0}}, batch = {.length = 1};
    fftc_transform_spec spec = {.kind = *text == 'r' ? FFTC_RFFT : FFTC_FFT,
                                .type = text[1] == '3' ? FFTC_F32 : FFTC_F64,
                                .axes = axes,
                                .batch_rank = 1,
                                .batch = &batch};
    char *at = text + 3;
    do axes[spec.rank++].length = strtoul(at + 1, &at, 10);
    while (*at == 'x' && spec.rank < MOST_AXES);
    if (*at == '*') batch.length = strtoul(at + 1, &at, 10);
    spec.placement = *at == 'p' ? FFTC_IN_PLACE : FFTC_OUT_OF_PLACE;

    fftc_plan *plan;
    if (fftc_plan_transform(
            &plan, &spec,
            &(fftc_options){.effort = FFTC_PATIENT, .time_limit = 3, .ignore_wisdom = true}))
        return fprintf(stderr, "collect: %s\n", fftc_error_message());
    const fftc_plan_info *info = fftc_plan_describe(plan);
    printf("%s %s\n", fftc_isa_name(info->isa), info->problem);
    for (size_t i = 0; i < info->candidate_count; i++) {
        const fftc_candidate *candidate = fftc_plan_candidate(plan, i);
        if (candidate->measured_seconds > 0)
            printf("%g %s\n", candidate->measured_seconds, candidate->text);
    }
    fftc_plan_free(plan);
    return fflush(stdout);
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        if (collect(argv[i])) return 1;
    return 0;
}
