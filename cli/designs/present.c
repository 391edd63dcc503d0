/* A finished design as a coefficient file, a report and a picture. */
#include <math.h>
#include <string.h>

#include "command/planning.h"
#include "command/report.h"
#include "designs/designs.h"
#include "files/files.h"
#include "plots/plots.h"

enum { PLOT_POINTS = 8193, MAX_FACTS = 6 };

typedef struct {
    size_t count;
    const char *labels[MAX_FACTS], *texts[MAX_FACTS];
} Facts;

static bool add_fact(Facts *facts, const char *label, const char *text) {
    facts->labels[facts->count] = label;
    return (facts->texts[facts->count++] = text) != NULL;
}

static bool list_facts(Facts *facts, const Request *request, const Outcome *outcome) {
    const fftc_design *design = outcome->design;
    const char *name = request->kernel->name;
    const bool plain = strcmp(name, outcome->method) == 0;
    const size_t parts = design->taps ? design->length : design->section_count;
    const char *time = outcome->rate > 0 && design->delay > 0
                           ? format_text(", %s", as_time(design->delay / outcome->rate).text)
                           : "";
    return time &&
           add_fact(facts, "filter", plain ? name : format_text("%s, %s", name, outcome->method)) &&
           add_fact(facts, "size",
                    format_text("%zu %s%s, order %zu", parts, design->taps ? "tap" : "section",
                                parts == 1 ? "" : "s", design->order)) &&
           (isnan(design->ripple_db) ||
            add_fact(facts, "ripple", format_text("%.4g dB peak to peak", design->ripple_db))) &&
           (isnan(design->attenuation_db) ||
            add_fact(facts, "attenuation", format_text("%.2f dB", design->attenuation_db))) &&
           (isnan(design->deviation) ||
            add_fact(facts, "deviation", format_text("%.4g", design->deviation))) &&
           (isnan(design->delay) ||
            add_fact(facts, "delay",
                     format_text("%.8g samples%s%s",
                                 design->taps ? design->delay : round(design->delay * 100) / 100,
                                 time, design->taps ? "" : ", in mid-passband")));
}

static bool write_coefficients(const char *path, const Outcome *outcome, const Facts *facts) {
    const fftc_design *design = outcome->design;
    const char *comment =
        design->taps ? "fftc taps, format 1" : "fftc sections, format 1: b0 b1 b2 a0 a1 a2";
    if (outcome->rate > 0)
        comment = format_text("%s\n%-12s%.10g Hz", comment, "rate", outcome->rate);
    for (size_t i = 0; comment && i < facts->count; i++)
        comment = format_text("%s\n%-12s%s", comment, facts->labels[i], facts->texts[i]);
    Array array = {.layout = {.rank = 1, .shape = {design->length}, .rate = outcome->rate},
                   .data = (void *)design->taps};
    if (design->sections)
        array = (Array){.layout = {.rank = 2, .shape = {design->section_count, SECTION_SIZE}},
                        .data = (void *)design->sections};
    return comment && write_array(&(Destination){.path = path, .comment = comment}, &array);
}

static void json_numbers(Json *json, const char *key, const double *numbers, size_t count) {
    json_open(json, key, '[');
    for (size_t i = 0; i < count; i++) json_number(json, NULL, numbers[i]);
    json_close(json, ']');
}

static void print_json(const Request *request, const Outcome *outcome) {
    const fftc_design *design = outcome->design;
    Json json = {0};
    json_open(&json, NULL, '{');
    json_text(&json, "filter", request->kernel->name);
    json_text(&json, "method", outcome->method);
    json_number(&json, "rate", outcome->rate > 0 ? outcome->rate : NAN);
    json_count(&json, "order", design->order);
    json_number(&json, "ripple_db", design->ripple_db);
    json_number(&json, "attenuation_db", design->attenuation_db);
    json_number(&json, "deviation", design->deviation);
    json_number(&json, "delay_samples", design->delay);
    if (design->warning) json_text(&json, "warning", design->warning);
    if (design->taps) {
        json_count(&json, "length", design->length);
        json_numbers(&json, "taps", design->taps, design->length);
    } else {
        json_open(&json, "sections", '[');
        for (size_t s = 0; s < design->section_count; s++)
            json_numbers(&json, NULL, design->sections + SECTION_SIZE * s, SECTION_SIZE);
        json_close(&json, ']');
    }
    if (outcome->a) {
        json_numbers(&json, "b", outcome->b, outcome->b_count);
        json_numbers(&json, "a", outcome->a, outcome->a_count);
    }
    json_close(&json, '}');
}

static size_t list_mask_bands(const fftc_mask *mask, double nyquist, MaskBand bands[3]) {
    const size_t count = mask->shape >= FFTC_BANDPASS ? 3 : 2;
    /* An FIR passband swings evenly about a gain of 1, and a recursive one hangs below it. */
    const double top = mask->method <= FFTC_DESIGN_KAISER
                           ? 20 * log10(2 / (1 + pow(10, -mask->ripple_db / 20)))
                           : 0;
    bool passes = mask->shape == FFTC_LOWPASS || mask->shape == FFTC_BANDSTOP;
    for (size_t i = 0; i < count; i++, passes = !passes) {
        const double *edges = passes ? mask->pass : mask->stop;
        bands[i] = (MaskBand){i > 0 ? edges[i - 1] : 0, i + 1 < count ? edges[i] : nyquist,
                              passes ? top - mask->ripple_db : -INFINITY,
                              passes ? top : -mask->attenuation_db};
    }
    return count;
}

/* A narrow lowpass would be a sliver at the picture's edge, so the picture ends soon after it. */
static double plot_extent(const Outcome *outcome, double nyquist) {
    const fftc_mask *mask = outcome->mask;
    if (!mask) return nyquist;
    const size_t last = mask->shape >= FFTC_BANDPASS;
    return fmin(nyquist, 6 * fmax(mask->pass[last], mask->stop[last]));
}

static bool plot_design(const char *path, const Outcome *outcome, const Facts *facts) {
    const double rate = rate_or_one(outcome->rate);
    const SpectrumView view = {.title = format_text("%s: %s", facts->texts[0], facts->texts[1]),
                               .level_label = "Gain (dB)",
                               .step = plot_extent(outcome, rate / 2) / (PLOT_POINTS - 1),
                               .in_hertz = outcome->rate > 0};
    double *frequencies = allocate(PLOT_POINTS, sizeof *frequencies);
    Array response;
    if (!view.title || !frequencies ||
        !allocate_array(&response, &(Layout){.rank = 1, .shape = {PLOT_POINTS}, .is_complex = true},
                        FFTC_F64))
        return false;
    for (size_t k = 0; k < PLOT_POINTS; k++) frequencies[k] = (double)k * view.step / rate;
    MaskBand bands[3];
    const size_t band_count =
        outcome->mask ? list_mask_bands(outcome->mask, view.step * (PLOT_POINTS - 1), bands) : 0;
    return succeeded(fftc_design_response(outcome->design, frequencies, PLOT_POINTS, response.data,
                                          NULL)) &&
           plot_response(path, &response, &view, bands, band_count);
}

bool present_design(const Request *request, const Outcome *outcome) {
    const char *path = option_text(request->arguments, "output", "-");
    const char *plot = option_text(request->arguments, "plot", NULL);
    const bool json = option_given(request->arguments, "json"), to_file = strcmp(path, "-") != 0;
    Facts facts = {0};
    if (!defer(free_design, outcome->design) || !list_facts(&facts, request, outcome)) return false;
    if (outcome->design->warning) note("warning: %s", outcome->design->warning);
    if (plot && !plot_design(plot, outcome, &facts)) return false;
    if ((to_file || !json) && !write_coefficients(path, outcome, &facts)) return false;
    if (json) print_json(request, outcome);
    for (size_t i = 0; to_file && !json && i < facts.count; i++)
        print_fact(facts.labels[i], "%s", facts.texts[i]);
    return true;
}
