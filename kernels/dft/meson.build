# Of two steps that cost the same, the search takes the earlier rule's.
rules = [
  'codelet',
  'cooley_tukey',
  'pfa',
  'rader',
  'chirp_z',
  'matrix',
  'split_radix',
  'real_cooley_tukey',
  'real_half',
  'real_chirp_z',
  'real_as_complex',
]
dft_sources = files('butterfly.c', 'dft.c', 'exact_dft.c', 'grid.c', 'spectrum.c', 'winograd_modules.c')
library_sources += dft_sources
foreach rule : rules # the generator of prebuilt codelets needs them too
  dft_sources += files(rule + '.c')
endforeach
lua_sources += files(
  'algorithms.lua',
  'chirp.lua',
  'cost.lua',
  'dft.lua',
  'factor.lua',
  'grid.lua',
  'vectors.lua',
  'weights.lua',
)
