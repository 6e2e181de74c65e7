/* The operators and their estimates.
 *
 * A name that cannot be read has no signatures and so matches nothing. An error would depend on which
 * rows a plan happens to visit, and one bad row would stop every search of its table. */
#include "bindings/postgres/extension.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_operator.h"
#include "nodes/nodes.h"
#include "nodes/pathnodes.h"
#include "utils/fmgrprotos.h"

/* A name is taken to match the rows of this many distinct values. */
#define SPELLINGS 3

PG_FUNCTION_INFO_V1(translit_match_op);
PG_FUNCTION_INFO_V1(translit_candidate_op);
PG_FUNCTION_INFO_V1(translit_unlikeness_op);
PG_FUNCTION_INFO_V1(translit_sel);
PG_FUNCTION_INFO_V1(translit_joinsel);

static bool share_a_key(const ter_pg_call *call, ter_pg_argument *a, ter_pg_argument *b) {
    int in_a = ter_pg_keys(call, a) - 1, in_b = ter_pg_keys(call, b) - 1;
    while (in_a >= 0 && in_b >= 0) {
        if (a->keys[in_a] == b->keys[in_b]) return true;
        if (a->keys[in_a] > b->keys[in_b])
            in_a--;
        else
            in_b--;
    }
    return false;
}

/* The score comes first: every row from the index shares a key, and few of them match. */
Datum translit_match_op(PG_FUNCTION_ARGS) {
    ter_pg_call *call = ter_pg_prepare(fcinfo, 2);
    ter_pg_argument *a = &call->arguments[0], *b = &call->arguments[1];
    PG_RETURN_BOOL(ter_match(call->model, a->name, b->name, ter_pg_threshold, call->scratch) &&
                   share_a_key(call, a, b));
}

Datum translit_candidate_op(PG_FUNCTION_ARGS) {
    ter_pg_call *call = ter_pg_prepare(fcinfo, 2);
    PG_RETURN_BOOL(share_a_key(call, &call->arguments[0], &call->arguments[1]));
}

Datum translit_unlikeness_op(PG_FUNCTION_ARGS) {
    ter_pg_call *call = ter_pg_prepare(fcinfo, 2);
    PG_RETURN_FLOAT8(1 -
                     ter_sim(call->model, call->arguments[0].name, call->arguments[1].name, call->scratch));
}

static Datum widened(Datum equal_share) {
    return Float8GetDatum(Min(1, SPELLINGS * DatumGetFloat8(equal_share)));
}

/* Scaled from the estimate for equality, which knows the column's NULLs, distinct values and common
 * names. The stock matchingsel would score the whole histogram, which costs as much as a look-up, and
 * never says less than one row in 10,000. */
Datum translit_sel(PG_FUNCTION_ARGS) {
    return widened(DirectFunctionCall4Coll(eqsel, C_COLLATION_OID, PG_GETARG_DATUM(0),
                                           ObjectIdGetDatum(TextEqualOperator), PG_GETARG_DATUM(2),
                                           PG_GETARG_DATUM(3)));
}

Datum translit_joinsel(PG_FUNCTION_ARGS) {
    Datum equal_share = DirectFunctionCall5Coll(eqjoinsel, C_COLLATION_OID, PG_GETARG_DATUM(0),
                                                ObjectIdGetDatum(TextEqualOperator), PG_GETARG_DATUM(2),
                                                PG_GETARG_DATUM(3), PG_GETARG_DATUM(4));
    /* These ask how many rows have a partner, not how many pairs there are. */
    JoinType kind = ((SpecialJoinInfo *)PG_GETARG_POINTER(4))->jointype;
    return kind == JOIN_SEMI || kind == JOIN_ANTI ? equal_share : widened(equal_share);
}
