/* Intel MKL as a peer, through DFTI and its sequential layer. DFTI has no cosine transform. */
#include "harness/support.h"
#include "transform/transform.h"

#include <mkl_dfti.h>
#include <mkl_service.h>
#include <stdlib.h>

typedef struct {
    DFTI_DESCRIPTOR_HANDLE descriptor;
    void *in, *out;
} call;

/* A descriptor for use in place ignores the second array. */
static void run_forward(void *state) {
    const call *own = state;
    DftiComputeForward(own->descriptor, own->in, own->out);
}

static void run_backward(void *state) {
    const call *own = state;
    DftiComputeBackward(own->descriptor, own->in, own->out);
}

static void release(void *state) {
    call *own = state;
    DftiFreeDescriptor(&own->descriptor);
    mkl_free_buffers();
    free(own);
}

/* DFTI's strides start with an offset. `last` is the number of elements in a row. */
static void set_strides(DFTI_DESCRIPTOR_HANDLE descriptor, enum DFTI_CONFIG_PARAM side,
                        const transform_case *problem, MKL_LONG last) {
    MKL_LONG strides[MAX_AXES + 1] = {0}, stride = 1;
    for (int i = problem->rank; i > 0; i--) {
        strides[i] = stride;
        stride *= i == problem->rank ? last : problem->shape[i - 1];
    }
    DftiSetValue(descriptor, side, strides);
}

static DFTI_DESCRIPTOR_HANDLE describe(const transform_case *problem) {
    const enum DFTI_CONFIG_VALUE precision = problem->type == FFTC_F32 ? DFTI_SINGLE : DFTI_DOUBLE;
    const enum DFTI_CONFIG_VALUE domain = problem->kind == KIND_C2C ? DFTI_COMPLEX : DFTI_REAL;
    MKL_LONG shape[MAX_AXES] = {0};
    for (int i = 0; i < problem->rank; i++) shape[i] = problem->shape[i];
    DFTI_DESCRIPTOR_HANDLE descriptor = NULL;
    if (problem->rank == 1
            ? DftiCreateDescriptor(&descriptor, precision, domain, 1, shape[0])
            : DftiCreateDescriptor(&descriptor, precision, domain, problem->rank, shape))
        return NULL;
    DftiSetValue(descriptor, DFTI_PLACEMENT, problem->in_place ? DFTI_INPLACE : DFTI_NOT_INPLACE);
    if (domain == DFTI_REAL) {
        const MKL_LONG reals = shape[problem->rank - 1];
        DftiSetValue(descriptor, DFTI_CONJUGATE_EVEN_STORAGE, DFTI_COMPLEX_COMPLEX);
        set_strides(descriptor, DFTI_FWD_STRIDES, problem, reals);
        set_strides(descriptor, DFTI_BWD_STRIDES, problem, reals / 2 + 1);
    }
    if (problem->batch > 1) {
        const size_t bins =
            problem->kind == KIND_C2R ? problem->in_distance : problem->out_distance;
        DftiSetValue(descriptor, DFTI_NUMBER_OF_TRANSFORMS, (MKL_LONG)problem->batch);
        DftiSetValue(descriptor, DFTI_FWD_DISTANCE, (MKL_LONG)problem->points);
        DftiSetValue(descriptor, DFTI_BWD_DISTANCE, (MKL_LONG)bins);
    }
    if (DftiCommitDescriptor(descriptor) == DFTI_NO_ERROR) return descriptor;
    DftiFreeDescriptor(&descriptor);
    return NULL;
}

void enter_mkl(race *heat, const settings *with) {
    static bool started;
    if (!started && with->options.isa == FFTC_ISA_AVX2 && !mkl_enable_instructions(MKL_ENABLE_AVX2))
        die(1, "MKL cannot be held to AVX2 on this CPU; leave it out with --peer");
    started = true;
    const transform_case *problem = heat->problem;
    if (problem->kind == KIND_DCT2) return;
    const double start = now_seconds();
    DFTI_DESCRIPTOR_HANDLE descriptor = describe(problem);
    const double seconds = now_seconds() - start;
    if (!descriptor) return;
    call *own = page_alloc(sizeof *own);
    *own = (call){descriptor, problem->in, problem->out};
    race_enter(heat, (contender){.library = "mkl",
                                 .run = problem->kind == KIND_C2R ? run_backward : run_forward,
                                 .release = release,
                                 .state = own,
                                 .planning_seconds = seconds});
}
