/* The tables of two scripts fill much of a processor's cache, so pairs run faster script by script. */
#include "text/folding.h"

#define KINDS 32 /* scripts whose numbers differ by this many go together */

static unsigned kind_of(const ter_model *model, const char *text, size_t size) {
    const unsigned char *next = (const unsigned char *)text;
    uint32_t code = size ? ter_utf8_take(&next, next + size) : TER_NO_CODE_POINT;
    if (code == TER_NO_CODE_POINT) return 0;
    uint32_t entry = ter_stored_entry(&model->folding, code);
    if (ter_fold_kind_of(entry) == TER_FOLD_EXPANSION && ter_fold_script(entry))
        entry = model->folding.expansions[ter_fold_letter(entry)];
    return ter_fold_script(entry) % KINDS;
}

uint16_t ter_pair_kind(const ter_model *model, const char *a, size_t a_size, const char *b, size_t b_size) {
    unsigned x = kind_of(model, a, a_size), y = kind_of(model, b, b_size);
    return (uint16_t)(x < y ? x * KINDS + y : y * KINDS + x);
}

void ter_order_by_kind(const uint16_t *kinds, uint32_t count, uint32_t *order) {
    uint32_t starts[KINDS * KINDS + 1] = {0};
    for (uint32_t at = 0; at < count; at++) starts[kinds[at] + 1]++;
    for (int kind = 1; kind < KINDS * KINDS; kind++) starts[kind] += starts[kind - 1];
    for (uint32_t at = 0; at < count; at++) order[starts[kinds[at]]++] = at;
}
