/* Describes a Channelizer to the planner, and lowers its plan:
 *
 *     (polyphase FRAMES (vectors BITS (branches ...)) (vectors BITS ... DFT))
 *
 * Analysis time-aliases each weighted window of input onto M points and transforms them. Synthesis
 * transforms each frame, repeats the result under the window, and overlaps the windows. A window
 * that does not start at a multiple of M owes the channels a twiddle, which the DFT takes in.
 */
#include "kernels/banks/channelizer.h"

#include "kernels/dft/dft.h"

enum { MAX_HOP_POINTS = 1 << 24 };

static Plan *describe(Arena *arena, const Problem *problem) {
    const Channelizer *c = (const Channelizer *)problem;
    Plan *root = plan_new(arena, NULL, "channelizer", c->channels);
    plan_set(arena, root, "type", problem->type == FFTC_F32 ? "f32" : "f64");
    plan_set(arena, root, "direction", c->synthesis ? "synthesis" : "analysis");
    plan_set_number(arena, root, "decimation", c->decimation);
    plan_set_number(arena, root, "period", phase_period(c));
    if (c->real) plan_set(arena, root, "real", "yes");
    if (c->aligned) plan_set(arena, root, "aligned", "yes");
    describe_channels(arena, root, c->signals);
    plan_set_number(arena, root, "length", c->length);
    plan_set(arena, root, "taps", digest_of(arena, c->taps, (size_t)c->length * sizeof *c->taps));
    if (c->selected)
        plan_set(arena, root, "selected",
                 digest_of(arena, c->selected, (size_t)c->kept * sizeof *c->selected));
    return root;
}

/* Scalars in a sample of the wide signal. */
static int64_t parts_of(const Channelizer *c) { return c->real ? 1 : 2; }

/* Taps in each branch. */
static int branch_taps(const Channelizer *c) {
    return (int)ceiling_ratio(c->length, c->synthesis ? c->decimation : c->channels);
}

/* Branch taps are counted from the oldest input. */
static Exact branch_weight(void *context, int64_t j, int64_t scalar) {
    const Channelizer *c = context;
    const int64_t age = branch_taps(c) - 1 - j, i = scalar / parts_of(c);
    const int64_t n = c->synthesis ? age * c->decimation + i : (age + 1) * c->channels - 1 - i;
    const long double gain = c->synthesis ? (long double)c->decimation : 1;
    return (Exact){n >= 0 && n < c->length ? gain * c->taps[n] : 0, 0};
}

static int64_t channel_at(const void *context, int64_t place) {
    const Channelizer *c = context;
    return c->selected[modulo(place, c->kept)];
}

static int64_t place_of(const void *context, int64_t channel) {
    const Channelizer *c = context;
    return c->places[modulo(channel, bin_count(c))];
}

/* The DFTs of a hop, between frames of points and frames of channels. */
typedef struct {
    const Channelizer *channelizer;
    const Plan *plan; /* a vectors node */
    int64_t frames;
    Array points, bands;
    int64_t pitch; /* points from frame to frame */
} Spectra;

static const View *frame_view(Lowering *low, Array array, bool real, const Index *frame,
                              int64_t pitch) {
    array.real = real;
    array.stride = real ? 1 : 2;
    array.offset = index_add(&array.offset, pitch * array.stride, frame);
    return array_view(low, array);
}

static void transform_frame(Lowering *low, const Spectra *job, const Index *frame,
                            const View *bins) {
    const Channelizer *c = job->channelizer;
    const int64_t n = c->channels, start = c->synthesis ? c->decimation - c->length : c->decimation;
    const Index turns = index_plus(index_times(*frame, c->decimation % n), modulo(start, n));
    const View *points = frame_view(low, job->points, c->real, frame, job->pitch);
    if (c->real && c->synthesis) bins = real_at_ends(low, bins, n, NULL);
    bins = multiplied(low, bins, twiddle_factor(low, n), turns, c->synthesis);
    const bool unroll = plan_flag(low->arena, job->plan, "unroll");
    if (unroll) unroll_begin(low, "the whole transform");
    (c->real ? lower_real_dft : lower_dft)(
        low, job->plan->children,
        (Dft){n, c->synthesis ? bins : points, c->synthesis ? points : bins, c->synthesis, NULL});
    if (unroll) unroll_end(low);
}

/* With the bins across the lanes, a choice of channels is cheapest as a pass of its own. */
static void transform_and_select(Lowering *low, const Spectra *job, const Index *frame,
                                 const View *bands) {
    const Channelizer *c = job->channelizer;
    const View *bins = scratch_view(low, bin_count(c), false);
    const View *chosen = permuted(low, bins, channel_at, c, bin_count(c));
    if (c->synthesis) {
        copy_elements(low, limited(low, bands, -1, 0), bins, bin_count(c), "silent channels");
        copy_elements(low, bands, chosen, c->kept, "chosen channels");
    }
    transform_frame(low, job, frame, bins);
    if (!c->synthesis) copy_elements(low, chosen, bands, c->kept, "chosen channels");
}

static void lower_spectra(Lowering *low, const Spectra *job) {
    const Channelizer *c = job->channelizer;
    plan_expect_rule(low->arena, job->plan, "vectors");
    plan_expect(low->arena, job->plan, job->plan->size, 1, "layout across unroll prefetch");
    use_vectors(low, job->plan);
    const bool across = plan_flag(low->arena, job->plan, "across");
    Loop f = across ? lanes_over(low, job->frames, 1) : loop_over(job->frames);
    f.prefetch = prefetch_option(low->arena, job->plan);
    while (loop_next(low, &f)) {
        const View *bands = frame_view(low, job->bands, false, &f.index, c->kept);
        if (c->selected && !across) {
            transform_and_select(low, job, &f.index, bands);
            continue;
        }
        if (c->selected)
            bands = permuted(low, limited(low, bands, 0, c->kept), place_of, c, c->kept + 1);
        transform_frame(low, job, &f.index, bands);
    }
}

static Branches branches_of(Lowering *low, const Channelizer *c, int64_t frames, int64_t pitch) {
    const int taps = branch_taps(c);
    const int64_t parts = parts_of(c);
    int64_t *starts = NEW_ARRAY(low->arena, int64_t, taps);
    for (int j = 0; j < taps; j++)
        starts[j] =
            parts * (j * pitch + (c->synthesis ? (taps - 1 - j) * c->decimation % c->channels : 0));
    return (Branches){.frames = frames,
                      .width = parts * (c->synthesis ? c->decimation : c->channels),
                      .step = parts * (c->synthesis ? pitch : c->decimation),
                      .taps = taps,
                      .starts = starts,
                      .weight = {branch_weight, .context = (void *)c}};
}

static void lower_analysis(Lowering *low, const Channelizer *c, const Plan *plan) {
    const int64_t frames = plan->size, hop = frames * c->decimation, parts = parts_of(c);
    const int64_t lead = branch_taps(c) * c->channels - c->decimation;
    const int64_t down = phase_period(c) * c->decimation;
    stream_stage(low, (Stage){.mode = engine_pads,
                              .in_scalars = parts,
                              .out_scalars = 2 * c->kept,
                              .hop_in = hop,
                              .hop_out = frames,
                              .window = lead + hop,
                              .lead = lead,
                              .up = phase_period(c),
                              .down = down,
                              .unsettled = down - 1});
    Branches branches = branches_of(low, c, frames, c->channels);
    for (Loop i = driven_loop(); loop_next(low, &i);) {
        branches.in = stage_array(BUFFER_IN, true, &i.index, hop * parts);
        branches.out = *plain_array(scratch_view(low, frames * branches.width, true));
        lower_branches(low, plan_child(plan, 0), &branches);
        lower_spectra(low,
                      &(Spectra){c, plan_child(plan, 1), frames, branches.out,
                                 stage_array(BUFFER_OUT, false, &i.index, frames * 2 * c->kept),
                                 c->channels});
    }
}

static void lower_synthesis(Lowering *low, const Channelizer *c, const Plan *plan) {
    const int64_t frames = plan->size, parts = parts_of(c), period = phase_period(c);
    /* Where a branch would wrap around a frame's end, the frame carries a copy of its start. */
    const int64_t repeated = c->channels % c->decimation ? c->decimation : 0;
    const int64_t pitch = c->channels + repeated;
    stream_stage(low, (Stage){.mode = engine_pads,
                              .in_scalars = 2 * c->kept,
                              .out_scalars = parts * pitch,
                              .hop_in = frames,
                              .hop_out = frames,
                              .window = frames,
                              .up = period,
                              .down = period});
    for (Loop i = driven_loop(); loop_next(low, &i);) {
        const Array points = stage_array(BUFFER_OUT, true, &i.index, frames * parts * pitch);
        lower_spectra(low, &(Spectra){c, plan_child(plan, 1), frames, points,
                                      stage_array(BUFFER_IN, false, &i.index, frames * 2 * c->kept),
                                      pitch});
        use_split_vectors(low, plan_child(plan, 0));
        for (Loop f = loop_over(repeated ? frames : 0); loop_next(low, &f);) {
            const View *frame = frame_view(low, points, true, &f.index, parts * pitch);
            copy_elements(low, frame, sliced(low, frame, index_constant(parts * c->channels), 1),
                          parts * repeated, "repeat of the frame");
        }
    }

    Branches branches = branches_of(low, c, frames, pitch);
    stream_stage(low, (Stage){.mode = engine_pads,
                              .in_scalars = parts * pitch,
                              .out_scalars = parts,
                              .hop_in = frames,
                              .hop_out = frames * c->decimation,
                              .window = branches.taps - 1 + frames,
                              .lead = branches.taps - 1,
                              .up = c->decimation,
                              .down = 1});
    for (Loop i = driven_loop(); loop_next(low, &i);) {
        branches.in = stage_array(BUFFER_IN, true, &i.index, frames * branches.step);
        branches.out = stage_array(BUFFER_OUT, true, &i.index, frames * branches.width);
        lower_branches(low, plan_child(plan, 0), &branches);
    }
}

static StreamShape shape_of(const Channelizer *c) {
    const double centre = (double)(c->length - 1) / 2, d = (double)c->decimation;
    const int64_t round_trip = greater(0, c->length - c->decimation);
    const int64_t skip = c->aligned ? round_trip : 0;
    return (StreamShape){.channels = c->signals,
                         .complex_in = c->synthesis || !c->real,
                         .complex_out = !c->synthesis || !c->real,
                         .up = c->synthesis ? c->decimation : 1,
                         .down = c->synthesis ? 1 : c->decimation,
                         .extra = c->synthesis ? round_trip - skip : c->length - 1,
                         .skip = skip,
                         .delay = c->synthesis ? centre - (double)skip : (centre + 1 - d) / d};
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Channelizer *c = (const Channelizer *)problem;
    plan_expect_rule(low->arena, plan, "polyphase");
    plan_expect(low->arena, plan, plan->size, 2, "");
    if (plan->size < 1 || plan->size > MAX_HOP_POINTS / c->channels || plan->size % phase_period(c))
        plan_refuse(low->arena, plan,
                    "needs a multiple of channels / gcd(channels, decimation) frames, with at most "
                    "2^24 points in all");
    const StreamShape shape = shape_of(c);
    stream_begin(low, &shape);
    (c->synthesis ? lower_synthesis : lower_analysis)(low, c, plan);
    stream_end(low);
}

static double branch_taps_fact(const Problem *problem, const double *x) {
    (void)x;
    return branch_taps((const Channelizer *)problem);
}

static const Fact FACTS[] = {{.name = "branch_taps", .function = branch_taps_fact},
                             {.more = DFT_FACTS}};

const Family CHANNELIZER_FAMILY = {.module = "kernels.banks.channelizer",
                                   .facts = FACTS,
                                   .describe = describe,
                                   .lower = lower,
                                   .write_interface = write_stream_interface};
