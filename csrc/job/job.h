/* A job is work on whole tables. It has threads, can be stopped, and owns all the memory that it hands out.
 *
 * Its first failure stays. From then on its functions return at once, and their results mean nothing. */
#ifndef TER_JOB_H
#define TER_JOB_H

#include "columns/column.h"

typedef struct ter_job ter_job;

/* Called often, on the thread that made the job, with the number of names compared and their total. It stops
 * the job by returning false. If the job has one thread, it may also jump out of it. */
typedef bool ter_watcher(void *context, int64_t done, int64_t total);

typedef struct {
    const ter_model *model;
    double threshold;
    int threads;
    size_t memory_limit;  /* in bytes, or 0 for none */
    ter_watcher *watcher; /* may be NULL */
    void *context;
} ter_job_settings;

/* A growing array in a job's memory. Start it zeroed. */
typedef struct {
    void *items;
    size_t count, capacity;
} ter_list;

/* NULL without memory. */
ter_job *ter_job_new(const ter_job_settings *settings);

/* Frees the job's results too. */
void ter_job_free(ter_job *job);

ter_status ter_job_status(const ter_job *job);

#endif
