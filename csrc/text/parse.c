/* From folded text to a name: splitting it into words. */
#include "text/plain_text.h"
#include "text/forms.h"
#include "text/glued.h"
#include "text/misread.h"
#include "text/repair.h"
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
    ter_marked *marked;
    uint16_t gap; /* what stood since the last word */
    vote name_vote, word_vote;
    int first_quoted;
    uint8_t last_script;
    bool in_word, after_hyphen, in_quotes, has_letters;
} splitter;

static void start_word(splitter *split, bool syllabic, bool is_small) {
    ter_name *name = split->name;
    if (name->length > 0) ter_add_space(name);
    if (name->word_count < TER_MAX_WORDS) {
        name->words[name->word_count] = (ter_word){
            .start = (uint16_t)name->length,
            .syllabic = syllabic,
            .hyphenated = split->after_hyphen && name->length != name->written_start && name->word_count > 0,
            .writing = split->gap | (is_small ? TER_STARTS_SMALL : 0),
        };
        name->word_count++;
        split->word_vote = (vote){0, 0};
    }
    split->in_word = true;
    split->after_hyphen = false;
    split->gap = 0;
}

/* Scripts with case share look-alike letters, so a change between two of them ends no word. */
static bool changes_script(const ter_folding *folding, uint8_t from, uint8_t to) {
    return from != to && !(folding->has_case[from] && folding->has_case[to]);
}

/* A quotation mark opens before a word and closes after one. Within a word, as in Hebrew, it does neither. */
static void add_separator(splitter *split, ter_letter separator, bool word_follows) {
    if (separator == TER_QUOTE && split->in_word != word_follows)
        separator = word_follows ? TER_OPENING : TER_CLOSING;
    else if (separator == TER_QUOTE && !word_follows && !(split->gap & TER_AFTER_BLANK))
        separator = TER_CLOSING;
    if (split->in_word) split->name->words[split->name->word_count - 1].dotted |= separator == TER_PERIOD;
    split->in_word = false;
    switch (separator) {
    case TER_PERIOD: break;
    case TER_HYPHEN: split->after_hyphen = true; break;
    case TER_COMMA: split->gap |= TER_AFTER_COMMA; break;
    case TER_OPENING: split->gap |= TER_AFTER_OPENING; break;
    case TER_CLOSING:
        split->gap ^= split->gap & TER_AFTER_OPENING ? TER_AFTER_OPENING : ~split->gap & TER_AFTER_CLOSING;
        break;
    case TER_SLASH: split->gap |= TER_AFTER_SLASH; break;
    case TER_SEMICOLON: split->gap |= TER_AFTER_SEMICOLON; break;
    default: split->gap |= TER_AFTER_BLANK;
    }
}

static void add_entry(const ter_folding *folding, splitter *split, uint32_t entry, uint16_t marks,
                      bool ends_word) {
    ter_name *name = split->name;
    ter_fold_kind kind = ter_fold_kind_of(entry);
    uint8_t script = ter_fold_script(entry);
    if (kind == TER_FOLD_SEPARATOR) {
        add_separator(split, ter_fold_letter(entry), !ends_word);
        return;
    }
    if (kind != TER_FOLD_MARK) {
        if (!split->in_word || changes_script(folding, split->last_script, script))
            start_word(split, kind == TER_FOLD_SYLLABLE, marks & TER_SMALL);
        split->last_script = script;
        cast(&split->word_vote, script);
    } else if (!split->in_word) {
        split->in_quotes |= ter_fold_letter(entry) == '\'';
        split->first_quoted = name->word_count;
        return;
    } else if (split->in_quotes && ends_word && ter_fold_letter(entry) == '\'') {
        /* Around several words, they may be Arabic's ayn and hamza. */
        if (split->first_quoted == name->word_count - 1) {
            name->words[split->first_quoted].writing |= TER_AFTER_OPENING;
            split->gap |= TER_AFTER_CLOSING;
        }
        split->in_quotes = false;
        return;
    }
    if (kind >= TER_FOLD_LETTER) {
        split->has_letters = true;
        cast(&split->name_vote, script);
    }
    ter_word *word = &name->words[name->word_count - 1];
    if (kind == TER_FOLD_SYLLABLE && word->syllables < UINT8_MAX) word->syllables++;
    word->writing |= marks & TER_SMALL ? TER_HAS_SMALL : 0;
    word->dotted = marks & TER_SUPERSCRIPT && word->length > 0;
    ter_note_marks(split->marked, name->length, marks);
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

static void add_entries(const ter_model *model, splitter *split, const ter_folded *text, int start,
                        int stop) {
    split->in_word = split->after_hyphen = split->in_quotes = false;
    split->gap = 0;
    for (int at = start; at < stop; at++)
        add_entry(&model->folding, split, text->entries[at], text->marks[at],
                  at + 1 == stop || ter_fold_kind_of(text->entries[at + 1]) == TER_FOLD_SEPARATOR);
}

static void split_name(const ter_model *model, const ter_folded *text, int comma, ter_name *name,
                       ter_marked *marked) {
    splitter split = {.name = name, .marked = marked};
    marked->count = 0;
    ter_name_clear(name);
    add_entries(model, &split, text, comma, text->count);
    if (comma > 0 && name->length > 0) name->written_start = name->length + 1;
    add_entries(model, &split, text, 0, comma);
    if (name->written_start) name->words[0].writing |= split.gap;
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

static ter_status split_any_text(const ter_model *model, const char *text, size_t size, ter_name *name,
                                 ter_marked *marked) {
    ter_name_clear(name);
    if (ter_split_plain_text(model, text, size, name, marked) && !only_suffixes_follow_comma(model, name))
        return TER_OK;
    ter_characters characters;
    ter_folded folded;
    ter_name_clear(name);
    ter_status status = ter_decode(text, size, &characters);
    if (status != TER_OK) return status;
    if (ter_reads_fields(model)) ter_repair(model, &characters);
    ter_fold(model, &characters, &folded);
    if (ter_reads_fields(model)) ter_mend_misread_letters(model, &folded);
    split_name(model, &folded, find_comma(folded.entries, folded.count), name, marked);
    if (only_suffixes_follow_comma(model, name)) split_name(model, &folded, 0, name, marked);
    name->had_look_alikes = folded.had_look_alikes;
    for (int at = 0; at < name->length; at++) name->has_lost_letters |= name->letters[at] == TER_LOST_LETTER;
    return TER_OK;
}

static ter_status split_text(const ter_model *model, const char *text, size_t size, ter_name *name,
                             ter_marked *marked) {
    ter_status status = split_any_text(model, text, size, name, marked);
    if (name->length > 0 && marked->count == 0) ter_part_glued_title(model, name);
    return status;
}

ter_status ter_name_parse_letters(const ter_model *model, const char *text, size_t size, ter_name *name) {
    ter_marked marked;
    return split_text(model, text, size, name, &marked);
}

ter_status ter_name_parse(const ter_model *model, const char *text, size_t size, ter_name *name) {
    ter_marked marked;
    ter_status status = split_text(model, text, size, name, &marked);
    if (name->length > 0 && marked.count > 0) ter_mark_words(model, &marked, name);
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
