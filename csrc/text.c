/* From UTF-8 to a name: decoding, folding and splitting into words. */
#include "text.h"

#include <string.h>

#define MAX_ENTRIES (TER_MAX_EXPANSION * TER_MAX_CHARACTERS)
#define INVALID UINT32_MAX

/* The next code point, or INVALID for overlong forms, surrogates and broken sequences. */
static uint32_t decode(const unsigned char **next, const unsigned char *end) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = *(*next)++;
    if (code < 0x80) return code;
    if (code < 0xc0 || code > 0xf4) return INVALID;
    int trailing = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
    if (end - *next < trailing) return INVALID;
    code &= 0x3fu >> trailing;
    for (int at = 0; at < trailing; at++) {
        uint32_t byte = *(*next)++;
        if ((byte & 0xc0) != 0x80) return INVALID;
        code = code << 6 | (byte & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[trailing] || code > 0x10ffff || surrogate ? INVALID : code;
}

size_t ter_utf8_put(ter_letter letter, char *out) {
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    size_t trailing = (size_t)(letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000);
    for (size_t at = trailing; at > 0; at--, letter >>= 6) out[at] = (char)(0x80 | (letter & 0x3f));
    out[0] = (char)(lead[trailing] | letter);
    return trailing + 1;
}

static void compose(const ter_folding *folding, uint32_t *entry, ter_letter mark) {
    ter_letter base = ter_fold_letter(*entry);
    for (uint32_t at = 0; at < folding->composition_count; at++) {
        const ter_composition *rule = &folding->compositions[at];
        if (rule->base == base && rule->mark == mark) *entry += rule->composed - base;
    }
}

static int append(const ter_folding *folding, uint32_t entry, uint32_t *entries, int count) {
    ter_fold_kind kind = ter_fold_kind_of(entry);
    if (kind == TER_FOLD_SEPARATOR || kind >= TER_FOLD_MARK)
        entries[count++] = entry;
    else if (kind == TER_FOLD_COMPOSING && count > 0)
        compose(folding, &entries[count - 1], ter_fold_letter(entry));
    return count;
}

/* Turns text into fold entries that are separators, marks, digits or letters. */
static ter_status fold(const ter_folding *folding, const char *text, size_t size, uint32_t *entries,
                       int *entry_count) {
    const unsigned char *next = (const unsigned char *)text, *end = next + size;
    int count = 0;
    for (int characters = 0; next < end; characters++) {
        if (characters == TER_MAX_CHARACTERS) return TER_TOO_LONG;
        uint32_t code = decode(&next, end);
        if (code == INVALID) return TER_BAD_UTF8;
        size_t page = folding->page_of[code / TER_FOLD_PAGE];
        uint32_t entry = folding->pages[page * TER_FOLD_PAGE + code % TER_FOLD_PAGE];
        ter_fold_kind kind = ter_fold_kind_of(entry);
        if (kind >= TER_FOLD_MARK)
            entries[count++] = entry ^ code;
        else if (kind != TER_FOLD_EXPANSION)
            count = append(folding, entry, entries, count);
        else
            for (uint32_t at = 0; at < ter_fold_script(entry); at++)
                count = append(folding, folding->expansions[ter_fold_letter(entry) + at], entries, count);
    }
    *entry_count = count;
    return TER_OK;
}

/* Boyer and Moore's majority vote. */
typedef struct {
    uint8_t script;
    int lead;
} vote;

static void cast(vote *tally, uint8_t script) {
    if (tally->lead == 0) tally->script = script;
    tally->lead += tally->script == script ? 1 : -1;
}

typedef struct {
    ter_name *name;
    vote name_vote, word_vote;
    uint8_t last_script;
    bool in_word, after_hyphen, has_letters;
    int syllables;
} splitter;

static void start_word(splitter *split, bool syllabic) {
    ter_name *name = split->name;
    if (name->length > 0) name->letters[name->length++] = TER_SPACE;
    if (name->word_count < TER_MAX_WORDS) {
        name->words[name->word_count] = (ter_word){
            .start = (uint16_t)name->length,
            .syllabic = syllabic,
            .hyphenated = split->after_hyphen && name->length != name->written_start && name->word_count > 0,
        };
        name->word_count++;
        split->word_vote = (vote){0, 0};
    }
    split->in_word = true;
    split->after_hyphen = false;
}

/* Scripts with case share look-alike letters, so a change between two of them ends no word. */
static bool changes_script(const ter_folding *folding, uint8_t from, uint8_t to) {
    return from != to && !(folding->has_case[from] && folding->has_case[to]);
}

static void add_entry(const ter_folding *folding, splitter *split, uint32_t entry) {
    ter_name *name = split->name;
    ter_fold_kind kind = ter_fold_kind_of(entry);
    uint8_t script = ter_fold_script(entry);
    if (kind == TER_FOLD_SEPARATOR) {
        split->after_hyphen |= ter_fold_letter(entry) == '-';
        split->in_word = false;
        return;
    }
    if (kind != TER_FOLD_MARK) {
        if (!split->in_word || changes_script(folding, split->last_script, script))
            start_word(split, kind == TER_FOLD_SYLLABLE);
        split->last_script = script;
        cast(&split->word_vote, script);
    } else if (!split->in_word) {
        return;
    }
    if (kind >= TER_FOLD_LETTER) {
        split->has_letters = true;
        cast(&split->name_vote, script);
    }
    if (kind == TER_FOLD_SYLLABLE && name->length > 0) {
        if (split->syllables < TER_MAX_CUTS) name->cuts[split->syllables] = (uint16_t)name->length;
        split->syllables++;
    }
    name->letters[name->length++] = ter_fold_letter(entry);
    ter_word *word = &name->words[name->word_count - 1];
    word->length = (uint16_t)(name->length - word->start);
    word->script = split->word_vote.script;
}

static void look_up(const ter_model *model, const ter_name *name, ter_word *word) {
    word->hash = ter_hash_letters(TER_HASH_SEED, name->letters + word->start, word->length);
    word->facts = ter_map_get(&model->words, word->hash);
}

/* The place of the first comma that follows a letter, or 0. */
static int find_comma(const uint32_t *entries, int count) {
    bool after_letter = false;
    for (int at = 0; at < count; at++) {
        if (after_letter && entries[at] == ',') return at;
        after_letter |= ter_fold_kind_of(entries[at]) >= TER_FOLD_LETTER;
    }
    return 0;
}

size_t ter_name_size(void) { return sizeof(ter_name); }

ter_status ter_name_read(const ter_model *model, const char *text, size_t size, ter_name *name) {
    uint32_t entries[MAX_ENTRIES];
    int count = 0;
    name->length = name->word_count = name->written_start = name->cut_count = name->script = 0;
    ter_status status = size ? fold(&model->folding, text, size, entries, &count) : TER_OK;
    if (status != TER_OK) return status;

    splitter split = {.name = name};
    int comma = find_comma(entries, count);
    for (int at = comma; at < count; at++) add_entry(&model->folding, &split, entries[at]);
    if (comma > 0 && name->length > 0) name->written_start = name->length + 1;
    split.in_word = split.after_hyphen = false;
    for (int at = 0; at < comma; at++) add_entry(&model->folding, &split, entries[at]);

    if (!split.has_letters) name->length = name->word_count = 0;
    name->script = split.name_vote.script;
    if (name->word_count == 1 && split.syllables <= TER_MAX_CUTS) name->cut_count = split.syllables;
    for (int at = 0; at < name->word_count; at++) look_up(model, name, &name->words[at]);
    return TER_OK;
}

void ter_name_cut(const ter_model *model, const ter_name *name, int cut, ter_word words[2]) {
    words[0] = words[1] = name->words[0];
    words[0].length = words[1].start = name->cuts[cut];
    words[1].length = (uint16_t)(name->length - name->cuts[cut]);
    look_up(model, name, &words[0]);
    look_up(model, name, &words[1]);
}

static ter_letter written_letter(const ter_name *name, int at) {
    at = (at + name->written_start) % (name->length + 1);
    return at == name->length ? TER_SPACE : name->letters[at];
}

bool ter_name_equal(const ter_name *a, const ter_name *b) {
    if (a->length != b->length) return false;
    if (memcmp(a->letters, b->letters, (size_t)a->length * sizeof(ter_letter)) == 0) return true;
    if (a->written_start == b->written_start) return false;
    for (int at = 0; at < a->length; at++)
        if (written_letter(a, at) != written_letter(b, at)) return false;
    return true;
}

bool ter_name_precedes(const ter_name *a, const ter_name *b) {
    if (a->script != b->script) return a->script < b->script;
    if (a->length != b->length) return a->length < b->length;
    for (int at = 0; at < a->length; at++)
        if (a->letters[at] != b->letters[at]) return a->letters[at] < b->letters[at];
    return false;
}

size_t ter_name_write(const ter_name *name, char *out) {
    size_t size = 0;
    for (int at = 0, word = 1; at < name->length; at++) {
        ter_letter letter = name->letters[at];
        if (word < name->word_count && at + 1 == name->words[word].start)
            letter = name->words[word++].hyphenated ? '-' : letter;
        size += ter_utf8_put(at + 1 == name->written_start ? ',' : letter, out + size);
    }
    return size;
}
