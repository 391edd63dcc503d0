test(
  'wisdom',
  executable(
    'wisdom',
    files('cache.c', 'files.c', 'recall.c'),
    c_args: '-DFIXTURE="@0@"'.format(meson.current_source_dir() / 'version-1.txt'),
    dependencies: [internals_dep, test_support_dep],
  ),
  suite: 'wisdom',
  timeout: 300,
)
