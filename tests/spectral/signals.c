#include "tests/spectral/signals.h"

#include "tests/support/guard.h"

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
    const long double middle = ((long double)n - 1) / 2;
    Number mean = 0, moment = 0;
    long double spread = 0;
    for (size_t j = 0; j < n; j++) {
        mean += x[j] / n;
        moment += x[j] * (j - middle);
        spread += (j - middle) * (j - middle);
    }
    const Number slope = detrend == FFTC_DETREND_LINEAR && n > 1 ? moment / spread : 0;
    for (size_t j = 0; detrend != FFTC_DETREND_NONE && j < n; j++)
        x[j] -= mean + slope * (j - middle);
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
    const fftc_type type = fftc_plan_describe(plan)->type;
    const size_t in_scalars = info->channels * info->in_scalars,
                 out_scalars = info->channels * info->out_scalars;
    const size_t in_values = in_scalars >> info->complex_in,
                 out_values = out_scalars >> info->complex_out;
    const size_t frames = in.count / in_values;
    fftc_stream *stream = NULL;
    assert_ok(fftc_stream_new(&stream, plan));
    const Series out =
        series_new(fftc_stream_total_count(stream, frames) * out_values, !info->complex_out);
    size_t given = 0;
    for (size_t taken = 0, block = 1; block; taken += block) {
        block = taken < frames ? random_length(random, 1, frames - taken) : 0;
        size_t count =
            block ? fftc_stream_output_count(stream, block) : fftc_stream_flush_count(stream);
        cr_assert_leq(count, fftc_stream_output_bound(stream, block));
        cr_assert_leq((given + count) * out_values, out.count);
        Guarded from =
            guarded_new(block * in_scalars * type_bytes(type), (GuardSide)(taken % 2), 0);
        Guarded to = guarded_new(count * out_scalars * type_bytes(type), GUARD_END, 0);
        pack(from.data, in.values + taken * in_values, block * in_scalars, in.real, type);
        assert_ok(block ? fftc_stream_process(stream, from.data, block, to.data, count, &count)
                        : fftc_stream_flush(stream, to.data, count, &count));
        unpack(out.values + given * out_values, to.data, count * out_scalars, out.real, type);
        given += count;
        guarded_free(&from);
        guarded_free(&to);
    }
    cr_assert_eq(given * out_values, out.count);
    fftc_stream_free(stream);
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
