test('released-layouts', test_python, args: files('layouts.py'), env: python_environment, suite: 'promises')
test(
  'released-files',
  test_python,
  args: [files('stored.py'), fftc_command],
  env: python_environment,
  suite: 'promises',
  timeout: 300,
)
