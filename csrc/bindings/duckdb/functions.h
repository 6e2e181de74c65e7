/* The SQL functions, and how one of them runs over a chunk of rows. */
#ifndef TER_DUCKDB_FUNCTIONS_H
#define TER_DUCKDB_FUNCTIONS_H

#include "bindings/duckdb/api.h"
#include "bindings/duckdb/workspace.h"

typedef enum { TER_SQL_BOOLEAN, TER_SQL_DOUBLE, TER_SQL_TEXT, TER_SQL_KEYS } ter_sql_type;

typedef struct ter_sql_row ter_sql_row;

/* The parameters are the names, and then the threshold if there is one. */
typedef struct {
    const char *name;
    int name_count;
    bool takes_threshold;
    ter_sql_type result;
    ter_status (*put)(const ter_sql_row *);
} ter_sql_function;

/* Overloads are neighbours. The last entry has no name. */
extern const ter_sql_function TER_SQL_FUNCTIONS[];

/* Fills the result, with NULL wherever an argument is NULL. Stops at the first failure. */
ter_status ter_sql_run(const ter_sql_function *function, ter_workspace *workspace, duck_chunk *arguments,
                       duck_vector *result);

#endif
