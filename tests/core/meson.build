test(
  'core',
  executable(
    'core',
    files('lengths.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'core',
  timeout: 300,
)
