! The legacy subroutines that transform nothing, from free form. legacy.f calls this.
module tape_recorder
  implicit none
  character(len=100000) :: tape
contains
  subroutine write_char(c, position)
    character(len=*) :: c
    integer :: position
    position = position + 1
    tape(position:position) = c(1:1)
  end subroutine

  subroutine read_char(code, position)
    integer :: code, position
    position = position + 1
    code = merge(ichar(tape(position:position)), -1, position <= len_trim(tape))
  end subroutine
end module

subroutine services
  use arrays
  use tape_recorder
  implicit none
  include 'fftw3.f'
  integer(8) :: plan
  integer :: answer, position
  real(8) :: cost, counts(3)

  call dfftw_set_timelimit(1d0)
  plan = planned(FFTW_MEASURE)
  counts = -1
  call dfftw_flops(plan, counts(1), counts(2), counts(3))
  if (any(counts < 0) .or. sum(counts) < 60 .or. sum(counts) > 60**2) error stop 'flops'
  cost = -1
  call dfftw_cost(cost, plan)
  if (cost < 0) error stop 'cost'
  cost = -1
  call dfftw_estimate_cost(cost, plan)
  if (cost < 0) error stop 'estimated cost'
  print '(a)', 'plan:'
  flush (6)
  call dfftw_print_plan(plan)
  print '(/a)', ':plan'
  flush (6)
  call dfftw_destroy_plan(plan)

  tape = ''
  position = 0
  call dfftw_export_wisdom(write_char, position)
  print '(2a)', 'wisdom ', tape(1:5)
  call dfftw_forget_wisdom()
  if (planned(FFTW_WISDOM_ONLY) /= 0) error stop 'wisdom was not forgotten'
  position = 0
  call dfftw_import_wisdom(answer, read_char, position)
  if (answer /= 1) error stop 'wisdom was refused'
  plan = planned(FFTW_WISDOM_ONLY)
  if (plan == 0) error stop 'wisdom was not imported'
  call dfftw_destroy_plan(plan)
  tape(position / 2:) = ''
  position = 0
  call dfftw_import_wisdom(answer, read_char, position)
  if (answer /= 0) error stop 'half of the wisdom was accepted'
  call dfftw_cleanup()
  if (planned(FFTW_WISDOM_ONLY) /= 0) error stop 'wisdom outlived the cleanup'
  answer = -1
  call dfftw_import_system_wisdom(answer)
  if (answer /= 0 .and. answer /= 1) error stop 'system wisdom'

  answer = 0
  call dfftw_init_threads(answer)
  if (answer == 0) error stop 'no threads'
  call dfftw_plan_with_nthreads(3)
  call dfftw_planner_nthreads(answer)
  if (answer /= 3) error stop 'the thread count'
  call dfftw_cleanup_threads()
  call dfftw_planner_nthreads(answer)
  if (answer /= 1) error stop 'the thread count outlived the cleanup'
contains
  integer(8) function planned(flags)
    integer :: flags
    call dfftw_plan_dft_1d(planned, 60, p(1, 1), p(1, 3), FFTW_FORWARD, flags)
  end function
end subroutine
