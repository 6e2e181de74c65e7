#include "text/words.h"

#include "text/sketch.h"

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

void ter_name_append(const ter_model *model, ter_name *name, const ter_name *from, int at, int dropped,
                     const ter_letter *added, int added_count) {
    ter_word *word = &name->words[name->word_count++];
    int kept = from->words[at].length - dropped;
    *word = from->words[at];
    word->hyphenated &= name->length > 0;
    name->has_given_part |= word->start < from->written_start;
    if (name->length > 0) {
        ter_add_space(name);
        if (!name->written_start && from->written_start > 0 && word->start >= from->written_start &&
            name->has_given_part)
            name->written_start = name->length;
    }
    memcpy(name->letters + name->length, from->letters + word->start, (size_t)kept * sizeof(ter_letter));
    memcpy(name->starts_syllable + name->length, from->starts_syllable + word->start, (size_t)kept);
    word->start = (uint16_t)name->length;
    word->length = (uint16_t)(kept + added_count);
    name->length += kept;
    for (int letter = 0; letter < added_count; letter++) {
        name->starts_syllable[name->length] = false;
        name->letters[name->length++] = added[letter];
    }
    if (!name->script || word->script == from->script) name->script = word->script;
    look_up(model, name, word);
    ter_sketch_word(model, name, word, &name->sketches[name->word_count - 1]);
    ter_find_cuts(name);
}

void ter_name_cut(const ter_model *model, const ter_name *name, int cut, ter_word words[2]) {
    words[0] = words[1] = name->words[0];
    words[0].length = words[1].start = name->cuts[cut];
    words[1].length = (uint16_t)(name->length - name->cuts[cut]);
    look_up(model, name, &words[0]);
    look_up(model, name, &words[1]);
}
