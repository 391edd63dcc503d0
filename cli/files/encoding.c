#include "files/encoding.h"

#include <math.h>
#include <stdint.h>

#include "base/support.h"

static const struct {
    const char *real_names, *complex_names;
    Encoding encoding;
} raw_formats[] = {
    {"u8", "", {UNSIGNED_INTEGER, 1, false, 128, 128}},
    /* Radio receivers centre unsigned samples between 127 and 128; audio centres them on 128. */
    {"", "cu8", {UNSIGNED_INTEGER, 1, false, 127.5, 127.5}},
    {"s8", "cs8", {SIGNED_INTEGER, 1, false, 0, 0x1p7}},
    {"s16", "cs16 sc16", {SIGNED_INTEGER, 2, false, 0, 0x1p15}},
    {"s32", "cs32", {SIGNED_INTEGER, 4, false, 0, 0x1p31}},
    {"f32", "cf32 fc32 cfile", {FLOATING_POINT, 4, false, 0, 1}},
    {"f64", "cf64 fc64", {FLOATING_POINT, 8, false, 0, 1}},
};

bool find_raw_format(const char *name, Encoding *encoding, bool *is_complex) {
    for (size_t i = 0; i < COUNT_OF(raw_formats); i++) {
        const bool paired = is_one_of(name, raw_formats[i].complex_names);
        if (!paired && !is_one_of(name, raw_formats[i].real_names)) continue;
        *encoding = raw_formats[i].encoding;
        *is_complex = paired;
        return true;
    }
    return false;
}

static double from_half(uint64_t bits) {
    const int exponent = (int)(bits >> 10 & 31);
    const double fraction = (double)(bits & 1023), sign = bits >> 15 ? -1 : 1;
    if (exponent == 31) return fraction == 0 ? sign * INFINITY : NAN;
    return sign * (exponent == 0 ? ldexp(fraction, -24) : ldexp(fraction + 1024, exponent - 25));
}

/* NumPy's widest type is the long double of the machine that wrote it; this takes it as ours. */
static double from_long_double(const unsigned char *bytes, bool big_endian) {
    const bool reversed = big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    union {
        unsigned char bytes[sizeof(long double)];
        long double value;
    } wide;
    for (size_t i = 0; i < sizeof wide; i++)
        wide.bytes[i] = bytes[reversed ? sizeof wide - 1 - i : i];
    return (double)wide.value;
}

typedef union {
    uint32_t bits;
    float value;
} Single;

typedef union {
    uint64_t bits;
    double value;
} Double;

static double decode_number(const Encoding *encoding, const unsigned char *bytes) {
    const size_t size = encoding->bytes;
    if (size > 8) return from_long_double(bytes, encoding->big_endian);
    const size_t top = encoding->big_endian ? 0 : size - 1;
    const bool negative = encoding->number_class == SIGNED_INTEGER && bytes[top] >= 0x80;
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (size_t i = 0; i < size; i++) bits = bits << 8 | bytes[encoding->big_endian ? i : top - i];
    if (encoding->number_class != FLOATING_POINT)
        return ((negative ? (double)(int64_t)bits : (double)bits) - encoding->offset) /
               encoding->full_scale;
    if (size == 2) return from_half(bits);
    return size == 4 ? (Single){.bits = (uint32_t)bits}.value : (Double){.bits = bits}.value;
}

void decode_numbers(const Encoding *encoding, const unsigned char *bytes, double *values,
                    size_t count) {
    for (size_t i = 0; i < count; i++)
        values[i] = decode_number(encoding, bytes + i * encoding->bytes);
}

bool clip(double *value, double lowest, double highest) {
    if (*value >= lowest && *value <= highest) return false;
    *value = isnan(*value) ? 0 : fmin(fmax(*value, lowest), highest);
    return true;
}

size_t encode_numbers(const Encoding *encoding, const double *values, unsigned char *bytes,
                      size_t count) {
    const double span = ldexp(1, 8 * (int)encoding->bytes);
    const double lowest = encoding->number_class == SIGNED_INTEGER ? -span / 2 : 0;
    size_t clipped = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = (Double){.value = values[i]}.bits;
        if (encoding->number_class != FLOATING_POINT) {
            double level = rint(values[i] * encoding->full_scale + encoding->offset);
            clipped += clip(&level, lowest, lowest + span - 1);
            bits = (uint64_t)(int64_t)level;
        } else if (encoding->bytes == 4) {
            bits = (Single){.value = (float)values[i]}.bits;
        }
        for (size_t j = 0; j < encoding->bytes; j++, bits >>= 8) *bytes++ = (unsigned char)bits;
    }
    return clipped;
}
