test(
  'symbols',
  test_python,
  args: [files('symbols.py'), meson.project_build_root()],
  depends: [libfftc, libfftc_fit, archives['fftc'], archives['fftc-fit']],
  env: python_environment,
)

# The longest test, so it starts first.
test(
  'install',
  test_python,
  args: files('from_source.py'),
  env: python_environment,
  priority: 1,
  suite: 'slow',
  timeout: 900,
)
