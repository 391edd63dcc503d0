/* The kernels fft, rfft, dct1 to dst4, hartley and halfcomplex. */
#include <math.h>
#include <string.h>

#include "command/planning.h"
#include "command/running.h"
#include "command/workload.h"
#include "kernels/transform/error.h"
#include "plots/plots.h"

static const Option transform_options[] = {
    {"inverse", OPTION_FLAG, NULL, "The inverse transform."},
    {"norm", OPTION_CHOICE, "backward|ortho|forward|none",
     "Which direction divides by N, as in NumPy. Default: backward."},
    {"axes", OPTION_NUMBERS, "A,B,...",
     "Transform these axes and loop over the rest; -1 is the last. Default: all, or time alone for "
     "a file with channels."},
    {"batch", OPTION_COUNT, "N", "N transforms, one after another in memory."},
    {"in-place", OPTION_FLAG, NULL, "The output overwrites the input."},
    {0},
};

static const Option spectrum_options[] = {
    {"plot", OPTION_FILE, "FILE", "Draw the spectrum of fft or rfft, as .png or .svg."},
    {0},
};

static const Example examples[] = {
    {"gen fft 1000 --type f32 --isa avx2 --name fft1000 -o out/",
     "Write out/fft1000.c and out/fft1000.h."},
    {"gen dct2 8x8 --norm ortho --name dct8x8", "A two-dimensional DCT in portable C."},
    {"plan fft 1009 --effort measure --json", "Time the candidates for a prime length."},
    {"plan fft 64 --dump ir", "Show the vector operations of the chosen plan."},
    {"bench rfft 4096", "Time a real FFT and check its error."},
    {"bench fft 16 --batch 1000 --type f32", "Time many short transforms."},
    {"run rfft -i voice.wav -o spectrum.csv --plot spectrum.png",
     "The spectrum of a recording, as a table and a picture."},
    {"run fft -i X.npy -o x.npy --inverse --axes -1", "Invert each row of an array."},
    {0},
};

static Transform requested_transform(const Request *request) {
    return (Transform){
        .kind = (fftc_kind)request->kernel->variant,
        .type = requested_type(request),
        .scaling = (fftc_scaling)option_choice(request->arguments, "norm", FFTC_SCALE_BACKWARD),
        .inverse = option_given(request->arguments, "inverse"),
        .in_place = option_given(request->arguments, "in-place"),
    };
}

static bool takes_complex(const Transform *transform) {
    return transform->kind == FFTC_FFT || (transform->kind == FFTC_RFFT && transform->inverse);
}

static bool is_transformed(const Transform *transform, size_t axis) {
    for (size_t i = 0; i < transform->axis_count; i++)
        if (transform->axes[i] == axis) return true;
    return false;
}

static size_t last_axis(const Transform *transform) {
    return transform->axes[transform->axis_count - 1];
}

/* Takes --axes, or else `count` axes from `first`. */
static bool choose_axes(const Request *request, Transform *transform, size_t first, size_t count) {
    const double *given = NULL;
    const size_t given_count = option_numbers(request->arguments, "axes", &given);
    const double rank = (double)transform->rank;
    for (size_t i = 0; i < given_count; i++) {
        if (given[i] != floor(given[i]) || given[i] < -rank || given[i] >= rank)
            return fail_usage("--axes: %g is no axis of an array of rank %g; use %g to %g",
                              given[i], rank, -rank, rank - 1);
        const size_t axis = (size_t)(given[i] < 0 ? given[i] + rank : given[i]);
        if (is_transformed(transform, axis)) return fail_usage("--axes names axis %zu twice", axis);
        transform->axes[transform->axis_count++] = axis;
    }
    for (size_t i = 0; given_count == 0 && i < count; i++)
        transform->axes[transform->axis_count++] = first + i;
    return true;
}

/* Derives both sides' layouts from the shape and the axes. */
static bool lay_out(Transform *transform) {
    double points = 1;
    for (size_t axis = 0; axis < transform->rank; axis++) points *= (double)transform->shape[axis];
    if (points > (double)(PTRDIFF_MAX / 64)) return fail_usage("%g points are too many", points);
    Layout whole = {.rank = transform->rank, .is_complex = transform->kind == FFTC_FFT};
    memcpy(whole.shape, transform->shape, sizeof whole.shape);
    transform->in = transform->out = whole;
    if (transform->kind != FFTC_RFFT) return true;
    Layout *bins = transform->inverse ? &transform->in : &transform->out;
    bins->is_complex = true;
    bins->shape[last_axis(transform)] = whole.shape[last_axis(transform)] / 2 + 1;
    return true;
}

static bool transform_from_size(const Request *request, Transform *transform) {
    *transform = requested_transform(request);
    if (!parse_shape(request->size, MAX_ARRAY_RANK - 1, transform->shape, &transform->rank) ||
        !choose_axes(request, transform, 0, transform->rank))
        return false;
    if (option_given(request->arguments, "batch")) {
        memmove(transform->shape + 1, transform->shape, transform->rank++ * sizeof(size_t));
        transform->shape[0] = option_count(request->arguments, "batch", 1);
        for (size_t i = 0; i < transform->axis_count; i++) transform->axes[i]++;
    }
    return lay_out(transform);
}

static fftc_axis describe_axis(const Transform *transform, size_t axis) {
    fftc_axis described = {transform->shape[axis], 1, 1};
    for (size_t inner = axis + 1; inner < transform->rank; inner++) {
        described.in_stride *= (ptrdiff_t)transform->in.shape[inner];
        described.out_stride *= (ptrdiff_t)transform->out.shape[inner];
    }
    return described;
}

static bool plan_described(const Transform *transform, const fftc_options *options,
                           fftc_plan **plan) {
    fftc_axis axes[MAX_ARRAY_RANK], batch[MAX_ARRAY_RANK];
    fftc_transform_spec spec = {
        .kind = transform->kind,
        .type = transform->type,
        .scaling = transform->scaling,
        .placement = transform->in_place ? FFTC_IN_PLACE : FFTC_EITHER_PLACE,
        .inverse = transform->inverse,
        .rank = transform->axis_count,
        .axes = axes,
        .batch = batch,
    };
    for (size_t axis = 0; axis < transform->rank; axis++)
        if (!is_transformed(transform, axis))
            batch[spec.batch_rank++] = describe_axis(transform, axis);
    for (size_t i = 0; i < transform->axis_count; i++) {
        axes[i] = describe_axis(transform, transform->axes[i]);
        spec.strided = spec.strided || transform->axes[i] != spec.batch_rank + i;
    }
    return planned(fftc_plan_transform(plan, &spec, options), plan);
}

static bool plan_transform(const Request *request, const fftc_options *options, fftc_plan **plan) {
    Transform transform;
    return transform_from_size(request, &transform) && plan_described(&transform, options, plan);
}

static size_t larger_side_bytes(const Transform *transform) {
    const size_t in = total_scalars(&transform->in), out = total_scalars(&transform->out);
    return (in > out ? in : out) * scalar_bytes(transform->type);
}

static bool prepare_transform(const Request *request, const fftc_plan *plan, Workload *workload) {
    Transform transform;
    if (!transform_from_size(request, &transform) || !prepare_block_workload(plan, workload))
        return false;
    workload->samples = 1;
    for (size_t axis = 0; axis < transform.rank; axis++)
        workload->samples *= (double)transform.shape[axis];
    const void *input = workload->in;
    if (transform.in_place) {
        workload->in = workload->out = allocate_aligned(larger_side_bytes(&transform), 1);
        if (!workload->in) return false;
        memcpy(workload->in, input, total_scalars(&transform.in) * scalar_bytes(transform.type));
        if (!succeeded(workload->call(workload))) return false;
    }
    if (!measure_transform_error(&transform, input, workload->out, &workload->error)) return false;
    /* Transformed over and over, anything but zeros would overflow or turn denormal. */
    if (transform.in_place) memset(workload->in, 0, larger_side_bytes(&transform));
    return true;
}

/* Gives a flat input the shape that SIZE and --batch describe. */
static bool reshape_input(const Request *request, Transform *transform, Layout *input) {
    if (!transform_from_size(request, transform)) return false;
    const size_t held = input->shape[0] * channel_count(input);
    const size_t needed = transform->in.shape[0] * channel_count(&transform->in);
    if (held != needed)
        return fail("size %s%s needs %zu values, but the input has %zu", request->size,
                    option_given(request->arguments, "batch") ? " with --batch" : "", needed, held);
    input->rank = transform->rank;
    memcpy(input->shape, transform->in.shape, sizeof input->shape);
    return true;
}

/* SIZE, if given, is the whole shape or the lengths of the transformed axes. */
static bool transform_from_input(const Request *request, Transform *transform, Layout *input) {
    size_t size[MAX_ARRAY_RANK], size_rank = 0;
    if (request->size && !parse_shape(request->size, MAX_ARRAY_RANK, size, &size_rank))
        return false;
    if (size_rank > input->rank || option_given(request->arguments, "batch"))
        return reshape_input(request, transform, input);

    transform->rank = input->rank;
    memcpy(transform->shape, input->shape, sizeof transform->shape);
    size_t count = size_rank;
    if (count == 0) count = input->is_recording ? 1 : input->rank;
    if (!choose_axes(request, transform, input->is_recording ? 0 : input->rank - count, count))
        return false;
    if (size_rank == input->rank) {
        memcpy(transform->shape, size, size_rank * sizeof(size_t));
    } else if (size_rank == transform->axis_count) {
        for (size_t i = 0; i < size_rank; i++) transform->shape[transform->axes[i]] = size[i];
    } else if (size_rank > 0) {
        return fail_usage("size %s fits neither the input's %zu axes nor the %zu of --axes",
                          request->size, input->rank, transform->axis_count);
    } else if (transform->kind == FFTC_RFFT && transform->inverse) {
        size_t *length = &transform->shape[last_axis(transform)];
        *length = *length > 1 ? 2 * (*length - 1) : 1;
    }
    return lay_out(transform);
}

static bool read_input(const Request *request, Transform *transform, Array *input) {
    *transform = requested_transform(request);
    Source source = requested_source(request->arguments);
    source.real_only = !takes_complex(transform);
    source.as_matrix =
        option_given(request->arguments, "axes") || (request->size && strpbrk(request->size, "xX"));
    if (!read_array(&source, transform->type, input)) return false;
    if (input->layout.is_complex && source.real_only)
        return fail("%s takes real samples, but the input is complex; use fft%s",
                    request->kernel->name, transform->kind == FFTC_RFFT ? ", or --inverse" : "");
    if (!transform_from_input(request, transform, &input->layout)) return false;
    for (size_t axis = 0; axis < transform->rank; axis++) {
        const size_t held = input->layout.shape[axis], used = transform->in.shape[axis];
        if (held != used)
            note("axis %zu of the input is %s from %zu to %zu", axis,
                 held > used ? "cut" : "padded with zeros", held, used);
    }
    transform->in.rate = transform->out.rate = input->layout.rate;
    transform->out.audio_format = input->layout.audio_format;
    return resize_array(input, &transform->in);
}

static bool is_spectrum(const Transform *transform) {
    return transform->out.is_complex && !transform->inverse && transform->axis_count == 1 &&
           transform->axes[0] == 0;
}

static bool write_output(const Request *request, const Transform *transform, const Array *output) {
    Destination destination = requested_destination(request->arguments);
    if (is_spectrum(transform)) {
        const double rate = transform->in.rate;
        destination.axis_name = rate > 0 ? "frequency_hz" : "bin";
        destination.axis_step = rate > 0 ? rate / (double)transform->shape[0] : 1;
        if (rate > 0 && transform->kind == FFTC_FFT) destination.axis_wrap = transform->shape[0];
    }
    return write_array(&destination, output);
}

static bool plot_output(const Request *request, const Transform *transform, Array bins,
                        bool real_input) {
    const double rate = transform->in.rate;
    /* The other half of a real signal's spectrum is a mirror image. */
    if (real_input) bins.layout.shape[0] = transform->shape[0] / 2 + 1;
    const SpectrumView view = {.title = plot_title(request, "Spectrum"),
                               .step = rate_or_one(rate) / (double)transform->shape[0],
                               .in_hertz = rate > 0,
                               .wraps = !real_input};
    return plot_spectrum(option_text(request->arguments, "plot", NULL), &bins, &view);
}

static bool has_imaginary_part(const Array *array) {
    for (size_t i = 1; array->layout.is_complex && i < total_scalars(&array->layout); i += 2)
        if (get_scalar(array->type, array->data, i) != 0) return true;
    return false;
}

static bool run_transform(const Request *request) {
    Transform transform;
    Array input;
    if (!read_input(request, &transform, &input)) return false;
    const bool plot = option_given(request->arguments, "plot");
    if (plot && !is_spectrum(&transform))
        return fail_usage("--plot draws a forward fft or rfft along the first axis alone");
    const bool real_input = plot && !has_imaginary_part(&input);

    fftc_options options;
    fftc_plan *plan = NULL;
    if (!start_run_planning(request, &options) || !plan_described(&transform, &options, &plan))
        return false;
    Array output = {transform.out, transform.type, NULL};
    if (transform.in_place)
        output.data = input.data = reallocate(input.data, larger_side_bytes(&transform), 1);
    else
        output.data = allocate(total_scalars(&output.layout), scalar_bytes(output.type));
    if (!output.data || !succeeded(fftc_execute(plan, input.data, output.data))) return false;
    if (wants_values(request) && !write_output(request, &transform, &output)) return false;
    if (plot && !plot_output(request, &transform, output, real_input)) return false;
    report_run(request, plan, &output.layout);
    return true;
}

#define TRANSFORM(NAME, KIND, SUMMARY)                                                             \
    {                                                                                              \
        .name = (NAME), .summary = (SUMMARY),                                                      \
        .size_help =                                                                               \
            "A length, or a shape such as 256x256; for rfft, of the real side. run takes "         \
            "it from the file, or cuts or pads the file to it.",                                   \
        .options = {transform_options}, .run_options = spectrum_options, .examples = examples,     \
        .variant = (KIND), .plan = plan_transform, .prepare = prepare_transform,                   \
        .run = run_transform                                                                       \
    }

const Kernel transform_kernels[] = {
    TRANSFORM("fft", FFTC_FFT, "Complex Fourier transform."),
    TRANSFORM("rfft", FFTC_RFFT, "Fourier transform of N reals, giving N/2+1 bins."),
    TRANSFORM("dct1", FFTC_DCT1, "Cosine transform, type I."),
    TRANSFORM("dct2", FFTC_DCT2, "Cosine transform, type II: the usual DCT."),
    TRANSFORM("dct3", FFTC_DCT3, "Cosine transform, type III."),
    TRANSFORM("dct4", FFTC_DCT4, "Cosine transform, type IV."),
    TRANSFORM("dst1", FFTC_DST1, "Sine transform, type I."),
    TRANSFORM("dst2", FFTC_DST2, "Sine transform, type II."),
    TRANSFORM("dst3", FFTC_DST3, "Sine transform, type III."),
    TRANSFORM("dst4", FFTC_DST4, "Sine transform, type IV."),
    TRANSFORM("hartley", FFTC_HARTLEY, "Hartley transform."),
    TRANSFORM("halfcomplex", FFTC_HALFCOMPLEX, "Fourier transform of N reals, packed in N reals."),
    {0},
};
