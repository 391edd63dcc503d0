#include "planner/cache.h"

#include <stdlib.h>
#include <string.h>

#include "planner/lru.h"
#include "runtime/memory.h"
#include "runtime/os/os.h"

/* Charged for a shared library or a state of libtcc that holds a plan's code. Its true size is
 * unknown, and each one that is loaded slows the system's loader. */
enum { OWNER_BYTES = 512 << 10 };

typedef struct {
    LruItem item;
    Compiled *compiled;
    char key[];
} Cached;

static Lru cache;

Compiled *cache_find(const char *key) {
    take_lock(LOCK_CACHE);
    LruItem *item = lru_find(&cache, key);
    Compiled *compiled = item ? ((Cached *)item)->compiled : NULL;
    if (item) {
        lru_add(&cache, lru_remove(&cache, item));
        atomic_fetch_add(&compiled->references, 1);
    }
    release_lock(LOCK_CACHE);
    return compiled;
}

/* Releasing a plan may close a library, under the system loader's lock: ours is not held then. */
static void shrink_to(size_t bytes) {
    for (;;) {
        take_lock(LOCK_CACHE);
        Cached *cached = (Cached *)lru_excess(&cache, SIZE_MAX, bytes);
        release_lock(LOCK_CACHE);
        if (!cached) return;
        compiled_release(cached->compiled);
        free(cached);
    }
}

/* Code takes whole pages, which also keeps the count of mappings far below the system's limit. */
static size_t bytes_for_code(const Kernel *kernel) {
    return round_up(kernel->code_bytes, page_bytes()) + (kernel->owner ? OWNER_BYTES : 0);
}

void cache_add(const char *key, Compiled *compiled, size_t bytes) {
    const size_t key_bytes = strlen(key) + 1;
    bytes += sizeof(Cached) + key_bytes + bytes_for_code(&compiled->kernel);
    Cached *cached = bytes <= CACHE_MOST_BYTES ? malloc(sizeof *cached + key_bytes) : NULL;
    if (!cached) return;
    cached->item = (LruItem){.key = memcpy(cached->key, key, key_bytes), .bytes = bytes};
    cached->compiled = compiled;
    take_lock(LOCK_CACHE);
    const bool known = lru_find(&cache, key);
    if (!known) {
        atomic_fetch_add(&compiled->references, 1);
        lru_add(&cache, &cached->item);
    }
    release_lock(LOCK_CACHE);
    if (known) free(cached);
    shrink_to(CACHE_MOST_BYTES);
}

void cache_clear(void) { shrink_to(0); }
