/* The match weight. It comes from the same comparison as the score, and adds how rare the shared words are.
 */
#include "api/compare.h"
#include "simd/routines.h"
#include "text/forms.h"

#define MOST_DOUBT 12.0
#define MOST_ASSURANCE 6.0

void ter_weight_features(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch,
                         float features[TER_WEIGHT_FEATURES]) {
    /* Of forms that score the same, the first is weighed. */
    if (ter_name_precedes(b, a)) {
        ter_weight_features(model, b, a, scratch, features);
        return;
    }
    bool equal = ter_name_equal(a, b);
    ter_comparison found = ter_compare_best_forms(model, a, b, !equal, scratch);
    bool counts = equal || (ter_has_evidence(&found) && !found.veto);
    if (counts && ter_form_count(a) + ter_form_count(b) > 2)
        ter_compare_forms(model, a, b, found.forms, !equal, &scratch->score);
    double log_odds = !counts                      ? -MOST_DOUBT
                      : equal || found.equal_forms ? MOST_ASSURANCE
                                                   : ter_log_odds_of(&found);
    log_odds = log_odds < -MOST_DOUBT ? -MOST_DOUBT : log_odds > MOST_ASSURANCE ? MOST_ASSURANCE : log_odds;
    features[TER_WEIGHT_INFORMATION] = !counts ? 0
                                       : ter_sound_alike(&found)
                                           ? found.syllables.information
                                           : ter_shared_information(model, &scratch->score);
    features[TER_WEIGHT_DOUBT] = (float)(log_odds < 0 ? log_odds : 0);
    features[TER_WEIGHT_ASSURANCE] = (float)(log_odds > 0 ? log_odds : 0);
}

double ter_weight(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch) {
    const ter_combiner *network = &model->networks[TER_WEIGHT_NETWORK];
    float features[TER_WEIGHT_FEATURES];
    if (a->length == 0 || b->length == 0 || a->is_placeholder || b->is_placeholder) return 0;
    ter_weight_features(model, a, b, scratch, features);
    /* A model of release 0.1.0 has no such network, unless Python has opened it. */
    if (!network->layer_count) return features[TER_WEIGHT_INFORMATION] + features[TER_WEIGHT_DOUBT];
    return TER_ROUTINES[model->cpu].points(network, features);
}
