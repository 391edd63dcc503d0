/* Races fftc against other libraries. docs/benchmarks.md describes the method. */
#include "harness/machine.h"
#include "harness/report.h"
#include "harness/support.h"
#include "transform/transform.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const family filter_family, spectra_family, bank_family, scipy_family;

static const family *const families[] = {
    &transform_family, &filter_family, &spectra_family, &bank_family,
#ifdef HAVE_SCIPY
    &scipy_family,
#endif
};

typedef struct {
    settings with;
    const char *classes, *type, *json, *skipped;
    const board_class *study;
    bool all, list_only;
} request;

static void print_help(void) {
    puts("usage: scoreboard [OPTIONS] [CASE...]     with no case or class, the whole board\n"
         "  ./dev bench c2c:f64:1024 r2c:4096:inplace 'c2c:f32:16*256' --show-plan\n"
         "  ./dev bench --class pow2,smooth --peer fftw --cache build/peers --json out.json\n\n"
         "  --all           the studies and the whole board: all that the benchmark page holds\n"
         "  --class A,B     run these classes\n"
         "  --peer A,B      race only these peers, or 'none' (built in: " BENCH_PEERS ")\n"
         "  --type T        only f32 or f64\n"
         "  --skip TEXT     leave out the cases that hold this text, such as 2^24\n"
         "  --seed N        draws each class's extra cases (default 1)\n"
         "  --drawn N       extra cases in each class (default 2)\n"
         "  --isa avx2      hold every library to AVX2\n"
         "  --effort E      instant, estimate, measure (default) or patient\n"
         "  --algorithm A   force fftc's top rule\n"
         "  --route R       encoded, portable, compiler or prebuilt\n"
         "  --plan TEXT     run this plan; repeat it to race several\n"
         "  --show-plan     print fftc's plans\n"
         "  --perf-map      name fftc's code for perf\n"
         "  --rounds N      alternating rounds (default 15)\n"
         "  --cache FOLDER  keep FFTW's plans there, and reuse them\n"
         "  --json FILE     write the results, for bench/chart.py\n"
         "  --list          print the cases and stop\n"
         "  --study S       fftc against itself: planning, routes or threads\n");
    for (size_t i = 0; i < COUNT(families); i++) {
        printf("cases:   %s\nclasses:", families[i]->syntax);
        for (size_t j = 0; j < families[i]->class_count; j++)
            printf(" %s", families[i]->classes[j].name);
        putchar('\n');
    }
}

/* The index of the option's value among comma-separated `words`. */
static int choose(const char *option, const char *words) {
    const int index = list_index(words, optarg);
    if (index < 0) die(2, "--%s takes one of %s, not '%s'", option, words, optarg);
    return index;
}

static size_t read_count(const char *option, long least, long most) {
    char *end;
    const long value = strtol(optarg, &end, 10);
    if (end == optarg || *end || value < least || value > most)
        die(2, "--%s takes a whole number from %ld to %ld, not '%s'", option, least, most, optarg);
    return (size_t)value;
}

static void read_option(request *asked, int letter) {
    settings *with = &asked->with;
    fftc_options *options = &with->options;
    switch (letter) {
    case 'A': asked->all = true; break;
    case 'k': asked->skipped = optarg; break;
    case 'c': asked->classes = optarg; break;
    case 'p': with->peers = optarg; break;
    case 't': asked->type = choose("type", "f64,f32") ? ":f32:" : ":f64:"; break;
    case 's': with->seed = read_count("seed", 0, INT32_MAX); break;
    case 'd': with->drawn = read_count("drawn", 0, MAX_CASES); break;
    case 'i': options->isa = choose("isa", "native,avx2") ? FFTC_ISA_AVX2 : FFTC_ISA_NATIVE; break;
    case 'e':
        options->effort = (fftc_effort)choose("effort", "measure,estimate,patient,instant");
        break;
    case 'a': options->algorithm = optarg; break;
    case 'r':
        options->route =
            (fftc_route)choose("route", "auto,encoded,portable,compiler,none,prebuilt");
        break;
    case 'P':
        if (with->plan_count == MAX_PLANS) die(2, "at most %d plans race at once", MAX_PLANS);
        with->plans[with->plan_count++] = optarg;
        break;
    case 'v': with->show_plan = true; break;
    case 'm': options->perf_map = true; break;
    case 'n': with->rounds = read_count("rounds", 1, 100000); break;
    case 'C': with->cache = optarg; break;
    case 'j': asked->json = optarg; break;
    case 'l': asked->list_only = true; break;
    case 'S': asked->study = &studies[choose("study", "planning,routes,threads")]; break;
    case 'h': print_help(); exit(0);
    default: die(2, "see --help");
    }
}

static request read_request(int argc, char **argv) {
    static const struct option options[] = {
        {"all", 0, NULL, 'A'},       {"skip", 1, NULL, 'k'},     {"class", 1, NULL, 'c'},
        {"peer", 1, NULL, 'p'},      {"type", 1, NULL, 't'},     {"seed", 1, NULL, 's'},
        {"drawn", 1, NULL, 'd'},     {"isa", 1, NULL, 'i'},      {"effort", 1, NULL, 'e'},
        {"algorithm", 1, NULL, 'a'}, {"route", 1, NULL, 'r'},    {"plan", 1, NULL, 'P'},
        {"show-plan", 0, NULL, 'v'}, {"perf-map", 0, NULL, 'm'}, {"rounds", 1, NULL, 'n'},
        {"cache", 1, NULL, 'C'},     {"json", 1, NULL, 'j'},     {"list", 0, NULL, 'l'},
        {"study", 1, NULL, 'S'},     {"help", 0, NULL, 'h'},     {0},
    };
    request asked = {.with = {.seed = 1, .drawn = 2, .rounds = 15}};
    for (int letter; (letter = getopt_long(argc, argv, "h", options, NULL)) != -1;)
        read_option(&asked, letter);
    return asked;
}

static bool is_peer(const char *name) { return list_has(BENCH_PEERS ",none", name); }

static bool is_class(const char *name) {
    for (size_t i = 0; i < COUNT(families); i++)
        for (size_t j = 0; j < families[i]->class_count; j++)
            if (strcmp(families[i]->classes[j].name, name) == 0) return true;
    return false;
}

static void check_names(const char *list, const char *what, bool (*known)(const char *name)) {
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char name[CASE_TEXT];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        if (!known(name)) die(2, "this build has no %s '%s'; --help lists them", what, name);
    }
}

static bool is_wanted(const request *asked, const char *text) {
    return (!asked->type || strstr(text, asked->type)) &&
           !(asked->skipped && strstr(text, asked->skipped));
}

/* The studies come first, so that no earlier case has planned what they time. */
static case_list list_cases(const request *asked, char **cases) {
    static const board_class given = {.name = "given"};
    const board_class *study = asked->study;
    const bool unspecified = !*cases && !asked->classes;
    if (asked->all && (study || !unspecified)) die(2, "--all takes no case, class or study");
    case_list list = {.races = page_alloc(MAX_CASES * sizeof(race))};
    for (const board_class *each = studies; each->name; each++) {
        list.class = each;
        if (asked->all || (unspecified && each == study)) add_class(&list, each, &asked->with);
    }
    list.class = study ? study : &given;
    for (; *cases; cases++) add_case(&list, "%s", *cases);
    for (size_t i = 0; i < COUNT(families); i++)
        for (size_t j = 0; j < families[i]->class_count; j++) {
            const board_class *class = &families[i]->classes[j];
            list.class = study ? study : class;
            if (asked->classes ? list_has(asked->classes, class->name) : unspecified && !study)
                add_class(&list, class, &asked->with);
        }
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++)
        if (is_wanted(asked, list.races[i].text)) list.races[kept++] = list.races[i];
    list.count = kept;
    if (!kept) die(2, "--type or --skip leaves no case to run");
    return list;
}

static const family *family_of(const char *text) {
    char kind[CASE_TEXT];
    snprintf(kind, sizeof kind, "%.*s", (int)strcspn(text, ":"), text);
    for (size_t i = 0; i < COUNT(families); i++)
        if (list_has(families[i]->kinds, kind)) return families[i];
    die(2, "no case starts with '%s'; --help gives the syntax", kind);
}

/* Returns whether fftc had a plan and a right result for every case. */
static bool run_board(case_list *list, const settings *with) {
    bool right = true;
    for (race *heat = list->races; heat < list->races + list->count; heat++)
        if (heat->class->before_planning) heat->class->before_planning(heat, with);
    report_heading(with);
    for (race *heat = list->races; heat < list->races + list->count; heat++) {
        const board_class *class = heat->class;
        const bool ready =
            (class->prepare ? class->prepare : family_of(heat->text)->prepare)(heat, with);
        if (ready) {
            race_run(heat, with->rounds);
            machine_limit(heat, with->options.isa);
            report_race(heat);
        }
        for (size_t i = 0; with->show_plan && i < heat->count; i++)
            if (heat->contenders[i].plan) printf("    %s\n", heat->contenders[i].plan);
        race_finish(heat);
        if (!ready) heat->count = 0;
        right &= ready;
        for (size_t i = 0; i < heat->count; i++) /* in a study, all are fftc */
            right &= !heat->contenders[i].wrong || (i > 0 && !class->prepare);
    }
    report_summary(list);
    return right;
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    const request asked = read_request(argc, argv);
    check_names(asked.classes, "class", is_class);
    check_names(asked.with.peers, "peer", is_peer);
    if (!fftc_isa_runs_here(machine_isa(asked.with.options.isa))) die(1, "this CPU has no AVX2");
    case_list list = list_cases(&asked, argv + optind);
    bool right = true;
    if (asked.list_only) {
        for (size_t i = 0; i < list.count; i++)
            printf("%-12s %s\n", list.races[i].class->name, list.races[i].text);
    } else {
        right = run_board(&list, &asked.with);
        if (asked.json) report_json(asked.json, &list, &asked.with, argv);
    }
    free(list.races);
    return !right;
}
