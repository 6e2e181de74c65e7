#include "linkage/tables.h"

#include "linkage/blocking.h"
#include "linkage/links.h"
#include "linkage/matching.h"
#include "linkage/names.h"
#include "linkage/remarks.h"
#include "values/meaning.h"
#include "values/normal_form.h"
#include "values/placeholders.h"
#include "values/rarity.h"

#define MOST_TABLES 2

typedef struct {
    const ter_input *input;
    size_t rows;
    ter_column column, examples; /* the names of its rows, and one spelling of each distinct name */
    ter_ranks names;
} table;

static table read_names(ter_job *job, const ter_input *input, ter_texts *remarks) {
    table read = {.input = input, .rows = input->names.count, .column = ter_texts_column(&input->names)};
    double threshold = ter_settings_of(job)->threshold;
    if (!(threshold > 0 && threshold <= 1)) ter_fail(job, TER_BAD_JOB_THRESHOLD);
    uint8_t *statuses = TER_NEW(job, uint8_t, read.rows);
    read.names = ter_distinct_names(job, &read.column, read.rows, statuses);
    read.examples = read.column;
    read.examples.picks = read.names.examples;
    ter_remark_on_names(job, input->role, &read.column, statuses, read.rows, remarks);
    return read;
}

static ter_texts normal_forms(ter_job *job, const table *read, uint32_t column, ter_texts *remarks) {
    if (ter_has_failed(job)) return (ter_texts){.count = 0};
    ter_column written = ter_texts_column(&read->input->values[column]), examples = written;
    ter_ranks distinct = ter_rank_texts(job, &written, read->rows);
    ter_unclear_date unclear;
    examples.picks = distinct.examples;
    ter_date_orders orders =
        ter_settle_orders(job, &examples, distinct.count, read->input->date_order, &unclear);
    if (unclear.is_found) {
        ter_remark_on_date(job, read->input->role, read->input->headings[column],
                           ter_column_text(&examples, (int64_t)unclear.row), &unclear.choices, orders.stated,
                           remarks);
        ter_fail(job, TER_UNCLEAR_DATE);
    }
    ter_texts forms = ter_normal_forms(job, &examples, distinct.count, &orders), by_row = {0};
    ter_column of_distinct = ter_texts_column(&forms);
    for (size_t row = 0; row < read->rows && !ter_has_failed(job); row++) {
        ter_text form = distinct.of_row[row] == TER_NONE
                            ? (ter_text){NULL, 0}
                            : ter_column_text(&of_distinct, distinct.of_row[row]);
        ter_texts_add(job, &by_row, form.bytes, form.size);
    }
    ter_ranks_release(job, distinct);
    ter_texts_release(job, &forms);
    return by_row;
}

static bool is_among(ter_text value, const ter_texts *texts, size_t count) {
    ter_column column = ter_texts_column(texts);
    for (size_t at = 0; value.bytes && at < count; at++)
        if (ter_order_of_texts(ter_column_text(&column, (int64_t)at), value) == 0) return true;
    return false;
}

/* For the tables' rows, end to end. A placeholder that one table shows is one in all of them. */
static ter_texts column_of_values(ter_job *job, const table *tables, int count, uint32_t column,
                                  ter_texts *remarks) {
    ter_texts forms[MOST_TABLES], placeholders = {0}, joined = {0};
    for (int at = 0; at < count; at++) {
        forms[at] = normal_forms(job, &tables[at], column, remarks);
        ter_column values = ter_texts_column(&forms[at]);
        ter_find_placeholders(job, &values, tables[at].names.of_row, forms[at].count, &placeholders);
    }
    for (size_t at = 0; at < placeholders.count; at++) {
        ter_column found = ter_texts_column(&placeholders);
        ter_text value = ter_column_text(&found, (int64_t)at);
        if (!is_among(value, &placeholders, at))
            ter_remark_on_placeholder(job, tables->input->headings[column], value, remarks);
    }
    for (int at = 0; at < count; at++) {
        ter_column values = ter_texts_column(&forms[at]);
        for (size_t row = 0; row < forms[at].count; row++) {
            ter_text value = ter_column_text(&values, (int64_t)row);
            ter_texts_add(job, &joined,
                          is_among(value, &placeholders, placeholders.count) ? NULL : value.bytes,
                          value.size);
        }
        ter_texts_release(job, &forms[at]);
    }
    return joined;
}

static ter_values read_values(ter_job *job, const table *tables, int count, ter_texts *remarks) {
    uint32_t column_count = tables->input->column_count, rows = 0;
    ter_column *columns = TER_NEW(job, ter_column, column_count);
    for (int at = 0; at < count; at++) rows += (uint32_t)tables[at].rows;
    for (uint32_t at = 0; at < column_count && !ter_has_failed(job); at++) {
        ter_texts values = column_of_values(job, tables, count, at, remarks);
        columns[at] = ter_texts_column(&values);
    }
    return ter_encode_values(job, columns, column_count, rows);
}

ter_persons ter_dedupe(ter_job *job, const ter_input *input, ter_texts *remarks) {
    table read = read_names(job, input, remarks);
    ter_values values = read_values(job, &read, 1, remarks);
    ter_node_set nodes = ter_nodes_of(job, read.names.of_row, &values);
    ter_column parsed = ter_parsed_names(job, &read.examples, read.names.count);
    ter_matches matches =
        ter_match_within(job, &parsed, read.names.count, TER_CANDIDATES, TER_NAMES_PER_WAVE);
    ter_remark_on_cut_names(job, &read.examples, matches.is_cut, read.names.count, remarks);
    return ter_find_persons(job, &read.column, &parsed, &nodes, matches.pairs);
}

ter_pairs ter_link(ter_job *job, const ter_input *left, const ter_input *right, size_t limit,
                   ter_texts *remarks) {
    table tables[MOST_TABLES];
    ter_node_set nodes[MOST_TABLES];
    for (int at = 0; at < MOST_TABLES; at++) tables[at] = read_names(job, at ? right : left, remarks);
    ter_values values = read_values(job, tables, MOST_TABLES, remarks);
    ter_list name_of_row = {0};
    for (int at = 0; at < MOST_TABLES && !ter_has_failed(job); at++)
        ter_append(job, &name_of_row, tables[at].names.of_row, tables[at].rows, sizeof(int32_t));
    values.bits = ter_bits_by_own_rarity(job, &values, name_of_row.items);
    if (ter_has_failed(job)) return (ter_pairs){NULL, 0};
    for (int at = 0; at < MOST_TABLES; at++) {
        values.count = (uint32_t)tables[at].rows;
        nodes[at] = ter_nodes_of(job, tables[at].names.of_row, &values);
        values.codes += tables[at].rows * values.columns;
    }
    size_t queries = tables[0].names.count, size = tables[1].names.count;
    ter_matches matches = ter_match_between(job, &tables[0].examples, queries, &tables[1].examples, size,
                                            ter_candidates_for_link(size), true);
    ter_remark_on_cut_names(job, &tables[0].examples, matches.is_cut, queries, remarks);
    return ter_best_rows(job, matches.pairs, &nodes[0], &nodes[1], limit);
}
