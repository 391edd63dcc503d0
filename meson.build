project(
  'fftc',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DFFTC_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla'),
  language: 'c',
)

public_includes = include_directories('include')
private_includes = include_directories('.', 'include')
libm = cc.find_library('m', required: false)
libdl = cc.find_library('dl', required: false)
threads = dependency('threads')

# Each folder of the library adds to these.
library_sources = []
library_dependencies = [libm, libdl, threads]
library_link_args = []
subdir('runtime')
subdir('templates')
subdir('codegen')
subdir('design')
subdir('planner')

# Every symbol of the library, for tests of its inner stages.
internals = static_library(
  'fftc-internals',
  library_sources,
  include_directories: private_includes,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
internals_dep = declare_dependency(
  link_with: internals,
  include_directories: private_includes,
  dependencies: library_dependencies,
  link_args: library_link_args,
)

libfftc = shared_library(
  'fftc',
  link_whole: internals,
  dependencies: library_dependencies,
  link_args: library_link_args,
  version: meson.project_version(),
  install: true,
)
fftc_dep = declare_dependency(link_with: libfftc, include_directories: public_includes)
install_subdir('include', install_dir: get_option('includedir'), strip_directory: true)

subdir('design/fit')
subdir('cli')
subdir('compat')
subdir('examples')
subdir('tests')
subdir('bench')
