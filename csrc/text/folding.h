/* From UTF-8 to fold entries: separators, marks, digits and letters, each with its script. */
#ifndef TER_FOLDING_H
#define TER_FOLDING_H

#include "model/model.h"

#define TER_MAX_ENTRIES (TER_MAX_EXPANSION * TER_MAX_CHARACTERS)

typedef struct {
    int count;
    bool had_look_alikes; /* letters of another script within a word, now replaced */
    uint32_t entries[TER_MAX_ENTRIES];
} ter_folded;

ter_status ter_fold(const ter_model *model, const char *text, size_t size, ter_folded *out);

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
