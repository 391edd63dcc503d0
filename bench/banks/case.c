/* Complex channelizers, and real trees, which have no peer and so no check. */
#include "banks/banks.h"
#include "harness/support.h"

/* A call takes or gives about this many samples of the wide signal. */
enum { SAMPLES = 4096, LEAST_FRAMES = 16, MOST_CHANNELS = 1 << 16 };

/* A call turns `frames` runs of `decimation` samples into as many frames of bands, or back. */
static void set_call(race *heat, bool synthesis, size_t frames, size_t decimation,
                     size_t frame_scalars) {
    heat->call.in = race_noise(heat, frames * frame_scalars);
    heat->call.out = race_alloc(heat, frames * frame_scalars * scalar_bytes(heat->type));
    heat->call.frames = synthesis ? frames : frames * decimation;
    heat->call.capacity = synthesis ? frames * decimation : frames;
    heat->samples = (double)(frames * decimation);
}

static fftc_status plan_channelizer(fftc_plan **plan, const void *spec,
                                    const fftc_options *options) {
    return fftc_plan_channelizer(plan, spec, options);
}

static bool prepare_channelizer(race *heat, const settings *with) {
    fftc_channelizer_spec *spec = heat->problem = race_alloc(heat, sizeof *spec);
    const char *at = case_details(heat);
    spec->type = heat->type;
    spec->channels = read_after(&at, ":", 0);
    spec->decimation = read_after(&at, "/", spec->channels);
    spec->synthesis = skip(&at, ":synthesis");
    if (*at || spec->channels > MOST_CHANNELS || spec->decimation - 1 >= spec->channels)
        die(2, "%s: a bank is %s", heat->text, bank_family.syntax);
    spec->tap_count = TAPS_PER_CHANNEL * spec->channels;
    double *taps = race_alloc(heat, spec->tap_count * sizeof *taps);
    if (fftc_channelizer_taps(spec, taps, &spec->tap_count)) die(1, "%s", fftc_error_message());
    spec->taps = taps;
    const size_t runs = SAMPLES / spec->decimation,
                 frames = runs > LEAST_FRAMES ? runs : LEAST_FRAMES;
    set_call(heat, spec->synthesis, frames, spec->decimation, 2 * spec->channels);
    spec->block = heat->call.frames;
    heat->call.make_plan = plan_channelizer;
    if (!enter_plans(heat, with)) return false;
#ifdef HAVE_LIQUID
    if (peer_wanted(with, "liquid")) enter_liquid_channelizer(heat, frames);
#endif
    return true;
}

static fftc_status plan_tree(fftc_plan **plan, const void *spec, const fftc_options *options) {
    return fftc_plan_bank(plan, spec, options);
}

static bool prepare_tree(race *heat, const settings *with) {
    fftc_bank_spec *spec = heat->problem = race_alloc(heat, sizeof *spec);
    const char *at = case_details(heat);
    spec->type = heat->type;
    spec->order = read_after(&at, ":daubechies", 0);
    spec->kind = spec->order           ? FFTC_BANK_DAUBECHIES
                 : skip(&at, ":haar")  ? FFTC_BANK_HAAR
                 : skip(&at, ":cdf97") ? FFTC_BANK_CDF_9_7
                 : skip(&at, ":qmf")   ? FFTC_BANK_QMF
                                       : FFTC_BANK_GIVEN;
    spec->levels = read_after(&at, ":", 0);
    spec->tree = skip(&at, ":full") ? FFTC_FULL_TREE : FFTC_WAVELET_TREE;
    spec->synthesis = skip(&at, ":synthesis");
    if (*at || spec->kind == FFTC_BANK_GIVEN || spec->levels - 1 >= FFTC_MAX_BANK_LEVELS)
        die(2, "%s: a bank is %s", heat->text, bank_family.syntax);
    const size_t bands = (size_t)1 << spec->levels;
    set_call(heat, spec->synthesis, SAMPLES / bands, bands, bands);
    spec->block = heat->call.frames;
    heat->call.make_plan = plan_tree;
    return enter_plans(heat, with);
}

static bool prepare(race *heat, const settings *with) {
    return (heat->text[0] == 'c' ? prepare_channelizer : prepare_tree)(heat, with);
}

static const board_class classes[] = {
    {"channelizer",
     .cases = "channelizer:f32:8 channelizer:f32:8:synthesis channelizer:f32:64 "
              "channelizer:f32:64:synthesis channelizer:f32:64/32 channelizer:f32:64/32:synthesis "
              "channelizer:f32:100 channelizer:f32:100:synthesis channelizer:f32:1024 "
              "channelizer:f32:1024:synthesis"},
    {"tree", .cases =
                 "tree:haar:1 tree:haar:1:synthesis tree:daubechies4:5 "
                 "tree:daubechies4:5:synthesis tree:cdf97:3 tree:cdf97:3:synthesis tree:qmf:4:full "
                 "tree:qmf:4:full:synthesis"},
};

const family bank_family = {
    .kinds = "channelizer,tree",
    .syntax = "channelizer[:f32|:f64]:CHANNELS[/DECIMATION][:synthesis] or "
              "tree[:f32|:f64]:haar|daubechiesN|cdf97|qmf:LEVELS[:full][:synthesis]",
    .classes = classes,
    .class_count = COUNT(classes),
    .prepare = prepare,
};
