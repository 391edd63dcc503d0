test(
  'banks',
  executable(
    'banks',
    files('channelizer.c', 'feed.c', 'iir.c', 'tree.c'),
    dependencies: [fftc_dep, test_support_dep],
  ),
  suite: 'banks',
  timeout: 300,
)

banks_python = find_program('/usr/bin/python3', 'python3', required: false)
if banks_python.found()
  test(
    'banks-against-scipy',
    banks_python,
    args: [files('against_scipy.py'), fftc_command],
    suite: 'banks',
    timeout: 300,
  )
endif
