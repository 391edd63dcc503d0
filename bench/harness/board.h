/* The scoreboard's vocabulary. A family (transforms, filters, ...) lists classes of cases, and for
 * one case enters fftc and its peers in a race; the harness times, scores and reports them. */
#ifndef BENCH_BOARD_H
#define BENCH_BOARD_H

#include <fftc.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { MAX_CONTENDERS = 12, MAX_PLANS = 6, MAX_CASES = 1024, CASE_TEXT = 96 };

typedef struct {
    fftc_options options;         /* for fftc's plans; `isa` holds the peers back too */
    const char *plans[MAX_PLANS]; /* printed plans to race in place of the planner's choice */
    size_t plan_count;
    const char *peers; /* comma-separated names; null is all */
    const char *cache; /* a folder where peers may keep what they planned; null is none */
    uint64_t seed;
    size_t drawn; /* cases that each class draws from the seed */
    size_t rounds;
    bool show_plan;
} settings;

/* One way of computing a case. */
typedef struct {
    const char *library;          /* "fftc" or a peer's name, as --peer takes it */
    const char *variant;          /* tells one library's contenders apart; may be null */
    void (*run)(void *state);     /* the call that is timed */
    void (*release)(void *state); /* may be null */
    void *state;
    const char *plan; /* for fftc: the printed plan, valid until `release` */
    double planning_seconds;
    size_t plan_bytes; /* 0: the harness reports the heap that `release` gives back */
    double error;      /* relative L2, in epsilons of the type */
    bool wrong;        /* failed its check, so it is neither timed nor scored */
    double seconds;    /* of one call in the best round */
    double spread;     /* the median round over the best, less 1 */
} contender;

/* One case. The first contender is fftc, the subject of every ratio. */
typedef struct {
    char text[CASE_TEXT];
    const char *class_name;
    fftc_type type;
    double flops; /* nominal operations in a call, for the share of the FMA peak */
    size_t bytes; /* input plus output of a call, for the share of the copy bandwidth */
    contender contenders[MAX_CONTENDERS];
    size_t count;
    void *arrays; /* the family's own, freed after the race by `free_arrays` */
    void (*free_arrays)(void *arrays);
    const char *limit;    /* "fma" or "copy" */
    double limit_seconds; /* how long a call would take at that limit */
} race;

typedef struct {
    race *races; /* room for MAX_CASES */
    size_t count;
    const char *class_name; /* given to the cases added next */
} case_list;

typedef struct {
    const char *name;
    const char *cases; /* the fixed ones, separated by spaces */
    /* Adds one case drawn with random_below; may be null. */
    void (*draw)(case_list *list, uint64_t *random);
} board_class;

typedef struct {
    const char *kinds;  /* comma-separated: what its cases may have before the first colon */
    const char *syntax; /* of a case, for --help */
    const board_class *classes;
    size_t class_count;
    /* Reads `heat->text`, makes the arrays, and enters and checks each contender, fftc first.
     * Returns false, having said why on standard error, if fftc cannot run the case. */
    bool (*prepare)(race *heat, const settings *with);
} family;

/* Adds the case KIND:TYPE:REST. Without a TYPE, as in "c2c:1024", adds one case of each type. */
void add_case(case_list *list, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Whether --peer lets this library race. */
bool peer_wanted(const settings *with, const char *library);

/* Appends a contender and returns the race's copy of it. */
contender *race_enter(race *heat, contender entry);

/* Times the contenders in alternating rounds. */
void race_run(race *heat, size_t rounds);

/* Releases the contenders and the arrays. The figures stay. */
void race_finish(race *heat);

/* The fastest right contender of a library, or of all peers if `library` is null. May be null. */
const contender *race_fastest(const race *heat, const char *library);

#endif
