#include "score/pairing.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "model/census.h"
#include "score/prefilter.h"
#include "text/sketch.h"
#include "text/words.h"

/* A pair is firm if its spelling explains this much of the fuller word, and holds from end to end. */
#define FIRM_PERCENT 45
#define FIRM_OPENING (2 * TER_COST_SCALE)
#define FIRM_CLOSING TER_COST_SCALE
#define FIRM_FLAW 1500

#define NARROWEST_FIELD 18 /* letters */
#define SHORTEST_CUT_OFF 3
#define FEW_BEARERS 27   /* log2 of ten, in eighths */
#define FEW_IN_CENSUS 96 /* and of four in a million */

/* One attempt to pair the words as they stand. Arrays are by name. */
typedef struct {
    ter_pairing_context context;
    ter_pairing_memory *memory;
    ter_pairing *pairing;
    const ter_sketch *sketches[2];
    ter_word_pair *end; /* of the candidates */
    ter_word_set taken[2];
    ter_word_set sketched[2][TER_MAX_JOINED], filled[2][TER_MAX_JOINED]; /* runs, by their number of words */
    ter_word_set partners[TER_MAX_WORDS]; /* for each word of the first name, those worth a try */
} attempt;

static ter_word_set words_from(int first, int count) { return ((UINT32_C(1) << count) - 1) << first; }

static inline void fill_span(const ter_model *model, const ter_paired_name *side, int first, int count,
                             ter_span *span) {
    const ter_word *parts = &side->words[first];
    ter_word word = *parts;
    for (int at = 1; at < count; at++) {
        word.length = (uint16_t)(word.length + parts[at].length);
        word.hash = ter_hash_letters(word.hash, side->name->letters + parts[at].start, parts[at].length);
    }
    if (count > 1) word.facts = ter_map_get(&model->words, word.hash);
    uint64_t traits = (uint64_t)count << 16 | (uint64_t)word.syllabic << 8 | word.script;
    *span = (ter_span){
        word, ter_hash_add(word.hash, traits), side->name->letters, parts, (uint8_t)first, (uint8_t)count};
}

static const ter_span *joined_span(attempt *work, int name, int first, int count) {
    ter_span *span = &work->memory->spans[name][count - 1][first];
    if (!(work->filled[name][count - 1] >> first & 1))
        fill_span(work->context.model, &work->pairing->names[name], first, count, span);
    work->filled[name][count - 1] |= UINT32_C(1) << first;
    return span;
}

static const ter_sketch *run_sketch(attempt *work, int name, int first, int count) {
    ter_sketch *sketch = &work->memory->run_sketches[name][count - 2][first];
    if (!(work->sketched[name][count - 1] >> first & 1))
        ter_sketch_sum(&work->sketches[name][first], count, sketch);
    work->sketched[name][count - 1] |= UINT32_C(1) << first;
    return sketch;
}

/* A total order, so that the order of the candidates does not matter. */
static int tie_rank(const ter_word_pair *pair) {
    const ter_pair_end *a = &pair->ends[0], *b = &pair->ends[1];
    return (((abs(a->first - b->first) * 256 + a->first) * 256 + b->first) * 4 + a->count) * 4 + b->count;
}

static bool outranks(const ter_word_pair *a, const ter_word_pair *b) {
    return a->evidence != b->evidence ? a->evidence > b->evidence : tie_rank(a) < tie_rank(b);
}

static bool is_free(const attempt *work, const ter_word_pair *pair) {
    return !((work->taken[0] & words_from(pair->ends[0].first, pair->ends[0].count)) |
             (work->taken[1] & words_from(pair->ends[1].first, pair->ends[1].count)));
}

static void accept(attempt *work, const ter_word_pair *pair) {
    ter_pairing *pairing = work->pairing;
    int at = pairing->pair_count++;
    for (; at > 0 && outranks(pair, &pairing->pairs[at - 1]); at--)
        pairing->pairs[at] = pairing->pairs[at - 1];
    pairing->pairs[at] = *pair;
    pairing->evidence += pair->evidence;
    for (int name = 0; name < 2; name++)
        work->taken[name] |= words_from(pair->ends[name].first, pair->ends[name].count);
}

/* As in al-Hasan or Ki-duk, where the other name may have one word for two. */
static bool may_be_part(const ter_paired_name *side, int at) {
    const ter_word *word = &side->words[at];
    return word->hyphenated || (at > 0 && word[-1].role == TER_PARTICLE) ||
           (at + 1 < side->word_count && word[1].hyphenated);
}

/* So good that the two words need not look further. */
static bool is_firm(const ter_pairing *pairing, const ter_word_pair *pair) {
    const ter_pair_end *ends = pair->ends;
    ter_cost fuller = ends[0].background > ends[1].background ? ends[0].background : ends[1].background;
    bool is_whole =
        ends[0].word.hash == ends[1].word.hash ||
        (!may_be_part(&pairing->names[0], ends[0].first) && !may_be_part(&pairing->names[1], ends[1].first));
    return is_whole && !pair->initial && 100 * pair->spelling >= FIRM_PERCENT * fuller &&
           pair->shape.opening >= FIRM_OPENING && pair->shape.closing >= FIRM_CLOSING &&
           pair->shape.flaw <= FIRM_FLAW;
}

/* Tries a word against the other name's free words, from the front or, if it ends its name, from the back.
 * Stops at a firm pair. */
static void try_word(attempt *work, int name, int at) {
    int count = work->pairing->names[!name].word_count, places[2];
    bool is_last = at > 0 && at + 1 == work->pairing->names[name].word_count;
    places[name] = at;
    for (int step = 0; step < count; step++) {
        places[!name] = is_last ? count - 1 - step : step;
        if (work->taken[!name] >> places[!name] & 1) continue;
        const ter_span *a = &work->memory->spans[0][0][places[0]], *b = &work->memory->spans[1][0][places[1]];
        ter_prospects *prospects = &work->memory->prospects[places[0]][places[1]];
        *prospects = (ter_prospects){{TER_ANY_COSTS, TER_ANY_COSTS}};
        if (!(work->partners[places[0]] >> places[1] & 1)) continue;
        if (!ter_try_pair(&work->context, a, b, TER_ANY_COSTS, prospects, work->end)) continue;
        if (is_firm(work->pairing, work->end)) {
            accept(work, work->end);
            return;
        }
        work->end++;
    }
}

/* A name of two words is run together only to face a name of one. */
static bool may_join(const ter_pairing *pairing, int name) {
    return pairing->names[name].word_count > 2 || pairing->names[!name].name->word_count == 1;
}

/* Tries runs of one name's free words against a word of the other, for as long as a run could go on. */
static void try_runs(attempt *work, int name, int partner) {
    const ter_paired_name *side = &work->pairing->names[name];
    const ter_span *spans[2];
    spans[!name] = &work->memory->spans[!name][0][partner];
    /* Only a whole name, as Burmese writes it without spaces, is as long as the longest run. */
    int longest = TER_MAX_JOINED - (work->pairing->names[!name].name->word_count > 1);
    for (int first = 0; first + 1 < side->word_count; first++) {
        if (work->taken[name] >> first & 1) continue;
        ter_prospects prospects =
            name ? work->memory->prospects[partner][first] : work->memory->prospects[first][partner];
        for (int last = first + 1; last < first + longest && last < side->word_count; last++) {
            if (!prospects.costs[name] || work->taken[name] >> last & 1 ||
                side->words[last].script != side->words[first].script)
                break;
            const ter_sketch *sketch = run_sketch(work, name, first, last - first + 1);
            const ter_sketch *other = &work->sketches[!name][partner];
            if (ter_are_strangers(work->context.sketching, ter_sketch_product(sketch, other), sketch, other))
                continue;
            spans[name] = joined_span(work, name, first, last - first + 1);
            work->end += ter_try_pair(&work->context, spans[0], spans[1], prospects.costs[name], &prospects,
                                      work->end);
        }
    }
}

/* In haste it returns false as soon as it is clear that a name of two words will be left with one. */
static bool find_candidates(attempt *work, bool in_haste) {
    const ter_paired_name *names = work->pairing->names;
    int outer = names[1].word_count < names[0].word_count;
    bool joins[2] = {may_join(work->pairing, 0), may_join(work->pairing, 1)};
    bool needs_both = in_haste && names[outer].word_count == 2 && !joins[outer];
    ter_word_set has_met_runs[2] = {0, 0};
    /* Family names differ more often than given names, so they go first. */
    for (int turn = 0; turn < names[outer].word_count; turn++) {
        int at = (turn ? turn : names[outer].word_count) - 1;
        const ter_word_pair *start = work->end;
        try_word(work, outer, at);
        if (!needs_both || work->end > start || work->taken[outer] >> at & 1) continue;
        if (joins[!outer]) try_runs(work, !outer, at);
        if (work->end == start) return false;
        has_met_runs[outer] |= UINT32_C(1) << at;
    }
    for (int name = 0; name < 2; name++)
        for (int at = 0; joins[name] && at < names[!name].word_count; at++)
            if (!((work->taken[!name] | has_met_runs[!name]) >> at & 1)) try_runs(work, name, at);
    return true;
}

/* After the firm pairs it takes the strongest candidate whose words are free, again and again. Of equal
 * candidates, the one that moves its words least wins. */
static void pair_up(const ter_pairing_context *context, const ter_sketch *sketches[2],
                    ter_pairing_memory *memory, bool in_haste, ter_pairing *pairing) {
    attempt work;
    ter_sketched sketched[2];
    pairing->pair_count = pairing->evidence = 0;
    for (int name = 0; name < 2; name++) {
        ter_paired_name *side = &pairing->names[name];
        memset(side->pair_of, TER_UNPAIRED, sizeof side->pair_of);
        sketched[name] = (ter_sketched){side->words, sketches[name], side->word_count};
    }
    if (!ter_find_partners(context, sketched, work.partners)) return;

    memset(&work, 0, offsetof(attempt, partners));
    work.context = *context;
    work.memory = memory;
    work.pairing = pairing;
    work.end = memory->candidates;
    for (int name = 0; name < 2; name++) {
        work.sketches[name] = sketches[name];
        for (int at = 0; at < pairing->names[name].word_count; at++)
            fill_span(context->model, &pairing->names[name], at, 1, &memory->spans[name][0][at]);
    }
    for (bool goes_on = find_candidates(&work, in_haste); goes_on;) {
        const ter_word_pair *best = NULL;
        for (const ter_word_pair *pair = memory->candidates; pair < work.end; pair++)
            if (is_free(&work, pair) && (!best || outranks(pair, best))) best = pair;
        if ((goes_on = best != NULL)) accept(&work, best);
    }
    for (int at = 0; at < pairing->pair_count; at++) {
        for (int name = 0; name < 2; name++) {
            const ter_pair_end *end = &pairing->pairs[at].ends[name];
            int8_t *pair_of = &pairing->names[name].pair_of[end->first];
            pair_of[0] = pair_of[(end->count - 1) / 2] = pair_of[end->count / 2] = pair_of[end->count - 1] =
                (int8_t)at;
        }
    }
}

/* Keeps whichever way of splitting the unspaced name, or none, is not thin and has the most evidence. */
static void try_cuts(const ter_pairing_context *context, int name, ter_pairing_memory *memory, bool in_haste,
                     ter_pairing *best) {
    ter_pairing trial;
    memcpy(trial.names, best->names, sizeof trial.names);
    ter_paired_name *side = &trial.names[name];
    ter_sketch halves[2];
    const ter_sketch *sketches[2];
    sketches[name] = halves;
    sketches[!name] = trial.names[!name].name->sketches;
    side->word_count = 2;
    for (int cut = 0; cut < side->name->cut_count; cut++) {
        ter_name_cut(context->model, side->name, cut, side->words);
        for (int at = 0; at < 2; at++)
            ter_sketch_word(context->model, side->name, &side->words[at], &halves[at]);
        pair_up(context, sketches, memory, in_haste, &trial);
        bool is_thin = ter_pairing_is_thin(&trial);
        if (is_thin == ter_pairing_is_thin(best) ? trial.evidence > best->evidence : !is_thin)
            memcpy(best, &trial,
                   offsetof(ter_pairing, pairs) + (size_t)trial.pair_count * sizeof(ter_word_pair));
    }
}

/* One vector cannot hold every way to say a character. So no words are strangers where the names hint at
 * an origin that has its own costs between their two scripts. */
static const ter_sketching *sketching_for(const ter_pairing_context *context, const ter_pairing *pairing) {
    static const ter_sketching no_strangers = {.slack = FLT_MAX};
    uint8_t left = pairing->names[0].name->script, right = pairing->names[1].name->script;
    for (uint32_t hinted = context->origins[0] | context->origins[1]; hinted && left != right;
         hinted &= hinted - 1) {
        const ter_origin *origin = &context->model->origins[__builtin_ctz(hinted)];
        if (origin->table && origin->scripts[TER_LEFT] == left && origin->scripts[TER_RIGHT] == right)
            return &no_strangers;
    }
    return &context->model->sketching;
}

/* A field's width cuts the last word as it was written. A name that many bear was not cut: Roberts. */
static const ter_word *cut_off_word(const ter_model *model, const ter_name *name) {
    if (name->length < NARROWEST_FIELD || name->word_count < 2) return NULL;
    const ter_word *last = &name->words[name->word_count - 1];
    while (name->written_start && last > name->words && last->start >= name->written_start) last--;
    if (last->length < SHORTEST_CUT_OFF || last->syllabic || ter_facts_bearers(last->facts) >= FEW_BEARERS)
        return NULL;
    return ter_census_count(ter_census_of(model, last->hash)) < FEW_IN_CENSUS ? last : NULL;
}

static bool is_lone_word(const ter_name *name) {
    return name->word_count == 1 && !ter_word_is_initial(name->words) && !ter_word_is_number(name->words) &&
           name->length <= TER_MAX_SPAN;
}

void ter_pair_words(const ter_model *model, const ter_name *a, const ter_name *b, bool in_haste,
                    ter_pairing_memory *memory, ter_pairing *pairing) {
    ter_pairing_context context = {.model = model, .memory = &memory->for_word_pairs};
    const ter_sketch *sketches[2];
    bool swapped = ter_name_precedes(b, a);
    for (int name = 0; name < 2; name++) {
        ter_paired_name *side = &pairing->names[name];
        side->name = name == swapped ? a : b;
        context.names[name] = side->name;
        context.cut_off[name] = a->script == b->script ? cut_off_word(model, side->name) : NULL;
        side->word_count = side->name->word_count;
        sketches[name] = side->name->sketches;
        for (int at = 0; at < side->word_count; at++) {
            side->words[at] = side->name->words[at];
            context.origins[name] |= ter_facts_origins(side->words[at].facts);
        }
    }
    context.has_lone_words = a->script == b->script && is_lone_word(a) && is_lone_word(b);
    context.sketching = sketching_for(&context, pairing);
    pair_up(&context, sketches, memory, in_haste, pairing);
    for (int name = 0; name < 2; name++)
        if (pairing->names[name].name->cut_count > 0 && pairing->names[!name].name->word_count > 1)
            try_cuts(&context, name, memory, in_haste, pairing);
}

void ter_trace_pair(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair,
                    ter_pairing_memory *memory, ter_alignment_steps *steps) {
    ter_span spans[2];
    for (int name = 0; name < 2; name++)
        fill_span(model, &pairing->names[name], pair->ends[name].first, pair->ends[name].count, &spans[name]);
    ter_trace_words(model, pair->costs, &spans[0], &spans[1], &memory->for_word_pairs.for_alignment, steps);
}

bool ter_pair_is_crossed(const ter_pairing *pairing, const ter_word_pair *pair) {
    for (const ter_word_pair *other = pairing->pairs; other < pairing->pairs + pairing->pair_count; other++)
        if ((other->ends[0].first < pair->ends[0].first) != (other->ends[1].first < pair->ends[1].first))
            return true;
    return false;
}
