/* Plans a transform at run time, and finds the pitch of a tone with it.
 *
 *     cc jit_host.c $(pkg-config --cflags --libs fftc) -lm
 */
#include <fftc.h>
#include <math.h>
#include <stdio.h>

enum { LENGTH = 1000, BINS = LENGTH / 2 + 1, RATE = 8000, PITCH = 440 };

int main(void) {
    const fftc_transform_spec spec = {.kind = FFTC_RFFT, .length = LENGTH};
    fftc_plan *plan = NULL;
    if (fftc_plan_transform(&plan, &spec, NULL) != FFTC_OK) {
        fprintf(stderr, "%s\n", fftc_error_message());
        return 1;
    }
    const fftc_plan_info *info = fftc_plan_describe(plan);
    printf("%s code on the %s route:\n%s\n", fftc_isa_name(info->isa), fftc_route_name(info->route),
           info->tree);

    static double samples[LENGTH], bins[BINS][2];
    for (int n = 0; n < LENGTH; n++) samples[n] = sin(2 * acos(-1) * PITCH * n / RATE);
    const fftc_status status = fftc_execute(plan, samples, bins);
    fftc_plan_free(plan);

    int peak = 0;
    for (int k = 1; k < BINS; k++)
        if (hypot(bins[k][0], bins[k][1]) > hypot(bins[peak][0], bins[peak][1])) peak = k;
    printf("the peak is at %d Hz\n", peak * RATE / LENGTH);
    return status == FFTC_OK && peak * RATE / LENGTH == PITCH ? 0 : 1;
}
