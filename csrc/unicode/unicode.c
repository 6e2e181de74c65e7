#include "unicode/unicode.h"

#include "text/folding.h"
#include "unicode/tables.h"

#define RUN_BITS 8
#define KEY (UINT32_C(1) << 31)

/* Unicode's standard allows for a text to be broken up after so many marks. */
#define MOST_MARKS 30

/* Hangul's syllables are composed by a rule. */
#define FIRST_SYLLABLE 0xac00
#define FIRST_LEAD 0x1100
#define FIRST_VOWEL 0x1161
#define BEFORE_TAILS 0x11a7
#define LEADS 19
#define VOWELS 21
#define TAILS 28

static uint32_t run_of(const ter_unicode_table *table, uint32_t character) {
    size_t low = 0, high = table->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(table->entries[middle] >> RUN_BITS <= character ? &low : &high) = middle;
    }
    return table->entries[low];
}

unsigned ter_classes_of(uint32_t character) { return (uint8_t)run_of(&TER_CLASSES, character); }

int ter_digit_value(uint32_t digit) {
    return (int)((digit - (run_of(&TER_CLASSES, digit) >> RUN_BITS)) % 10);
}

static unsigned combining_class(uint32_t character) { return (uint8_t)run_of(&TER_COMBINING, character); }

uint32_t ter_take_character(ter_text *text) {
    const unsigned char *start = (const unsigned char *)text->bytes, *next = start;
    uint32_t character = ter_utf8_take(&next, start + text->size);
    if (character == TER_NO_CODE_POINT) character = *(next = start), next++;
    *text = (ter_text){(const char *)next, text->size - (size_t)(next - start)};
    return character;
}

size_t ter_count_characters(ter_text text) {
    size_t count = 0;
    for (; text.size; count++) ter_take_character(&text);
    return count;
}

void ter_append_character(ter_job *job, ter_list *bytes, uint32_t character) {
    char utf8[4];
    ter_append(job, bytes, utf8, ter_utf8_put(character, utf8), 1);
}

/* The characters that one becomes, which may be itself. */
static ter_unicode_table mapped(const ter_unicode_table *table, const uint32_t *character) {
    const uint32_t *low = table->entries, *end = low + table->count, *high = end;
    while (low < high) {
        const uint32_t *key = low + (high - low) / 2, *next = key + 1;
        while (!(*key & KEY)) key--;
        while (next < end && !(*next & KEY)) next++;
        if ((*key ^ KEY) == *character) return (ter_unicode_table){key + 1, (size_t)(next - key - 1)};
        if ((*key ^ KEY) < *character)
            low = next;
        else
            high = key;
    }
    return (ter_unicode_table){character, 1};
}

ter_text ter_fold_case(ter_job *job, ter_text text, ter_list *bytes) {
    bytes->count = 0;
    while (text.size) {
        uint32_t character = ter_take_character(&text);
        if (character < 0x80) {
            TER_PUSH(job, bytes, char, (char)(character - 'A' < 26 ? character + 32 : character));
            continue;
        }
        ter_unicode_table folded = mapped(&TER_CASE_FOLDS, &character);
        for (size_t at = 0; at < folded.count; at++) ter_append_character(job, bytes, folded.entries[at]);
    }
    return ter_text_in(bytes);
}

/* Or 0. */
static uint32_t composed(uint32_t a, uint32_t b) {
    uint32_t syllable = a - FIRST_SYLLABLE;
    if (a - FIRST_LEAD < LEADS && b - FIRST_VOWEL < VOWELS)
        return FIRST_SYLLABLE + ((a - FIRST_LEAD) * VOWELS + b - FIRST_VOWEL) * TAILS;
    if (syllable < LEADS * VOWELS * TAILS && syllable % TAILS == 0 && b - BEFORE_TAILS - 1 < TAILS - 1)
        return a + b - BEFORE_TAILS;
    for (size_t low = 0, high = TER_COMPOSITIONS.count / 3; low < high;) {
        size_t middle = (low + high) / 2;
        const uint32_t *rule = TER_COMPOSITIONS.entries + 3 * middle;
        if (rule[0] == a && rule[1] == b) return rule[2];
        if (rule[0] < a || (rule[0] == a && rule[1] < b))
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

static void order_marks(uint32_t *characters, size_t count) {
    for (size_t sorted = 1; sorted < count; sorted++) {
        uint32_t mark = characters[sorted];
        unsigned class = combining_class(mark);
        size_t at = sorted;
        for (; class && at > 0 && sorted - at < MOST_MARKS && combining_class(characters[at - 1]) > class;
             at--)
            characters[at] = characters[at - 1];
        characters[at] = mark;
    }
}

static size_t compose(uint32_t *characters, size_t count) {
    uint32_t *starter = NULL, *end = characters;
    for (size_t at = 0; at < count; at++) {
        uint32_t next = characters[at], both;
        unsigned class = combining_class(next);
        bool is_reached = starter && (starter == end - 1 || combining_class(end[-1]) < class);
        if (is_reached && (both = composed(*starter, next))) {
            *starter = both;
            continue;
        }
        if (!class) starter = end;
        *end++ = next;
    }
    return (size_t)(end - characters);
}

void ter_compatible_form(ter_job *job, ter_text text, ter_list *characters) {
    characters->count = 0;
    while (text.size) {
        uint32_t character = ter_take_character(&text);
        ter_unicode_table parts = mapped(&TER_DECOMPOSITIONS, &character);
        ter_append(job, characters, parts.entries, parts.count, sizeof character);
    }
    if (!characters->count) return;
    order_marks(characters->items, characters->count);
    characters->count = compose(characters->items, characters->count);
}
