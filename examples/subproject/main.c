/* Runs a kernel that was generated during the build, and undoes it with one planned at run time. */
#include <fftc.h>
#include <stdio.h>

#include "dct8.h"

int main(void) {
    _Alignas(64) static char work[DCT8_WORK_BYTES + 1]; /* C has no empty arrays */
    const double samples[8] = {3, 1, 4, 1, 5, 9, 2, 6};
    double cosines[8], restored[8];
    dct8(samples, cosines, work);

    const fftc_transform_spec spec = {.length = 8, .kind = FFTC_DCT2, .inverse = true};
    fftc_plan *plan;
    if (fftc_plan_transform(&plan, &spec, NULL) != FFTC_OK) {
        fprintf(stderr, "%s\n", fftc_error_message());
        return 1;
    }
    fftc_execute(plan, cosines, restored);
    fftc_plan_free(plan);

    printf("twice the sum is %g, of", cosines[0]);
    for (int n = 0; n < 8; n++) printf(" %g", restored[n]);
    printf("\n");
    return 0;
}
