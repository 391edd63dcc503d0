/* Estimates reuse Lua states, which never changes what they choose. */
#include "planner/states.h"

#include <lua.h>
#include <pthread.h>

#include "planner/heap.h"
#include "tests/support/failing.h"
#include "tests/support/random.h"
#include "tests/support/specs.h"

enum { CASES = 600, LONGEST = 3000 };

typedef struct {
    fftc_transform_spec spec;
    fftc_axis batch;
    fftc_options options;
    char choice[1024]; /* of a first search */
} Case;

static Case cases[CASES];

/* Runs of cases share their options, so that states last long enough to learn something. */
static void draw_cases(void) {
    static const fftc_kind KINDS[] = {FFTC_FFT,  FFTC_FFT,  FFTC_RFFT,
                                      FFTC_RFFT, FFTC_DCT2, FFTC_DCT4};
    static const char *const ALGORITHMS[] = {"chirp-z", "cooley-tukey"};
    Random random = {1};
    for (Case *each = cases; each < cases + CASES; each++) {
        each->options = (fftc_options){
            .effort = FFTC_ESTIMATE,
            .route = FFTC_ROUTE_NONE,
            .ignore_wisdom = true,
            .isa =
                one_in(&random, 2) ? FFTC_ISA_AVX2 : FFTC_ISA_PORTABLE + random_below(&random, 4),
            .small_code = one_in(&random, 4),
            .threads = one_in(&random, 4) ? 4 : 1,
            .algorithm = one_in(&random, 4) ? ALGORITHMS[random_below(&random, 2)] : NULL};
        if ((each - cases) % 10) each->options = each[-1].options;
        each->batch = (fftc_axis)LENGTH(one_in(&random, 2) ? 1 : 1 + random_below(&random, 300));
        each->spec = (fftc_transform_spec){
            .length = 2 + random_below(&random, one_in(&random, 2) ? 100 : LONGEST),
            .kind = KINDS[random_below(&random, COUNT(KINDS))],
            .type = (fftc_type)random_below(&random, 2),
            .inverse = one_in(&random, 2),
            .placement = FFTC_OUT_OF_PLACE,
            .batch = &each->batch,
            .batch_rank = 1};
    }
}

/* The plan with its modelled time, or the refusal. */
static void choose(const Case *each, char *choice) {
    fftc_plan *plan = NULL;
    if (fftc_plan_transform(&plan, &each->spec, &each->options))
        (void)snprintf(choice, sizeof each->choice, "%s", fftc_error_message());
    else
        (void)snprintf(choice, sizeof each->choice, "%a %s",
                       fftc_plan_candidate(plan, 0)->model_seconds, fftc_plan_describe(plan)->text);
    fftc_plan_free(plan);
}

/* Returns a case whose choice has changed, or null. */
static void *choose_all_again(void *stride) {
    for (size_t i = 0; i < CASES; i++) {
        Case *each = &cases[i * *(const size_t *)stride % CASES];
        char choice[sizeof each->choice];
        choose(each, choice);
        if (strcmp(choice, each->choice) != 0) return each->choice;
    }
    return NULL;
}

Test(states, never_change_an_estimate_in_any_order_or_thread, .timeout = 300) {
    static size_t strides[] = {1, CASES - 1, 7};
    draw_cases();
    for (Case *each = cases; each < cases + CASES; each++) {
        discard_idle_states();
        choose(each, each->choice);
    }
    pthread_t threads[COUNT(strides)];
    for (size_t i = 0; i < COUNT(threads); i++)
        cr_assert(!pthread_create(&threads[i], NULL, choose_all_again, &strides[i]));
    for (size_t i = 0; i < COUNT(threads); i++) {
        void *changed = NULL;
        pthread_join(threads[i], &changed);
        cr_expect_null(changed, "a used state does not choose %s", (const char *)changed);
    }
}

/* The linker sends the planner's calls here. */
static atomic_int states_made;
__typeof__(lua_newstate) __real_lua_newstate, __wrap_lua_newstate;
lua_State *__wrap_lua_newstate(lua_Alloc allocate, void *context) {
    states_made++;
    return __real_lua_newstate(allocate, context);
}

static fftc_status estimate(size_t n, size_t batch) {
    fftc_plan *plan = NULL;
    const fftc_status status =
        fftc_plan_transform(&plan, SPEC(.length = n, BATCH(LENGTH(batch))),
                            ESTIMATE(.route = FFTC_ROUTE_NONE, .ignore_wisdom = true));
    fftc_plan_free(plan);
    return status;
}

Test(states, serve_other_lengths_and_batches_until_wisdom_is_forgotten) {
    const long held = live_allocations;
    for (size_t i = 1; i < 20; i++) assert_ok(estimate(100 + i / 4, i));
    cr_assert_eq(states_made, 1);
    fftc_wisdom_forget();
    cr_assert_eq(live_allocations, held);
}

Test(states, that_ran_out_of_memory_leave_no_trace) {
    draw_cases();
    Case *last = &cases[0];
    last->spec.length = 5040;
    last->options.algorithm = NULL;
    choose(last, last->choice);
    for (long spared = 0, tried = 1; tried >= spared; spared++) {
        char choice[sizeof last->choice];
        discard_idle_states();
        start_failing(spared, true);
        choose(last, choice);
        tried = stop_failing();
        choose(last, choice);
        cr_assert_str_eq(choice, last->choice, "after allocation %ld", spared);
    }
}

/* Takes a state, and returns whether it had been marked by an earlier call. */
static bool is_found_again(const char *key, size_t ballast_bytes) {
    lua_State *lua = state_take(key);
    const bool marked = lua_getglobal(lua, "mark") != LUA_TNIL;
    lua_newuserdatauv(lua, ballast_bytes, 0);
    lua_setglobal(lua, "mark");
    state_keep(lua);
    return marked;
}

Test(states, are_bounded_in_number_and_size) {
    char key[] = "a";
    for (int i = 0; i <= MOST_IDLE_STATES; i++, key[0]++) cr_assert_not(is_found_again(key, 1));
    cr_assert(is_found_again("b", 1) && !is_found_again("a", 1));
    cr_assert(is_found_again("a", MOST_STATE_BYTES) && !is_found_again("a", 1));
    cr_assert(!is_found_again(NULL, 1) && !is_found_again(NULL, 1));
}

Test(heap, keeps_contents_through_every_size_and_reuses_blocks) {
    Heap heap = {0};
    size_t first_round_bytes = 0;
    for (int round = 0; round < 2; round++) {
        unsigned char *block = NULL;
        size_t bytes = 0;
        for (size_t wanted = 1; wanted < 1 << 18; wanted += wanted / 8 + 1) {
            block = heap_reallocate(&heap, block, bytes, wanted);
            cr_assert_eq((uintptr_t)block % _Alignof(max_align_t), 0);
            for (size_t i = 0; i < bytes; i++)
                if (block[i] != i % 251) cr_assert_fail("byte %zu of %zu is lost", i, bytes);
            for (; bytes < wanted; bytes++) block[bytes] = (unsigned char)(bytes % 251);
        }
        cr_assert_null(heap_reallocate(&heap, block, bytes, SIZE_MAX));
        cr_assert_null(heap_reallocate(&heap, block, bytes, 0));
        if (!round) first_round_bytes = heap.bytes;
    }
    cr_assert_eq(heap.bytes, first_round_bytes);
    heap_free(&heap);
}
