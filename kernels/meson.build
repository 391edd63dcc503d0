# A family's folder adds to `library_sources` and `lua_sources`. It may also set `rules`, a list of
# names that each have NAME.c and NAME.lua. C then finds them in "kernels/FAMILY_rules.h", and Lua
# in the module kernels.FAMILY_rules.
foreach family : families
  rules = []
  subdir(family)
  if rules.length() == 0
    continue
  endif
  records = []
  modules = []
  foreach rule : rules
    library_sources += files(family / rule + '.c')
    lua_sources += files(family / rule + '.lua')
    records += rule.to_upper() + '_RULE'
    modules += f'"kernels.@family@.@rule@"'
  endforeach
  names = {'RECORDS': ', '.join(records), 'ADDRESSES': '&' + ', &'.join(records)}
  configure_file(input: 'rules.h.in', output: family + '_rules.h', configuration: names)
  lua_sources += configure_file(
    input: 'rules.lua.in',
    output: family + '_rules.lua',
    configuration: {'MODULES': ', '.join(modules)},
  )
endforeach

library_sources += custom_target(
  input: lua_sources,
  output: 'modules.c',
  command: [precompile, '@OUTPUT@', '@INPUT@'],
)
