/* All that the library asks of the operating system. A port rewrites only this folder. */
#ifndef FFTC_RUNTIME_OS_OS_H
#define FFTC_RUNTIME_OS_OS_H

#include "fftc/core.h"

/* machine.c */

bool cpu_has_avx2(void);   /* with FMA */
bool cpu_has_avx512(void); /* F, VL and DQ */
bool cpu_has_neon(void);

/* Bytes of data cache that one core has at level 1 or 2; a usual size where that is unknown. */
size_t cache_bytes(int level);

/* Seconds on a monotonic clock. */
double clock_seconds(void);

/* An environment variable, unless it is unset or empty, or the process has raised privileges. */
const char *environment_or(const char *name, const char *otherwise);

/* pages.c */

enum { HUGE_PAGE_BYTES = 2 << 20 };

/* For free(); null if memory is short. */
void *alloc_aligned(size_t bytes, size_t alignment);

/* Asks for huge pages within a block that is large enough to hold some. */
void prefer_huge_pages(void *memory, size_t bytes);

size_t page_bytes(void);

/* Writable pages, or null. To `populate` them is quicker than to touch each. */
void *map_pages(size_t bytes, bool populate);
void unmap_pages(void *pages, size_t bytes);

/* Makes pages executable and no longer writable, if the system allows it. */
bool make_executable(void *pages, size_t bytes);

/* Whether it refuses pages that are executable, or that are `writable` besides. */
bool refuses_code(bool writable);

/* threads.c */

/* No thread holds two of these at once. The child of a fork finds them all free. */
typedef enum { LOCK_LIBTCC, LOCK_CACHE, LOCK_WISDOM, LOCK_COUNT } Lock;
void take_lock(Lock lock);
void release_lock(Lock lock);

enum { MAX_THREADS = 256 };

/* The library's own threads start on first use and sleep when idle. The caller works too, and does
 * it all if the pool is taken or no thread can be started. */
fftc_parallel_for pool_parallel_for;

/* files.c. A message calls the file `noun`. */

/* The caller frees `data`, on failure too. */
typedef struct {
    char *data;
    size_t length;
} FileBytes;

/* Stops soon after `most` bytes. */
fftc_status read_whole_file(const char *path, const char *noun, size_t most, FileBytes *bytes);

/* A file that is being replaced. Others who would replace it wait; readers see it whole, old or
 * new. The caller sets `noun`, and zeroes the rest. */
typedef struct {
    const char *noun;
    char *path; /* with links resolved */
    bool exists;
    char *new_path;
    int new_file;
    bool locked, renamed;
} Replacement;

/* End it even if this fails. Without a commit, the file stays as it was. */
fftc_status replacement_begin(Replacement *file, const char *path);
fftc_status replacement_commit(Replacement *file, const char *bytes, size_t count);
void replacement_end(Replacement *file);

/* Names code for Linux's perf. Profiling is an aid, so a failure is no error. */
void add_to_perf_map(const void *code, size_t bytes, const char *name);

/* libraries.c */

/* Compiles C with $FFTC_CC or cc, and `flags` separated by spaces, and loads the result. */
fftc_status compile_library(const char *source, const char *flags, void **library, size_t *bytes);

/* Null if it has none of that name. */
const void *library_symbol(void *library, const char *name);
void close_library(void *library);

#endif
