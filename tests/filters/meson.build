test(
  'filters',
  executable(
    'filters',
    files('contract.c', 'fir.c', 'generated.c', 'resample.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'filters',
  timeout: 600,
)
