#include "tests/kernels/spectral/signals.h"

#include "tests/support/guard.h"
#include "tests/support/streams.h"

Series series_new(size_t count, bool real) {
    Number *values = calloc(count + 1, sizeof *values);
    cr_assert_not_null(values);
    return (Series){values, count, real};
}

Series series_random(Random *random, size_t count, bool real, fftc_type type) {
    const Series series = series_new(count, real);
    for (size_t i = 0; i < count; i++) {
        series.values[i] = random_value(random, type);
        if (!real) series.values[i] += I * random_value(random, type);
    }
    return series;
}

Number turned(long double turns) {
    const long double angle = 2 * acosl(-1) * (turns - roundl(turns));
    return cosl(angle) - I * sinl(angle);
}

Number tone_of(const Number *x, size_t count, double frequency, double rate) {
    const Number step = turned(fmodl(frequency, rate) / rate);
    Number sum = 0, w = 1;
    for (size_t j = 0; j < count; j++) {
        w = j % 32 ? w * step : turned(fmodl((long double)j * frequency, rate) / rate);
        sum += x[j] * w;
    }
    return sum;
}

void transform(Number *x, size_t n, bool inverse) {
    reference_dft((long double *)x, 1, &n, 1, inverse);
}

void remove_trend(Number *x, size_t n, fftc_detrend detrend) {
    const long double centre = ((long double)n - 1) / 2;
    Number mean = 0, moment = 0;
    long double spread = 0;
    for (size_t j = 0; j < n; j++) {
        mean += x[j] / n;
        moment += x[j] * (j - centre);
        spread += (j - centre) * (j - centre);
    }
    const Number slope = detrend == FFTC_DETREND_LINEAR && n > 1 ? moment / spread : 0;
    for (size_t j = 0; detrend != FFTC_DETREND_NONE && j < n; j++)
        x[j] -= mean + slope * (j - centre);
}

fftc_options random_options(Random *random) {
    const fftc_isa isa = (fftc_isa)random_below(random, FFTC_ISA_NEON);
    return (fftc_options){.effort = FFTC_ESTIMATE,
                          .isa = fftc_isa_runs_here(isa) ? isa : FFTC_ISA_PORTABLE,
                          .small_code = one_in(random, 8),
                          .ignore_wisdom = true};
}

static void pack(void *to, const Number *values, size_t scalars, bool real, fftc_type type) {
    for (size_t i = 0; i < scalars; i++)
        set_scalar(to, (ptrdiff_t)i, type, ((const long double *)values)[real ? 2 * i : i]);
}

static void unpack(Number *values, const void *from, size_t scalars, bool real, fftc_type type) {
    for (size_t i = 0; i < scalars; i++)
        ((long double *)values)[real ? 2 * i : i] = scalar_at(from, (ptrdiff_t)i, type);
}

Series run_block(const fftc_plan *plan, Series in, bool real_out) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    const Series out = series_new(info->out_scalars >> !real_out, real_out);
    cr_assert_leq(info->in_scalars, in.count << !in.real);
    for (GuardSide side = GUARD_END; side <= GUARD_START; side++) {
        Guarded from = guarded_new(info->in_scalars * type_bytes(info->type), side, 0);
        Guarded to = guarded_new(info->out_scalars * type_bytes(info->type), side, 0);
        pack(from.data, in.values, info->in_scalars, in.real, info->type);
        guarded_protect(&from);
        execute_watched(plan, from.data, NULL, to.data, NULL, side);
        unpack(out.values, to.data, info->out_scalars, real_out, info->type);
        guarded_free(&from);
        guarded_free(&to);
    }
    return out;
}

Series run_stream(const fftc_plan *plan, Series in, Random *random) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const size_t scalars = in.count << !in.real;
    const Signal from = {calloc(scalars + 1, sizeof(double)),
                         scalars / (info->channels * info->in_scalars)};
    pack(from.values, in.values, scalars, in.real, FFTC_F64);
    const Signal to = run_plan(plan, from, random);
    const size_t given = to.frames * info->channels * info->out_scalars;
    const Series out = series_new(given >> info->complex_out, !info->complex_out);
    unpack(out.values, to.values, given, out.real, FFTC_F64);
    free(from.values);
    free(to.values);
    return out;
}

void conclude(fftc_plan *plan, Series got, Series expected, double least_size, double limit) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    cr_assert_eq(got.count, expected.count, "%zu values, not %zu: %s", got.count, expected.count,
                 info->problem);
    Deviation deviation = {0};
    for (size_t i = 0; i < got.count; i++) {
        deviation_add(&deviation, creall(got.values[i]), creall(expected.values[i]));
        deviation_add(&deviation, cimagl(got.values[i]), cimagl(expected.values[i]));
    }
    deviation.norm = fmaxl(deviation.norm, (long double)got.count * least_size * least_size);
    const double error = got.count ? deviation_epsilons(deviation, info->type) : 0;
    cr_expect_leq(error, limit, "%g epsilons on %s: %s %s", error, fftc_isa_name(info->isa),
                  info->problem, info->text);
    free(got.values);
    free(expected.values);
    fftc_plan_free(plan);
}
