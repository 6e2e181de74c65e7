/* The functions that the macros of sql/duckdb/jobs.sql call. Each takes whole tables, as lists of rows. */
#ifndef TER_DUCKDB_JOBS_H
#define TER_DUCKDB_JOBS_H

#include "bindings/duckdb/api.h"
#include "bindings/duckdb/engine.h"

bool ter_add_jobs(duck_connection *connection, ter_engine *engine);

#endif
