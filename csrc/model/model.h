/* The parts of a model file, as views into its bytes. docs/reference/model-format.md has the layout. */
#ifndef TER_MODEL_H
#define TER_MODEL_H

#include "model/cpu.h"
#include "model/inline.h"
#include "model/map.h"
#include "translit_er.h"

#define TER_SCRIPTS 256
#define TER_FOLD_PAGE 256
#define TER_FOLD_PAGES 0x1100
#define TER_MAX_EXPANSION 4
#define TER_MAX_GRAM 32
#define TER_MAX_JOINT_GRAM 7
#define TER_MAX_ORIGINS 4
#define TER_MAX_ENDING 4
#define TER_MAX_ENDINGS 64
#define TER_GUESSES 256
#define TER_MAX_LAYERS 4
#define TER_MAX_LAYER_WIDTH 128

typedef uint32_t ter_letter;
#define TER_SLACK 16 /* spare letters at the end of an array */

static inline bool ter_is_character(ter_letter letter) {
    return letter > ' ' && letter <= 0x10ffff && (letter < 0xd800 || letter > 0xdfff);
}

/* In thousandths: of a nat in joint tables, of an edit in distance tables. */
typedef int32_t ter_cost;
#define TER_COST_SCALE 1000
#define TER_NO_COST UINT16_MAX
#define TER_NO_GRAM UINT16_MAX
#define TER_UNREACHED (INT32_C(1) << 29)

typedef enum { TER_LEFT, TER_RIGHT } ter_side;

/* A fold entry is a script (8 bits), a kind (3 bits) and a letter (21 bits). */
typedef enum {
    TER_FOLD_SEPARATOR, /* its letter is a ter_separator */
    TER_FOLD_IGNORED,
    TER_FOLD_EXPANSION, /* its letter is a place among the expansions, its script their number */
    TER_FOLD_COMPOSING, /* merges with the letter before it, or is dropped */
    TER_FOLD_MARK,      /* continues a word but cannot start one */
    TER_FOLD_DIGIT,
    TER_FOLD_LETTER,
    TER_FOLD_SYLLABLE /* a letter before which an unspaced name may be cut */
} ter_fold_kind;

typedef enum {
    TER_BLANK = 0,
    TER_COMMA = ',',
    TER_HYPHEN = '-',
    TER_PERIOD = '.',
    TER_OPENING = '(',
    TER_CLOSING = ')',
    TER_QUOTE = '"',
    TER_SLASH = '/',
    TER_SEMICOLON = ';',
    TER_ESCAPE = '&',    /* it may start an escape, or be a passport's filler */
    TER_LOST = '?',      /* it may stand for a letter that an encoding lacked */
    TER_UNASSIGNED = '*' /* it may be a letter that the model's Unicode does not know */
} ter_separator;

static inline ter_letter ter_fold_letter(uint32_t entry) { return entry & 0x1fffff; }
static inline ter_fold_kind ter_fold_kind_of(uint32_t entry) { return (entry >> 21) & 7; }
static inline uint8_t ter_fold_script(uint32_t entry) { return (uint8_t)(entry >> 24); }

typedef struct {
    ter_letter base, mark, composed;
} ter_composition;

typedef struct {
    const uint16_t *page_of;
    const uint32_t *pages; /* from TER_FOLD_MARK up, letters are XORed with their code point */
    const uint32_t *expansions;
    const ter_composition *compositions;
    uint32_t composition_count;
    const uint8_t *has_case; /* by script */
} ter_folding;

/* A node of a double-array trie of n-grams: its child by a letter is node `children + letter id`. */
typedef struct {
    uint16_t parent, children;
    uint16_t background; /* the cost of the n-gram on its own */
} ter_gram;

/* Parallel scripts share tables: a letter that a table lacks is looked up as its stand-in. */
typedef struct {
    const ter_letter *letters; /* for each code point from the first; 0 for none */
    uint32_t first, count;
} ter_stand_ins;

/* Node 0 is the empty n-gram. A letter's id, its hash slot plus one, is also its node. */
typedef struct {
    const ter_letter *alphabet;
    const ter_gram *nodes;
    const uint16_t *guesses; /* by a letter's low bits: a slot to try before hashing */
    const ter_stand_ins *stand_ins;
    uint32_t alphabet_size, node_count;
    uint32_t vacant; /* the node of an empty slot */
    int longest;
} ter_grams;

typedef struct {
    uint16_t left, cost;
} ter_unit;

/* Costs of n-gram pairs between two scripts. Pair (l, r) is units[rows[l] + r] if its left is l. */
typedef struct {
    ter_grams grams[2];
    const uint32_t *rows;
    const ter_unit *units;
    uint32_t unit_count;
    ter_cost same, substitution, indel; /* single-letter edits, on top of the letters' backgrounds */
    ter_cost unknown_letter;            /* the background of a letter that the table lacks */
    float log_examples, sharpness;      /* how far the combiner can trust the table */
} ter_table;

typedef enum { TER_JOINT, TER_DISTANCE } ter_table_kind;

typedef struct {
    const float *biases, *weights; /* weights[input][output] */
    uint32_t inputs, outputs;
} ter_layer;

typedef struct {
    ter_layer layers[TER_MAX_LAYERS];
    uint32_t layer_count; /* 0 where the model lacks the network */
} ter_combiner;

/* The ids of their sections. Models of release 0.1.0 have only the first. */
typedef enum { TER_NAME_NETWORK, TER_WORD_NETWORK, TER_WEIGHT_NETWORK, TER_NETWORKS } ter_network_id;

/* What a letter may add to its word's class string. */
typedef struct {
    uint16_t classes; /* four bits each, the first lowest */
    uint16_t chance;  /* in 65536ths; 0 ends a list */
} ter_sound;

/* Costs for the names of one origin. Within one script, its spellings are on the right. */
typedef struct {
    const ter_table *table; /* NULL where the model has no such origin */
    const char *label;
    uint8_t scripts[2];
} ter_origin;

/* A case ending and what the nominative has instead, each filled up with 0. */
typedef struct {
    ter_letter inflected[TER_MAX_ENDING], plain[TER_MAX_ENDING];
} ter_ending;

static inline int ter_ending_size(const ter_letter *letters) {
    int size = 0;
    while (size < TER_MAX_ENDING && letters[size]) size++;
    return size;
}

#define TER_SKETCH_SIZE 32
#define TER_SKETCH_ZERO 64 /* a vector's numbers are stored above this, and under twice as much */

/* Two words are strangers unless their sketches' product, with the slack, makes at least the cosine. */
typedef struct {
    const uint8_t (*vectors)[TER_SKETCH_SIZE]; /* by a hash's top bits; NULL if the model has none */
    const uint8_t *scripts;                    /* whether each has learned vectors */
    uint32_t shift;
    float least_cosine, slack;
    float least_share; /* of one name's squared sketches, that the other name has to make up */
} ter_sketching;

#define TER_NEVER 255 /* in place of a syllable's cost */
#define TER_MOST_LANGUAGES 8

typedef enum { TER_IN_FAMILY_NAME, TER_IN_GIVEN_NAME } ter_syllable_place;
typedef enum { TER_GIVEN_JOINED, TER_GIVEN_HYPHENATED, TER_GIVEN_SPACED } ter_given_name_style;

/* A sound that a written syllable may have. Costs and doubts are in eighths of a nat, by place. */
typedef struct {
    uint16_t sound; /* 0 ends a list, which is in the order of the systems */
    uint8_t system, unused;
    uint8_t costs[2];  /* that a name has this sound and spells it so */
    uint8_t doubts[2]; /* that the spelling means this sound */
} ter_syllable;

/* A way to write the syllables of a language, such as pinyin or Hangul. */
typedef struct {
    char label[24];
    uint8_t costs[3];    /* that a name is written in it, by the style of its given name */
    uint8_t is_native;   /* it has a character for each syllable */
    uint8_t is_standard; /* for its language */
    uint8_t has_middle_names;
    uint8_t is_partial; /* its characters have more readings than it lists */
    uint8_t language;
} ter_syllable_system;

typedef struct {
    const ter_syllable_system *systems; /* NULL if the model reads no syllables */
    uint32_t system_count;
    const ter_syllable *syllables;
    ter_map spellings; /* a written syllable: the place of its sounds plus one */
    ter_map compounds; /* a family name of two syllables: its cost */
    ter_filter filter; /* of both maps */
} ter_syllabary;

/* The start of a table as a later stage has laid it out for itself. It goes when the model is closed. */
typedef struct ter_layout {
    void (*release)(struct ter_layout *layout);
} ter_layout;

struct ter_model {
    const unsigned char *bytes;
    size_t size;
    bool mapped;
    uint64_t fingerprint;
    char stamp[32];
    ter_folding folding;
    ter_cpu cpu;
    ter_table *tables;
    uint16_t (*guesses)[2][TER_GUESSES]; /* by table and side */
    _Atomic(ter_layout *) *layouts;      /* by table, once used */
    ter_stand_ins stand_ins;
    uint16_t table_count;
    uint16_t table_of[2][TER_SCRIPTS * TER_SCRIPTS]; /* place among the tables plus one, or 0 */
    ter_origin origins[TER_MAX_ORIGINS];
    ter_map words, known_pairs;
    ter_map census, listed_pairs; /* without entries where the model has none */
    ter_map look_alikes; /* a script and a letter of another: the letter of that script that looks like it */
    ter_map roles;       /* a word: its ter_role, with its number from bit 8. Bit 16 hints at a phrase. */
    ter_map lookups;     /* see ter_look_up. A model of release 0.1.0 has none. */
    uint16_t glued_lengths[TER_SCRIPTS]; /* TER_LOOKUP_GLUED, by script */
    ter_filter role_filter, pair_filter; /* the second serves both maps of pairs */
    const ter_ending *endings;
    uint64_t endings_by_letter[TER_GUESSES]; /* by a last letter's low bits: a bit for each ending */
    ter_map contexts;                        /* a letter in context: the place of its sounds plus one */
    const ter_sound *sounds;
    ter_sketching sketching;
    ter_syllabary syllabary;
    ter_combiner networks[TER_NETWORKS];
};

/* The small tables for reading a field, by what they are asked for. Part of the model format. */
typedef enum {
    TER_LOOKUP_MARKS,         /* a character: a bit for each of its marks */
    TER_LOOKUP_MARKED_LETTER, /* a folded letter above its marks: the letters that write it out */
    TER_LOOKUP_BYTE,          /* a character: its byte in Windows-1252, where Latin-1 has none */
    TER_LOOKUP_ENTITY,        /* the hash of an HTML entity's name: its character */
    TER_LOOKUP_TEX,           /* the hash of a TeX command: its letter or combining mark */
    TER_LOOKUP_DIGIT,         /* a digit: the letters that OCR takes for it */
    TER_LOOKUP_PHRASE,        /* the hash of folded words: their ter_phrase_kinds */
    TER_LOOKUP_LOST,          /* a number from 0: a letter that encodings lose */
    TER_LOOKUP_GLUED          /* a script: a bit for each length of its glued titles. The hash of one: 1. */
} ter_lookup;

#define TER_ASCII_BITS 7 /* several letters in one value have this many each, the first lowest */

static inline bool ter_reads_fields(const ter_model *model) { return model->lookups.entries; }

static inline uint32_t ter_look_up(const ter_model *model, ter_lookup table, uint64_t key) {
    if (!ter_reads_fields(model)) return 0;
    return ter_map_get(&model->lookups, ter_hash_add(ter_hash_add(TER_HASH_SEED, table), key));
}

/* The table for two scripts, the lower on the left. Pairs without one share that of scripts 0, 0. */
static inline const ter_table *ter_model_table(const ter_model *model, ter_table_kind kind, uint8_t left,
                                               uint8_t right) {
    uint16_t place = model->table_of[kind][left * TER_SCRIPTS + right];
    return &model->tables[(place ? place : model->table_of[kind][0]) - 1];
}

/* Whether it has learned costs for the script. */
static inline bool ter_model_has_script(const ter_model *model, uint8_t script) {
    for (int other = 0; other < TER_SCRIPTS; other++)
        if (model->table_of[TER_JOINT]
                           [other < script ? other * TER_SCRIPTS + script : script * TER_SCRIPTS + other])
            return true;
    return false;
}

/* Points the model at its sections. Once it succeeds, no look-up can leave the model's bytes. */
ter_status ter_sections_read(ter_model *model, size_t directory, uint32_t count);

#endif
