/* translit_dedupe: reads a query's rows, and merges them into persons in this process. */
#include "bindings/postgres/extension.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "funcapi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/json.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/tuplestore.h"

#include "linkage/tables.h"

#define ROWS_AT_ONCE 100

/* The query's columns. Those from VALUES on must agree. */
enum { ID, NAME, VALUES };

PG_FUNCTION_INFO_V1(translit_dedupe);

typedef struct {
    Oid type; /* beneath any domain */
    FmgrInfo output;
} column_reader;

typedef struct {
    ter_job *job;
    ter_input table;
    ter_texts ids, remarks;
} dedupe;

/* SQL_ASCII declares no encoding, so its bytes are taken for UTF-8. */
static ter_text in_utf8(const char *string) {
    if (string && GetDatabaseEncoding() != PG_SQL_ASCII)
        string = pg_server_to_any(string, strlen(string), PG_UTF8);
    return (ter_text){string, string ? strlen(string) : 0};
}

static char *from_utf8(ter_text utf8) {
    char *string = pnstrdup(utf8.bytes, utf8.size);
    bool is_converted = GetDatabaseEncoding() != PG_SQL_ASCII && GetDatabaseEncoding() != PG_UTF8;
    return is_converted ? pg_any_to_server(string, utf8.size, PG_UTF8) : string;
}

static char *remark_at(const dedupe *work, size_t place) {
    ter_column remarks = ter_texts_column(&work->remarks);
    return from_utf8(ter_column_text(&remarks, place));
}

static void check(const dedupe *work) {
    ter_status status = ter_job_status(work->job);
    if (status == TER_OVER_MEMORY_LIMIT)
        ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
                errmsg("the query's rows need more than the %d kB that translit_er.dedupe_memory allows",
                       ter_pg_dedupe_memory),
                errhint("Raise that setting if the server has the memory, or run `translit-er dedupe --db` "
                        "on another machine."));
    if (status == TER_UNCLEAR_DATE)
        ereport(ERROR, errcode(ERRCODE_INVALID_DATETIME_FORMAT),
                errmsg("%s", remark_at(work, work->remarks.count - 1)),
                errhint("Give the right order as date_order."));
    ter_pg_check(status);
}

/* A cancel or a timeout jumps out of the job from here. */
static bool heed_interrupts(void *context, int64_t done, int64_t total) {
    (void)context, (void)done, (void)total;
    CHECK_FOR_INTERRUPTS();
    return true;
}

static column_reader *read_headings(dedupe *work, TupleDesc columns) {
    if (!columns || columns->natts < VALUES)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the query must give an id and a name, and then any columns that must agree"));
    column_reader *readers = palloc(columns->natts * sizeof *readers);
    work->table.column_count = columns->natts - VALUES;
    ter_text *headings = TER_NEW(work->job, ter_text, work->table.column_count);
    work->table.headings = headings;
    work->table.values = TER_NEW(work->job, ter_texts, work->table.column_count);
    check(work);
    for (int at = 0; at < columns->natts; at++) {
        Oid output;
        bool is_varlena, is_preferred;
        char category;
        readers[at].type = getBaseType(SPI_gettypeid(columns, at + 1));
        getTypeOutputInfo(readers[at].type, &output, &is_varlena);
        fmgr_info(output, &readers[at].output);
        get_type_category_preferred(readers[at].type, &category, &is_preferred);
        if (at == NAME && category != TYPCATEGORY_STRING && category != TYPCATEGORY_ENUM)
            ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                    errmsg("the query's second column \"%s\" holds %s, not text", SPI_fname(columns, at + 1),
                           format_type_be(readers[at].type)));
        if (at >= VALUES) headings[at - VALUES] = in_utf8(SPI_fname(columns, at + 1));
    }
    return readers;
}

/* Dates are spelled the same under any DateStyle, and NaN is no value. */
static char *value_as_text(column_reader *reader, Datum value) {
    Oid type = reader->type;
    if (type == DATEOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID)
        return JsonEncodeDateTime(NULL, value, type, NULL);
    if ((type == FLOAT4OID && isnan(DatumGetFloat4(value))) ||
        (type == FLOAT8OID && isnan(DatumGetFloat8(value))))
        return NULL;
    return OutputFunctionCall(&reader->output, value);
}

static void read_row(dedupe *work, column_reader *readers, HeapTuple row, TupleDesc columns) {
    for (int at = 0; at < columns->natts; at++) {
        bool is_null;
        Datum value = SPI_getbinval(row, columns, at + 1, &is_null);
        char *string = is_null       ? NULL
                       : at < VALUES ? OutputFunctionCall(&readers[at].output, value)
                                     : value_as_text(&readers[at], value);
        ter_text cell = at == ID ? (ter_text){string, string ? strlen(string) : 0} : in_utf8(string);
        ter_texts *texts = at == ID     ? &work->ids
                           : at == NAME ? &work->table.names
                                        : &work->table.values[at - VALUES];
        ter_texts_add(work->job, texts, cell.bytes, cell.size);
    }
    check(work);
}

/* Being read-only, the query runs under the snapshot of the statement that calls us. */
static void read_rows(dedupe *work, const char *query) {
    MemoryContext lasting = CurrentMemoryContext;
    SPI_connect();
    MemoryContext for_a_row =
        AllocSetContextCreate(CurrentMemoryContext, "translit_dedupe", ALLOCSET_DEFAULT_SIZES);
    Portal cursor = SPI_cursor_open_with_args(NULL, query, 0, NULL, NULL, NULL, true, CURSOR_OPT_NO_SCROLL);
    MemoryContext of_spi = MemoryContextSwitchTo(lasting);
    column_reader *readers = read_headings(work, cursor->tupDesc);
    MemoryContextSwitchTo(of_spi);
    for (uint64 count = ROWS_AT_ONCE; count == ROWS_AT_ONCE;) {
        SPI_cursor_fetch(cursor, true, ROWS_AT_ONCE);
        SPITupleTable *rows = SPI_tuptable;
        count = SPI_processed;
        MemoryContextSwitchTo(for_a_row);
        for (uint64 at = 0; at < count; at++) {
            read_row(work, readers, rows->vals[at], rows->tupdesc);
            MemoryContextReset(for_a_row);
        }
        MemoryContextSwitchTo(of_spi);
        SPI_freetuptable(rows);
    }
    SPI_cursor_close(cursor);
    SPI_finish();
}

static void write_rows(const dedupe *work, const ter_persons *persons, ReturnSetInfo *result) {
    ter_column ids = ter_texts_column(&work->ids), names = ter_texts_column(&work->table.names);
    MemoryContext for_a_row =
        AllocSetContextCreate(CurrentMemoryContext, "translit_dedupe", ALLOCSET_DEFAULT_SIZES);
    for (size_t row = 0; row < work->ids.count; row++) {
        CHECK_FOR_INTERRUPTS();
        MemoryContext before = MemoryContextSwitchTo(for_a_row);
        ter_text id = ter_column_text(&ids, row),
                 name = ter_column_text(&names, persons->canonical_rows[row]);
        bool are_null[] = {!id.bytes, false, !name.bytes, persons->scores[row] < 0};
        Datum cells[] = {id.bytes ? PointerGetDatum(cstring_to_text_with_len(id.bytes, id.size)) : 0,
                         Int64GetDatum(persons->ids[row]),
                         name.bytes ? CStringGetTextDatum(from_utf8(name)) : 0,
                         Float8GetDatum(persons->scores[row])};
        MemoryContextSwitchTo(before);
        tuplestore_putvalues(result->setResult, result->setDesc, cells, are_null);
        MemoryContextReset(for_a_row);
    }
    MemoryContextDelete(for_a_row);
}

static void run(FunctionCallInfo fcinfo, ter_job *job) {
    uint64 generation = ter_pg_generation;
    dedupe work = {.job = job, .table = {.role = "the query", .date_order = TER_ORDERS}};
    ter_text order = in_utf8(PG_ARGISNULL(2) ? "" : text_to_cstring(PG_GETARG_TEXT_PP(2)));
    if (!ter_date_order_named(order, &work.table.date_order))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg(TER_UNKNOWN_ORDER));
    read_rows(&work, text_to_cstring(PG_GETARG_TEXT_PP(0)));
    if (generation != ter_pg_generation)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the query changed the model"));
    ter_persons persons = ter_dedupe(job, &work.table, &work.remarks);
    check(&work);
    for (size_t at = 0; at < work.remarks.count; at++) ereport(WARNING, errmsg("%s", remark_at(&work, at)));
    write_rows(&work, &persons, (ReturnSetInfo *)fcinfo->resultinfo);
}

Datum translit_dedupe(PG_FUNCTION_ARGS) {
    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("the query and the threshold must not be NULL"));
    InitMaterializedSRF(fcinfo, 0);
    ter_job *job = ter_job_new(&(ter_job_settings){.model = ter_pg_model(fcinfo->flinfo->fn_oid),
                                                   .threshold = PG_GETARG_FLOAT8(1),
                                                   .threads = 1,
                                                   .memory_limit = (size_t)ter_pg_dedupe_memory * 1024,
                                                   .watcher = heed_interrupts});
    if (!job) ter_pg_check(TER_NO_MEMORY);
    PG_TRY();
    {
        run(fcinfo, job);
    }
    PG_FINALLY();
    {
        ter_job_free(job);
    }
    PG_END_TRY();
    return (Datum)0;
}
