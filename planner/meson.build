lua_names = ['lua5.4', 'lua-5.4', 'lua54', 'lua']
lua_versions = ['>= 5.4', '< 5.5']
lua = dependency(lua_names, version: lua_versions)

# A host may hold LuaJIT or another Lua under the same names. So the part of Lua's archive that the
# planner uses becomes one object of the library, and every link makes its names local.
lua_folder = lua.get_variable(pkgconfig: 'libdir', default_value: '')
lua_archive = ''
foreach name : lua_names
  if lua_archive == '' and import('fs').is_file(lua_folder / f'lib@name@.a')
    lua_archive = lua_folder / f'lib@name@.a'
  endif
endforeach
if lua_archive == ''
  warning('Lua has no archive here, so a host that has another Lua can capture the calls of ours')
  library_dependencies += lua
else
  lua_object = custom_target(
    input: lua_archive,
    output: 'lua-used.o',
    command: [prelink, '-Wl,-u,luaopen_base,-u,luaopen_math,-u,luaopen_string,-u,luaopen_table']
    + ['@INPUT@', '-o', '@OUTPUT@'],
  )
  library_sources += custom_target(
    input: lua_object,
    output: 'lua-private.o',
    command: [objcopy, use_copied_variables, '@INPUT@', '@OUTPUT@'],
  )
  library_headers += lua.partial_dependency(compile_args: true, includes: true)
endif

precompile = executable(
  'precompile',
  'precompile.c',
  dependencies: dependency(lua_names, version: lua_versions, native: true),
  native: true,
)
library_sources += files(
  'cache.c',
  'heap.c',
  'output.c',
  'planning.c',
  'policy.c',
  'prebuilt.c',
  'race.c',
  'search.c',
  'states.c',
  'lru.c',
  'trial.c',
  'wisdom.c',
  'wisdom_file.c',
  'wisdom_text.c',
)
lua_sources = files(
  'main.lua',
  'model.lua',
  'search.lua',
  'tune.lua',
  'weights.lua',
)
