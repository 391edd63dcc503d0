/* Every allocation of every method fails in turn. */
#include "support.h"
#include "tests/support/failing.h"

enum { MASK_METHODS = FFTC_DESIGN_ELLIPTIC + 1, METHODS = MASK_METHODS + 6 };

static fftc_status design_by(int method, fftc_design **design) {
    const fftc_band_spec bands = {.length = 15,
                                  BANDS({.high = 0.2, .gain = 1}, {.low = 0.3, .high = 0.5})};
    switch (method - MASK_METHODS) {
    case 0:
        return fftc_design_half_band(design,
                                     &(fftc_half_band_spec){.pass = 0.2, .attenuation_db = 40});
    case 1: return fftc_design_sampled(design, &bands);
    case 2:
        return fftc_design_windowed(design, &(fftc_windowed_spec){.length = 9, .cutoff = {0.2}});
    case 3: return fftc_design_lagrange(design, 4, 1.5);
    case 4:
        return fftc_design_from_polynomials(design, (const double[]){1}, 1, (const double[]){2, 1},
                                            2);
    case 5: return fftc_fit_bands(design, &bands);
    default:
        return fftc_design_to_mask(design, &(fftc_mask){.shape = FFTC_BANDPASS,
                                                        .method = (fftc_design_method)method,
                                                        .pass = {0.15, 0.2},
                                                        .stop = {0.1, 0.45},
                                                        .ripple_db = 1,
                                                        .attenuation_db = 30});
    }
}

Test(allocation, a_failure_is_reported_and_leaks_nothing) {
    for (int method = 0; method < METHODS; method++) {
        bool failed = true;
        for (long spared = 0; failed; spared++) {
            fftc_design *design;
            const long held = live_allocations;
            start_failing(spared, false);
            const fftc_status status = design_by(method, &design);
            failed = stop_failing() > spared;
            fftc_design_free(design);
            const long leaked = live_allocations - held;
            if (status == FFTC_ERROR_UNSUPPORTED) cr_skip_test("built without LAPACKE");
            cr_assert_eq(status, failed ? FFTC_ERROR_MEMORY : FFTC_OK, "method %d, allocation %ld",
                         method, spared);
            cr_assert_eq(leaked, 0, "method %d, allocation %ld", method, spared);
            cr_assert(spared > 0 || failed, "method %d allocates unseen", method);
        }
    }
}
