library_sources += files(
  'banded.c',
  'convolve.c',
  'deal.c',
  'direct.c',
  'family.c',
  'fir.c',
  'overlap.c',
  'spectra.c',
)
lua_sources += files(
  'banded.lua',
  'circular.lua',
  'direct.lua',
  'family.lua',
  'fir.lua',
  'form.lua',
  'overlap.lua',
)
