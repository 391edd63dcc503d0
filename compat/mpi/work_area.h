/* Memory for a plan's buffers. It is taken while planning, so that executing cannot fail. Unless
 * the program may call MPI from several threads at once, no two plans can be running, and all
 * share one area. */
#ifndef COMPAT_MPI_WORK_AREA_H
#define COMPAT_MPI_WORK_AREA_H

#include "problem.h"

/* `values` may move whenever another plan is made. */
typedef struct {
    real *values;
    ptrdiff_t capacity, users;
} work_area;

/* Null if there is no memory. */
work_area *acquire_work_area(ptrdiff_t values);

/* Releasing null does nothing. */
void release_work_area(work_area *area);

#endif
