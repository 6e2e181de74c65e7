/* Features are scaled to about one and capped, so that an odd name looks like a known extreme. */
#include "score/features.h"

#include <string.h>

static float capped(int value, int cap) { return (float)(value < cap ? value : cap) / (float)cap; }

static float nats(ter_cost cost, int cap) { return 2 * capped(cost, cap * TER_COST_SCALE); }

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
    features[TER_WORD_LENGTH] = 2 * capped(word->length, 16);
    features[TER_WORD_BACKGROUND] = nats(end->background, 50);
    features[TER_WORD_INITIAL] = ter_word_is_initial(word);
    features[TER_WORD_SYLLABIC] = word->syllabic;
    features[TER_WORD_HYPHENATED] =
        word->hyphenated || (after < side->word_count && side->words[after].hyphenated);
    features[TER_WORD_JOINED] = end->count > 1;
    features[TER_WORD_ALONE] = end->count == side->word_count;
    features[TER_WORD_CUT] = side->word_count > side->name->word_count;
    features[TER_WORD_COMMA] = side->name->written_start > 0;
    features[TER_WORD_LEFT_OVERS] = 2 * capped(left_overs(side), 4);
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
    features[TER_FEATURE_TOTAL_EVIDENCE] = nats(pairing->evidence, 50);
    features[TER_FEATURE_STRONGEST] = nats(pairing->pairs[0].evidence, 30);
    features[TER_FEATURE_WEAKEST] = nats(pairing->pairs[pairing->pair_count - 1].evidence, 20);
    features[TER_FEATURE_PAIRS] = 2 * capped(pairing->pair_count, 4);
    features[TER_FEATURE_ALL_IDENTICAL] = all_identical;
    features[TER_FEATURE_SAME_SCRIPT] = left == right;
    features[TER_FEATURE_TABLE_EXAMPLES] = table->log_examples / 10;
    features[TER_FEATURE_TABLE_SHARPNESS] = table->sharpness;
    features[TER_FEATURE_ORIGIN_SHARE] = capped(by_origin, pairing->pair_count);
}

static void describe_pair(const ter_pairing *pairing, const ter_word_pair *pair, float *features) {
    const ter_pair_end *ends = pair->ends;
    ter_cost plainer = ends[0].background < ends[1].background ? ends[0].background : ends[1].background;
    features[TER_FEATURE_PAIR] = 1;
    features[TER_FEATURE_SPELLING] = nats(pair->spelling, 30);
    features[TER_FEATURE_SPELLING_SHARE] = pair->spelling > 0 ? capped(pair->spelling, plainer + 1) : 0;
    features[TER_FEATURE_USAGE] = nats(pair->usage, 20);
    features[TER_FEATURE_SHARED_BEARERS] = (float)pair->bearers / 64;
    features[TER_FEATURE_IDENTICAL] = is_identical(pair);
    features[TER_FEATURE_CROSSED] = ter_pair_is_crossed(pairing, pair);
    features[TER_FEATURE_OPENING] = nats(pair->shape.opening, 10);
    features[TER_FEATURE_CLOSING] = nats(pair->shape.closing, 10);
    features[TER_FEATURE_FLAW] = nats(pair->shape.flaw, 10);
    features[TER_FEATURE_SLIP_OF_ORDER] = pair->slip == TER_SLIP_OF_ORDER;
    features[TER_FEATURE_SLIP_OF_KEY] = pair->slip == TER_SLIP_OF_KEY;
    features[TER_FEATURE_BY_ORIGIN] = pair->costs.origin > 0;

    /* Within one script neither name comes first, so the commoner word does. */
    int first = ends[0].word.script == ends[1].word.script &&
                ter_facts_bearers(ends[1].word.facts) > ter_facts_bearers(ends[0].word.facts);
    describe_word(&pairing->names[first], &ends[first], features + TER_FEATURE_FIRST_WORD);
    describe_word(&pairing->names[!first], &ends[!first], features + TER_FEATURE_SECOND_WORD);
}

/* The second word's features describe the rival: the other name's unpaired word in the same gap that
 * is least often left out. */
static void describe_left_over(const ter_pairing *pairing, int name, int at, float *features) {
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
    if (rival != TER_UNPAIRED)
        describe_word(other, &(ter_pair_end){other->words[rival], (uint8_t)rival, 1, 0},
                      features + TER_FEATURE_SECOND_WORD);
    features[TER_FEATURE_SECOND_WORD + TER_WORD_LEFT_OVERS] = 2 * capped(left_overs(other), 4);
    features[TER_FEATURE_SECOND_WORD + TER_WORD_ALONE] = other->word_count == 1;
}

int ter_features(const ter_model *model, const ter_pairing *pairing, float (*rows)[TER_FEATURES]) {
    float shared[TER_FEATURES];
    int count = 0;
    describe_names(model, pairing, shared);
    for (; count < pairing->pair_count; count++)
        describe_pair(pairing, &pairing->pairs[count], memcpy(rows[count], shared, sizeof shared));
    for (int name = 0; name < 2; name++)
        for (int at = 0; at < pairing->names[name].word_count; at++)
            if (pairing->names[name].pair_of[at] == TER_UNPAIRED)
                describe_left_over(pairing, name, at, memcpy(rows[count++], shared, sizeof shared));
    return count;
}
