# The tests define this where they find Open MPI and the real FFTW-MPI.
foreach name, both : get_variable('both_mpi_libraries', {})
  executable(f'@name@-mpi-race', 'race.c', dependencies: both, link_depends: dropin[name + '_mpi'])
endforeach
