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
#define TER_MAX_FORMS 16
#define TER_SPACE ((ter_letter)' ')

/* What a word is to the field that it stands in. */
typedef enum {
    TER_PART_NAME,
    TER_PART_TITLE,
    TER_PART_DEGREE,
    TER_PART_DATE,
    TER_PART_NOTE,
    TER_PART_FILLER, /* FNU */
    TER_PART_MARK,   /* a.k.a., née */
    TER_PART_MAIDEN_NAME,
    TER_PART_TIE,        /* bin, w/o */
    TER_PART_PARENT,     /* after bin */
    TER_PART_PATRONYMIC, /* before oglu */
    TER_PART_SPOUSE
} ter_part;

/* What stood between a word and the one written before it, and how the word was written. */
enum {
    TER_AFTER_BLANK = 1 << 0,
    TER_AFTER_COMMA = 1 << 1,
    TER_AFTER_CLOSING = 1 << 2, /* a bracket or a quotation mark */
    TER_AFTER_OPENING = 1 << 3,
    TER_AFTER_SLASH = 1 << 4,
    TER_AFTER_SEMICOLON = 1 << 5,
    TER_STARTS_SMALL = 1 << 6,
    TER_HAS_SMALL = 1 << 7,
    TER_IS_LISTED = 1 << 8 /* it is a word of one of the model's phrases */
};

typedef struct {
    uint64_t hash;
    uint32_t facts; /* the model's entry for the word, or 0 */
    uint16_t start, length;
    uint8_t script, syllables;
    uint8_t role, number;
    bool syllabic;
    bool hyphenated;      /* to the word before */
    bool dotted;          /* written with a closing period, or a superscript as in Mª */
    uint8_t part;         /* a ter_part */
    uint16_t writing;     /* only for finding the name's forms: no comparison may read it */
    uint16_t marks;       /* of all its letters */
    uint32_t written_out; /* what writing its marked letters out does to the low bits of its hash */
} ter_word;

typedef struct {
    int16_t values[TER_SKETCH_SIZE];
    int32_t square; /* 0 for a blank sketch */
} ter_sketch;

typedef uint32_t ter_word_set; /* a bit for each of a name's words */

/* A guessed form is compared only with sure ones. A shortened one must not have fewer words either. */
typedef enum { TER_SURE, TER_GUESSED, TER_SHORTENED } ter_trust;

/* Its words count in the order in which they were written. */
typedef struct {
    ter_word_set words;    /* those that count */
    ter_word_set initials; /* one whose letters are initials */
    uint8_t turn;          /* the first word after its comma, or 0 */
    uint8_t trust;
    bool in_nominative;
} ter_form;

enum { TER_MALE = 1, TER_FEMALE = 2 };
enum { TER_BIRTH = 1, TER_DEATH = 2 };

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
    bool has_kinship;    /* its generation is part of the name, as Filho is */
    bool is_toned;       /* it has a letter that only Vietnamese has */
    bool is_placeholder; /* such as Unknown, which matches nothing */
    bool has_other_names, has_maiden_name, has_lost_letters;
    uint8_t sexes;      /* that its titles and ties tell */
    uint8_t dates;      /* the events that it has dates of */
    uint8_t form_count; /* 0 if it is read only as it stands */
    ter_word words[TER_MAX_WORDS];
    ter_form forms[TER_MAX_FORMS];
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

/* The place of the word that was written first. */
static inline int ter_first_written(const ter_name *name) {
    int at = 0;
    while (at < name->word_count && name->words[at].start < name->written_start) at++;
    return at < name->word_count ? at : 0;
}

/* The place of the word that was written `at` words after the first. */
static inline int ter_held_place(const ter_name *name, int first, int at) {
    return first + at < name->word_count ? first + at : first + at - name->word_count;
}

/* Whether a word of a Vietnamese name has other marks in the other name, as Thúy and Thủy. */
bool ter_marks_differ(const ter_name *a, const ter_name *b);

/* Whether the names have the same letters and spaces, as held or as written, and no marks that tell them
 * apart. A placeholder equals nothing. */
bool ter_name_equal(const ter_name *a, const ter_name *b);

/* A total order, lower scripts first, that makes every comparison symmetric. */
bool ter_name_precedes(const ter_name *a, const ter_name *b);

/* Writes the folded name as UTF-8, at most 4 bytes a letter, and returns its size. Hyphens and the
 * comma stand in place of their spaces. */
size_t ter_name_write(const ter_name *name, char *out);

#define TER_MOST_IDENTITY_BYTES(name) (4 * (size_t)(name)->length + 24 * (TER_MAX_WORDS + TER_MAX_FORMS))

/* Writes the folded name and, as ASCII, all else that a comparison reads of a parsed name. So names with
 * the same identity get the same scores. Returns the size. A placeholder is a question mark. */
size_t ter_name_write_identity(const ter_name *name, char *out);

/* Writes a parsed name without its spare room, some 350 bytes for a usual one, and returns the size.
 * `out` may be NULL. The bytes serve only this build with this model. */
size_t ter_name_pack(const ter_name *name, char *out);

void ter_name_unpack(const char *packed, ter_name *name);

#endif
