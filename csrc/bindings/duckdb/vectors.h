/* DuckDB's vectors and types. */
#ifndef TER_DUCKDB_VECTORS_H
#define TER_DUCKDB_VECTORS_H

#include "bindings/duckdb/api.h"
#include "columns/column.h"

static inline const char *ter_bytes_of(const duck_string *text) {
    return text->near.size <= DUCK_INLINE_SIZE ? text->near.text : text->far.text;
}

bool ter_is_null(duck_vector *vector, uint64_t row);
ter_text ter_text_at(duck_vector *vector, uint64_t row);

/* A NULL list is empty. */
duck_list ter_list_at(duck_vector *vector, uint64_t row);

void ter_put_null(duck_vector *vector, uint64_t row);
void ter_put_text(duck_vector *vector, uint64_t row, ter_text text);

/* Gives the row a list of so many items, from `first` on in the child vector, which may move. */
bool ter_make_list(duck_vector *vector, uint64_t row, uint64_t count, uint64_t *first);

/* These use up the types that they are given. */
duck_type *ter_list_type(duck_type *item);
duck_type *ter_struct_type(duck_type **fields, const char **names, uint64_t count);
void ter_add_parameter(duck_function *function, duck_type *type);
void ter_set_result(duck_function *function, duck_type *type);

#endif
