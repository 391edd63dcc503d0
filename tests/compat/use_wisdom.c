/* Imports a wisdom file, and prints which of four problems it holds, in fftw-wisdom's notation. */
#include "precision.h"

static void report(const char *problem, plan_handle plan) {
    if (!plan) return;
    puts(problem);
    FFTW(destroy_plan)(plan);
}

int main(int argc, char **argv) {
    if (argc != 2 || !FFTW(import_wisdom_from_filename)(argv[1])) return 1;
    static complex_number in[64], out[64];
    const unsigned flags = FFTW_WISDOM_ONLY;
    report("cof60", FFTW(plan_dft_1d)(60, in, out, FFTW_FORWARD, flags));
    report("cof64", FFTW(plan_dft_1d)(64, in, out, FFTW_FORWARD, flags));
    report("rif6x10", FFTW(plan_dft_r2c_2d)(6, 10, (real *)in, in, flags));
    report("ko12e10", FFTW(plan_r2r_1d)(12, (real *)in, (real *)out, FFTW_REDFT10, flags));
    return 0;
}
