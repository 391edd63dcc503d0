# libfftw3_mpi and libfftw3f_mpi. They move the data, and the serial drop-in computes.
mpi = dependency('mpi', language: 'c', include_type: 'system', required: get_option('mpi'))
if not mpi.found()
  subdir_done()
endif

dropin_mpi_includes = include_directories('include')
mpi_headers = files('include/fftw3-mpi.h', 'include/fftw3-mpi-functions.h')
install_headers(mpi_headers, install_dir: dropin_includedir)

mpi_fortran = custom_target(
  'mpi-fortran',
  input: ['fortran.py', mpi_headers],
  output: ['fftw3-mpi.f03', 'fftw3l-mpi.f03', 'fortran_wrappers.c'],
  command: [find_program('python3', native: true), '@INPUT@', '@OUTDIR@'],
  install: true,
  install_dir: [dropin_includedir, dropin_includedir, false],
  install_tag: 'devel',
)

foreach name, precision : {'fftw3': [], 'fftw3f': ['-DSINGLE']}
  dropin += {
    name + '_mpi': shared_library(
      name + '_mpi',
      files(
        'basic.c',
        'batch.c',
        'builder.c',
        'columns.c',
        'copy.c',
        'distribution.c',
        'local_size.c',
        'many.c',
        'real_bins.c',
        'schedule.c',
        'together.c',
        'transpose.c',
        'twiddle.c',
        'wisdom.c',
        'work_area.c',
      ),
      mpi_fortran[2],
      c_args: precision,
      include_directories: [dropin_mpi_includes, dropin_includes, public_includes],
      link_with: dropin[name],
      dependencies: [mpi, libm],
      link_args: '-Wl,--version-script,' + meson.current_source_dir() / '../exports.map',
      link_depends: '../exports.map',
      soversion: 3,
      install: true,
      install_dir: dropin_libdir,
      install_rpath: '$ORIGIN',
    ),
  }
endforeach
