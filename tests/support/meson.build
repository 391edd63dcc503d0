# What the tests of every kernel family share. Add fftc_dep or internals_dep beside it.
test_peers = []
foreach name : ['fftw3', 'fftw3f', 'fftw3l']
  test_peers += dependency(name, required: false, disabler: true)
endforeach
test_support_dependencies = [criterion, test_peers, libm, libdl, threads]

test_support_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    files('feed.c', 'guard.c', 'problems.c', 'reference.c', 'streams.c', 'system.c', 'trial.c'),
    include_directories: private_includes,
    dependencies: test_support_dependencies,
  ),
  include_directories: private_includes,
  dependencies: test_support_dependencies,
)

failing_link_args = []
foreach name : 'malloc calloc realloc posix_memalign strdup free mmap64 munmap mprotect'.split()
  failing_link_args += '-Wl,--wrap=' + name
endforeach
failing_dep = declare_dependency(
  sources: files('failing.c'),
  link_args: failing_link_args,
  dependencies: test_support_dep,
)

workout_source = files('workout.c')
workout_lengths = '60 97 256 12 1000 17 60 12 256 97'.split()
