#include "expect.h"

#include <stdarg.h>
#include <stdio.h>

int world_rank, world_size;
static char subject[200];
static int checks, failures;

void start_checks(int thread_level) {
    int provided;
    MPI_Init_thread(NULL, NULL, thread_level, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &world_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world_size);
    EXPECT(provided >= thread_level);
}

void checking(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(subject, sizeof subject, format, arguments);
    va_end(arguments);
}

bool expect(bool holds, const char *text, const char *file, int line) {
    checks++;
    if (holds) return true;
    failures++;
    fprintf(stderr, "%s:%d: rank %d of %d: %s: expected %s\n", file, line, world_rank, world_size,
            subject, text);
    return false;
}

int finish_checks(void) {
    if (world_rank == 0) printf("%d checks on rank 0 of %d\n", checks, world_size);
    MPI_Finalize();
    return failures > 0;
}
