/* Arrow columns of names. Calls on them may run side by side on threads. */
#ifndef TER_COLUMN_H
#define TER_COLUMN_H

#include "translit_er.h"

/* The buffers of an Arrow string or large_string array. */
typedef struct {
    const uint8_t *validity; /* NULL if no value is null */
    const void *offsets;
    const char *text;
    int64_t start; /* the array's offset */
    bool large;
    bool packed;           /* the values are parsed names, as ter_name_pack writes them */
    bool constant;         /* every row is the first value */
    const uint32_t *picks; /* unless NULL, row i is value picks[i] */
} ter_column;

/* Text that lies elsewhere, with no NUL at its end. */
typedef struct {
    const char *bytes;
    size_t size;
} ter_text;

/* Its bytes are NULL for a null. */
ter_text ter_column_text(const ter_column *column, int64_t row);

/* Bytes that the kernel appends to. Start it zeroed. */
typedef struct {
    char *data;
    size_t size, capacity;
} ter_output;

void ter_output_free(ter_output *output);

/* In place of a ter_status. */
#define TER_NULL_ROW 255

/* Scores one name against many: those in the given rows of the column. A score under the threshold may come
 * out lower. A row that cannot be read scores 0. */
void ter_sim_many(const ter_model *model, const ter_name *name, const ter_column *others,
                  const uint32_t *rows, int64_t count, double threshold, ter_scratch *scratch,
                  double *scores);

/* The same for pairs of rows of two columns. It is quickest where equal left rows follow each other. */
void ter_sim_pairs(const ter_model *model, const ter_column *left, const ter_column *right,
                   const uint32_t *left_rows, const uint32_t *right_rows, int64_t count, double threshold,
                   ter_scratch *scratch, double *scores);

#endif
