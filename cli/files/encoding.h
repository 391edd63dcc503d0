/* Binary numbers as .npy files and raw streams store them. */
#ifndef CLI_FILES_ENCODING_H
#define CLI_FILES_ENCODING_H

#include <stdbool.h>
#include <stddef.h>

/* The choices that --format and --output-format share. A leading c marks I/Q pairs. */
#define RAW_FORMATS "u8|s8|s16|s32|f32|f64|cu8|cs8|cs16|cs32|cf32|cf64"

typedef enum { UNSIGNED_INTEGER, SIGNED_INTEGER, FLOATING_POINT } NumberClass;

/* One real. Its value is (stored - offset) / full_scale. */
typedef struct {
    NumberClass number_class;
    size_t bytes;
    bool big_endian;
    double offset, full_scale;
} Encoding;

/* Looks up a name of RAW_FORMATS, or a file extension that stands for one. */
bool find_raw_format(const char *name, Encoding *encoding, bool *is_complex);

void decode_numbers(const Encoding *encoding, const unsigned char *bytes, double *values,
                    size_t count);

/* Writes little-endian. Returns how many values an integer encoding had to clip. */
size_t encode_numbers(const Encoding *encoding, const double *values, unsigned char *bytes,
                      size_t count);

/* Brings `*value` within the limits, and says whether it was outside. NaN becomes 0. */
bool clip(double *value, double lowest, double highest);

#endif
