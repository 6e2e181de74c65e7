#include "score/relatives.h"

#include "text/sketch.h"
#include "text/words.h"

#define LEAST_COSINE 0.6 /* of the sketches of two spellings of one maiden name */
#define LONGEST_WIFE_ENDING 3
#define SHORTEST_SYLLABLE 2
#define LONGEST_TWO_SYLLABLES 12
#define NONE (-1)

static bool are_alike(const ter_name *a, int x, const ter_name *b, int y) {
    const ter_sketch *first = &a->sketches[x], *second = &b->sketches[y];
    double product = ter_sketch_product(first, second), squares = (double)first->square * second->square;
    if (squares == 0) return a->words[x].hash == b->words[y].hash || a->words[x].script != b->words[y].script;
    return product > 0 && product * product >= LEAST_COSINE * LEAST_COSINE * squares;
}

bool ter_maiden_names_differ(const ter_name *a, const ter_name *b) {
    if (!a->has_maiden_name || !b->has_maiden_name) return false;
    for (int x = 0; x < a->word_count; x++)
        for (int y = 0; y < b->word_count; y++)
            if (a->words[x].part == TER_PART_MAIDEN_NAME && b->words[y].part == TER_PART_MAIDEN_NAME &&
                are_alike(a, x, b, y))
                return false;
    return true;
}

static bool is_relatives(const ter_word *word) {
    return word->part == TER_PART_PARENT || word->part == TER_PART_PATRONYMIC ||
           word->part == TER_PART_SPOUSE;
}

static bool is_name(const ter_word *word) {
    return word->role != TER_PARTICLE && word->part != TER_PART_TIE && word->part != TER_PART_TITLE &&
           word->part != TER_PART_DEGREE && !ter_word_is_number(word);
}

/* The next word that is a name, in one direction from this one on. */
static int name_from(const ter_paired_name *side, int at, int direction) {
    while (at >= 0 && at < side->word_count && !is_name(&side->words[at])) at += direction;
    return at < side->word_count ? at : NONE;
}

/* The places of a person's first word, their given name, and that of the nearest relative. */
typedef struct {
    int first, given, relative;
} lineage;

static lineage lineage_of(const ter_paired_name *side) {
    lineage found = {name_from(side, 0, 1), NONE, NONE};
    for (int at = side->word_count - 1; at >= 0; at--)
        if (is_relatives(&side->words[at]) && is_name(&side->words[at])) found.relative = at;
    if (found.relative == NONE) return found;
    found.given = name_from(side, found.relative - 1, -1);
    if (found.given == NONE) found.first = found.given = name_from(side, found.relative + 1, 1);
    return found;
}

static int pair_at(const ter_paired_name *side, int at) {
    return at == NONE ? TER_UNPAIRED : side->pair_of[at];
}

static bool is_paired(const ter_paired_name *side, int at) { return pair_at(side, at) != TER_UNPAIRED; }

/* Whether the other name is that of this one's parent or spouse. */
static bool names_relative(const ter_pairing *pairing, int name, const lineage lineages[2]) {
    const ter_paired_name *side = &pairing->names[name], *other = &pairing->names[!name];
    lineage own = lineages[name], others = lineages[!name];
    int pair = pair_at(side, own.relative);
    if (pair == TER_UNPAIRED || own.given == NONE) return false;
    if (others.relative != NONE)
        return pair == pair_at(other, others.given) && pair != pair_at(other, others.relative) &&
               pair != pair_at(side, own.given);
    if (side->words[own.relative].part == TER_PART_PATRONYMIC) return !is_paired(side, own.given);
    return !is_paired(side, own.first) &&
           (!is_paired(side, own.given) || pair == pair_at(other, others.first));
}

static bool relatives_differ(const ter_pairing *pairing, const lineage lineages[2]) {
    const ter_paired_name *a = &pairing->names[0], *b = &pairing->names[1];
    int x = lineages[0].relative, y = lineages[1].relative;
    return x != NONE && y != NONE && !is_paired(a, x) && !is_paired(b, y) &&
           (a->words[x].part == TER_PART_SPOUSE) == (b->words[y].part == TER_PART_SPOUSE);
}

static uint32_t kinds_of(const ter_model *model, const ter_word *word) {
    return ter_look_up(model, TER_LOOKUP_PHRASE, word->hash);
}

/* Where names are chains of fathers, one without its first link is the father's. Muhammad may only be a
 * prefix. */
static bool lacks_first_link(const ter_model *model, const ter_pairing *pairing, int name,
                             const lineage lineages[2]) {
    const ter_paired_name *side = &pairing->names[name], *other = &pairing->names[!name];
    int first = lineages[name].first;
    if (first == NONE || is_paired(side, first) || ter_word_is_initial(&side->words[first])) return false;
    int second = name_from(side, first + 1, 1), last = side->word_count - 1;
    if (!is_paired(side, second) || side->pair_of[second] != pair_at(other, lineages[!name].first) ||
        side->words[second].hyphenated || !is_paired(side, last))
        return false;
    int links = 0, pairs = 0;
    bool has_particle = false;
    for (int at = first; at <= last; at++) {
        uint32_t kinds = kinds_of(model, &side->words[at]);
        links += (kinds & TER_PHRASE_IN_CHAINS) != 0;
        has_particle |= kinds & TER_PHRASE_IN_CHAINS && side->words[at].role == TER_PARTICLE;
        pairs += at > first && is_name(&side->words[at]) && is_paired(side, at) &&
                 side->pair_of[at] != side->pair_of[at - 1];
    }
    if (kinds_of(model, &side->words[first]) & TER_PHRASE_NAME_PREFIX && pairs < 3) return false;
    return links > 1 || (has_particle && pairs > 2);
}

/* Kovács Istvánné is the wife of Kovács István. Unmarked, it may be a family name that was cut short. */
static bool is_wife_of(const ter_model *model, const ter_name *name, const ter_word *wife,
                       const ter_word *husband) {
    const ter_letter *letters = name->letters + wife->start;
    int added = wife->length - husband->length;
    if (added < 1 || added > LONGEST_WIFE_ENDING || husband->length <= SHORTEST_SYLLABLE ||
        ter_hash_letters(TER_HASH_SEED, letters, husband->length) != husband->hash)
        return false;
    uint64_t ending = ter_hash_letters(TER_HASH_SEED, letters + husband->length, added);
    return ter_look_up(model, TER_LOOKUP_PHRASE, ending) & TER_PHRASE_WIFE_ENDING &&
           (wife->marks & ~husband->marks ||
            (!ter_word_is_common(wife) && (wife->marks || ter_word_is_given_name(husband))));
}

/* Haiyan and Yanhai, or EK and KE. */
static bool has_halves_swapped(const ter_name *a, const ter_word *x, const ter_name *b, const ter_word *y) {
    const ter_letter *first = a->letters + x->start, *second = b->letters + y->start;
    int length = x->length, shortest = length == 2 ? 1 : SHORTEST_SYLLABLE;
    if (length != y->length || length > LONGEST_TWO_SYLLABLES || x->hash == y->hash) return false;
    for (int cut = shortest; cut <= length - shortest; cut++)
        if (first[cut] == second[0] &&
            memcmp(first + cut, second, (size_t)(length - cut) * sizeof *first) == 0 &&
            memcmp(first, second + length - cut, (size_t)cut * sizeof *first) == 0)
            return true;
    return false;
}

/* Of single words that face each other, or are both left over. */
static ter_kinship kinship_of_words(const ter_model *model, const ter_paired_name *a,
                                    const ter_paired_name *b) {
    for (int x = 0; x < a->word_count; x++) {
        for (int y = 0; y < b->word_count; y++) {
            const ter_word *first = &a->words[x], *second = &b->words[y];
            if (a->pair_of[x] != b->pair_of[y] || first->script != second->script ||
                first->hash == second->hash)
                continue;
            if (is_wife_of(model, a->name, first, second) || is_wife_of(model, b->name, second, first))
                return TER_KINSHIP_RELATIVES;
            if (has_halves_swapped(a->name, first, b->name, second)) return TER_KINSHIP_ORDER;
        }
    }
    return TER_NO_KINSHIP;
}

/* A particle wanders, as in "Vries de, Jan". Lê, and a Le at the same end of both names, is none. */
static bool has_fixed_place(const ter_pairing *pairing, const ter_word_pair *pair) {
    bool are_names = true, are_first = true, are_last = true;
    for (int name = 0; name < 2; name++) {
        const ter_pair_end *end = &pair->ends[name];
        are_names &= end->count > 1 || end->word.marks || is_name(&end->word);
        are_first &= end->first == 0 && end->word.role == TER_PARTICLE;
        are_last &= end->first + 1 == pairing->names[name].word_count && end->word.role == TER_PARTICLE;
    }
    return are_names || are_first || are_last;
}

/* The pairs of names in the first name's order, each with its rank in the second's. Returns their number,
 * or 0 if a word occurs twice, since it may then be paired either way. */
static int rank_pairs(const ter_pairing *pairing, const ter_word_pair **pairs, int *ranks) {
    const ter_paired_name *side = &pairing->names[0];
    int count = 0;
    for (int at = 0; at < side->word_count; at++) {
        if (!is_paired(side, at)) continue;
        const ter_word_pair *pair = &pairing->pairs[side->pair_of[at]];
        if (pair->ends[0].first == at && has_fixed_place(pairing, pair)) pairs[count++] = pair;
    }
    for (int at = 0; at < count; at++) {
        ranks[at] = 0;
        for (int other = 0; other < count; other++)
            ranks[at] += pairs[other]->ends[1].first < pairs[at]->ends[1].first;
    }
    for (const ter_paired_name *each = pairing->names; each < pairing->names + 2; each++)
        for (int x = 0; x < each->word_count; x++)
            for (int y = 0; y < x; y++)
                if (each->words[x].hash == each->words[y].hash && is_name(&each->words[x])) return 0;
    return count;
}

/* The halves of Ji-hoon keep their order wherever they stand, and so do two initials. */
static bool belong_together(const ter_word_pair *first, const ter_word_pair *second) {
    if (first->initial && second->initial) return true;
    return (second->ends[0].word.hyphenated && second->ends[0].first == first->ends[0].first + 1) ||
           (first->ends[1].word.hyphenated && first->ends[1].first == second->ends[1].first + 1);
}

/* The family name may move to the other end, and the given name may then take its place. */
static bool has_odd_order(const ter_pairing *pairing) {
    const ter_word_pair *pairs[TER_MAX_WORDS];
    int ranks[TER_MAX_WORDS], count = pairing->pair_count < 3 ? 0 : rank_pairs(pairing, pairs, ranks),
                              breaks = 0;
    if (count < 3) return false;
    for (int at = 1; at < count; at++) {
        if (ranks[at] == ranks[at - 1] - 1 && belong_together(pairs[at - 1], pairs[at])) return true;
        breaks += ranks[at] != (ranks[at - 1] + 1) % count;
    }
    int last = count - 1;
    bool ends_are_swapped = ranks[0] == last && ranks[last] == 0;
    bool blocks_are_turned =
        (ranks[0] == last && ranks[1] == last - 1) || (ranks[last] == 0 && ranks[last - 1] == 1);
    return breaks > 0 && !ends_are_swapped && !blocks_are_turned;
}

ter_kinship ter_kinship_of(const ter_model *model, const ter_pairing *pairing) {
    if (!ter_reads_fields(model)) return TER_NO_KINSHIP;
    const lineage lineages[2] = {lineage_of(&pairing->names[0]), lineage_of(&pairing->names[1])};
    for (int name = 0; name < 2; name++) {
        if (names_relative(pairing, name, lineages)) return TER_KINSHIP_RELATIVES;
        if (lacks_first_link(model, pairing, name, lineages)) return TER_KINSHIP_FIRST_LINK;
    }
    if (relatives_differ(pairing, lineages)) return TER_KINSHIP_PARENTS;
    return has_odd_order(pairing) ? TER_KINSHIP_ORDER
                                  : kinship_of_words(model, &pairing->names[0], &pairing->names[1]);
}
