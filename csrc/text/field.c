#include "text/field.h"

#define ENDS_PHRASE (TER_AFTER_COMMA | TER_AFTER_OPENING | TER_AFTER_CLOSING | TER_AFTER_SEMICOLON)

/* Gives the longest listed phrase that starts here its kinds, and returns the place after it. */
static int find_phrase(ter_field *field, int first) {
    uint64_t hash = field->words[first]->hash;
    uint32_t kinds = 0;
    int stop = first + 1;
    for (int next = first + 1;; next++) {
        uint32_t found = ter_look_up(field->model, TER_LOOKUP_PHRASE, hash);
        if (found & ~TER_PHRASE_GOES_ON) kinds = found, stop = next;
        if (!(found & TER_PHRASE_GOES_ON) || next == field->count) break;
        const ter_word *word = field->words[next];
        if (word->writing & ENDS_PHRASE || ter_holds(field->commas, next)) break;
        hash = ter_hash_add(hash, word->writing & TER_AFTER_SLASH ? TER_SLASH : TER_SPACE);
        hash = ter_hash_letters(hash, field->name->letters + word->start, word->length);
    }
    for (int at = first; at < stop; at++) field->kinds[at] = kinds;
    field->continuing |= ter_below(stop) & ~ter_below(first + 1);
    return stop;
}

void ter_field_start(const ter_model *model, ter_name *name, ter_field *field) {
    int first = ter_first_written(name);
    bool has_small = false, has_capital = false;
    field->model = model;
    field->name = name;
    field->count = name->word_count;
    field->continuing = 0;
    field->commas = first ? ter_only(name->word_count - first) : 0;
    for (int at = 0; at < field->count; at++) {
        const ter_word *word = field->words[at] = &name->words[ter_held_place(name, first, at)];
        if (ter_reads_fields(model) && word->writing & TER_AFTER_COMMA) field->commas |= ter_only(at);
        has_small |= ter_has_case(field, at) && !ter_is_in_capitals(field, at);
        has_capital |= ter_has_case(field, at) && !ter_starts_small(field, at);
    }
    /* The comma before Jr. turns nothing. */
    for (int at = 2; at < field->count; at++)
        if (field->words[at]->role == TER_GENERATION &&
            (at + 1 == field->count || ter_holds(field->commas, at + 1)) && at != field->count - first)
            field->commas &= ~ter_only(at);
    field->has_both_cases = has_small && has_capital;
    for (int at = 0; at < field->count;) at = find_phrase(field, at);
    for (int at = 0; at < field->count; at++) {
        if (field->words[at]->role == TER_TITLE) field->kinds[at] |= TER_PHRASE_TITLE;
        if (field->words[at]->role == TER_TITLE_OR_NAME) field->kinds[at] |= TER_PHRASE_TITLE_OR_NAME;
    }
}

ter_word_set ter_of_kind(const ter_field *field, ter_word_set words, uint32_t kinds) {
    ter_word_set found = 0;
    TER_EACH(at, words) found |= field->kinds[at] & kinds ? ter_only(at) : 0;
    return found;
}

ter_word_set ter_phrase_at(const ter_field *field, int at) {
    int stop = at + 1;
    while (ter_holds(field->continuing, stop)) stop++;
    return ter_below(stop) & ~ter_below(at);
}

ter_word_set ter_proper_words(const ter_field *field, ter_word_set words) {
    ter_word_set found = 0;
    TER_EACH(at, words) {
        const ter_word *word = field->words[at];
        if (!ter_word_is_initial(word) && !ter_word_is_number(word) && word->role != TER_PARTICLE &&
            !ter_word_is_suffix(word) && !(field->kinds[at] & TER_PHRASE_TITLE))
            found |= ter_only(at);
    }
    return found;
}

bool ter_is_full_name(const ter_field *field, ter_word_set words) {
    int parts = 0;
    TER_EACH(at, words) {
        const ter_word *word = field->words[at];
        if (!ter_word_is_initial(word) && !ter_word_is_number(word)) parts += 1 + (word->syllables > 1);
    }
    return parts > 1;
}

int ter_turn_of(const ter_field *field, ter_word_set words) {
    if (!words) return 0;
    int comma = ter_first_of(field->commas & ~ter_below(ter_first_of(words) + 1));
    return ter_first_of(words & ~ter_below(comma)) % TER_MAX_WORDS;
}

ter_word_set ter_set_part(ter_field *field, ter_word_set words, ter_part part) {
    TER_EACH(at, words) field->words[at]->part = (uint8_t)part;
    return words;
}
