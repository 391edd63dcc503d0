/* Recursive filters, zooms and Parks-McClellan designs, which SciPy both races and checks. */
#include "against_scipy/embed.h"
#include "harness/support.h"

#include <stdlib.h>
#include <string.h>

enum {
    IIR_FRAMES = 4096,
    SECTION_SIZE = 6,
    MOST_BANDS = 8,
    MOST_CHANNELS = 1024,
    MOST_POINTS = 1 << 24
};

extern const family scipy_family;

static void require(const race *heat, bool well_formed) {
    if (!well_formed) die(2, "%s: such a case is %s", heat->text, scipy_family.syntax);
}

static fftc_status plan_iir(fftc_plan **plan, const void *spec, const fftc_options *options) {
    return fftc_plan_iir(plan, spec, options);
}

static bool prepare_iir(race *heat, const settings *with, const char *at) {
    fftc_iir_spec *spec = heat->problem = race_alloc(heat, sizeof *spec);
    *spec = (fftc_iir_spec){.type = heat->type, .block = IIR_FRAMES};
    spec->section_count = read_after(&at, ":", 0);
    spec->channels = read_after(&at, "*", 1);
    spec->planar = skip(&at, ":planar");
    require(heat,
            !*at && spec->channels - 1 < MOST_CHANNELS && spec->section_count <= FFTC_MAX_SECTIONS);
    const fftc_iir_design_spec lowpass = {.method = FFTC_DESIGN_CHEBYSHEV2,
                                          .order = 2 * spec->section_count,
                                          .cutoff = {0.15},
                                          .attenuation_db = 80};
    fftc_design *design;
    if (fftc_design_iir(&design, &lowpass)) die(2, "%s: %s", heat->text, fftc_error_message());
    const size_t section_bytes = spec->section_count * SECTION_SIZE * sizeof(double);
    spec->sections = memcpy(race_alloc(heat, section_bytes), design->sections, section_bytes);
    fftc_design_free(design);

    const size_t samples = IIR_FRAMES * spec->channels, bytes = samples * scalar_bytes(heat->type);
    heat->samples = (double)samples;
    heat->call = (plan_call){plan_iir, race_noise(heat, samples), race_alloc(heat, bytes),
                             IIR_FRAMES, .capacity = IIR_FRAMES};
    if (!enter_plans(heat, with)) return false;
    enter_scipy(heat, with, bytes, "iir", "y#y#sni", spec->sections, section_bytes, heat->call.in,
                bytes, heat->type == FFTC_F32 ? "f4" : "f8", spec->channels, spec->planar);
    return true;
}

static fftc_status plan_zoom(fftc_plan **plan, const void *spec, const fftc_options *options) {
    return fftc_plan_czt(plan, spec, options);
}

static bool prepare_zoom(race *heat, const settings *with, const char *at) {
    fftc_czt_spec *spec = heat->problem = race_alloc(heat, sizeof *spec);
    *spec = (fftc_czt_spec){.complex_samples = true, .from = 50, .to = 70, .rate = 1000};
    spec->length = read_after(&at, ":", 0);
    spec->points = read_after(&at, "/", spec->length);
    require(heat, !*at && spec->length - 1 < MOST_POINTS && spec->points - 1 < MOST_POINTS);
    const size_t pair = 2 * sizeof(double), out_bytes = spec->points * pair;
    heat->call = (plan_call){plan_zoom, race_noise(heat, 2 * spec->length),
                             .out = race_alloc(heat, out_bytes)};
    if (!enter_plans(heat, with)) return false;
    enter_scipy(heat, with, out_bytes, "zoom", "y#nddd", heat->call.in, spec->length * pair,
                spec->points, spec->from, spec->to, spec->rate);
    return true;
}

static void run_remez(void *state) {
    const race *heat = state;
    fftc_design *design;
    if (fftc_design_remez(&design, heat->problem))
        die(1, "%s: %s", heat->text, fftc_error_message());
    memcpy(heat->call.out, design->taps, design->length * sizeof(double));
    fftc_design_free(design);
}

/* The case gives the edges between 0 and 0.5. The gains alternate, and the last is 0. */
static bool prepare_remez(race *heat, const settings *with, const char *at) {
    fftc_band_spec *spec = heat->problem = race_alloc(heat, sizeof *spec);
    fftc_band *bands = race_alloc(heat, MOST_BANDS * sizeof *bands);
    double edges[2 * MOST_BANDS] = {0}, gains[MOST_BANDS];
    size_t count = 1;
    const size_t length = read_after(&at, ":", 0);
    for (char *end; count + 1 < COUNT(edges) && skip(&at, count > 1 ? "," : ":"); at = end)
        edges[count++] = strtod(at, &end);
    edges[count++] = 0.5;
    require(heat, !*at && count > 2 && count % 2 == 0 && length - 1 < MOST_POINTS);
    *spec = (fftc_band_spec){.length = length, .band_count = count / 2, .bands = bands};
    for (size_t i = 0; i < spec->band_count; i++) {
        gains[i] = (spec->band_count - i) % 2 == 0;
        bands[i] = (fftc_band){edges[2 * i], edges[2 * i + 1], .gain = gains[i]};
    }
    heat->call.out = race_alloc(heat, length * sizeof(double));
    race_enter(heat, (contender){"fftc", .run = run_remez, .state = heat});
    enter_scipy(heat, with, length * sizeof(double), "remez", "ny#y#", length, edges,
                count * sizeof *edges, gains, spec->band_count * sizeof *gains);
    return true;
}

static bool prepare(race *heat, const settings *with) {
    if (heat->text[0] == 'i') return prepare_iir(heat, with, case_details(heat));
    require(heat, heat->type == FFTC_F64);
    return (heat->text[0] == 'z' ? prepare_zoom : prepare_remez)(heat, with, case_details(heat));
}

static const board_class classes[] = {
    {"iir", .cases = "iir:1 iir:8 iir:32 iir:8*2 iir:8*16 iir:8*16:planar"},
    {"zoom", .cases = "zoom:f64:1000/200 zoom:f64:1024 zoom:f64:4096 zoom:f64:10000/500 "
                      "zoom:f64:65536/1024 zoom:f64:100000"},
    {"remez", .cases = "remez:f64:101:0.1,0.15 remez:f64:1001:0.1,0.105 remez:f64:1001:0.2,0.202 "
                       "remez:f64:1001:0.1,0.104,0.2,0.204 remez:f64:4001:0.1,0.101"},
};

const family scipy_family = {
    .kinds = "iir,zoom,remez",
    .syntax = "iir[:f32|:f64]:SECTIONS[*CHANNELS][:planar] or zoom:f64:SAMPLES[/POINTS] or "
              "remez:f64:TAPS:EDGE,EDGE,...",
    .classes = classes,
    .class_count = COUNT(classes),
    .prepare = prepare,
};
