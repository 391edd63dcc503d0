test(
  'design',
  executable(
    'design',
    files('allocation.c', 'mask.c', 'methods.c', 'remez.c'),
    objects: libfftc_fit.extract_all_objects(recursive: true),
    dependencies: [internals_dep, lapacke, failing_dep],
  ),
  suite: 'design',
  timeout: 300,
)
