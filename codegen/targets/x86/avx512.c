#include "codegen/targets/list.h"
#include "codegen/targets/x86/select.h"
#include "runtime/os/os.h"

const Isa AVX512_ISA = {
    .id = FFTC_ISA_AVX512,
    .name = "avx512",
    .runs_here = cpu_has_avx512,
    .vector_bytes = 64,
    .registers = 32,
    .masks = MASKS_REGISTERS,
    .fuses = true,
    .permutes_two = true,
    .loads_duplicate = true,
    .dialect = &X86_DIALECT,
    .compiler_flags = "-mavx512f -mavx512vl -mavx512dq -mfma",
    .encoder = &X86_ENCODER,
    .weights = (const CostWeight[]){{"interleave_cycles", 1.4}, {"zip_shuffles", 1}, {0}},
};
