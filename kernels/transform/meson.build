library_sources += files(
  'family.c',
  'helpers.c',
  'spec.c',
  'sweep.c',
)
real_to_real_sources = files('operators.c', 'real_to_real.c')
library_sources += real_to_real_sources
subdir('prebuilt')
lua_sources += files(
  'family.lua',
  'real_to_real.lua',
  'sweep.lua',
)
