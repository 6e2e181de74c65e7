/* The GIN operator class. It stores a name's signatures and offers every row that shares one with the
 * query. The operators demand a shared signature too, so the index loses no row. */
#include "bindings/postgres/extension.h"

#include "access/gin.h"

#define CANDIDATE_STRATEGY 2 /* &~ */

PG_FUNCTION_INFO_V1(translit_gin_extract);
PG_FUNCTION_INFO_V1(translit_gin_triconsistent);

/* For stored names and for queries: GIN passes the text and the count first to both. A query without
 * keys finds nothing. */
Datum translit_gin_extract(PG_FUNCTION_ARGS) {
    ter_pg_call *call = ter_pg_prepare(fcinfo, 1);
    int count = ter_pg_keys(call, &call->arguments[0]);
    Datum *entries = palloc(count * sizeof *entries);
    for (int at = 0; at < count; at++) entries[at] = Int64GetDatum(call->arguments[0].keys[at]);
    *(int32 *)PG_GETARG_POINTER(1) = count;
    PG_RETURN_POINTER(entries);
}

/* Never GIN_TRUE for %~: only the row's text can tell the score. */
Datum translit_gin_triconsistent(PG_FUNCTION_ARGS) {
    const GinTernaryValue *shared = (const GinTernaryValue *)PG_GETARG_POINTER(0);
    int32 count = PG_GETARG_INT32(3);
    GinTernaryValue found = GIN_FALSE;
    for (int32 at = 0; at < count; at++) {
        if (shared[at] == GIN_TRUE)
            PG_RETURN_GIN_TERNARY_VALUE(PG_GETARG_UINT16(1) == CANDIDATE_STRATEGY ? GIN_TRUE : GIN_MAYBE);
        if (shared[at] == GIN_MAYBE) found = GIN_MAYBE;
    }
    PG_RETURN_GIN_TERNARY_VALUE(found);
}
