/* fftc: a compiler for FFTs and polyphase filters. This header brings in the whole interface.
 *
 *     fftc_plan *plan;
 *     if (fftc_plan_transform(&plan, &(fftc_transform_spec){.length = 1000}, NULL) != FFTC_OK)
 *         fprintf(stderr, "%s\n", fftc_error_message());
 *     fftc_execute(plan, in, out);
 *     fftc_plan_free(plan);
 */
#ifndef FFTC_H
#define FFTC_H

#include "fftc/banks.h"
#include "fftc/core.h"
#include "fftc/design.h"
#include "fftc/filter.h"
#include "fftc/iir.h"
#include "fftc/spectral.h"
#include "fftc/stream.h"
#include "fftc/transform.h"
#include "fftc/wisdom.h"

#endif
