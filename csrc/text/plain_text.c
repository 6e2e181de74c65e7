#include "text/plain_text.h"

typedef enum { ENDED, AT_COMMA, NOT_PLAIN } outcome;

typedef struct {
    const unsigned char *next, *end;
} bytes;

/* Entries are compared by their script and kind at once. */
static inline uint32_t class_of(uint32_t entry) { return entry >> 21; }

/* Adds words until the bytes end, or until a comma after a letter if it `heeds_comma`. */
static outcome add_words(const ter_folding *shared, bytes *text, bool heeds_comma, ter_name *restrict name) {
    const ter_folding folding = *shared;
    const unsigned char *next = text->next, *end = text->end;
    const uint32_t *pending = NULL, *pending_end = NULL; /* the rest of an expansion */
    ter_word *word = NULL;
    uint32_t plain_letter = UINT32_MAX; /* its class, while in a word */
    uint64_t hash = 0;
    int length = name->length, first_word = name->word_count;
    bool after_hyphen = false;
    for (;;) {
        uint32_t entry = 0;
        bool has_ended = false, is_expanded = pending != pending_end;
        if (is_expanded) {
            entry = *pending++;
        } else {
            while (!(has_ended = next == end)) {
                uint32_t code = ter_utf8_take(&next, end);
                if (code == TER_NO_CODE_POINT) return NOT_PLAIN;
                entry = ter_stored_entry(&folding, code);
                if (class_of(entry) != plain_letter) {
                    entry ^= ter_fold_kind_of(entry) >= TER_FOLD_MARK ? code : 0;
                    break;
                }
                name->starts_syllable[length] = false;
                hash = ter_hash_add(hash, name->letters[length++] = ter_fold_letter(entry ^ code));
            }
        }
        ter_fold_kind kind = has_ended ? TER_FOLD_SEPARATOR : ter_fold_kind_of(entry);
        ter_letter letter = ter_fold_letter(entry);
        uint8_t script = ter_fold_script(entry);
        if (kind == TER_FOLD_SEPARATOR) {
            if (word) {
                word->hash = hash;
                word->length = (uint16_t)(length - word->start);
            }
            word = NULL;
            plain_letter = UINT32_MAX;
            name->length = length;
            text->next = next;
            if (has_ended) return ENDED;
            if (letter == ',' && heeds_comma && length > 0) return is_expanded ? NOT_PLAIN : AT_COMMA;
            after_hyphen |= letter == '-';
        } else if (kind >= TER_FOLD_LETTER || (kind == TER_FOLD_MARK && word)) {
            if (!word) {
                if (name->word_count == TER_MAX_WORDS || (length > 0 && script != name->script))
                    return NOT_PLAIN;
                name->starts_syllable[length] = false;
                name->letters[length] = TER_SPACE;
                length += length > 0;
                word = &name->words[name->word_count];
                *word = (ter_word){.start = (uint16_t)length,
                                   .script = name->script = script,
                                   .syllabic = kind == TER_FOLD_SYLLABLE,
                                   .hyphenated = after_hyphen && name->word_count > first_word};
                name->word_count++;
                plain_letter = (uint32_t)script << 3 | TER_FOLD_LETTER;
                hash = TER_HASH_SEED;
                after_hyphen = false;
            } else if (kind != TER_FOLD_MARK && script != name->script)
                return NOT_PLAIN;
            word->syllables += kind == TER_FOLD_SYLLABLE && word->syllables < UINT8_MAX;
            name->starts_syllable[length] = kind == TER_FOLD_SYLLABLE;
            hash = ter_hash_add(hash, name->letters[length++] = letter);
        } else if (kind == TER_FOLD_EXPANSION && !is_expanded) {
            pending = folding.expansions + letter;
            pending_end = pending + script;
        } else if (kind != TER_FOLD_IGNORED)
            return NOT_PLAIN;
    }
}

bool ter_split_plain_text(const ter_folding *folding, const char *text, size_t size, ter_name *name) {
    if (size == 0 || size > TER_MAX_CHARACTERS) return false;
    const unsigned char *start = (const unsigned char *)text;
    bytes rest = {start, start + size};
    outcome found = add_words(folding, &rest, true, name);
    if (found != AT_COMMA) return found == ENDED;

    bytes family = {start, rest.next};
    ter_name_clear(name);
    if (add_words(folding, &rest, false, name) != ENDED) return false;
    name->written_start = name->length + (name->length > 0);
    return add_words(folding, &family, false, name) == ENDED;
}
