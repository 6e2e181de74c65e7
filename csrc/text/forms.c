#include "text/forms.h"

#include <string.h>

#include "text/words.h"

#define SHORTEST_STEM 3
#define RARE_FORM 21     /* log2 of six bearers, in eighths */
#define COMMONER_STEM 20 /* and of six times as many */
#define LARGEST_ORDINAL 23

static bool holds(ter_word_set words, int at) { return words >> at & 1; }

static ter_word_set all_words(const ter_name *name) {
    return (ter_word_set)((UINT64_C(1) << name->word_count) - 1);
}

/* Two words that are no initials, or one that splits in two. */
static bool is_full_name(const ter_name *name, ter_word_set words) {
    int parts = 0;
    for (int at = 0; at < name->word_count; at++) {
        const ter_word *word = &name->words[at];
        if (holds(words, at) && !ter_word_is_initial(word) && !ter_word_is_number(word))
            parts += 1 + (word->syllables > 1);
    }
    return parts > 1;
}

static bool can_stand_alone(const ter_name *name, ter_word_set words) {
    return (words & (words - 1)) != 0 || is_full_name(name, words);
}

static bool is_title(const ter_word *word, bool even_if_a_name) {
    return word->role == TER_TITLE || (even_if_a_name && word->role == TER_TITLE_OR_NAME);
}

/* Titles lead the name, or the part before its comma. */
static ter_word_set titles(const ter_name *name, bool even_if_names) {
    ter_word_set found = 0;
    bool is_leading = true;
    for (int at = 0; at < name->word_count; at++) {
        const ter_word *word = &name->words[at];
        bool is_last = at + 1 == name->word_count,
             is_family = name->written_start > 0 && word->start >= name->written_start;
        is_leading |= word->start == name->written_start;
        is_leading &= is_title(word, even_if_names && !is_family) && !is_last;
        if (is_leading || (is_last && word->role == TER_TITLE && (word->syllabic || name->words[0].syllabic)))
            found |= (ter_word_set)1 << at;
    }
    return found;
}

static ter_word_set suffixes(const ter_name *name) {
    ter_word_set found = 0;
    for (int at = 1; at < name->word_count; at++)
        if (ter_word_is_suffix(&name->words[at])) found |= (ter_word_set)1 << at;
    return found;
}

static ter_word_set without(const ter_name *name, ter_word_set words, ter_word_set spare) {
    return can_stand_alone(name, words & ~spare) ? words & ~spare : words;
}

static int small_number(const ter_name *name, const ter_word *word) {
    if (!ter_word_is_number(word) || word->length > 2) return 0;
    int value = 0;
    for (int at = 0; at < word->length; at++)
        value = 10 * value + (int)(name->letters[word->start + at] - '0');
    return value > 0 && value <= LARGEST_ORDINAL ? value : 0;
}

static void find_generation(ter_name *name) {
    for (int at = 1; at < name->word_count && !name->has_sure_generation; at++) {
        const ter_word *word = &name->words[at];
        name->has_sure_generation = word->role == TER_GENERATION;
        if (name->has_sure_generation || (word->role == TER_NUMERAL && at + 1 == name->word_count))
            name->generation = word->number;
        else if (small_number(name, word))
            name->generation = (uint8_t)small_number(name, word);
    }
}

/* A bit for each ending that the word could have. */
static uint64_t likely_endings(const ter_model *model, const ter_name *name, const ter_word *word) {
    return model->endings_by_letter[name->letters[word->start + word->length - 1] % TER_GUESSES];
}

/* The word's ending that leaves the commonest stem, or else its longest one. NULL if it has none. */
static const ter_ending *ending_of(const ter_model *model, const ter_name *name, const ter_word *word,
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
static bool is_inflected(const ter_model *model, const ter_name *name, ter_word_set words) {
    int first = 0;
    while (!holds(words, first)) first++;
    uint32_t as_written = ter_facts_bearers(name->words[first].facts), as_stem, of_next;
    if (first + 1 == name->word_count || name->length >= TER_MAX_CHARACTERS) return false;
    return as_written < RARE_FORM && likely_endings(model, name, &name->words[first + 1]) &&
           ending_of(model, name, &name->words[first], &as_stem) && as_stem >= RARE_FORM + COMMONER_STEM &&
           ending_of(model, name, &name->words[first + 1], &of_next);
}

static ter_word_set in_script(const ter_name *name, ter_word_set words, uint8_t script) {
    for (int at = 0; at < name->word_count; at++)
        if (name->words[at].script != script) words &= ~((ter_word_set)1 << at);
    return words;
}

static void add_form(ter_name *name, ter_word_set words, bool in_nominative) {
    name->forms[name->form_count++] = (ter_form){words, in_nominative};
}

/* True if the words are one full name in each of two scripts. */
static bool add_scripts(ter_name *name, ter_word_set words) {
    ter_word_set first = in_script(name, words, name->script),
                 rest = words & ~first & ~in_script(name, words, 0);
    int at = 0;
    if (!rest) return false;
    while (!holds(rest, at)) at++;
    if (in_script(name, rest, name->words[at].script) != rest || !is_full_name(name, first) ||
        !is_full_name(name, rest))
        return false;
    add_form(name, words & ~rest, false);
    add_form(name, words & ~first, false);
    return true;
}

void ter_find_forms(const ter_model *model, ter_name *name) {
    if (name->word_count < 2) return;
    bool is_bare = true;
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++)
        is_bare &= ((word->role == TER_NO_ROLE) | (word->role == TER_PARTICLE)) &
                   (word->script == name->script) & !ter_word_is_number(word);
    if (is_bare && !is_inflected(model, name, all_words(name))) return;

    find_generation(name);
    ter_word_set words = without(name, without(name, all_words(name), suffixes(name)), titles(name, false));
    ter_word_set barest = without(name, words, titles(name, true));
    if (add_scripts(name, words)) return;
    add_form(name, words, false);
    if (barest != words) add_form(name, barest, false);
    if (is_inflected(model, name, barest)) add_form(name, barest, true);
    if (name->form_count == 1 && words == all_words(name)) name->form_count = 0;
}

const ter_name *ter_name_form(const ter_model *model, const ter_name *name, int at, ter_name *room) {
    if (name->form_count == 0) return name;
    ter_form form = name->forms[at];
    if (form.words == all_words(name) && !form.in_nominative) return name;
    ter_name_clear(room);
    for (int place = 0; place < name->word_count; place++) {
        if (!holds(form.words, place)) continue;
        const ter_word *word = &name->words[place];
        uint32_t bearers;
        const ter_ending *ending = form.in_nominative ? ending_of(model, name, word, &bearers) : NULL;
        ter_name_append(model, room, name, place, ending ? ter_ending_size(ending->inflected) : 0,
                        ending ? ending->plain : NULL, ending ? ter_ending_size(ending->plain) : 0);
    }
    return room;
}
