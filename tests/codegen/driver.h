/* What the tests of generated code send to driver.c. */
#ifndef TESTS_CODEGEN_DRIVER_H
#define TESTS_CODEGEN_DRIVER_H

#include <stdint.h>

enum { ARRAYS = 4 }; /* in, in_imag, out and out_imag */

typedef struct {
    uint64_t kernel, work_bytes;
    uint64_t in_place, at_end;
    uint64_t bytes[ARRAYS], lead[ARRAYS]; /* of each array, and of its part before the pointer */
} Request;

void run_kernel(int number, void *const *arrays, void *work);

#endif
