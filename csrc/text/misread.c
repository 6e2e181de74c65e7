#include "text/misread.h"

#include "text/words.h"

#define MOST_LOST 3 /* in a row: a character may have been lost byte by byte */
#define MOST_GUESSED 2
#define MOST_CANDIDATES 24
#define LONGEST_WORD 31
#define LONG_WORD 7
#define MOST_DIGITS 4
#define FEWEST_LETTERS 3

static uint32_t entry_at(const ter_folded *text, int at) {
    return at >= 0 && at < text->count ? text->entries[at] : 0;
}

static bool is_letter(const ter_folded *text, int at) {
    return ter_fold_kind_of(entry_at(text, at)) >= TER_FOLD_LETTER;
}

static bool is_digit(const ter_folded *text, int at) {
    return ter_fold_kind_of(entry_at(text, at)) == TER_FOLD_DIGIT;
}

static bool is_small(const ter_folded *text, int at) {
    return is_letter(text, at) && text->marks[at] & TER_SMALL;
}

static uint32_t like(uint32_t entry, ter_letter letter) { return entry - ter_fold_letter(entry) + letter; }

/* At the text's end or before a capital, a question mark may only be a doubt or a lost space. */
static bool stands_for_letters(const ter_folded *text, int start, int stop, bool is_damaged) {
    if (stop - start > MOST_LOST) return false;
    if (!is_letter(text, stop))
        return is_letter(text, start - 1) &&
               (is_damaged || (stop < text->count && entry_at(text, stop) != TER_CLOSING));
    bool is_capital = !(text->marks[stop] & (TER_SMALL | TER_MARKED_LETTER));
    return !is_capital || !(is_small(text, start - 1) || is_small(text, stop + 1));
}

static void mend_lost_letters(ter_folded *text) {
    bool is_damaged = false;
    for (int start = 0, stop; start < text->count; start = stop + 1) {
        for (stop = start; entry_at(text, stop) == TER_LOST;) stop++;
        if (stop == start || !stands_for_letters(text, start, stop, is_damaged || text->codes[start] != '?'))
            continue;
        int neighbour = is_letter(text, stop) ? stop : start - 1;
        for (int at = start; at < stop; at++) {
            text->entries[at] = like(text->entries[neighbour], TER_LOST_LETTER);
            text->marks[at] = 0;
        }
        is_damaged = true;
    }
}

/* Their bullets have private codes, which Chinese systems give to characters. */
static bool is_of_symbol_fonts(uint32_t code) { return code >> 8 == 0xf0; }

/* It takes the script of the letter beside it, or of any character that is a syllable. */
static void mend_unassigned(ter_folded *text) {
    for (int at = 0; at < text->count; at++) {
        if (text->entries[at] != TER_UNASSIGNED) continue;
        int next = at + 1, neighbour = 0;
        while (entry_at(text, next) == TER_UNASSIGNED) next++;
        while (neighbour < text->count && ter_fold_kind_of(text->entries[neighbour]) != TER_FOLD_SYLLABLE)
            neighbour++;
        if (is_of_symbol_fonts(text->codes[at]) && neighbour == text->count) continue;
        neighbour = is_letter(text, at - 1) ? at - 1 : is_letter(text, next) ? next : neighbour;
        if (neighbour < text->count) text->entries[at] = like(text->entries[neighbour], text->codes[at]);
    }
}

typedef struct {
    int length, digit_count;
    ter_letter letters[LONGEST_WORD];
    int places[MOST_DIGITS];
    uint32_t choices[MOST_DIGITS];
} scanned_word;

/* Takes each digit's second letter where `choice` has its bit, and returns the word's bearers. */
static uint32_t spell(const ter_model *model, scanned_word *word, unsigned choice) {
    for (int at = 0; at < word->digit_count; at++) {
        uint32_t letters = word->choices[at], second = letters >> TER_ASCII_BITS;
        word->letters[word->places[at]] =
            (choice >> at & 1 && second ? second : letters) % (1u << TER_ASCII_BITS);
    }
    return ter_bearers_of(model, word->letters, word->length);
}

/* A digit at a word's edge is mostly a number, as in User1. So are two within it, unless they are 0 and 1. */
static void mend_digits_of_word(const ter_model *model, ter_folded *text, int start, int stop) {
    scanned_word word = {.length = stop - start};
    uint32_t a_letter = 0;
    bool has_small = false, look_like_letters = true;
    for (int at = start; at < stop; at++) {
        ter_letter letter = word.letters[at - start] = ter_fold_letter(text->entries[at]);
        has_small |= is_small(text, at);
        if (!is_digit(text, at)) {
            a_letter = text->entries[at];
            continue;
        }
        if (word.digit_count == MOST_DIGITS) return;
        word.places[word.digit_count] = at - start;
        if ((word.choices[word.digit_count++] = ter_look_up(model, TER_LOOKUP_DIGIT, letter)) %
                (1u << TER_ASCII_BITS) <=
            ' ')
            return;
        look_like_letters &= letter <= '1';
    }
    if (word.digit_count == 0 || word.length - word.digit_count < FEWEST_LETTERS) return;
    unsigned best = has_small ? 0 : (1u << word.digit_count) - 1;
    for (unsigned choice = 0; choice < 1u << word.digit_count; choice++)
        if (spell(model, &word, choice) > spell(model, &word, best)) best = choice;
    uint32_t bearers = spell(model, &word, best);
    int first = 0, end = word.length;
    while (is_digit(text, start + first)) first++;
    while (is_digit(text, start + end - 1)) end--;
    bool is_word = bearers || (word.length - word.digit_count > FEWEST_LETTERS &&
                               (look_like_letters || word.digit_count == 1));
    if (end < word.length) is_word = bearers >= TER_COMMON_WORD;
    if (first > 0) is_word &= bearers || (first == 1 && look_like_letters && is_small(text, start + 1));
    if (end - first < word.length)
        is_word &= bearers >= ter_bearers_of(model, word.letters + first, end - first);
    for (int at = 0; is_word && at < word.digit_count; at++)
        if (word.letters[word.places[at]] > ' ')
            text->entries[start + word.places[at]] = like(a_letter, word.letters[word.places[at]]);
    for (int at = 0; is_word && at < word.digit_count; at++) text->marks[start + word.places[at]] = 0;
}

static void mend_digits(const ter_model *model, ter_folded *text) {
    for (int start = 0, stop; start < text->count; start = stop + 1) {
        bool has_digit = false, is_ascii = true;
        for (stop = start; is_letter(text, stop) || is_digit(text, stop); stop++) {
            has_digit |= is_digit(text, stop);
            is_ascii &= ter_fold_letter(text->entries[stop]) < 0x80;
        }
        if (has_digit && is_ascii && stop - start <= LONGEST_WORD)
            mend_digits_of_word(model, text, start, stop);
    }
}

void ter_mend_misread_letters(const ter_model *model, ter_folded *text) {
    mend_unassigned(text);
    mend_lost_letters(text);
    mend_digits(model, text);
}

/* A lost letter stands for one letter, in a long word for two as ß does, or for a byte or an accent of
 * another. */
static bool fits(const ter_letter *damaged, int length, const ter_letter *whole, int whole_length) {
    uint64_t reached = 1; /* a bit for each number of the whole word's letters that may have been read */
    int lost = 0;
    if (length > LONGEST_WORD || whole_length > LONGEST_WORD) return false;
    for (int at = 0; at < length; at++) {
        bool is_lost = damaged[at] == TER_LOST_LETTER;
        uint64_t next = is_lost ? reached : 0;
        for (int read = 0; read < whole_length; read++) {
            if (!(reached >> read & 1) || !(is_lost || whole[read] == damaged[at])) continue;
            next |= UINT64_C(2) << read;
            if (is_lost && read + 1 < whole_length && whole_length >= LONG_WORD) next |= UINT64_C(4) << read;
        }
        reached = next;
        lost += is_lost;
    }
    return lost > 0 && 2 * (length - lost) >= whole_length && reached >> whole_length & 1;
}

typedef struct {
    int length;
    uint32_t bearers;
    ter_letter letters[LONGEST_WORD];
} guess;

/* Goes on from the letters tried so far. A lost letter is left out, or is one of those that get lost. */
static void try_letters(const ter_model *model, const ter_letter *rest, int count, int tries, guess tried,
                        guess *best) {
    for (; count > 0 && *rest != TER_LOST_LETTER; count--) tried.letters[tried.length++] = *rest++;
    if (count == 0) {
        tried.bearers = ter_bearers_of(model, tried.letters, tried.length);
        if (best->length == 0 || tried.bearers > best->bearers) *best = tried;
        return;
    }
    try_letters(model, rest + 1, count - 1, tries, tried, best);
    tried.length++;
    for (int at = 0; tries > 0 && at < MOST_CANDIDATES; at++) {
        if (!ter_is_character(tried.letters[tried.length - 1] =
                                  ter_look_up(model, TER_LOOKUP_LOST, (uint64_t)at)))
            return;
        try_letters(model, rest + 1, count - 1, tries - 1, tried, best);
    }
}

static void append_guess(const ter_model *model, ter_name *restored, const ter_name *name,
                         const ter_word *word) {
    const ter_letter *letters = name->letters + word->start;
    guess best = {0};
    int lost = 0;
    ter_name_append(restored, name, word);
    for (int at = 0; at < word->length; at++) lost += letters[at] == TER_LOST_LETTER;
    if (lost == 0 || word->length > LONGEST_WORD || word->syllabic) return;
    try_letters(model, letters, word->length, lost > MOST_LOST ? 0 : MOST_GUESSED, (guess){0}, &best);
    if (best.length) ter_change_ending(model, restored, word->length, best.letters, best.length);
}

static const ter_word *word_that_fits(const ter_name *name, const ter_word *word, const ter_name *other) {
    for (const ter_word *twin = other->words; twin < other->words + other->word_count; twin++)
        if (fits(name->letters + word->start, word->length, other->letters + twin->start, twin->length))
            return twin;
    return NULL;
}

const ter_name *ter_restore_lost_letters(const ter_model *model, const ter_name *name, const ter_name *other,
                                         ter_name *room) {
    ter_name restored;
    if (name->length > TER_MAX_CHARACTERS) return name;
    ter_name_clear(&restored);
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++) {
        const ter_word *twin = other ? word_that_fits(name, word, other) : NULL;
        if (word->start == name->written_start && restored.length)
            restored.written_start = restored.length + 1;
        if (!twin) {
            append_guess(model, &restored, name, word);
            continue;
        }
        ter_word *added = ter_name_append(&restored, other, twin);
        added->hyphenated = word->hyphenated;
        added->dotted = word->dotted;
        added->part = word->part;
    }
    restored.script = name->script;
    ter_find_cuts(&restored);
    *room = restored;
    return room;
}
