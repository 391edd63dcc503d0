! The Fortran 2003 interface, with keyword arguments. It prints results as legacy.f does.
module fftw
  use, intrinsic :: iso_c_binding
  implicit none
  include 'fftw3.f03'
  include 'fftw3l.f03'
end module

program modern
  use fftw
  implicit none
  character(len=*), parameter :: line = '(a, *(es25.16e3))'
  type(C_PTR) :: plan, memory
  real(C_DOUBLE) :: samples(6, 5), cosines(6, 5)
  complex(C_DOUBLE_COMPLEX), pointer :: bins(:, :)
  complex(C_FLOAT_COMPLEX) :: single(4), single_bins(4)
  real(C_LONG_DOUBLE) :: long(6), long_sines(6)
  character(len=5), pointer :: wisdom
  integer :: i

  memory = fftw_alloc_complex(n=20_C_SIZE_T)
  call c_f_pointer(memory, bins, [4, 5])
  plan = fftw_plan_dft_r2c_2d(n1=6, n0=5, out=bins, in=samples, flags=FFTW_ESTIMATE)
  samples = reshape([(modulo(i * i, 23) - 11, i = 1, 30)], shape(samples))
  call fftw_execute_dft_r2c(p=plan, in=samples, out=bins)
  print line, 'result r2c', bins
  call fftw_destroy_plan(p=plan)
  call fftw_free(p=memory)

  plan = fftw_plan_guru64_r2r(rank=1, dims=[fftw_iodim64(n=5, is=6, os=1)], howmany_rank=1, &
                              howmany_dims=[fftw_iodim64(6, 1, 5)], in=samples, out=cosines, &
                              kind=[integer(C_FFTW_R2R_KIND) :: FFTW_REDFT10], flags=FFTW_ESTIMATE)
  samples = reshape([(modulo(i * i, 19) - 9, i = 1, 30)], shape(samples))
  call fftw_execute_r2r(plan, samples, cosines)
  print line, 'result guru64', cosines
  call fftw_destroy_plan(plan)

  ! Four points of whole numbers are exact in any precision.
  plan = fftwf_plan_dft_1d(4, single, single_bins, sign=FFTW_BACKWARD, flags=FFTW_ESTIMATE)
  single = [(3, 1), (4, 1), (5, 9), (2, 6)]
  call fftwf_execute_dft(plan, single, single_bins)
  print line, 'result single', single_bins
  call fftwf_destroy_plan(plan)

  plan = fftwl_plan_r2r_1d(6, long, long_sines, FFTW_RODFT00, FFTW_ESTIMATE)
  long = [3, 1, 4, 1, 5, 9]
  call fftwl_execute_r2r(plan, long, long_sines)
  print line, 'result long', long_sines
  call fftwl_destroy_plan(plan)

  if (fftw_export_wisdom_to_filename(filename='wisdom' // C_NULL_CHAR) /= 1) error stop 'export'
  if (fftw_import_wisdom_from_filename('wisdom' // C_NULL_CHAR) /= 1) error stop 'import'
  call c_f_pointer(fftw_export_wisdom_to_string(), wisdom)
  print '(2a)', 'wisdom ', wisdom
end program
