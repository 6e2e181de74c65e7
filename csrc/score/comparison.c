#include "score/comparison.h"

#include "simd/routines.h"
#include "text/forms.h"
#include "text/misread.h"

static double add_points(const ter_model *model, ter_comparison_memory *memory) {
    int rows = ter_features(model, &memory->pairing, memory->features);
    double log_odds = 0;
    for (int row = 0; row < rows; row++)
        log_odds += memory->points[row] = TER_ROUTINES[model->cpu].points(model, memory->features[row]);
    return log_odds;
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
    found.in_characters = x->word_count && x->script == y->script && x->words[0].syllabic;
    ter_pair_words(model, x, y, in_haste, &memory->pairing_memory, &memory->pairing);
    if (!found.veto) found.veto = ter_veto_of_pairing(model, &memory->pairing);
    if (in_haste && found.veto) return found;
    found.equal_forms = (x != a || y != b) && ter_name_equal(x, y);
    found.has_pairs = memory->pairing.pair_count > 0;
    if (found.has_pairs) found.log_odds = add_points(model, memory);
    return found;
}
