test(
  'loaders',
  executable('loaders', files('hosts.c', 'routes.c'), dependencies: [internals_dep, failing_dep]),
  suite: 'codegen',
  timeout: 600,
)

# The rest is about other builds. A file named here takes the place of its counterpart in the static
# library.
if get_option('b_sanitize') != 'none' or not libtcc.found()
  subdir_done()
endif
loaders = meson.project_source_root() / 'codegen/loaders'

without_libtcc = executable(
  'without-libtcc',
  [files('routes.c'), loaders / 'libtcc_absent.c'],
  dependencies: [internals_dep, test_support_dep],
)
test('without-libtcc', without_libtcc, args: ['--filter', 'route/@(auto|encoded)*'], suite: 'codegen')

if libtcc_is_contained
  workout_2024 = executable(
    'workout-libtcc-2024',
    [workout_source, 'libtcc_2024/relocate.c', libtcc_object],
    [loaders / 'libtcc.c', loaders / 'libtcc_plain.c'],
    include_directories: 'libtcc_2024',
    dependencies: internals_dep,
  )
  foreach isa, route : {'native': 'auto', 'portable': 'portable'}
    test(
      'libtcc-2024-' + isa,
      workout_2024,
      args: ['2', 'any', workout_lengths],
      env: {'FFTC_ISA': isa, 'FFTC_ROUTE': route},
      suite: 'codegen',
      timeout: 300,
    )
  endforeach
endif
