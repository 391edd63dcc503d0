library_sources += files(
  'family.c',
  'helpers.c',
  'operators.c',
  'real_to_real.c',
  'spec.c',
  'sweep.c',
)
lua_sources += files(
  'family.lua',
  'real_to_real.lua',
  'sweep.lua',
)
