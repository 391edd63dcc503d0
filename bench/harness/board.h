/* The scoreboard's vocabulary. A family (transforms, filters, ...) lists classes of cases, and for
 * one case enters fftc and its peers in a race; the harness times, scores and reports them. */
#ifndef BENCH_BOARD_H
#define BENCH_BOARD_H

#include <fftc.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { MAX_CONTENDERS = 12, MAX_PLANS = 6, MAX_CASES = 1024, CASE_TEXT = 96 };
enum { MAX_FIGURES = 3, MAX_ARRAYS = 8 };

typedef struct board_class board_class;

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

/* Something measured besides time and error, such as a resampler's rejection. */
typedef struct {
    const char *name; /* its key in the JSON; null if unused */
    double value;
} figure;

/* One way of computing a case. */
typedef struct {
    const char *library;          /* "fftc" or a peer's name, as --peer takes it */
    const char *variant;          /* tells one library's contenders apart; may be null */
    void (*run)(void *state);     /* the call that is timed */
    void (*release)(void *state); /* may be null */
    void *state;
    size_t repeats;   /* times that one `run` does the case's work; 0 is 1 */
    const char *plan; /* for fftc: the printed plan, valid until `release` */
    double planning_seconds;
    size_t plan_bytes; /* 0: the harness reports the heap that `release` gives back */
    double error;      /* relative L2, in epsilons of the type; NaN if unchecked */
    bool wrong;        /* failed its check, so it is neither timed nor scored */
    double seconds;    /* of one call in the best round */
    double spread;     /* the median round over the best, less 1 */
    figure figures[MAX_FIGURES];
} contender;

/* How fftc plans a case and is called on it. */
typedef struct {
    fftc_status (*make_plan)(fftc_plan **plan, const void *problem, const fftc_options *options);
    const void *in;
    void *out;
    size_t frames, capacity; /* of `in` and `out`, for a stream */
    bool resets;             /* each call starts the stream afresh */
} plan_call;

/* One case. The first contender is fftc, the subject of every ratio. */
typedef struct race {
    char text[CASE_TEXT];
    const board_class *class;
    fftc_type type;
    double flops; /* nominal operations in a call, for the share of the FMA peak */
    size_t bytes; /* input plus output of a call, for the share of the copy bandwidth */
    contender contenders[MAX_CONTENDERS];
    size_t count;
    double samples; /* that a call takes, for a filter's speed */
    void *problem;  /* the family's reading of the case */
    plan_call call;
    void *arrays[MAX_ARRAYS]; /* from race_alloc */
    struct race *inner;       /* holds contenders that these call; may be null */
    double cold_seconds[2];   /* of the planning study: `estimate` and `instant` */
    const char *limit;        /* "fma" or "copy" */
    double limit_seconds;     /* how long a call would take at that limit */
} race;

typedef struct {
    race *races; /* room for MAX_CASES */
    size_t count;
    const board_class *class; /* given to the cases added next */
} case_list;

struct board_class {
    const char *name;
    const char *cases; /* the fixed ones, separated by spaces */
    /* Adds one case drawn with random_below; may be null. */
    void (*draw)(case_list *list, uint64_t *random);
    /* A study compares fftc with itself, and has its own `prepare` in place of the family's. */
    bool (*prepare)(race *heat, const settings *with);
    /* Runs on each case before this process has planned anything; may be null. */
    void (*before_planning)(race *heat, const settings *with);
};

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

/* Adds a class's fixed and drawn cases. */
void add_class(case_list *list, const board_class *class, const settings *with);

/* Reading a case: what follows its kind and type; whether `word` is next; and the number after
 * `mark`, or `fallback` if that is not next. The last two step over what they find. */
const char *case_details(const race *heat);
bool skip(const char **at, const char *word);
size_t read_after(const char **at, const char *mark, size_t fallback);

/* As page_alloc, and freed by race_finish. */
void *race_alloc(race *heat, size_t bytes);

/* The same, filled with `count` scalars of noise. */
void *race_noise(race *heat, size_t count);

/* Whether --peer lets this library race. */
bool peer_wanted(const settings *with, const char *library);

/* Appends a contender and returns the race's copy of it. */
contender *race_enter(race *heat, contender entry);

/* Plans `heat->call` and enters fftc. Returns null, having said why, if it has no plan. */
contender *enter_fftc(race *heat, const fftc_options *options, const char *variant);

/* The same for each plan of --plan, or else for the planner's choice. */
bool enter_plans(race *heat, const settings *with);

/* Calls such a contender once, and returns the frames that its stream wrote. */
size_t call_fftc(const contender *entry);

/* Records an error in epsilons, and whether it is too large to be round-off. */
void judge(contender *entry, double error);

/* Times the contenders in alternating rounds. */
void race_run(race *heat, size_t rounds);

/* Releases the contenders and the arrays. The figures stay. */
void race_finish(race *heat);

/* The fastest right contender of a library, or of all peers if `library` is null. May be null. */
const contender *race_fastest(const race *heat, const char *library);

#endif
