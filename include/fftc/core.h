/* What every family of kernels shares: errors, planning options, plans and generated code.
 *
 * Zero is the default for every field of a struct that the caller fills. `reserved` members give
 * those structs room to grow and must stay zero. Structs that the library fills grow at the end,
 * so use them only through the pointers it returns. The elements of a caller's array, such as
 * fftc_axis, never grow. Every function is thread-safe.
 */
#ifndef FFTC_CORE_H
#define FFTC_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define FFTC_API __attribute__((visibility("default")))
#else
#define FFTC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    FFTC_OK = 0,
    FFTC_ERROR_ARGUMENT,    /* the request is malformed or impossible */
    FFTC_ERROR_LIMIT,       /* the request is past a documented limit of size or nesting */
    FFTC_ERROR_MEMORY,      /* an allocation failed */
    FFTC_ERROR_FORMAT,      /* plan text or wisdom cannot be read */
    FFTC_ERROR_UNSUPPORTED, /* this machine or build cannot do it */
    FFTC_ERROR_SYSTEM,      /* a file, a thread or the system compiler failed */
    FFTC_ERROR_NO_WISDOM    /* `wisdom_only` was set and the problem is not in the wisdom */
} fftc_status;

/* The cause of the calling thread's last failure. Valid until that thread's next call. */
FFTC_API const char *fftc_error_message(void);

/* For libraries built on this one, such as libfftc-fit: sets the calling thread's
 * fftc_error_message, and returns `status`. */
FFTC_API fftc_status fftc_set_error(fftc_status status, const char *text);

/* The library's version, as "MAJOR.MINOR.PATCH". */
FFTC_API const char *fftc_version(void);

typedef enum { FFTC_F64 = 0, FFTC_F32 } fftc_type;

typedef enum {
    FFTC_ISA_NATIVE = 0, /* the best this CPU has; the FFTC_ISA environment variable can lower it */
    FFTC_ISA_PORTABLE,
    FFTC_ISA_AVX2,
    FFTC_ISA_AVX512,
    FFTC_ISA_NEON,
    FFTC_ISA_GENERIC /* the 128-bit vectors that GCC and Clang have for every CPU */
} fftc_isa;

/* Whether this CPU can run code for `isa`. */
FFTC_API bool fftc_isa_runs_here(fftc_isa isa);

/* "native", "portable", "avx2", "avx512", "neon" or "generic". */
FFTC_API const char *fftc_isa_name(fftc_isa isa);

/* The CPU's model name, as wisdom is keyed by it. */
FFTC_API const char *fftc_cpu_name(void);

typedef enum {
    FFTC_MEASURE = 0, /* time the likeliest candidates */
    FFTC_ESTIMATE,    /* time nothing: wisdom if there is any, or else the cost model */
    FFTC_PATIENT,     /* time many more */
    FFTC_INSTANT, /* compile nothing: the prebuilt route. Other kernels than transforms estimate */
    /* ESTIMATE for a process's first dozen problems and for very large ones, and INSTANT for the
     * rest. The FFTC_EFFORT environment variable replaces it. */
    FFTC_ADAPTIVE
} fftc_effort;

/* How a plan becomes machine code. */
typedef enum {
    /* The first that works of ENCODED, PREBUILT, PORTABLE and COMPILER. The FFTC_ROUTE environment
     * variable replaces it. */
    FFTC_ROUTE_AUTO = 0,
    FFTC_ROUTE_ENCODED,  /* AVX2, AVX-512 or NEON machine code, which fftc itself encodes */
    FFTC_ROUTE_PORTABLE, /* portable C, compiled by libtcc */
    FFTC_ROUTE_COMPILER, /* C with intrinsics, compiled by $FFTC_CC or cc, then dlopened */
    FFTC_ROUTE_NONE,     /* not loaded: the plan can be described and generated, not executed */
    FFTC_ROUTE_PREBUILT  /* codelets built with the library. Other kernels than transforms take AUTO
                          */
} fftc_route;

/* "auto", "encoded", "portable", "compiler", "none" or "prebuilt". */
FFTC_API const char *fftc_route_name(fftc_route route);

/* A host's own thread pool: calls job(argument, i) for each i in [0, count), in any order and on
 * any threads, and returns when all have finished. */
typedef void fftc_parallel_for(void *context, void (*job)(void *argument, size_t index),
                               void *argument, size_t count);

/* How to plan. A null pointer stands for all defaults. */
typedef struct {
    fftc_effort effort;
    fftc_isa isa;
    fftc_route route;
    double time_limit; /* seconds to search and build, if an estimate is as quick; 0: no limit */
    const char *algorithm; /* forces the top rule: "radix2", "radix4", "split-radix", ... */
    const char *plan_text; /* rebuilds this printed plan and searches nothing */
    bool ignore_wisdom;    /* neither read nor add to wisdom and the plan cache */
    bool wisdom_only;      /* fail with FFTC_ERROR_NO_WISDOM where a search would be needed */
    bool small_code;       /* favour small code and tables over speed */
    bool perf_map;         /* name the JIT's code in /tmp/perf-PID.map, for perf */
    unsigned threads;      /* the most threads one execution may use; 0 is 1 */
    fftc_parallel_for *parallel_for; /* runs those threads; null is the library's own pool */
    void *parallel_context;
    /* Called on the planning thread after each timed candidate; `total` may grow. */
    void (*progress)(void *context, size_t done, size_t total);
    void *progress_context;
    uint64_t record_estimates; /* if 1, an estimate goes into wisdom, to serve other estimates */
    uint64_t reserved[7];
} fftc_options;

typedef struct fftc_plan fftc_plan;

/* Frees a plan that no thread is executing. Null is allowed. */
FFTC_API void fftc_plan_free(fftc_plan *plan);

/* Makes a second handle that shares the plan's code and tables and is freed on its own. */
FFTC_API fftc_status fftc_plan_copy(fftc_plan **copy, const fftc_plan *plan);

/* Runs a block kernel. Any naturally aligned arrays work; they are the same array or do not
 * overlap. Uses the stack or the plan's own work area. Only while other threads hold all that the
 * plan has does it allocate one more, which the plan keeps. */
FFTC_API fftc_status fftc_execute(const fftc_plan *plan, const void *in, void *out);

/* As fftc_execute, with the caller's work area of `work_bytes`, aligned to 64. */
FFTC_API fftc_status fftc_execute_with(const fftc_plan *plan, const void *in, void *out,
                                       void *work);

typedef enum {
    FFTC_CHOSEN_BY_MODEL = 0,
    FFTC_CHOSEN_BY_TIMING,
    FFTC_CHOSEN_BY_WISDOM,
    FFTC_CHOSEN_BY_CALLER /* from `plan_text` */
} fftc_chosen_by;

typedef struct {
    const char *problem; /* what is computed, as wisdom keys it */
    const char *text;    /* the plan on one line; `plan_text` takes it back */
    const char *tree;    /* the same text, indented over several lines */
    fftc_type type;
    fftc_isa isa;     /* never NATIVE */
    fftc_route route; /* never AUTO */
    fftc_chosen_by chosen_by;
    unsigned threads;
    /* Real operations in one execution, over all lanes. A fused multiply-add counts once, in
     * `fused`; compiled portable code has none. `shuffles` counts instructions. */
    uint64_t additions, multiplications, fused, shuffles;
    size_t in_scalars, out_scalars; /* reals from the lowest address touched to the highest */
    size_t work_bytes, table_bytes;
    size_t code_bytes;       /* machine code loaded; 0 on the routes NONE and PREBUILT */
    double planning_seconds; /* searching, compiling and loading */
    size_t candidate_count;
} fftc_plan_info;

typedef struct {
    const char *text;
    double model_seconds;
    double measured_seconds; /* 0 when it was not timed */
} fftc_candidate;

/* Facts about a plan, valid as long as the plan. */
FFTC_API const fftc_plan_info *fftc_plan_describe(const fftc_plan *plan);

/* One of the candidates that the search considered, best first; null past the last. */
FFTC_API const fftc_candidate *fftc_plan_candidate(const fftc_plan *plan, size_t index);

/* Prints one compiler stage: "plan", "passes", "ir", "c" or "jit". Free `*text` with fftc_free. */
FFTC_API fftc_status fftc_plan_dump(const fftc_plan *plan, const char *stage, char **text);

typedef struct {
    const char *name;    /* a C identifier: the function's name, and the stem of both files */
    const char *command; /* quoted in the top comment as the way to regenerate the files */
    bool startup_tables; /* NAME_init(work) builds the twiddle tables, in place of const arrays */
    uint64_t reserved[8];
} fftc_generate_options;

/* Writes the plan as NAME.c and NAME.h for its instruction set. Free both with fftc_free. A plan of
 * the prebuilt route gives larger code than one searched for on another, and has other counts. */
FFTC_API fftc_status fftc_generate(const fftc_plan *plan, const fftc_generate_options *options,
                                   char **source, char **header);

/* Memory aligned to 64 bytes, or null. */
FFTC_API void *fftc_alloc(size_t bytes);

/* Frees memory from fftc_alloc, or text that the library returned. Null is allowed. */
FFTC_API void fftc_free(void *memory);

#ifdef __cplusplus
}
#endif

#endif
