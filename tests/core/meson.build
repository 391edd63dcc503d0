core_tests = executable(
  'core',
  files('errors.c', 'helpers.c', 'layouts.c', 'lengths.c', 'planning.c', 'routes.c', 'rules.c'),
  c_args: [
    '-DSOURCE_FOLDER="@0@"'.format(meson.current_source_dir()),
    '-DLIBRARY_PATH="@0@"'.format(libfftc.full_path()),
  ],
  dependencies: [fftc_dep, test_support_dep],
)

# The long sweeps take too long to repeat under the sanitizers.
core_sweeps = 'sweeps/*'
test(
  'core',
  core_tests,
  args: ['--filter', '!(@0@)'.format(core_sweeps)],
  suite: 'core',
  timeout: 600,
)
test(
  'core-sweeps',
  core_tests,
  args: ['--filter', core_sweeps],
  suite: ['core', 'slow'],
  timeout: 600,
)
