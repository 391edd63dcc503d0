#include "runtime/kernel.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <sys/mman.h>

void kernel_release(Kernel *kernel) {
    if (kernel->mapping && kernel->mapping_bytes) munmap(kernel->mapping, kernel->mapping_bytes);
    if (kernel->mapping && !kernel->mapping_bytes) dlclose(kernel->mapping);
    free(kernel->tables);
    free(kernel->routines);
    free(kernel->streaming);
    *kernel = (Kernel){0};
}
