/* From UTF-8 to fold entries: separators, marks, digits and letters, each with its script. */
#ifndef TER_FOLDING_H
#define TER_FOLDING_H

#include "model/model.h"

#define TER_MAX_ENTRIES (TER_MAX_EXPANSION * TER_MAX_CHARACTERS)

#define TER_LOST_LETTER 0xfffd

/* What folding took off a letter. */
enum {
    TER_MARK_BITS = (1 << 13) - 1, /* one for each kind of mark */
    TER_MARKED_LETTER = 1 << 13,   /* any Latin letter beyond ASCII */
    TER_SUPERSCRIPT = 1 << 14,
    TER_SMALL = 1 << 15 /* as far as folding shows */
};

/* Latin letters beyond ASCII, combining marks and superscripts lie in these blocks. */
static inline bool ter_may_be_marked(uint32_t code) {
    return (code - 0x80 < 0x2f0) | (code - 0x1d00 < 0x200);
}

/* Folding moves a capital well up, and a small letter such as ё or ς hardly or not at all. The capitals that
 * lie next to their small letters pass for small, so this serves only within a word. */
static inline bool ter_seems_small(uint32_t code, ter_letter folded) { return (int32_t)(folded - code) < 16; }

static inline uint16_t ter_marks_of(const ter_model *model, uint32_t code) {
    return ter_may_be_marked(code) ? (uint16_t)ter_look_up(model, TER_LOOKUP_MARKS, code) : 0;
}

typedef struct {
    int count;
    bool had_look_alikes; /* letters of another script within a word, now replaced */
    uint32_t entries[TER_MAX_ENTRIES];
    uint16_t marks[TER_MAX_ENTRIES];
    uint32_t codes[TER_MAX_ENTRIES]; /* of the characters that they came from */
} ter_folded;

typedef struct {
    int count;
    uint32_t codes[TER_MAX_CHARACTERS];
} ter_characters;

ter_status ter_decode(const char *text, size_t size, ter_characters *out);

void ter_fold(const ter_model *model, const ter_characters *text, ter_folded *out);

static inline uint32_t ter_stored_entry(const ter_folding *folding, uint32_t code) {
    return folding
        ->pages[(size_t)folding->page_of[code / TER_FOLD_PAGE] * TER_FOLD_PAGE + code % TER_FOLD_PAGE];
}

#define TER_NO_CODE_POINT UINT32_MAX

/* For a sequence of four bytes. */
uint32_t ter_utf8_take_long(const unsigned char *next, const unsigned char *end);

/* The next code point, or TER_NO_CODE_POINT for overlong forms, surrogates and broken sequences. */
static inline uint32_t ter_utf8_take(const unsigned char **next, const unsigned char *end) {
    const unsigned char *at = *next;
    if (at[0] < 0x80) return *(*next)++;
    if (at[0] < 0xe0) {
        if (at[0] < 0xc2 || end - at < 2 || (at[1] ^ 0x80) > 0x3f) return TER_NO_CODE_POINT;
        *next += 2;
        return (at[0] & 0x1fu) << 6 | (at[1] ^ 0x80u);
    }
    if (at[0] < 0xf0) {
        if (end - at < 3 || ((at[1] ^ 0x80) | (at[2] ^ 0x80)) > 0x3f) return TER_NO_CODE_POINT;
        uint32_t code = (at[0] & 0xfu) << 12 | (at[1] ^ 0x80u) << 6 | (at[2] ^ 0x80u);
        *next += 3;
        return code < 0x800 || code >> 11 == 0xd800 >> 11 ? TER_NO_CODE_POINT : code;
    }
    uint32_t code = ter_utf8_take_long(at, end);
    *next += code == TER_NO_CODE_POINT ? 0 : 4;
    return code;
}

/* Writes one letter as UTF-8 and returns its size, at most 4. */
size_t ter_utf8_put(ter_letter letter, char *out);

#endif
