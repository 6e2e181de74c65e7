#include "scratch.h"

#include <stdlib.h>

bool ter_buffer_reserve(ter_buffer *buffer, size_t size) {
    if (size <= buffer->capacity) return true;
    size_t capacity = size > 2 * buffer->capacity ? size : 2 * buffer->capacity;
    void *data = realloc(buffer->data, capacity);
    if (!data) return false;
    *buffer = (ter_buffer){data, capacity};
    return true;
}

ter_scratch *ter_scratch_new(void) { return calloc(1, sizeof(ter_scratch)); }

void ter_scratch_free(ter_scratch *scratch) {
    if (!scratch) return;
    for (int side = 0; side < 2; side++) {
        free(scratch->places[side].data);
        free(scratch->nodes[side].data);
    }
    free(scratch->cells.data);
    free(scratch->steps.data);
    free(scratch->json.data);
    free(scratch);
}
