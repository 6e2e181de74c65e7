/* From text in the database's encoding to the kernel's names. Nothing here allocates per row. */
#include "bindings/postgres/extension.h"

#include <string.h>

#include "access/detoast.h"
#include "catalog/namespace.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#define NO_TEXT (-1)

void ter_pg_check(ter_status status) {
    if (status == TER_OK) return;
    int code = status == TER_TOO_LONG || status == TER_TOO_MANY_ROWS ? ERRCODE_PROGRAM_LIMIT_EXCEEDED
               : status == TER_BAD_THRESHOLD || status == TER_BAD_JOB_THRESHOLD
                   ? ERRCODE_INVALID_PARAMETER_VALUE
               : status == TER_BAD_UTF8 ? ERRCODE_CHARACTER_NOT_IN_REPERTOIRE
                                        : ERRCODE_OUT_OF_MEMORY;
    bool converted = GetDatabaseEncoding() != PG_UTF8 && GetDatabaseEncoding() != PG_SQL_ASCII;
    if (status == TER_BAD_UTF8 && converted)
        ereport(ERROR, errcode(code), errmsg("the name has a character with no equivalent in Unicode"));
    ereport(ERROR, errcode(code), errmsg("%s", ter_status_text(status)));
}

/* SQL_ASCII declares no encoding, so its bytes are taken for UTF-8. */
static Oid find_conversion(void) {
    int encoding = GetDatabaseEncoding();
    if (encoding == PG_UTF8 || encoding == PG_SQL_ASCII) return InvalidOid;
    Oid conversion = FindDefaultConversionProc(encoding, PG_UTF8);
    if (!OidIsValid(conversion))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("translit_er cannot read the encoding %s", GetDatabaseEncodingName()));
    return conversion;
}

/* One for the process: the kernel never calls back, so no two calls overlap. */
static ter_scratch *process_scratch(void) {
    static ter_scratch *scratch;
    if (!scratch && !(scratch = ter_scratch_new())) ter_pg_check(TER_NO_MEMORY);
    return scratch;
}

static ter_pg_call *call_of(FmgrInfo *function, int count) {
    ter_pg_call *call = function->fn_extra;
    if (call && call->generation == ter_pg_generation) return call;

    const ter_model *model = ter_pg_model(function->fn_oid);
    if (!call) {
        call = MemoryContextAlloc(function->fn_mcxt, sizeof *call);
        call->scratch = process_scratch();
        call->to_utf8 = find_conversion();
        for (int at = 0; at < count; at++)
            call->arguments[at].name = MemoryContextAlloc(function->fn_mcxt, ter_name_size());
    }
    call->model = model;
    call->generation = ter_pg_generation;
    for (int at = 0; at < count; at++) call->arguments[at].size = NO_TEXT;
    return function->fn_extra = call;
}

static ter_status refuse(const ter_pg_call *call, ter_name *name, ter_status cause) {
    ter_name_parse(call->model, "", 0, name);
    return cause;
}

static ter_status read_name(const ter_pg_call *call, char *bytes, int size, ter_name *name) {
    if (!OidIsValid(call->to_utf8)) return ter_name_parse(call->model, bytes, size, name);

    char utf8[TER_PG_MAX_BYTES * MAX_CONVERSION_GROWTH + 1];
    int converted =
        pg_do_encoding_conversion_buf(call->to_utf8, GetDatabaseEncoding(), PG_UTF8, (unsigned char *)bytes,
                                      size, (unsigned char *)utf8, sizeof utf8, true);
    if (converted < size) return refuse(call, name, TER_BAD_UTF8);
    return ter_name_parse(call->model, utf8, strlen(utf8), name);
}

/* Comparing values, not asking what is constant, also serves the outer side of a join. */
static void prepare(const ter_pg_call *call, Datum value, ter_pg_argument *argument) {
    /* The size is known without fetching or expanding the value, which may be a gigabyte. */
    if (toast_raw_datum_size(value) > VARHDRSZ + TER_PG_MAX_BYTES) {
        argument->size = NO_TEXT;
        argument->key_count = 0;
        argument->status = refuse(call, argument->name, TER_TOO_LONG);
        return;
    }
    text *given = DatumGetTextPP(value);
    int size = VARSIZE_ANY_EXHDR(given);
    if (size != argument->size || memcmp(VARDATA_ANY(given), argument->text, size) != 0) {
        argument->size = NO_TEXT; /* in case an error cuts this short */
        argument->key_count = -1;
        memcpy(argument->text, VARDATA_ANY(given), size);
        argument->status = read_name(call, argument->text, size, argument->name);
        argument->size = size;
    }
    if (PointerGetDatum(given) != value) pfree(given);
}

ter_pg_call *ter_pg_prepare(FunctionCallInfo fcinfo, int count) {
    /* The length limit keeps one kernel call short, so this is often enough. */
    CHECK_FOR_INTERRUPTS();
    ter_pg_call *call = call_of(fcinfo->flinfo, count);
    for (int at = 0; at < count; at++) prepare(call, PG_GETARG_DATUM(at), &call->arguments[at]);
    return call;
}

int ter_pg_keys(const ter_pg_call *call, ter_pg_argument *argument) {
    if (argument->key_count < 0)
        argument->key_count = (int)ter_keys(call->model, argument->name, argument->keys);
    return argument->key_count;
}
