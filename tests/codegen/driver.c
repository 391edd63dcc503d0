/* Runs generated kernels for another process, so that they can be built for any CPU. It is compiled
 * by the tests, with a file that defines run_kernel. Each request on standard input is a Request
 * and its arrays; the reply is the arrays again. */
#include "driver.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { GUARD_BYTES = 1 << 16, REGION_BYTES = 1 << 22 };

/* A region for each array and the work area, with inaccessible pages on both sides. */
static char *regions[ARRAYS + 1];

static char *place(int region, uint64_t bytes, const Request *request) {
    if (!regions[region]) {
        char *all = mmap(NULL, REGION_BYTES + 2 * GUARD_BYTES, PROT_NONE,
                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        regions[region] = all + GUARD_BYTES;
        mprotect(regions[region], REGION_BYTES, PROT_READ | PROT_WRITE);
    }
    return regions[region] + (request->at_end ? REGION_BYTES - bytes : 0);
}

int main(void) {
    Request request;
    while (fread(&request, sizeof request, 1, stdin)) {
        char *starts[ARRAYS];
        void *pointers[ARRAYS];
        for (int i = 0; i < ARRAYS; i++) {
            starts[i] = place(i, request.bytes[i], &request);
            if (fread(starts[i], 1, request.bytes[i], stdin) != request.bytes[i]) return 1;
            pointers[i] =
                request.in_place && i >= 2 ? pointers[i - 2] : starts[i] + request.lead[i];
        }
        run_kernel((int)request.kernel, pointers,
                   memset(place(ARRAYS, request.work_bytes, &request), 0xff, request.work_bytes));
        for (int i = 0; i < ARRAYS; i++) fwrite(starts[i], 1, request.bytes[i], stdout);
        fflush(stdout);
    }
    return 0;
}
