#include "text/repair.h"

#define MOST_ROUNDS 3 /* text is often escaped or misread twice */
#define MOST_ACCENTS 2
#define PASSPORT_LINE 44
#define PASSPORT_HEAD 5 /* the kind of document and the state */

static uint32_t code_at(const ter_characters *text, int at) {
    return at >= 0 && at < text->count ? text->codes[at] : 0;
}

static bool is_small(uint32_t code) { return code >= 'a' && code <= 'z'; }
static bool is_capital(uint32_t code) { return code >= 'A' && code <= 'Z'; }
static bool is_ascii_letter(uint32_t code) { return is_small(code) || is_capital(code); }

/* Reads at most `most` digits, and returns their number. */
static int take_number(const ter_characters *text, int at, uint32_t base, int most, uint32_t *value) {
    int count = 0;
    for (*value = 0; count < most; count++) {
        uint32_t code = code_at(text, at + count);
        uint32_t digit = is_ascii_letter(code) ? (code | ' ') - 'a' + 10
                         : code - '0' < 10     ? code - '0'
                                               : base;
        if (digit >= base) break;
        *value = *value * base + digit;
    }
    return count;
}

static int take_letters(const ter_characters *text, int at, uint64_t *hash) {
    int count = 0;
    for (*hash = TER_HASH_SEED; is_ascii_letter(code_at(text, at + count)); count++)
        *hash = ter_hash_add(*hash, text->codes[at + count]);
    return count;
}

/* Reads one character that was written as several, and returns their number, or 0. */
typedef int decoder(const ter_model *model, const ter_characters *text, int at, uint32_t *code);

/* &eacute; &#233; &#xe9; \u00e9 and %E9. */
static int read_escape(const ter_model *model, const ter_characters *text, int at, uint32_t *code) {
    uint32_t first = text->codes[at], second = code_at(text, at + 1);
    if (first == '%') return take_number(text, at + 1, 16, 2, code) == 2 ? 3 : 0;
    if (first == '\\') return second == 'u' && take_number(text, at + 2, 16, 4, code) == 4 ? 6 : 0;
    if (first != '&') return 0;
    if (second == '#') {
        bool is_hex = (code_at(text, at + 2) | ' ') == 'x';
        int digits = take_number(text, at + 2 + is_hex, is_hex ? 16 : 10, 7, code),
            size = 2 + is_hex + digits;
        return digits ? size + (code_at(text, at + size) == ';') : 0;
    }
    uint64_t hash;
    int size = 1 + take_letters(text, at + 1, &hash);
    *code = ter_look_up(model, TER_LOOKUP_ENTITY, hash);
    return *code && code_at(text, at + size) == ';' ? size + 1 : 0;
}

static uint32_t byte_of(const ter_model *model, uint32_t code) {
    return code <= 0xff ? code : ter_look_up(model, TER_LOOKUP_BYTE, code);
}

/* Such a character follows a capital with an accent in true names too: ÚŠ, É’ or É and a no-break space. */
static bool is_usual_in_names(const ter_model *model, uint32_t code) {
    uint32_t entry = ter_stored_entry(&model->folding, code);
    return code == 0xa0 || ter_fold_kind_of(entry) != TER_FOLD_SEPARATOR || entry == TER_HYPHEN ||
           entry == TER_QUOTE;
}

/* Next to a letter that came through whole, only Latin letters and punctuation are likely. */
static bool fits_latin_text(const ter_model *model, uint32_t code, uint32_t last_shown) {
    if (code < 0x180) return code >= 0xa0;
    if (code < 0x370) return !is_usual_in_names(model, last_shown) || code == 0x2bb;
    return (code >= 0x1e00 && code < 0x2100) || code == 0xfeff || code == TER_LOST_LETTER;
}

/* UTF-8 that was read as Latin-1 or Windows-1252. */
static int read_mojibake(const ter_model *model, const ter_characters *text, int at, uint32_t *code) {
    uint32_t lead = text->codes[at], second = code_at(text, at + 1);
    if (lead < 0xc2 || lead > 0xf4) return 0;
    /* Windows-1252 has no character for five bytes, which Latin and Cyrillic letters end in. */
    if ((second == TER_LOST_LETTER || second == '?') &&
        (lead == 0xc3 || lead == 0xc5 || lead == 0xd0 || lead == 0xd1)) {
        *code = TER_LOST_LETTER;
        return 2;
    }
    unsigned char bytes[4] = {(unsigned char)lead};
    const unsigned char *next = bytes;
    for (int place = 1; place < 4; place++)
        bytes[place] = (unsigned char)byte_of(model, code_at(text, at + place));
    /* The no-break space that à and Š end in is often made a plain one. */
    if (second == ' ' &&
        (lead == 0xc3 ? is_small(code_at(text, at - 1)) : lead == 0xc5 && is_small(code_at(text, at + 2))))
        bytes[1] = 0xa0;
    if ((*code = ter_utf8_take(&next, bytes + sizeof bytes)) == TER_NO_CODE_POINT) return 0;
    int size = (int)(next - bytes);
    bool is_in_latin = is_ascii_letter(code_at(text, at - 1)) || is_ascii_letter(code_at(text, at + size));
    return !is_in_latin || fits_latin_text(model, *code, text->codes[at + size - 1]) ? size : 0;
}

/* Whether it changed the text. */
static bool decode(const ter_model *model, decoder *read, ter_characters *text) {
    int kept = 0, count = text->count;
    for (int at = 0; at < count;) {
        uint32_t code;
        int size = read(model, text, at, &code);
        bool is_read = size > 0 && (code == ' ' || ter_is_character(code));
        text->codes[kept++] = is_read ? code : text->codes[at];
        at += is_read ? size : 1;
    }
    text->count = kept;
    return kept < count;
}

static bool is_accent(uint32_t code) { return code >= 0x300 && code < 0x370; }

/* The command after a backslash: its size, and its letter or accent, which is 0 for one such as \emph. */
static int read_command(const ter_model *model, const ter_characters *text, int at, uint32_t *code) {
    uint64_t hash;
    int size = take_letters(text, at, &hash);
    uint32_t first = code_at(text, at), next = code_at(text, at + (size ? size : 1));
    *code = ter_look_up(model, TER_LOOKUP_TEX, size ? hash : ter_hash_add(hash, first));
    if (!ter_is_character(*code)) *code = 0;
    if (size)
        return *code || next == '{'
                   ? size + (next == ' ' && (is_accent(*code) || is_small(code_at(text, at + size + 1))))
                   : 0;
    /* Other languages escape quotation marks so, as in O\'Neill. */
    bool starts_word =
        is_capital(next) && is_small(code_at(text, at + 2)) && is_ascii_letter(code_at(text, at - 2));
    if ((first == '\'' || first == '"') && (starts_word || next <= ' ')) *code = first;
    return *code != 0;
}

static void read_tex(const ter_model *model, ter_characters *text) {
    uint32_t accents[MOST_ACCENTS];
    int kept = 0, waiting = 0;
    for (int at = 0; at < text->count;) {
        uint32_t code = text->codes[at++], meant;
        int size = code == '\\' ? read_command(model, text, at, &meant) : 0;
        at += size;
        if (size) code = meant;
        if (code == '{' || code == '}' || (size && !code)) continue;
        if (size && is_accent(code)) {
            if (waiting < MOST_ACCENTS) accents[waiting++] = code;
            continue;
        }
        text->codes[kept++] = code;
        while (waiting > 0) text->codes[kept++] = accents[--waiting];
    }
    text->count = kept;
}

static int find(const ter_characters *text, int start, uint32_t code, int times) {
    for (int at = start; at < text->count; at++)
        if (text->codes[at] == code && code_at(text, at + times - 1) == code) return at;
    return -1;
}

/* P<UTOERIKSSON<<ANNA<MARIA<<< is "Eriksson, Anna Maria". Where a > follows, they are brackets. */
static void read_angles(ter_characters *text) {
    if (find(text, 0, '<', 1) < 0) return;
    if (find(text, 0, '>', 1) >= 0) {
        for (uint32_t *code = text->codes; code < text->codes + text->count; code++)
            *code = *code == '<' ? '(' : *code == '>' ? ')' : *code;
        return;
    }
    bool has_head = (text->codes[0] == 'P' || text->codes[0] == 'V') &&
                    (code_at(text, 1) == '<' || text->count == PASSPORT_LINE) &&
                    is_capital(code_at(text, PASSPORT_HEAD)) && find(text, PASSPORT_HEAD, '<', 2) >= 0;
    for (int at = 0; has_head && at < PASSPORT_HEAD; at++) text->codes[at] = ' ';
    int gap = find(text, 0, '<', 2);
    if (gap >= 0) text->codes[gap] = ',';
}

void ter_repair(const ter_model *model, ter_characters *text) {
    for (int round = 0; round < MOST_ROUNDS && decode(model, read_escape, text);) round++;
    for (int round = 0; round < MOST_ROUNDS && decode(model, read_mojibake, text);) round++;
    read_tex(model, text);
    read_angles(text);
}
