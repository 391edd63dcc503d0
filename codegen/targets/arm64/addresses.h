/* A load or store reaches only a short way from its base register. So a few registers serve as
 * anchors, each somewhere in an array, and the one used longest ago moves to wherever none reaches.
 */
#ifndef FFTC_CODEGEN_TARGETS_ARM64_ADDRESSES_H
#define FFTC_CODEGEN_TARGETS_ARM64_ADDRESSES_H

#include "codegen/targets/arm64/encode.h"
#include "codegen/targets/registers.h"

/* `offset` bytes past where the holder points, and further by the lookup if there is one. */
typedef struct {
    Operand holder;
    const Address *lookup;
    int64_t offset;
} Location;

enum { ANCHOR_COUNT = 6 };

/* The encoder's state for one codelet. */
typedef struct {
    Location at[ANCHOR_COUNT];
    int last_use[ANCHOR_COUNT]; /* 0 while it points nowhere */
    int uses;
} Anchors;

Location location_of(const Registers *r, const Address *at);

/* The instructions that it would take to bring the location within reach of such an access. */
int cost_of_reaching(const Registers *r, Instruction access, Location at);

/* The access with its base and offset, after those instructions. */
Instruction reaching(Registers *r, Instruction access, Location at);

#endif
