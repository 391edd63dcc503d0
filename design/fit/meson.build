# Least squares needs LAPACKE, which libfftc does without; so it is a library of its own.
lapacke = dependency('lapacke', required: false)
libfftc_fit = shared_library(
  'fftc-fit',
  files('bands.c', 'prony.c', 'solve.c'),
  c_args: lapacke.found() ? ['-DFFTC_HAVE_LAPACKE'] : [],
  include_directories: private_includes,
  dependencies: [fftc_dep, lapacke, libm],
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  soversion: 0,
  install: true,
  install_rpath: library_rpath,
)
fftc_fit_dep = declare_dependency(link_with: libfftc_fit, dependencies: fftc_dep)

pkgconfig.generate(
  name: 'fftc-fit',
  description: 'Least-squares filter design for fftc',
  requires: 'fftc',
  requires_private: lapacke.found() ? ['lapacke'] : [],
  libraries: ['-L${libdir}', '-lfftc-fit'],
)
