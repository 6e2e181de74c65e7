#include "text/plain_text.h"

#define SMALL_BIT 0x20 /* of an ASCII letter */

typedef enum { ENDED, AT_COMMA, NOT_PLAIN } outcome;

typedef struct {
    const unsigned char *next, *end;
    uint16_t gap; /* what stood after the last word */
} bytes;

/* Entries are compared by their script and kind at once. */
static inline uint32_t class_of(uint32_t entry) { return entry >> 21; }

/* The first byte of each character that mojibake shows for a byte from 0x80 to 0xbf. */
static bool may_continue_mojibake(unsigned char byte) {
    return byte == 0xc2 || byte == 0xc5 || byte == 0xc6 || byte == 0xcb || byte == 0xe2;
}

/* Adds words until the bytes end, or until a comma after a letter if it `heeds_comma`. */
static outcome add_words(const ter_model *model, bytes *text, bool heeds_comma, ter_name *restrict name,
                         ter_marked *marked) {
    const ter_folding folding = model->folding;
    const unsigned char *next = text->next, *end = text->end;
    const uint32_t *pending = NULL, *pending_end = NULL; /* the rest of an expansion */
    ter_word *word = NULL;
    const uint32_t *ascii = folding.pages + (size_t)folding.page_of[0] * TER_FOLD_PAGE,
                   latin_letter = class_of(ascii['a']);
    uint32_t other_letter = UINT32_MAX; /* its class, while in a word that is not Latin */
    uint64_t hash = 0;
    int length = name->length, first_word = name->word_count;
    bool in_latin = false, after_hyphen = false, has_small = false;
    uint16_t gap = 0;
    for (;;) {
        uint32_t entry = 0, code = 0;
        bool has_ended = false, is_expanded = pending != pending_end;
        if (is_expanded) {
            entry = *pending++;
        } else {
            /* Most letters only go on with their word. Latin ones beyond ASCII have marks to see to. */
            unsigned char cases = 0;
            if (in_latin)
                for (; next < end && *next < 0x80 && class_of(entry = ascii[*next]) == latin_letter; next++) {
                    cases |= *next;
                    name->starts_syllable[length] = false;
                    hash = ter_hash_add(hash, name->letters[length++] = ter_fold_letter(entry ^ *next));
                }
            has_small |= cases & SMALL_BIT;
            while (!(has_ended = next == end)) {
                code = ter_utf8_take(&next, end);
                if (code == TER_NO_CODE_POINT) return NOT_PLAIN;
                entry = ter_stored_entry(&folding, code);
                if (class_of(entry) != other_letter) {
                    entry ^= ter_fold_kind_of(entry) >= TER_FOLD_MARK ? code : 0;
                    break;
                }
                has_small |= ter_seems_small(code, ter_fold_letter(entry ^ code));
                name->starts_syllable[length] = false;
                hash = ter_hash_add(hash, name->letters[length++] = ter_fold_letter(entry ^ code));
            }
        }
        ter_fold_kind kind = has_ended ? TER_FOLD_SEPARATOR : ter_fold_kind_of(entry);
        ter_letter letter = ter_fold_letter(entry);
        uint8_t script = ter_fold_script(entry);
        uint16_t marks = 0;
        if (code >= 0x80 && ter_may_be_marked(code)) {
            marks = ter_marks_of(model, code);
            if (marks & TER_SUPERSCRIPT || (marks && kind == TER_FOLD_IGNORED) ||
                (code <= 0xff && next < end &&
                 (may_continue_mojibake(*next) || (*next == ' ' && code <= 0xc5))))
                return NOT_PLAIN;
        }
        if (kind == TER_FOLD_SEPARATOR) {
            if (has_ended) letter = TER_BLANK;
            if (word) {
                word->hash = hash;
                word->length = (uint16_t)(length - word->start);
                word->dotted = letter == TER_PERIOD;
                word->writing |= has_small ? TER_HAS_SMALL : 0;
            }
            word = NULL;
            in_latin = false;
            other_letter = UINT32_MAX;
            name->length = length;
            text->next = next;
            text->gap = gap;
            if (has_ended) return ENDED;
            if (letter == TER_COMMA && heeds_comma && length > 0) return is_expanded ? NOT_PLAIN : AT_COMMA;
            if (letter == TER_BLANK)
                gap |= TER_AFTER_BLANK;
            else if (letter == TER_COMMA)
                gap |= TER_AFTER_COMMA;
            else if (letter == TER_HYPHEN)
                after_hyphen = true;
            else if (letter != TER_PERIOD)
                return NOT_PLAIN;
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
                                   .hyphenated = after_hyphen && name->word_count > first_word,
                                   .writing = gap | (letter == code ? TER_STARTS_SMALL : 0)};
                name->word_count++;
                other_letter = (uint32_t)script << 3 | TER_FOLD_LETTER;
                if ((in_latin = other_letter == latin_letter)) other_letter = UINT32_MAX;
                hash = TER_HASH_SEED;
                after_hyphen = has_small = false;
                gap = 0;
            } else if (kind != TER_FOLD_MARK && script != name->script)
                return NOT_PLAIN;
            has_small |= letter == code || (length > word->start && !(marks & TER_MARKED_LETTER) &&
                                            ter_seems_small(code, letter));
            ter_note_marks(marked, length, marks);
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

bool ter_split_plain_text(const ter_model *model, const char *text, size_t size, ter_name *name,
                          ter_marked *marked) {
    if (size == 0 || size > TER_MAX_CHARACTERS) return false;
    const unsigned char *start = (const unsigned char *)text;
    bytes rest = {start, start + size, 0};
    marked->count = 0;
    outcome found = add_words(model, &rest, true, name, marked);
    if (found != AT_COMMA) return found == ENDED;

    bytes family = {start, rest.next, 0};
    marked->count = 0;
    ter_name_clear(name);
    if (add_words(model, &rest, false, name, marked) != ENDED) return false;
    name->written_start = name->length + (name->length > 0);
    if (add_words(model, &family, false, name, marked) != ENDED) return false;
    if (name->written_start) name->words[0].writing |= family.gap;
    return true;
}
