test(
  'planner',
  executable(
    'planner',
    files('errors.c', 'planning.c', 'policy.c'),
    c_args: '-DLIBRARY_PATH="@0@"'.format(libfftc.full_path()),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'planner',
  timeout: 600,
)

test(
  'loading',
  executable(
    'loading',
    'loading.c',
    link_args: '-Wl,--wrap=load_with_libtcc',
    dependencies: [internals_dep, test_support_dep],
  ),
  suite: 'planner',
)

test(
  'states',
  executable(
    'states',
    'states.c',
    link_args: '-Wl,--wrap=lua_newstate',
    dependencies: [internals_dep, failing_dep, library_headers],
  ),
  suite: 'planner',
  timeout: 600,
)

if get_option('b_sanitize') == 'none' and libtcc.found()
  test(
    'other-luas',
    test_python,
    args: [files('other_luas.py'), meson.project_build_root()],
    depends: [libfftc, archives['fftc'], dropin['fftw3'], dropin['fftw3f']],
    env: python_environment,
    suite: 'planner',
  )
endif

subdir('wisdom')
