/* Sums run in one fixed order and libm is not used, so every CPU gets the same bits. That also
 * needs -ffp-contract=off. */
#include "score.h"

#include <string.h>

/* Keeps the score of unequal names short of 1. */
#define MAX_LOG_ODDS 30.0

/* What is left of the score of names that may not match. */
#define BARRED_SHARE 0.5
#define MOST_WORDS 12

static void apply(const ter_layer *layer, const float *restrict in, float *restrict out) {
    size_t outputs = layer->outputs;
    memcpy(out, layer->biases, outputs * sizeof *out);
    for (size_t from = 0; from < layer->inputs; from++) {
        const float *restrict weights = &layer->weights[from * outputs];
        if (in[from] == 0) continue;
        for (size_t to = 0; to < outputs; to++) out[to] += in[from] * weights[to];
    }
}

static float points_for(const ter_model *model, const float *clues) {
    float values[2][TER_MAX_LAYER_WIDTH];
    const float *in = clues;
    for (uint32_t at = 0; at < model->layer_count; at++) {
        const ter_layer *layer = &model->layers[at];
        float *out = values[at % 2];
        apply(layer, in, out);
        if (at + 1 < model->layer_count)
            for (uint32_t to = 0; to < layer->outputs; to++) out[to] = out[to] > 0 ? out[to] : 0;
        in = out;
    }
    return in[0];
}

/* exp(x) as a short series for x / 1024, squared ten times. */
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

static bool has_word(const ter_name *name, uint64_t hash) {
    for (int at = 0; at < name->word_count; at++)
        if (name->words[at].hash == hash) return true;
    return false;
}

static bool has_own_number(const ter_name *name, const ter_name *other) {
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++)
        if (ter_word_is_number(word) && !has_word(other, word->hash)) return true;
    return false;
}

const char *ter_bar(const ter_pairing *pairing) {
    const ter_name *a = pairing->names[0].name, *b = pairing->names[1].name;
    if (ter_pairing_is_thin(pairing)) return "two full names need two pairs of words";
    if (has_own_number(a, b) && has_own_number(b, a)) return "the numbers differ";
    /* Among that many words, some always pair by chance. */
    if (a->word_count > MOST_WORDS && b->word_count > MOST_WORDS)
        return "both have too many words for a name";
    return NULL;
}

static double add_points(const ter_model *model, ter_scratch *scratch) {
    if (scratch->pairing.link_count == 0) return 0;
    int rows = ter_clues(model, &scratch->pairing, scratch->clues);
    double log_odds = 0;
    for (int row = 0; row < rows; row++)
        log_odds += scratch->points[row] = points_for(model, scratch->clues[row]);
    return logistic(log_odds) * (ter_bar(&scratch->pairing) ? BARRED_SHARE : 1);
}

double ter_weigh(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch) {
    ter_pair_words(model, a, b, false, &scratch->pairing_memory, &scratch->pairing);
    return add_points(model, scratch);
}

double ter_sim_from(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
                    ter_scratch *scratch) {
    if (a->length == 0 || b->length == 0) return 0;
    if (ter_name_equal(a, b)) return 1;
    bool in_haste = threshold > BARRED_SHARE;
    ter_pair_words(model, a, b, in_haste, &scratch->pairing_memory, &scratch->pairing);
    return in_haste && ter_bar(&scratch->pairing) ? 0 : add_points(model, scratch);
}

double ter_sim(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch) {
    return ter_sim_from(model, a, b, 0, scratch);
}

bool ter_match(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
               ter_scratch *scratch) {
    return ter_sim_from(model, a, b, threshold, scratch) >= threshold;
}
