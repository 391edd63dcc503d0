#include "libraries.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

_Noreturn static void give_up(const char *reason) {
    fprintf(stderr, "%s\n", reason);
    MPI_Abort(MPI_COMM_WORLD, 1);
    abort();
}

static void *open_library(const char *path, int scope) {
    void *const handle = dlopen(path, RTLD_NOW | scope);
    if (!handle) give_up(dlerror());
    return handle;
}

static void *find(void *serial, void *parallel, const char *name) {
    void *const symbol = dlsym(strstr(name, "_mpi_") ? parallel : serial, name);
    if (!symbol) give_up(dlerror());
    return symbol;
}

static void load(library *loaded, const char *serial_path, const char *mpi_path, int scope) {
    void *const serial = open_library(serial_path, scope);
    void *const parallel = open_library(mpi_path, RTLD_LOCAL);
    loaded->version = find(serial, parallel, PREFIX "version");
#define FIND(name) *(void **)&loaded->name = find(serial, parallel, PREFIX #name);
    LIBRARY_FUNCTIONS(FIND)
#undef FIND
    loaded->mpi_init();
}

/* Both MPI libraries ask for a serial one by the same name. So the drop-in's is bound first, and
 * then FFTW's serial library is made global, which puts it ahead for FFTW's. */
void load_libraries(library *dropin, library *fftw) {
    load(dropin, DROPIN_SERIAL, DROPIN_MPI, RTLD_LOCAL);
    load(fftw, FFTW_SERIAL, FFTW_MPI, RTLD_GLOBAL);
    if (!strstr(dropin->version, "fftc") || strstr(fftw->version, "fftc"))
        give_up("the drop-in and FFTW were not loaded apart");
}
