legacy_fortran_sources = files('arguments.c', 'basic.c', 'guru.c', 'many.c', 'plans.c', 'wisdom.c')
legacy_fortran_thread_sources = files('threads.c')

# Where there is no python3 on the path, Meson answers with the one that runs it.
fortran_includes = custom_target(
  'fortran-includes',
  input: files('includes.py', '../include/fftw3.h', '../include/fftw3-functions.h'),
  output: ['fftw3.f', 'fftw3.f03', 'fftw3l.f03', 'fftw3q.f03'],
  command: [find_program('python3', native: true), '@INPUT@', '@OUTDIR@'],
  install: true,
  install_dir: dropin_includedir,
  install_tag: 'devel',
)
