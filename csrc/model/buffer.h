/* Memory that grows. */
#ifndef TER_BUFFER_H
#define TER_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* Grows to the largest size asked for and stays, so a run of pairs allocates almost never. */
typedef struct {
    void *data;
    size_t capacity;
} ter_buffer;

/* Makes room for `size` bytes and keeps the contents. False when out of memory. */
bool ter_buffer_reserve(ter_buffer *buffer, size_t size);

#endif
