/* Allocations fail while a recursive filter or a bank is planned. */
#include <fftc.h>

#include "tests/support/failing.h"
#include "tests/support/system.h"

static fftc_status plan_and_start(const void *context) {
    static const double SECTION[] = {1, 2, 1, 1, -0.5, 0.25};
    static const size_t SELECTED[] = {1};
    const int family = *(const int *)context;
    const fftc_options options = {.effort = FFTC_ESTIMATE, .ignore_wisdom = true};
    const fftc_iir_spec cascade = {SECTION, .section_count = 1};
    const fftc_channelizer_spec channelizer = {2, .selected = SELECTED, .selected_count = 1};
    const fftc_bank_spec bank = {FFTC_BANK_QMF, .order = 4};
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    fftc_status status = family == 0   ? fftc_plan_iir(&plan, &cascade, &options)
                         : family == 1 ? fftc_plan_channelizer(&plan, &channelizer, &options)
                                       : fftc_plan_bank(&plan, &bank, &options);
    if (!status) status = fftc_stream_new(&stream, plan);
    fftc_stream_free(stream);
    fftc_plan_free(plan);
    return status;
}

Test(allocation, in_recursive_filters_and_banks) {
    for (int family = 0; family < 3; family++)
        cr_assert_gt(fail_each_allocation(plan_and_start, &family, 13, true), 0);
}
