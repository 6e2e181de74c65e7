#include "bindings/duckdb/jobs.h"

#include <stdio.h>

#include "bindings/duckdb/vectors.h"
#include "linkage/tables.h"

#define MESSAGE_SIZE 2560
#define MOST_THREADS 1024

/* The arguments after a job's own. */
enum { THRESHOLD, MUST_AGREE, EVIDENCE, DATE_ORDER, THREADS, OPTIONS };

/* One row of a call. */
typedef struct {
    duck_chunk *arguments;
    int first_option;
    uint64_t row;
    ter_job *job;
    ter_texts remarks;
    const char *refusal;
    duck_vector *result;
} request;

static duck_vector *argument(const request *asked, int place) {
    return duck.data_chunk_get_vector(asked->arguments, (uint64_t)place);
}

static duck_vector *option(const request *asked, int place) {
    return argument(asked, asked->first_option + place);
}

static int64_t number_in(const request *asked, duck_vector *vector) {
    return ((int64_t *)duck.vector_get_data(vector))[asked->row];
}

static void refuse(request *asked, const char *cause) {
    if (!asked->refusal) asked->refusal = cause;
    if (asked->job) ter_fail(asked->job, TER_STOPPED);
}

/* For each row's number, where it stands in the list. */
static uint64_t *order_of(request *asked, duck_vector *rows, duck_list all) {
    duck_vector *places = duck.struct_vector_get_child(rows, 0);
    uint64_t *order = TER_NEW(asked->job, uint64_t, all.length);
    for (uint64_t at = 0; order && at < all.length; at++) order[at] = UINT64_MAX;
    for (uint64_t at = all.offset; order && at < all.offset + all.length && !asked->refusal; at++) {
        bool is_null = ter_is_null(rows, at) || ter_is_null(places, at);
        uint64_t place = is_null ? UINT64_MAX : ((uint64_t *)duck.vector_get_data(places))[at];
        if (place < all.length && order[place] == UINT64_MAX)
            order[place] = at;
        else
            refuse(asked, "the rows are not numbered from 0");
    }
    return order;
}

/* Each row has its number, and a list of its name and its values. */
static ter_input read_table(request *asked, int place, const char *role) {
    duck_vector *numbered = duck.list_vector_get_child(argument(asked, place));
    duck_vector *rows = duck.struct_vector_get_child(numbered, 1), *cells = duck.list_vector_get_child(rows);
    duck_list all = ter_list_at(argument(asked, place), asked->row);
    uint64_t *order = order_of(asked, numbered, all);
    duck_list listed = ter_list_at(option(asked, MUST_AGREE), asked->row);
    ter_text *headings = TER_NEW(asked->job, ter_text, listed.length);
    ter_input table = {
        .role = role,
        .column_count = (uint32_t)listed.length,
        .headings = headings,
        .values = TER_NEW(asked->job, ter_texts, listed.length),
    };
    if (!ter_date_order_named(ter_text_at(option(asked, DATE_ORDER), asked->row), &table.date_order))
        refuse(asked, TER_UNKNOWN_ORDER);
    for (uint64_t at = 0; headings && at < listed.length; at++) {
        headings[at] = ter_text_at(duck.list_vector_get_child(option(asked, MUST_AGREE)), listed.offset + at);
        if (!headings[at].bytes) refuse(asked, "must_agree has a NULL");
    }
    for (uint64_t row = 0; row < all.length && !ter_has_failed(asked->job); row++) {
        duck_list own = ter_list_at(rows, order[row]);
        if (own.length != 1 + listed.length)
            refuse(asked, "a row lacks its name and one value for each column");
        for (uint64_t at = 0; at < own.length && !asked->refusal; at++) {
            ter_text cell = ter_text_at(cells, own.offset + at);
            ter_texts_add(asked->job, at ? &table.values[at - 1] : &table.names, cell.bytes, cell.size);
        }
    }
    ter_release(asked->job, order);
    return table;
}

/* Makes room in the result's list of what was found, and numbers its items. Returns their vector, or NULL. */
static duck_vector *found_items(request *asked, size_t count, uint64_t *first) {
    duck_vector *found = duck.struct_vector_get_child(asked->result, 0);
    if (!ter_has_failed(asked->job) && !ter_make_list(found, asked->row, count, first))
        ter_fail(asked->job, TER_NO_MEMORY);
    if (ter_has_failed(asked->job)) return NULL;
    duck_vector *items = duck.list_vector_get_child(found);
    int64_t *places = duck.vector_get_data(duck.struct_vector_get_child(items, 0));
    for (size_t at = 0; at < count; at++) places[*first + at] = (int64_t)at;
    return items;
}

static void dedupe(request *asked) {
    ter_input table = read_table(asked, 0, "the table");
    ter_persons persons = ter_dedupe(asked->job, &table, &asked->remarks);
    ter_column names = ter_texts_column(&table.names);
    uint64_t first;
    duck_vector *items = found_items(asked, table.names.count, &first);
    if (!items) return;
    duck_vector *canonical = duck.struct_vector_get_child(items, 2),
                *scores = duck.struct_vector_get_child(items, 3);
    int64_t *ids = duck.vector_get_data(duck.struct_vector_get_child(items, 1));
    for (size_t row = 0; row < table.names.count; row++) {
        ids[first + row] = persons.ids[row];
        ter_put_text(canonical, first + row, ter_column_text(&names, persons.canonical_rows[row]));
        ((double *)duck.vector_get_data(scores))[first + row] = persons.scores[row];
        if (persons.scores[row] < 0) ter_put_null(scores, first + row);
    }
}

static void link_tables(request *asked) {
    int64_t limit = number_in(asked, argument(asked, 2));
    if (limit < 1) refuse(asked, "the limit must be a whole number of at least 1");
    ter_input left = read_table(asked, 0, "the left table"), right = read_table(asked, 1, "the right table");
    ter_pairs links = ter_link(asked->job, &left, &right, (size_t)limit, &asked->remarks);
    uint64_t first;
    duck_vector *items = found_items(asked, links.count, &first);
    if (!items) return;
    int64_t *left_rows = duck.vector_get_data(duck.struct_vector_get_child(items, 1));
    int64_t *right_rows = duck.vector_get_data(duck.struct_vector_get_child(items, 2));
    double *scores = duck.vector_get_data(duck.struct_vector_get_child(items, 3));
    for (size_t at = 0; at < links.count; at++) {
        left_rows[first + at] = links.items[at].left;
        right_rows[first + at] = links.items[at].right;
        scores[first + at] = links.items[at].score;
    }
}

static void put_remarks(request *asked) {
    duck_vector *remarks = duck.struct_vector_get_child(asked->result, 1);
    ter_column texts = ter_texts_column(&asked->remarks);
    uint64_t first;
    if (!ter_make_list(remarks, asked->row, asked->remarks.count, &first))
        ter_fail(asked->job, TER_NO_MEMORY);
    for (size_t at = 0; at < asked->remarks.count && !ter_has_failed(asked->job); at++)
        ter_put_text(duck.list_vector_get_child(remarks), first + at, ter_column_text(&texts, (int64_t)at));
}

static void begin(request *asked, const ter_model *model) {
    for (int place = 0; place < asked->first_option + OPTIONS; place++)
        if (ter_is_null(argument(asked, place), asked->row)) refuse(asked, "an argument is NULL");
    if (asked->refusal) return;
    int64_t threads = number_in(asked, option(asked, THREADS));
    ter_job_settings settings = {.model = model,
                                 .threshold =
                                     ((double *)duck.vector_get_data(option(asked, THRESHOLD)))[asked->row],
                                 .threads = threads > 0 && threads < MOST_THREADS ? (int)threads : 1};
    if (!(asked->job = ter_job_new(&settings))) refuse(asked, ter_status_text(TER_NO_MEMORY));
    if (ter_list_at(option(asked, EVIDENCE), asked->row).length)
        refuse(asked,
               "evidence is weighed in Python. Run the query with `translit-er sql`, or on a connection from "
               "translit_er.duckdb.connect");
}

static void report(duck_call *call, const char *name, const request *asked) {
    char message[MESSAGE_SIZE];
    ter_status status = asked->refusal ? TER_STOPPED : ter_job_status(asked->job);
    snprintf(message, sizeof message, "%s: %s", name,
             asked->refusal ? asked->refusal : ter_status_text(status));
    if (status == TER_UNCLEAR_DATE) {
        ter_column remarks = ter_texts_column(&asked->remarks);
        ter_text cause = ter_column_text(&remarks, (int64_t)asked->remarks.count - 1);
        snprintf(message, sizeof message, "%s: %.*s. Give the right order as date_order.", name,
                 (int)cause.size, cause.bytes);
    }
    duck.scalar_function_set_error(call, message);
}

static void run(duck_call *call, const char *name, void (*work)(request *), request asked) {
    const ter_model *model = ter_engine_model(duck.scalar_function_get_extra_info(call));
    bool has_failed = false;
    for (uint64_t row = 0; row < duck.data_chunk_get_size(asked.arguments) && !has_failed; row++) {
        request own = asked;
        own.row = row;
        begin(&own, model);
        if (!own.refusal) work(&own);
        if (!own.refusal) put_remarks(&own);
        if ((has_failed = own.refusal || ter_has_failed(own.job))) report(call, name, &own);
        ter_job_free(own.job);
    }
}

static void run_dedupe(duck_call *call, duck_chunk *arguments, duck_vector *result) {
    run(call, "translit_dedupe", dedupe,
        (request){.arguments = arguments, .first_option = 1, .result = result});
}

static void run_link(duck_call *call, duck_chunk *arguments, duck_vector *result) {
    run(call, "translit_link", link_tables,
        (request){.arguments = arguments, .first_option = 3, .result = result});
}

static duck_type *table_type(void) {
    duck_type *row[] = {duck.create_logical_type(DUCK_BIGINT),
                        ter_list_type(duck.create_logical_type(DUCK_VARCHAR))};
    return ter_list_type(ter_struct_type(row, (const char *[]){"place", "cells"}, 2));
}

static duck_type *result_type(const char *second, const char *third, duck_type_id of_third) {
    duck_type *item[] = {duck.create_logical_type(DUCK_BIGINT), duck.create_logical_type(DUCK_BIGINT),
                         duck.create_logical_type(of_third), duck.create_logical_type(DUCK_DOUBLE)};
    duck_type *parts[] = {
        ter_list_type(ter_struct_type(item, (const char *[]){"place", second, third, "score"}, 4)),
        ter_list_type(duck.create_logical_type(DUCK_VARCHAR))};
    return ter_struct_type(parts, (const char *[]){"found", "remarks"}, 2);
}

static void let_go(void *engine) { ter_engine_let_go(engine); }

static bool add(duck_connection *connection, duck_function *function, duck_callback *callback) {
    duck.scalar_function_set_function(function, callback);
    bool added = duck.register_scalar_function(connection, function) == DUCK_SUCCESS;
    duck.destroy_scalar_function(&function);
    return added;
}

static bool add_job(duck_connection *connection, ter_engine *engine, bool is_link) {
    duck_function *function = duck.create_scalar_function();
    duck.scalar_function_set_name(function, is_link ? "_translit_link" : "_translit_dedupe");
    for (int table = 0; table < 1 + is_link; table++) ter_add_parameter(function, table_type());
    if (is_link) ter_add_parameter(function, duck.create_logical_type(DUCK_BIGINT));
    for (int place = 0; place < OPTIONS; place++) {
        duck_type *type = duck.create_logical_type(place == THRESHOLD ? DUCK_DOUBLE
                                                   : place == THREADS ? DUCK_BIGINT
                                                                      : DUCK_VARCHAR);
        ter_add_parameter(function, place == MUST_AGREE || place == EVIDENCE ? ter_list_type(type) : type);
    }
    ter_set_result(function, is_link ? result_type("left_row", "right_row", DUCK_BIGINT)
                                     : result_type("person_id", "canonical_name", DUCK_VARCHAR));
    duck.scalar_function_set_extra_info(function, ter_engine_hold(engine), let_go);
    return add(connection, function, is_link ? run_link : run_dedupe);
}

/* The C API has no way to warn. DuckDB's log would not do, since the shell prints that amid a query's rows.
 */
static void warn(duck_call *call, duck_chunk *arguments, duck_vector *result) {
    (void)call;
    for (uint64_t row = 0; row < duck.data_chunk_get_size(arguments); row++) {
        ter_text remark = ter_text_at(duck.data_chunk_get_vector(arguments, 0), row);
        if (remark.bytes) fprintf(stderr, "translit_er: warning: %.*s\n", (int)remark.size, remark.bytes);
        ((bool *)duck.vector_get_data(result))[row] = true;
    }
}

static bool add_warning(duck_connection *connection) {
    duck_function *function = duck.create_scalar_function();
    duck.scalar_function_set_name(function, "_translit_warn");
    ter_add_parameter(function, duck.create_logical_type(DUCK_VARCHAR));
    ter_set_result(function, duck.create_logical_type(DUCK_BOOLEAN));
    return add(connection, function, warn);
}

bool ter_add_jobs(duck_connection *connection, ter_engine *engine) {
    return add_job(connection, engine, false) && add_job(connection, engine, true) && add_warning(connection);
}
