test(
  'spectral',
  executable(
    'spectral',
    files('segments.c', 'signals.c', 'tones.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  timeout: 300,
)

spectral_python = find_program('/usr/bin/python3', 'python3', required: false)
if spectral_python.found()
  test(
    'spectral-scipy',
    spectral_python,
    args: [files('against_scipy.py'), fftc_command],
    timeout: 300,
  )
endif
