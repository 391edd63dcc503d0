test(
  'planner',
  executable(
    'planner',
    files('errors.c', 'planning.c', 'routes.c'),
    c_args: '-DLIBRARY_PATH="@0@"'.format(libfftc.full_path()),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'planner',
  timeout: 600,
)

subdir('wisdom')
