/* A signature joins the starts of two words' class strings, so that a common word alone floods no
 * block. The shapes overlap: a spelling that spoils one often leaves another. */
#include "block/keys.h"

#include <stdlib.h>
#include <string.h>

#include "block/syllables.h"
#include "text/forms.h"
#include "text/misread.h"
#include "text/words.h"

#define END_WORDS 3 /* of a long name, only this many words at either end count */
#define MAX_JOINED 3
#define MAX_PARTS (2 * END_WORDS * MAX_JOINED)
#define MAX_DRAFTS (4 * TER_MAX_KEYS)

#define SHORT_WORD 3        /* classes */
#define FALLBACK_DISCOUNT 4 /* a shape that cannot tell only repeats what the others say, less well */
#define ENOUGH_CLASSES 5
#define LONG_NAME 8    /* classes, in more than two words */
#define COMMON_WORD 56 /* rarity: about one word in a thousand */

/* How many classes a signature takes from each of two words, and the least chance worth a key. */
typedef struct {
    int first, second;
    uint32_t faintest;
    bool can_tell;
} shape;

static const shape BOTH_WORDS = {3, 3, TER_CERTAIN / 200, true},
                   BOTH_STARTS = {2, 2, TER_CERTAIN / 64, false};
/* These lean on one word, so it has to be long and rare. */
static const shape ONE_WORD = {5, 0, TER_CERTAIN / 64, true},
                   WORD_AND_INITIAL = {4, 1, TER_CERTAIN / 64, true};

typedef struct {
    int count;
    ter_skeleton items[TER_MAX_SKELETONS];
} skeletons;

/* One word, or several run together. */
typedef struct {
    int first, stop;
    bool common;
    skeletons prefixes[TER_MAX_CLASSES + 1]; /* by their number of classes */
} part;

typedef struct {
    int count;
    bool is_long; /* the name has better signatures than those of its particles and initials */
    ter_signature items[MAX_DRAFTS];
} drafts;

static int by_key(const void *a, const void *b) {
    const ter_signature *x = a, *y = b;
    if (x->key != y->key) return x->key > y->key ? 1 : -1;
    if (x->chance != y->chance) return x->chance < y->chance ? 1 : -1;
    /* Such twins may differ in is_telling, and each C library would order them its own way. */
    return x->place - y->place;
}

static int by_chance(const void *a, const void *b) {
    const ter_signature *x = a, *y = b;
    return x->chance != y->chance ? (x->chance < y->chance) - (x->chance > y->chance) : by_key(a, b);
}

/* Keeps the likeliest TER_MAX_KEYS distinct keys, in rising order. */
static void settle(drafts *list) {
    int kept = 0;
    for (int at = 0; at < list->count; at++) list->items[at].place = (uint16_t)at;
    qsort(list->items, (size_t)list->count, sizeof *list->items, by_key);
    for (int at = 0; at < list->count; at++)
        if (kept == 0 || list->items[at].key != list->items[kept - 1].key)
            list->items[kept++] = list->items[at];
    list->count = kept;
    if (kept <= TER_MAX_KEYS) return;
    qsort(list->items, (size_t)kept, sizeof *list->items, by_chance);
    list->count = TER_MAX_KEYS;
    qsort(list->items, TER_MAX_KEYS, sizeof *list->items, by_key);
}

static void draft(drafts *list, uint64_t hash, uint32_t chance, bool is_telling) {
    if (list->count == MAX_DRAFTS) settle(list);
    list->items[list->count++] =
        (ter_signature){(uint32_t)(ter_hash_add(hash, 0) >> 32), chance, is_telling, 0};
}

static uint32_t both(uint32_t a, uint32_t b) { return (uint32_t)((uint64_t)a * b / TER_CERTAIN); }

static void fill_prefixes(part *words) {
    for (int classes = TER_MAX_CLASSES - 1; classes > 0; classes--) {
        const skeletons *longer = &words->prefixes[classes + 1];
        skeletons *shorter = &words->prefixes[classes];
        shorter->count = 0;
        for (const ter_skeleton *each = longer->items; each < longer->items + longer->count; each++)
            shorter->count =
                ter_skeleton_add(shorter->items, shorter->count,
                                 (ter_skeleton){ter_class_prefix(each->classes, classes), each->chance});
    }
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

static void join_parts(const part *head, const part *tail, part *out) {
    const skeletons *heads = &head->prefixes[TER_MAX_CLASSES], *tails = &tail->prefixes[TER_MAX_CLASSES];
    skeletons *whole = &out->prefixes[TER_MAX_CLASSES];
    out->first = head->first;
    out->stop = tail->stop;
    out->common = false;
    whole->count = 0;
    for (const ter_skeleton *a = heads->items; a < heads->items + heads->count; a++)
        for (const ter_skeleton *b = tails->items; b < tails->items + tails->count; b++) {
            uint32_t classes = ter_class_join(a->classes, b->classes);
            whole->count = ter_skeleton_add(whole->items, whole->count,
                                            (ter_skeleton){classes, both(a->chance, b->chance)});
        }
    fill_prefixes(out);
}

static int likeliest_length(const part *words) {
    return ter_class_count(words->prefixes[TER_MAX_CLASSES].items[0].classes);
}

/* The fewer its classes, the more names have a signature, and the surer it has to be. */
static bool is_telling(const drafts *list, int classes, uint32_t chance) {
    static const uint32_t one_in[ENOUGH_CLASSES + 1] = {8, 8, 8, 16, 32, 128};
    if (classes > ENOUGH_CLASSES) return true;
    return chance * one_in[classes] >= TER_CERTAIN && (classes == ENOUGH_CLASSES || !list->is_long);
}

/* The likeliest signature of a shape always counts, however faint. */
static void draft_shape(drafts *list, shape form, const part *a, const part *b) {
    static const skeletons nothing = {1, {{0, TER_CERTAIN}}};
    const skeletons *firsts = &a->prefixes[form.first], *seconds = b ? &b->prefixes[form.second] : &nothing;
    for (int first = 0; first < firsts->count; first++) {
        for (int second = 0; second < seconds->count; second++) {
            uint32_t chance = both(firsts->items[first].chance, seconds->items[second].chance);
            uint64_t x = firsts->items[first].classes, y = seconds->items[second].classes;
            if (chance < form.faintest && first + second > 0) break;
            int classes = ter_class_count((uint32_t)x) + ter_class_count((uint32_t)y);
            bool swapped = form.first == form.second && y < x;
            uint64_t hash = ter_hash_add(TER_HASH_SEED, (uint64_t)form.first);
            draft(list, ter_hash_add(hash, swapped ? y << 32 | x : x << 32 | y),
                  form.can_tell ? chance : chance / FALLBACK_DISCOUNT,
                  form.can_tell && is_telling(list, classes, chance));
        }
    }
}

static void draft_parts(drafts *list, const part *parts, int count, int word_count) {
    for (const part *a = parts; a < parts + count; a++) {
        int telling_classes = a->common ? 0 : likeliest_length(a);
        if (a->stop - a->first == word_count || telling_classes >= ONE_WORD.first)
            draft_shape(list, ONE_WORD, a, NULL);
        for (const part *b = parts; b < parts + count; b++) {
            if (b->first < a->stop && a->first < b->stop) continue;
            if (a < b) draft_shape(list, BOTH_WORDS, a, b);
            if (a < b) draft_shape(list, BOTH_STARTS, a, b);
            if (telling_classes >= SHORT_WORD) draft_shape(list, WORD_AND_INITIAL, a, b);
        }
    }
}

/* A short word may be glued to the next in another spelling, as in Abd al-Karim. */
static void draft_words(const ter_model *model, const ter_name *name, const ter_word *words, int word_count,
                        drafts *list) {
    part parts[MAX_PARTS];
    int singles = 0;
    for (int at = 0; at < word_count; at++)
        if (at < END_WORDS || at >= word_count - END_WORDS)
            read_part(model, name, &words[at], at, &parts[singles++]);
    int count = singles, classes = 0;
    for (int at = 0; at < singles; at++) classes += likeliest_length(&parts[at]);
    list->is_long = singles > 2 && classes >= LONG_NAME;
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
    draft_parts(list, parts, count, word_count);
}

/* The same for the same words in any order, so that equal names always meet. */
static uint64_t hash_of_words(const ter_name *name) {
    uint64_t sum = 0;
    for (int at = 0; at < name->word_count; at++) sum += name->words[at].hash;
    return sum;
}

static void draft_name(const ter_model *model, const ter_name *name, drafts *list) {
    uint64_t sounds[TER_MOST_SYLLABLE_HASHES];
    for (int at = ter_syllable_hashes(model, name, sounds); at-- > 0;)
        draft(list, sounds[at], 2 * TER_CERTAIN, true);
    draft(list, hash_of_words(name), 2 * TER_CERTAIN, true);
    draft_words(model, name, name->words, name->word_count, list);
    for (int cut = 0; cut < name->cut_count; cut++) {
        ter_word halves[2];
        ter_name_cut(model, name, cut, halves);
        draft_words(model, name, halves, 2, list);
    }
}

int ter_signatures(const ter_model *model, const ter_name *name, ter_signature *signatures) {
    drafts list;
    ter_name room;
    list.count = 0;
    if (name->length == 0) return 0;
    if (name->form_count || name->has_lost_letters) draft(&list, hash_of_words(name), 2 * TER_CERTAIN, true);
    for (int at = 0; at < ter_form_count(name); at++) {
        const ter_name *form = ter_name_form(model, name, at, &room);
        draft_name(model, name->has_lost_letters ? ter_restore_lost_letters(model, form, NULL, &room) : form,
                   &list);
    }
    settle(&list);
    memcpy(signatures, list.items, (size_t)list.count * sizeof *signatures);
    return list.count;
}

size_t ter_keys(const ter_model *model, const ter_name *name, int64_t *keys) {
    ter_signature signatures[TER_MAX_KEYS];
    int count = ter_signatures(model, name, signatures);
    size_t kept = 0;
    for (int at = 0; at < count; at++)
        if (signatures[at].is_telling) keys[kept++] = signatures[at].key;
    return kept;
}
