/* The constants of encoded code. Each is kept once, at a multiple of its size. */
#ifndef FFTC_CODEGEN_TARGETS_POOL_H
#define FFTC_CODEGEN_TARGETS_POOL_H

#include "codegen/base/text.h"

/* The codelet of a large prime has thousands of constants. */
enum { POOL_BUCKET_BITS = 8 };

typedef struct PoolPlace PoolPlace;

typedef struct {
    Text bytes;
    size_t grain; /* divides the size of every constant, and is at least 4 */
    PoolPlace *buckets[1 << POOL_BUCKET_BITS]; /* each grain by its first word, the last first */
} ConstantPool;

ConstantPool *pool_new(Arena *arena, size_t grain);

/* The first offset at which these bytes lie, which may be within a wider constant. They are added
 * if there is none. */
size_t pool_offset(ConstantPool *pool, const void *bytes, size_t size);

#endif
