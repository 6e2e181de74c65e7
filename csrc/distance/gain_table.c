#include "distance/gain_table.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "model/grams.h"

#define DEAREST_GAP 1023 /* so that the sum over two n-grams fits 16 bits */

static void release(ter_layout *layout);

static ter_gain_table unsuited = {.layout = {release}};

typedef struct {
    int size, gaps; /* -1 letters for what is no n-gram */
} measure;

/* Arrays are of rows, then columns. */
typedef struct {
    const ter_table *table;
    const ter_grams *grams[2];
    ter_gain_table *result;
    measure *measures[2];
    int code_counts[2];
    uint32_t partner_count;
} builder;

static int letter_count(const ter_grams *grams) {
    int count = 0;
    for (uint32_t slot = 0; slot < grams->alphabet_size; slot++) count += grams->alphabet[slot] != 0;
    return count;
}

static int cost_of(const builder *work, uint32_t row, uint32_t column) {
    bool turned = work->result->rows == TER_RIGHT;
    return ter_unit_cost(work->table, turned ? column : row, turned ? row : column);
}

static measure measured(const ter_grams *grams, const ter_gains_node *facts, uint32_t node) {
    measure sum = {0, 0};
    for (; node != 0; sum.size++) {
        uint32_t parent = grams->nodes[node].parent;
        if (parent >= grams->node_count || sum.size == grams->longest) return (measure){-1, 0};
        uint32_t letter = parent ? node - grams->nodes[parent].children : node;
        if (letter == 0 || letter > grams->alphabet_size || !facts[letter].code) return (measure){-1, 0};
        sum.gaps += facts[letter].gap;
        node = parent;
    }
    return sum;
}

/* False where n-grams have costs of their own. */
static bool read_side(builder *work, int side) {
    const ter_grams *grams = work->grams[side];
    ter_gains_node *facts = work->result->nodes[side] =
        calloc(grams->node_count + grams->alphabet_size + 1, sizeof *facts);
    if (!facts || !(work->measures[side] = malloc(grams->node_count * sizeof(measure)))) return false;
    for (uint32_t node = 1; node <= grams->alphabet_size; node++) {
        int learned =
            grams->alphabet[node - 1] ? cost_of(work, side ? 0 : node, side ? node : 0) : TER_NO_COST;
        facts[node].gap = (uint16_t)(learned < work->table->indel ? learned : work->table->indel);
        facts[node].code = grams->alphabet[node - 1] ? (uint16_t)++work->code_counts[side] : 0;
    }
    for (uint32_t node = 0; node < grams->node_count; node++) {
        if (grams->nodes[node].background != TER_NO_COST) return false;
        int size = (work->measures[side][node] = measured(grams, facts, node)).size;
        if (node > grams->alphabet_size ? size == 1 : size > 1) return false;
        facts[node].parent = size > 1 ? grams->nodes[node].parent : 0;
        facts[node].children =
            grams->nodes[node].children < grams->node_count ? grams->nodes[node].children : 0;
    }
    return true;
}

static bool lay_planes(builder *work) {
    ter_gain_table *result = work->result;
    size_t count = (size_t)(result->plane_count = work->code_counts[1] / TER_CODES_PER_PLANE + 1);
    if (!(result->planes = calloc((size_t)work->code_counts[0] + 1, count * sizeof(ter_plane)))) return false;
    for (uint32_t row = 1; row <= work->grams[0]->alphabet_size; row++) {
        for (uint32_t column = 1; column <= work->grams[1]->alphabet_size; column++) {
            ter_gains_node a = result->nodes[0][row], b = result->nodes[1][column];
            int cost = a.code && b.code ? cost_of(work, row, column) : TER_NO_COST;
            /* Equal letters are never a substitution, and the routines add their own gain. */
            bool is_same =
                a.code && work->grams[0]->alphabet[row - 1] == work->grams[1]->alphabet[column - 1];
            if (!is_same && work->table->substitution < cost) cost = work->table->substitution;
            int gain = a.gap + b.gap > cost ? a.gap + b.gap - cost : 0;
            ter_plane *plane = &result->planes[a.code * count + b.code / TER_CODES_PER_PLANE];
            plane->low[b.code % TER_CODES_PER_PLANE] = (uint8_t)gain;
            plane->high[b.code % TER_CODES_PER_PLANE] = (uint8_t)(gain >> 8);
        }
    }
    return true;
}

/* Counts each node's partners, or else fills them in from the end of its place. False at a unit that
 * has several letters against none, or a node that is no n-gram, which ter_align might yet reach. */
static bool go_through_units(builder *work, bool fills) {
    const ter_table *table = work->table;
    bool turned = work->result->rows == TER_RIGHT;
    for (uint32_t slot = 0; slot < table->unit_count; slot++) {
        uint32_t left = table->units[slot].left;
        if (left >= table->grams[TER_LEFT].node_count) continue;
        uint32_t right = slot - table->rows[left], nodes[2] = {turned ? right : left, turned ? left : right};
        if (right >= table->grams[TER_RIGHT].node_count) continue;
        measure sizes[2] = {work->measures[0][nodes[0]], work->measures[1][nodes[1]]};
        int gain = sizes[0].gaps + sizes[1].gaps - table->units[slot].cost, owner = sizes[0].size < 2;
        if (sizes[0].size < 0 || sizes[1].size < 0) return false;
        if (sizes[owner].size < 2 || gain <= 0) continue;
        if (sizes[!owner].size == 0) return false;
        ter_gains_node *node = &work->result->nodes[owner][nodes[owner]];
        if (fills)
            work->result->partners[--node->first_partner] =
                (ter_partner)sizes[!owner].size << 32 | (ter_partner)gain << 16 | nodes[!owner];
        else if (++work->partner_count <= UINT16_MAX)
            node->partner_count++;
    }
    return true;
}

static bool list_partners(builder *work) {
    if (!go_through_units(work, false) || work->partner_count > UINT16_MAX) return false;
    uint16_t total = 0;
    for (int side = 0; side < 2; side++) {
        for (uint32_t at = work->grams[side]->alphabet_size + 1; at < work->grams[side]->node_count; at++) {
            ter_gains_node *node = &work->result->nodes[side][at];
            node->first_partner = total += node->partner_count;
        }
    }
    work->result->partners = calloc((size_t)total + TER_PARTNERS_AT_ONCE, sizeof(ter_partner));
    return work->result->partners && go_through_units(work, true);
}

static void release(ter_layout *layout) {
    ter_gain_table *table = (ter_gain_table *)layout;
    if (!table || table == &unsuited) return;
    free(table->nodes[0]);
    free(table->nodes[1]);
    free(table->partners);
    free(table->planes);
    free(table);
}

static ter_layout *build(const ter_table *table) {
    builder work = {.table = table, .result = calloc(1, sizeof(ter_gain_table))};
    if (!work.result) return &unsuited.layout;
    ter_side rows = work.result->rows =
        letter_count(&table->grams[TER_RIGHT]) > letter_count(&table->grams[TER_LEFT]);
    work.grams[0] = &table->grams[rows];
    work.grams[1] = &table->grams[!rows];
    bool suits = table->unknown_letter == 0 && table->indel <= DEAREST_GAP &&
                 table->same <= table->substitution && letter_count(work.grams[1]) < TER_MOST_CODES &&
                 read_side(&work, 0) && read_side(&work, 1) && lay_planes(&work) && list_partners(&work);
    free(work.measures[0]);
    free(work.measures[1]);
    if (suits)
        work.result->layout.release = release;
    else
        release((ter_layout *)work.result);
    return suits ? &work.result->layout : &unsuited.layout;
}

const ter_gain_table *ter_gain_table_of(const ter_model *model, const ter_table *table) {
    _Atomic(ter_layout *) *place = &model->layouts[table - model->tables];
    ter_layout *found = atomic_load_explicit(place, memory_order_acquire);
    if (!found) {
        ter_layout *built = build(table);
        if (atomic_compare_exchange_strong(place, &found, built))
            found = built;
        else
            release(built);
    }
    return found == &unsuited.layout ? NULL : (const ter_gain_table *)found;
}
