#include "score/features.h"

#include <string.h>

#include "model/census.h"
#include "score/sameness.h"
#include "score/scaling.h"

_Static_assert(TER_FEATURE_END_OF_WORDS == 57, "the inputs of released models must keep their places");

static int left_overs(const ter_paired_name *side) {
    int count = 0;
    for (int at = 0; at < side->word_count; at++) count += side->pair_of[at] == TER_UNPAIRED;
    return count;
}

static void describe_word(const ter_paired_name *side, const ter_pair_end *end, float *features) {
    const ter_word *word = &end->word;
    int after = end->first + end->count;
    features[TER_WORD_KNOWN] = word->facts != 0;
    features[TER_WORD_BEARERS] = (float)ter_facts_bearers(word->facts) / 64;
    features[TER_WORD_RARITY] = (float)ter_facts_rarity(word->facts) / 64;
    features[TER_WORD_FAMILY] = (float)ter_facts_family(word->facts) / 15;
    features[TER_WORD_OMITTED] = (float)ter_facts_omitted(word->facts) / 15;
    features[TER_WORD_FIRST] = end->first == 0;
    features[TER_WORD_LAST] = after == side->word_count;
    features[TER_WORD_LENGTH] = 2 * ter_capped(word->length, 16);
    features[TER_WORD_BACKGROUND] = ter_nats(end->background, 50);
    features[TER_WORD_INITIAL] = ter_word_is_initial(word);
    features[TER_WORD_SYLLABIC] = word->syllabic;
    features[TER_WORD_HYPHENATED] =
        word->hyphenated || (after < side->word_count && side->words[after].hyphenated);
    features[TER_WORD_JOINED] = end->count > 1;
    features[TER_WORD_ALONE] = end->count == side->word_count;
    features[TER_WORD_CUT] = side->word_count > side->name->word_count;
    features[TER_WORD_COMMA] = side->name->written_start > 0;
    features[TER_WORD_LEFT_OVERS] = 2 * ter_capped(left_overs(side), 4);
}

static void describe_census(const ter_model *model, const ter_word *word, float *features) {
    ter_census_entry entry = ter_census_of(model, word->hash);
    features[TER_FEATURE_COUNT] = (float)ter_census_count(entry) / 128;
    features[TER_FEATURE_GIVEN] = (float)ter_census_given(entry) / 15;
    features[TER_FEATURE_PARTICLE] = word->role == TER_PARTICLE;
}

/* From 0 to 1, by the census, for the paired word at this place. */
static float family_share(const ter_model *model, const ter_paired_name *side, int at) {
    if (at < 0 || at >= side->word_count || side->pair_of[at] == TER_UNPAIRED) return 0;
    uint32_t given = ter_census_given(ter_census_of(model, side->words[at].hash));
    return given ? (float)(15 - given) / 14 : 0;
}

static float scaled_sameness(float sameness) {
    return (sameness > -TER_MOST_SAMENESS ? sameness : -TER_MOST_SAMENESS) / 6;
}

static bool is_identical(const ter_word_pair *pair) {
    return pair->ends[0].word.hash == pair->ends[1].word.hash;
}

static void describe_names(const ter_model *model, const ter_pairing *pairing, float *features) {
    uint8_t left = pairing->names[0].name->script, right = pairing->names[1].name->script;
    const ter_table *table = ter_model_table(model, TER_JOINT, left, right);
    bool all_identical = true;
    int by_origin = 0;
    for (const ter_word_pair *pair = pairing->pairs; pair < pairing->pairs + pairing->pair_count; pair++) {
        all_identical &= is_identical(pair);
        by_origin += pair->costs.origin > 0;
    }
    memset(features, 0, TER_FEATURES * sizeof *features);
    features[TER_FEATURE_TOTAL_EVIDENCE] = ter_nats(pairing->evidence, 50);
    features[TER_FEATURE_STRONGEST] = ter_nats(pairing->pairs[0].evidence, 30);
    features[TER_FEATURE_WEAKEST] = ter_nats(pairing->pairs[pairing->pair_count - 1].evidence, 20);
    features[TER_FEATURE_PAIRS] = 2 * ter_capped(pairing->pair_count, 4);
    features[TER_FEATURE_ALL_IDENTICAL] = all_identical;
    features[TER_FEATURE_SAME_SCRIPT] = left == right;
    features[TER_FEATURE_TABLE_EXAMPLES] = table->log_examples / 10;
    features[TER_FEATURE_TABLE_SHARPNESS] = table->sharpness;
    features[TER_FEATURE_LEAST_SAMENESS] = scaled_sameness(ter_weakest_pair(pairing)->sameness);
    features[TER_FEATURE_ORIGIN_SHARE] = ter_capped(by_origin, pairing->pair_count);
}

static void describe_pair(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair,
                          float *features) {
    const ter_pair_end *ends = pair->ends;
    ter_cost plainer = ends[0].background < ends[1].background ? ends[0].background : ends[1].background;
    features[TER_FEATURE_PAIR] = 1;
    features[TER_FEATURE_SPELLING] = ter_nats(pair->spelling, 30);
    features[TER_FEATURE_SPELLING_SHARE] = pair->spelling > 0 ? ter_capped(pair->spelling, plainer + 1) : 0;
    features[TER_FEATURE_USAGE] = ter_nats(pair->usage, 20);
    features[TER_FEATURE_SHARED_BEARERS] = (float)pair->bearers / 64;
    features[TER_FEATURE_IDENTICAL] = is_identical(pair);
    features[TER_FEATURE_CROSSED] = ter_pair_is_crossed(pairing, pair);
    features[TER_FEATURE_OPENING] = ter_nats(pair->shape.opening, 10);
    features[TER_FEATURE_CLOSING] = ter_nats(pair->shape.closing, 10);
    features[TER_FEATURE_FLAW] = ter_nats(pair->shape.flaw, 10);
    features[TER_FEATURE_SLIP_OF_ORDER] = pair->slip == TER_SLIP_OF_ORDER;
    features[TER_FEATURE_SLIP_OF_KEY] = pair->slip == TER_SLIP_OF_KEY;
    features[TER_FEATURE_BY_ORIGIN] = pair->costs.origin > 0;
    features[TER_FEATURE_SAMENESS] = scaled_sameness(pair->sameness);
    features[TER_FEATURE_LISTED] = (pair->listings & (TER_LISTED_SPELLING | TER_LISTED_AMONG_MANY)) != 0;
    features[TER_FEATURE_SHORT_FORM] = (pair->listings & TER_LISTED_SHORT_FORM) != 0;
    features[TER_FEATURE_SHORTENED] = pair->shortening != TER_IN_FULL;

    /* Within one script neither name comes first, so the commoner word does. */
    int first = ends[0].word.script == ends[1].word.script &&
                ter_facts_bearers(ends[1].word.facts) > ter_facts_bearers(ends[0].word.facts);
    describe_census(model, &ends[first].word, features);
    describe_word(&pairing->names[first], &ends[first], features + TER_FEATURE_FIRST_WORD);
    describe_word(&pairing->names[!first], &ends[!first], features + TER_FEATURE_SECOND_WORD);
}

/* The second word's features describe the rival: the other name's unpaired word in the same gap that
 * is least often left out. */
static void describe_left_over(const ter_model *model, const ter_pairing *pairing, int name, int at,
                               float *features) {
    const ter_paired_name *side = &pairing->names[name], *other = &pairing->names[!name];
    int before = ter_nearest_pair(side, at, -1), after = ter_nearest_pair(side, at, 1), rival = TER_UNPAIRED;
    for (int word = 0; word < other->word_count; word++) {
        if (other->pair_of[word] != TER_UNPAIRED) continue;
        if (ter_nearest_pair(other, word, -1) != before && ter_nearest_pair(other, word, 1) != after)
            continue;
        features[ter_word_is_initial(&other->words[word]) ? TER_FEATURE_RIVAL_INITIAL
                                                          : TER_FEATURE_RIVAL_WORD] = 1;
        if (rival == TER_UNPAIRED ||
            ter_facts_omitted(other->words[word].facts) < ter_facts_omitted(other->words[rival].facts))
            rival = word;
    }
    describe_word(side, &(ter_pair_end){side->words[at], (uint8_t)at, 1, 0},
                  features + TER_FEATURE_FIRST_WORD);
    describe_census(model, &side->words[at], features);
    features[TER_FEATURE_FAMILY_BEFORE] = family_share(model, side, at - 1);
    features[TER_FEATURE_FAMILY_AFTER] = family_share(model, side, at + 1);
    features[TER_FEATURE_AFTER_COMMA] = side->words[at].start < side->name->written_start;
    if (rival != TER_UNPAIRED)
        describe_word(other, &(ter_pair_end){other->words[rival], (uint8_t)rival, 1, 0},
                      features + TER_FEATURE_SECOND_WORD);
    features[TER_FEATURE_SECOND_WORD + TER_WORD_LEFT_OVERS] = 2 * ter_capped(left_overs(other), 4);
    features[TER_FEATURE_SECOND_WORD + TER_WORD_ALONE] = other->word_count == 1;
}

int ter_features(const ter_model *model, const ter_pairing *pairing, float (*rows)[TER_FEATURES]) {
    float shared[TER_FEATURES];
    int count = 0;
    describe_names(model, pairing, shared);
    for (; count < pairing->pair_count; count++)
        describe_pair(model, pairing, &pairing->pairs[count], memcpy(rows[count], shared, sizeof shared));
    for (int name = 0; name < 2; name++)
        for (int at = 0; at < pairing->names[name].word_count; at++)
            if (pairing->names[name].pair_of[at] == TER_UNPAIRED)
                describe_left_over(model, pairing, name, at, memcpy(rows[count++], shared, sizeof shared));
    return count;
}
