#include "text/endings.h"

#define SHORTEST_STEM 3
#define RARE_FORM 21     /* log2 of six bearers, in eighths */
#define COMMONER_STEM 20 /* and of six times as many */

/* A bit for each ending that the word could have. */
static uint64_t likely_endings(const ter_model *model, const ter_name *name, const ter_word *word) {
    return model->endings_by_letter[name->letters[word->start + word->length - 1] % TER_GUESSES];
}

const ter_ending *ter_ending_of(const ter_model *model, const ter_name *name, const ter_word *word,
                                uint32_t *stem_bearers) {
    const ter_letter *letters = name->letters + word->start;
    const ter_ending *best = NULL;
    *stem_bearers = 0;
    for (uint64_t likely = likely_endings(model, name, word); likely; likely &= likely - 1) {
        const ter_ending *each = &model->endings[__builtin_ctzll(likely)];
        int size = ter_ending_size(each->inflected), kept = word->length - size;
        if (kept < SHORTEST_STEM || letters[kept] != each->inflected[0] ||
            ter_ending_size(each->plain) > size + 1 ||
            memcmp(letters + kept, each->inflected, (size_t)size * sizeof *letters) != 0)
            continue;
        uint64_t stem = ter_hash_letters(ter_hash_letters(TER_HASH_SEED, letters, kept), each->plain,
                                         ter_ending_size(each->plain));
        uint32_t bearers = ter_facts_bearers(ter_map_get(&model->words, stem));
        if (!best || bearers > *stem_bearers ||
            (bearers == *stem_bearers && size > ter_ending_size(best->inflected))) {
            best = each;
            *stem_bearers = bearers;
        }
    }
    return best;
}

/* Only the given name can tell: many a family name is another with an ending, as Zubkova is. The
 * next word has to decline with it. */
bool ter_is_inflected(const ter_model *model, const ter_name *name, const ter_word *first) {
    uint32_t as_written = ter_facts_bearers(first->facts), as_stem, of_next;
    if (first + 1 == name->words + name->word_count || name->length >= TER_MAX_CHARACTERS) return false;
    return as_written < RARE_FORM && likely_endings(model, name, first + 1) &&
           ter_ending_of(model, name, first, &as_stem) && as_stem >= RARE_FORM + COMMONER_STEM &&
           ter_ending_of(model, name, first + 1, &of_next);
}
