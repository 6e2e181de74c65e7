#include "model/buffer.h"

#include <stdlib.h>

bool ter_buffer_reserve(ter_buffer *buffer, size_t size) {
    if (size <= buffer->capacity) return true;
    size_t capacity = size > 2 * buffer->capacity ? size : 2 * buffer->capacity;
    void *data = realloc(buffer->data, capacity);
    if (!data) return false;
    *buffer = (ter_buffer){data, capacity};
    return true;
}
