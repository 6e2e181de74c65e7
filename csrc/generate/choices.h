#ifndef TER_CHOICES_H
#define TER_CHOICES_H

#include "generate/generate.h"

typedef struct {
    const uint32_t *letters;
    uint32_t length;
} ter_letters;

static inline ter_letters ter_words_at(const ter_words *words, int64_t index) {
    const int64_t *offset = words->offsets + index;
    return (ter_letters){words->letters + offset[0], (uint32_t)(offset[1] - offset[0])};
}

static inline size_t ter_words_longest(const ter_words *words) {
    size_t most = 0;
    for (int64_t index = 0; index < words->count; index++)
        if (ter_words_at(words, index).length > most) most = ter_words_at(words, index).length;
    return most;
}

/* The next group after `group`, or the first after NULL, whose source the word has at this place.
 * NULL after the last. */
const ter_choice_group *ter_choices_next(const ter_choices *table, const ter_choice_group *group,
                                         ter_letters word, uint32_t place);

#endif
