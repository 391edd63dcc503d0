#include "tests/support/problems.h"

#include <stdio.h>

#include "tests/support/specs.h"

/* Gives one side of the axes any order in memory, with gaps and reversals. */
static void scatter(Random *random, fftc_axis *axes, size_t count, bool input, bool halved) {
    size_t order[5] = {0, 1, 2, 3, 4};
    for (size_t i = one_in(random, 2) ? count : 0; i > 1; i--) {
        const size_t other = random_below(random, i), kept = order[other];
        order[other] = order[i - 1];
        order[i - 1] = kept;
    }
    size_t span = one_in(random, 4) ? 2 + random_below(random, 2) : 1;
    for (size_t i = count; i--;) {
        fftc_axis *axis = &axes[order[i]];
        *(input ? &axis->in_stride : &axis->out_stride) =
            (ptrdiff_t)span * (one_in(random, 5) ? -1 : 1);
        span *= halved && order[i] + 1 == count ? axis->length / 2 + 1 : axis->length;
        if (one_in(random, 4)) span += random_below(random, 5);
    }
}

void random_problem(RandomProblem *problem, Random *random, size_t points) {
    fftc_transform_spec *spec = &problem->spec;
    *problem = (RandomProblem){.spec.batch = problem->axes};
    spec->kind = one_in(random, 3) ? FFTC_RFFT : FFTC_FFT;
    spec->type = one_in(random, 2) ? FFTC_F32 : FFTC_F64;
    spec->scaling = (fftc_scaling)random_below(random, 4);
    spec->placement = (fftc_placement)random_below(random, 3);
    spec->inverse = one_in(random, 2);
    spec->split = one_in(random, 5);
    spec->strided = one_in(random, 2);
    spec->batch_rank = one_in(random, 2) ? 0 : 1 + one_in(random, 4);
    spec->rank = one_in(random, 3) ? 2 + one_in(random, 3) : 1;
    spec->axes = problem->axes + spec->batch_rank;
    const size_t count = spec->batch_rank + spec->rank;
    const size_t longest = (size_t)(pow((double)points, 1.0 / (double)count) * (double)count);
    for (size_t i = 0; i < count; i++) {
        const size_t n = random_length(random, count > 1 || one_in(random, 4) ? 1 : 8, longest);
        problem->axes[i].length = one_in(random, 2) ? fftc_next_fast_length(n) : n;
    }
    const bool real = spec->kind == FFTC_RFFT;
    scatter(random, problem->axes, count, true, real && spec->inverse);
    scatter(random, problem->axes, count, false, real && !spec->inverse);
    for (size_t i = real || one_in(random, 2) ? count : 0; i < count; i++)
        problem->axes[i].out_stride = problem->axes[i].in_stride;
}

enum { LARGEST_CODELET = 64, LARGEST_UNROLLED = 48 };

typedef struct {
    Random *random;
    FILE *text;
    int convolutions; /* that may still nest by choice */
} Writer;

static void maybe(const Writer *writer, size_t odds, const char *option) {
    if (one_in(writer->random, odds)) fprintf(writer->text, " %s", option);
}

static void write_loop_options(const Writer *writer) {
    if (one_in(writer->random, 3))
        fprintf(writer->text, " wide=%zu", 2 + random_below(writer->random, 4));
    maybe(writer, 4, one_in(writer->random, 2) ? "prefetch=yes" : "prefetch=near");
}

/* A proper factor of n, or 0. */
static size_t random_factor(Random *random, size_t n) {
    size_t chosen = 0;
    for (size_t a = 2, seen = 0; 2 * a <= n; a++)
        if (n % a == 0 && one_in(random, ++seen)) chosen = a;
    return chosen;
}

static bool coprime(size_t a, size_t b) { return b ? coprime(b, a % b) : a == 1; }

static void write_dft(Writer writer, size_t n) {
    Random *random = writer.random;
    const size_t a = random_factor(random, n), b = a ? n / a : 0;
    if (n > 1 && writer.convolutions > 0 && one_in(random, 10)) {
        fprintf(writer.text, " (chirp-z %zu", n);
        writer.convolutions--;
        write_dft(writer, fftc_next_fast_length(2 * n - 2 + random_below(random, 4)));
    } else if (n == 1 || (n <= LARGEST_CODELET && !one_in(random, n > 16 ? 2 : 5)) ||
               (!a && n <= LARGEST_CODELET && writer.convolutions <= 0)) {
        fprintf(writer.text, " (codelet %zu", n);
        if (5040 % n == 0) maybe(&writer, 6, n % 3 ? "by=winograd-nested" : "by=winograd");
    } else if (!a) {
        fprintf(writer.text, " (rader %zu", n);
        writer.convolutions--;
        write_dft(writer, n - 1);
    } else if (n % 4 == 0 && one_in(random, 5)) {
        size_t m = n / 2;
        while (m % 4 == 0 && !one_in(random, 3)) m /= 2;
        fprintf(writer.text, " (split-radix %zu", n);
        write_dft(writer, m);
        write_dft(writer, m / 2);
    } else {
        if (coprime(a, b) && one_in(random, 3)) {
            fprintf(writer.text, " (pfa %zu", n);
        } else {
            fprintf(writer.text, " (cooley-tukey %zu", n);
            maybe(&writer, 2, "in=time");
            maybe(&writer, 4, "factored=yes");
            maybe(&writer, 3, "through=output");
            write_loop_options(&writer);
        }
        write_dft(writer, a);
        write_dft(writer, b);
    }
    fputc(')', writer.text);
}

static void write_real_dft(Writer writer, size_t n) {
    const size_t a = random_factor(writer.random, n);
    if (n <= LARGEST_CODELET && !one_in(writer.random, n > 16 ? 2 : 4)) {
        fprintf(writer.text, " (codelet %zu", n);
    } else if (n % 2 == 0 && one_in(writer.random, 3)) {
        fprintf(writer.text, " (real-half %zu", n);
        write_dft(writer, n / 2);
    } else if (n % 2 && n > 1 && writer.convolutions > 0 && one_in(writer.random, 4)) {
        fprintf(writer.text, " (real-chirp-z %zu", n);
        writer.convolutions--;
        write_dft(writer, fftc_next_fast_length(n + n / 2 + random_below(writer.random, 4)));
    } else if (!a || one_in(writer.random, 5)) {
        fprintf(writer.text, " (real-as-complex %zu", n);
        write_dft(writer, n);
    } else {
        fprintf(writer.text, " (real-cooley-tukey %zu", n);
        maybe(&writer, 4, "factored=yes");
        write_loop_options(&writer);
        write_real_dft(writer, a);
        write_dft(writer, n / a);
        write_real_dft(writer, n / a);
    }
    fputc(')', writer.text);
}

static void write_sweep(Writer writer, size_t n, bool real) {
    Random *random = writer.random;
    const bool across = one_in(random, 2), unrolled = n <= LARGEST_UNROLLED && one_in(random, 3);
    fprintf(writer.text, " (vectors %d%s%s", one_in(random, 2) ? 512 : 128 << one_in(random, 2),
            across ? " across=yes" : "", unrolled ? " unroll=yes" : "");
    maybe(&writer, 2, "layout=packed");
    write_loop_options(&writer);
    if (unrolled && !across && !real && n % 2 && n > 1 && one_in(random, 2))
        fprintf(writer.text, " (matrix %zu)", n);
    else
        (real ? write_real_dft : write_dft)(writer, n);
    fputc(')', writer.text);
}

char *random_plan(Random *random, const fftc_transform_spec *spec) {
    /* Axes of one point are dropped, unless they are real or the only one. */
    size_t lengths[FFTC_MAX_RANK], rank = 0;
    for (size_t i = 0; i < spec->rank; i++)
        if (spec->axes[i].length > 1 || (i + 1 == spec->rank && (spec->kind == FFTC_RFFT || !rank)))
            lengths[rank++] = spec->axes[i].length;
    char *text = NULL;
    size_t bytes = 0;
    const Writer writer = {random, open_memstream(&text, &bytes), 2};
    const bool threaded = one_in(random, 4);
    fputs("(fftc-plan 1", writer.text);
    if (threaded) fprintf(writer.text, " (threads %zu", 2 + random_below(random, 3));
    if (rank > 1) fprintf(writer.text, " (axes %zu", rank);
    for (size_t i = 0; i < rank; i++)
        write_sweep(writer, lengths[i], spec->kind == FFTC_RFFT && i + 1 == rank);
    fprintf(writer.text, "%.*s", 1 + threaded + (rank > 1), ")))");
    fclose(writer.text);
    return text;
}
