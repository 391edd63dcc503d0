# A cross build cannot be timed, so its only benchmark counts instructions.
fftw_libraries = []
foreach name : ['fftw3', 'fftw3f', 'fftw3l']
  fftw_libraries += dependency(name, required: false, disabler: true)
endforeach
executable(
  'calls',
  'calls.c',
  files('../harness/cases.c', '../harness/fftc.c', '../harness/race.c', '../harness/support.c'),
  files('../transform/case.c', '../transform/classes.c', '../transform/fftw.c'),
  include_directories: '..',
  dependencies: [internals_dep, fftw_libraries],
  link_args: ['-no-pie', '-Wl,-Map=' + meson.current_build_dir() / 'calls.map'],
  build_by_default: false,
)
