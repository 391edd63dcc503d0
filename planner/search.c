#include "planner/search.h"

#include <inttypes.h>
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <math.h>
#include <string.h>

#include "planner/modules.h"
#include "planner/race.h"
#include "planner/states.h"
#include "runtime/error.h"
#include "runtime/os/os.h"

typedef struct {
    const Request *request;
    SearchGoal goal;
    lua_State *lua;
    Race race;
    fftc_status failure; /* of a race, which has reported it */
    Choice choice;
} Search;

static Search *search_of(lua_State *lua) { return *(Search **)lua_getextraspace(lua); }

static int require_module(lua_State *lua) {
    const char *name = luaL_checkstring(lua, 1);
    if (lua_getfield(lua, lua_upvalueindex(1), name) != LUA_TNIL) return 1;
    const LuaModule *module = LUA_MODULES;
    while (module->name && strcmp(module->name, name) != 0) module++;
    if (!module->name) return luaL_error(lua, "no module %s", name);
    const int status = luaL_loadbufferx(lua, (const char *)module->code, module->bytes, name, "b");
    if (status == LUA_ERRMEM)
        search_of(lua)->failure = report(FFTC_ERROR_MEMORY, "out of memory in the planner");
    if (status) return lua_error(lua);
    lua_call(lua, 0, 1);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, lua_upvalueindex(1), name);
    return 1;
}

/* host.race(texts): the seconds of each, 0 where it was not timed. */
static int race_texts(lua_State *lua) {
    Search *search = search_of(lua);
    const char *texts[MAX_RUNNERS];
    double seconds[MAX_RUNNERS];
    int count = 0;
    for (; count < MAX_RUNNERS && lua_geti(lua, 1, count + 1) == LUA_TSTRING; count++) {
        texts[count] = lua_tostring(lua, -1); /* the table keeps it alive */
        lua_pop(lua, 1);
    }
    search->failure = run_race(&search->race, texts, count, seconds);
    if (search->failure) return luaL_error(lua, "the race failed");
    lua_createtable(lua, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushnumber(lua, seconds[i]);
        lua_seti(lua, -2, i + 1);
    }
    return 1;
}

static int seconds_left(lua_State *lua) {
    lua_pushnumber(lua, race_seconds_left(&search_of(lua)->race));
    return 1;
}

static int seconds_spent(lua_State *lua) {
    lua_pushnumber(lua, clock_seconds() - search_of(lua)->request->start);
    return 1;
}

static void set_integer(lua_State *lua, const char *name, int64_t value) {
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, name);
}

static void set_string(lua_State *lua, const char *name, const char *value) {
    lua_pushstring(lua, value);
    lua_setfield(lua, -2, name);
}

static void set_boolean(lua_State *lua, const char *name, bool value) {
    lua_pushboolean(lua, value);
    lua_setfield(lua, -2, name);
}

static void push_description(lua_State *lua, const Plan *node) {
    luaL_checkstack(lua, 4, NULL);
    lua_newtable(lua);
    set_string(lua, "rule", node->rule);
    set_integer(lua, "size", node->size);
    for (const PlanOption *option = node->options; option; option = option->next) {
        int64_t number;
        if (parse_integer(option->value, &number))
            set_integer(lua, option->name, number);
        else
            set_string(lua, option->name, option->value);
    }
    lua_Integer count = 0;
    for (const Plan *child = node->children; child; child = child->next) {
        push_description(lua, child);
        lua_seti(lua, -2, ++count);
    }
}

/* Whole numbers become Lua's integers, so that they print and index as such. */
static void push_number(lua_State *lua, double value) {
    if (isnan(value))
        lua_pushnil(lua);
    else if (value == floor(value) && fabs(value) < 0x1p62)
        lua_pushinteger(lua, (lua_Integer)value);
    else
        lua_pushnumber(lua, value);
}

static int call_fact(lua_State *lua) {
    const Fact *fact = lua_touserdata(lua, lua_upvalueindex(1));
    double arguments[MAX_FACT_ARGUMENTS];
    for (int i = 0; i < MAX_FACT_ARGUMENTS; i++)
        arguments[i] =
            lua_isboolean(lua, i + 1) ? lua_toboolean(lua, i + 1) : luaL_optnumber(lua, i + 1, 0);
    push_number(lua, fact->function(search_of(lua)->request->problem, arguments));
    return 1;
}

static void set_facts(lua_State *lua, const Fact *fact) {
    for (; fact; fact = fact->more)
        for (; fact->name; fact++) {
            if (fact->function) {
                lua_pushlightuserdata(lua, (void *)fact);
                lua_pushcclosure(lua, call_fact, 1);
            } else {
                push_number(lua, fact->value);
            }
            lua_setfield(lua, -2, fact->name);
        }
}

static void push_host(lua_State *lua, const Request *request) {
    static const char *const EFFORTS[] = {"estimate", "varied", "measure", "patient"};
    static const luaL_Reg FUNCTIONS[] = {{"race", race_texts},
                                         {"seconds_left", seconds_left},
                                         {"seconds_spent", seconds_spent},
                                         {0}};
    const fftc_options *options = &request->options;
    const Target target = {request->route.isa, request->problem->type};
    lua_newtable(lua);
    luaL_setfuncs(lua, FUNCTIONS, 0);
    set_string(lua, "effort", EFFORTS[search_of(lua)->goal]);
    set_string(lua, "algorithm", options->algorithm);
    set_boolean(lua, "small_code", options->small_code);
    set_integer(lua, "threads", options->threads ? options->threads : 1);
    set_integer(lua, "scalar_bytes", scalar_bytes(target));
    set_integer(lua, "widest", widest(target));
    set_integer(lua, "narrowest", narrowest(target));
    set_integer(lua, "registers", register_count(target));
    set_integer(lua, "l1_bytes", (int64_t)cache_bytes(1));
    set_integer(lua, "l2_bytes", (int64_t)cache_bytes(2));
    set_integer(lua, "plan_version", PLAN_VERSION);
    set_boolean(lua, "fuses", has_fma(target));
    set_boolean(lua, "permutes_two", target.isa->permutes_two);
    for (const CostWeight *weight = target.isa->weights; weight->name; weight++) {
        push_number(lua, weight->value);
        lua_setfield(lua, -2, weight->name);
    }
    set_facts(lua, request->problem->family->facts);
}

/* Names all that push_host takes from a request, so that estimates with equal keys can share a
 * state. Null where what Lua remembers would not hold for another problem: timed searches go by
 * the clock, and a fact that is a function sees the problem. */
static const char *host_key(Arena *arena, const Request *request, SearchGoal goal) {
    if (goal != SEARCH_BEST) return NULL;
    const fftc_options *options = &request->options;
    Text key = {.arena = arena};
    text_format(&key, "%s %d %d %u", request->route.isa->name, (int)request->problem->type,
                options->small_code, options->threads ? options->threads : 1);
    for (const Fact *fact = request->problem->family->facts; fact; fact = fact->more)
        for (; fact->name; fact++) {
            if (fact->function) return NULL;
            uint64_t bits;
            memcpy(&bits, &fact->value, sizeof bits);
            text_format(&key, " %s=%" PRIx64, fact->name, bits);
        }
    if (options->algorithm) text_format(&key, "\n%s", options->algorithm);
    return key.data;
}

/* Gives an empty state its libraries and `require`, which is also left on the stack. */
static void furnish(lua_State *lua, const Request *request) {
    static const luaL_Reg LIBRARIES[] = {{LUA_GNAME, luaopen_base},
                                         {LUA_TABLIBNAME, luaopen_table},
                                         {LUA_STRLIBNAME, luaopen_string},
                                         {LUA_MATHLIBNAME, luaopen_math}};
    for (size_t i = 0; i < COUNT_OF(LIBRARIES); i++)
        luaL_requiref(lua, LIBRARIES[i].name, LIBRARIES[i].func, 1);
    lua_newtable(lua); /* the modules loaded so far */
    push_host(lua, request);
    lua_setfield(lua, -2, "host");
    lua_pushcclosure(lua, require_module, 1);
    lua_pushvalue(lua, -1);
    lua_setglobal(lua, "require");
}

/* Runs main.lua, which returns a list of texts, their modelled seconds and their measured ones; or
 * a refusal. The three lists stay on the stack, where reading them cannot fail. */
static int run_planner(lua_State *lua) {
    const Request *request = search_of(lua)->request;
    if (lua_getglobal(lua, "require") == LUA_TNIL) furnish(lua, request);
    lua_pushliteral(lua, "planner.main");
    lua_call(lua, 1, 1);
    lua_pushstring(lua, request->problem->family->module);
    push_description(lua, request->description);
    lua_call(lua, 2, 3);
    return 3;
}

static void search_in_state(Arena *arena, void *context) {
    Search *search = context;
    lua_State *lua = search->lua;
    lua_pushcfunction(lua, run_planner);
    const int status = lua_pcall(lua, 0, 3, 0);
    insist(arena, search->failure);
    if (status == LUA_ERRMEM) fail(arena, FFTC_ERROR_MEMORY, "out of memory in the planner");
    if (status) fail(arena, FFTC_ERROR_SYSTEM, "the planner failed: %s", lua_tostring(lua, -1));
    if (!lua_istable(lua, 1)) fail(arena, FFTC_ERROR_ARGUMENT, "%s", lua_tostring(lua, 1));

    const size_t count = lua_rawlen(lua, 1);
    fftc_candidate *candidates = NEW_ARRAY(arena, fftc_candidate, count);
    for (size_t i = 0; i < count; i++) {
        for (int list = 1; list <= 3; list++) lua_rawgeti(lua, list, (lua_Integer)i + 1);
        candidates[i] = (fftc_candidate){formatted(arena, "%s", lua_tostring(lua, -3)),
                                         lua_tonumber(lua, -2), lua_tonumber(lua, -1)};
        lua_pop(lua, 3);
    }
    search->choice =
        (Choice){candidates->text,
                 candidates->measured_seconds > 0 ? FFTC_CHOSEN_BY_TIMING : FFTC_CHOSEN_BY_MODEL,
                 candidates, count};
}

Choice search_for_plan(Arena *arena, const Request *request, SearchGoal goal) {
    Search search = {.request = request,
                     .goal = goal,
                     .lua = state_take(host_key(arena, request, goal)),
                     .race = {.request = request}};
    if (!search.lua) fail(arena, FFTC_ERROR_MEMORY, "out of memory for the planner");
    *(Search **)lua_getextraspace(search.lua) = &search;
    const fftc_status status = arena_try(arena, search_in_state, &search);
    (status ? state_discard : state_keep)(search.lua); /* a failure leaves problems half solved */
    race_release(&search.race);
    insist(arena, status);
    return search.choice;
}
