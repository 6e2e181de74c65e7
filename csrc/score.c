#include "score.h"

#include "cpu.h"
#include "readings.h"

/* Keeps the score of unequal names short of 1. */
#define MAX_LOG_ODDS 30.0

/* What is left of the score of names that may not match. */
#define BARRED_SHARE 0.5

/* The most for names that are equal but for their titles, and where only one has a generation. */
#define ALL_BUT_EQUAL 0.9999
#define HALF_NUMBERED 0.9

/* exp(x) as a short series for x / 1024, squared ten times. libm could differ between processors. */
static double exponential(double x) {
    double small = x / 1024;
    double power = 1 + small * (1 + small / 2 * (1 + small / 3 * (1 + small / 4 * (1 + small / 5))));
    for (int round = 0; round < 10; round++) power *= power;
    return power;
}

static double logistic(double log_odds) {
    if (!(log_odds > -MAX_LOG_ODDS)) return 0;
    return 1 / (1 + exponential(log_odds < MAX_LOG_ODDS ? -log_odds : -MAX_LOG_ODDS));
}

static double add_points(const ter_model *model, ter_scratch *scratch) {
    if (scratch->pairing.link_count == 0) return 0;
    int rows = ter_clues(model, &scratch->pairing, scratch->clues);
    double log_odds = 0;
    for (int row = 0; row < rows; row++)
        log_odds += scratch->points[row] = model->cpu->points(model, scratch->clues[row]);
    return logistic(log_odds);
}

ter_verdict ter_weigh(const ter_model *model, const ter_name *a, const ter_name *b, const int readings[2],
                      bool in_haste, ter_scratch *scratch) {
    ter_verdict verdict = {0, ter_bar_of_names(a, b), {readings[0], readings[1]}};
    if (in_haste && verdict.bar) return verdict;
    const ter_name *x = ter_read_as(model, a, readings[0], &scratch->readings[0]);
    const ter_name *y = ter_read_as(model, b, readings[1], &scratch->readings[1]);
    ter_pair_words(model, x, y, in_haste, &scratch->pairing_memory, &scratch->pairing);
    if (!verdict.bar) verdict.bar = ter_bar_of_pairing(model, &scratch->pairing);
    if (in_haste && verdict.bar) return verdict;
    verdict.score = add_points(model, scratch);
    if ((x != a || y != b) && ter_name_equal(x, y)) verdict.score = ALL_BUT_EQUAL;
    if (verdict.bar) verdict.score *= BARRED_SHARE;
    if (ter_is_half_numbered(a, b) && verdict.score > HALF_NUMBERED) verdict.score = HALF_NUMBERED;
    return verdict;
}

/* Different characters are different names, however well their romanisations agree. */
static bool outranks(ter_verdict a, ter_verdict b) {
    bool overrules = a.bar == TER_BAR_CHARACTERS;
    return overrules != (b.bar == TER_BAR_CHARACTERS) ? overrules : a.score > b.score;
}

ter_verdict ter_judge(const ter_model *model, const ter_name *a, const ter_name *b, bool in_haste,
                      ter_scratch *scratch) {
    ter_verdict best = {-1, TER_NO_BAR, {0, 0}};
    for (int first = 0; first < ter_reading_count(a); first++) {
        for (int second = 0; second < ter_reading_count(b); second++) {
            ter_verdict verdict = ter_weigh(model, a, b, (int[]){first, second}, in_haste, scratch);
            if (outranks(verdict, best)) best = verdict;
        }
    }
    return best;
}

double ter_sim_from(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
                    ter_scratch *scratch) {
    if (a->length == 0 || b->length == 0) return 0;
    return ter_name_equal(a, b) ? 1 : ter_judge(model, a, b, threshold > BARRED_SHARE, scratch).score;
}

double ter_sim(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch) {
    return ter_sim_from(model, a, b, 0, scratch);
}

ter_status ter_threshold_check(double threshold) {
    return threshold >= 0 && threshold <= 1 ? TER_OK : TER_BAD_THRESHOLD;
}

bool ter_match(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
               ter_scratch *scratch) {
    return ter_sim_from(model, a, b, threshold, scratch) >= threshold;
}
