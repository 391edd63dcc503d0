test(
  'docs',
  test_python,
  args: [files('samples.py'), meson.project_build_root(), get_option('prefix'), get_option('libdir')],
  env: python_environment,
  suite: 'slow',
  timeout: 600,
)

test(
  'docs-complete',
  test_python,
  args: [files('complete.py'), fftc_command],
  env: python_environment,
  timeout: 120,
)
