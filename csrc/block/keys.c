/* Signatures from words' class strings. The sharp ones join two words, so that a common word floods no block.
 * The blunt ones outlast more, and are read where their blocks are small enough. The shapes overlap: a
 * spelling that spoils one often leaves another. */
#include "block/keys.h"

#include "block/literal.h"
#include "block/syllables.h"
#include "text/forms.h"
#include "text/misread.h"
#include "text/words.h"

#define END_WORDS 3 /* of a long name, only this many words at either end count */
#define MAX_JOINED 3
#define MAX_PARTS (2 * END_WORDS * MAX_JOINED)

#define SHORT_WORD 3        /* classes */
#define FALLBACK_DISCOUNT 2 /* a shape that cannot tell only repeats what the others say, less well */
#define ENOUGH_CLASSES 5
#define LONG_NAME 8    /* classes, in more than two words */
#define COMMON_WORD 62 /* rarity: about one word in 2,000 */

/* How many classes a signature takes from each of two words, and the least chance worth a key. */
typedef struct {
    int first, second;
    uint32_t faintest;
    bool can_tell, is_of_ends;
} shape;

static const shape BOTH_WORDS = {3, 3, TER_CERTAIN / 200, true, false};
/* These lean on one word, so it has to be long and rare. */
static const shape ONE_WORD = {5, 0, TER_CERTAIN / 20, true, false};
static const shape WORD_AND_INITIAL = {4, 1, TER_CERTAIN / 40, true, false};

static const shape BOTH_STARTS = {2, 2, TER_CERTAIN / 100, false, false};
static const shape BOTH_ENDS = {2, 2, TER_CERTAIN / 16, false, true};
static const shape ONE_START = {3, 0, TER_CERTAIN / 16, false, false};
static const shape ONE_END = {TER_END_CLASSES, 0, TER_CERTAIN / 16, false, true};

typedef struct {
    int count;
    ter_skeleton items[TER_MAX_SKELETONS];
} skeletons;

/* One word, or several run together. */
typedef struct {
    int first, stop;
    bool common;
    skeletons prefixes[TER_MAX_CLASSES + 1]; /* by their number of classes */
    skeletons ends[TER_END_CLASSES + 1];     /* likewise, and only of one word */
} part;

static uint32_t both(uint32_t a, uint32_t b) { return (uint32_t)((uint64_t)a * b / TER_CERTAIN); }

static inline void shorten(const skeletons *longer, int classes, bool keeps_end, skeletons *shorter) {
    shorter->count = 0;
    for (const ter_skeleton *each = longer->items; each < longer->items + longer->count; each++) {
        uint32_t kept =
            keeps_end ? ter_class_suffix(each->classes, classes) : ter_class_prefix(each->classes, classes);
        shorter->count = ter_skeleton_add(shorter->items, shorter->count, (ter_skeleton){kept, each->chance});
    }
}

static void fill_prefixes(part *words) {
    for (int classes = TER_MAX_CLASSES - 1; classes > 0; classes--)
        shorten(&words->prefixes[classes + 1], classes, false, &words->prefixes[classes]);
}

/* A class string of the greatest length may have been cut short, and then its end is not the word's. */
static void fill_ends(const ter_model *model, const ter_letter *letters, int length, part *word) {
    const skeletons *whole = &word->prefixes[TER_MAX_CLASSES];
    skeletons *ends = &word->ends[TER_END_CLASSES];
    bool is_long = false;
    for (int at = 0; at < whole->count; at++)
        is_long |= ter_class_count(whole->items[at].classes) == TER_MAX_CLASSES;
    if (is_long)
        ends->count = ter_skeleton_ends(model, letters, length, ends->items);
    else
        shorten(whole, TER_END_CLASSES, true, ends);
    shorten(ends, BOTH_ENDS.first, true, &word->ends[BOTH_ENDS.first]);
}

static void read_part(const ter_model *model, const ter_name *name, const ter_word *word, int place,
                      part *out) {
    skeletons *whole = &out->prefixes[TER_MAX_CLASSES];
    out->first = place;
    out->stop = place + 1;
    out->common = word->facts && ter_facts_rarity(word->facts) < COMMON_WORD;
    whole->count = ter_skeletons(model, name->letters + word->start, word->length, whole->items);
    fill_prefixes(out);
}

static int likeliest_length(const part *words) {
    return ter_class_count(words->prefixes[TER_MAX_CLASSES].items[0].classes);
}

static void join_parts(const part *head, const part *tail, part *out) {
    const skeletons *heads = &head->prefixes[TER_MAX_CLASSES], *tails = &tail->prefixes[TER_MAX_CLASSES];
    skeletons *whole = &out->prefixes[TER_MAX_CLASSES];
    out->first = head->first;
    out->stop = tail->stop;
    /* A long head leaves the tail no room in a key. */
    out->common = head->common && likeliest_length(head) > SHORT_WORD;
    whole->count = 0;
    for (const ter_skeleton *a = heads->items; a < heads->items + heads->count; a++)
        for (const ter_skeleton *b = tails->items; b < tails->items + tails->count; b++) {
            uint32_t classes = ter_class_join(a->classes, b->classes);
            whole->count = ter_skeleton_add(whole->items, whole->count,
                                            (ter_skeleton){classes, both(a->chance, b->chance)});
        }
    fill_prefixes(out);
}

/* The fewer its classes, the more names have a signature, and the surer it has to be. A long name has better
 * signatures than those of its particles and initials. */
static bool is_telling(bool in_long_name, int classes, uint32_t chance) {
    static const uint32_t one_in[ENOUGH_CLASSES + 1] = {8, 8, 8, 16, 32, 128};
    if (classes > ENOUGH_CLASSES) return true;
    return chance * one_in[classes] >= TER_CERTAIN && (classes == ENOUGH_CLASSES || !in_long_name);
}

static const skeletons *taken(const part *words, int classes, bool is_of_ends) {
    static const skeletons nothing = {1, {{0, TER_CERTAIN}}};
    return !words ? &nothing : is_of_ends ? &words->ends[classes] : &words->prefixes[classes];
}

/* The likeliest signature of a shape always counts, however faint. */
static void draft_shape(ter_drafts *list, bool in_long_name, shape form, const part *a, const part *b) {
    const skeletons *firsts = taken(a, form.first, form.is_of_ends);
    const skeletons *seconds = taken(b, form.second, form.is_of_ends);
    uint64_t hash =
        ter_hash_add(TER_HASH_SEED, (uint64_t)(form.first << 8 | form.second << 1 | form.is_of_ends));
    for (int first = 0; first < firsts->count; first++) {
        for (int second = 0; second < seconds->count; second++) {
            uint32_t chance = both(firsts->items[first].chance, seconds->items[second].chance);
            uint64_t x = firsts->items[first].classes, y = seconds->items[second].classes;
            if (chance < form.faintest && first + second > 0) break;
            int classes = ter_class_count((uint32_t)x) + ter_class_count((uint32_t)y);
            bool swapped = form.first == form.second && y < x;
            ter_draft(list, ter_hash_add(hash, swapped ? y << 32 | x : x << 32 | y),
                      form.can_tell ? chance : chance / FALLBACK_DISCOUNT,
                      form.can_tell && is_telling(in_long_name, classes, chance));
        }
    }
}

static void draft_sharp(ter_drafts *list, bool is_long, const part *parts, int count, int word_count) {
    for (const part *a = parts; a < parts + count; a++) {
        int telling_classes = a->common ? 0 : likeliest_length(a);
        bool is_whole = a->stop - a->first == word_count && (word_count == 1 || !a->common);
        if (is_whole || telling_classes >= ONE_WORD.first) draft_shape(list, is_long, ONE_WORD, a, NULL);
        for (const part *b = parts; b < parts + count; b++) {
            if (b->first < a->stop && a->first < b->stop) continue;
            if (a < b) draft_shape(list, is_long, BOTH_WORDS, a, b);
            if (a < b) draft_shape(list, is_long, BOTH_STARTS, a, b);
            if (telling_classes >= SHORT_WORD) draft_shape(list, is_long, WORD_AND_INITIAL, a, b);
        }
    }
}

static void draft_blunt(ter_drafts *list, const part *words, int count) {
    for (const part *a = words; a < words + count; a++) {
        draft_shape(list, false, ONE_START, a, NULL);
        if (likeliest_length(a) >= SHORT_WORD) draft_shape(list, false, ONE_END, a, NULL);
        for (const part *b = words; b < a; b++) draft_shape(list, false, BOTH_ENDS, a, b);
    }
}

/* A short word may be glued to the next in another spelling, as in Abd al-Karim. */
static void draft_words(const ter_model *model, const ter_name *name, const ter_word *words, int word_count,
                        ter_drafts *list) {
    part parts[MAX_PARTS];
    int singles = 0;
    for (int at = 0; at < word_count; at++)
        if (at < END_WORDS || at >= word_count - END_WORDS)
            read_part(model, name, &words[at], at, &parts[singles++]);
    int count = singles, classes = 0;
    for (int at = 0; at < singles; at++) classes += likeliest_length(&parts[at]);
    for (int first = 0; first < singles; first++) {
        const part *head = &parts[first];
        for (int next = first + 1; next < singles && next < first + MAX_JOINED; next++) {
            bool whole_name = first == 0 && word_count <= MAX_JOINED;
            if (parts[next].first != head->stop || (likeliest_length(head) >= SHORT_WORD && !whole_name))
                break;
            join_parts(head, &parts[next], &parts[count]);
            head = &parts[count++];
        }
    }
    draft_sharp(list, singles > 2 && classes >= LONG_NAME, parts, count, word_count);
    if (list->wants_only_telling) return;
    for (part *each = parts; each < parts + singles; each++)
        fill_ends(model, name->letters + words[each->first].start, words[each->first].length, each);
    draft_blunt(list, parts, singles);
}

static void draft_name(const ter_model *model, const ter_name *name, ter_drafts *list) {
    uint64_t sounds[TER_MOST_SYLLABLE_HASHES];
    for (int at = ter_syllable_hashes(model, name, sounds); at-- > 0;)
        ter_draft(list, sounds[at], 2 * TER_CERTAIN, true);
    ter_draft_letters(name, list);
    draft_words(model, name, name->words, name->word_count, list);
    for (int cut = 0; cut < name->cut_count; cut++) {
        ter_word halves[2];
        ter_name_cut(model, name, cut, halves);
        draft_words(model, name, halves, 2, list);
    }
}

static void draft_forms(const ter_model *model, const ter_name *name, bool only_telling, ter_drafts *list) {
    ter_name room;
    list->count = 0;
    list->wants_only_telling = only_telling;
    if (name->length == 0) return;
    if (name->form_count || name->has_lost_letters) ter_draft_whole_name(name, list);
    for (int at = 0; at < ter_form_count(name); at++) {
        const ter_name *form = ter_name_form(model, name, at, &room);
        draft_name(model, name->has_lost_letters ? ter_restore_lost_letters(model, form, NULL, &room) : form,
                   list);
    }
}

void ter_signatures(const ter_model *model, const ter_name *name, ter_drafts *list) {
    draft_forms(model, name, false, list);
}

size_t ter_keys(const ter_model *model, const ter_name *name, int64_t *keys) {
    ter_drafts list;
    draft_forms(model, name, true, &list);
    for (int at = 0; at < list.count; at++) keys[at] = list.items[at].key;
    return (size_t)list.count;
}
