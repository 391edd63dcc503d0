#include "codegen/targets/list.h"
#include "codegen/targets/x86/select.h"
#include "runtime/os/os.h"

static bool lacks_shuffle(const Ir *ir, Pattern pattern) {
    return select_shuffle(ir, pattern, true).kind == SHUFFLE_PERMUTE_TWO;
}

/* Its zips keep within blocks, so one across a whole vector takes a second shuffle. */
const Isa AVX2_ISA = {
    .id = FFTC_ISA_AVX2,
    .name = "avx2",
    .runs_here = cpu_has_avx2,
    .vector_bytes = 32,
    .registers = 16,
    .masks = MASKS_VECTORS,
    .fuses = true,
    .loads_duplicate = true,
    .lacks_shuffle = lacks_shuffle,
    .dialect = &X86_DIALECT,
    .compiler_flags = "-mavx2 -mfma",
    .encoder = &X86_ENCODER,
    .weights = (const CostWeight[]){{"interleave_cycles", 2.5}, {"zip_shuffles", 2}, {0}},
};
