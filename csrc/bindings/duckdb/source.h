/* Where a database's model comes from. */
#ifndef TER_DUCKDB_SOURCE_H
#define TER_DUCKDB_SOURCE_H

#include "translit_er.h"

#define TER_EXPORTED __attribute__((visibility("default")))

/* LOAD takes no arguments, so Python lends a model just before it, and NULL just after. The bytes must stay
 * for as long as the process. */
TER_EXPORTED void translit_er_lend_model(const void *bytes, size_t size);

typedef struct {
    void *memory; /* for the caller to free */
    const void *model;
    size_t model_size;
    const char *macros; /* the SQL that adds them, behind the model. NULL where Python adds them. */
} ter_source;

/* The lent model, or else a copy of the one that was installed inside the extension's file.
 * TER_MODEL_FOREIGN means that there is neither. */
ter_status ter_source_read(ter_source *source);

#endif
