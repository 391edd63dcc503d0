/* An FFTW program that knows nothing of fftc. It prints the library's version, then the constants
 * and layouts of the header it was built with, then a transform in each precision. */
#ifndef __cplusplus
#include <complex.h>
#endif
#include <fftw3.h>
#include <stddef.h>

#define SHOW(value) printf("%s %ld\n", #value, (long)(value))

int main(void) {
    printf("%s %s\n", fftw_version, fftwf_version);
    SHOW(FFTW_FORWARD), SHOW(FFTW_BACKWARD), SHOW(FFTW_NO_TIMELIMIT), SHOW(FFTW_MEASURE);
    SHOW(FFTW_ESTIMATE), SHOW(FFTW_PATIENT), SHOW(FFTW_EXHAUSTIVE), SHOW(FFTW_WISDOM_ONLY);
    SHOW(FFTW_DESTROY_INPUT), SHOW(FFTW_PRESERVE_INPUT), SHOW(FFTW_UNALIGNED);
    SHOW(FFTW_CONSERVE_MEMORY), SHOW(FFTW_R2HC), SHOW(FFTW_HC2R), SHOW(FFTW_DHT);
    SHOW(FFTW_REDFT00), SHOW(FFTW_REDFT01), SHOW(FFTW_REDFT10), SHOW(FFTW_REDFT11);
    SHOW(FFTW_RODFT00), SHOW(FFTW_RODFT01), SHOW(FFTW_RODFT10), SHOW(FFTW_RODFT11);
    SHOW(sizeof(fftwf_r2r_kind)), SHOW(sizeof(fftw_complex)), SHOW(sizeof(fftwf_complex));
    SHOW(sizeof(fftwf_iodim)), SHOW(offsetof(fftw_iodim, is)), SHOW(offsetof(fftw_iodim, os));
    SHOW(sizeof(fftwf_iodim64)), SHOW(offsetof(fftw_iodim64, is)), SHOW(offsetof(fftw_iodim64, os));

    if (!fftw_init_threads() || !fftwf_init_threads()) return 1;
    fftw_plan_with_nthreads(2);
    double samples[6] = {3, 1, 4, 1, 5, 9};
    float singles[6] = {3, 1, 4, 1, 5, 9};
    fftw_complex bins[4];
    fftw_plan fourier = fftw_plan_dft_r2c_1d(6, samples, bins, FFTW_ESTIMATE);
    fftwf_plan cosine = fftwf_plan_r2r_1d(6, singles, singles, FFTW_REDFT10, FFTW_ESTIMATE);
    fftw_execute(fourier);
    fftwf_execute(cosine);
#ifdef __cplusplus
    printf("%.9f %.9f %.3f\n", bins[1][0], bins[1][1], singles[1]);
#else
    printf("%.9f %.9f %.3f\n", creal(bins[1]), cimag(bins[1]), singles[1]);
#endif
    fftw_destroy_plan(fourier);
    fftwf_destroy_plan(cosine);
    fftw_cleanup_threads();
    return 0;
}
