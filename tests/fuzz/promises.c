/* What the kernel promises for any names under any model that loads. */
#include <math.h>

#include "harness.h"

static void check_words(const ter_name *name) {
    int next = 0;
    assert(name->length <= TER_MAX_LETTERS && name->word_count <= TER_MAX_WORDS);
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++) {
        assert(word->start == next && word->length > 0);
        assert(word->start == 0 || name->letters[word->start - 1] == TER_SPACE);
        assert(word->hash == ter_hash_letters(TER_HASH_SEED, name->letters + word->start, word->length));
        next += word->length + 1;
    }
    assert(name->length == (next ? next - 1 : 0));
}

static void check_keys(const ter_model *model, const ter_name *name) {
    int64_t keys[TER_MAX_KEYS];
    size_t count = ter_keys(model, name, keys);
    assert(count <= TER_MAX_KEYS && (count > 0) == (name->length > 0));
    for (size_t at = 0; at < count; at++)
        assert(keys[at] > (at ? keys[at - 1] : -1) && keys[at] <= UINT32_MAX);
}

void check_name(const ter_model *model, const ter_name *name) {
    check_words(name);
    check_keys(model, name);
}

typedef struct {
    double sim, weight, distance;
    const char *json;
    size_t json_size;
} results;

static double distance_of(const ter_model *model, const ter_name *a, const ter_name *b,
                          ter_scratch *scratch) {
    double distance;
    assert(ter_distance(model, a, b, scratch, &distance) == TER_OK);
    return distance;
}

static results compare(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch) {
    results found = {.sim = ter_sim(model, a, b, scratch),
                     .weight = ter_weight(model, a, b, scratch),
                     .distance = distance_of(model, a, b, scratch)};
    assert(ter_explain(model, a, b, scratch, &found.json, &found.json_size) == TER_OK);
    return found;
}

/* A scratch remembers words by the model's fingerprint, so under a new one it has to work all out anew. */
static results compare_portably(ter_model *model, const ter_name *a, const ter_name *b) {
    static ter_scratch *scratch;
    static uint64_t unused_fingerprint = TER_HASH_SEED;
    ter_cpu cpu = model->cpu;
    uint64_t fingerprint = model->fingerprint;
    if (!scratch) scratch = ter_scratch_new();
    model->cpu = TER_CPU_PORTABLE;
    model->fingerprint = unused_fingerprint = ter_hash_add(unused_fingerprint, 1);
    results found = compare(model, a, b, scratch);
    model->cpu = cpu;
    model->fingerprint = fingerprint;
    return found;
}

static double number_after(const char *json, const char *key) {
    const char *found = strstr(json, key);
    assert(found);
    return strtod(found + strlen(key), NULL);
}

/* An explanation finds its distance by the general alignment, and ter_distance mostly by the quick one. */
static void check_explanation(results found) {
    assert(is_json(found.json, found.json_size));
    assert(fabs(number_after(found.json, "\"score\":") - found.sim) < 1.1e-6);
    assert(number_after(found.json, "\"distance\":") == found.distance);
}

static void check_match(const ter_model *model, const ter_name *a, const ter_name *b, double sim,
                        ter_scratch *scratch) {
    const double thresholds[] = {sim, nextafter(sim, 2), nextafter(0.5, 1), TER_DEFAULT_THRESHOLD};
    for (size_t at = 0; at < sizeof thresholds / sizeof *thresholds; at++)
        assert(ter_match(model, a, b, thresholds[at], scratch) == (sim >= thresholds[at]));
}

void check_pair(ter_model *model, text a, text b) {
    static ter_scratch *scratch;
    if (!scratch) scratch = ter_scratch_new();
    ter_status status;
    ter_name *names[2][2];
    for (int copy = 0; copy < 2; copy++)
        for (int side = 0; side < 2; side++)
            names[copy][side] = read_name(ter_name_parse, model, side ? b : a, copy, &status);
    const ter_name *x = names[0][0], *y = names[0][1];

    results found = compare(model, x, y, scratch);
    results portable = compare_portably(model, names[1][0], names[1][1]);
    assert(found.sim >= 0 && found.sim <= 1 && found.distance >= 0);
    assert(x->length > 0 && y->length > 0 ? (found.sim == 1) == ter_name_equal(x, y) : found.sim == 0);
    assert(found.sim == portable.sim && found.distance == portable.distance);
    assert(strcmp(found.json, portable.json) == 0);
    check_explanation(found);
    assert(ter_sim(model, y, x, scratch) == found.sim && distance_of(model, y, x, scratch) == found.distance);
    assert(isfinite(found.weight) && found.weight == portable.weight);
    assert(ter_weight(model, y, x, scratch) == found.weight);
    check_match(model, x, y, found.sim, scratch);

    uint16_t kinds[] = {ter_pair_kind(model, a.start, a.size, b.start, b.size),
                        ter_pair_kind(model, b.start, b.size, a.start, a.size)};
    uint32_t order[2];
    ter_order_by_kind(kinds, 2, order);
    assert(kinds[0] == kinds[1] && order[0] == 0 && order[1] == 1);
    for (int at = 0; at < 4; at++) free(names[at / 2][at % 2]);
}
