#include "block/syllables.h"

#define SEED (TER_HASH_SEED + 1)

typedef struct {
    int count;
    uint64_t *hashes;
    int ranks[TER_MOST_SYLLABLE_HASHES];
} ranking;

static void offer(ranking *best, uint64_t hash, int rank) {
    int at = 0;
    while (at < best->count && best->hashes[at] != hash) at++;
    if (at == best->count && best->count < TER_MOST_SYLLABLE_HASHES)
        best->count++;
    else if (best->ranks[at -= at == best->count] <= rank)
        return;
    for (; at > 0 && best->ranks[at - 1] > rank; at--) {
        best->ranks[at] = best->ranks[at - 1];
        best->hashes[at] = best->hashes[at - 1];
    }
    best->ranks[at] = rank;
    best->hashes[at] = hash;
}

/* The budget bounds the work under a model whose syllables have very many sounds. */
static void add_sounds(const ter_reading *reading, int at, uint64_t hash, int doubt, int cost, int *budget,
                       ranking *best) {
    if (doubt > TER_MOST_SYLLABLE_DOUBT || --*budget < 0) return;
    if (at == reading->count) {
        offer(best, hash, 4 * doubt + cost);
        return;
    }
    ter_syllable_place place = ter_place_of(reading, at);
    TER_EACH_SOUND(each, reading, at) {
        if (each->costs[place] != TER_NEVER)
            add_sounds(reading, at + 1, ter_hash_add(hash, each->sound), doubt + each->doubts[place],
                       cost + each->costs[place], budget, best);
    }
}

int ter_syllable_hashes(const ter_model *model, const ter_name *name, uint64_t *hashes) {
    ter_readings readings;
    ranking best = {.hashes = hashes};
    ter_read_syllables(model, name, &readings);
    for (const ter_reading *each = readings.items; each < readings.items + readings.count; each++)
        add_sounds(each, 0, SEED, each->doubt, 0, &(int){32 * TER_MOST_SYLLABLE_HASHES}, &best);
    return best.count;
}
