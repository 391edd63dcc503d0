/* Wisdom between ranks. An MPI plan has none of its own: it is that of its serial plans. These
 * calls cannot report a failure, so a rank that is out of memory gives or gains nothing. */
#include "problem.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

void FFTW(mpi_broadcast_wisdom)(MPI_Comm comm_) {
    int rank;
    MPI_Comm_rank(comm_, &rank);
    char *text = rank == 0 ? FFTW(export_wisdom_to_string)() : NULL;
    int bytes = text && strlen(text) < INT_MAX ? (int)strlen(text) + 1 : 0;
    MPI_Bcast(&bytes, 1, MPI_INT, 0, comm_);
    if (rank != 0 && bytes) text = malloc((size_t)bytes);
    int ready = text && bytes;
    MPI_Allreduce(MPI_IN_PLACE, &ready, 1, MPI_INT, MPI_LAND, comm_);
    if (ready) {
        MPI_Bcast(text, bytes, MPI_CHAR, 0, comm_);
        if (rank != 0) FFTW(import_wisdom_from_string)(text);
    }
    free(text);
}

/* Up a binomial tree, so that what the ranks have in common is merged on the way. */
void FFTW(mpi_gather_wisdom)(MPI_Comm comm_) {
    int rank, ranks;
    MPI_Comm_rank(comm_, &rank);
    MPI_Comm_size(comm_, &ranks);
    for (ptrdiff_t distance = 1; distance < ranks; distance *= 2) {
        const int group = rank % distance ? MPI_UNDEFINED : (int)(rank / (2 * distance));
        MPI_Comm pair; /* with the higher rank first */
        if (MPI_Comm_split(comm_, group, -rank, &pair) != MPI_SUCCESS || pair == MPI_COMM_NULL)
            continue;
        FFTW(mpi_broadcast_wisdom)(pair);
        MPI_Comm_free(&pair);
    }
}
