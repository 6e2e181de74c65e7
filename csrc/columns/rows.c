#include "columns/rows.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_CAPACITY 4096
#define CACHE_LINE 64
#define LEAD 2 /* rows */

void ter_reader_start(ter_reader *reader, const ter_column *column) {
    reader->column = column;
    reader->read = ter_name_parse;
    reader->place = -1;
}

static int64_t offset_at(const ter_column *column, int64_t place) {
    return column->large ? ((const int64_t *)column->offsets)[place]
                         : ((const int32_t *)column->offsets)[place];
}

int ter_reader_move(const ter_model *model, ter_reader *reader, int64_t row) {
    const ter_column *column = reader->column;
    int64_t place = column->start + (column->constant ? 0 : column->picks ? column->picks[row] : row);
    if (place == reader->place) return reader->status;
    reader->place = place;
    bool is_null = column->validity && !(column->validity[place / 8] >> place % 8 & 1);
    int64_t start = offset_at(column, place), size = is_null ? 0 : offset_at(column, place + 1) - start;
    if (column->packed && size) {
        ter_name_unpack(column->text + start, &reader->name);
        return reader->status = TER_OK;
    }
    ter_status status = reader->read(model, size ? column->text + start : "", (size_t)size, &reader->name);
    return reader->status = is_null ? TER_NULL_ROW : (int)status;
}

void ter_column_foresee(const ter_column *column, const uint32_t *rows, int64_t count) {
    if (count <= 2 * LEAD) return;
    __builtin_prefetch((const char *)column->offsets +
                       (column->start + rows[2 * LEAD]) * (column->large ? 8 : 4));
    int64_t place = column->start + rows[LEAD], stop = offset_at(column, place + 1);
    for (int64_t at = offset_at(column, place); at < stop; at += CACHE_LINE)
        __builtin_prefetch(column->text + at);
}

char *ter_output_room(ter_output *output, size_t size) {
    if (!output->data || size > output->capacity - output->size) {
        size_t capacity = 2 * (output->size + size) + FIRST_CAPACITY;
        char *data = realloc(output->data, capacity);
        if (!data) return NULL;
        output->data = data;
        output->capacity = capacity;
    }
    return output->data + output->size;
}

ter_status ter_output_add(ter_output *output, const void *bytes, size_t size) {
    char *room = ter_output_room(output, size);
    if (!room) return TER_NO_MEMORY;
    memcpy(room, bytes, size);
    output->size += size;
    return TER_OK;
}

void ter_output_free(ter_output *output) {
    free(output->data);
    *output = (ter_output){NULL, 0, 0};
}
