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

static int64_t place_of(const ter_column *column, int64_t row) {
    return column->start + (column->constant ? 0 : column->picks ? column->picks[row] : row);
}

static inline ter_text text_at(const ter_column *column, int64_t place) {
    if (column->validity && !(column->validity[place / 8] >> place % 8 & 1)) return (ter_text){NULL, 0};
    int64_t start = offset_at(column, place), size = offset_at(column, place + 1) - start;
    return (ter_text){size ? column->text + start : "", (size_t)size};
}

ter_text ter_column_text(const ter_column *column, int64_t row) {
    return text_at(column, place_of(column, row));
}

int ter_reader_move(const ter_model *model, ter_reader *reader, int64_t row) {
    int64_t place = place_of(reader->column, row);
    if (place == reader->place) return reader->status;
    reader->place = place;
    ter_text text = text_at(reader->column, place);
    if (reader->column->packed && text.size) {
        ter_name_unpack(text.bytes, &reader->name);
        return reader->status = TER_OK;
    }
    ter_status status = reader->read(model, text.bytes ? text.bytes : "", text.size, &reader->name);
    return reader->status = text.bytes ? (int)status : TER_NULL_ROW;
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

ter_status ter_put_identity(const ter_name *name, ter_output *output) {
    char *room = ter_output_room(output, TER_MOST_IDENTITY_BYTES(name));
    if (!room) return TER_NO_MEMORY;
    output->size += ter_name_write_identity(name, room);
    return TER_OK;
}

ter_status ter_put_packed(const ter_name *name, ter_output *output) {
    char *room = ter_output_room(output, ter_name_pack(name, NULL));
    if (!room) return TER_NO_MEMORY;
    output->size += ter_name_pack(name, room);
    return TER_OK;
}

void ter_output_free(ter_output *output) {
    free(output->data);
    *output = (ter_output){NULL, 0, 0};
}
