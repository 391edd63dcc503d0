cli_test_dep = declare_dependency(
  sources: files('scratch.c'),
  dependencies: [cli_files_dep, fftc_dep, test_support_dep],
)
cli_test_environment = {
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
}

test(
  'cli-files',
  executable(
    'files',
    ['binary.c', 'text.c'] + (cairo.found() ? ['plots.c'] : []),
    dependencies: [cli_test_dep, sndfile, cairo],
  ),
  env: cli_test_environment,
)

if meson.is_cross_build()
  test('cli-command', skip)
  subdir_done()
endif

test(
  'cli-command',
  executable(
    'command',
    ['invoke.c', 'run.c', 'usage.c', 'verbs.c'],
    c_args: '-DFFTC_COMMAND="@0@"'.format(fftc_command.full_path()),
    dependencies: cli_test_dep,
  ),
  depends: fftc_command,
  env: cli_test_environment,
  timeout: 120,
)
