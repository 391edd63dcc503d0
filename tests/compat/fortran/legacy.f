C     Calls every legacy subroutine, and prints each result on a line.
C     fortran.py compares the lines with those that real FFTW gives.
C     Lengths, strides and kinds all differ, so that any swap shows.
      module arrays
      implicit none
      integer, parameter :: wp = 8, room = 400
C     Plans are made on p, and run on w. Columns 1 and 2 are the input.
      real(wp) p(room, 4), w(room, 4)
      end module

      program legacy
      use arrays
      implicit none
      include 'fftw3.f'
      integer*8 plan
      integer flags, n(3), kinds(3), wide(3), tall(3)
      integer is(2), os(2), many(2), id(2), od(2)
      data n /4, 3, 5/, wide /6, 4, 5/, tall /5, 6, 7/
      data is /2, 9/, os /7, 2/
      data many /2, 3/, id /30, 61/, od /95, 31/
      kinds = [FFTW_REDFT10, FFTW_RODFT01, FFTW_DHT]
      flags = FFTW_ESTIMATE + FFTW_UNALIGNED

      call dfftw_plan_dft_1d(plan, 7, p(1,1), p(1,3), FFTW_FORWARD,
     &    flags)
      call c2c('dft_1d', plan)
      call dfftw_plan_dft_r2c_1d(plan, 7, p(1,1), p(1,3), flags)
      call r2c('dft_r2c_1d', plan)
      call dfftw_plan_dft_c2r_1d(plan, 7, p(1,3), p(1,1), flags)
      call c2r('dft_c2r_1d', plan)
      call dfftw_plan_r2r_1d(plan, 7, p(1,1), p(1,3), kinds(1), flags)
      call r2r('r2r_1d', plan)

      call dfftw_plan_dft_2d(plan, 4, 3, p(1,1), p(1,3), FFTW_BACKWARD,
     &    flags)
      call c2c('dft_2d', plan)
      call dfftw_plan_dft_r2c_2d(plan, 4, 3, p(1,1), p(1,3), flags)
      call r2c('dft_r2c_2d', plan)
      call dfftw_plan_dft_c2r_2d(plan, 4, 3, p(1,3), p(1,1), flags)
      call c2r('dft_c2r_2d', plan)
      call dfftw_plan_r2r_2d(plan, 4, 3, p(1,1), p(1,3), kinds(1),
     &    kinds(2), flags)
      call r2r('r2r_2d', plan)

      call dfftw_plan_dft_3d(plan, 4, 3, 5, p(1,1), p(1,3),
     &    FFTW_FORWARD, flags)
      call c2c('dft_3d', plan)
      call dfftw_plan_dft_r2c_3d(plan, 4, 3, 5, p(1,1), p(1,3), flags)
      call r2c('dft_r2c_3d', plan)
      call dfftw_plan_dft_c2r_3d(plan, 4, 3, 5, p(1,3), p(1,1), flags)
      call c2r('dft_c2r_3d', plan)
      call dfftw_plan_r2r_3d(plan, 4, 3, 5, p(1,1), p(1,3), kinds(1),
     &    kinds(2), kinds(3), flags)
      call r2r('r2r_3d', plan)

      call dfftw_plan_dft(plan, 3, n, p(1,1), p(1,3), FFTW_BACKWARD,
     &    flags)
      call c2c('dft', plan)
      call dfftw_plan_dft_r2c(plan, 3, n, p(1,1), p(1,3), flags)
      call r2c('dft_r2c', plan)
      call dfftw_plan_dft_c2r(plan, 3, n, p(1,3), p(1,1), flags)
      call c2r('dft_c2r', plan)
      call dfftw_plan_r2r(plan, 3, n, p(1,1), p(1,3), kinds, flags)
      call r2r('r2r', plan)

      call dfftw_plan_many_dft(plan, 2, n, 2, p(1,1), wide, 2, 53,
     &    p(1,3), tall, 3, 61, FFTW_BACKWARD, flags)
      call c2c('many_dft', plan)
      call dfftw_plan_many_dft_r2c(plan, 2, n, 2, p(1,1), wide, 2, 53,
     &    p(1,3), tall, 3, 61, flags)
      call r2c('many_dft_r2c', plan)
      call dfftw_plan_many_dft_c2r(plan, 2, n, 2, p(1,3), tall, 3, 61,
     &    p(1,1), wide, 2, 53, flags)
      call c2r('many_dft_c2r', plan)
      call dfftw_plan_many_r2r(plan, 2, n, 2, p(1,1), wide, 2, 53,
     &    p(1,3), tall, 3, 61, kinds, flags)
      call r2r('many_r2r', plan)

      call dfftw_plan_guru_dft(plan, 2, n, is, os, 2, many, id, od,
     &    p(1,1), p(1,3), FFTW_BACKWARD, flags)
      call c2c('guru_dft', plan)
      call dfftw_plan_guru_dft_r2c(plan, 2, n, is, os, 2, many, id, od,
     &    p(1,1), p(1,3), flags)
      call r2c('guru_dft_r2c', plan)
      call dfftw_plan_guru_dft_c2r(plan, 2, n, os, is, 2, many, od, id,
     &    p(1,3), p(1,1), flags)
      call c2r('guru_dft_c2r', plan)
      call dfftw_plan_guru_r2r(plan, 2, n, is, os, 2, many, id, od,
     &    p(1,1), p(1,3), kinds, flags)
      call r2r('guru_r2r', plan)

      call dfftw_plan_guru_split_dft(plan, 2, n, is, os, 2, many, id,
     &    od, p(1,1), p(1,2), p(1,3), p(1,4), flags)
      call fill(plan)
      call dfftw_execute_split_dft(plan, w(1,1), w(1,2), w(1,3), w(1,4))
      call finish('guru_split_dft', plan, 3)
      call dfftw_plan_guru_split_dft_r2c(plan, 2, n, is, os, 2, many,
     &    id, od, p(1,1), p(1,3), p(1,4), flags)
      call fill(plan)
      call dfftw_execute_split_dft_r2c(plan, w(1,1), w(1,3), w(1,4))
      call finish('guru_split_dft_r2c', plan, 3)
      call dfftw_plan_guru_split_dft_c2r(plan, 2, n, os, is, 2, many,
     &    od, id, p(1,3), p(1,4), p(1,1), flags)
      w(:, 1:2) = 0
      call dfftw_execute_split_dft_c2r(plan, w(1,3), w(1,4), w(1,1))
      call finish('guru_split_dft_c2r', plan, 1)

C     In place, on the planned array, with the first dimension padded.
      call dfftw_plan_dft_r2c_2d(plan, 5, 4, w(1,1), w(1,1), flags)
      call fill(plan)
      call dfftw_execute(plan)
      call finish('in_place', plan, 1)

C     Rank 0 copies one element.
      call dfftw_plan_dft(plan, 0, n, p(1,1), p(1,3), FFTW_FORWARD,
     &    flags)
      call c2c('rank_0', plan)

      call services
      end

      subroutine fill(plan)
      use arrays
      integer*8 plan
      if (plan .eq. 0) error stop 'no plan'
      w = 0
      w(:, 1) = [(modulo(i * i, 23) - 11, i = 1, room)]
      w(:, 2) = [(modulo(i * i, 19) - 9, i = 1, room)]
      end

      subroutine finish(name, plan, column)
      use arrays
      character*(*) name
      integer*8 plan
      integer column
      print '(a, *(es25.16e3))', 'result ' // name,
     &    w(:, column:column + 1)
      call dfftw_destroy_plan(plan)
      end

      subroutine c2c(name, plan)
      use arrays
      character*(*) name
      integer*8 plan
      call fill(plan)
      call dfftw_execute_dft(plan, w(1,1), w(1,3))
      call finish(name, plan, 3)
      end

      subroutine r2c(name, plan)
      use arrays
      character*(*) name
      integer*8 plan
      call fill(plan)
      call dfftw_execute_dft_r2c(plan, w(1,1), w(1,3))
      call finish(name, plan, 3)
      end

C     Its input is the spectrum that r2c has just left.
      subroutine c2r(name, plan)
      use arrays
      character*(*) name
      integer*8 plan
      w(:, 1:2) = 0
      call dfftw_execute_dft_c2r(plan, w(1,3), w(1,1))
      call finish(name, plan, 1)
      end

      subroutine r2r(name, plan)
      use arrays
      character*(*) name
      integer*8 plan
      call fill(plan)
      call dfftw_execute_r2r(plan, w(1,1), w(1,3))
      call finish(name, plan, 3)
      end
