#include "generate/choices.h"

/* Compares a group's source, cut to `length` letters, with as many of the word's. */
static int compare(const ter_choices *table, const ter_choice_group *group, const uint32_t *letters,
                   uint32_t length) {
    const uint32_t *source = table->pool + group->source.start;
    for (uint32_t at = 0; at < length; at++) {
        if (at == group->source.length) return -1;
        if (source[at] != letters[at]) return source[at] < letters[at] ? -1 : 1;
    }
    return 0;
}

const ter_choice_group *ter_choices_next(const ter_choices *table, const ter_choice_group *group,
                                         ter_letters word, uint32_t place) {
    const uint32_t *rest = word.letters + place;
    uint32_t low = group ? (uint32_t)(group - table->groups) + 1 : 0;
    for (uint32_t length = group ? group->source.length : 1; length <= word.length - place; length++) {
        for (uint32_t high = table->group_count; low < high;) {
            uint32_t middle = low + (high - low) / 2;
            if (compare(table, &table->groups[middle], rest, length) < 0)
                low = middle + 1;
            else
                high = middle;
        }
        if (low == table->group_count) break;
        if (compare(table, &table->groups[low], rest, length) == 0 &&
            table->groups[low].source.length == length)
            return &table->groups[low];
    }
    return NULL;
}
