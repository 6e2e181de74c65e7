#include "text/notes.h"

#define EARLIEST_YEAR 1000
#define LATEST_YEAR 2100
#define BEFORE_DEATH (TER_PHRASE_BEFORE_DEATH | TER_PHRASE_NOTE)
#define SETS_APART (TER_AFTER_OPENING | TER_AFTER_SEMICOLON)

static bool is_number(const ter_field *field, int at) {
    return at >= 0 && at < field->count && ter_word_is_number(field->words[at]);
}

static bool is_of_kind(const ter_field *field, int at, uint32_t kinds) {
    return at >= 0 && field->kinds[at] & kinds;
}

/* A run of numbers with a year, which something parts from the name or which has a second number. */
static ter_word_set date_at(ter_field *field, int first, int stop) {
    int years = 0, start = first;
    for (int at = first; at < stop; at++) {
        int value = ter_number_of(field->name, field->words[at]);
        years += value >= EARLIEST_YEAR && value <= LATEST_YEAR;
    }
    bool is_death = field->words[first]->hyphenated;
    while (is_of_kind(field, start - 1, TER_PHRASE_BEFORE_DATE | BEFORE_DEATH) &&
           !(field->words[start]->writing & SETS_APART) && !ter_holds(field->commas, start))
        is_death |= is_of_kind(field, --start, BEFORE_DEATH);
    bool is_apart =
        start < first || field->words[first]->writing & SETS_APART || ter_holds(field->commas, first);
    bool is_range = stop - first == 2 && field->words[first + 1]->hyphenated;
    if (years ? !is_apart && years < 2 && stop - first < 3 : !(is_apart && is_range)) return 0;
    field->name->dates |= years > 1 || is_range ? TER_BIRTH | TER_DEATH : is_death ? TER_DEATH : TER_BIRTH;
    return ter_below(stop) & ~ter_below(start);
}

static ter_word_set dates(ter_field *field) {
    ter_word_set found = 0;
    for (int first = 0, stop; first < field->count; first = stop + 1) {
        for (stop = first; is_number(field, stop);) stop++;
        if (stop > first) found |= date_at(field, first, stop);
    }
    return found;
}

/* Words in small letters after a name and a comma, as in "Ashworth, Edmund, editor"; and an address's c/o. */
static ter_word_set closing_remark(const ter_field *field, ter_word_set words) {
    ter_word_set care_of = ter_of_kind(field, words & ~ter_only(0), TER_PHRASE_CARE_OF);
    if (care_of) return words & ~ter_below(ter_first_of(care_of));
    if (!field->commas || !field->has_both_cases) return 0;
    ter_word_set remark = words & ~ter_below(ter_last_of(field->commas));
    TER_EACH(at, remark) {
        if (!ter_starts_small(field, at) || field->words[at]->role || field->kinds[at]) return 0;
    }
    return ter_size_of(ter_proper_words(field, words & ~remark)) > 1 ? remark : 0;
}

/* Newborn is also a family name. */
static bool is_newborn(const ter_field *field, ter_word_set words) {
    ter_word_set found = ter_of_kind(field, words, TER_PHRASE_NEWBORN);
    int turn = ter_turn_of(field, words);
    return found &&
           (found == words || found != ter_only(ter_last_of(turn ? words & ter_below(turn) : words)));
}

ter_word_set ter_drop_notes(ter_field *field) {
    ter_word_set all = ter_below(field->count),
                 words = all & ~ter_set_part(field, dates(field), TER_PART_DATE);
    words &= ~ter_set_part(field, ter_of_kind(field, words, TER_PHRASE_NOTE) | closing_remark(field, words),
                           TER_PART_NOTE);
    words &= ~ter_set_part(field, ter_of_kind(field, words, TER_PHRASE_FILLER), TER_PART_FILLER);

    ter_word_set empty = ter_of_kind(field, words, TER_PHRASE_PLACEHOLDER), names = words & ~empty;
    TER_EACH(at, words) {
        if (is_number(field, at) || field->kinds[at] & TER_PHRASE_TITLE) names &= ~ter_only(at);
    }
    bool says_so = empty || ter_of_kind(field, all & ~words, TER_PHRASE_NOTE | TER_PHRASE_FILLER);
    if ((says_so && !names) || is_newborn(field, words)) return 0;
    return words ? words : all;
}
