/* After a change of model: no index that holds results of the old one may stay in use.
 *
 * The catalogs do not record what the body of a user's function calls. So an index on any such function is
 * rebuilt. Only where that cannot be done does it matter whether the body names this extension. */
#include "bindings/postgres/extension.h"

#include "access/htup.h"
#include "access/xact.h"
#include "catalog/index.h"
#include "catalog/namespace.h"
#include "executor/spi.h"
#include "nodes/pg_list.h"
#include "storage/lmgr.h"
#include "storage/lockdefs.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"

/* `ours` is the extension's objects, and the functions and operators that lead to one, by a recorded
 * dependency or by a name in a function's body. Objects from OID 16384 up are not the server's own. */
static const char CANDIDATES[] =
    "WITH RECURSIVE ours (classid, objid) AS ("
    "  SELECT d.classid, d.objid FROM pg_depend d JOIN pg_extension e"
    "   ON (d.refclassid, d.refobjid, d.deptype) = ('pg_extension'::regclass, e.oid, 'e')"
    "  WHERE e.extname = 'translit_er'"
    " UNION"
    "  SELECT caller.* FROM ours, LATERAL ("
    "    SELECT d.classid, d.objid FROM pg_depend d"
    "    WHERE (d.refclassid, d.refobjid) = (ours.classid, ours.objid)"
    "     AND d.classid IN ('pg_proc'::regclass, 'pg_operator'::regclass, 'pg_opclass'::regclass)"
    "   UNION ALL"
    "    SELECT p.tableoid, p.oid FROM pg_proc p, ("
    "      SELECT lower(proname) FROM pg_proc WHERE (tableoid, oid) = (ours.classid, ours.objid)"
    "      UNION ALL SELECT oprname FROM pg_operator WHERE (tableoid, oid) = (ours.classid, ours.objid)"
    "    ) called (name)"
    "    WHERE p.oid >= 16384 AND CASE"
    "     WHEN name ~ '^[a-z0-9_]+$' THEN p.prosrc COLLATE \"C\" ~* ('[[:<:]]' || name || '[[:>:]]')"
    "     ELSE strpos(lower(p.prosrc), name) > 0 END"
    "  ) caller"
    ")"
    " SELECT i.oid, bool_or(ours.objid IS NOT NULL) FROM pg_class i"
    " JOIN pg_depend used ON (used.classid, used.objid) = (i.tableoid, i.oid)"
    " LEFT JOIN ours ON (ours.classid, ours.objid) = (used.refclassid, used.refobjid)"
    " WHERE i.relkind = 'i' AND (ours.objid IS NOT NULL"
    "  OR used.refclassid IN ('pg_proc'::regclass, 'pg_operator'::regclass) AND NOT EXISTS ("
    "   SELECT FROM pg_depend member"
    "   WHERE (member.classid, member.objid, member.deptype) = (used.refclassid, used.refobjid, 'e')))"
    " GROUP BY i.oid ORDER BY i.oid";

typedef struct {
    Oid oid;
    bool uses_model; /* as far as the catalogs and the functions' bodies show */
} candidate;

static void run(const char *statement) {
    int result = SPI_execute(statement, false, 0);
    if (result < 0) elog(ERROR, "%s: %s", statement, SPI_result_code_string(result));
}

static void set_for_now(const char *setting, const char *value) {
    set_config_option(setting, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
}

/* Only this query has a search path of its own. A user's function may need the caller's. */
static List *find_candidates(void) {
    int settings = NewGUCNestLevel();
    set_for_now("search_path", "pg_catalog, pg_temp");
    set_for_now("jit", "off"); /* a recursive query looks costly, and compiling it takes seconds */
    run(CANDIDATES);
    AtEOXact_GUC(true, settings);

    List *found = NIL;
    for (uint64 at = 0; at < SPI_processed; at++) {
        bool is_null;
        candidate *index = palloc(sizeof *index);
        HeapTuple row = SPI_tuptable->vals[at];
        index->oid = DatumGetObjectId(SPI_getbinval(row, SPI_tuptable->tupdesc, 1, &is_null));
        index->uses_model = DatumGetBool(SPI_getbinval(row, SPI_tuptable->tupdesc, 2, &is_null));
        found = lappend(found, index);
    }
    return found;
}

/* Takes REINDEX's lock on the table first, which waits for a concurrent build or drop to end.
 * No query reads an invalid index, and whatever failed when it was built would fail again. */
static bool lock_if_valid(Oid index) {
    Oid table = IndexGetRelation(index, true);
    if (!OidIsValid(table)) return false;
    LockRelationOid(table, ShareLock);
    return OidIsValid(IndexGetRelation(index, true)) && get_index_isvalid(index);
}

static char *name_of(Oid index) {
    return quote_qualified_identifier(get_namespace_name(get_rel_namespace(index)), get_rel_name(index));
}

/* Only its own connection can read a temporary table. That one then scans the table instead. */
static void take_out_of_use(Oid index) {
    index_set_state_flags(index, INDEX_DROP_CLEAR_VALID);
    CacheInvalidateRelcacheByRelid(IndexGetRelation(index, false));
    CommandCounterIncrement();
    ereport(WARNING, errmsg("the index %s of another connection is marked invalid", name_of(index)),
            errhint("That connection can REINDEX it."));
}

/* Returns the error, if there is one, with the statement's work undone. */
static ErrorData *attempt(const char *statement) {
    MemoryContext memory = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData *volatile error = NULL;
    BeginInternalSubTransaction(NULL);
    PG_TRY();
    {
        run(statement);
        ReleaseCurrentSubTransaction();
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(memory);
        error = CopyErrorData();
        FlushErrorState();
        RollbackAndReleaseCurrentSubTransaction();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(memory);
    CurrentResourceOwner = owner;
    return error;
}

static bool rebuild(const candidate *index) {
    const char *name = name_of(index->oid);
    ErrorData *error = attempt(psprintf("REINDEX INDEX %s", name));
    if (!error) return true;

    /* This class has the errors of a name that the search path does not find. */
    int category = ERRCODE_TO_CATEGORY(error->sqlerrcode);
    if (category != ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION) ReThrowError(error);
    if (index->uses_model)
        ereport(ERROR, errcode(error->sqlerrcode),
                errmsg("cannot rebuild the index %s: %s", name, error->message),
                errhint("If its function needs a search path, give it one and try again: "
                        "ALTER FUNCTION ... SET search_path = ...;"));
    ereport(WARNING, errmsg("the index %s is left as it is: %s", name, error->message),
            errdetail("Its functions do not name translit_er."),
            errhint("If they call it in some other way, mend them and REINDEX it."));
    return false;
}

int32 ter_pg_reindex(void) {
    SPI_connect();
    List *candidates = find_candidates();
    int32 rebuilt = 0;
    for (int at = 0; at < list_length(candidates); at++) {
        const candidate *index = list_nth(candidates, at);
        if (isOtherTempNamespace(get_rel_namespace(index->oid))) {
            if (index->uses_model && lock_if_valid(index->oid)) take_out_of_use(index->oid);
        } else if (lock_if_valid(index->oid) && rebuild(index))
            rebuilt++;
    }
    SPI_finish();
    return rebuilt;
}
