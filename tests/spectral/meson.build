test(
  'spectral',
  executable(
    'spectral',
    files('segments.c', 'signals.c', 'tones.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'spectral',
  timeout: 300,
)
