/* Finds the harmonics of a square wave with generated code. It links no library.
 *
 *     fftc gen rfft 64 --type f32 --name rfft64
 *     cc generated_host.c rfft64.c
 */
#include <stdio.h>

#include "rfft64.h"

enum { LENGTH = 64, BINS = LENGTH / 2 + 1, PERIOD = 16 };

int main(void) {
    static _Alignas(64) char work[RFFT64_WORK_BYTES];
    float samples[LENGTH], bins[BINS][2];
    for (int n = 0; n < LENGTH; n++) samples[n] = n % PERIOD < PERIOD / 2 ? 1 : -1;
    rfft64(samples, bins[0], work);

    /* Only the odd multiples of the fundamental are there. */
    int surprises = 0;
    for (int k = 0; k < BINS; k++) {
        const float power = bins[k][0] * bins[k][0] + bins[k][1] * bins[k][1];
        if (power > 1e-6f) printf("bin %2d has power %.1f\n", k, power);
        surprises += (power > 1e-6f) != (k % (2 * LENGTH / PERIOD) == LENGTH / PERIOD);
    }
    return surprises;
}
