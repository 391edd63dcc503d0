#include "command/workload.h"

#include <complex.h>
#include <math.h>

#include "command/planning.h"
#include "files/array.h"

uint32_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 32);
}

void *random_scalars(fftc_type type, size_t count) {
    void *data = allocate_aligned(count, scalar_bytes(type));
    uint64_t state = 1;
    for (size_t i = 0; data && i < count; i++) {
        /* Filling the whole mantissa keeps the first additions from being exact. */
        const double high = next_random(&state), low = next_random(&state);
        set_scalar(type, data, i, high * 0x1p-31 + low * 0x1p-63 - 1);
    }
    return data;
}

static fftc_status execute_block(const Workload *workload) {
    return fftc_execute_with(workload->plan, workload->in, workload->out, workload->work);
}

bool prepare_block_workload(const fftc_plan *plan, Workload *workload) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    *workload = (Workload){
        .call = execute_block,
        .plan = plan,
        .in = random_scalars(info->type, info->in_scalars),
        .out = allocate_aligned(info->out_scalars, scalar_bytes(info->type)),
        .work = allocate_aligned(info->work_bytes, 1),
        .error = NAN,
    };
    return workload->in && workload->out && workload->work && succeeded(execute_block(workload));
}

static long double squared(long double complex z) {
    return creall(z) * creall(z) + cimagl(z) * cimagl(z);
}

void add_error(ErrorSums *sums, long double complex got, long double complex expected) {
    sums->error += squared(got - expected);
    sums->norm += squared(expected);
}

double relative_error(const ErrorSums *sums) { return (double)sqrtl(sums->error / sums->norm); }
