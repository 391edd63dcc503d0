/* The part of Criterion that the tests use, for cross builds. Criterion starts each test by
 * executing its own file again, which fails under qemu-user; runner.c only forks. */
#ifndef TESTS_FOREIGN_CRITERION_H
#define TESTS_FOREIGN_CRITERION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A test, or with no body the settings of its suite. */
typedef struct RunnerEntry {
    const char *suite, *name;
    void (*body)(void), (*init)(void), (*fini)(void);
    int signal;       /* that must end the test */
    unsigned timeout; /* seconds on real hardware */
    struct RunnerEntry *next;
} RunnerEntry;

void runner_add(RunnerEntry *entry);

void runner_fail(const char *file, int line, const char *condition, const char *format, ...);
_Noreturn void runner_skip(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void runner_end_test(void);

/* A macro with optional arguments adds one to them, since C11 allows no empty `...`. */
#define RUNNER_ENTRY(id, ...)                                                                      \
    static __attribute__((constructor)) void add_##id(void) {                                      \
        static RunnerEntry entry = {__VA_ARGS__};                                                  \
        runner_add(&entry);                                                                        \
    }
#define RUNNER_SUITE(group, ...)                                                                   \
    RUNNER_ENTRY(suite_##group, .suite = #group, __VA_ARGS__)                                      \
    struct RunnerEntry
#define RUNNER_TEST(group, test, ...)                                                              \
    static void test_##group##_##test(void);                                                       \
    RUNNER_ENTRY(group##_##test, .suite = #group, .name = #test, .body = test_##group##_##test,    \
                 __VA_ARGS__)                                                                      \
    static void test_##group##_##test(void)

#define TestSuite(...) RUNNER_SUITE(__VA_ARGS__, .next = NULL)
#define Test(...) RUNNER_TEST(__VA_ARGS__, .next = NULL)
#define cr_skip_test(...) runner_skip(__VA_ARGS__)

#define RUNNER_CHECK(then, condition, ...)                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            runner_fail(__FILE__, __LINE__, #condition, __VA_ARGS__);                              \
            then;                                                                                  \
        }                                                                                          \
    } while (0)
#define RUNNER_NOT(then, a, ...) RUNNER_CHECK(then, !(a), __VA_ARGS__)
#define RUNNER_ORDER(then, op, a, b, ...) RUNNER_CHECK(then, (a)op(b), __VA_ARGS__)
#define RUNNER_NULL(then, op, a, ...) RUNNER_CHECK(then, (a)op NULL, __VA_ARGS__)
#define RUNNER_TEXT(then, op, a, b, ...) RUNNER_CHECK(then, strcmp(a, b) op 0, __VA_ARGS__)
#define RUNNER_BYTES(then, a, b, bytes, ...)                                                       \
    RUNNER_CHECK(then, memcmp(a, b, bytes) == 0, __VA_ARGS__)
#define RUNNER_NEAR(then, a, b, limit, ...)                                                        \
    RUNNER_CHECK(then, (b) - (a) <= (limit) && (a) - (b) <= (limit), __VA_ARGS__)

/* A failed assertion ends the test; a failed expectation lets it go on. */
#define RUNNER_ASSERT(check, ...) check(runner_end_test(), __VA_ARGS__, "")
#define RUNNER_EXPECT(check, ...) check((void)0, __VA_ARGS__, "")

#define cr_assert(...) RUNNER_ASSERT(RUNNER_CHECK, __VA_ARGS__)
#define cr_assert_not(...) RUNNER_ASSERT(RUNNER_NOT, __VA_ARGS__)
#define cr_assert_eq(...) RUNNER_ASSERT(RUNNER_ORDER, ==, __VA_ARGS__)
#define cr_assert_neq(...) RUNNER_ASSERT(RUNNER_ORDER, !=, __VA_ARGS__)
#define cr_assert_lt(...) RUNNER_ASSERT(RUNNER_ORDER, <, __VA_ARGS__)
#define cr_assert_leq(...) RUNNER_ASSERT(RUNNER_ORDER, <=, __VA_ARGS__)
#define cr_assert_gt(...) RUNNER_ASSERT(RUNNER_ORDER, >, __VA_ARGS__)
#define cr_assert_geq(...) RUNNER_ASSERT(RUNNER_ORDER, >=, __VA_ARGS__)
#define cr_assert_null(...) RUNNER_ASSERT(RUNNER_NULL, ==, __VA_ARGS__)
#define cr_assert_not_null(...) RUNNER_ASSERT(RUNNER_NULL, !=, __VA_ARGS__)
#define cr_assert_str_eq(...) RUNNER_ASSERT(RUNNER_TEXT, ==, __VA_ARGS__)
#define cr_assert_str_neq(...) RUNNER_ASSERT(RUNNER_TEXT, !=, __VA_ARGS__)
#define cr_assert_str_empty(...) RUNNER_ASSERT(RUNNER_TEXT, ==, "", __VA_ARGS__)
#define cr_assert_arr_eq(...) RUNNER_ASSERT(RUNNER_BYTES, __VA_ARGS__)
#define cr_assert_float_eq(...) RUNNER_ASSERT(RUNNER_NEAR, __VA_ARGS__)
#define cr_assert_fail(...) RUNNER_ASSERT(RUNNER_CHECK, false, __VA_ARGS__)

#define cr_expect(...) RUNNER_EXPECT(RUNNER_CHECK, __VA_ARGS__)
#define cr_expect_not(...) RUNNER_EXPECT(RUNNER_NOT, __VA_ARGS__)
#define cr_expect_eq(...) RUNNER_EXPECT(RUNNER_ORDER, ==, __VA_ARGS__)
#define cr_expect_neq(...) RUNNER_EXPECT(RUNNER_ORDER, !=, __VA_ARGS__)
#define cr_expect_lt(...) RUNNER_EXPECT(RUNNER_ORDER, <, __VA_ARGS__)
#define cr_expect_leq(...) RUNNER_EXPECT(RUNNER_ORDER, <=, __VA_ARGS__)
#define cr_expect_gt(...) RUNNER_EXPECT(RUNNER_ORDER, >, __VA_ARGS__)
#define cr_expect_geq(...) RUNNER_EXPECT(RUNNER_ORDER, >=, __VA_ARGS__)
#define cr_expect_null(...) RUNNER_EXPECT(RUNNER_NULL, ==, __VA_ARGS__)
#define cr_expect_not_null(...) RUNNER_EXPECT(RUNNER_NULL, !=, __VA_ARGS__)
#define cr_expect_str_eq(...) RUNNER_EXPECT(RUNNER_TEXT, ==, __VA_ARGS__)
#define cr_expect_str_neq(...) RUNNER_EXPECT(RUNNER_TEXT, !=, __VA_ARGS__)
#define cr_expect_str_empty(...) RUNNER_EXPECT(RUNNER_TEXT, ==, "", __VA_ARGS__)
#define cr_expect_arr_eq(...) RUNNER_EXPECT(RUNNER_BYTES, __VA_ARGS__)
#define cr_expect_float_eq(...) RUNNER_EXPECT(RUNNER_NEAR, __VA_ARGS__)
#define cr_expect_fail(...) RUNNER_EXPECT(RUNNER_CHECK, false, __VA_ARGS__)

#endif
