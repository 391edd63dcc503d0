/* Smooths a ramp with a filter that was generated during the build. */
#include <stdio.h>

#include "smoother.h"

int main(void) {
    static smoother_state state;
    const double ramp[4] = {4, 8, 12, 16};
    double smooth[4];
    smoother_init(&state);
    if (smoother_process(&state, ramp, 4, smooth, 4) != 4) return 1;
    printf("%g %g %g %g\n", smooth[0], smooth[1], smooth[2], smooth[3]);
    return 0;
}
