/* What the batch functions share: going through a column's rows and writing an output. */
#ifndef TER_ROWS_H
#define TER_ROWS_H

#include "text/name.h"
#include "columns/column.h"

/* A column's current name. The same value is not read twice in a row. */
typedef struct {
    const ter_column *column;
    ter_name_parser *read;
    int64_t place;
    int status; /* a ter_status or TER_NULL_ROW */
    ter_name name;
} ter_reader;

void ter_reader_start(ter_reader *reader, const ter_column *column);

/* Returns the row's status. A row that cannot be read leaves an empty name. */
int ter_reader_move(const ter_model *model, ter_reader *reader, int64_t row);

/* Asks for the memory of some that soon follow the first of these rows. */
void ter_column_foresee(const ter_column *column, const uint32_t *rows, int64_t count);

/* Room for `size` more bytes at the output's end, or NULL. The caller adds what it used to the size. */
char *ter_output_room(ter_output *output, size_t size);

ter_status ter_output_add(ter_output *output, const void *bytes, size_t size);

/* Append what ter_name_write_identity and ter_name_pack write. */
ter_status ter_put_identity(const ter_name *name, ter_output *output);
ter_status ter_put_packed(const ter_name *name, ter_output *output);

#endif
