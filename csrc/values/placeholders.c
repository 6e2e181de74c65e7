#include "values/placeholders.h"

#include "decide/policy.h"
#include "job/sort.h"
#include "values/meaning.h"
#include "values/shapes.h"

#define MOST_PLACEHOLDERS 5 /* a column's ordinary values begin at the latest after so many */

static bool is_listed(ter_value_reader *reader, ter_text value) {
    return ter_number_listed(&TER_PLACEHOLDERS, ter_fold_case(reader->job, value, &reader->folded));
}

/* At least three times, as in 999-99-9999. */
static bool is_one_character(ter_text value) {
    if (!value.size) return false;
    uint32_t first = ter_take_character(&value);
    int count = 1;
    for (; value.size; count++) {
        uint32_t next = ter_take_character(&value);
        if (!ter_is_word_character(next) && value.size) next = ter_take_character(&value);
        if (next != first) return false;
    }
    return count >= 3 && ter_is_word_character(first);
}

bool ter_looks_like_placeholder(ter_value_reader *reader, ter_text value) {
    return is_listed(reader, value) || ter_is_far_day(value) || is_one_character(value) ||
           ter_is_turn_of_year(value);
}

bool ter_means_unknown(ter_value_reader *reader, ter_text value) {
    bool is_a_word = is_listed(reader, value) && !ter_fits(value, "#*") && ter_count_characters(value) != 2;
    return is_a_word || ter_fits(value, "1900-01-01") || ter_is_far_day(value);
}

uint32_t ter_least_names_of_placeholder(const uint32_t *name_counts, size_t count) {
    uint32_t highest[MOST_PLACEHOLDERS + 1] = {0};
    size_t values = 0;
    for (size_t at = 0; at < count; at++) {
        uint32_t next = name_counts[at];
        values += next > 0;
        for (uint32_t *each = highest; each <= highest + MOST_PLACEHOLDERS; each++) {
            uint32_t lower = next < *each ? next : *each;
            *each = next < *each ? *each : next;
            next = lower;
        }
    }
    uint32_t least = TER_PLACEHOLDER_EXCESS * highest[MOST_PLACEHOLDERS];
    if (values < TER_COMMONEST_VALUES) return UINT32_MAX;
    return least > TER_PLACEHOLDER_NAMES ? least : TER_PLACEHOLDER_NAMES;
}

void ter_find_placeholders(ter_job *job, const ter_column *values, const int32_t *name_of_row, size_t count,
                           ter_texts *found) {
    ter_ranks ranks = ter_rank_texts(job, values, count);
    uint64_t *pairs = TER_NEW(job, uint64_t, count);
    uint32_t *name_counts = TER_NEW(job, uint32_t, ranks.count);
    size_t pair_count = 0;
    if (ter_has_failed(job)) return;
    for (size_t row = 0; row < count; row++)
        if (ranks.of_row[row] != TER_NONE && name_of_row[row] != TER_NONE)
            pairs[pair_count++] = (uint64_t)ranks.of_row[row] << 32 | (uint32_t)name_of_row[row];
    ter_sort_numbers(job, pairs, pair_count);
    for (size_t at = 0; at < pair_count; at++)
        name_counts[pairs[at] >> 32] += !at || pairs[at] != pairs[at - 1];

    ter_value_reader reader = {.job = job};
    uint32_t least = ter_least_names_of_placeholder(name_counts, ranks.count);
    for (size_t at = 0; at < ranks.count; at++) {
        ter_text value = ter_column_text(values, ranks.examples[at]);
        if (name_counts[at] >= least && ter_looks_like_placeholder(&reader, value))
            ter_texts_add(job, found, value.bytes, value.size);
    }
    TER_RELEASE(job, pairs, name_counts);
    ter_ranks_release(job, ranks);
}
