/* Wisdom: the plans that timing has chosen in this process, as versioned text. A problem found in
 * it is rebuilt with no timing and gives bit-identical results. */
#ifndef FFTC_WISDOM_H
#define FFTC_WISDOM_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

/* All wisdom as text. Free `*text` with fftc_free. */
FFTC_API fftc_status fftc_wisdom_export(char **text);

/* Adds the wisdom in `text`. If any of it is truncated, corrupt or foreign, nothing changes. */
FFTC_API fftc_status fftc_wisdom_import(const char *text, size_t bytes);

/* Imports a file. A missing one is FFTC_ERROR_SYSTEM. */
FFTC_API fftc_status fftc_wisdom_load(const char *path);

/* Merges all wisdom into a file, atomically: processes that save at once lose nothing. A file
 * that is not wisdom is left alone, with FFTC_ERROR_FORMAT. */
FFTC_API fftc_status fftc_wisdom_save(const char *path);

/* Drops all wisdom and empties the plan cache. Existing plans stay valid. */
FFTC_API void fftc_wisdom_forget(void);

#ifdef __cplusplus
}
#endif

#endif
