#include "codegen/targets/list.h"

#include <string.h>

#include "runtime/os/os.h"

/* Of two that run on one CPU, the better comes later. Only the system compiler knows generic
 * vectors, so portable code is the better choice for a JIT. */
static const Isa *const ISAS[] = {&GENERIC_ISA, &PORTABLE_ISA, &AVX2_ISA,
                                  &AVX512_ISA,  &NEON_ISA,     NULL};

const Isa *find_isa(fftc_isa id) {
    const Isa *const *isa = ISAS;
    while (*isa && (*isa)->id != id) isa++;
    return *isa;
}

const Isa *native_isa(void) {
    const char *wanted = environment_or("FFTC_ISA", "");
    const Isa *best = NULL;
    for (const Isa *const *isa = ISAS; *isa; isa++) {
        if (!(*isa)->runs_here()) continue;
        best = *isa;
        if (!strcmp(wanted, best->name)) break;
    }
    return best;
}

bool fftc_isa_runs_here(fftc_isa isa) {
    const Isa *found = find_isa(isa);
    return found ? found->runs_here() : isa == FFTC_ISA_NATIVE;
}

const char *fftc_isa_name(fftc_isa isa) {
    const Isa *found = find_isa(isa);
    return found ? found->name : isa == FFTC_ISA_NATIVE ? "native" : "unknown";
}
