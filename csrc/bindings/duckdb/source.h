/* Where a database's model comes from. */
#ifndef TER_DUCKDB_SOURCE_H
#define TER_DUCKDB_SOURCE_H

#include "translit_er.h"

#define TER_EXPORTED __attribute__((visibility("default")))

/* LOAD takes no arguments, so Python lends a model just before it, and NULL just after. */
TER_EXPORTED void translit_er_lend_model(const void *bytes, size_t size);

/* A copy of the lent model, or else of the one that was installed inside the extension's file. The
 * caller frees it. TER_MODEL_FOREIGN means that there is neither. */
ter_status ter_source_read(void **bytes, size_t *size);

#endif
