#include "planner/shelf.h"

#include <stdbool.h>
#include <string.h>

uint64_t hash_bytes(const char *bytes, size_t count) {
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < count; i++) hash = (hash ^ (unsigned char)bytes[i]) * 0x100000001b3;
    return hash;
}

Item *shelf_find(const Shelf *shelf, const char *key) {
    const uint64_t hash = hash_bytes(key, strlen(key));
    Item *item = shelf->buckets[hash % SHELF_BUCKETS];
    while (item && (item->hash != hash || strcmp(item->key, key) != 0)) item = item->same_bucket;
    return item;
}

void shelf_add(Shelf *shelf, Item *item) {
    item->hash = hash_bytes(item->key, strlen(item->key));
    Item **bucket = &shelf->buckets[item->hash % SHELF_BUCKETS];
    item->same_bucket = *bucket;
    item->older = shelf->newest;
    item->newer = NULL;
    *(item->older ? &item->older->newer : &shelf->oldest) = item;
    shelf->newest = *bucket = item;
    shelf->count++;
    shelf->bytes += item->bytes;
}

Item *shelf_remove(Shelf *shelf, Item *item) {
    Item **link = &shelf->buckets[item->hash % SHELF_BUCKETS];
    while (*link != item) link = &(*link)->same_bucket;
    *link = item->same_bucket;
    *(item->older ? &item->older->newer : &shelf->oldest) = item->newer;
    *(item->newer ? &item->newer->older : &shelf->newest) = item->older;
    shelf->count--;
    shelf->bytes -= item->bytes;
    return item;
}

Item *shelf_excess(Shelf *shelf, size_t most_items, size_t most_bytes) {
    const bool over = shelf->count > most_items || shelf->bytes > most_bytes;
    return over ? shelf_remove(shelf, shelf->oldest) : NULL;
}
