/* Sorting that the watcher can stop, and that gives the same order with every C library. */
#ifndef TER_JOB_SORT_H
#define TER_JOB_SORT_H

#include <string.h>

#include "job/workers.h"
#include "model/inline.h"

typedef bool ter_precedes(const void *a, const void *b, const void *context);

/* For a ter_precedes that goes by one key after another. */
#define TER_DECIDE_BY(a, b)                                                                                  \
    if ((a) != (b)) return (a) < (b)

/* A merge sort, so equal items keep their order. */
TER_INLINE void ter_sort(ter_job *job, void *items, size_t count, size_t size, ter_precedes *precedes,
                         const void *context) {
    if (count < 2) return;
    char *spare = ter_allocate(job, count, size), *from = items, *to = spare;
    for (size_t run = 1; run < count && (count < 4096 ? !ter_has_failed(job) : ter_goes_on(job)); run *= 2) {
        for (size_t low = 0; low < count; low += 2 * run) {
            size_t middle = low + run < count ? low + run : count,
                   high = middle + run < count ? middle + run : count;
            size_t a = low, b = middle, out = low;
            while (a < middle && b < high) {
                bool takes_later = precedes(from + b * size, from + a * size, context);
                memcpy(to + out++ * size, from + (takes_later ? b++ : a++) * size, size);
            }
            memcpy(to + out * size, from + (a < middle ? a : b) * size, (high - out) * size);
        }
        char *merged = to;
        to = from;
        from = merged;
    }
    if (from != items) memcpy(items, from, count * size);
    ter_release(job, spare);
}

/* In place, on all of the job's threads. */
void ter_sort_numbers(ter_job *job, uint64_t *numbers, size_t count);

/* Items by their group, and within a group in rising order. Those of group i lie from starts[i] to
 * starts[i + 1]. */
typedef struct {
    uint32_t *items, *starts;
} ter_groups;

/* Leaves out the items whose group is negative. */
ter_groups ter_group(ter_job *job, const int32_t *group_of, size_t count, size_t groups);

void ter_groups_release(ter_job *job, ter_groups groups);

#endif
