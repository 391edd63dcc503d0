/* FFTW's allocator. It is libc's underneath, because many programs mix fftw_malloc with free. */
#include "plan.h"

#include <stdlib.h>

enum { ALIGNMENT = 64, FFTW_ALIGNMENT = 16 };

void *FFTW(malloc)(size_t bytes) {
    void *memory;
    return posix_memalign(&memory, ALIGNMENT, bytes ? bytes : 1) == 0 ? memory : NULL;
}

static void *allocate(size_t count, size_t element_bytes) {
    return count > SIZE_MAX / element_bytes ? NULL : FFTW(malloc)(count * element_bytes);
}

real *FFTW(alloc_real)(size_t count) { return allocate(count, sizeof(real)); }

complex_number *FFTW(alloc_complex)(size_t count) {
    return allocate(count, sizeof(complex_number));
}

void FFTW(free)(void *memory) { free(memory); }

int FFTW(alignment_of)(real *values) { return (int)((uintptr_t)values % FFTW_ALIGNMENT); }
