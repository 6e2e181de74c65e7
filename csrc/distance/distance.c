#include "distance/distance.h"

#include <stdlib.h>

#include "align/align.h"

static bool encode_name(const ter_table *table, ter_side side, const ter_name *name,
                        ter_distance_memory *memory, ter_encoded *encoded) {
    size_t places = (size_t)name->length + 1, stride = (size_t)table->grams[side].longest + 1;
    if (!ter_buffer_reserve(&memory->places[side], places * sizeof(ter_place)) ||
        !ter_buffer_reserve(&memory->nodes[side], places * stride * sizeof(uint16_t)))
        return false;
    *encoded = (ter_encoded){.places = memory->places[side].data, .nodes = memory->nodes[side].data};
    ter_encode(table, side, name->letters, name->length, encoded);
    return true;
}

ter_status ter_align_names(const ter_model *model, const ter_name *a, const ter_name *b,
                           ter_distance_memory *memory, ter_cost *cost, int *step_count) {
    bool swapped = ter_name_precedes(b, a);
    const ter_name *first = swapped ? b : a, *second = swapped ? a : b;
    const ter_table *table = ter_model_table(model, TER_DISTANCE, first->script, second->script);
    if (!step_count && (*cost = ter_quick_distance(model, table, first, second, &memory->quick)) >= 0)
        return TER_OK;

    size_t rows = (size_t)first->length + 1, columns = (size_t)second->length + 1;
    ter_encoded left, right;
    if (!encode_name(table, TER_LEFT, first, memory, &left) ||
        !encode_name(table, TER_RIGHT, second, memory, &right) ||
        !ter_buffer_reserve(&memory->cells, rows * columns * sizeof(ter_cost)))
        return TER_NO_MEMORY;
    *cost = ter_align(table, &left, &right, memory->cells.data);
    if (!step_count) return TER_OK;

    if (!ter_buffer_reserve(&memory->steps, (rows + columns) * sizeof(ter_step))) return TER_NO_MEMORY;
    *step_count =
        ter_trace(table, &left, &right, memory->cells.data, left.length, right.length, memory->steps.data);
    if (swapped) ter_swap_sides(memory->steps.data, *step_count);
    return TER_OK;
}

void ter_distance_memory_free(ter_distance_memory *memory) {
    for (int side = 0; side < 2; side++) {
        free(memory->places[side].data);
        free(memory->nodes[side].data);
    }
    free(memory->cells.data);
    free(memory->steps.data);
}
