#include "text/words.h"

#include "text/sketch.h"

#define MOST_DIGITS 4

static void look_up(const ter_model *model, const ter_name *name, ter_word *word) {
    ter_hash_word(name, word);
    word->facts = ter_map_get(&model->words, word->hash);
    ter_find_role(model, word);
}

void ter_find_cuts(ter_name *name) {
    name->cut_count = 0;
    if (name->word_count != 1 || name->words[0].syllables - name->starts_syllable[0] > TER_MAX_CUTS) return;
    for (int at = 1; at < name->length; at++)
        if (name->starts_syllable[at]) name->cuts[name->cut_count++] = (uint16_t)at;
}

ter_word *ter_name_append(ter_name *name, const ter_name *from, const ter_word *original) {
    ter_word *word = &name->words[name->word_count];
    name->sketches[name->word_count++] = from->sketches[original - from->words];
    *word = *original;
    if (name->length > 0) ter_add_space(name);
    word->start = (uint16_t)name->length;
    word->hyphenated &= name->length > 0 && name->length != name->written_start;
    memcpy(name->letters + word->start, from->letters + original->start, word->length * sizeof(ter_letter));
    memcpy(name->starts_syllable + word->start, from->starts_syllable + original->start, word->length);
    name->length += word->length;
    if (!name->script || word->script == from->script) name->script = word->script;
    return word;
}

void ter_change_ending(const ter_model *model, ter_name *name, int dropped, const ter_letter *added,
                       int added_count) {
    ter_word *word = &name->words[name->word_count - 1];
    name->length -= dropped;
    for (int at = 0; at < added_count; at++) {
        name->starts_syllable[name->length] = false;
        name->letters[name->length++] = added[at];
    }
    word->length = (uint16_t)(name->length - word->start);
    word->written_out = 0;
    look_up(model, name, word);
    ter_sketch_word(model, name, word, &name->sketches[name->word_count - 1]);
}

int ter_number_of(const ter_name *name, const ter_word *word) {
    int value = 0;
    for (int at = 0; at < word->length; at++) {
        ter_letter digit = name->letters[word->start + at] - '0';
        if (at == MOST_DIGITS || digit > 9) return 0;
        value = 10 * value + (int)digit;
    }
    return value;
}

void ter_name_cut(const ter_model *model, const ter_name *name, int cut, ter_word words[2]) {
    words[0] = words[1] = name->words[0];
    words[0].length = words[1].start = name->cuts[cut];
    words[1].length = (uint16_t)(name->length - name->cuts[cut]);
    look_up(model, name, &words[0]);
    look_up(model, name, &words[1]);
}
