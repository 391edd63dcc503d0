/* Checks in an MPI program. A rank that fails one goes on, so that the others do not hang. */
#ifndef TESTS_COMPAT_MPI_EXPECT_H
#define TESTS_COMPAT_MPI_EXPECT_H

#include <mpi.h>
#include <stdbool.h>

extern int world_rank, world_size;

void start_checks(int thread_level);

/* Names what the next checks are about. */
void checking(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define EXPECT(condition) expect(condition, #condition, __FILE__, __LINE__)
bool expect(bool holds, const char *text, const char *file, int line);

/* Finalizes MPI, and returns the exit status. */
int finish_checks(void);

#endif
