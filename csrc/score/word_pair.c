#include "score/word_pair.h"

#include "score/letters.h"
#include "text/marks.h"

#define JOINING_COST TER_COST_SCALE /* for each space left out */
#define SLIP_SHARE 3   /* a slipped word keeps at least one part in this many of its information */
#define WORD_EDGE 1500 /* about the evidence that any two words have for starting, and for ending */
#define WEAKEST_INITIAL 500
#define LISTED_SHARE 3 /* and so does a listed or shortened one */
#define SHORTEST_EDITED 4
#define LONGEST_ABBREVIATION 5
#define EIGHTH (TER_COST_SCALE / 8)

static uint32_t bit_of(ter_costs costs) { return 1u << (2 * costs.origin + costs.swapped); }

static ter_letters letters_of(const ter_span *span) {
    return (ter_letters){span->letters + span->word.start, span->word.length};
}

static bool are_single_in_one_script(const ter_span *a, const ter_span *b) {
    return a->count + b->count == 2 && a->word.script == b->word.script && !ter_word_is_number(&a->word);
}

static bool is_one_edit(const ter_span *a, const ter_span *b) {
    return are_single_in_one_script(a, b) && ter_greater(a->word.length, b->word.length) >= SHORTEST_EDITED &&
           ter_difference_of(letters_of(a), letters_of(b)).edit;
}

/* As O'Donnell and ODonnell. */
static bool differ_by_an_apostrophe(const ter_span *a, const ter_span *b) {
    ter_difference found = ter_difference_of(letters_of(a), letters_of(b));
    return found.edit == TER_INSERTION &&
           letters_of(a->word.length > b->word.length ? a : b).letters[found.prefix] == '\'';
}

static ter_shortening shortening_of(const ter_span *part, const ter_span *whole, const ter_word *cut_off) {
    int lost = whole->word.length - part->word.length;
    if (lost < 1 || part->word.length < 2) return TER_IN_FULL;
    if (part->word.dotted && lost > 1 && part->word.length <= LONGEST_ABBREVIATION &&
        ter_could_abbreviate(letters_of(part), letters_of(whole)))
        return TER_ABBREVIATED;
    bool is_cut_off = cut_off && cut_off->start == part->word.start &&
                      ter_difference_of(letters_of(part), letters_of(whole)).prefix == part->word.length;
    return is_cut_off ? TER_CUT_OFF : TER_IN_FULL;
}

static inline const ter_finding *find(const ter_pairing_context *context, ter_costs costs, const ter_span *a,
                                      const ter_span *b, ter_prospects *prospects) {
    const ter_model *model = context->model;
    uint64_t key = ter_hash_add(ter_hash_add(model->fingerprint + bit_of(costs), a->key), b->key);
    ter_finding *finding = &context->memory->findings[key % TER_FINDINGS];
    if (finding->key != key) {
        finding->key = key;
        ter_align_words(model, costs, a, b, &context->memory->for_alignment, &finding->spelling);
        finding->usage = costs.origin ? (ter_usage){0, 0, 0} : ter_usage_of(model, &a->word, &b->word);
        finding->slip = (uint8_t)ter_slip_between(a, b);
        finding->is_one_edit = is_one_edit(a, b);
    }
    for (int name = 0; name < 2; name++)
        prospects->costs[name] |= (uint16_t)(finding->spelling.could_go_on[name] * bit_of(costs));
    return finding;
}

/* Tries the costs of each origin that a word of either name hints at. */
static void try_origins(const ter_pairing_context *context, const ter_span *spans[2], uint32_t allowed,
                        ter_prospects *prospects, ter_finding *best, ter_costs *best_costs) {
    for (uint32_t hinted = context->origins[0] | context->origins[1]; hinted; hinted &= hinted - 1) {
        int at = __builtin_ctz(hinted);
        const ter_origin *origin = &context->model->origins[at];
        for (int left = 0; origin->table && left < 2; left++) {
            ter_costs costs = {(uint8_t)(at + 1), left == 1};
            if (spans[left]->word.script != origin->scripts[TER_LEFT] ||
                spans[!left]->word.script != origin->scripts[TER_RIGHT] || !(allowed & bit_of(costs)))
                continue;
            if (origin->scripts[0] == origin->scripts[1] && !(context->origins[!left] >> at & 1)) continue;
            const ter_finding *found = find(context, costs, spans[0], spans[1], prospects);
            if (found->spelling.evidence <= best->spelling.evidence) continue;
            best->spelling = found->spelling;
            best->key = found->key;
            *best_costs = costs;
        }
    }
}

/* One letter has no room for a flaw: it has to speak for the pair. */
static ter_cost least_evidence(const ter_span *a, const ter_span *b) {
    int initials = ter_word_is_initial(&a->word) + ter_word_is_initial(&b->word);
    if (initials == 0 || a->count + b->count > 2 || a->word.hash == b->word.hash) return TER_WEAKEST_PAIR;
    return initials * WORD_EDGE + WEAKEST_INITIAL;
}

bool ter_try_pair(const ter_pairing_context *context, const ter_span *a, const ter_span *b, uint32_t allowed,
                  ter_prospects *prospects, ter_word_pair *pair) {
    ter_costs costs = {0, b->word.script < a->word.script};
    ter_finding finding = {.spelling.evidence = TER_NO_EVIDENCE};
    ter_word_alignment *spelling = &finding.spelling;
    *prospects = (ter_prospects){{0, 0}};
    if (allowed & bit_of(costs)) finding = *find(context, costs, a, b, prospects);
    if ((context->origins[0] | context->origins[1]) && a->word.hash != b->word.hash)
        try_origins(context, (const ter_span *[]){a, b}, allowed, prospects, &finding, &costs);

    ter_shortening shortening = TER_IN_FULL;
    bool is_respelled = false;
    if (are_single_in_one_script(a, b) && a->word.length != b->word.length) {
        shortening = shortening_of(a, b, context->cut_off[0]) | shortening_of(b, a, context->cut_off[1]);
        is_respelled = ter_is_respelling(context->names[0], &a->word, context->names[1], &b->word) ||
                       (finding.is_one_edit && differ_by_an_apostrophe(a, b));
    }

    ter_cost evidence = spelling->evidence, usage = finding.usage.evidence * EIGHTH;
    ter_cost plainer = ter_lesser(spelling->backgrounds[0], spelling->backgrounds[1]);
    if (usage) evidence = ter_greater(evidence, usage);
    if (finding.slip) evidence = ter_greater(evidence, plainer / SLIP_SHARE);
    if (finding.usage.listings || shortening || is_respelled)
        evidence = ter_greater(evidence, plainer / LISTED_SHARE);
    if (finding.is_one_edit) evidence = ter_greater(evidence, TER_WEAKEST_PAIR);
    evidence -= JOINING_COST * (a->count + b->count - 2);
    if (evidence < least_evidence(a, b) && !context->has_lone_words) return false;
    *pair = (ter_word_pair){
        .ends = {{a->word, a->first, a->count, spelling->backgrounds[0]},
                 {b->word, b->first, b->count, spelling->backgrounds[1]}},
        .evidence = evidence,
        .spelling = spelling->evidence,
        .usage = usage,
        .bearers = finding.usage.bearers,
        .listings = finding.usage.listings,
        .shortening = (uint8_t)shortening,
        .is_respelled = is_respelled,
        .key = finding.key,
        .slip = finding.slip,
        .initial = ter_either_is_initial(&a->word, &b->word),
        .costs = costs,
        .shape = spelling->shape,
    };
    return true;
}
