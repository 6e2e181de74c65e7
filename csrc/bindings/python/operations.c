#include "bindings/python/operations.h"

#include <string.h>

#include "api/compare.h"
#include "text/sketch.h"
#include "block/keys.h"
#include "block/sounds.h"
#include "columns/rows.h"

typedef struct {
    const ter_model *model;
    const ter_name *a, *b;
    double threshold;
    ter_scratch *scratch;
    ter_output *output;
} task;

static ter_status put_folded(const task *row) {
    char *room = ter_output_room(row->output, 4 * (size_t)row->a->length);
    if (!room) return TER_NO_MEMORY;
    row->output->size += ter_name_write(row->a, room);
    return TER_OK;
}

static ter_status put_identity(const task *row) { return ter_put_identity(row->a, row->output); }

static ter_status put_script(const task *row) { return ter_output_add(row->output, &row->a->script, 1); }

static ter_status put_keys(const task *row) {
    int64_t keys[TER_MAX_KEYS];
    return ter_output_add(row->output, keys, ter_keys(row->model, row->a, keys) * sizeof *keys);
}

static ter_status put_skeletons(const task *row) {
    ter_skeleton skeletons[TER_MAX_SKELETONS] = {{0, 0}};
    ter_skeletons(row->model, row->a->letters, row->a->length ? row->a->words[0].length : 0, skeletons);
    return ter_output_add(row->output, skeletons, sizeof *skeletons);
}

static ter_status put_sketch_hashes(const task *row) {
    uint32_t hashes[2 * (TER_MAX_LETTERS + 1)];
    int count = 0;
    for (int at = 0; at < row->a->word_count; at++)
        count += ter_sketch_hashes(row->a, &row->a->words[at], hashes + count);
    return ter_output_add(row->output, hashes, (size_t)count * sizeof *hashes);
}

static ter_status put_sim(const task *row) {
    double score = ter_sim_from(row->model, row->a, row->b, row->threshold, row->scratch);
    return ter_output_add(row->output, &score, sizeof score);
}

static ter_status put_weight(const task *row) {
    double weight = ter_weight(row->model, row->a, row->b, row->scratch);
    return ter_output_add(row->output, &weight, sizeof weight);
}

static ter_status put_other_syllables(const task *row) {
    ter_veto veto = ter_compare(row->model, row->a, row->b, true, row->scratch).veto;
    bool differ = veto == TER_VETO_SOUNDS || veto == TER_VETO_SYLLABLES;
    return ter_output_add(row->output, &differ, sizeof differ);
}

static ter_status put_distance(const task *row) {
    double distance;
    ter_status status = ter_distance(row->model, row->a, row->b, row->scratch, &distance);
    return status == TER_OK ? ter_output_add(row->output, &distance, sizeof distance) : status;
}

static ter_status put_explanation(const task *row) {
    const char *json;
    size_t size;
    ter_status status = ter_explain(row->model, row->a, row->b, row->scratch, &json, &size);
    return status == TER_OK ? ter_output_add(row->output, json, size) : status;
}

static ter_status put_steps(const task *row) {
    ter_cost cost;
    int count = 0;
    ter_status status = ter_align_names(row->model, row->a, row->b, &row->scratch->distance, &cost, &count);
    const ter_step *steps = row->scratch->distance.steps.data;
    for (int at = 0; status == TER_OK && at < count; at++) {
        ter_step_record record = {{steps[at].letters[0], steps[at].letters[1]}, steps[at].cost};
        status = ter_output_add(row->output, &record, sizeof record);
    }
    return status;
}

static void record_end(const task *row, const ter_paired_name *side, const ter_pair_end *end,
                       ter_pair_record *record) {
    const ter_word *last = &side->words[end->first + end->count - 1];
    int name = side->name == row->b;
    record->start[name] = end->word.start;
    record->stop[name] = (uint16_t)(last->start + last->length);
    record->script[name] = end->word.script;
    record->words[name] = end->count;
}

static ter_status put_word_pairs(const task *row) {
    ter_pairing *pairing = &row->scratch->score.pairing;
    ter_pair_record records[TER_MAX_FEATURE_ROWS];
    int count = 0;
    ter_pair_words(row->model, row->a, row->b, false, &row->scratch->score.pairing_memory, pairing);
    for (; count < pairing->pair_count; count++) {
        const ter_word_pair *pair = &pairing->pairs[count];
        records[count] = (ter_pair_record){.evidence = pair->evidence, .initial = pair->initial};
        for (int name = 0; name < 2; name++)
            record_end(row, &pairing->names[name], &pair->ends[name], &records[count]);
    }
    for (int name = 0; name < 2; name++) {
        const ter_paired_name *side = &pairing->names[name];
        for (int at = 0; at < side->word_count; at++) {
            if (side->pair_of[at] != TER_UNPAIRED) continue;
            records[count] = (ter_pair_record){.initial = ter_word_is_initial(&side->words[at])};
            record_end(row, side, &(ter_pair_end){side->words[at], (uint8_t)at, 1, 0}, &records[count++]);
        }
    }
    return ter_output_add(row->output, records, (size_t)count * sizeof *records);
}

/* None where the points would not count. */
static ter_status put_feature_rows(const task *row) {
    ter_comparison_memory *memory = &row->scratch->score;
    ter_comparison found = ter_compare(row->model, row->a, row->b, true, row->scratch);
    if (found.has_pairs) found = ter_compare_forms(row->model, row->a, row->b, found.forms, true, memory);
    if (!found.has_pairs || found.lone_words || ter_sound_alike(&found)) return TER_OK;
    int count = ter_features(row->model, &memory->pairing, memory->features);
    return ter_output_add(row->output, memory->features, (size_t)count * sizeof *memory->features);
}

static ter_status put_sameness_rows(const task *row) {
    ter_comparison_memory *memory = &row->scratch->score;
    ter_status status = TER_OK;
    ter_pair_words(row->model, row->a, row->b, false, &memory->pairing_memory, &memory->pairing);
    for (int at = 0; status == TER_OK && at < memory->pairing.pair_count; at++) {
        float features[TER_SAMENESS_FEATURES];
        ter_sameness_features(row->model, &memory->pairing, &memory->pairing.pairs[at], features);
        status = ter_output_add(row->output, features, sizeof features);
    }
    return status;
}

static ter_status put_weight_row(const task *row) {
    float features[TER_WEIGHT_FEATURES];
    ter_weight_features(row->model, row->a, row->b, row->scratch, features);
    return ter_output_add(row->output, features, sizeof features);
}

static ter_status (*const OPERATIONS[])(const task *) = {
    [TER_FOLDED] = put_folded,
    [TER_WEIGHT] = put_weight,
    [TER_WEIGHT_ROW] = put_weight_row,
    [TER_SAMENESS_ROWS] = put_sameness_rows,
    [TER_IDENTITY] = put_identity,
    [TER_SCRIPT] = put_script,
    [TER_KEYS] = put_keys,
    [TER_SKELETONS] = put_skeletons,
    [TER_SIM] = put_sim,
    [TER_OTHER_SYLLABLES] = put_other_syllables,
    [TER_DISTANCE_OF] = put_distance,
    [TER_EXPLANATION] = put_explanation,
    [TER_STEPS] = put_steps,
    [TER_WORD_PAIRS] = put_word_pairs,
    [TER_FEATURE_ROWS] = put_feature_rows,
    [TER_SKETCH_HASHES] = put_sketch_hashes,
};

ter_status ter_batch(const ter_model *model, ter_operation operation, double threshold, const ter_column *a,
                     const ter_column *b, int64_t first, int64_t stop, ter_scratch *scratch,
                     ter_output *output, int32_t *sizes, uint8_t *statuses) {
    ter_reader left, right;
    task row = {model, &left.name, &right.name, threshold, scratch, output};
    ter_status status = TER_OK;
    ter_reader_start(&left, a);
    ter_reader_start(&right, b);
    if (operation == TER_FOLDED || operation == TER_SCRIPT || operation == TER_DISTANCE_OF)
        left.read = right.read = ter_name_parse_letters;
    for (int64_t at = first; status == TER_OK && at < stop; at++) {
        if (b && b->picks) ter_column_foresee(b, b->picks + at, stop - at);
        int of_left = ter_reader_move(model, &left, at);
        int of_right = b ? ter_reader_move(model, &right, at) : TER_OK;
        size_t before = output->size;
        statuses[at] = (uint8_t)(of_left > of_right ? of_left : of_right);
        if (statuses[at] == TER_OK) status = OPERATIONS[operation](&row);
        sizes[at] = (int32_t)(output->size - before);
    }
    return status;
}
