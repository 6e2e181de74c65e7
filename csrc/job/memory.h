/* A job's memory. Any of its threads may ask for some. */
#ifndef TER_JOB_MEMORY_H
#define TER_JOB_MEMORY_H

#include "job/job.h"

void ter_fail(ter_job *job, ter_status cause); /* TER_OK is no failure */

static inline bool ter_has_failed(const ter_job *job) { return ter_job_status(job) != TER_OK; }

const ter_job_settings *ter_settings_of(const ter_job *job);

/* Zeroed memory. It is NULL only if the job has failed, so one check serves several calls. */
void *ter_allocate(ter_job *job, size_t count, size_t size);

#define TER_NEW(job, type, count) ((type *)ter_allocate(job, count, sizeof(type)))

/* Gives memory back before the job's end. NULL is allowed. */
void ter_release(ter_job *job, const void *memory);

/* The same for several pieces. */
void ter_release_all(ter_job *job, const void *const *pieces, size_t count);

#define TER_RELEASE(job, ...)                                                                                \
    ter_release_all(job, (const void *[]){__VA_ARGS__}, sizeof (const void *[]){__VA_ARGS__} / sizeof(void *))

/* Makes the job own an object of about `size` bytes, and returns a deed for ter_release. A NULL object fails
 * the job. If the job has failed, the object is destroyed at once. */
void *ter_adopt(ter_job *job, void *object, size_t size, void (*destroy)(void *));

/* Adds items and returns the first, or NULL if the job has failed. Without `items` they are left unset. */
void *ter_append(ter_job *job, ter_list *list, const void *items, size_t count, size_t size);

#define TER_PUSH(job, list, type, ...) ter_append(job, list, &(type){__VA_ARGS__}, 1, sizeof(type))

#endif
