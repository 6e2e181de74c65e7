/* Which model a database uses.
 *
 * The server has one model file, at a fixed place. Each database records the stamp of the model that its
 * indexes were built with, and no process computes anything there with another: not a connection that
 * still has an older file mapped, nor a parallel worker, nor a standby. The record changes only in the
 * transaction that rebuilds the indexes.
 *
 * The record is the body of the function translit_model(). Unlike a table's row, it is cached, is read
 * whatever the snapshot, and is not truncated or replicated along with the user's data. */
#include "bindings/postgres/extension.h"

#include <errno.h>
#include <string.h>

#include "access/htup.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/indexing.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "storage/lock.h"
#include "storage/lockdefs.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#define MODEL_FILE "extension/translit_er.model"
#define RECORD "translit_model"
#define BLANK_RECORD "SELECT NULL::text" /* as the extension's script creates it */

PG_FUNCTION_INFO_V1(translit_adopt_model);

uint64 ter_pg_generation;

static ter_model *mapped;
static char mapped_record[64]; /* what a database that uses the mapped model has on record */

void ter_pg_map_model(int error_level) {
    char folder[MAXPGPATH], path[MAXPGPATH];
    get_share_path(my_exec_path, folder);
    join_path_components(path, folder, MODEL_FILE);

    ter_model *model;
    ter_status status = ter_model_open(path, &model);
    if (status != TER_OK) {
        const char *cause = status == TER_MODEL_UNREADABLE ? strerror(errno) : ter_status_text(status);
        ereport(error_level, errcode(ERRCODE_CONFIG_FILE_ERROR),
                errmsg("cannot load the model %s: %s", path, cause),
                errhint("Run \"translit-er install postgres\" again."));
        return;
    }
    ter_model_close(mapped);
    mapped = model;
    ter_pg_generation++;
    snprintf(mapped_record, sizeof mapped_record, "SELECT '%s'::text", ter_model_stamp(model));
}

static Oid find_record(Oid schema) {
    Oid record = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(RECORD),
                                 PointerGetDatum(buildoidvector(NULL, 0)), ObjectIdGetDatum(schema));
    if (!OidIsValid(record))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("the function " RECORD "() is missing from the schema of translit_er"));
    return record;
}

static char *read_record(Oid record) {
    HeapTuple function = SearchSysCache1(PROCOID, ObjectIdGetDatum(record));
    if (!HeapTupleIsValid(function)) elog(ERROR, "cache lookup failed for function %u", record);
    bool is_null;
    char *body = TextDatumGetCString(SysCacheGetAttr(PROCOID, function, Anum_pg_proc_prosrc, &is_null));
    ReleaseSysCache(function);
    return body;
}

/* Keeps the record as it is until the transaction ends. Waiting would deadlock with a change of model,
 * because the caller already holds the locks that REINDEX needs. */
static void hold_record(Oid record) {
    LOCKTAG tag;
    SET_LOCKTAG_OBJECT(tag, MyDatabaseId, ProcedureRelationId, record, 0);
    if (LockAcquire(&tag, AccessShareLock, false, true) == LOCKACQUIRE_NOT_AVAIL)
        ereport(ERROR, errcode(ERRCODE_LOCK_NOT_AVAILABLE),
                errmsg("the translit_er model of this database is being changed"),
                errhint("Try again when that has finished."));
    AcceptInvalidationMessages();
}

static const char *quoted_schema(Oid schema) { return quote_identifier(get_namespace_name(schema)); }

const ter_model *ter_pg_model(Oid caller) {
    Oid schema = get_func_namespace(caller), record = find_record(schema);
    hold_record(record);
    const char *wanted = read_record(record);
    if (strcmp(wanted, mapped_record) != 0) ter_pg_map_model(ERROR);
    if (strcmp(wanted, mapped_record) != 0)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the installed translit_er model is not the one that this database uses"),
                errhint("To switch to it and REINDEX what depends on it, run as a superuser: "
                        "SELECT %s.translit_adopt_model();",
                        quoted_schema(schema)));
    return mapped;
}

/* Not by CREATE OR REPLACE, which would depend on the search path and run the user's event triggers. */
static void write_record(Oid record) {
    Relation functions = table_open(ProcedureRelationId, RowExclusiveLock);
    HeapTuple function = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(record));
    if (!HeapTupleIsValid(function)) elog(ERROR, "cache lookup failed for function %u", record);
    int column = Anum_pg_proc_prosrc;
    Datum body = CStringGetTextDatum(mapped_record);
    bool is_null = false;
    function = heap_modify_tuple_by_cols(function, RelationGetDescr(functions), 1, &column, &body, &is_null);
    CatalogTupleUpdate(functions, &function->t_self, function);
    table_close(functions, RowExclusiveLock);

    /* Cached plans hold results of the old model as constants. A change to the schemas drops them all. */
    CacheInvalidateCatalog(NamespaceRelationId);
    CommandCounterIncrement();
}

/* Switches the database to the installed model and returns how many indexes it rebuilt. */
Datum translit_adopt_model(PG_FUNCTION_ARGS) {
    if (!superuser())
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("only a superuser can change the translit_er model"));
    Oid record = find_record(get_func_namespace(fcinfo->flinfo->fn_oid));
    ter_pg_map_model(ERROR);
    if (strcmp(read_record(record), mapped_record) == 0) PG_RETURN_INT32(0);
    PreventCommandIfReadOnly("translit_adopt_model()");

    /* Waits for every transaction that has used the old model, perhaps to create an index. */
    LockDatabaseObject(ProcedureRelationId, record, 0, AccessExclusiveLock);
    bool has_users = strcmp(read_record(record), BLANK_RECORD) != 0;
    /* An older snapshot would hide such an index. */
    if (has_users && IsolationUsesXactSnapshot())
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("the translit_er model can be changed only in a READ COMMITTED transaction"),
                errhint("Start one with: BEGIN ISOLATION LEVEL READ COMMITTED;"));

    write_record(record);
    PG_RETURN_INT32(has_users ? ter_pg_reindex() : 0);
}
