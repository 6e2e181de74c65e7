/* Names as the kernel sees them: folded letters, split into words. */
#ifndef TER_TEXT_H
#define TER_TEXT_H

#include "model.h"

/* Every letter of the longest expansion could start a word. */
#define TER_MAX_LETTERS (2 * TER_MAX_EXPANSION * TER_MAX_CHARACTERS)
#define TER_MAX_WORDS 32 /* further words count as part of the last */
#define TER_MAX_CUTS 5
#define TER_SPACE ((ter_letter)' ')

typedef struct {
    uint64_t hash;
    uint32_t facts; /* the model's entry for the word, or 0 */
    uint16_t start, length;
    uint8_t script;
    bool syllabic;
    bool hyphenated; /* to the word before */
} ter_word;

/* "Family, Given" is held as "given family". */
struct ter_name {
    int length; /* 0 for text without letters */
    int word_count;
    int written_start; /* where the text began before it was turned at its comma */
    int cut_count;     /* places where a short unspaced name could split in two */
    uint16_t cuts[TER_MAX_CUTS];
    uint8_t script;
    ter_word words[TER_MAX_WORDS];
    ter_letter letters[TER_MAX_LETTERS];
};

/* Facts are: log2 of the word's bearers (8 bits, in eighths), its rarity in its script (8 bits, in
 * eighths of a nat), and how often it is the family name and is left out (4 bits each). */
static inline uint32_t ter_facts_bearers(uint32_t facts) { return facts & 0xff; }
static inline uint32_t ter_facts_rarity(uint32_t facts) { return facts >> 8 & 0xff; }
static inline uint32_t ter_facts_family(uint32_t facts) { return facts >> 16 & 0xf; }
static inline uint32_t ter_facts_omitted(uint32_t facts) { return facts >> 20 & 0xf; }

static inline bool ter_word_is_number(const ter_word *word) { return word->script == 0; }

static inline bool ter_word_is_initial(const ter_word *word) {
    return word->length == 1 && !word->syllabic && !ter_word_is_number(word);
}

static inline uint64_t ter_hash_letters(uint64_t hash, const ter_letter *letters, int length) {
    for (int at = 0; at < length; at++) hash = ter_hash_add(hash, letters[at]);
    return hash;
}

/* The two words that an unspaced name has when split at its cut-th place. */
void ter_name_cut(const ter_model *model, const ter_name *name, int cut, ter_word words[2]);

/* Whether the names have the same letters and spaces, as held or as written. */
bool ter_name_equal(const ter_name *a, const ter_name *b);

/* A total order, lower scripts first, that makes every comparison symmetric. */
bool ter_name_precedes(const ter_name *a, const ter_name *b);

/* Writes one letter as UTF-8 and returns its size, at most 4. */
size_t ter_utf8_put(ter_letter letter, char *out);

/* Writes the folded name as UTF-8, at most 4 bytes a letter, and returns its size. Hyphens and the
 * comma stand in place of their spaces, so names with the same text get the same scores. */
size_t ter_name_write(const ter_name *name, char *out);

#endif
