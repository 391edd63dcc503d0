/* Hosts that handle faults, or trap and round in their own way. */
#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

#include "runtime/os/os.h"
#include "tests/support/specs.h"

static atomic_int handled, arrived;
static char *page;

static void open_page(int signal) {
    (void)signal;
    handled++;
    mprotect(page, 1, PROT_READ | PROT_WRITE); /* NOLINT(bugprone-signal-handler,cert-*) */
}

typedef struct {
    pthread_t caller;
    void (*act)(void);
} Meeting;

/* Each of two jobs waits for the other, so that one is surely on a worker. */
static void meet(void *context, size_t index) {
    (void)index;
    const Meeting *meeting = context;
    for (arrived++; arrived < 2;) sched_yield();
    if (!pthread_equal(pthread_self(), meeting->caller)) meeting->act();
}

static void on_a_worker(void (*act)(void)) {
    arrived = 0;
    pool_parallel_for(NULL, meet, &(Meeting){pthread_self(), act}, 2);
}

static void write_page(void) { *(volatile char *)page = 1; }

Test(worker, runs_the_hosts_write_barrier) {
    page = mmap(NULL, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = open_page}, NULL);
    on_a_worker(write_page);
    cr_assert(handled == 1 && *page == 1);
}

static sigset_t workers_mask;
static int workers_rounding;

static void note_settings(void) {
    pthread_sigmask(SIG_BLOCK, NULL, &workers_mask);
    workers_rounding = fegetround();
}

Test(worker, takes_every_fault_but_no_signal_sent_to_the_process) {
    on_a_worker(note_settings);
    const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    for (size_t i = 0; i < COUNT(faults); i++) cr_expect_not(sigismember(&workers_mask, faults[i]));
    cr_expect(sigismember(&workers_mask, SIGINT) && sigismember(&workers_mask, SIGCHLD));
}

Test(worker, rounds_as_each_caller_does) {
    const int modes[] = {FE_UPWARD, FE_TONEAREST, FE_TOWARDZERO};
    for (size_t i = 0; i < COUNT(modes); i++) {
        fesetround(modes[i]);
        on_a_worker(note_settings);
        cr_expect_eq(workers_rounding, modes[i]);
    }
}

Test(planning, is_deaf_to_the_hosts_traps_and_rounding_and_keeps_them) {
#ifndef __GLIBC__
    cr_skip_test("only glibc can turn traps on");
#else
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    if (feenableexcept(traps) < 0) cr_skip_test("this CPU does not trap");
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
    fftc_plan *plan = must_plan(SPEC(.length = 1009), NULL);
    cr_expect(fegetexcept() == traps && fegetround() == FE_UPWARD && !fetestexcept(FE_ALL_EXCEPT));
    fesetenv(FE_DFL_ENV);
    Trial trial = trial_prepare(SPEC(.length = 1009), 1);
    assert_accurate(&trial, plan);
    trial_discard(&trial);
    fftc_plan_free(plan);
#endif
}
