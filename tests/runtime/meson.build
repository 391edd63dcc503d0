test(
  'runtime',
  executable('runtime', files('signals.c'), dependencies: [internals_dep, test_support_dep]),
  suite: 'runtime',
  timeout: 300,
)
