/* Circular convolution with fixed taps. Its plan is (vectors BITS layout=... DFT). */
#include "fftc/transform.h"
#include "kernels/dft/dft.h"
#include "kernels/fir/spec.h"
#include "planner/planning.h"

typedef struct {
    const fftc_fir_spec *taps;
    size_t length;
} CircularSpec;

static Plan *describe_circular(Arena *arena, const Problem *problem) {
    const Filter *filter = (const Filter *)problem;
    return describe_taps(arena, filter, "circular", filter->length);
}

static Wide wrapped_tap(const void *context, int64_t k) {
    const Filter *filter = context;
    Wide sum = {0};
    for (; k < filter->fir.count; k += filter->length)
        sum = wide_sum(sum, wide_of(fir_tap(&filter->fir, k)));
    return sum;
}

static void lower_circular(Lowering *low, const Problem *problem, const Plan *plan) {
    const Filter *filter = (const Filter *)problem;
    plan_expect_rule(low->arena, plan, "vectors");
    plan_expect(low->arena, plan, plan->size, 1, "layout");
    use_vectors(low, plan);
    const Array in = caller_array(problem, LOAD, !filter->fir.complex_samples),
                out = caller_array(problem, STORE, !has_complex_output(&filter->fir));
    lower_dft(low, plan->children,
              (Dft){.n = filter->length,
                    .in = array_view(low, in),
                    .out = array_view(low, out),
                    .filter = convolution_filter(low, filter->length, wrapped_tap, filter)});
}

static const Problem *circular_problem(Arena *arena, const void *spec) {
    static const Family FAMILY = {.module = "kernels.fir.circular",
                                  .facts = DFT_FACTS,
                                  .describe = describe_circular,
                                  .lower = lower_circular,
                                  .write_interface = write_block_interface};
    const CircularSpec *circular = spec;
    Filter *filter = read_filter(arena, circular->taps, &FAMILY);
    const Fir *fir = &filter->fir;
    if (filter->mode != FFTC_CIRCULAR || !fir->taps || filter->channels.count > 1)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a circular convolution needs the circular mode, its taps, and one channel");
    if (!circular->length || circular->length > FFTC_MAX_LENGTH)
        fail(arena, circular->length ? FFTC_ERROR_LIMIT : FFTC_ERROR_ARGUMENT,
             "a circular convolution takes 1 to %zu samples", FFTC_MAX_LENGTH);
    filter->length = (int64_t)circular->length;
    filter->problem.in.count = filter->length * (fir->complex_samples ? 2 : 1);
    filter->problem.out.count = filter->length * (has_complex_output(fir) ? 2 : 1);
    filter->problem.allows_in_place = filter->problem.in.count == filter->problem.out.count;
    return &filter->problem;
}

fftc_status fftc_plan_circular(fftc_plan **plan, const fftc_fir_spec *spec, size_t length,
                               const fftc_options *options) {
    return plan_problem(plan, circular_problem, spec ? &(CircularSpec){spec, length} : NULL,
                        options);
}
