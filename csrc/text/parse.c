/* From folded text to a name: splitting it into words. */
#include "text/plain_text.h"
#include "text/forms.h"
#include "text/sketch.h"
#include "text/words.h"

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
    bool in_word, after_hyphen, in_quotes, has_letters;
} splitter;

static void start_word(splitter *split, bool syllabic) {
    ter_name *name = split->name;
    if (name->length > 0) ter_add_space(name);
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

static void add_entry(const ter_folding *folding, splitter *split, uint32_t entry, bool ends_word) {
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
        split->in_quotes |= ter_fold_letter(entry) == '\'';
        return;
    } else if (split->in_quotes && ends_word && ter_fold_letter(entry) == '\'') {
        split->in_quotes = false;
        return;
    }
    if (kind >= TER_FOLD_LETTER) {
        split->has_letters = true;
        cast(&split->name_vote, script);
    }
    ter_word *word = &name->words[name->word_count - 1];
    if (kind == TER_FOLD_SYLLABLE && word->syllables < UINT8_MAX) word->syllables++;
    name->starts_syllable[name->length] = kind == TER_FOLD_SYLLABLE;
    name->letters[name->length++] = ter_fold_letter(entry);
    word->length = (uint16_t)(name->length - word->start);
    word->script = split->word_vote.script;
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

static void add_entries(const ter_model *model, splitter *split, const uint32_t *entries, int count) {
    split->in_word = split->after_hyphen = split->in_quotes = false;
    for (int at = 0; at < count; at++)
        add_entry(&model->folding, split, entries[at],
                  at + 1 == count || ter_fold_kind_of(entries[at + 1]) == TER_FOLD_SEPARATOR);
}

static void split_name(const ter_model *model, const ter_folded *text, int comma, ter_name *name) {
    splitter split = {.name = name};
    ter_name_clear(name);
    add_entries(model, &split, text->entries + comma, text->count - comma);
    if (comma > 0 && name->length > 0) name->written_start = name->length + 1;
    add_entries(model, &split, text->entries, comma);
    if (!split.has_letters) name->length = name->word_count = 0;
    name->script = split.name_vote.script;
    for (int at = 0; at < name->word_count; at++) ter_hash_word(name, &name->words[at]);
}

/* As in "John Smith, Jr.", where the comma turns nothing. */
static bool only_suffixes_follow_comma(const ter_model *model, ter_name *name) {
    int count = 0;
    for (; count < name->word_count && name->words[count].start < name->written_start; count++) {
        ter_find_role(model, &name->words[count]);
        if (!ter_word_is_suffix(&name->words[count])) return false;
    }
    return count > 0 && name->word_count - count > 1;
}

ter_status ter_name_parse_letters(const ter_model *model, const char *text, size_t size, ter_name *name) {
    ter_name_clear(name);
    if (ter_split_plain_text(&model->folding, text, size, name) && !only_suffixes_follow_comma(model, name))
        return TER_OK;
    ter_folded folded;
    ter_name_clear(name);
    ter_status status = ter_fold(model, text, size, &folded);
    if (status != TER_OK) return status;
    split_name(model, &folded, find_comma(folded.entries, folded.count), name);
    if (only_suffixes_follow_comma(model, name)) split_name(model, &folded, 0, name);
    name->had_look_alikes = folded.had_look_alikes;
    return TER_OK;
}

ter_status ter_name_parse(const ter_model *model, const char *text, size_t size, ter_name *name) {
    ter_status status = ter_name_parse_letters(model, text, size, name);
    for (ter_word *word = name->words; word < name->words + name->word_count; word++) {
        ter_map_prefetch(&model->words, word->hash);
        ter_find_role(model, word);
    }
    for (int at = 0; at < name->word_count; at++)
        ter_sketch_word(model, name, &name->words[at], &name->sketches[at]);
    for (ter_word *word = name->words; word < name->words + name->word_count; word++)
        word->facts = ter_map_get(&model->words, word->hash);
    ter_find_cuts(name);
    ter_find_forms(model, name);
    return status;
}
