project(
  'fftc',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
definitions = ['-D_GNU_SOURCE', '-DFFTC_VERSION="@0@"'.format(meson.project_version())]
add_project_arguments(
  definitions,
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla'),
  language: 'c',
)

public_includes = include_directories('include')
private_includes = include_directories('.', 'include')
libm = cc.find_library('m', required: false)
libdl = cc.find_library('dl', required: false)
threads = dependency('threads')
objcopy = find_program('objcopy')
prelink = [cc.cmd_array(), get_option('c_link_args'), '-r', '-nostdlib', '-Wl,--build-id=none']

# The folders of kernels/. Each may use those before it.
families = ['dft', 'transform', 'fir', 'resample', 'iir', 'banks', 'spectral']

# Each folder of the library adds to these.
library_sources = []
library_dependencies = [libm, libdl, threads]
library_headers = []
subdir('runtime')
subdir('templates')
subdir('codegen')
subdir('design')
subdir('planner')
subdir('kernels')

# Every symbol of the library, for tests of its inner stages.
internals = static_library(
  'fftc-internals',
  library_sources,
  link_whole: prebuilt_codelets,
  include_directories: private_includes,
  dependencies: [library_dependencies, library_headers],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
internals_dep = declare_dependency(
  link_with: internals,
  include_directories: private_includes,
  dependencies: library_dependencies,
)

# The soname changes only if a released interface breaks; tests/install/symbols.txt pins it.
libfftc = shared_library(
  'fftc',
  link_whole: internals,
  dependencies: library_dependencies,
  link_args: [
    '-Wl,--version-script,' + meson.current_source_dir() / 'exports.map',
    '-Wl,-Bsymbolic-functions',
  ],
  link_depends: 'exports.map',
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
fftc_dep = declare_dependency(link_with: libfftc, include_directories: public_includes)
install_subdir('include', install_dir: get_option('includedir'), strip_directory: true)

pkgconfig = import('pkgconfig')
pkgconfig.generate(
  libfftc,
  description: 'A compiler for FFTs and polyphase filters',
  libraries_private: library_dependencies,
)

# The way from an installed folder to the prefix. It is relative, so that an installation can move.
prefix_from = {}
foreach name : ['bindir', 'libdir']
  steps = []
  foreach folder : get_option(name).split('/')
    steps += '..'
  endforeach
  prefix_from += {name: get_option(name).startswith('/') ? get_option('prefix') : '/'.join(steps)}
endforeach

# Installed files find libfftc with no ldconfig. The loader searches /usr by itself.
library_rpath = get_option('prefix') == '/usr' ? '' : '$ORIGIN'
command_rpath = library_rpath == '' ? '' : '$ORIGIN' / prefix_from['bindir'] / get_option('libdir')

subdir('design/fit')

# Hidden visibility does nothing in an archive, where such names as `add` and `lua_gc` would clash
# with a user's. So each archive holds one prelinked object, in which they are local.
if get_option('b_lto')
  prelink += ['-flto', cc.get_supported_link_arguments('-flinker-output=nolto-rel')]
endif
archives = {}
foreach name, contents : {
  'fftc': internals,
  'fftc-fit': libfftc_fit.extract_all_objects(recursive: true),
}
  whole = custom_target(
    input: contents,
    output: name + '-whole.o',
    command: [prelink, '-Wl,--whole-archive', '@INPUT@', '-o', '@OUTPUT@'],
  )
  sealed = custom_target(
    input: whole,
    output: name + '-sealed.o',
    command: [objcopy, '--wildcard', '--keep-global-symbol=fftc_*', '@INPUT@', '@OUTPUT@'],
  )
  archives += {name: static_library(name, sealed, install: true)}
endforeach
fftc_static_dep = declare_dependency(
  link_with: archives['fftc'],
  include_directories: public_includes,
  dependencies: library_dependencies,
)

subdir('cli')
subdir('cmake')
subdir('compat')

# What a parent project finds.
meson.override_find_program('fftc', fftc_command)
meson.override_dependency(
  'fftc',
  get_option('default_library') == 'static' ? fftc_static_dep : fftc_dep,
)
meson.override_dependency('fftc-fit', fftc_fit_dep)

if get_option('tests') and not meson.is_subproject()
  subdir('examples')
  subdir('tests')
  if meson.is_cross_build()
    subdir('bench/instructions')
  endif
  if not meson.is_cross_build()
    subdir('bench')
  endif
endif
