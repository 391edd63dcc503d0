# Linked statically, so that allocation.c can stand in for calloc and free.
test(
  'design',
  executable(
    'design',
    files('allocation.c', 'mask.c', 'methods.c', 'remez.c'),
    objects: libfftc_fit.extract_all_objects(recursive: true),
    dependencies: [internals_dep, lapacke, criterion],
    link_args: ['-Wl,--wrap=calloc,--wrap=free'],
  ),
  suite: 'design',
  timeout: 300,
)

design_python = find_program('/usr/bin/python3', 'python3', required: false)
if design_python.found()
  test(
    'design-against-scipy',
    design_python,
    args: [files('against_scipy.py'), fftc_command],
    suite: 'design',
    timeout: 300,
  )
endif
