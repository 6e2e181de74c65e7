#include "bindings/duckdb/functions.h"

#include <stdio.h>
#include <string.h>

#include "bindings/duckdb/vectors.h"

#define ORDERED_AT_ONCE 2048
#define MAX_ARGUMENTS (TER_NAME_ARGUMENTS + 1)

struct ter_sql_row {
    const ter_model *model;
    ter_scratch *scratch;
    const ter_name *names[TER_NAME_ARGUMENTS];
    double threshold;
    duck_vector *result;
    void *values; /* the result's */
    uint64_t at;
};

static ter_status put_sim(const ter_sql_row *row) {
    ((double *)row->values)[row->at] = ter_sim(row->model, row->names[0], row->names[1], row->scratch);
    return TER_OK;
}

static ter_status put_weight(const ter_sql_row *row) {
    ((double *)row->values)[row->at] = ter_weight(row->model, row->names[0], row->names[1], row->scratch);
    return TER_OK;
}

static ter_status put_match(const ter_sql_row *row) {
    ter_status status = ter_threshold_check(row->threshold);
    if (status != TER_OK) return status;
    ((bool *)row->values)[row->at] =
        ter_match(row->model, row->names[0], row->names[1], row->threshold, row->scratch);
    return TER_OK;
}

static ter_status put_distance(const ter_sql_row *row) {
    return ter_distance(row->model, row->names[0], row->names[1], row->scratch,
                        (double *)row->values + row->at);
}

static ter_status put_explanation(const ter_sql_row *row) {
    const char *json;
    size_t size;
    ter_status status = ter_explain(row->model, row->names[0], row->names[1], row->scratch, &json, &size);
    if (status == TER_OK) duck.vector_assign_string_element_len(row->result, row->at, json, size);
    return status;
}

static ter_status put_keys(const ter_sql_row *row) {
    int64_t keys[TER_MAX_KEYS];
    uint64_t first, count = ter_keys(row->model, row->names[0], keys);
    if (!ter_make_list(row->result, row->at, count, &first)) return TER_NO_MEMORY;
    int64_t *items = duck.vector_get_data(duck.list_vector_get_child(row->result));
    if (count) memcpy(items + first, keys, count * sizeof *keys);
    return TER_OK;
}

static ter_status put_model(const ter_sql_row *row) {
    const char *stamp = ter_model_stamp(row->model);
    duck.vector_assign_string_element_len(row->result, row->at, stamp, strlen(stamp));
    return TER_OK;
}

const ter_sql_function TER_SQL_FUNCTIONS[] = {
    {"translit_sim", 2, false, TER_SQL_DOUBLE, put_sim},
    {"translit_match", 2, false, TER_SQL_BOOLEAN, put_match},
    {"translit_match", 2, true, TER_SQL_BOOLEAN, put_match},
    {"translit_weight", 2, false, TER_SQL_DOUBLE, put_weight},
    {"translit_distance", 2, false, TER_SQL_DOUBLE, put_distance},
    {"translit_explain", 2, false, TER_SQL_TEXT, put_explanation},
    {"translit_keys", 1, false, TER_SQL_KEYS, put_keys},
    {"translit_model", 0, false, TER_SQL_TEXT, put_model},
    {0},
};

typedef struct {
    const void *values;
    const uint64_t *validity; /* NULL if no row is NULL */
} column;

static bool any_null(const column *columns, int count, uint64_t at) {
    for (const column *each = columns; each < columns + count; each++)
        if (each->validity && !(each->validity[at / 64] >> at % 64 & 1)) return true;
    return false;
}

/* The order in which to take some rows, counted from the first of them. */
static void order_rows(const ter_sql_function *function, const ter_model *model, const column *columns,
                       uint64_t first, uint32_t count, uint32_t *order) {
    uint16_t kinds[ORDERED_AT_ONCE] = {0};
    for (uint32_t at = 0; function->name_count == 2 && at < count; at++) {
        if (any_null(columns, 2, first + at)) continue;
        const duck_string *a = (const duck_string *)columns[0].values + first + at;
        const duck_string *b = (const duck_string *)columns[1].values + first + at;
        kinds[at] = ter_pair_kind(model, ter_bytes_of(a), a->near.size, ter_bytes_of(b), b->near.size);
    }
    ter_order_by_kind(kinds, count, order);
}

static ter_status read_arguments(const ter_sql_function *function, const column *columns,
                                 ter_workspace *workspace, ter_sql_row *row) {
    for (int argument = 0; argument < function->name_count; argument++) {
        const duck_string *name = (const duck_string *)columns[argument].values + row->at;
        ter_status status = ter_workspace_read(workspace, argument, function->put == put_distance,
                                               ter_bytes_of(name), name->near.size, &row->names[argument]);
        if (status != TER_OK) return status;
    }
    if (function->takes_threshold)
        row->threshold = ((const double *)columns[function->name_count].values)[row->at];
    return TER_OK;
}

ter_status ter_sql_run(const ter_sql_function *function, ter_workspace *workspace, duck_chunk *arguments,
                       duck_vector *result) {
    column columns[MAX_ARGUMENTS];
    int count = function->name_count + function->takes_threshold;
    for (int argument = 0; argument < count; argument++) {
        duck_vector *vector = duck.data_chunk_get_vector(arguments, (uint64_t)argument);
        columns[argument] = (column){duck.vector_get_data(vector), duck.vector_get_validity(vector)};
    }
    ter_sql_row row = {.model = workspace->model,
                       .scratch = workspace->scratch,
                       .threshold = TER_DEFAULT_THRESHOLD,
                       .result = result,
                       .values = duck.vector_get_data(result)};
    ter_status status = TER_OK;
    for (uint64_t first = 0, rows = duck.data_chunk_get_size(arguments); first < rows;
         first += ORDERED_AT_ONCE) {
        uint32_t order[ORDERED_AT_ONCE],
            some = rows - first < ORDERED_AT_ONCE ? (uint32_t)(rows - first) : ORDERED_AT_ONCE;
        order_rows(function, workspace->model, columns, first, some, order);
        for (uint32_t turn = 0; status == TER_OK && turn < some; turn++) {
            row.at = first + order[turn];
            if (any_null(columns, count, row.at))
                ter_put_null(result, row.at);
            else if ((status = read_arguments(function, columns, workspace, &row)) == TER_OK)
                status = function->put(&row);
        }
    }
    return status;
}
