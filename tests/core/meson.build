test(
  'core',
  executable(
    'core',
    files('errors.c', 'helpers.c', 'layouts.c', 'lengths.c', 'planning.c', 'routes.c', 'rules.c'),
    c_args: [
      '-DSOURCE_FOLDER="@0@"'.format(meson.current_source_dir()),
      '-DLIBRARY_PATH="@0@"'.format(libfftc.full_path()),
    ],
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'core',
  timeout: 600,
)
