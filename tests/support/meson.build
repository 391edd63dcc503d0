# What the tests of every kernel family share. Add fftc_dep or internals_dep beside it.
test_peers = []
foreach name : ['fftw3', 'fftw3f', 'fftw3l']
  test_peers += dependency(name, required: false, disabler: true)
endforeach
test_support_dependencies = [criterion, test_peers, libm, libdl, threads]

test_support_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    files('guard.c', 'problems.c', 'reference.c', 'system.c', 'trial.c'),
    include_directories: private_includes,
    dependencies: test_support_dependencies,
  ),
  include_directories: private_includes,
  dependencies: test_support_dependencies,
)
