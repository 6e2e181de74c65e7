/* Lines in pairs: a name and its must-agree value. The first line's length sets a limit on memory. */
#include "harness.h"

#include "linkage/tables.h"

static ter_model *model;

static ter_input read_table(ter_job *job, text rest, ter_date_order order) {
    static const ter_text heading = {"born", 4};
    ter_input table = {"the table", .column_count = 1, &heading, TER_NEW(job, ter_texts, 1), order};
    while (rest.size && !ter_has_failed(job)) {
        text name = take_line(&rest), value = take_line(&rest);
        ter_texts_add(job, &table.names, name.start, name.size);
        ter_texts_add(job, table.values, value.size ? value.start : NULL, value.size);
    }
    return table;
}

static void check_persons(const ter_persons *persons, size_t rows) {
    for (size_t row = 0; row < rows; row++) {
        assert(persons->ids[row] >= 1 && (size_t)persons->ids[row] <= rows && persons->scores[row] <= 1);
        assert(persons->ids[persons->canonical_rows[row]] == persons->ids[row]);
    }
}

/* A row that has a name agrees with itself, so it gets a link. */
static void check_links(ter_pairs links, const ter_persons *persons, size_t rows) {
    size_t named = 0;
    for (size_t row = 0; row < rows; row++)
        if (persons->scores[row] >= 0) assert(named < links.count && links.items[named++].left == row);
    assert(named == links.count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text rest = {(const char *)data, size};
    size_t choice = take_line(&rest).size;
    if (!model) model = load_model("shipped.model");
    ter_job *job = ter_job_new(
        &(ter_job_settings){model, TER_DEFAULT_THRESHOLD, 1, choice < 4 ? 0 : choice * 199, NULL, NULL});
    ter_input table = read_table(job, rest, (ter_date_order)(choice % (TER_ORDERS + 1)));
    ter_texts remarks = {0};
    ter_persons persons = ter_dedupe(job, &table, &remarks);
    ter_pairs links = ter_link(job, &table, &table, 1, &remarks);
    if (ter_has_failed(job)) {
        assert(ter_job_status(job) == TER_UNCLEAR_DATE || ter_job_status(job) == TER_OVER_MEMORY_LIMIT);
    } else {
        check_persons(&persons, table.names.count);
        check_links(links, &persons, table.names.count);
    }
    ter_job_free(job);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    return mutate_text(data, size, most, seed);
}
