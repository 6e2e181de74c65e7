/* The scalar functions. To them, a name that cannot be read is an error. */
#include "bindings/postgres/extension.h"

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "utils/array.h"
#include "utils/builtins.h"

PG_FUNCTION_INFO_V1(translit_sim);
PG_FUNCTION_INFO_V1(translit_weight);
PG_FUNCTION_INFO_V1(translit_match);
PG_FUNCTION_INFO_V1(translit_distance);
PG_FUNCTION_INFO_V1(translit_explain);
PG_FUNCTION_INFO_V1(translit_keys);

static ter_pg_call *readable(FunctionCallInfo fcinfo, int count) {
    ter_pg_call *call = ter_pg_prepare(fcinfo, count);
    for (int at = 0; at < count; at++) ter_pg_check(call->arguments[at].status);
    return call;
}

Datum translit_sim(PG_FUNCTION_ARGS) {
    ter_pg_call *call = readable(fcinfo, 2);
    PG_RETURN_FLOAT8(ter_sim(call->model, call->arguments[0].name, call->arguments[1].name, call->scratch));
}

Datum translit_weight(PG_FUNCTION_ARGS) {
    ter_pg_call *call = readable(fcinfo, 2);
    PG_RETURN_FLOAT8(
        ter_weight(call->model, call->arguments[0].name, call->arguments[1].name, call->scratch));
}

/* Immutable, so its default is the fixed one and not the setting. */
Datum translit_match(PG_FUNCTION_ARGS) {
    double threshold = PG_NARGS() > 2 ? PG_GETARG_FLOAT8(2) : TER_DEFAULT_THRESHOLD;
    ter_pg_check(ter_threshold_check(threshold));
    ter_pg_call *call = readable(fcinfo, 2);
    PG_RETURN_BOOL(
        ter_match(call->model, call->arguments[0].name, call->arguments[1].name, threshold, call->scratch));
}

Datum translit_distance(PG_FUNCTION_ARGS) {
    ter_pg_call *call = readable(fcinfo, 2);
    double distance;
    ter_pg_check(ter_distance(call->model, call->arguments[0].name, call->arguments[1].name, call->scratch,
                              &distance));
    PG_RETURN_FLOAT8(distance);
}

/* Folding can yield letters that the database's encoding lacks. JSON can spell any of them in ASCII. */
static text *as_ascii(const char *json) {
    StringInfoData ascii;
    initStringInfo(&ascii);
    for (const unsigned char *at = (const unsigned char *)json; *at; at += pg_utf_mblen(at)) {
        unsigned point = utf8_to_unicode(at);
        if (point < 0x80)
            appendStringInfoChar(&ascii, (char)point);
        else if (point < 0x10000)
            appendStringInfo(&ascii, "\\u%04x", point);
        else
            appendStringInfo(&ascii, "\\u%04x\\u%04x", 0xd800 + ((point - 0x10000) >> 10),
                             0xdc00 + (point & 0x3ff));
    }
    return cstring_to_text_with_len(ascii.data, ascii.len);
}

Datum translit_explain(PG_FUNCTION_ARGS) {
    ter_pg_call *call = readable(fcinfo, 2);
    const char *json;
    size_t size;
    ter_pg_check(ter_explain(call->model, call->arguments[0].name, call->arguments[1].name, call->scratch,
                             &json, &size));
    PG_RETURN_TEXT_P(OidIsValid(call->to_utf8) ? as_ascii(json) : cstring_to_text_with_len(json, (int)size));
}

Datum translit_keys(PG_FUNCTION_ARGS) {
    ter_pg_call *call = readable(fcinfo, 1);
    Datum keys[TER_MAX_KEYS];
    int count = ter_pg_keys(call, &call->arguments[0]);
    for (int at = 0; at < count; at++) keys[at] = Int64GetDatum(call->arguments[0].keys[at]);
    PG_RETURN_ARRAYTYPE_P(
        construct_array(keys, count, INT8OID, sizeof(int64), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}
