#include "score/prefilter.h"

#include "text/sketch.h"

static inline int64_t greater(int64_t a, int64_t b) { return a > b ? a : b; }

static bool is_covered(const ter_sketching *sketching, const ter_sketched *name, const int64_t *best) {
    int64_t covered = 0, whole = 0;
    for (int at = 0; at < name->count; at++) {
        bool counts = !ter_word_is_initial(&name->words[at]);
        covered += counts ? best[at] : 0;
        whole += counts ? name->sketches[at].square : 0;
    }
    return (double)covered >= sketching->least_share * (double)whole;
}

bool ter_find_partners(const ter_pairing_context *context, const ter_sketched names[2],
                       ter_word_set *partners) {
    const ter_sketched *a = &names[0], *b = &names[1];
    const ter_sketching *sketching = context->sketching;
    int64_t best[2][TER_MAX_WORDS];    /* each word's highest product */
    int64_t with_first[TER_MAX_WORDS]; /* a word may be the whole other name, run together */
    bool has_blank = false;
    for (int y = 0; y < b->count; y++) with_first[y] = best[1][y] = 0;

    for (int x = 0; x < a->count; x++) {
        const ter_sketch *own = &a->sketches[x];
        ter_word_set found = 0;
        int64_t with_second = 0;
        best[0][x] = 0;
        for (int y = 0; y < b->count; y++) {
            const ter_sketch *other = &b->sketches[y];
            int32_t product = ter_sketch_product(own, other);
            bool has_initial = ter_either_is_initial(&a->words[x], &b->words[y]);
            bool is_partner = has_initial | a->words[x].dotted | b->words[y].dotted |
                              context->has_lone_words | !ter_are_strangers(sketching, product, own, other);
            if (ter_is_known_pair(ter_usage_of(context->model, &a->words[x], &b->words[y]))) {
                is_partner = true;
                best[0][x] = greater(best[0][x], own->square);
                best[1][y] = greater(best[1][y], other->square);
            }
            has_blank |= (own->square == 0) | (other->square == 0);
            with_first[y] += product;
            with_second += product;
            found |= (ter_word_set)is_partner << y;
            best[0][x] = greater(best[0][x], product);
            best[1][y] = greater(best[1][y], product);
        }
        partners[x] = found;
        best[0][x] = greater(best[0][x], with_second);
    }
    for (int y = 0; y < b->count; y++) best[1][y] = greater(best[1][y], with_first[y]);
    return has_blank || a->count + b->count == 2 || is_covered(sketching, a, best[0]) ||
           is_covered(sketching, b, best[1]);
}
