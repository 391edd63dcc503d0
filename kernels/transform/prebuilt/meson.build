library_sources += files(
  'builder.c',
  'chirp_z.c',
  'choose.c',
  'columns.c',
  'program.c',
  'real.c',
  'real_to_real.c',
  'rows.c',
  'sweeps.c',
  'tables.c',
)

# It runs on the machine that builds, which in a cross build is not the library's.
build_cc = meson.get_compiler('c', native: true)
write_codelets = executable(
  'write-codelets',
  ['write_codelets.c', 'bodies.c', compiler_sources, dft_sources, real_to_real_sources],
  c_args: definitions,
  include_directories: private_includes,
  dependencies: [
    build_cc.find_library('m', required: false),
    build_cc.find_library('dl', required: false),
    dependency('threads', native: true),
  ],
  override_options: ['optimization=0', 'debug=false'],
  native: true,
)

# Each architecture's instruction sets, from the widest, with their flags.
sets = []
foreach set : {
  'x86_64': [['avx512', '-mavx512f', '-mavx512vl', '-mavx512dq', '-mfma'], ['avx2', '-mavx2', '-mfma']],
  'aarch64': [['neon']],
}.get(host_machine.cpu_family(), [])
  if set[0] in get_option('prebuilt_isas')
    sets += [set]
  endif
endforeach
sets += [['generic']]

# The codelets are already scheduled and simplified, so they need little of the compiler but its
# register allocator. Induction variables for each address would only crowd the registers.
codelet_flags = cc.get_supported_arguments(
  '-w',
  '-g0',
  '-fno-lto',
  '-fno-sanitize=all',
  '-fexpensive-optimizations', # without which GCC forms no multiply-add, and leaves out vzeroupper
  '-fno-ivopts',
  '-fno-tree-ter',
  '-fno-asynchronous-unwind-tables',
  '-ffp-contract=fast',
)
prebuilt_codelets = []
names = {}
foreach type : ['f64', 'f32']
  records = []
  foreach set : sets
    name = set[0] + '_' + type + '_codelets'
    flags = []
    foreach word : set
      flags += word.startswith('-') ? word : []
    endforeach
    records += name
    prebuilt_codelets += static_library(
      name,
      custom_target(
        output: name + '.c',
        command: [write_codelets, '@OUTPUT@', set[0], type, set == sets[-1] ? 'last' : []],
      ),
      c_args: [flags, codelet_flags],
      include_directories: private_includes,
      override_options: ['optimization=1'],
      gnu_symbol_visibility: 'hidden',
      pic: true,
    )
  endforeach
  names += {type.to_upper() + '_SETS': ', '.join(records), type.to_upper() + '_ADDRESSES': '&' + ', &'.join(records)}
endforeach
library_sources += configure_file(input: 'sets.c.in', output: 'sets.c', configuration: names)
