/* Columns of text that a job builds and numbers. */
#ifndef TER_JOB_TEXTS_H
#define TER_JOB_TEXTS_H

#include "columns/rows.h"
#include "job/memory.h"

#define TER_NONE (-1) /* in place of a number that counts from 0 */

/* Start it zeroed. */
typedef struct {
    ter_list offsets, bytes, validity;
    size_t count;
} ter_texts;

/* A NULL text adds a null. */
void ter_texts_add(ter_job *job, ter_texts *texts, const char *text, size_t size);

/* Valid until the next text is added. */
ter_column ter_texts_column(const ter_texts *texts);

void ter_texts_release(ter_job *job, const ter_texts *texts);

/* Appends what a name yields. */
typedef ter_status ter_name_writer(const ter_name *name, ter_output *output);

/* What each of a column's names yields, or null. Unless NULL, `statuses` gets those of ter_reader_move. */
ter_texts ter_texts_of_names(ter_job *job, const ter_column *names, size_t count, ter_name_writer *write,
                             uint8_t *statuses);

/* The distinct texts of a column, numbered in the order of their bytes. */
typedef struct {
    size_t count;
    int32_t *of_row;    /* TER_NONE for a null */
    uint32_t *examples; /* the last row of each */
} ter_ranks;

ter_ranks ter_rank_texts(ter_job *job, const ter_column *texts, size_t count);

void ter_ranks_release(ter_job *job, ter_ranks ranks);

/* Negative if the first comes first, as from memcmp. */
int ter_order_of_texts(ter_text a, ter_text b);

#endif
