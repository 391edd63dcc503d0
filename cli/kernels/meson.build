# The commands of each of `families`, in the order that help lists them. FAMILY.c defines the group
# FAMILY_kernels. A family that needs several files has a folder instead, whose meson.build sets
# `groups`, the names of the files that define NAME_kernels, and adds any others to `cli_sources`.
fs = import('fs')
kernel_groups = []
foreach family : families
  if fs.is_dir(family)
    subdir(family)
    foreach group : groups
      cli_sources += files(family / group + '.c')
      kernel_groups += group + '_kernels'
    endforeach
  elif fs.is_file(family + '.c')
    cli_sources += files(family + '.c')
    kernel_groups += family + '_kernels'
  endif
endforeach
cli_sources += configure_file(
  input: 'table.c.in',
  output: 'table.c',
  configuration: {'ARRAYS': '[], '.join(kernel_groups) + '[]', 'GROUPS': ', '.join(kernel_groups)},
)
