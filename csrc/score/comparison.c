#include "score/comparison.h"

#include "model/census.h"
#include "simd/routines.h"
#include "text/forms.h"
#include "text/misread.h"

#define SURE_SAMENESS 6.0f
#define OFTEN_COUNTED 88 /* log2 of two in a million, in the census's eighths */
#define BITS_IN_A_NAT 1.442695f
#define RAREST_WORD 22 /* bits */

static double add_points(const ter_model *model, ter_comparison_memory *memory) {
    int rows = ter_features(model, &memory->pairing, memory->features);
    double log_odds = 0;
    for (int row = 0; row < rows; row++)
        log_odds += memory->points[row] =
            TER_ROUTINES[model->cpu].points(&model->networks[TER_NAME_NETWORK], memory->features[row]);
    return log_odds;
}

static bool are_all_paired(const ter_pairing *pairing) {
    for (const ter_paired_name *side = pairing->names; side < pairing->names + 2; side++)
        for (int at = 0; at < side->word_count; at++)
            if (side->pair_of[at] == TER_UNPAIRED && side->words[at].role != TER_PARTICLE) return false;
    int whole_names = 0;
    for (const ter_word_pair *pair = pairing->pairs; pair < pairing->pairs + pairing->pair_count; pair++) {
        if (pair->initial && pair->ends[0].word.hash != pair->ends[1].word.hash) return false;
        whole_names += !pair->initial && pair->ends[0].word.role != TER_PARTICLE &&
                       pair->ends[1].word.role != TER_PARTICLE;
    }
    return whole_names >= 2 || pairing->names[0].word_count == 1 || pairing->names[1].word_count == 1;
}

/* Latvian respells every word, as in Odrija Hepbērna. Two names that many bear are no respelling. */
static bool is_transcribed(const ter_model *model, const ter_pairing *pairing) {
    const ter_word_pair *weakest = ter_weakest_pair(pairing);
    bool shares_a_word = pairing->pair_count < 2, by_origin = false, are_counted = true;
    for (const ter_word_pair *pair = pairing->pairs; pair < pairing->pairs + pairing->pair_count; pair++) {
        const ter_word *a = &pair->ends[0].word, *b = &pair->ends[1].word;
        if (a->script != b->script) return true;
        by_origin |= pair->costs.origin > 0;
        shares_a_word |= a->hash == b->hash && !a->role;
    }
    if ((shares_a_word && !by_origin) || ter_are_spelled_exactly(model, pairing, weakest)) return false;
    for (int name = 0; name < 2; name++)
        are_counted &= ter_census_count(ter_census_of(model, weakest->ends[name].word.hash)) >= OFTEN_COUNTED;
    return !are_counted;
}

/* Its nominative is only a guess. */
static bool is_declined(const ter_name *name, int form) {
    return name->form_count && name->forms[form].in_nominative;
}

/* Each further pair in doubt takes off what it lacks of being sure. */
static float joint_sameness(const ter_pairing *pairing) {
    const ter_word_pair *weakest = ter_weakest_pair(pairing);
    float sameness = weakest->sameness;
    for (const ter_word_pair *pair = pairing->pairs; pair < pairing->pairs + pairing->pair_count; pair++)
        if (pair != weakest && pair->sameness < SURE_SAMENESS)
            sameness -= (SURE_SAMENESS - pair->sameness) / 2;
    return sameness;
}

ter_comparison ter_compare_forms(const ter_model *model, const ter_name *a, const ter_name *b,
                                 const int forms[2], bool in_haste, ter_comparison_memory *memory) {
    ter_comparison found = {
        .one_has_generation =
            (a->has_sure_generation && !b->generation) || (b->has_sure_generation && !a->generation),
        .same_script = a->script == b->script,
        .veto = ter_veto_of_names(a, b),
        .forms = {forms[0], forms[1]},
    };
    if (in_haste && found.veto) return found;
    const ter_name *x = ter_name_form(model, a, forms[0], &memory->forms[0]);
    const ter_name *y = ter_name_form(model, b, forms[1], &memory->forms[1]);
    if (a->has_lost_letters)
        x = ter_restore_lost_letters(model, x, b->has_lost_letters ? NULL : y, &memory->forms[0]);
    if (b->has_lost_letters)
        y = ter_restore_lost_letters(model, y, a->has_lost_letters ? NULL : x, &memory->forms[1]);
    found.shares_a_title = x->word_count > 2 && y->word_count > 2 && x->words[0].role == TER_TITLE_OR_NAME &&
                           x->words[0].hash == y->words[0].hash;
    found.in_characters = x->word_count && x->script == y->script && x->words[0].syllabic;
    found.syllables = ter_compare_syllables(model, x, y, &memory->syllable_memory);
    if (!found.veto && found.syllables.verdict == TER_SYLLABLES_DIFFER) found.veto = TER_VETO_SOUNDS;
    if (in_haste && found.veto) return found;
    bool sound_alike = ter_sound_alike(&found);
    ter_pair_words(model, x, y, in_haste && !sound_alike, &memory->pairing_memory, &memory->pairing);
    if (!found.veto && !sound_alike) found.veto = ter_veto_of_pairing(model, &memory->pairing);
    if (!found.veto && !sound_alike && a->sexes != b->sexes &&
        (ter_is_a_wifes_name(model, a, x) || ter_is_a_wifes_name(model, b, y)))
        found.veto = TER_VETO_SEXES;
    if (in_haste && found.veto) return found;
    found.equal_forms = (x != a || y != b) && ter_name_equal(x, y);
    found.has_pairs = memory->pairing.pair_count > 0;
    if (!found.has_pairs) return found;

    ter_pairing *pairing = &memory->pairing;
    bool can_judge_words = model->networks[TER_WORD_NETWORK].layer_count > 0;
    ter_judge_sameness(model, &memory->sameness_memory, pairing);
    for (int at = 0; sound_alike && at < pairing->pair_count; at++)
        pairing->pairs[at].sameness = found.syllables.sameness;
    found.is_transcribed =
        is_transcribed(model, pairing) || is_declined(a, forms[0]) || is_declined(b, forms[1]);
    found.least_sameness = ter_weakest_pair(pairing)->sameness;
    found.joint_sameness = joint_sameness(pairing);
    found.all_paired = can_judge_words && are_all_paired(pairing);
    found.lone_words = found.all_paired && pairing->names[0].word_count + pairing->names[1].word_count == 2;
    if (found.lone_words)
        memory->points[0] = 0;
    else
        found.points = add_points(model, memory);
    return found;
}

/* By the census or by the model's persons, wherever it is commoner. An unknown word goes by its letters. */
static float rarity_of(const ter_model *model, const ter_pair_end *end) {
    uint32_t count = ter_census_count(ter_census_of(model, end->word.hash));
    float bits = count ? TER_CENSUS_BITS - (float)count / 8 : RAREST_WORD;
    float by_model = BITS_IN_A_NAT * (end->word.facts ? (float)ter_facts_rarity(end->word.facts) / 8
                                                      : (float)end->background / TER_COST_SCALE);
    return by_model > 0 && by_model < bits ? by_model : bits;
}

float ter_shared_information(const ter_model *model, const ter_comparison_memory *memory) {
    const ter_pairing *pairing = &memory->pairing;
    float sum = 0;
    for (const ter_word_pair *pair = pairing->pairs; pair < pairing->pairs + pairing->pair_count; pair++) {
        float bits = BITS_IN_A_NAT * (float)ter_greater(pair->evidence, 0) / TER_COST_SCALE;
        for (int name = 0; name < 2; name++) {
            float rarity = rarity_of(model, &pair->ends[name]);
            bits = rarity < bits ? rarity : bits;
        }
        sum += bits;
    }
    return sum;
}
