#include "planner/states.h"

#include <lua.h>
#include <stdlib.h>
#include <string.h>

#include "planner/heap.h"
#include "runtime/os/os.h"

/* Most of what a search makes lives to its end, so Lua seldom collects by itself. Between searches
 * it is made to, once the state has grown by half and by this much. */
enum { PAUSE_PERCENT = 1000, LEAST_GARBAGE_KIB = 384 };

typedef struct State {
    Heap heap;
    lua_State *lua;
    int live_kib;        /* after the last collection */
    struct State *older; /* among the idle ones */
    char key[];          /* empty if it is not to be kept */
} State;

static State *idle;

static State *state_of(lua_State *lua) {
    void *heap = NULL;
    lua_getallocf(lua, &heap);
    return heap;
}

/* The planner's Lua has no finalizers, so a state needs no closing: it goes with its heap. */
static void free_states(State *state) {
    for (State *older; state; state = older) {
        older = state->older;
        heap_free(&state->heap);
        free(state);
    }
}

static lua_State *new_state(const char *key) {
    const size_t key_bytes = strlen(key) + 1;
    State *state = calloc(1, sizeof *state + key_bytes);
    if (!state) return NULL;
    memcpy(state->key, key, key_bytes);
    lua_State *lua = state->lua = lua_newstate(heap_reallocate, &state->heap);
    if (lua)
        lua_gc(lua, LUA_GCINC, PAUSE_PERCENT, 0, 0);
    else
        free_states(state);
    return lua;
}

lua_State *state_take(const char *key) {
    if (!key) return new_state("");
    take_lock(LOCK_CACHE);
    State **link = &idle;
    while (*link && strcmp((*link)->key, key) != 0) link = &(*link)->older;
    State *state = *link;
    if (state) {
        *link = state->older;
        state->older = NULL;
    }
    release_lock(LOCK_CACHE);
    return state ? state->lua : new_state(key);
}

static void collect_garbage(State *state) {
    const int allowed_kib = state->live_kib + state->live_kib / 2 + LEAST_GARBAGE_KIB;
    lua_settop(state->lua, 0);
    if (lua_gc(state->lua, LUA_GCCOUNT) <= allowed_kib) return;
    lua_gc(state->lua, LUA_GCCOLLECT);
    state->live_kib = lua_gc(state->lua, LUA_GCCOUNT);
}

/* Cuts the list of idle states after `count`, and returns the rest. */
static State *idle_past(int count) {
    State **link = &idle;
    for (; *link && count; count--) link = &(*link)->older;
    State *rest = *link;
    *link = NULL;
    return rest;
}

void state_keep(lua_State *lua) {
    State *state = state_of(lua), *unwanted = state;
    if (*state->key && state->heap.bytes <= MOST_STATE_BYTES) {
        collect_garbage(state);
        take_lock(LOCK_CACHE);
        state->older = idle;
        idle = state;
        unwanted = idle_past(MOST_IDLE_STATES);
        release_lock(LOCK_CACHE);
    }
    free_states(unwanted);
}

void state_discard(lua_State *lua) { free_states(state_of(lua)); }

void discard_idle_states(void) {
    take_lock(LOCK_CACHE);
    State *all = idle_past(0);
    release_lock(LOCK_CACHE);
    free_states(all);
}
