#include "values/normal_form.h"

#include "job/workers.h"
#include "values/shapes.h"
#include "values/vague_dates.h"

#define ALL_ORDERS ((1u << TER_ORDERS) - 1)

static bool is_ambiguous(const ter_date *date) { return !ter_date_meaning(date, ALL_ORDERS); }

typedef struct {
    unsigned ruled_out; /* orders that some date does not fit */
    bool occurs, has_ambiguous;
} form_facts;

/* Whether the date keeps its form's order from being settled. Leaves it the meanings that are in question. */
static bool is_unclear(ter_date *date, form_facts form, ter_date_order stated) {
    unsigned common = ALL_ORDERS & ~form.ruled_out;
    if (!form.has_ambiguous) return false;
    /* In a column of several orders, a date that fits one order keeps it. */
    if (stated != TER_ORDERS) return (common || is_ambiguous(date)) && !date->by_order[stated][0];
    if (common >> TER_DMY & 1 && ter_form_has_points(date->form)) return false;
    for (int order = 0; common && order < TER_ORDERS; order++)
        if (!(common >> order & 1)) date->by_order[order][0] = 0;
    return is_ambiguous(date);
}

ter_date_orders ter_settle_orders(ter_job *job, const ter_column *texts, size_t count, ter_date_order stated,
                                  ter_unclear_date *unclear) {
    ter_value_reader reader = {.job = job};
    form_facts forms[TER_DATE_FORMS] = {{0}};
    ter_text text, first = {NULL, 0};
    ter_date date;
    bool has_ambiguous = unclear->is_found = false;
    if (ter_has_failed(job)) count = 0;
    for (size_t row = 0; row < count && ter_goes_on_at(job, row); row++) {
        if (ter_value_read(&reader, ter_column_text(texts, (int64_t)row), &text, &date) != TER_DATE_VALUE)
            continue;
        forms[date.form].occurs = true;
        forms[date.form].ruled_out |= ~ter_orders_of(&date);
        has_ambiguous |= forms[date.form].has_ambiguous |= is_ambiguous(&date);
    }
    for (size_t row = 0; has_ambiguous && row < count && ter_goes_on_at(job, row); row++) {
        ter_text written = ter_column_text(texts, (int64_t)row);
        if (ter_value_read(&reader, written, &text, &date) != TER_DATE_VALUE) continue;
        if (!is_unclear(&date, forms[date.form], stated)) continue;
        if (first.bytes && ter_order_of_texts(first, written) <= 0) continue;
        first = written;
        *unclear = (ter_unclear_date){true, row, date};
    }

    ter_date_orders orders = {.stated = stated};
    for (int form = 0; form < TER_DATE_FORMS; form++) {
        unsigned common = ALL_ORDERS & ~forms[form].ruled_out;
        if (forms[form].has_ambiguous && stated != TER_ORDERS)
            common = 1u << stated;
        else if (forms[form].has_ambiguous && common >> TER_DMY & 1 && ter_form_has_points(form))
            common = 1u << TER_DMY;
        if (forms[form].occurs) orders.by_form[form] = (uint8_t)(common ? common : ALL_ORDERS);
    }
    return orders;
}

static const char *chosen(const ter_date *date, const ter_date_orders *orders) {
    unsigned allowed = ter_orders_of(date) & orders->by_form[date->form];
    return date->by_order[__builtin_ctz(allowed ? allowed : ter_orders_of(date))];
}

/* The size of a date with its year last that starts here, or 0. */
static size_t year_last_at(ter_text text, size_t place) {
    ter_text rest = ter_from(text, place);
    if (place && ter_starts_with(ter_from(text, place - 1), "[0-9./-]")) return 0;
    size_t size = ter_skip(&rest, "##?.##?.####|##?/##?/####|##?-##?-####");
    return size && ter_is_word_edge(text, place + size) ? size : 0;
}

static ter_text settled(ter_text written, const ter_date_orders *orders, ter_date *date) {
    if (!ter_date_read(written, date) || !is_ambiguous(date)) return written;
    unsigned allowed = orders->stated != TER_ORDERS      ? 1u << orders->stated
                       : ter_form_has_points(date->form) ? 1u << TER_DMY
                                                         : orders->by_form[date->form];
    const char *meaning = ter_date_meaning(date, allowed);
    return meaning ? ter_text_of(meaning) : written;
}

/* A vague date keeps its text, but for the dates in it whose order of day and month is settled. */
static ter_text in_order(ter_value_reader *reader, ter_text text, const ter_date_orders *orders) {
    size_t place = 0;
    while (place < text.size && !year_last_at(text, place)) place++;
    if (place == text.size) return text;
    ter_dates_allowed(reader->job, ter_fold_case(reader->job, text, &reader->folded), &reader->patterns);
    if (!reader->patterns.count) return text;
    reader->result.count = 0;
    for (place = 0; place < text.size;) {
        ter_date date;
        size_t size = year_last_at(text, place);
        ter_text next = ter_before(ter_from(text, place), size ? size : 1);
        place += next.size;
        if (size) next = settled(next, orders, &date);
        ter_append(reader->job, &reader->result, next.bytes, next.size, 1);
    }
    return ter_text_in(&reader->result);
}

ter_texts ter_normal_forms(ter_job *job, const ter_column *texts, size_t count,
                           const ter_date_orders *orders) {
    ter_value_reader reader = {.job = job};
    ter_texts forms = {0};
    if (ter_has_failed(job)) return forms;
    for (size_t row = 0; row < count && ter_goes_on_at(job, row); row++) {
        ter_text text;
        ter_date date;
        switch (ter_value_read(&reader, ter_column_text(texts, (int64_t)row), &text, &date)) {
        case TER_NO_VALUE: text = (ter_text){NULL, 0}; break;
        case TER_PLAIN_VALUE: text = in_order(&reader, text, orders); break;
        case TER_DATE_VALUE: text = ter_text_of(chosen(&date, orders));
        }
        ter_texts_add(job, &forms, text.bytes, text.size);
    }
    return forms;
}
