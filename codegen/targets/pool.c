#include "codegen/targets/pool.h"

#include <string.h>

struct PoolPlace {
    size_t offset;
    PoolPlace *earlier;
};

ConstantPool *pool_new(Arena *arena, size_t grain) {
    ConstantPool *pool = NEW_ARRAY(arena, ConstantPool, 1);
    pool->bytes.arena = arena;
    pool->grain = grain;
    return pool;
}

static PoolPlace **bucket_of(ConstantPool *pool, const void *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return &pool->buckets[word * 0x9e3779b9U >> (32 - POOL_BUCKET_BITS)];
}

static size_t append(ConstantPool *pool, const void *bytes, size_t size) {
    Text *area = &pool->bytes;
    const size_t old_length = area->length;
    while (area->length % size) text_bytes(area, "", 1);
    text_bytes(area, bytes, size);
    for (size_t offset = old_length; offset < area->length; offset += pool->grain) {
        PoolPlace **bucket = bucket_of(pool, area->data + offset);
        *bucket = NEW(area->arena, PoolPlace, offset, *bucket);
    }
    return area->length - size;
}

size_t pool_offset(ConstantPool *pool, const void *bytes, size_t size) {
    const Text *area = &pool->bytes;
    const PoolPlace *first = NULL;
    for (const PoolPlace *place = *bucket_of(pool, bytes); place; place = place->earlier)
        if (place->offset % size == 0 && place->offset + size <= area->length &&
            !memcmp(area->data + place->offset, bytes, size))
            first = place;
    return first ? first->offset : append(pool, bytes, size);
}
