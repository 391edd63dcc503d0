/* The planner's Lua, compiled by the build. */
#ifndef FFTC_PLANNER_MODULES_H
#define FFTC_PLANNER_MODULES_H

#include <stddef.h>

typedef struct {
    const char *name;
    const unsigned char *code;
    size_t bytes;
} LuaModule;

/* Ends with a null name. */
extern const LuaModule LUA_MODULES[];

#endif
