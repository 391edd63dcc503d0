#include "runtime/kernel.h"

#include <stdlib.h>
#include <sys/mman.h>

void kernel_release(Kernel *kernel) {
    if (kernel->owner)
        kernel->unload(kernel->owner);
    else if (kernel->mapping)
        munmap(kernel->mapping, kernel->mapping_bytes);
    free(kernel->tables);
    free(kernel->routines);
    free(kernel->streaming);
    *kernel = (Kernel){0};
}
