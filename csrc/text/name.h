/* Names as the kernel sees them: folded letters, split into words. */
#ifndef TER_NAME_H
#define TER_NAME_H

#include <string.h>

#include "model/roles.h"
#include "text/folding.h"

/* Every letter of the longest expansion could start a word. */
#define TER_MAX_LETTERS (2 * TER_MAX_ENTRIES)
#define TER_MAX_WORDS 32 /* further words count as part of the last */
#define TER_MAX_CUTS 5
#define TER_MAX_FORMS 3
#define TER_SPACE ((ter_letter)' ')

typedef struct {
    uint64_t hash;
    uint32_t facts; /* the model's entry for the word, or 0 */
    uint16_t start, length;
    uint8_t script, syllables;
    uint8_t role, number;
    bool syllabic;
    bool hyphenated; /* to the word before */
} ter_word;

typedef struct {
    int16_t values[TER_SKETCH_SIZE];
    int32_t square; /* 0 for a blank sketch */
} ter_sketch;

typedef uint32_t ter_word_set; /* a bit for each of a name's words */

typedef struct {
    ter_word_set words; /* those that count */
    bool in_nominative;
} ter_form;

/* "Family, Given" is held as "given family". */
struct ter_name {
    int length; /* 0 for text without letters */
    int word_count;
    int written_start; /* where the text began before it was turned at its comma */
    int cut_count;     /* places where a short unspaced name could split in two */
    uint16_t cuts[TER_MAX_CUTS];
    uint8_t script;
    uint8_t generation; /* 1 for Sr., 2 for Jr. and II, and so on; or 0 */
    bool has_sure_generation, had_look_alikes;
    bool has_given_part; /* while appending: a word came from after the comma */
    int form_count;      /* 0 if it is read only as it stands */
    ter_form forms[TER_MAX_FORMS];
    ter_word words[TER_MAX_WORDS];
    ter_sketch sketches[TER_MAX_WORDS];
    bool starts_syllable[TER_MAX_LETTERS];
    ter_letter letters[TER_MAX_LETTERS + TER_SLACK];
};

/* Facts are: log2 of the word's bearers (8 bits, in eighths), its rarity in its script (8 bits, in
 * eighths of a nat), and how often it is the family name and is left out (4 bits each), and a bit for each
 * origin that it hints at. */
static inline uint32_t ter_facts_bearers(uint32_t facts) { return facts & 0xff; }
static inline uint32_t ter_facts_rarity(uint32_t facts) { return facts >> 8 & 0xff; }
static inline uint32_t ter_facts_family(uint32_t facts) { return facts >> 16 & 0xf; }
static inline uint32_t ter_facts_omitted(uint32_t facts) { return facts >> 20 & 0xf; }
static inline uint32_t ter_facts_origins(uint32_t facts) { return facts >> 24; }

static inline bool ter_word_is_number(const ter_word *word) { return word->script == 0; }

static inline bool ter_word_is_initial(const ter_word *word) {
    return word->length == 1 && !word->syllabic && !ter_word_is_number(word);
}

static inline bool ter_either_is_initial(const ter_word *a, const ter_word *b) {
    return ter_word_is_initial(a) || ter_word_is_initial(b);
}

static inline bool ter_word_is_suffix(const ter_word *word) {
    return word->role == TER_HONOUR || word->role == TER_GENERATION;
}

static inline uint64_t ter_hash_letters(uint64_t hash, const ter_letter *letters, int length) {
    for (int at = 0; at < length; at++) hash = ter_hash_add(hash, letters[at]);
    return hash;
}

typedef ter_status ter_name_parser(const ter_model *model, const char *text, size_t size, ter_name *name);

/* Copies in blocks, so both arrays need TER_SLACK letters to spare. */
static inline void ter_copy_letters(ter_letter *to, const ter_letter *from, int count) {
    int at = 0;
    do memcpy(to + at, from + at, TER_SLACK * sizeof *to);
    while ((at += TER_SLACK) < count);
}

static inline void ter_name_clear(ter_name *name) { memset(name, 0, offsetof(ter_name, words)); }

/* Whether the names have the same letters and spaces, as held or as written. */
bool ter_name_equal(const ter_name *a, const ter_name *b);

/* A total order, lower scripts first, that makes every comparison symmetric. */
bool ter_name_precedes(const ter_name *a, const ter_name *b);

/* Writes the folded name as UTF-8, at most 4 bytes a letter, and returns its size. Hyphens and the
 * comma stand in place of their spaces, so names with the same text get the same scores. */
size_t ter_name_write(const ter_name *name, char *out);

/* Writes a parsed name without its spare room, some 350 bytes for a usual one, and returns the size.
 * `out` may be NULL. The bytes serve only this build with this model. */
size_t ter_name_pack(const ter_name *name, char *out);

void ter_name_unpack(const char *packed, ter_name *name);

#endif
