#include "job/workers.h"

#include <stdlib.h>
#include <sys/time.h>

#include "job/state.h"

#define STACK_SIZE (8 << 20) /* a Mac's default is too small for several parsed names */
#define MICROSECONDS_BETWEEN_ASKING 50000

/* One call of ter_in_parallel. */
typedef struct ter_shift {
    ter_task *task;
    void *context;
    atomic_size_t next;
    size_t stop, grain;
    bool is_shared;
    int helping; /* threads that have not ended */
    pthread_mutex_t lock;
    pthread_cond_t has_ended;
} shift;

bool ter_goes_on(ter_job *job) {
    const ter_job_settings *settings = &job->settings;
    if (!ter_has_failed(job) && settings->watcher &&
        !settings->watcher(settings->context, job->done, job->total))
        ter_fail(job, TER_STOPPED);
    return !ter_has_failed(job);
}

bool ter_worker_goes_on(ter_worker *worker) {
    return worker == worker->job->workers ? ter_goes_on(worker->job) : !ter_has_failed(worker->job);
}

void ter_expect_names(ter_job *job, size_t total) {
    job->done = 0;
    job->total = (int64_t)total;
}

void ter_count_names(ter_job *job, size_t done) { job->done += (int64_t)done; }

static void free_scratch(void *scratch) { ter_scratch_free(scratch); }

ter_scratch *ter_scratch_of(ter_worker *worker) {
    if (worker->scratch) return worker->scratch;
    ter_scratch *scratch = ter_scratch_new();
    return worker->scratch = ter_adopt(worker->job, scratch, 0, free_scratch) ? scratch : NULL;
}

void ter_append_shared(ter_worker *worker, ter_list *list, const void *items, size_t count, size_t size) {
    if (worker->shift->is_shared) pthread_mutex_lock(&worker->shift->lock);
    ter_append(worker->job, list, items, count, size);
    if (worker->shift->is_shared) pthread_mutex_unlock(&worker->shift->lock);
}

static void work(ter_worker *worker) {
    shift *own = worker->shift;
    for (size_t first; (first = atomic_fetch_add(&own->next, own->grain)) < own->stop;) {
        worker->output.size = 0;
        own->task(worker, own->context, first,
                  own->stop - first < own->grain ? own->stop : first + own->grain);
        if (!ter_worker_goes_on(worker)) break;
    }
}

static void *help(void *given) {
    ter_worker *worker = given;
    work(worker);
    pthread_mutex_lock(&worker->shift->lock);
    worker->shift->helping--;
    pthread_cond_signal(&worker->shift->has_ended);
    pthread_mutex_unlock(&worker->shift->lock);
    return NULL;
}

/* Another thread may have drawn a long task, and the watcher must be able to stop that too. */
static void await_helpers(ter_job *job, shift *own) {
    for (bool is_over = false; !is_over; ter_goes_on(job)) {
        struct timeval now;
        gettimeofday(&now, NULL);
        long microseconds = now.tv_usec + MICROSECONDS_BETWEEN_ASKING;
        struct timespec until = {now.tv_sec + microseconds / 1000000, microseconds % 1000000 * 1000};
        pthread_mutex_lock(&own->lock);
        if (own->helping) pthread_cond_timedwait(&own->has_ended, &own->lock, &until);
        is_over = !own->helping;
        pthread_mutex_unlock(&own->lock);
    }
}

/* A thread that cannot be started leaves its share to the others. */
static void work_together(ter_job *job, shift *own, size_t helpers) {
    pthread_t *threads = TER_NEW(job, pthread_t, helpers);
    pthread_attr_t attributes;
    size_t started = 0;
    if (threads && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_SIZE);
        own->is_shared = true;
        pthread_mutex_lock(&own->lock);
        while (started < helpers &&
               pthread_create(&threads[started], &attributes, help, &job->workers[started + 1]) == 0)
            own->helping = (int)++started;
        pthread_mutex_unlock(&own->lock);
        pthread_attr_destroy(&attributes);
    }
    if (threads) work(job->workers);
    await_helpers(job, own);
    while (started) pthread_join(threads[--started], NULL);
    ter_release(job, threads);
    pthread_cond_destroy(&own->has_ended);
    pthread_mutex_destroy(&own->lock);
}

typedef struct {
    int count;
    ter_worker workers[];
} crew;

static void dismiss(void *given) {
    crew *all = given;
    for (int at = 0; at < all->count; at++) ter_output_free(&all->workers[at].output);
    free(all);
}

static void hire(ter_job *job) {
    crew *all = calloc(1, sizeof *all + (size_t)job->settings.threads * sizeof(ter_worker));
    if (!ter_adopt(job, all, 0, dismiss)) return;
    for (; all->count < job->settings.threads; all->count++) all->workers[all->count].job = job;
    job->workers = all->workers;
}

void ter_in_parallel(ter_job *job, size_t first, size_t stop, size_t grain, ter_task *task, void *context) {
    if (!job->workers) hire(job);
    if (ter_has_failed(job) || first >= stop) return;
    shift own = {
        task, context, first, stop, grain, false, 0, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    size_t helpers = (stop - first - 1) / grain;
    if (helpers >= (size_t)job->settings.threads) helpers = (size_t)job->settings.threads - 1;
    for (size_t at = 0; at <= helpers; at++) job->workers[at].shift = &own;
    if (helpers)
        work_together(job, &own, helpers);
    else
        work(job->workers);
    for (size_t at = 0; at <= helpers; at++) job->workers[at].shift = NULL;
}
