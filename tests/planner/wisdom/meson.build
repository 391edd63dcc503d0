test(
  'wisdom',
  executable(
    'wisdom',
    files('allocation.c', 'cache.c', 'files.c', 'recall.c'),
    c_args: [
      '-DFIXTURE="@0@"'.format(meson.current_source_dir() / 'version-1.txt'),
      '-DLIBRARY="@0@"'.format(libfftc.full_path()),
    ],
    dependencies: [internals_dep, failing_dep],
  ),
  depends: libfftc,
  suite: 'wisdom',
  timeout: 300,
)
