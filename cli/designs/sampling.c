/* The bandpass sampling calculator. */
#include <math.h>
#include <stdio.h>

#include "command/planning.h"
#include "command/report.h"
#include "designs/designs.h"

static const Option sampling_options[] = {
    {"band", OPTION_NUMBERS, "LOW,HIGH",
     "The band that the signal occupies, with any guard bands."},
    {"rate", OPTION_POSITIVE, "HZ",
     "The present rate: also list the factors it can be decimated by."},
    {0},
};

enum { MAX_FACTOR = 1000000 };

typedef struct {
    size_t first, last; /* none if first > last */
} Factors;

static Factors factors_in(fftc_rate_range range, double rate) {
    const double rounding = 1e-12; /* a rate exactly at the range's end is allowed */
    return (Factors){(size_t)fmax(1, ceil(rate / range.highest * (1 - rounding))),
                     (size_t)(rate / range.lowest * (1 + rounding))};
}

static void print_json(const fftc_rate_range *ranges, size_t count, double rate) {
    Json json = {0};
    json_open(&json, NULL, '{');
    json_open(&json, "ranges", '[');
    for (size_t i = 0; i < count; i++) {
        json_open(&json, NULL, '{');
        json_count(&json, "zone", i + 1);
        json_number(&json, "lowest", ranges[i].lowest);
        json_number(&json, "highest", ranges[i].highest);
        json_bool(&json, "inverted", ranges[i].inverted);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_open(&json, "factors", '[');
    for (size_t i = 0; i < count; i++)
        for (Factors f = factors_in(ranges[i], rate); f.first <= f.last; f.first++)
            json_count(&json, NULL, f.first);
    json_close(&json, ']');
    json_close(&json, '}');
}

static void print_table(const fftc_rate_range *ranges, size_t count, double rate) {
    printf("%6s %16s %16s  spectrum%s\n", "zone", "lowest rate", "highest rate",
           rate > 0 ? "  decimate by" : "");
    for (size_t i = 0; i < count; i++) {
        printf("%6zu %16.10g %16.10g  %8s", i + 1, ranges[i].lowest, ranges[i].highest,
               ranges[i].inverted ? "inverted" : "upright");
        const Factors factors = factors_in(ranges[i], rate);
        if (factors.first <= factors.last) printf("  %zu", factors.first);
        if (factors.first < factors.last) printf(" to %zu", factors.last);
        putchar('\n');
    }
}

static bool run_sampling(const Request *request) {
    const double rate = requested_rate(request->arguments);
    double band[2];
    size_t count = 0;
    if (!requested_edges(request->arguments, "band", 2, band) ||
        !succeeded(fftc_bandpass_rates(band[0], band[1], NULL, 0, &count)))
        return false;
    if (rate / (2 * (band[1] - band[0])) > MAX_FACTOR)
        return fail_usage("this rate allows factors past the limit of %d; decimate in stages",
                          MAX_FACTOR);
    fftc_rate_range *ranges = allocate(count, sizeof *ranges);
    if (!ranges || !succeeded(fftc_bandpass_rates(band[0], band[1], ranges, count, &count)))
        return false;
    (option_given(request->arguments, "json") ? print_json : print_table)(ranges, count, rate);
    return true;
}

const Kernel sampling_designs[] = {
    {.name = "sampling",
     .summary = "List the rates that sample a bandpass signal without aliasing.",
     .options = {sampling_options},
     .examples = (const Example[]){{"design sampling --band 20000,25000 --rate 120000",
                                    "Also lists the decimation factors."},
                                   {0}},
     .run = run_sampling},
    {0},
};
