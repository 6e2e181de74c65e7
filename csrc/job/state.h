/* What the files of this folder know of a job. */
#ifndef TER_JOB_STATE_H
#define TER_JOB_STATE_H

#include <pthread.h>
#include <stdatomic.h>

#include "job/job.h"

/* Stands before each piece of a job's memory. */
typedef struct ter_piece {
    _Alignas(max_align_t) struct ter_piece *previous;
    struct ter_piece *next;
    size_t size;
    void (*destroy)(void *); /* if set, the piece holds a pointer to an adopted object */
} ter_piece;

struct ter_job {
    ter_job_settings settings;
    _Atomic ter_status status;
    pthread_mutex_t memory_lock;
    ter_piece pieces; /* the head of a ring */
    size_t held;
    _Atomic int64_t done;
    int64_t total;
    struct ter_worker *workers;
};

#endif
