/* A build tool: compiles the planner's Lua into the list that modules.h declares. Parsing it at
 * run time would take longer than most searches.
 *
 *     precompile OUT.c FILE.lua...
 */
#include <lauxlib.h>
#include <lua.h>
#include <stdio.h>
#include <string.h>

static const char *const FOLDERS[] = {"planner/", "kernels/"};

static int write_bytes(lua_State *lua, const void *bytes, size_t count, void *out) {
    (void)lua;
    for (size_t i = 0; i < count; i++)
        (void)fprintf(out, "%d,%s", ((const unsigned char *)bytes)[i], i % 32 == 31 ? "\n" : "");
    return 0;
}

/* Leaves the module's name on the stack: "kernels.dft.pfa" for ".../kernels/dft/pfa.lua". */
static int write_module(lua_State *lua, FILE *out, const char *path, int number) {
    const char *name = path;
    for (const char *at = path; *at; at++)
        for (size_t i = 0; i < sizeof FOLDERS / sizeof *FOLDERS; i++)
            if (!strncmp(at, FOLDERS[i], strlen(FOLDERS[i]))) name = at;
    luaL_gsub(lua, luaL_gsub(lua, name, ".lua", ""), "/", ".");
    lua_remove(lua, -2);

    static char source[1 << 16];
    FILE *in = fopen(path, "rb");
    const size_t length = in ? fread(source, 1, sizeof source, in) : 0;
    if (!in || fclose(in) || length == sizeof source)
        return fprintf(stderr, "cannot read %s, or it is over 64 KiB\n", path);
    if (luaL_loadbuffer(lua, source, length, lua_pushfstring(lua, "@%s", name)))
        return fprintf(stderr, "%s\n", lua_tostring(lua, -1));
    (void)fprintf(out, "static const unsigned char CODE_%d[] = {\n", number);
    lua_dump(lua, write_bytes, out, 0);
    (void)fputs("};\n", out);
    lua_pop(lua, 2);
    return 0;
}

int main(int argc, char **argv) {
    FILE *out = argc > 1 ? fopen(argv[1], "w") : NULL;
    lua_State *lua = luaL_newstate();
    if (!out || !lua || !lua_checkstack(lua, argc + LUA_MINSTACK)) return 1;
    int failed = fputs("#include \"planner/modules.h\"\n", out) < 0;
    for (int i = 1; i + 1 < argc && !failed; i++) failed = write_module(lua, out, argv[i + 1], i);
    (void)fputs("const LuaModule LUA_MODULES[] = {\n", out);
    for (int i = 1; i + 1 < argc && !failed; i++)
        (void)fprintf(out, "{\"%s\", CODE_%d, sizeof CODE_%d},\n", lua_tostring(lua, i), i, i);
    (void)fputs("{0}};\n", out);
    lua_close(lua);
    return fclose(out) || failed;
}
