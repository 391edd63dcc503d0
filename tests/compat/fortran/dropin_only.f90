! What real FFTW is no reference for. It has copy_plan only from 3.3.11, its figures are its own,
! and it asks for 16 GB to reverse a negative rank.
program dropin_only
  use, intrinsic :: iso_c_binding
  implicit none
  include 'fftw3.f03'
  type(C_PTR) :: original, duplicate
  complex(8) :: z(60)
  real(8) :: legacy(5), modern(5)

  call dfftw_plan_dft_1d(original, 60, z, z, FFTW_FORWARD, FFTW_MEASURE)
  call dfftw_copy_plan(duplicate, original)
  call dfftw_destroy_plan(original)
  z = (2, -1)
  call dfftw_execute_dft(duplicate, z, z)
  print *, nint(real(z(1:2))), nint(aimag(z(1:2)))

  call dfftw_flops(duplicate, legacy(1), legacy(2), legacy(3))
  call dfftw_cost(legacy(4), duplicate)
  call dfftw_estimate_cost(legacy(5), duplicate)
  call fftw_flops(duplicate, add=modern(1), mul=modern(2), fmas=modern(3))
  modern(4:5) = [fftw_cost(duplicate), fftw_estimate_cost(duplicate)]
  if (any(legacy /= modern)) error stop 'the figures differ'
  call dfftw_destroy_plan(duplicate)

  call dfftw_plan_dft(duplicate, -1, [60], z, z, FFTW_FORWARD, FFTW_ESTIMATE)
  if (c_associated(duplicate)) error stop 'a plan of rank -1'
end program
