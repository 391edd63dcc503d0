#define KEEP_OLD_INTERFACE
#include <libtcc.h>
#include <stddef.h>
#include <sys/mman.h>

enum { MOST_STATES = 256 };

/* The library calls libtcc under a lock. */
static struct {
    TCCState *state;
    void *pages;
    size_t bytes;
} placed[MOST_STATES];

static size_t place_of(const TCCState *state) {
    size_t i = 0;
    while (i < MOST_STATES && placed[i].state != state) i++;
    return i;
}

int relocate_as_in_2024(TCCState *state) {
    const size_t i = place_of(NULL);
    const int bytes = tcc_relocate(state, NULL);
    if (i == MOST_STATES || bytes < 0) return -1;
    placed[i].state = state;
    placed[i].bytes = (size_t)bytes;
    placed[i].pages =
        mmap(NULL, placed[i].bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return tcc_relocate(state, placed[i].pages);
}

void delete_as_in_2024(TCCState *state) {
    const size_t i = place_of(state);
    tcc_delete(state);
    if (i == MOST_STATES) return;
    munmap(placed[i].pages, placed[i].bytes);
    placed[i].state = NULL;
}
