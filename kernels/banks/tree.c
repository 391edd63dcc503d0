/* Describes a Tree to the planner, and lowers its plan: (vectors BITS (levels FRAMES)).
 *
 * Every band of every level is a row in the state: the past that its filters still need, then the
 * samples of this hop. Level 0 is the signal. Time runs across the lanes, and the bands go to and
 * from the caller's frames in passes of their own.
 */
#include "kernels/banks/tree.h"

#include "codegen/base/number.h"
#include "fftc/banks.h"
#include "kernels/fir/sums.h"

enum { MAX_HOP_SAMPLES = 1 << 20 };
enum { CHAIN_TAPS = 6 }; /* a shorter chain does not repay the addition that totals it */

typedef struct {
    int64_t start; /* of the first row's samples of this hop */
    int64_t pitch, rows;
} Level;

typedef struct {
    Lowering *low;
    const Tree *tree;
    Level levels[FFTC_MAX_BANK_LEVELS + 1];
    int64_t reals;  /* of the state; as many imaginary parts may follow */
    int64_t frames; /* in a hop */
} Job;

static Plan *describe(Arena *arena, const Problem *problem) {
    const Tree *tree = (const Tree *)problem;
    const size_t bytes = (size_t)tree->length * sizeof(double);
    Plan *root = plan_new(arena, NULL, "bank", tree->levels);
    plan_set(arena, root, "type", problem->type == FFTC_F32 ? "f32" : "f64");
    plan_set(arena, root, "direction", tree->synthesis ? "synthesis" : "analysis");
    plan_set(arena, root, "tree", tree->full ? "full" : "wavelet");
    if (tree->is_complex) plan_set(arena, root, "complex", "yes");
    if (tree->aligned) plan_set(arena, root, "aligned", "yes");
    describe_channels(arena, root, tree->channels);
    plan_set_number(arena, root, "length", tree->length);
    plan_set_number(arena, root, "delay", tree->delay);
    plan_set(arena, root, "low", digest_of(arena, tree->filters[0], bytes));
    plan_set(arena, root, "high", digest_of(arena, tree->filters[1], bytes));
    return root;
}

/* Samples of one band in a frame. */
static int64_t per_frame(const Tree *tree, int level) {
    return (int64_t)1 << (tree->levels - level);
}

/* A wavelet's details wait while the low band goes through the deeper levels and back. */
static int64_t wait_of(const Tree *tree, int level, bool high) {
    return tree->synthesis && !tree->full && high ? (per_frame(tree, level) - 1) * tree->delay : 0;
}

static int64_t past_of(const Tree *tree, int level, bool high) {
    if (tree->synthesis) return level ? tree->length / 2 - 1 + wait_of(tree, level, high) : 0;
    return level == tree->levels || (high && !tree->full) ? 0 : tree->length - 2;
}

static void place_rows(Job *job) {
    const Tree *tree = job->tree;
    const int64_t width = job->low->vectors.width;
    for (int j = 0; j <= tree->levels; j++) {
        const int64_t past = greater(past_of(tree, j, false), past_of(tree, j, true));
        const int64_t ahead = ceiling_ratio(past, width) * width;
        /* An odd number of vectors, so that the rows spread over the cache's sets. */
        const int64_t vectors = ceiling_ratio(ahead + job->frames * per_frame(tree, j), width) | 1;
        job->levels[j] =
            (Level){job->reals + ahead, vectors * width, tree->full ? 1 << j : 1 + !!j};
        job->reals += job->levels[j].rows * job->levels[j].pitch;
    }
}

/* Element i is sample first + i of a row. */
static const View *row_view(const Job *job, int level, Index row, int64_t first) {
    Array array = stage_array(BUFFER_STATE, true, &row, job->levels[level].pitch);
    array.offset.constant += job->levels[level].start + first;
    array.real = !job->tree->is_complex;
    array.imag_offset = job->reals;
    return array_view(job->low, array);
}

/* One band and the two that it splits into. */
typedef struct {
    const View *whole, *halves[2];
    int64_t count; /* samples of each half */
} Fork;

/* Tap j of a fork's two filters, as the two parts. Splitting gives a low and a high sample. Joining
 * gives an even and an odd one, from the two bands in turn. */
static Exact fork_tap(void *context, int64_t output, int64_t j) {
    const Tree *tree = context;
    (void)output;
    if (!tree->synthesis) return (Exact){tree->filters[0][j], tree->filters[1][j]};
    const double *pair = &tree->filters[j % 2][j - j % 2];
    return (Exact){pair[0], pair[1]};
}

/* Both filters, over samples that go back in time. */
static Sum filtered(const Job *job, const Complex *x) {
    const int length = job->tree->length;
    const Factor taps = {fork_tap, .context = (void *)job->tree};
    const Tile tile = {.rows = 1,
                       .taps = length,
                       .filters = 2,
                       .chains = (int)lesser(greater(length / CHAIN_TAPS, 1), MAX_CHAINS),
                       .weights = {taps, imaginary_part(job->low, taps)}};
    Sum sum = {0};
    add_tile(job->low, &tile, x, &sum);
    return sum;
}

static void split(const Job *job, const Fork *fork) {
    Lowering *low = job->low;
    const int length = job->tree->length;
    Complex *x = NEW_ARRAY(low->arena, Complex, length);
    for (Loop m = lanes_over(low, fork->count, 1); loop_next(low, &m);) {
        pass_begin(low, "split into two bands");
        const Index oldest = index_plus(index_times(m.index, 2), 2 - length);
        const Complex *window = load_elements(low, fork->whole, &oldest, length);
        for (int j = 0; j < length; j++) x[j] = window[length - 1 - j];
        const Sum y = filtered(job, x);
        for (int s = 0; s < 2; s++) store_element(low, fork->halves[s], m.index, y.by[s]);
        pass_end(low);
    }
}

static void join(const Job *job, const Fork *fork) {
    Lowering *low = job->low;
    Complex *x = NEW_ARRAY(low->arena, Complex, job->tree->length);
    for (Loop m = lanes_over(low, fork->count, 1); loop_next(low, &m);) {
        pass_begin(low, "join two bands");
        for (int j = 0; j < job->tree->length; j++)
            x[j] = load_element(low, fork->halves[j % 2], index_plus(m.index, -(j / 2)));
        const Index even = index_times(m.index, 2);
        const Sum y = filtered(job, x);
        store_elements(low, fork->whole, &even, 2, y.by);
        pass_end(low);
    }
}

/* Between `level` and the next. Decimation mirrors a high band, so the halves of every odd band
 * change places to keep the rows in order of frequency. */
static void lower_forks(const Job *job, int level) {
    const Tree *tree = job->tree;
    const int64_t bands = tree->full ? job->levels[level].rows : 1;
    for (Loop pair = loop_over(ceiling_ratio(bands, 2)); loop_next(job->low, &pair);)
        for (int odd = 0; odd < lesser(bands, 2); odd++) {
            const Index band = index_plus(index_times(pair.index, 2), odd);
            Fork fork = {.whole = row_view(job, level, band, 0),
                         .count = job->frames * per_frame(tree, level + 1)};
            for (int s = 0; s < 2; s++)
                fork.halves[s] = row_view(job, level + 1, index_plus(index_times(band, 2), s ^ odd),
                                          -wait_of(tree, level + 1, s));
            (tree->synthesis ? join : split)(job, &fork);
        }
}

static void keep_past(const Job *job, int level) {
    const Tree *tree = job->tree;
    const int64_t count = job->frames * per_frame(tree, level), rows = job->levels[level].rows;
    for (int high = 0; high < (tree->full ? 1 : rows); high++)
        for (Loop i = loop_over(tree->full ? rows : 1); loop_next(job->low, &i);) {
            const Index row = index_plus(i.index, high);
            const int64_t past = past_of(tree, level, high);
            copy_elements(job->low, row_view(job, level, row, count - past),
                          row_view(job, level, row, -past), past, "keep the past");
        }
}

/* Element i of frame f is rows[f * count + i * step] and frames[f * 2^levels + first + i]. */
static void move_part(const Job *job, const View *frames, const View *rows, int64_t count,
                      int64_t step, int64_t first, int64_t length) {
    Lowering *low = job->low;
    const bool along = step == 1 && length >= low->vectors.width, in = job->tree->synthesis;
    for (Loop f = along ? loop_over(job->frames) : lanes_over(low, job->frames, 1);
         loop_next(low, &f);) {
        const Index start = index_plus(index_times(f.index, per_frame(job->tree, 0)), first);
        const View *outer = sliced(low, frames, start, 1);
        const View *inner = sliced(low, rows, index_times(f.index, count), step);
        copy_elements(low, in ? outer : inner, in ? inner : outer, length, "bands in a frame");
    }
}

static void move_frames(const Job *job, const View *frames) {
    const Tree *tree = job->tree;
    const Level *deepest = &job->levels[tree->levels];
    move_part(job, frames, row_view(job, tree->levels, index_constant(0), 0), 1, deepest->pitch, 0,
              deepest->rows);
    for (int j = 1; !tree->full && j < tree->levels; j++) {
        const int64_t count = per_frame(tree, j);
        move_part(job, frames, row_view(job, j, index_constant(1), 0), count, 1, count, count);
    }
}

static void lower_hops(const Job *job) {
    Lowering *low = job->low;
    const Tree *tree = job->tree;
    const int64_t samples = job->frames * per_frame(tree, 0), parts = tree->is_complex ? 2 : 1;
    const View *signal = row_view(job, 0, index_constant(0), 0);
    for (Loop i = driven_loop(); loop_next(low, &i);) {
        const View *in =
            array_view(low, stage_array(BUFFER_IN, parts == 1, &i.index, samples * parts));
        const View *out =
            array_view(low, stage_array(BUFFER_OUT, parts == 1, &i.index, samples * parts));
        if (tree->synthesis) {
            move_frames(job, in);
            for (int j = tree->levels; j--;) lower_forks(job, j);
            copy_elements(low, signal, out, samples, "the signal");
        } else {
            copy_elements(low, in, signal, samples, "the signal");
            for (int j = 0; j < tree->levels; j++) lower_forks(job, j);
            move_frames(job, out);
        }
        for (int j = 0; j <= tree->levels; j++) keep_past(job, j);
    }
    end_routine(low);
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Tree *tree = (const Tree *)problem;
    const Plan *form = use_split_vectors(low, plan);
    const int64_t size = per_frame(tree, 0), parts = tree->is_complex ? 2 : 1;
    plan_expect_rule(low->arena, form, "levels");
    plan_expect(low->arena, form, form->size, 0, "");
    if (form->size < 1 || form->size > MAX_HOP_SAMPLES / size)
        plan_refuse(low->arena, form, "needs from 1 frame to 2^20 samples");
    Job job = {.low = low, .tree = tree, .frames = form->size};
    place_rows(&job);

    const int64_t up = tree->synthesis ? size : 1, down = size / up;
    const int64_t delay = tree->synthesis ? (size - 1) * tree->delay : 0;
    const int64_t skip = tree->aligned ? delay : 0;
    const int64_t tail =
        tree->synthesis ? greater(tree->length - 2, tree->delay) : tree->length - 1;
    stream_begin(low, &(StreamShape){.channels = tree->channels,
                                     .complex_in = tree->is_complex,
                                     .complex_out = tree->is_complex,
                                     .up = up,
                                     .down = down,
                                     .extra = (size - 1) * tail - skip,
                                     .skip = skip,
                                     .delay = (double)(delay - skip)});
    stream_stage(low, (Stage){.mode = engine_steps,
                              .in_scalars = parts * up,
                              .out_scalars = parts * down,
                              .hop_in = job.frames * down,
                              .hop_out = job.frames * up,
                              .window = job.frames * down,
                              .up = up,
                              .down = down,
                              .state_scalars = parts * job.reals});
    lower_hops(&job);
    job.frames = 1;
    lower_hops(&job);
    stream_end(low);
}

const Family TREE_FAMILY = {.module = "kernels.banks.tree",
                            .describe = describe,
                            .lower = lower,
                            .write_interface = write_stream_interface};
