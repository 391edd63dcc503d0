lua_names = ['lua5.4', 'lua-5.4', 'lua54', 'lua']
lua_versions = ['>= 5.4', '< 5.5']
lua = dependency(lua_names, version: lua_versions)
library_dependencies += lua
precompile = executable(
  'precompile',
  'precompile.c',
  dependencies: dependency(lua_names, version: lua_versions, native: true),
  native: true,
)
library_sources += files(
  'cache.c',
  'filter.c',
  'output.c',
  'planning.c',
  'race.c',
  'resampler.c',
  'resampler_chain.c',
  'search.c',
  'shelf.c',
  'trial.c',
  'wisdom.c',
  'wisdom_file.c',
  'wisdom_text.c',
)

library_sources += custom_target(
  input: files(
    'dft.lua',
    'factor.lua',
    'families/circular.lua',
    'families/fir.lua',
    'families/resample.lua',
    'families/transform.lua',
    'filters/banded.lua',
    'filters/direct.lua',
    'filters/fir.lua',
    'filters/form.lua',
    'filters/overlap.lua',
    'main.lua',
    'middle.lua',
    'model.lua',
    'real_to_real.lua',
    'rules/chirp_z.lua',
    'rules/codelet.lua',
    'rules/cooley_tukey.lua',
    'rules/matrix.lua',
    'rules/pfa.lua',
    'rules/rader.lua',
    'rules/real_as_complex.lua',
    'rules/real_cooley_tukey.lua',
    'rules/real_half.lua',
    'rules/split_radix.lua',
    'rules/winograd.lua',
    'search.lua',
    'sweep.lua',
    'tune.lua',
    'vectors.lua',
    'weights.lua',
  ),
  output: 'modules.c',
  command: [precompile, '@OUTPUT@', '@INPUT@'],
)
