/* A beam search through the lattice of a word's spellings, from left to right. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "columns/rows.h"
#include "model/map.h"
#include "generate/grams.h"
#include "generate/network.h"

#define COPY_COST 40.0f

/* Where a blend's general and own models stand. */
typedef struct {
    uint32_t general, own;
} context;

/* A spelling of the word's first letters. Without a table, its last step copied `source`. */
typedef struct partial {
    struct partial *before;
    const ter_choices *table;
    const ter_choice *choice;
    const uint32_t *source;
    context joint, letters;
    float cost, joint_cost;
    uint64_t text;   /* a hash of the letters so far, or 0 for none */
    bool is_weighed; /* by the network, which sets the next two */
    float network_cost;
    ter_written written;
} partial;

/* The partials that end at one letter: a heap with the costliest on top, until it is sorted. */
typedef struct {
    partial *partials;
    int count;
    float limit;
} beam;

typedef struct {
    const ter_speller *speller;
    beam *beams;
    ter_move *general_moves, *own_moves;
    ter_position *places;
} search;

static context start_of(const ter_blend *blend) {
    return (context){blend->general->start, blend->own ? blend->own->start : 0};
}

static float mixed(const ter_blend *blend, float general, float own) {
    return blend->own ? general + blend->share * (own - general) : general;
}

/* Moves on by one symbol and returns its cost. */
static float advance(const ter_blend *blend, context *at, uint32_t symbol) {
    ter_move general = ter_ngrams_move(blend->general, at->general, symbol), own = {0, 0};
    if (blend->own) own = ter_ngrams_move(blend->own, at->own, symbol);
    *at = (context){general.state, own.state};
    return -logf(mixed(blend, general.probability, own.probability));
}

static void sift_down(partial *heap, int count, partial item) {
    int at = 0;
    for (int child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && heap[child + 1].cost > heap[child].cost;
        if (heap[child].cost <= item.cost) break;
        heap[at] = heap[child];
    }
    heap[at] = item;
}

static void offer(const ter_speller *speller, beam *to, partial item) {
    if (!(item.cost < to->limit)) return;
    if (to->count == speller->width) {
        sift_down(to->partials, to->count, item);
    } else {
        int at = to->count++;
        for (; at > 0 && to->partials[(at - 1) / 2].cost < item.cost; at = (at - 1) / 2)
            to->partials[at] = to->partials[(at - 1) / 2];
        to->partials[at] = item;
    }
    if (item.cost + speller->margin < to->limit) to->limit = item.cost + speller->margin;
    if (to->count == speller->width && to->partials[0].cost < to->limit) to->limit = to->partials[0].cost;
}

/* Puts the cheapest first, and drops those that came before the limit had tightened. */
static void settle(beam *full) {
    for (int count = full->count - 1; count > 0; count--) {
        partial last = full->partials[count];
        full->partials[count] = full->partials[0];
        sift_down(full->partials, count, last);
    }
    while (full->count > 1 && full->partials[full->count - 1].cost > full->limit) full->count--;
}

/* Finishes a step whose first symbol has been paid for. */
static void take(const ter_speller *speller, partial next, float joint_cost, beam *to) {
    const uint32_t *pool = next.table->pool;
    const ter_choice *choice = next.choice;
    for (uint32_t at = 1; at < choice->symbols.length; at++) {
        joint_cost += advance(&speller->joint, &next.joint, pool[choice->symbols.start + at]);
        if (!choice->is_phrase && next.cost + joint_cost + choice->cost >= to->limit) return;
    }
    if (choice->is_phrase) joint_cost = 0;
    next.joint_cost += joint_cost;
    next.cost += joint_cost + choice->cost;
    for (uint32_t at = 0; at < choice->letters.length && next.cost < to->limit; at++) {
        uint32_t letter = pool[choice->letters.start + at];
        next.cost += speller->letter_weight * advance(&speller->letters, &next.letters, letter);
        next.text = ter_hash_add(next.text + 1, letter);
    }
    offer(speller, to, next);
}

static void expand(const search *run, partial *from, const ter_choices *table, const ter_choice_group *group,
                   const uint32_t *source, beam *to) {
    const ter_blend *joint = &run->speller->joint;
    float needed = expf(from->cost - to->limit);
    if (group->best_factor <= needed) return;
    ter_ngrams_moves(joint->general, from->joint.general, group->first_symbols, run->general_moves);
    if (joint->own) ter_ngrams_moves(joint->own, from->joint.own, group->first_symbols, run->own_moves);
    const ter_choice *choice = table->choices + group->choices.start;
    for (const ter_choice *end = choice + group->choices.length; choice < end; choice++) {
        uint32_t first = table->pool[choice->symbols.start] - group->first_symbols.start;
        ter_move general = run->general_moves[first], own = run->own_moves[first];
        float probability = choice->is_phrase ? 1 : mixed(joint, general.probability, own.probability);
        if (probability * choice->factor <= needed) continue;
        partial next = *from;
        next.before = from;
        next.table = table;
        next.choice = choice;
        next.source = source;
        next.joint = (context){general.state, own.state};
        take(run->speller, next, -logf(probability), to);
    }
}

/* Takes every choice that fits at this place. */
static void expand_all(const search *run, const ter_choices *table, ter_letters word, uint32_t place) {
    beam *from = &run->beams[place];
    for (const ter_choice_group *group = NULL; (group = ter_choices_next(table, group, word, place));)
        for (partial *each = from->partials; each < from->partials + from->count; each++)
            expand(run, each, table, group, word.letters + place, from + group->source.length);
}

/* Keeps the search alive where no choice ends after this letter. */
static void copy_letter(const ter_speller *speller, const uint32_t *letter, beam *from) {
    for (partial *each = from->partials; each < from->partials + from->count; each++) {
        partial next = {.before = each, .source = letter, .cost = each->cost + COPY_COST};
        next.joint_cost = each->joint_cost;
        next.text = ter_hash_add(each->text + 1, *letter);
        offer(speller, from + 1, next);
    }
}

/* Spellings that start alike share that part of the work. */
static float network_cost(const search *run, ter_letters word, partial *step) {
    if (step->is_weighed || !step->before) return step->network_cost;
    const ter_network *network = run->speller->network;
    step->network_cost = network_cost(run, word, step->before);
    step->written = step->before->written;
    if (step->table) {
        const ter_choice *choice = step->choice;
        const ter_position *place = &run->places[step->source - word.letters];
        step->network_cost += ter_network_cost(network, place, &step->written, choice->output);
        ter_written_add(network, &step->written, step->table->pool + choice->letters.start,
                        choice->letters.length);
    }
    step->is_weighed = true;
    return step->network_cost;
}

static void sort_by_cost(partial *partials, int count) {
    for (int sorted = 1; sorted < count; sorted++) {
        partial item = partials[sorted];
        int at = sorted;
        for (; at > 0 && partials[at - 1].cost > item.cost; at--) partials[at] = partials[at - 1];
        partials[at] = item;
    }
}

/* Closes the spellings, and lets the network take over its share of the joint cost. */
static void rescore(const search *run, ter_letters word, beam *last) {
    const ter_speller *speller = run->speller;
    if (speller->network)
        ter_network_read(speller->network, speller->choices, word, speller->origin, run->places);
    for (partial *whole = last->partials; whole < last->partials + last->count; whole++) {
        float closing = advance(&speller->joint, &whole->joint, TER_EDGE);
        whole->cost +=
            closing + speller->letter_weight * advance(&speller->letters, &whole->letters, TER_EDGE);
        whole->joint_cost += closing;
    }
    sort_by_cost(last->partials, last->count);
    while (last->count > 1 && last->partials[last->count - 1].cost > last->partials[0].cost + speller->margin)
        last->count--;
    for (partial *whole = last->partials; speller->network && whole < last->partials + last->count; whole++) {
        whole->cost += speller->network_share * (network_cost(run, word, whole) - whole->joint_cost);
    }
}

/* Sums the paths that spell one text, and leaves each cost as minus the text's chance, best first. */
static void rank(beam *last) {
    partial *partials = last->partials;
    int count = 0, distinct = 0;
    for (int at = 0; at < last->count; at++)
        if (partials[at].text) partials[count++] = partials[at];
    sort_by_cost(partials, count);
    float best = count ? partials[0].cost : 0, total = 0;
    for (int at = 0; at < count; at++) {
        float odds = expf(best - partials[at].cost);
        int same = 0;
        while (partials[same].text != partials[at].text) same++;
        if (same >= distinct) {
            partials[same = distinct++] = partials[at];
            partials[same].cost = 0;
        }
        partials[same].cost -= odds;
        total += odds;
    }
    for (int at = 0; at < distinct; at++) partials[at].cost /= total;
    sort_by_cost(partials, last->count = distinct);
}

static beam *search_word(const search *run, ter_letters word) {
    uint32_t length = word.length;
    const ter_speller *speller = run->speller;
    for (uint32_t at = 0; at <= length; at++) run->beams[at] = (beam){run->beams[at].partials, 0, INFINITY};
    offer(speller, run->beams,
          (partial){.joint = start_of(&speller->joint), .letters = start_of(&speller->letters)});
    for (uint32_t at = 0; at < length; at++) {
        beam *from = &run->beams[at];
        settle(from);
        for (int table = 0; table < 2; table++) expand_all(run, &speller->choices[table], word, at);
        if (from[1].count == 0) copy_letter(speller, word.letters + at, from);
    }
    settle(&run->beams[length]);
    rescore(run, word, &run->beams[length]);
    rank(&run->beams[length]);
    return &run->beams[length];
}

static bool write_letters(const partial *step, ter_output *texts) {
    if (!step->before) return true;
    const uint32_t *letters = step->table ? step->table->pool + step->choice->letters.start : step->source;
    size_t count = step->table ? step->choice->letters.length : 1;
    return write_letters(step->before, texts) &&
           (count == 0 || ter_output_add(texts, letters, count * sizeof *letters) == TER_OK);
}

static ter_status spell_words(const search *run, const ter_words *words, int most, ter_output *texts,
                              float *chances, int32_t *paths) {
    const uint32_t line_feed = '\n';
    for (int64_t index = 0; index < words->count; index++) {
        const beam *found = search_word(run, ter_words_at(words, index));
        for (int at = 0; at < found->count && at < most && found->partials[at].cost < 0; at++) {
            chances[index * most + at] = -found->partials[at].cost;
            if (!write_letters(&found->partials[at], texts) ||
                ter_output_add(texts, &line_feed, sizeof line_feed) != TER_OK)
                return TER_NO_MEMORY;
        }
        for (const partial *step = found->partials; found->count && step->before; step = step->before)
            if (step->table == run->speller->choices)
                paths[step->source - words->letters] = (int32_t)(step->choice - step->table->choices);
    }
    return TER_OK;
}

ter_status ter_spell_words(const ter_speller *speller, const ter_words *words, int most, ter_output *texts,
                           float *chances, int32_t *paths) {
    size_t places = ter_words_longest(words) + 1, width = (size_t)speller->width;
    size_t range = (size_t)speller->choices[0].widest_range + speller->choices[1].widest_range + 1;
    partial *partials = malloc(places * width * sizeof *partials);
    beam *beams = malloc(places * sizeof *beams);
    ter_move *moves = calloc(2 * range, sizeof *moves);
    ter_position *inputs = malloc(places * sizeof *inputs);
    ter_status status = TER_NO_MEMORY;
    if (partials && beams && moves && inputs) {
        for (size_t at = 0; at < places; at++) beams[at].partials = partials + at * width;
        status = spell_words(&(search){speller, beams, moves, moves + range, inputs}, words, most, texts,
                             chances, paths);
    }
    free(partials);
    free(beams);
    free(moves);
    free(inputs);
    return status;
}
