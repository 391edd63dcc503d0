#include "runtime/kernel.h"

#include <stdlib.h>

#include "runtime/os/os.h"

void kernel_release(Kernel *kernel) {
    if (kernel->owner)
        kernel->unload(kernel->owner);
    else if (kernel->mapping)
        unmap_pages(kernel->mapping, kernel->mapping_bytes);
    free(kernel->tables);
    free(kernel->routines);
    free(kernel->streaming);
    *kernel = (Kernel){0};
}
