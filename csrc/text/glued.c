#include "text/glued.h"

#include "text/words.h"

#define SHORTEST_REST 2

static void split_word(ter_name *name, ter_word *word, int length) {
    int at = word->start + length;
    size_t moved = (size_t)(name->length++ - at);
    memmove(name->letters + at + 1, name->letters + at, moved * sizeof *name->letters);
    memmove(name->starts_syllable + at + 1, name->starts_syllable + at, moved);
    name->letters[at] = TER_SPACE;
    name->starts_syllable[at] = false;
    for (ter_word *later = name->words + name->word_count++; later > word; later--) {
        later[0] = later[-1];
        later->start++;
    }
    word[1].start = (uint16_t)(at + 1);
    word[1].length = (uint16_t)(word->length - length);
    word[1].writing = TER_AFTER_BLANK;
    word[1].hyphenated = word->dotted = false;
    word->length = (uint16_t)length;
    for (ter_word *half = word; half < word + 2; half++) {
        half->syllables = 0;
        for (int letter = 0; letter < half->length; letter++)
            half->syllables += name->starts_syllable[half->start + letter] && half->syllables < UINT8_MAX;
        ter_hash_word(name, half);
    }
}

/* `lengths` has a bit for each that a title may have. Returns that of the longest which the word has, or 0.
 */
static int title_in(const ter_model *model, const ter_name *name, const ter_word *word, uint32_t lengths,
                    bool ends_it) {
    for (int length; lengths; lengths ^= 1u << (length - 1)) {
        if ((length = 32 - __builtin_clz(lengths)) > word->length) continue;
        const ter_letter *letters = name->letters + word->start + (ends_it ? word->length - length : 0);
        if (ter_look_up(model, TER_LOOKUP_GLUED, ter_hash_letters(TER_HASH_SEED, letters, length)))
            return word->length - length >= SHORTEST_REST ? length : 0;
    }
    return 0;
}

void ter_part_glued_title(const ter_model *model, ter_name *name) {
    if (!model->glued_lengths[name->script] || name->written_start || name->word_count == 0 ||
        name->word_count == TER_MAX_WORDS || name->length > TER_MAX_CHARACTERS)
        return;
    bool ends_it = name->words[0].syllabic;
    ter_word *word = &name->words[ends_it ? name->word_count - 1 : 0];
    uint32_t lengths = model->glued_lengths[word->script];
    int length = lengths ? title_in(model, name, word, lengths, ends_it) : 0;
    if (length) split_word(name, word, ends_it ? word->length - length : length);
}
