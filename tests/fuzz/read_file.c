/* libFuzzer target for the reader of $FUZZED_FORMAT, "npy" or "text". Whatever it accepts must be a
 * whole array of the shape it reports, and text must give finite numbers. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/support.h"
#include "files/files.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    static const char *const columns[] = {NULL, NULL, NULL, "time,re,im", "skip,value"};
    const int file = memfd_create("input", 0);
    if (file < 0 || write(file, bytes, count) != (ssize_t)count) abort();
    const char *format = getenv("FUZZED_FORMAT");
    const bool is_text = !format || format[0] == 't';
    /* The length picks the options, so that the bytes stay an ordinary file. */
    const Source source = {
        .path = format_text("/proc/self/fd/%d", file),
        .format = is_text ? "text" : "npy",
        .columns = is_text ? columns[count % COUNT_OF(columns)] : NULL,
        .decimal = (DecimalMark)(count % 7 < 3 ? count % 7 : 0),
        .skip_lines = count % 11 == 0,
        .real_only = count % 3 == 0,
    };
    Array array;
    if (read_array(&source, FFTC_F64, &array)) {
        const size_t scalars = total_scalars(&array.layout);
        if (scalars == 0 || scalars > 2 * count) abort();
        for (size_t i = 0; i < scalars; i++)
            if (!isfinite(get_scalar(array.type, array.data, i)) && is_text) abort();
    }
    release_all();
    close(file);
    return 0;
}
