#include "score/syllables.h"

#define SAMENESS_WITHOUT_DOUBT 8.0f
#define SAMENESS_FOR_AN_EIGHTH 0.3f
#define RARE_SPELLING 48 /* of doubt */
#define USUAL_NAME 136   /* of cost: Hangul that spells a Chinese name by its sound has more */
#define BITS_IN_AN_EIGHTH 0.1803369f

static const ter_readings *readings_of(const ter_model *model, const ter_name *name, int side,
                                       ter_syllable_memory *memory) {
    /* Readings point into the model, which may have been closed and opened again elsewhere. */
    uint64_t key = ter_hash_add(ter_hash_add(model->fingerprint, (uintptr_t)model->syllabary.syllables),
                                (uint64_t)name->written_start);
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++)
        key = ter_hash_add(ter_hash_add(key, word->hash),
                           (uint64_t)word->marks << 2 | word->hyphenated << 1 | word->dotted);
    size_t place = key % TER_REMEMBERED_READINGS;
    if (memory->names[side][place].key != (key | 1)) {
        memory->names[side][place].key = key | 1;
        ter_read_syllables(model, name, &memory->names[side][place].readings);
    }
    return &memory->names[side][place].readings;
}

typedef struct {
    int doubt, cost;
} agreement;

static bool outranks(agreement a, agreement b) {
    return a.doubt != b.doubt ? a.doubt < b.doubt : a.cost < b.cost;
}

/* The sound that two syllables most surely share. */
static agreement shared_sound(const ter_reading *a, const ter_reading *b, int at) {
    agreement best = {TER_NEVER, 0};
    ter_syllable_place places[2] = {ter_place_of(a, at), ter_place_of(b, at)};
    TER_EACH_SOUND(ours, a, at) {
        TER_EACH_SOUND(theirs, b, at) {
            int costs[2] = {ours->costs[places[0]], theirs->costs[places[1]]};
            if (ours->sound != theirs->sound || costs[0] == TER_NEVER || costs[1] == TER_NEVER) continue;
            agreement found = {ours->doubts[places[0]] + theirs->doubts[places[1]],
                               ter_lesser(costs[0], costs[1])};
            if (outranks(found, best)) best = found;
        }
    }
    return best;
}

static agreement agreement_of(const ter_model *model, const ter_reading *a, const ter_reading *b) {
    const ter_syllable_system *systems = model->syllabary.systems;
    if (a->count != b->count || systems[a->system].language != systems[b->system].language)
        return (agreement){TER_NEVER, 0};
    agreement sum = {a->doubt + b->doubt, 0};
    for (int at = 0; at < a->count && sum.doubt < TER_NEVER; at++) {
        agreement found = shared_sound(a, b, at);
        sum.doubt += found.doubt;
        sum.cost += found.cost;
    }
    return sum;
}

static bool has_own_word(const ter_name *name, const ter_name *other) {
    for (const ter_word *word = name->words; word < name->words + name->word_count; word++) {
        const ter_word *twin = other->words, *end = twin + other->word_count;
        while (twin < end && twin->hash != word->hash) twin++;
        if (twin == end) return true;
    }
    return false;
}

/* It takes a language that both can be read in: Hangul also writes Chinese names, and Vietnamese has its own
 * sounds for them. Against its characters, a name may have a rare spelling. A middle name may be left out. */
static bool rules_out(const ter_model *model, const ter_name *names[2], const ter_readings *readings[2],
                      int doubt) {
    const ter_syllable_system *systems[2] = {NULL, NULL};
    for (int side = 0; side < 2; side++) {
        if (!readings[side]->is_sure) return false;
        if (!readings[side]->is_native)
            systems[side] = &model->syllabary.systems[readings[side]->items[0].system];
    }
    if (!systems[0] && !systems[1]) {
        int hangul = names[1]->words[0].length > names[1]->words[0].syllables;
        const ter_reading *own = readings[hangul]->items;
        return readings[hangul]->count && own->count > 2 && own->cost < USUAL_NAME &&
               readings[0]->languages & readings[1]->languages;
    }
    for (int side = 0; side < 2; side++) {
        if (systems[side]) continue;
        bool may_be_rare = doubt <= RARE_SPELLING && __builtin_popcount(readings[!side]->languages) == 1;
        return readings[side]->languages >> systems[!side]->language & 1 && !may_be_rare;
    }
    if (!(readings[0]->languages & readings[1]->languages)) return false;
    return !(systems[0]->has_middle_names && systems[1]->has_middle_names) ||
           (has_own_word(names[0], names[1]) && has_own_word(names[1], names[0]));
}

ter_syllable_finding ter_compare_syllables(const ter_model *model, const ter_name *a, const ter_name *b,
                                           ter_syllable_memory *memory) {
    ter_syllable_finding found = {0};
    if (!ter_may_be_of_syllables(model, a) || !ter_may_be_of_syllables(model, b)) return found;
    /* In one such script, the characters themselves have to agree. */
    if (a->words[0].syllabic && a->script == b->script) return found;
    const ter_readings *readings[2] = {readings_of(model, a, 0, memory), NULL};
    if (!readings[0]->count && !readings[0]->is_sure) return found;
    readings[1] = readings_of(model, b, 1, memory);
    if (!readings[0]->is_sure && !readings[1]->is_sure) return found;

    agreement best = {TER_NEVER, 0};
    for (const ter_reading *x = readings[0]->items; x < readings[0]->items + readings[0]->count; x++) {
        for (const ter_reading *y = readings[1]->items; y < readings[1]->items + readings[1]->count; y++) {
            agreement each = agreement_of(model, x, y);
            if (!outranks(each, best)) continue;
            best = each;
            if (best.doubt > TER_MOST_SYLLABLE_DOUBT) continue;
            found =
                (ter_syllable_finding){TER_SYLLABLES_AGREE,
                                       SAMENESS_WITHOUT_DOUBT - SAMENESS_FOR_AN_EIGHTH * (float)best.doubt,
                                       BITS_IN_AN_EIGHTH * (float)best.cost,
                                       {x->system, y->system}};
        }
    }
    /* Two Western given names have yet to be compared. */
    if (found.verdict && readings[0]->has_western_name && readings[1]->has_western_name)
        found.verdict = TER_SYLLABLES_DO_NOT_TELL;
    else if (!found.verdict && rules_out(model, (const ter_name *[]){a, b}, readings, best.doubt))
        found.verdict = TER_SYLLABLES_DIFFER;
    return found;
}
