/* What a program gains that plans as it goes: the drop-in against FFTW_ESTIMATE, on seeded lengths
 * of every kind. docs/benchmarks.md describes the method. */
#include "first_call/library.h"
#include "harness/support.h"

#include <fftw3.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 20000, CASES = 400, LATER_ROUNDS = 2, HOT_ROUNDS = 5, WARMING_CASES = 20 };
enum { PEER, OURS, SIDES };
enum { ARRAY_BYTES = 2 * (LONGEST + 1) * sizeof(double) };

static const double BATCH_SECONDS = 50e-6; /* long beside reading the clock */
static const double MOST_DIFFERENCE = 20;  /* epsilons between two right results */
static const char *const KIND_NAMES[KIND_COUNT] = {"c2c", "r2c", "c2r", "dct2", "r2r"};

static library libraries[SIDES][2]; /* by type */
static problem cases[CASES];
static void *samples[2], *in, *outputs[SIDES];
static bool shows_each;

/* Lengths are uniform in their logarithm, and every other one is rounded up to a smooth one. The
 * last fifth of the cases go through all the real-to-real kinds. */
static void draw_cases(uint64_t seed) {
    for (int i = 0; i < CASES;) {
        const size_t n = (size_t)(2 * pow(LONGEST / 2.0, random_noise(&seed) + 0.5));
        cases[i] = (problem){(transform_kind)(i % KIND_COUNT), (fftc_type)(i / 2 % 2),
                             (int)(i % 2 ? fftc_next_fast_length(n) : n), FFTW_REDFT10};
        if (cases[i].kind == KIND_OTHER) cases[i].real_kind = i / KIND_COUNT % (FFTW_RODFT11 + 1);
        int same = 0;
        while (memcmp(&cases[same], &cases[i], sizeof *cases) != 0) same++;
        i += same == i && cases[i].length <= LONGEST;
    }
}

/* FFTW's c2r destroys its input. */
static void renew_input(problem asked) {
    memcpy(in, samples[asked.type], 2 * ((size_t)asked.length + 1) * scalar_bytes(asked.type));
}

static void compare_outputs(problem asked) {
    static long double peers[2 * LONGEST + 2];
    const size_t count = output_scalars(asked);
    for (size_t i = 0; i < count; i++) peers[i] = scalar_at(asked.type, outputs[PEER], i);
    if (!(error_in_epsilons(asked.type, outputs[OURS], peers, count) < MOST_DIFFERENCE))
        die(1, "the libraries disagree on %s of %d", KIND_NAMES[asked.kind], asked.length);
}

/* Each gives both sides' seconds for one case. The side that goes `first` alternates. */
typedef void timing(problem asked, int first, double *seconds);

static void time_one_use(problem asked, int first, bool only_planning, double *seconds) {
    for (int turn = 0; turn < SIDES; turn++) {
        const int side = (first + turn) % SIDES;
        const library *with = &libraries[side][asked.type];
        renew_input(asked);
        const double start = now_seconds();
        void *plan = plan_with(with, asked, in, outputs[side]);
        const double planned = now_seconds();
        with->execute(plan);
        with->destroy(plan);
        seconds[side] = (only_planning ? planned : now_seconds()) - start;
    }
    compare_outputs(asked);
}

static void time_whole_use(problem asked, int first, double *seconds) {
    time_one_use(asked, first, false, seconds);
}

static void time_planning(problem asked, int first, double *seconds) {
    time_one_use(asked, first, true, seconds);
}

static double time_calls(const library *with, void *plan, long calls) {
    const double start = now_seconds();
    for (long call = 0; call < calls; call++) with->execute(plan);
    return (now_seconds() - start) / (double)calls;
}

static void time_running(problem asked, int first, double *seconds) {
    void *plans[SIDES];
    for (int side = 0; side < SIDES; side++) {
        const library *with = &libraries[side][asked.type];
        plans[side] = plan_with(with, asked, in, outputs[side]);
        renew_input(asked);
        seconds[side] = time_calls(with, plans[side], 1);
    }
    compare_outputs(asked);
    memset(in, 0, ARRAY_BYTES); /* anything else could grow until it overflowed */
    for (int turn = first; turn < first + SIDES * HOT_ROUNDS; turn++) {
        const int side = turn % SIDES;
        const long calls = (long)(BATCH_SECONDS / seconds[side]) + 1;
        seconds[side] =
            fmin(seconds[side], time_calls(&libraries[side][asked.type], plans[side], calls));
    }
    for (int side = 0; side < SIDES; side++) libraries[side][asked.type].destroy(plans[side]);
}

static void print_case(problem asked) {
    static const char *const REAL_NAMES[] = {"r2hc", "hc2r", "dht",  "dct1", "dct3", "dct2",
                                             "dct4", "dst1", "dst3", "dst2", "dst4"};
    printf("%s:%s:%d",
           asked.kind == KIND_OTHER ? REAL_NAMES[asked.real_kind] : KIND_NAMES[asked.kind],
           asked.type == FFTC_F32 ? "f32" : "f64", asked.length);
}

/* Prints the peer's time over ours: geometric means, the worst case, and both totals. */
static void run_round(const char *title, timing *time_case, int from) {
    double logs[KIND_COUNT] = {0}, counts[KIND_COUNT] = {0}, totals[SIDES] = {0}, all = 0,
           least = INFINITY;
    int worst = from;
    for (int i = from; i < CASES; i++) {
        double seconds[SIDES];
        time_case(cases[i], i / 4 % SIDES, seconds);
        const double ratio = seconds[PEER] / seconds[OURS];
        logs[cases[i].kind] += log(ratio);
        counts[cases[i].kind]++;
        all += log(ratio);
        for (int side = 0; side < SIDES; side++) totals[side] += seconds[side];
        if (ratio < least) least = ratio, worst = i;
        if (!shows_each) continue;
        print_case(cases[i]);
        printf(" %.2f, %.3f us\n", ratio, 1e6 * seconds[OURS]);
    }
    printf("%-16s all %.2f;", title, exp(all / (CASES - from)));
    for (int kind = 0; kind < KIND_COUNT; kind++)
        printf(" %s %.2f", KIND_NAMES[kind], exp(logs[kind] / counts[kind]));
    printf("; worst %.2f at ", least);
    print_case(cases[worst]);
    printf("; total %.1f ms against %.1f\n", 1e3 * totals[OURS], 1e3 * totals[PEER]);
}

static void study_one_use(void) {
    run_round("first sight", time_whole_use, 0);
    for (int round = 0; round < LATER_ROUNDS; round++) run_round("later round", time_whole_use, 0);
}

static void study_prebuilt(void) {
    setenv("FFTC_EFFORT", "instant", 1);
    run_round("prebuilt", time_running, 0);
}

static void study_generic(void) {
    setenv("FFTC_ISA", "portable", 1);
    run_round("generic vectors", time_running, 0);
}

static void study_estimates(void) {
    setenv("FFTC_EFFORT", "estimate", 1);
    double unused[SIDES];
    for (int i = 0; i < WARMING_CASES; i++) time_planning(cases[i], 0, unused);
    run_round("new estimate", time_planning, WARMING_CASES);
}

static _Noreturn void usage(void) {
    die(2, "usage: first-call [--against FOLDER] [--seed N] [--each] STUDY\n"
           "  once       plan, run once and destroy, at first sight and in later rounds\n"
           "  prebuilt   run instant plans\n"
           "  generic    the same on generic vectors\n"
           "  estimate   compile new estimates; meant for --against\n"
           "  --against  race another build's drop-in, in place of FFTW\n"
           "  --each     print every case");
}

int main(int argc, char **argv) {
    static void (*const STUDIES[])(void) = {study_one_use, study_prebuilt, study_generic,
                                            study_estimates};
    static const struct option options[] = {
        {"against", 1, NULL, 'a'}, {"seed", 1, NULL, 's'}, {"each", 0, NULL, 'e'}, {0}};
    const char *against = NULL;
    uint64_t seed = 1;
    for (int letter; (letter = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (letter == 'a') against = optarg;
        if (letter == 's') seed = strtoull(optarg, NULL, 10);
        shows_each |= letter == 'e';
        if (letter == '?') usage();
    }
    const int study =
        optind + 1 == argc ? list_index("once,prebuilt,generic,estimate", argv[optind]) : -1;
    if (study < 0) usage();
    for (fftc_type type = FFTC_F64; type <= FFTC_F32; type++) {
        libraries[PEER][type] =
            open_library(against, type); /* first, or its name would find ours */
        libraries[OURS][type] = open_library(DROPIN_FOLDER, type);
        samples[type] = fill_with_noise(type, page_alloc(ARRAY_BYTES), 2 * LONGEST + 2);
    }
    in = page_alloc(ARRAY_BYTES);
    for (int side = 0; side < SIDES; side++) outputs[side] = page_alloc(ARRAY_BYTES);
    draw_cases(seed);
    STUDIES[study]();
    return 0;
}
