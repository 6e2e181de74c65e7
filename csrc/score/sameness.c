#include "score/sameness.h"

#include <stdlib.h>

#include "model/census.h"
#include "score/letters.h"
#include "score/scaling.h"
#include "simd/routines.h"

#define SAMENESS_IF_SHORTENED 4.0f
#define MOST_OF_A_SHORT_FORM 3.0f /* some bear it as their whole name, and it may stand for several */
#define SAMENESS_IF_OTHER (-2.0f)
#define SAMENESS_IF_MISTYPED 2.5f
#define SHORTEST_MISTYPED 6
#define NEITHER_SEX 8
#define LONGEST_SYLLABLE 6
#define LONGEST_SUFFIX 3

/* One end of a pair, with its words run together. */
typedef struct {
    const ter_pair_end *end;
    ter_census_entry census;
    int length;
    ter_letter letters[TER_MAX_SPAN];
} joined_word;

static ter_letters letters_of(const joined_word *word) { return (ter_letters){word->letters, word->length}; }

static void join(const ter_model *model, const ter_paired_name *side, const ter_pair_end *end,
                 joined_word *word) {
    word->end = end;
    word->census = ter_census_of(model, end->word.hash);
    word->length = 0;
    for (const ter_word *part = &side->words[end->first]; part < &side->words[end->first + end->count];
         part++)
        for (int at = 0; at < part->length && word->length < TER_MAX_SPAN; at++)
            word->letters[word->length++] = side->name->letters[part->start + at];
}

/* From -1 for a man's name to 1 for a woman's. An unknown word goes by its ending, as Zawadzka does. */
static float sex_of(const ter_model *model, const joined_word *word) {
    uint32_t female = ter_census_female(word->census);
    for (int size = ter_lesser(word->length - 1, TER_LONGEST_ENDING); !female && size >= TER_SHORTEST_ENDING;
         size--) {
        uint64_t ending = ter_hash_letters(TER_ENDING_SEED, word->letters + word->length - size, size);
        female = ter_census_female(ter_census_of(model, ending));
    }
    return female ? ((float)female - NEITHER_SEX) / (NEITHER_SEX - 1) : 0;
}

static float conflict_of(float a, float b) {
    if (a < b) return conflict_of(b, a);
    return a <= 0 || b >= 0 ? 0 : a < -b ? a : -b;
}

float ter_sex_conflict(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair) {
    joined_word words[2];
    for (int name = 0; name < 2; name++) join(model, &pairing->names[name], &pair->ends[name], &words[name]);
    return conflict_of(sex_of(model, &words[0]), sex_of(model, &words[1]));
}

static bool is_syllable(const ter_model *model, const ter_letter *letters, int length) {
    return length <= LONGEST_SYLLABLE &&
           ter_census_is_pinyin(ter_census_of(model, ter_hash_letters(TER_HASH_SEED, letters, length)));
}

/* One or two syllables, as a Chinese given name has. */
static bool is_pinyin(const ter_model *model, const joined_word *word) {
    for (int cut = 2; cut < word->length - 1 && cut <= LONGEST_SYLLABLE; cut++)
        if (is_syllable(model, word->letters + cut, word->length - cut) &&
            is_syllable(model, word->letters, cut))
            return true;
    return ter_census_is_pinyin(word->census);
}

static void describe_word(const joined_word *word, float *features) {
    const ter_word *whole = &word->end->word;
    features[TER_SAMENESS_BORNE] = whole->facts != 0;
    features[TER_SAMENESS_BEARERS] = (float)ter_facts_bearers(whole->facts) / 64;
    features[TER_SAMENESS_LISTED] = ter_census_is_name(word->census);
    features[TER_SAMENESS_COUNT] = (float)ter_census_count(word->census) / 128;
    features[TER_SAMENESS_GIVEN] = (float)ter_census_given(word->census) / 15;
    features[TER_SAMENESS_LENGTH] = 2 * ter_capped(word->length, 12);
    features[TER_SAMENESS_BACKGROUND] = ter_nats(word->end->background, 50);
}

static void describe_letters(const ter_model *model, const joined_word *a, const joined_word *b,
                             float *features) {
    ter_difference found = ter_difference_of(letters_of(a), letters_of(b));
    int longer = a->length > b->length ? a->length : b->length, shorter = a->length + b->length - longer;
    int edits = ter_edit_distance(letters_of(a), letters_of(b));
    int rarer_by = (int)ter_census_count(a->census) - (int)ter_census_count(b->census);
    features[TER_SAMENESS_SAME_SCRIPT] = 1;
    if (found.edit) features[TER_SAMENESS_SWAP + found.edit - TER_SWAP] = 1;
    features[TER_SAMENESS_FIRST_LETTER] = found.prefix == 0;
    features[TER_SAMENESS_LAST_LETTER] = found.suffix == 0;
    features[TER_SAMENESS_IN_SUFFIX] = found.suffix < LONGEST_SUFFIX;
    features[TER_SAMENESS_IS_PREFIX] = found.prefix == shorter;
    features[TER_SAMENESS_IS_SUFFIX] = found.suffix == shorter;
    features[TER_SAMENESS_PREFIX] = ter_capped(found.prefix, shorter);
    features[TER_SAMENESS_SUFFIX] = ter_capped(found.suffix, shorter);
    features[TER_SAMENESS_EDITS] = 2 * ter_capped(edits, 5);
    features[TER_SAMENESS_EDITED_SHARE] = 2 * ter_capped(edits, longer);
    features[TER_SAMENESS_COUNT_RATIO] =
        ter_census_count(b->census) && rarer_by > 0 ? (float)rarer_by / 48 : 0;
    features[TER_SAMENESS_PINYIN] = is_pinyin(model, a) && is_pinyin(model, b);
}

static void describe_spelling(const ter_model *model, const ter_word_pair *pair, float *features) {
    const ter_pair_end *ends = pair->ends;
    ter_cost plainer = ter_lesser(ends[0].background, ends[1].background);
    ter_cost fuller = ends[0].background + ends[1].background - plainer, spelling = pair->spelling;
    uint8_t left = ends[pair->costs.swapped].word.script, right = ends[!pair->costs.swapped].word.script;
    const ter_table *table = ter_model_table(model, TER_JOINT, left, right);
    features[TER_SAMENESS_ALIGNED] = spelling != TER_NO_EVIDENCE;
    features[TER_SAMENESS_SPELLING] = ter_nats(spelling, 30);
    features[TER_SAMENESS_SHARE_OF_PLAINER] = spelling > 0 ? 2 * ter_capped(spelling, plainer + 1) : 0;
    features[TER_SAMENESS_SHARE_OF_FULLER] = spelling > 0 ? 2 * ter_capped(spelling, fuller + 1) : 0;
    features[TER_SAMENESS_OPENING] = ter_nats(pair->shape.opening, 10);
    features[TER_SAMENESS_CLOSING] = ter_nats(pair->shape.closing, 10);
    features[TER_SAMENESS_FLAW] = ter_nats(pair->shape.flaw, 10);
    features[TER_SAMENESS_BY_ORIGIN] = pair->costs.origin > 0;
    features[TER_SAMENESS_TABLE_EXAMPLES] = table->log_examples / 10;
    features[TER_SAMENESS_TABLE_SHARPNESS] = table->sharpness;
}

/* Within one script the commoner word comes first, and of two as common the one with the lower hash. */
static bool comes_second(const joined_word *a, const joined_word *b) {
    const ter_word *x = &a->end->word, *y = &b->end->word;
    if (x->script != y->script) return x->script > y->script;
    uint32_t ours = ter_census_count(a->census) << 8 | ter_facts_bearers(x->facts);
    uint32_t theirs = ter_census_count(b->census) << 8 | ter_facts_bearers(y->facts);
    return ours != theirs ? ours < theirs : x->hash > y->hash;
}

void ter_sameness_features(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair,
                           float features[TER_SAMENESS_FEATURES]) {
    joined_word words[2];
    for (int name = 0; name < 2; name++) join(model, &pairing->names[name], &pair->ends[name], &words[name]);
    const joined_word *a = &words[comes_second(&words[0], &words[1])], *b = &words[a == words];
    memset(features, 0, TER_SAMENESS_FEATURES * sizeof *features);
    describe_spelling(model, pair, features);
    describe_word(a, features + TER_SAMENESS_FIRST_WORD);
    describe_word(b, features + TER_SAMENESS_SECOND_WORD);
    if (a->end->word.script == b->end->word.script) describe_letters(model, a, b, features);
    int fewer_bearers =
        ter_lesser((int)ter_facts_bearers(a->end->word.facts), (int)ter_facts_bearers(b->end->word.facts));
    features[TER_SAMENESS_USAGE] = ter_nats(pair->usage, 20);
    features[TER_SAMENESS_SHARED_BEARERS] = (float)pair->bearers / 64;
    features[TER_SAMENESS_UNSHARED] = pair->bearers ? (float)(fewer_bearers - pair->bearers) / 32 : 0;
    for (int bit = 0; bit < TER_SAMENESS_SEX_CONFLICT - TER_SAMENESS_LISTINGS; bit++)
        features[TER_SAMENESS_LISTINGS + bit] = (float)(pair->listings >> bit & 1);
    features[TER_SAMENESS_SEX_CONFLICT] = conflict_of(sex_of(model, a), sex_of(model, b));
    features[TER_SAMENESS_SYLLABIC] = a->end->word.syllabic || b->end->word.syllabic;
}

/* As in all-Barghusi: too short for the network to see a slip in, and no name of its own. */
static bool is_mistyped_particle(const ter_pairing *pairing, const ter_word_pair *pair) {
    ter_letters words[2];
    if (pair->ends[0].word.role != TER_PARTICLE && pair->ends[1].word.role != TER_PARTICLE) return false;
    for (int name = 0; name < 2; name++) {
        const ter_pair_end *end = &pair->ends[name];
        if (end->count > 1 || end->first == 0 || end->first + 1 == pairing->names[name].word_count)
            return false;
        words[name] = (ter_letters){pairing->names[name].name->letters + end->word.start, end->word.length};
    }
    return ter_difference_of(words[0], words[1]).edit != TER_NO_EDIT;
}

/* Within one script an initial is its word's first letter, whatever the costs allow between spellings. */
static bool has_another_letter(const ter_pairing *pairing, const ter_word_pair *pair) {
    const ter_word *a = &pair->ends[0].word, *b = &pair->ends[1].word;
    return a->script == b->script && !pair->listings && !pair->costs.origin &&
           pairing->names[0].name->letters[a->start] != pairing->names[1].name->letters[b->start];
}

/* They may be initials, and leave no room for a slip. */
static bool are_two_letters_each(const ter_word_pair *pair) {
    const ter_word *a = &pair->ends[0].word, *b = &pair->ends[1].word;
    return a->script == b->script && a->length == 2 && b->length == 2 && !a->syllabic && !a->role &&
           !b->role && !pair->listings && !pair->usage;
}

/* Vietnamese with its marks has one spelling for a name. So has a script whose variants were never learned.
 */
bool ter_are_spelled_exactly(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair) {
    uint8_t script = pair->ends[0].word.script;
    if (script != pair->ends[1].word.script) return false;
    return (pairing->names[0].name->is_toned && pairing->names[1].name->is_toned) ||
           (!model->table_of[TER_JOINT][script * TER_SCRIPTS + script] && !pair->listings);
}

static float sameness_of(const ter_model *model, ter_sameness_memory *memory, const ter_pairing *pairing,
                         const ter_word_pair *pair) {
    const ter_combiner *network = &model->networks[TER_WORD_NETWORK];
    const ter_word *a = &pair->ends[0].word, *b = &pair->ends[1].word;
    if (a->hash == b->hash || pair->is_respelled || !network->layer_count) return TER_MOST_SAMENESS;
    if (pair->initial) return has_another_letter(pairing, pair) ? SAMENESS_IF_OTHER : TER_MOST_SAMENESS;
    if (are_two_letters_each(pair)) return SAMENESS_IF_OTHER;
    if (is_mistyped_particle(pairing, pair)) return SAMENESS_IF_SHORTENED;
    if (ter_are_spelled_exactly(model, pairing, pair) && !pair->shortening)
        return pair->slip == TER_SLIP_OF_ORDER ? SAMENESS_IF_SHORTENED : SAMENESS_IF_OTHER;
    /* The conflict is that of Konstantinov, which is no Konstantinova cut off. */
    if (pair->shortening &&
        (pair->shortening == TER_ABBREVIATED || ter_sex_conflict(model, pairing, pair) < TER_OTHER_SEX))
        return SAMENESS_IF_SHORTENED;

    uint64_t key = ter_hash_add(pair->key, (uint64_t)pair->listings << 8 | pair->bearers);
    size_t place = key % TER_REMEMBERED_PAIRS;
    if (memory->pairs[place].key != key) {
        float features[TER_SAMENESS_FEATURES];
        ter_sameness_features(model, pairing, pair, features);
        float sameness = TER_ROUTINES[model->cpu].points(network, features);
        bool is_short_form = pair->listings == TER_LISTED_SHORT_FORM ||
                             ((pair->listings & TER_LISTED_SHORT_FORM) && a->script == b->script &&
                              abs(a->length - b->length) > 1);
        float most = is_short_form ? MOST_OF_A_SHORT_FORM : TER_MOST_SAMENESS;
        memory->pairs[place].key = key;
        memory->pairs[place].sameness = sameness < most ? sameness : most;
    }
    return memory->pairs[place].sameness;
}

static bool is_unknown(const ter_model *model, const ter_word *word) {
    return !word->facts && !ter_census_of(model, word->hash);
}

/* Words that differ in their first letter are mostly two names, and relatives' given names often rhyme. But
 * strangers seldom share all but that letter of a long last word, so there it is a slip. */
static bool has_mistyped_start(const ter_model *model, const ter_pairing *pairing,
                               const ter_word_pair *pair) {
    const ter_word *a = &pair->ends[0].word, *b = &pair->ends[1].word;
    if (a->length != b->length || a->length < SHORTEST_MISTYPED || a->script != b->script || a->syllabic ||
        pairing->pair_count < 2 || !(is_unknown(model, a) || is_unknown(model, b)))
        return false;
    for (int name = 0; name < 2; name++)
        if (pairing->names[name].word_count != pairing->pair_count ||
            pair->ends[name].first + 1 != pairing->pair_count)
            return false;
    for (const ter_word_pair *each = pairing->pairs; each < pairing->pairs + pairing->pair_count; each++)
        if (each != pair && (each->initial || each->ends[0].word.hash != each->ends[1].word.hash))
            return false;
    return !ter_are_spelled_exactly(model, pairing, pair) &&
           memcmp(pairing->names[0].name->letters + a->start + 1,
                  pairing->names[1].name->letters + b->start + 1,
                  (size_t)(a->length - 1) * sizeof(ter_letter)) == 0;
}

void ter_judge_sameness(const ter_model *model, ter_sameness_memory *memory, ter_pairing *pairing) {
    for (ter_word_pair *pair = pairing->pairs; pair < pairing->pairs + pairing->pair_count; pair++) {
        pair->sameness = sameness_of(model, memory, pairing, pair);
        if (pair->sameness < SAMENESS_IF_MISTYPED && has_mistyped_start(model, pairing, pair))
            pair->sameness = SAMENESS_IF_MISTYPED;
    }
}
