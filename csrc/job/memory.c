#include "job/memory.h"

#include <stdlib.h>
#include <string.h>

#include "job/state.h"

#define FIRST_CAPACITY 16
#define DOUBLED_UP_TO (1 << 20) /* bytes. Beyond, spare room would count too much against the limit. */

ter_job *ter_job_new(const ter_job_settings *settings) {
    ter_job *job = calloc(1, sizeof *job);
    if (!job || pthread_mutex_init(&job->memory_lock, NULL) != 0) {
        free(job);
        return NULL;
    }
    job->settings = *settings;
    if (settings->threads < 1) job->settings.threads = 1;
    job->pieces.previous = job->pieces.next = &job->pieces;
    return job;
}

void ter_job_free(ter_job *job) {
    if (!job) return;
    while (job->pieces.next != &job->pieces) ter_release(job, job->pieces.next + 1);
    pthread_mutex_destroy(&job->memory_lock);
    free(job);
}

ter_status ter_job_status(const ter_job *job) { return job->status; }

const ter_job_settings *ter_settings_of(const ter_job *job) { return &job->settings; }

void ter_fail(ter_job *job, ter_status cause) {
    ter_status none = TER_OK;
    if (cause != TER_OK) atomic_compare_exchange_strong(&job->status, &none, cause);
}

static void chain(ter_job *job, ter_piece *piece) {
    piece->previous = &job->pieces;
    piece->next = job->pieces.next;
    piece->previous->next = piece->next->previous = piece;
    job->held += piece->size;
}

static void unchain(ter_job *job, ter_piece *piece) {
    piece->previous->next = piece->next;
    piece->next->previous = piece->previous;
    job->held -= piece->size;
}

/* A piece of `size` bytes that counts as `counted`, in place of `old`. After a failure `old` stays. */
static void *resize(ter_job *job, void *old, size_t size, size_t counted) {
    ter_piece *piece = old ? (ter_piece *)old - 1 : NULL, *resized = NULL;
    size_t limit = job->settings.memory_limit;
    pthread_mutex_lock(&job->memory_lock);
    if (piece) unchain(job, piece);
    if (limit && (counted > limit || job->held > limit - counted)) ter_fail(job, TER_OVER_MEMORY_LIMIT);
    if (!ter_has_failed(job))
        resized = piece ? realloc(piece, sizeof *piece + size) : calloc(1, sizeof *piece + size);
    if (resized) (piece = resized)->size = counted;
    if (piece) chain(job, piece);
    pthread_mutex_unlock(&job->memory_lock);
    if (!resized) ter_fail(job, TER_NO_MEMORY);
    return resized ? resized + 1 : NULL;
}

static bool is_too_much(ter_job *job, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 4 / size) ter_fail(job, TER_NO_MEMORY);
    return ter_has_failed(job);
}

void *ter_allocate(ter_job *job, size_t count, size_t size) {
    return is_too_much(job, count, size) ? NULL : resize(job, NULL, count * size, count * size);
}

void ter_release(ter_job *job, const void *memory) {
    if (!memory) return;
    ter_piece *piece = (ter_piece *)memory - 1;
    pthread_mutex_lock(&job->memory_lock);
    unchain(job, piece);
    pthread_mutex_unlock(&job->memory_lock);
    if (piece->destroy) piece->destroy(*(void *const *)memory);
    free(piece);
}

void ter_release_all(ter_job *job, const void *const *pieces, size_t count) {
    for (size_t at = 0; at < count; at++) ter_release(job, pieces[at]);
}

void *ter_adopt(ter_job *job, void *object, size_t size, void (*destroy)(void *)) {
    if (!object) ter_fail(job, TER_NO_MEMORY);
    void **deed = resize(job, NULL, sizeof *deed, size);
    if (deed) {
        *deed = object;
        ((ter_piece *)(void *)deed - 1)->destroy = destroy;
    } else if (object) {
        destroy(object);
    }
    return deed;
}

void *ter_append(ter_job *job, ter_list *list, const void *items, size_t count, size_t size) {
    if (!list->items || count > list->capacity - list->count) {
        size_t needed = list->count + count;
        if (is_too_much(job, needed, size)) return NULL;
        size_t capacity = needed + (needed * size < DOUBLED_UP_TO ? needed + FIRST_CAPACITY : needed / 8);
        void *grown = resize(job, list->items, capacity * size, capacity * size);
        if (!grown) return NULL;
        list->items = grown;
        list->capacity = capacity;
    }
    char *first = (char *)list->items + list->count * size;
    if (items) memcpy(first, items, count * size);
    list->count += count;
    return first;
}
