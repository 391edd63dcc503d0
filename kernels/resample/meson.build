library_sources += files(
  'chain.c',
  'farrow.c',
  'spec.c',
)
lua_sources += files(
  'chain.lua',
)
