#include "api/compare.h"

#include "text/forms.h"

ter_comparison ter_compare_best_forms(const ter_model *model, const ter_name *a, const ter_name *b,
                                      bool in_haste, ter_scratch *scratch) {
    ter_comparison best = {0};
    for (int first = 0; first < ter_form_count(a); first++) {
        for (int second = 0; second < ter_form_count(b); second++) {
            if (!ter_forms_may_meet(a, first, b, second)) continue;
            ter_comparison found =
                ter_compare_forms(model, a, b, (int[]){first, second}, in_haste, &scratch->score);
            if (first + second == 0 || ter_prevails(&found, &best)) best = found;
        }
    }
    return best;
}

ter_comparison ter_compare(const ter_model *model, const ter_name *a, const ter_name *b, bool in_haste,
                           ter_scratch *scratch) {
    if (a->length == 0 || b->length == 0) return (ter_comparison){0};
    if (ter_name_equal(a, b)) return (ter_comparison){.equal = true, .same_script = true};
    return ter_compare_best_forms(model, a, b, in_haste, scratch);
}

double ter_sim_from(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
                    ter_scratch *scratch) {
    ter_comparison found = ter_compare(model, a, b, true, scratch);
    (void)threshold;
    return ter_sim_of(&found);
}

double ter_sim(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch) {
    return ter_sim_from(model, a, b, 0, scratch);
}

bool ter_match(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
               ter_scratch *scratch) {
    return ter_sim_from(model, a, b, threshold, scratch) >= threshold;
}

ter_status ter_distance(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch,
                        double *distance) {
    ter_cost cost = 0;
    ter_status status = ter_align_names(model, a, b, &scratch->distance, &cost, NULL);
    *distance = (double)cost / TER_COST_SCALE;
    return status;
}
