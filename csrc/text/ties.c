#include "text/ties.h"

#define BEFORE_RELATIVE (TER_PHRASE_CHILD_OF | TER_PHRASE_CHILD_OF_OR_NAME | TER_PHRASE_SPOUSE_OF)
#define LONGEST_SYLLABLE 4

/* Bin is also a Chinese syllable, and Ben a given name. */
static bool is_sure(const ter_field *field, int at, int before, int after) {
    if (field->has_both_cases && ter_starts_small(field, at)) return true;
    if (field->kinds[at] & TER_PHRASE_CHILD_OF_OR_NAME) return false;
    return field->words[at]->role != TER_PARTICLE || field->words[before]->length > LONGEST_SYLLABLE ||
           field->words[after]->length > LONGEST_SYLLABLE + 1 || !ter_has_case(field, at);
}

ter_ties ter_find_ties(ter_field *field, ter_word_set words) {
    ter_ties found = {0, 0, 0};
    TER_EACH(at, words & ~field->continuing) {
        if (!(field->kinds[at] & (BEFORE_RELATIVE | TER_PHRASE_AFTER_PARENT))) continue;
        ter_word_set tie = ter_phrase_at(field, at), before = words & ter_below(at),
                     after = words & ~before & ~tie;
        if (!ter_proper_words(field, before)) continue;
        if (field->kinds[at] & TER_PHRASE_AFTER_PARENT) {
            if (ter_size_of(before | after) < 2) continue;
            ter_set_part(field, ter_only(ter_last_of(before)), TER_PART_PATRONYMIC);
        } else {
            after &= ter_below(ter_first_of(field->commas & ~ter_below(at + 1)));
            if (!after) continue;
            bool is_tie = is_sure(field, at, ter_last_of(before), ter_first_of(after));
            if (!is_tie && field->words[at]->role != TER_PARTICLE) continue;
            ter_set_part(field, after,
                         field->kinds[at] & TER_PHRASE_SPOUSE_OF ? TER_PART_SPOUSE : TER_PART_PARENT);
            ter_set_part(field, tie, TER_PART_TIE);
            if (!is_tie) continue;
            found.relatives |= tie | after;
            field->commas &= ~tie;
        }
        found.sure |= ter_set_part(field, tie, TER_PART_TIE);
        if (ter_size_of(tie) == 1) found.particles |= tie;
    }
    return found;
}
