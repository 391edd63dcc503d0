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
  'banks.c',
  'cache.c',
  'filter.c',
  'output.c',
  'planning.c',
  'race.c',
  'resampler.c',
  'resampler_chain.c',
  'search.c',
  'shelf.c',
  'spectral/segments.c',
  'spectral/tones.c',
  'trial.c',
  'wisdom.c',
  'wisdom_file.c',
  'wisdom_text.c',
)

library_sources += custom_target(
  input: files(
    'algorithms.lua',
    'chirp.lua',
    'dft.lua',
    'factor.lua',
    'families/bins.lua',
    'families/circular.lua',
    'families/correlogram.lua',
    'families/czt.lua',
    'families/fir.lua',
    'families/fourier_resample.lua',
    'families/istft.lua',
    'families/resample.lua',
    'families/bank.lua',
    'families/channelizer.lua',
    'families/iir.lua',
    'families/sliding.lua',
    'families/stft.lua',
    'families/transform.lua',
    'families/welch.lua',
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
    'rules/real_chirp_z.lua',
    'rules/real_cooley_tukey.lua',
    'rules/real_half.lua',
    'rules/split_radix.lua',
    'rules/winograd.lua',
    'search.lua',
    'spectral/parts.lua',
    'sweep.lua',
    'tune.lua',
    'vectors.lua',
    'weights.lua',
  ),
  output: 'modules.c',
  command: [precompile, '@OUTPUT@', '@INPUT@'],
)
