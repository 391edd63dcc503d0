/* Finds the frequency of a tone with a transform that is compiled at run time. */
#include <fftc.h>
#include <math.h>
#include <stdio.h>

enum { LENGTH = 1000, BINS = LENGTH / 2 + 1, CYCLES = 50 };

int main(void) {
    static double samples[LENGTH], bins[BINS][2];
    for (int n = 0; n < LENGTH; n++) samples[n] = cos(2 * acos(-1) * CYCLES * n / LENGTH);

    const fftc_transform_spec spec = {.length = LENGTH, .kind = FFTC_RFFT};
    fftc_plan *plan;
    if (fftc_plan_transform(&plan, &spec, &(fftc_options){.effort = FFTC_ESTIMATE}) != FFTC_OK) {
        fprintf(stderr, "%s\n", fftc_error_message());
        return 1;
    }
    fftc_execute(plan, samples, bins);
    fftc_plan_free(plan);

    for (int k = 0; k < BINS; k++)
        if (hypot(bins[k][0], bins[k][1]) > 1) printf("bin %d holds %.6f\n", k, bins[k][0]);
    return 0;
}
