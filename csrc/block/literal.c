/* Class strings forgive what scripts confuse, and a typist's slip is something else. But a slip leaves the
 * other words whole, and one end of its own word. That makes keys that stay sharp in a crowd. */
#include "block/literal.h"

#include "block/sounds.h"

#define MOST_WORDS 6    /* a longer name has enough pairs of words that a slip leaves alone */
#define LONGEST_LONE 32 /* letters */
#define SHORT_WORD 4    /* letters: one slip can touch both its first two and its last two */
#define END 3           /* letters */
#define RARE_WORD 72    /* rarity: about one word in 8,000 */

enum { FIRST_TWO = 1, LAST_TWO, FIRST_AND_LAST, START, ENDING };

static uint64_t hash_of_words(const ter_name *name) {
    uint64_t sum = 0;
    for (int at = 0; at < name->word_count; at++) sum += name->words[at].hash;
    return sum;
}

void ter_draft_whole_name(const ter_name *name, ter_drafts *list) {
    ter_draft_literal(list, hash_of_words(name), 2 * TER_CERTAIN, true);
}

/* A space may be the slip. */
static void draft_run_together(const ter_name *name, ter_drafts *list) {
    uint64_t hash = TER_HASH_SEED;
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++)
        hash = ter_hash_letters(hash, name->letters + word->start, word->length);
    ter_draft_literal(list, hash, TER_CERTAIN, true);
}

/* With no other word to lean on, the word stands without each of its letters in turn. */
static void draft_lone_word(const ter_letter *letters, int length, ter_drafts *list) {
    uint64_t before = TER_HASH_SEED;
    for (int at = 0; at < length; before = ter_hash_add(before, letters[at++]))
        ter_draft_literal(list, ter_hash_letters(before, letters + at + 1, length - at - 1), TER_CERTAIN / 2,
                          true);
}

/* The two letters count in either order, since the slip may have swapped them. */
static void draft_with_others(uint64_t others, int kind, ter_letter a, ter_letter b, bool is_telling,
                              ter_drafts *list) {
    uint64_t letters = a < b ? (uint64_t)a << 32 | b : (uint64_t)b << 32 | a;
    ter_draft_literal(list, ter_hash_add(ter_hash_add(others, (uint64_t)kind), letters), TER_CERTAIN / 2,
                      is_telling);
}

/* Such a word is a telling key by itself. */
static bool is_rare(const ter_word *word) {
    return word->length > SHORT_WORD && !word->role && !ter_word_is_number(word) &&
           (!word->facts || ter_facts_rarity(word->facts) >= RARE_WORD);
}

/* For names with a slip in each word, and for those that share only one word. */
static void draft_word(const ter_word *word, const ter_letter *letters, ter_drafts *list) {
    if (word->length > 1) ter_draft_literal(list, word->hash, TER_CERTAIN / 2, is_rare(word));
    if (word->length < END) return;
    ter_draft_literal(list, ter_hash_letters(START, letters, END), TER_CERTAIN / 4, false);
    ter_draft_literal(list, ter_hash_letters(ENDING, letters + word->length - END, END), TER_CERTAIN / 4,
                      false);
}

void ter_draft_letters(const ter_name *name, ter_drafts *list) {
    uint64_t all = hash_of_words(name);
    int rare_words = 0;
    ter_draft_whole_name(name, list);
    if (name->word_count > MOST_WORDS) return;
    draft_run_together(name, list);
    for (int at = 0; at < name->word_count; at++) rare_words += is_rare(&name->words[at]);
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++) {
        const ter_letter *letters = name->letters + word->start;
        int last = word->length - 1;
        draft_word(word, letters, list);
        if (name->word_count == 1) {
            /* In a short name of syllables, another letter makes another name. */
            if (word->length >= END && word->length <= LONGEST_LONE &&
                !(name->cut_count && word->syllables <= SHORT_WORD))
                draft_lone_word(letters, word->length, list);
        } else if (last > 0) {
            uint64_t others = all - word->hash;
            bool is_needed = rare_words == is_rare(word);
            draft_with_others(others, FIRST_TWO, letters[0], letters[1], is_needed, list);
            draft_with_others(others, LAST_TWO, letters[last - 1], letters[last], is_needed, list);
            if (word->length <= SHORT_WORD)
                draft_with_others(others, FIRST_AND_LAST, letters[0], letters[last], is_needed, list);
        }
    }
}
