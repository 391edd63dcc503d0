# The flags below are Open MPI's.
open_mpi = find_program('mpiexec.openmpi', 'orterun', required: false)
real_fftw_mpi = cc.find_library('fftw3_mpi', required: false)
if not (mpi.found() and open_mpi.found() and real_fftw_mpi.found())
  warning('Open MPI or FFTW-MPI is missing, so the tests of the MPI drop-in are skipped')
  test('dropin-mpi', find_program('sh'), args: ['-c', 'echo needs Open MPI and FFTW-MPI; exit 77'])
  subdir_done()
endif

# Shared memory and the loopback interface only. There are more ranks than cores, so idle ones yield.
local_ranks = (
  '--allow-run-as-root --host localhost:5 --bind-to none --mca pml ob1 --mca btl self,vader'
  + ' --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1'
).split()
# Open MPI does not free all that it allocates, and one test asks for more memory than there is.
mpi_test = {
  'env': {'ASAN_OPTIONS': 'detect_leaks=0:allocator_may_return_null=1'},
  'suite': 'mpi',
  'timeout': 120,
}
mpi_includes = [dropin_mpi_includes, dropin_includes, private_includes]

# The benchmark races the same two libraries.
both_mpi_libraries = {}
foreach name, precision : {'fftw3': [], 'fftw3f': ['-DSINGLE']}
  system_folder = real_fftw.get_variable('libdir')
  both = declare_dependency(
    sources: files('libraries.c', 'trial.c'),
    compile_args: [
      precision,
      '-DDROPIN_SERIAL="@0@"'.format(dropin[name].full_path()),
      '-DDROPIN_MPI="@0@"'.format(dropin[name + '_mpi'].full_path()),
      '-DFFTW_SERIAL="@0@"'.format(system_folder / f'lib@name@.so.3'),
      '-DFFTW_MPI="@0@"'.format(system_folder / f'lib@name@_mpi.so.3'),
    ],
    include_directories: mpi_includes,
    dependencies: [mpi, libm, libdl],
  )
  both_mpi_libraries += {name: both}

  compare = executable(f'@name@-mpi-compare', 'check.c', 'compare.c', 'expect.c', dependencies: both)
  foreach ranks : ['1', '2', '3', '5']
    test(
      f'dropin-@name@-mpi-against-fftw-on-@ranks@',
      open_mpi,
      args: [local_ranks, '-n', ranks, compare],
      depends: dropin[name + '_mpi'],
      kwargs: mpi_test,
    )
  endforeach

  interface = executable(
    f'@name@-mpi-interface',
    ['expect.c', 'interface.c'],
    c_args: precision,
    include_directories: mpi_includes,
    link_with: [dropin[name], dropin[name + '_mpi'], dropin[name + '_threads']],
    dependencies: [mpi, libm, threads],
  )
  test(
    f'dropin-@name@-mpi-interface',
    open_mpi,
    args: [local_ranks, '-n', '3', interface, name == 'fftw3' ? 'funneled' : 'multiple'],
    kwargs: mpi_test,
  )
endforeach

test(
  'dropin-mpi-installed',
  test_python,
  args: [files('installed.py'), meson.project_build_root(), get_option('prefix'), get_option('libdir')],
  env: python_environment + {'MPIEXEC': ' '.join([open_mpi.full_path()] + local_ranks)},
  suite: ['mpi', 'slow'],
  timeout: 120,
)
