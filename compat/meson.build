# The FFTW drop-in. It installs into folders of its own, so that it never shadows the system's FFTW.
dropin_libdir = get_option('libdir') / 'fftc' / 'fftw3'
dropin_includedir = get_option('includedir') / 'fftc' / 'fftw3'
dropin_version = '3.3.11'
dropin_includes = include_directories('include')
install_headers('include/fftw3.h', 'include/fftw3-functions.h', install_dir: dropin_includedir)
subdir('fortran')
subdir('cmake')

dropin = {}
foreach name, precision : {'fftw3': [], 'fftw3f': ['-DSINGLE']}
  common = {
    'c_args': precision,
    'include_directories': [dropin_includes, public_includes],
    'soversion': 3,
    'install': true,
    'install_dir': dropin_libdir,
  }
  # Each precision holds a private copy of libfftc. That keeps their wisdom apart, as FFTW's is,
  # and lets the folder work on its own. `nodelete` keeps the code under the pool's threads mapped.
  main = shared_library(
    name,
    legacy_fortran_sources,
    files('basic.c', 'execute.c', 'guru.c', 'many.c', 'memory.c', 'plan.c', 'settings.c', 'shared.c', 'wisdom.c'),
    link_with: internals,
    dependencies: library_dependencies,
    link_args: [
      '-Wl,--version-script,' + meson.current_source_dir() / 'exports.map',
      '-Wl,-Bsymbolic-functions,-z,nodelete',
    ],
    link_depends: 'exports.map',
    kwargs: common,
  )
  dropin += {name: main}
  foreach twin : [name + '_threads', name + '_omp']
    dropin += {
      twin: shared_library(
        twin,
        'threads.c',
        legacy_fortran_thread_sources,
        link_with: main,
        install_rpath: '$ORIGIN',
        kwargs: common,
      ),
    }
  endforeach
endforeach

subdir('mpi')

# fftc-fftw3 is for asking by name. The others stand in for FFTW's once PKG_CONFIG_PATH names them.
foreach name, libraries : {
  'fftc-fftw3': '-lfftw3_threads -lfftw3f_threads -lfftw3 -lfftw3f',
  'fftw3': '-lfftw3',
  'fftw3f': '-lfftw3f',
}
  configure_file(
    input: 'fftw3.pc.in',
    output: name + '.pc',
    configuration: {
      'prefix': get_option('prefix'),
      'libdir': dropin_libdir,
      'includedir': dropin_includedir,
      'name': name,
      'version': dropin_version,
      'libraries': libraries,
    },
    install_dir: (name == 'fftc-fftw3' ? get_option('libdir') : dropin_libdir) / 'pkgconfig',
  )
endforeach
