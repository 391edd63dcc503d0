/* The classes of transforms on the board: fixed cases, and how each class draws more. */
#include "harness/support.h"
#include "transform/transform.h"

#include <math.h>

/* Uniform in the logarithm, so that every octave is as likely. */
static size_t draw_size(uint64_t *random, double low, double high) {
    return (size_t)(low * pow(high / low, random_noise(random) + 0.5));
}

static size_t draw_smooth_size(uint64_t *random, double low, double high) {
    return fftc_next_fast_length(draw_size(random, low, high));
}

static const char *draw_layout(uint64_t *random) {
    static const char *const layouts[] = {":inplace", ":misaligned", ":inplace:misaligned", ""};
    return layouts[random_below(random, COUNT(layouts))];
}

static bool is_prime(size_t n) {
    for (size_t divisor = 2; divisor * divisor <= n; divisor++)
        if (n % divisor == 0) return false;
    return true;
}

static void draw_power(case_list *list, uint64_t *random) {
    const size_t length = (size_t)16 << random_below(random, 13);
    add_case(list, "c2c:%zu%s", length, draw_layout(random));
}

static void draw_large(case_list *list, uint64_t *random) {
    add_case(list, "c2c:%zu", draw_smooth_size(random, 0x1p17, 0x1p20));
}

static void draw_smooth(case_list *list, uint64_t *random) {
    const size_t length = draw_smooth_size(random, 20, 60000);
    add_case(list, "c2c:%zu%s", length, draw_layout(random));
}

static void draw_prime(case_list *list, uint64_t *random) {
    size_t prime = draw_size(random, 17, 20000);
    while (!is_prime(prime)) prime++;
    const size_t cofactor = random_below(random, 2) ? 1 : 2 + random_below(random, 5);
    add_case(list, "c2c:%zu", prime * cofactor);
}

static void draw_real(case_list *list, uint64_t *random) {
    const size_t length = draw_smooth_size(random, 32, 60000);
    const char *kind = random_below(random, 2) ? "r2c" : "c2r";
    add_case(list, "%s:%zu%s", kind, length, draw_layout(random));
}

static void draw_plane(case_list *list, uint64_t *random) {
    const size_t rows = draw_smooth_size(random, 16, 500);
    add_case(list, "c2c:%zux%zu", rows, draw_smooth_size(random, 16, 500));
}

static void draw_batch(case_list *list, uint64_t *random) {
    const size_t length = draw_smooth_size(random, 8, 64);
    add_case(list, "c2c:%zu*%zu", length, draw_size(random, 50, 1000));
}

static void draw_cosine(case_list *list, uint64_t *random) {
    add_case(list, "dct2:%zu", draw_smooth_size(random, 32, 30000));
}

static const board_class classes[] = {
    {"pow2",
     "c2c:16 c2c:32 c2c:64 c2c:128 c2c:256 c2c:512 c2c:1024 c2c:2048 c2c:4096 c2c:8192 c2c:16384 "
     "c2c:32768 c2c:65536 c2c:1024:inplace c2c:1024:misaligned",
     .draw = draw_power},
    {"large", "c2c:2^17 c2c:2^18 c2c:2^20 c2c:2^22 c2c:2^24 c2c:2^18:inplace c2c:2^19:misaligned",
     .draw = draw_large},
    {"smooth",
     "c2c:60 c2c:100 c2c:360 c2c:1000 c2c:1008 c2c:1536 c2c:2187 c2c:6000 c2c:10000 c2c:44100 "
     "c2c:48000 c2c:1000:inplace c2c:1920:misaligned",
     .draw = draw_smooth},
    {"prime",
     "c2c:17 c2c:31 c2c:97 c2c:257 c2c:1009 c2c:2039 c2c:4099 c2c:10007 c2c:65537 c2c:2018 "
     "c2c:68545 c2c:1009:inplace c2c:521:misaligned",
     .draw = draw_prime},
    {"real",
     "r2c:64 r2c:256 r2c:1000 r2c:1024 r2c:4096 r2c:16384 r2c:44100 r2c:65536 r2c:2^18 r2c:945 "
     "c2r:1024 c2r:16384 r2c:2048:inplace r2c:2048:misaligned",
     .draw = draw_real},
    {"multi",
     "c2c:16x16 c2c:64x64 c2c:256x256 c2c:100x100 c2c:1024x1024 r2c:256x256 r2c:480x640 "
     "c2c:16x16x16 c2c:64x64x64 r2c:64x64x64 c2c:128x128:inplace c2c:32x32x32:misaligned",
     .draw = draw_plane},
    {"batch",
     "c2c:8*256 c2c:12*256 c2c:16*256 c2c:32*128 c2c:60*100 c2c:64*64 c2c:64*1000 r2c:32*256 "
     "c2c:16*256:inplace c2c:32*128:misaligned",
     .draw = draw_batch},
    {"dct",
     "dct2:64 dct2:256 dct2:1000 dct2:1024 dct2:4096 dct2:65536 dct2:8*256 dct2:256x256 "
     "dct2:1024:inplace dct2:512:misaligned",
     .draw = draw_cosine},
};

const family transform_family = {
    .kinds = "c2c,r2c,c2r,dct2",
    .syntax = "c2c|r2c|c2r|dct2[:f32|:f64]:N[xN...][*BATCH][:inplace][:misaligned]",
    .classes = classes,
    .class_count = COUNT(classes),
    .prepare = transform_prepare,
};
