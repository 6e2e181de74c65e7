#include "generate/network.h"

#include <math.h>
#include <stdlib.h>

#define LANES 16
#define WINDOW (2 * TER_REACH + 1)
#define SOURCE_SLOTS (WINDOW + 2 * TER_ENDS + 1)
/* A letter's number: no letter, one outside the alphabet, and then the alphabet. */
#define NO_LETTER 0
#define FIRST_LETTER 2
#define BAG_SHARE 0.3f
#define HIGHEST_ACTIVATION 4.0f /* without a ceiling, learning can run away */
#define LEAST_ERROR 0.002f

static uint32_t letter_count(const ter_network *network, int side) {
    return network->alphabet_sizes[side] + FIRST_LETTER;
}

static uint32_t number_of(const ter_network *network, int side, uint32_t letter) {
    const uint32_t *alphabet = network->alphabets[side];
    uint32_t low = 0, size = network->alphabet_sizes[side];
    for (uint32_t high = size; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (alphabet[middle] < letter)
            low = middle + 1;
        else
            high = middle;
    }
    return low < size && alphabet[low] == letter ? low + FIRST_LETTER : FIRST_LETTER - 1;
}

/* The input rows are those of the source slots, the written slots, the step sizes and the origins. */
static uint32_t source_row(const ter_network *network, int slot, ter_letters word, int64_t place) {
    bool is_inside = place >= 0 && place < word.length;
    return (uint32_t)slot * letter_count(network, 0) +
           (is_inside ? number_of(network, 0, word.letters[place]) : NO_LETTER);
}

static uint32_t written_row(const ter_network *network, int slot, uint32_t number) {
    return SOURCE_SLOTS * letter_count(network, 0) + (uint32_t)slot * letter_count(network, 1) + number;
}

size_t ter_network_input_rows(const ter_network *network, uint32_t origins) {
    return written_row(network, TER_MEMORY, TER_STEP_SIZES + origins);
}

static float *row_of(float *rows, uint32_t row) { return rows + (size_t)row * TER_HIDDEN; }

static void add(float *restrict to, const float *restrict from, float times) {
    for (int at = 0; at < TER_HIDDEN; at++) to[at] += times * from[at];
}

/* Sums in lanes, which lets the compiler use vectors without changing the result. */
static float dot(const float *a, const float *b) {
    float lanes[LANES] = {0}, sum = 0;
    for (int start = 0; start < TER_HIDDEN; start += LANES)
        for (int lane = 0; lane < LANES; lane++) lanes[lane] += a[start + lane] * b[start + lane];
    for (int lane = 0; lane < LANES; lane++) sum += lanes[lane];
    return sum;
}

/* Reading adds an input's row to the layer. Learning adds the layer, a correction, to the row. */
static void connect(const ter_network *network, uint32_t row, ter_hidden *layer, float share, bool learning) {
    if (learning)
        add(row_of(network->inputs, row), layer->values, share);
    else
        add(layer->values, row_of(network->inputs, row), share);
}

static void connect_word(const ter_network *network, ter_letters word, uint32_t origin, ter_hidden *layer,
                         bool learning) {
    for (int at = 0; at < TER_ENDS; at++) {
        int64_t last = (int64_t)word.length - 1 - at;
        connect(network, source_row(network, WINDOW + at, word, at), layer, 1, learning);
        connect(network, source_row(network, WINDOW + TER_ENDS + at, word, last), layer, 1, learning);
    }
    for (uint32_t at = 0; at < word.length; at++)
        connect(network, source_row(network, SOURCE_SLOTS - 1, word, at), layer, BAG_SHARE, learning);
    connect(network, written_row(network, TER_MEMORY, TER_STEP_SIZES + origin), layer, 1, learning);
}

static void connect_window(const ter_network *network, ter_letters word, uint32_t place, ter_hidden *layer,
                           bool learning) {
    for (int slot = 0; slot < WINDOW; slot++)
        connect(network, source_row(network, slot, word, (int64_t)place + slot - TER_REACH), layer, 1,
                learning);
}

static void connect_written(const ter_network *network, const ter_written *written, ter_hidden *layer,
                            bool learning) {
    for (int slot = 0; slot < TER_MEMORY; slot++)
        connect(network, written_row(network, slot, written->letters[slot]), layer, 1, learning);
    connect(network, written_row(network, TER_MEMORY, written->step_size), layer, 1, learning);
}

void ter_written_add(const ter_network *network, ter_written *written, const uint32_t *letters,
                     uint32_t count) {
    for (uint32_t at = 0; at < count; at++) {
        for (int slot = TER_MEMORY - 1; slot > 0; slot--) written->letters[slot] = written->letters[slot - 1];
        written->letters[0] = (uint16_t)number_of(network, 1, letters[at]);
    }
    written->step_size = (uint16_t)(count < TER_STEP_SIZES ? count : TER_STEP_SIZES - 1);
}

static void find_rivals(const ter_choices *table, ter_letters word, uint32_t at, ter_position *place) {
    uint32_t count = 1, rare = 0;
    for (const ter_choice_group *group = NULL; (group = ter_choices_next(table, group, word, at));) {
        const ter_choice *choice = table->choices + group->choices.start;
        for (const ter_choice *end = choice + group->choices.length; choice < end; choice++) {
            if (choice->output && count < TER_MOST_RIVALS) place->rivals[count++] = choice->output;
            rare += !choice->output;
        }
    }
    place->rivals[0] = 0;
    place->rival_count = count;
    place->rare_rivals = rare ? (float)rare : 1;
}

void ter_network_read(const ter_network *network, const ter_choices *table, ter_letters word, uint32_t origin,
                      ter_position *places) {
    ter_hidden whole = {{0}};
    connect_word(network, word, origin, &whole, false);
    for (uint32_t at = 0; at < word.length; at++) {
        places[at].sum = whole;
        connect_window(network, word, at, &places[at].sum, false);
        find_rivals(table, word, at, &places[at]);
    }
}

/* The first unit is always on, and so serves as the outputs' bias. */
static ter_hidden hidden_layer(const ter_network *network, const ter_position *place,
                               const ter_written *written) {
    ter_hidden hidden = place->sum;
    connect_written(network, written, &hidden, false);
    for (int at = 0; at < TER_HIDDEN; at++) {
        float value = hidden.values[at] > 0 ? hidden.values[at] : 0;
        hidden.values[at] = value < HIGHEST_ACTIVATION ? value : HIGHEST_ACTIVATION;
    }
    hidden.values[0] = 1;
    return hidden;
}

/* Writes the rivals' chances, and returns the logarithm of what their odds were divided by. */
static float softmax(const ter_network *network, const ter_position *place, const ter_hidden *hidden,
                     float *chances) {
    float best = -INFINITY, total = 0;
    for (uint32_t at = 0; at < place->rival_count; at++) {
        chances[at] = dot(row_of(network->outputs, place->rivals[at]), hidden->values);
        if (chances[at] > best) best = chances[at];
    }
    for (uint32_t at = 0; at < place->rival_count; at++)
        total += chances[at] = expf(chances[at] - best) * (at ? 1 : place->rare_rivals);
    for (uint32_t at = 0; at < place->rival_count; at++) chances[at] /= total;
    return best + logf(total);
}

float ter_network_cost(const ter_network *network, const ter_position *place, const ter_written *written,
                       uint32_t output) {
    float chances[TER_MOST_RIVALS];
    ter_hidden hidden = hidden_layer(network, place, written);
    return softmax(network, place, &hidden, chances) - dot(row_of(network->outputs, output), hidden.values);
}

/* One step of gradient descent on the outputs. Returns the correction for the inputs. */
static ter_hidden learn_choice(const ter_network *network, const ter_position *place,
                               const ter_written *written, uint32_t output, float rate) {
    float chances[TER_MOST_RIVALS];
    ter_hidden hidden = hidden_layer(network, place, written), correction = {{0}};
    softmax(network, place, &hidden, chances);
    for (uint32_t at = 0; at < place->rival_count; at++) {
        float error = (float)(place->rivals[at] == output) - chances[at];
        if (fabsf(error) < LEAST_ERROR) continue;
        float *row = row_of(network->outputs, place->rivals[at]);
        add(correction.values, row, rate * error);
        add(row, hidden.values, rate * error);
    }
    for (int at = 0; at < TER_HIDDEN; at++)
        correction.values[at] *= (float)((hidden.values[at] > 0) & (hidden.values[at] < HIGHEST_ACTIVATION));
    return correction;
}

static void learn_word(const ter_network *network, const ter_choices *table, ter_letters word,
                       uint32_t origin, const int32_t *path, float rate, ter_position *places) {
    ter_written written = {{0}, 0};
    ter_hidden for_word = {{0}};
    ter_network_read(network, table, word, origin, places);
    for (uint32_t at = 0; at < word.length; at++) {
        if (path[at] < 0) continue;
        const ter_choice *choice = &table->choices[path[at]];
        ter_hidden correction = learn_choice(network, &places[at], &written, choice->output, rate);
        connect_written(network, &written, &correction, true);
        connect_window(network, word, at, &correction, true);
        add(for_word.values, correction.values, 1);
        ter_written_add(network, &written, table->pool + choice->letters.start, choice->letters.length);
    }
    connect_word(network, word, origin, &for_word, true);
}

ter_status ter_network_learn(const ter_network *network, const ter_choices *table, const ter_words *words,
                             const int32_t *paths, const ter_lesson *lessons, size_t count) {
    ter_position *places = malloc((ter_words_longest(words) + 1) * sizeof *places);
    if (!places) return TER_NO_MEMORY;
    for (const ter_lesson *each = lessons; each < lessons + count; each++)
        learn_word(network, table, ter_words_at(words, each->word), each->origin,
                   paths + words->offsets[each->word], each->rate, places);
    free(places);
    return TER_OK;
}
