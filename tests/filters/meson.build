test(
  'filters',
  executable(
    'filters',
    files('contract.c', 'fir.c', 'generated.c', 'resample.c', 'support.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'filters',
  timeout: 600,
)

filters_python = find_program('/usr/bin/python3', 'python3', required: false)
if filters_python.found()
  test(
    'filters-against-scipy',
    filters_python,
    args: [files('against_scipy.py'), fftc_command],
    suite: 'filters',
    timeout: 300,
  )
endif
