#include "codegen/targets/arm64/codelet.h"
#include "codegen/targets/list.h"
#include "runtime/os/os.h"

extern const Dialect NEON_DIALECT;

/* From the instructions that the encoder writes, at two in a cycle. */
static const CostWeight WEIGHTS[] = {
    {"interleave_cycles", 0.8}, /* an address for LD2 or ST2, and its second micro-operation */
    {"zip_shuffles", 1},
    {"packed", 0.66},        /* every product with i takes a swap, and no load can do it */
    {"packed_product", 3.2}, /* there is no multiply-add of alternating signs */
    {"split_product", 2.3},
    {"transpose", 0.55}, /* any vector pipe can shuffle */
    {"spill", 0.6},      /* no arithmetic takes an operand from memory */
    {"partial", 0.05},   /* a short vector seldom straddles a cache line */
    {0}};

const Isa NEON_ISA = {
    .id = FFTC_ISA_NEON,
    .name = "neon",
    .runs_here = cpu_has_neon,
    .vector_bytes = 16,
    .registers = 32,
    .fuses = true,
    .dialect = &NEON_DIALECT,
    .compiler_flags = "",
    .encoder = &ARM64_ENCODER,
    .weights = WEIGHTS,
};
