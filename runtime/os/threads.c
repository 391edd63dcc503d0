#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

#include "runtime/os/os.h"

static pthread_mutex_t locks[LOCK_COUNT] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER,
                                            PTHREAD_MUTEX_INITIALIZER};

void take_lock(Lock lock) { pthread_mutex_lock(&locks[lock]); }
void release_lock(Lock lock) { pthread_mutex_unlock(&locks[lock]); }

static void take_all(void) {
    for (Lock lock = 0; lock < LOCK_COUNT; lock++) take_lock(lock);
}

static void release_all(void) {
    for (Lock lock = 0; lock < LOCK_COUNT; lock++) release_lock(lock);
}

/* Waking a sleeper costs about this long, and a plan's routines follow each other at once. */
static const double SPIN_SECONDS = 100e-6;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t wake, finished;
    pthread_t workers[MAX_THREADS];
    size_t worker_count;
    bool taken, stopping;
    void (*job)(void *, size_t);
    void *argument;
    size_t count;
    fenv_t environment; /* the caller's rounding and traps, which hold for all of its work */
    atomic_size_t unclaimed, unfinished; /* changed under the lock, watched without it */
} Pool;

#define EMPTY_POOL                                                                                 \
    {                                                                                              \
        .lock = PTHREAD_MUTEX_INITIALIZER, .wake = PTHREAD_COND_INITIALIZER,                       \
        .finished = PTHREAD_COND_INITIALIZER                                                       \
    }
static Pool pool = EMPTY_POOL;

/* These two are entered and left with the lock held. */
static void spin_until(const atomic_size_t *counter, bool zero) {
    pthread_mutex_unlock(&pool.lock);
    for (const double end = clock_seconds() + SPIN_SECONDS;
         !*counter != zero && clock_seconds() < end;)
        continue;
    pthread_mutex_lock(&pool.lock);
}

static void run_unclaimed(bool as_worker) {
    while (pool.unclaimed) {
        const size_t index = pool.count - pool.unclaimed--;
        pthread_mutex_unlock(&pool.lock);
        if (as_worker) (void)fesetenv(&pool.environment);
        pool.job(pool.argument, index);
        if (as_worker) (void)fesetenv(FE_DFL_ENV);
        pthread_mutex_lock(&pool.lock);
        if (!--pool.unfinished) pthread_cond_signal(&pool.finished);
    }
}

static void *work(void *unused) {
    (void)fesetenv(FE_DFL_ENV);
    pthread_mutex_lock(&pool.lock);
    while (!pool.stopping) {
        run_unclaimed(true);
        spin_until(&pool.unclaimed, false);
        while (!pool.unclaimed && !pool.stopping) pthread_cond_wait(&pool.wake, &pool.lock);
    }
    pthread_mutex_unlock(&pool.lock);
    return unused;
}

/* The child of a fork has none of the workers. */
static void forget_workers(void) { pool = (Pool)EMPTY_POOL; }

static __attribute__((constructor)) void watch_forks(void) {
    pthread_atfork(take_all, release_all, release_all);
    pthread_atfork(NULL, NULL, forget_workers);
}

static __attribute__((destructor)) void stop_workers(void) {
    pthread_mutex_lock(&pool.lock);
    pool.stopping = true;
    pthread_cond_broadcast(&pool.wake);
    pthread_mutex_unlock(&pool.lock);
    for (size_t i = 0; i < pool.worker_count; i++) pthread_join(pool.workers[i], NULL);
}

/* Workers block the signals sent to the process, so that those stay on the host's own threads. A
 * signal that an instruction raises has nowhere else to go: blocked, it would kill the process. */
static void start_workers(size_t wanted) {
    static const int FAULTS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++) sigdelset(&blocked, FAULTS[i]);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    while (pool.worker_count < wanted &&
           !pthread_create(&pool.workers[pool.worker_count], NULL, work, NULL))
        pool.worker_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void pool_parallel_for(void *context, void (*job)(void *, size_t), void *argument, size_t count) {
    (void)context;
    pthread_mutex_lock(&pool.lock);
    if (pool.taken || pool.stopping) {
        pthread_mutex_unlock(&pool.lock);
        for (size_t i = 0; i < count; i++) job(argument, i);
        return;
    }
    if (pool.worker_count + 1 < count) start_workers(count - 1);
    pool.taken = true;
    pool.job = job;
    pool.argument = argument;
    (void)fegetenv(&pool.environment);
    pool.unclaimed = pool.unfinished = pool.count = count;
    pthread_cond_broadcast(&pool.wake);
    run_unclaimed(false);
    spin_until(&pool.unfinished, true);
    while (pool.unfinished) pthread_cond_wait(&pool.finished, &pool.lock);
    pool.taken = false;
    pthread_mutex_unlock(&pool.lock);
}
