/* The FFTW 3.3 interface for arrays spread over MPI ranks. fftc computes the fftw_mpi_ and
 * fftwf_mpi_ names; the fftwl_mpi_ names come from the system's libfftw3l_mpi. */
#ifndef FFTW3_MPI_H
#define FFTW3_MPI_H

#include <fftw3.h>
#include <mpi.h>
#include <stddef.h>

/* As a block size: the length over the number of ranks, rounded up. */
#define FFTW_MPI_DEFAULT_BLOCK 0

/* One dimension: that side is in a private order, which saves an exchange. */
#define FFTW_MPI_SCRAMBLED_IN 0x8000000U
#define FFTW_MPI_SCRAMBLED_OUT 0x10000000U

/* More dimensions: that side has its first two swapped, which saves an exchange. */
#define FFTW_MPI_TRANSPOSED_IN 0x20000000U
#define FFTW_MPI_TRANSPOSED_OUT 0x40000000U

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MPI(name) fftw_mpi_##name
#define FFTC_MPI_PLAN fftw_plan
#define FFTC_MPI_COMPLEX fftw_complex
#define FFTC_MPI_REAL double
#include "fftw3-mpi-functions.h"

#define FFTC_MPI(name) fftwf_mpi_##name
#define FFTC_MPI_PLAN fftwf_plan
#define FFTC_MPI_COMPLEX fftwf_complex
#define FFTC_MPI_REAL float
#include "fftw3-mpi-functions.h"

#define FFTC_MPI(name) fftwl_mpi_##name
#define FFTC_MPI_PLAN fftwl_plan
#define FFTC_MPI_COMPLEX fftwl_complex
#define FFTC_MPI_REAL long double
#include "fftw3-mpi-functions.h"

#ifdef __cplusplus
}
#endif

#endif
