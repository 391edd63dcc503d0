/* Sanitizers cannot see into JIT code. These catch its stray accesses and clobbered registers. */
#ifndef TESTS_SUPPORT_GUARD_H
#define TESTS_SUPPORT_GUARD_H

#include "runtime/kernel.h"

#include "fftc/core.h"

/* The byte that fresh buffers hold. As a float or a double it is a NaN. */
enum { UNTOUCHED = 0xff };

typedef enum { GUARD_END, GUARD_START } GuardSide;

typedef struct {
    void *data;
    size_t bytes;
    unsigned char *pages; /* the accessible ones */
    size_t page_bytes;
} Guarded;

/* A buffer between inaccessible pages, `gap` bytes from the one on `side`. */
Guarded guarded_new(size_t bytes, GuardSide side, size_t gap);

/* The same, as near to that page as the start of a cache line allows. */
Guarded guarded_aligned(size_t bytes, GuardSide side);

/* Makes any write crash. */
void guarded_protect(const Guarded *buffer);

/* Fails the test if the bytes around the buffer changed. A zeroed Guarded is allowed. */
void guarded_free(Guarded *buffer);

/* Calls one routine, and fails the test if that changes a callee-saved register. It checks
 * x86-64 only, and is a plain call elsewhere. */
void call_watched(RoutineCode *code, const void *in, void *out, void *work, const void *tables,
                  const RoutineExtras *extras);

/* As fftc_execute_split on one thread, through call_watched, with the tables and work areas
 * against guard pages. */
void execute_watched(const fftc_plan *plan, const void *in, const void *in_imag, void *out,
                     void *out_imag, GuardSide side);

#endif
