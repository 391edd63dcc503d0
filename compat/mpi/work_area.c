#include "work_area.h"

#include <stdlib.h>

static work_area shared;

work_area *acquire_work_area(ptrdiff_t values) {
    int level;
    MPI_Query_thread(&level);
    work_area *const area = level == MPI_THREAD_MULTIPLE ? calloc(1, sizeof *area) : &shared;
    if (!area) return NULL;
    area->users++;
    if (area->values && values <= area->capacity) return area;
    real *const larger = FFTW(alloc_real)((size_t)values);
    if (!larger) {
        release_work_area(area);
        return NULL;
    }
    FFTW(free)(area->values);
    area->values = larger;
    area->capacity = values;
    return area;
}

void release_work_area(work_area *area) {
    if (!area || --area->users) return;
    FFTW(free)(area->values);
    area->values = NULL;
    if (area != &shared) free(area);
}
