test(
  'kinds',
  executable(
    'kinds',
    files('real_to_real.c', 'real_trial.c', 'winograd.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'kinds',
  timeout: 300,
)
