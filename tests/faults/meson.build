test(
  'faults',
  executable(
    'faults',
    files('random_plans.c'),
    dependencies: [internals_dep, test_support_dep],
  ),
  suite: 'faults',
  timeout: 600,
)
