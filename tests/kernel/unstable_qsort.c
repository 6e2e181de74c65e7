/* A qsort that reverses the order of equal items. glibc's mostly keeps it; macOS's and musl's do not. */
#include <stddef.h>

static void swap(char *a, char *b, size_t size) {
    for (size_t at = 0; at < size; at++) {
        char kept = a[at];
        a[at] = b[at];
        b[at] = kept;
    }
}

void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    char *first = items;
    for (size_t next = 1; next < count; next++)
        for (char *item = first + next * size; item > first && compare(item - size, item) >= 0; item -= size)
            swap(item - size, item, size);
}
