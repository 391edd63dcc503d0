#include "first_call/library.h"

#include "harness/support.h"

#include <dlfcn.h>
#include <fftw3.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

static void bind_function(void *handle, const char *prefix, const char *name, void *function) {
    char symbol[64];
    snprintf(symbol, sizeof symbol, "%s_%s", prefix, name);
    const void *address = dlsym(handle, symbol);
    if (!address) die(1, "%s", dlerror());
    memcpy(function, (const void *)&address, sizeof address);
}

library open_library(const char *folder, fftc_type type) {
    const char *suffix = type == FFTC_F32 ? "f" : "", *prefix = type == FFTC_F32 ? "fftwf" : "fftw";
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%slibfftw3%s.so.3", folder ? folder : "", folder ? "/" : "",
             suffix);
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!handle) die(1, "%s", dlerror());
    library found;
    bind_function(handle, prefix, "plan_dft_1d", (void *)&found.plan_complex);
    bind_function(handle, prefix, "plan_dft_r2c_1d", (void *)&found.plan_from_real);
    bind_function(handle, prefix, "plan_dft_c2r_1d", (void *)&found.plan_to_real);
    bind_function(handle, prefix, "plan_r2r_1d", (void *)&found.plan_real);
    bind_function(handle, prefix, "execute", (void *)&found.execute);
    bind_function(handle, prefix, "destroy_plan", (void *)&found.destroy);
    return found;
}

void *plan_with(const library *with, problem asked, void *in, void *out) {
    const int n = asked.length;
    void *plan =
        asked.kind == KIND_C2C   ? with->plan_complex(n, in, out, FFTW_FORWARD, FFTW_ESTIMATE)
        : asked.kind == KIND_R2C ? with->plan_from_real(n, in, out, FFTW_ESTIMATE)
        : asked.kind == KIND_C2R ? with->plan_to_real(n, in, out, FFTW_ESTIMATE)
                                 : with->plan_real(n, in, out, asked.real_kind, FFTW_ESTIMATE);
    if (!plan) die(1, "there is no plan of length %d", n);
    return plan;
}

size_t output_scalars(problem asked) {
    const size_t n = (size_t)asked.length;
    return asked.kind == KIND_C2C ? 2 * n : asked.kind == KIND_R2C ? n / 2 * 2 + 2 : n;
}
