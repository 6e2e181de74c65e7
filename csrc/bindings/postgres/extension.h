/* What the files of the PostgreSQL extension share. */
#ifndef TER_POSTGRES_EXTENSION_H
#define TER_POSTGRES_EXTENSION_H

#include "postgres.h"

#include "fmgr.h"

#include "translit_er.h"

#if PG_VERSION_NUM < 150001
#error "translit_er needs PostgreSQL 15.1 or later"
#endif

/* No server encoding spends more than four bytes on a character. */
#define TER_PG_MAX_BYTES (4 * TER_MAX_CHARACTERS)

/* A text argument, prepared again only when its value changes. */
typedef struct {
    ter_status status; /* unless TER_OK, the name is empty */
    ter_name *name;
    int size;      /* of the text; negative while there is none */
    int key_count; /* negative until asked for */
    char text[TER_PG_MAX_BYTES];
    int64_t keys[TER_MAX_KEYS];
} ter_pg_argument;

/* What one call in a query keeps from row to row. */
typedef struct {
    const ter_model *model;
    uint64 generation;
    ter_scratch *scratch;
    Oid to_utf8; /* the conversion function, if the database needs one */
    ter_pg_argument arguments[2];
} ter_pg_call;

/* active_model.c */

/* Counts the models that this process has mapped. A model is gone once it moves on. */
extern uint64 ter_pg_generation;

/* Maps the installed file as it is now, in place of what was mapped. */
void ter_pg_map_model(int error_level);

/* The model of this database, which stays the same until the transaction ends. `caller` is any
 * function of the extension. */
const ter_model *ter_pg_model(Oid caller);

/* reindex.c */

/* Rebuilds the indexes that may hold results of another model, and returns how many. */
int32 ter_pg_reindex(void);

/* module.c */

extern double ter_pg_threshold;
extern int ter_pg_dedupe_memory; /* in kilobytes */

/* arguments.c */

/* Prepares the first `count` arguments. A name that cannot be read is left to the caller. */
ter_pg_call *ter_pg_prepare(FunctionCallInfo fcinfo, int count);

/* Fills in the argument's keys and returns their number. */
int ter_pg_keys(const ter_pg_call *call, ter_pg_argument *argument);

/* Raises the error for any status but TER_OK. */
void ter_pg_check(ter_status status);

#endif
