/* libFuzzer target for $FUZZED_FORMAT, "plan" or "wisdom". A plan is parsed and lowered, and one
 * that is accepted must print as text that is accepted too. Wisdom that is accepted must survive
 * export and import, and wisdom that is refused must change nothing. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fftc.h"
#include "kernels/transform/real_to_real.h"
#include "planner/lru.h"

/* Tables are filled only on loading, but some rules still take time in proportion to the length. */
enum { LONGEST = 1 << 16 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

static void require(bool condition) {
    if (!condition) abort();
}

/* The problem that the text seems to be for, so that mutations get past the first check. The first
 * bytes pick what a plan does not say. */
static void try_plan(const uint8_t *flags, const char *text) {
    fftc_axis axes[2], batch = {.length = 1 + flags[1] % 32};
    fftc_transform_spec spec = {.kind =
                                    flags[0] & 1 || strstr(text, "(real-") ? FFTC_RFFT : FFTC_FFT,
                                .type = flags[0] & 2 ? FFTC_F32 : FFTC_F64,
                                .inverse = flags[0] & 4,
                                .placement = flags[0] & 8 ? FFTC_IN_PLACE : FFTC_OUT_OF_PLACE,
                                .axes = axes,
                                .batch = &batch,
                                .batch_rank = 1};
    for (const char *at = text; spec.rank < 2 && (at = strstr(at, "(vectors"));) {
        at = strchr(at + 1, '(');
        if (!at) break;
        const char *rule = at + 1;
        const size_t name_length = strcspn(rule, " ");
        axes[spec.rank++] = (fftc_axis){.length = strtoull(rule + name_length, NULL, 10) % LONGEST};
        for (fftc_kind kind = FFTC_DCT1; kind <= FFTC_FROM_HALFCOMPLEX; kind++)
            if (!strncmp(rule, kind_name(kind), strlen(kind_name(kind)))) spec.kind = kind;
    }
    fftc_options options = {.isa = FFTC_ISA_PORTABLE + (flags[0] >> 4) % 4,
                            .route = FFTC_ROUTE_NONE,
                            .plan_text = text,
                            .ignore_wisdom = true,
                            .threads = 2};
    fftc_plan *plan, *again;
    if (fftc_plan_transform(&plan, &spec, &options)) {
        require(!plan && *fftc_error_message());
        return;
    }
    options.plan_text = fftc_plan_describe(plan)->tree;
    require(!fftc_plan_transform(&again, &spec, &options));
    require(!strcmp(fftc_plan_describe(plan)->text, fftc_plan_describe(again)->text));
    fftc_plan_free(plan);
    fftc_plan_free(again);
}

static void try_wisdom(const char *text, size_t count) {
    char *before, *after, *again;
    require(!fftc_wisdom_export(&before));
    const fftc_status status = fftc_wisdom_import(text, count);
    require(!fftc_wisdom_export(&after));
    require(!status || !strcmp(before, after));
    fftc_wisdom_forget();
    require(!fftc_wisdom_import(after, strlen(after)) && !fftc_wisdom_export(&again));
    require(!strcmp(after, again));
    fftc_wisdom_forget();
    fftc_free(before), fftc_free(after), fftc_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    enum { LAST_LINE_BYTES = 32 };
    char *text = memcpy(calloc(count + LAST_LINE_BYTES, 1), bytes, count);
    const char *format = getenv("FUZZED_FORMAT");
    if (format && format[0] == 'w') {
        try_wisdom((const char *)bytes, count);
        /* With a right checksum, the damage reaches the parser. */
        const int added =
            snprintf(text + count, LAST_LINE_BYTES, "end %016" PRIx64, hash_bytes(text, count));
        try_wisdom(text, count + (size_t)added);
    } else if (count > 2) {
        try_plan(bytes, text + 2);
    }
    free(text);
    return 0;
}
