#include "block/sounds.h"

#include <string.h>

#include "text/name.h"

#define FAINTEST (TER_CERTAIN / 256)
#define CONTEXT_KINDS 5

/* Letters before and after the one in question, most telling first. Part of the model format. */
static const int CONTEXTS[CONTEXT_KINDS][2] = {{2, 2}, {1, 2}, {1, 1}, {0, 1}, {0, 0}};

static const ter_sound *sounds_at(const ter_model *model, const ter_letter *letters, int length, int at) {
    for (int kind = 0; kind < CONTEXT_KINDS; kind++) {
        uint64_t hash = ter_hash_add(TER_HASH_SEED, (uint64_t)kind);
        for (int place = at - CONTEXTS[kind][0]; place <= at + CONTEXTS[kind][1]; place++)
            hash = ter_hash_add(hash, place >= 0 && place < length ? letters[place] : TER_SPACE);
        uint32_t found = ter_map_get(&model->contexts, hash);
        if (found) return &model->sounds[found - 1];
    }
    return NULL;
}

int ter_skeleton_add(ter_skeleton *list, int count, ter_skeleton skeleton) {
    int at = 0;
    while (at < count && list[at].classes != skeleton.classes) at++;
    if (at < count)
        skeleton.chance += list[at].chance;
    else if (count < TER_MAX_SKELETONS)
        count++;
    else if (skeleton.chance <= list[--at].chance)
        return count;
    for (; at > 0 && list[at - 1].chance < skeleton.chance; at--) list[at] = list[at - 1];
    list[at] = skeleton;
    return count;
}

static uint32_t end_of(uint32_t head, uint32_t tail) {
    return ter_class_suffix(head | tail << ter_class_count(head) * TER_CLASS_BITS, TER_END_CLASSES);
}

static inline int spell(const ter_model *model, const ter_letter *letters, int length, bool keeps_end,
                        ter_skeleton *skeletons) {
    int count = 1;
    skeletons[0] = (ter_skeleton){0, TER_CERTAIN};
    for (int at = 0; at < length; at++) {
        /* A letter that the model lacks gets an arbitrary class, so that its script finds itself. */
        const ter_sound unknown[] = {{(uint16_t)(1 + letters[at] % 15), UINT16_MAX}, {0, 0}};
        const ter_sound *sounds = sounds_at(model, letters, length, at);
        ter_skeleton next[TER_MAX_SKELETONS];
        int next_count = 0;
        for (const ter_skeleton *start = skeletons; start < skeletons + count; start++) {
            for (const ter_sound *sound = sounds ? sounds : unknown; sound->chance; sound++) {
                uint32_t chance = (uint32_t)((uint64_t)start->chance * sound->chance / TER_CERTAIN);
                uint32_t classes = keeps_end ? end_of(start->classes, sound->classes)
                                             : ter_class_join(start->classes, sound->classes);
                if (next_count > 0 && chance < FAINTEST) break;
                next_count = ter_skeleton_add(next, next_count, (ter_skeleton){classes, chance});
            }
        }
        if (next_count == 0) continue;
        memcpy(skeletons, next, sizeof *next * (size_t)next_count);
        count = next_count;
    }
    return count;
}

int ter_skeletons(const ter_model *model, const ter_letter *letters, int length, ter_skeleton *skeletons) {
    return spell(model, letters, length, false, skeletons);
}

int ter_skeleton_ends(const ter_model *model, const ter_letter *letters, int length,
                      ter_skeleton *skeletons) {
    return spell(model, letters, length, true, skeletons);
}
