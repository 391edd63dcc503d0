real_fftw = dependency('fftw3', required: false)
if not real_fftw.found()
  warning('FFTW is missing, so the tests of the drop-in are left out')
  subdir_done()
endif

foreach name, precision : {'fftw3': [], 'fftw3f': ['-DSINGLE']}
  test(
    f'dropin-@name@-interface',
    executable(
      f'@name@-interface',
      ['execution.c', 'interface.c'],
      c_args: precision,
      include_directories: [dropin_includes, private_includes],
      link_with: [dropin['fftw3'], dropin['fftw3f'], dropin[name + '_threads']],
      dependencies: [criterion, libm, threads],
    ),
    timeout: 120,
  )
  test(
    f'dropin-@name@-against-fftw',
    executable(
      f'@name@-compare',
      ['compare.c', 'problem.c'],
      c_args: [
        precision,
        '-DDROPIN_LIBRARY="@0@"'.format(dropin[name].full_path()),
        '-DFFTW_LIBRARY="@0@"'.format(real_fftw.get_variable('libdir') / f'lib@name@.so.3'),
      ],
      include_directories: private_includes,
      dependencies: [criterion, real_fftw.partial_dependency(compile_args: true), libm, libdl],
    ),
    depends: dropin[name],
    timeout: 300,
  )
endforeach

# programs.py builds these for itself; the targets put them before the compiler's warnings and the linter.
executable(
  'fftw-client',
  'client.c',
  include_directories: dropin_includes,
  link_with: [dropin['fftw3'], dropin['fftw3f'], dropin['fftw3_threads'], dropin['fftw3f_threads']],
)
executable(
  'fftw-use-wisdom',
  'use_wisdom.c',
  include_directories: dropin_includes,
  link_with: dropin['fftw3'],
)

foreach name : ['fortran', 'header', 'programs']
  test(
    'dropin-' + name,
    test_python,
    args: [files(name + '.py'), meson.project_build_root(), get_option('prefix'), get_option('libdir')],
    env: python_environment,
    suite: 'slow',
    timeout: 300,
  )
endforeach

subdir('mpi')
