#include "job/sort.h"

#define BYTE_VALUES 256
#define TOP_BYTE 56
#define FEW 48

/* Orders the numbers by the byte at this shift. Those with byte i then lie from starts[i] to starts[i + 1].
 */
static void deal(uint64_t *numbers, size_t count, int shift, size_t starts[BYTE_VALUES + 1]) {
    size_t next[BYTE_VALUES] = {0};
    for (size_t at = 0; at < count; at++) next[(uint8_t)(numbers[at] >> shift)]++;
    starts[0] = 0;
    for (int byte = 0; byte < BYTE_VALUES; byte++) {
        starts[byte + 1] = starts[byte] + next[byte];
        next[byte] = starts[byte];
    }
    /* Each swap puts one number in its place. Going on to the next lets the waits for memory overlap. */
    for (bool is_dealt = false; !is_dealt;) {
        is_dealt = true;
        for (int byte = 0; byte < BYTE_VALUES; byte++) {
            for (size_t at = next[byte]; at < starts[byte + 1]; at++) {
                uint64_t number = numbers[at], *home = &numbers[next[(uint8_t)(number >> shift)]++];
                numbers[at] = *home;
                *home = number;
            }
            is_dealt &= next[byte] == starts[byte + 1];
        }
    }
}

static void sort_from(uint64_t *numbers, size_t count, int shift) {
    if (count <= FEW) {
        for (size_t sorted = 1; sorted < count; sorted++) {
            uint64_t next = numbers[sorted];
            size_t at = sorted;
            for (; at > 0 && numbers[at - 1] > next; at--) numbers[at] = numbers[at - 1];
            numbers[at] = next;
        }
        return;
    }
    size_t starts[BYTE_VALUES + 1];
    deal(numbers, count, shift, starts);
    for (int byte = 0; shift && byte < BYTE_VALUES; byte++)
        if (starts[byte + 1] - starts[byte] > 1)
            sort_from(numbers + starts[byte], starts[byte + 1] - starts[byte], shift - 8);
}

typedef struct {
    uint64_t *numbers;
    size_t starts[BYTE_VALUES + 1];
} dealt;

static void sort_heaps(ter_worker *worker, void *context, size_t first, size_t stop) {
    const dealt *heaps = context;
    (void)worker;
    for (const size_t *start = heaps->starts + first; start < heaps->starts + stop; start++)
        sort_from(heaps->numbers + *start, start[1] - *start, TOP_BYTE - 8);
}

void ter_sort_numbers(ter_job *job, uint64_t *numbers, size_t count) {
    if (ter_has_failed(job) || count < 2) return;
    dealt heaps = {.numbers = numbers};
    deal(numbers, count, TOP_BYTE, heaps.starts);
    ter_in_parallel(job, 0, BYTE_VALUES, count < 100000 ? BYTE_VALUES : 1, sort_heaps, &heaps);
}

ter_groups ter_group(ter_job *job, const int32_t *group_of, size_t count, size_t groups) {
    ter_groups found = {TER_NEW(job, uint32_t, count), TER_NEW(job, uint32_t, groups + 2)};
    if (ter_has_failed(job)) return found;
    for (size_t at = 0; at < count; at++)
        if (group_of[at] >= 0) found.starts[group_of[at] + 2]++;
    for (size_t group = 0; group < groups; group++) found.starts[group + 2] += found.starts[group + 1];
    for (size_t at = 0; at < count; at++)
        if (group_of[at] >= 0) found.items[found.starts[group_of[at] + 1]++] = (uint32_t)at;
    return found;
}

void ter_groups_release(ter_job *job, ter_groups groups) { TER_RELEASE(job, groups.items, groups.starts); }
