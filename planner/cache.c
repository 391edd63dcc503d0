#include "planner/cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "planner/lru.h"

typedef struct {
    LruItem item;
    Compiled *compiled;
    char key[];
} Cached;

static Lru cache;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void lock(void) { pthread_mutex_lock(&mutex); }
static void unlock(void) { pthread_mutex_unlock(&mutex); }

Compiled *cache_find(const char *key) {
    lock();
    LruItem *item = lru_find(&cache, key);
    Compiled *compiled = item ? ((Cached *)item)->compiled : NULL;
    if (item) {
        lru_add(&cache, lru_remove(&cache, item));
        atomic_fetch_add(&compiled->references, 1);
    }
    unlock();
    return compiled;
}

/* Releasing a plan may call dlclose, which takes the loader's lock: ours is not held then. */
static void shrink_to(size_t plans) {
    for (;;) {
        lock();
        Cached *cached = (Cached *)lru_excess(&cache, plans, CACHE_MOST_BYTES);
        unlock();
        if (!cached) return;
        compiled_release(cached->compiled);
        free(cached);
    }
}

void cache_add(const char *key, Compiled *compiled, size_t bytes) {
    const size_t key_bytes = strlen(key) + 1;
    bytes += key_bytes;
    Cached *cached = bytes <= CACHE_MOST_BYTES ? malloc(sizeof *cached + key_bytes) : NULL;
    if (!cached) return;
    cached->item = (LruItem){.key = memcpy(cached->key, key, key_bytes), .bytes = bytes};
    cached->compiled = compiled;
    lock();
    const bool known = lru_find(&cache, key);
    if (!known) {
        atomic_fetch_add(&compiled->references, 1);
        lru_add(&cache, &cached->item);
    }
    unlock();
    if (known) free(cached);
    shrink_to(CACHE_MOST_PLANS);
}

void cache_clear(void) { shrink_to(0); }

static __attribute__((constructor)) void watch_forks(void) { pthread_atfork(lock, unlock, unlock); }
