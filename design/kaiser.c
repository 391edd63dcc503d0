/* The Kaiser window method, to a mask.
 *
 * Kaiser's formulas for beta and the length miss by several dB past 100 dB, and spend as much on
 * the passband as on the stopband. But a windowed step has the same shape at every length, when
 * frequency is scaled by the length. So beta and both halves of the transition are read off a
 * short model filter, and the real one is measured and corrected. */
#include "design/fir.h"
#include "design/mask.h"
#include "design/response.h"

enum {
    MODEL_DELAY = 256,
    MAX_CORRECTIONS = 40,
    MAX_TRIMMED_LENGTH = 256, /* past this, a tap saved is not worth the search */
    BETA_STEPS = 3,
    SHARE_STEPS = 5
};

/* The two reaches run from the cutoff to where the error stays within bounds, in radians a sample
 * times the delay. */
typedef struct {
    double beta, pass_reach, stop_reach;
} step_shape;

static double model_omega(double reach) { return M_PI / 2 + reach / MODEL_DELAY; }

/* The main lobe of the window's spectrum ends here, at the peak of the first ripple. */
static double first_ripple(double beta) { return hypot(beta, M_PI); }

static double reach_of(const fftc_design *model, double beta, double error) {
    double low = 0, high = first_ripple(beta);
    for (int i = 0; i < 30; i++) {
        const double midpoint = (low + high) / 2;
        if (amplitude(model->taps, model->length, false, model_omega(midpoint)) > error)
            low = midpoint;
        else
            high = midpoint;
    }
    return high;
}

static fftc_status shape_step(step_shape *shape, double pass_error, double stop_error) {
    const double wanted_db = -to_db(fmin(pass_error, stop_error));
    fftc_window window = {.kind = FFTC_WINDOW_KAISER, .beta = fmax(0, kaiser_beta(wanted_db))};
    for (int step = 0;; step++) {
        fftc_design *model;
        RETURN_IF_FAILED(windowed_ideal(&model, FFTC_LOWPASS, (const double[2]){M_PI / 2},
                                        2 * MODEL_DELAY + 1, &window));
        const double ripple =
            amplitude(model->taps, model->length, false, model_omega(first_ripple(window.beta)));
        const double lack_db = wanted_db + to_db(fabs(ripple));
        const bool settled = fabs(lack_db) < 0.005 || step == 12;
        if (settled)
            *shape = (step_shape){window.beta, reach_of(model, window.beta, pass_error),
                                  reach_of(model, window.beta, stop_error)};
        fftc_design_free(model);
        if (settled) return FFTC_OK;
        window.beta = fmax(0, window.beta + lack_db / 9); /* a unit of beta is worth about 9 dB */
    }
}

static double narrowest_transition(const fftc_mask *mask) {
    double width = INFINITY;
    for (size_t i = 0; i < edge_count(mask->shape); i++)
        width = fmin(width, fabs(mask->stop[i] - mask->pass[i]));
    return to_omega(width, mask->rate);
}

/* `share` is how far the cutoff lies from the passband toward the stopband. */
typedef struct {
    size_t length;
    double beta, share;
} candidate;

static fftc_status build(fftc_design **design, const fftc_mask *mask, candidate c) {
    double cutoff[2] = {0};
    for (size_t i = 0; i < edge_count(mask->shape); i++)
        cutoff[i] = to_omega(mask->pass[i] + c.share * (mask->stop[i] - mask->pass[i]), mask->rate);
    return windowed_ideal(design, mask->shape, cutoff, c.length,
                          &(fftc_window){.kind = FFTC_WINDOW_KAISER, .beta = c.beta});
}

static fftc_parity parity_of(const fftc_mask *mask) {
    return passes_nyquist(mask->shape) ? FFTC_ODD_LENGTH : mask->parity;
}

static fftc_status choose_length(size_t *length, const fftc_mask *mask, step_shape shape) {
    const double needed =
        1 + ceil(2 * (shape.pass_reach + shape.stop_reach) / narrowest_transition(mask));
    if (!(needed < FFTC_MAX_DESIGN_TAPS))
        return report(FFTC_ERROR_LIMIT,
                      "this needs about %.3g taps, past the limit of %zu; widen the transition, or "
                      "use a recursive method",
                      needed, FFTC_MAX_DESIGN_TAPS);
    *length = (size_t)needed;
    if (parity_of(mask) == (*length % 2 ? FFTC_EVEN_LENGTH : FFTC_ODD_LENGTH)) ++*length;
    if (mask->order) *length = mask->order + 1;
    return FFTC_OK;
}

/* A quick test that most candidates fail. */
static bool meets_edges(const fftc_design *design, const fftc_mask *mask) {
    for (size_t i = 0; i < edge_count(mask->shape); i++)
        if (fabs(cabs(design_response(design, to_omega(mask->pass[i], mask->rate))) - 1) >
                pass_deviation(mask) ||
            cabs(design_response(design, to_omega(mask->stop[i], mask->rate))) >
                from_db(-mask->attenuation_db))
            return false;
    return true;
}

/* Replaces `*design` by the first filter near `centre` that meets the mask, if there is one. */
static fftc_status search_near(fftc_design **design, const fftc_mask *mask, candidate centre) {
    for (int beta_step = -BETA_STEPS; beta_step <= BETA_STEPS; beta_step++)
        for (int share_step = -SHARE_STEPS; share_step <= SHARE_STEPS; share_step++) {
            const candidate c = {centre.length, fmax(0, centre.beta + 0.05 * beta_step),
                                 centre.share + 0.005 * share_step};
            fftc_design *trial;
            RETURN_IF_FAILED(build(&trial, mask, c));
            const bool likely = meets_edges(trial, mask);
            if (likely) RETURN_IF_FAILED(deliver(&trial, trial, measure_design(trial, mask)));
            const bool meets = likely && meets_mask(trial, mask);
            fftc_design_free(meets ? *design : trial);
            if (!meets) continue;
            *design = trial;
            return FFTC_OK;
        }
    return FFTC_OK;
}

/* In a short filter the ripples of the edges and of their images may cancel, and spare some taps.
 */
static fftc_status trim(fftc_design **design, const fftc_mask *mask, candidate c) {
    const size_t step = parity_of(mask) == FFTC_ANY_LENGTH ? 1 : 2;
    if (mask->order || c.length > MAX_TRIMMED_LENGTH) return FFTC_OK;
    while (c.length > step && c.length + 3 > (*design)->length) {
        c.length -= step;
        const fftc_status status = search_near(design, mask, c);
        if (status != FFTC_OK) return deliver(design, *design, status);
    }
    return FFTC_OK;
}

fftc_status kaiser_to_mask(fftc_design **design, const fftc_mask *mask) {
    /* A rectangular window already reaches 21 dB, and the model needs an error to aim at. */
    double pass_error = fmin(pass_deviation(mask), 0.25),
           stop_error = fmin(from_db(-mask->attenuation_db), 0.25);
    for (int correction = 0;; correction++) {
        const double margin = from_db(-0.1 * (1 + correction));
        step_shape shape;
        size_t length = 0;
        RETURN_IF_FAILED(shape_step(&shape, pass_error * margin, stop_error * margin));
        RETURN_IF_FAILED(choose_length(&length, mask, shape));
        const candidate c = {length, shape.beta,
                             shape.pass_reach / (shape.pass_reach + shape.stop_reach)};
        RETURN_IF_FAILED(build(design, mask, c));
        RETURN_IF_FAILED(deliver(design, *design, measure_design(*design, mask)));
        if (meets_mask(*design, mask)) return trim(design, mask, c);
        const double pass_excess = (*design)->ripple_db / mask->ripple_db;
        const double stop_excess = from_db(mask->attenuation_db - (*design)->attenuation_db);
        const bool hopeless = mask->order && fmax(pass_excess, stop_excess) > 4;
        if (hopeless || correction == MAX_CORRECTIONS) return FFTC_OK;
        pass_error /= fmin(fmax(1, pass_excess), 2);
        stop_error /= fmin(fmax(1, stop_excess), 2);
        fftc_design_free(*design);
        *design = NULL;
    }
}
