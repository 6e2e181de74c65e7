/* A job's threads. */
#ifndef TER_JOB_WORKERS_H
#define TER_JOB_WORKERS_H

#include "job/memory.h"

/* What one thread has for itself. The first worker is the thread that made the job. */
typedef struct ter_worker {
    ter_job *job;
    ter_scratch *scratch; /* see ter_scratch_of */
    ter_output output;
    struct ter_shift *shift;
} ter_worker;

/* NULL if the job has failed. */
ter_scratch *ter_scratch_of(ter_worker *worker);

typedef void ter_task(ter_worker *worker, void *context, size_t first, size_t stop);

/* Does the task for each `grain` of the items from `first` to `stop`, in any order. */
void ter_in_parallel(ter_job *job, size_t first, size_t stop, size_t grain, ter_task *task, void *context);

/* The same as ter_append, for a list that the workers share. */
void ter_append_shared(ter_worker *worker, ter_list *list, const void *items, size_t count, size_t size);

/* Asks the watcher. Only the thread that made the job may call it. */
bool ter_goes_on(ter_job *job);

/* The same for each round of a quick loop. */
static inline bool ter_goes_on_at(ter_job *job, size_t round) { return ++round % 4096 || ter_goes_on(job); }

/* The same within a long task. */
bool ter_worker_goes_on(ter_worker *worker);

/* What the watcher is told. */
void ter_expect_names(ter_job *job, size_t total);
void ter_count_names(ter_job *job, size_t done);

#endif
