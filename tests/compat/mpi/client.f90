! Calls each group of MPI functions from Fortran, partly by keyword, on a communicator that is not
! the world. Prints the number of wrong results. Fortran's last dimension is the one dealt out.
program client
  use, intrinsic :: iso_c_binding
  use mpi
  implicit none
  include 'fftw3-mpi.f03'
  include 'fftw3l-mpi.f03'
  integer(C_INTPTR_T), parameter :: rows = 5, columns = 6, one = 1
  integer :: reversed, rank, status, wrong

  call MPI_Init(status)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, status)
  call MPI_Comm_split(MPI_COMM_WORLD, 0, -rank, reversed, status)
  call fftw_mpi_init()
  call fftwf_mpi_init()
  call fftwl_mpi_init()
  wrong = 0
  call complex_and_transposed()
  call real_in_single()
  call cosine()
  call matrix_transpose()
  call one_dimension()
  call long_double()
  call fftw_mpi_gather_wisdom(reversed)
  call fftw_mpi_broadcast_wisdom(reversed)
  call fftw_mpi_cleanup()
  call MPI_Allreduce(MPI_IN_PLACE, wrong, 1, MPI_INTEGER, MPI_SUM, MPI_COMM_WORLD, status)
  if (rank == 0) print '(i0, a)', wrong, ' wrong'
  call MPI_Finalize(status)

contains

  ! What a constant input gives: `height` in the first element of the whole array, then zeros.
  subroutine expect_peak(magnitudes, start, height, unit)
    real(C_DOUBLE), intent(in) :: magnitudes(:), unit
    integer(C_INTPTR_T), intent(in) :: start, height
    real(C_DOUBLE) :: wanted(size(magnitudes))
    wanted = 0
    if (start == 0 .and. size(wanted) > 0) wanted(1) = real(height, C_DOUBLE)
    wrong = wrong + count(.not. abs(magnitudes - wanted) <= 2 * unit * real(height, C_DOUBLE))
  end subroutine

  subroutine complex_and_transposed()
    complex(C_DOUBLE_COMPLEX), allocatable :: x(:), y(:)
    integer(C_INTPTR_T) :: length, n0, start0, n1, start1
    type(C_PTR) :: plan
    length = fftw_mpi_local_size_many_transposed(rnk=2, n=[rows, columns], howmany=one, &
        block0=FFTW_MPI_DEFAULT_BLOCK, block1=FFTW_MPI_DEFAULT_BLOCK, comm=reversed, &
        local_n0=n0, local_0_start=start0, local_n1=n1, local_1_start=start1)
    if (rank == 0 .and. start0 == 0) wrong = wrong + 1
    allocate(x(length), y(length))
    plan = fftw_mpi_plan_many_dft(rnk=2, n=[rows, columns], howmany=one, &
        block=FFTW_MPI_DEFAULT_BLOCK, tblock=FFTW_MPI_DEFAULT_BLOCK, in=x, out=y, comm=reversed, &
        sign=FFTW_FORWARD, flags=ior(FFTW_ESTIMATE, FFTW_MPI_TRANSPOSED_OUT))
    x = 1
    call fftw_mpi_execute_dft(p=plan, in=x, out=y)
    call expect_peak(abs(y(:n1 * rows)), start1, rows * columns, epsilon(1d0))
    call fftw_destroy_plan(plan)
  end subroutine

  subroutine real_in_single()
    real(C_FLOAT), allocatable :: x(:)
    complex(C_FLOAT_COMPLEX), allocatable :: y(:)
    integer(C_INTPTR_T), parameter :: bins = columns / 2 + 1
    integer(C_INTPTR_T) :: length, n0, start
    type(C_PTR) :: forward, backward
    length = fftwf_mpi_local_size_2d(rows, bins, reversed, n0, start)
    allocate(x(2 * length), y(length))
    forward = fftwf_mpi_plan_dft_r2c_2d(n0=rows, n1=columns, in=x, out=y, comm=reversed, &
        flags=FFTW_ESTIMATE)
    backward = fftwf_mpi_plan_many_dft_c2r(2, [rows, columns], one, iblock=FFTW_MPI_DEFAULT_BLOCK, &
        oblock=FFTW_MPI_DEFAULT_BLOCK, in=y, out=x, comm=reversed, flags=FFTW_ESTIMATE)
    x = 1
    call fftwf_mpi_execute_dft_r2c(forward, x, y)
    call expect_peak(dble(abs(y(:n0 * bins))), start, rows * columns, dble(epsilon(1.0)))
    y = 1
    call fftwf_mpi_execute_dft_c2r(backward, y, x)
    call expect_peak(dble(x(:columns)), start, rows * columns, dble(epsilon(1.0)))
    call fftwf_destroy_plan(forward)
    call fftwf_destroy_plan(backward)
  end subroutine

  subroutine cosine()
    real(C_DOUBLE), allocatable :: x(:), y(:)
    integer(C_INTPTR_T) :: length, n0, start
    type(C_PTR) :: plan
    length = fftw_mpi_local_size(2, [rows, columns], reversed, n0, start)
    allocate(x(length), y(length))
    plan = fftw_mpi_plan_r2r(2, [rows, columns], x, y, reversed, kind=[FFTW_REDFT10, FFTW_DHT], &
        flags=FFTW_ESTIMATE)
    x = 1
    call fftw_mpi_execute_r2r(plan, x, y)
    call expect_peak(y(:n0 * columns), start, 2 * rows * columns, epsilon(1d0))
    call fftw_destroy_plan(plan)
  end subroutine

  subroutine matrix_transpose()
    real(C_DOUBLE), allocatable :: x(:), y(:)
    integer(C_INTPTR_T) :: length, n0, start0, n1, start1, i, j
    type(C_PTR) :: plan
    length = fftw_mpi_local_size_2d_transposed(rows, columns, reversed, n0, start0, n1, start1)
    allocate(x(length), y(length))
    plan = fftw_mpi_plan_many_transpose(rows, columns, one, block0=FFTW_MPI_DEFAULT_BLOCK, &
        block1=FFTW_MPI_DEFAULT_BLOCK, in=x, out=y, comm=reversed, flags=FFTW_ESTIMATE)
    x(:n0 * columns) = [((dble(10 * i + j), j = 1, columns), i = start0 + 1, start0 + n0)]
    call fftw_mpi_execute_r2r(plan, x, y)
    wrong = wrong + count(nint(y(:n1 * rows)) /= &
        [((10 * i + j, i = 1, rows), j = start1 + 1, start1 + n1)])
    call fftw_destroy_plan(plan)
  end subroutine

  subroutine one_dimension()
    complex(C_DOUBLE_COMPLEX), allocatable :: x(:), y(:)
    integer(C_INTPTR_T) :: length, ni, start_in, no, start_out
    type(C_PTR) :: plan
    length = fftw_mpi_local_size_1d(n0=rows * columns, comm=reversed, sign=FFTW_BACKWARD, &
        flags=FFTW_MPI_SCRAMBLED_IN, local_ni=ni, local_i_start=start_in, local_no=no, &
        local_o_start=start_out)
    allocate(x(length), y(length))
    plan = fftw_mpi_plan_dft_1d(rows * columns, x, y, reversed, FFTW_BACKWARD, &
        ior(FFTW_ESTIMATE, FFTW_MPI_SCRAMBLED_IN))
    x = 1
    call fftw_mpi_execute_dft(plan, x, y)
    call expect_peak(abs(y(:no)), start_out, rows * columns, epsilon(1d0))
    call fftw_destroy_plan(plan)
  end subroutine

  subroutine long_double()
    complex(C_LONG_DOUBLE_COMPLEX), allocatable :: x(:), y(:)
    integer(C_INTPTR_T) :: length, n0, start
    type(C_PTR) :: plan
    length = fftwl_mpi_local_size_2d(rows, columns, reversed, n0, start)
    allocate(x(length), y(length))
    plan = fftwl_mpi_plan_dft_2d(rows, columns, x, y, reversed, FFTW_FORWARD, FFTW_ESTIMATE)
    x = 1
    call fftwl_mpi_execute_dft(plan, x, y)
    call expect_peak(dble(abs(y(:n0 * columns))), start, rows * columns, epsilon(1d0))
    call fftwl_destroy_plan(plan)
  end subroutine
end program
