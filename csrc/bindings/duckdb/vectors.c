#include "bindings/duckdb/vectors.h"

bool ter_is_null(duck_vector *vector, uint64_t row) {
    const uint64_t *validity = duck.vector_get_validity(vector);
    return validity && !(validity[row / 64] >> row % 64 & 1);
}

ter_text ter_text_at(duck_vector *vector, uint64_t row) {
    const duck_string *text = (const duck_string *)duck.vector_get_data(vector) + row;
    return ter_is_null(vector, row) ? (ter_text){NULL, 0} : (ter_text){ter_bytes_of(text), text->near.size};
}

duck_list ter_list_at(duck_vector *vector, uint64_t row) {
    return ter_is_null(vector, row) ? (duck_list){0, 0}
                                    : ((const duck_list *)duck.vector_get_data(vector))[row];
}

void ter_put_null(duck_vector *vector, uint64_t row) {
    duck.vector_ensure_validity_writable(vector);
    duck.vector_get_validity(vector)[row / 64] &= ~(UINT64_C(1) << row % 64);
}

void ter_put_text(duck_vector *vector, uint64_t row, ter_text text) {
    duck.vector_assign_string_element_len(vector, row, text.bytes ? text.bytes : "", text.size);
    if (!text.bytes) ter_put_null(vector, row);
}

bool ter_make_list(duck_vector *vector, uint64_t row, uint64_t count, uint64_t *first) {
    *first = duck.list_vector_get_size(vector);
    ((duck_list *)duck.vector_get_data(vector))[row] = (duck_list){*first, count};
    return duck.list_vector_reserve(vector, *first + count) == DUCK_SUCCESS &&
           duck.list_vector_set_size(vector, *first + count) == DUCK_SUCCESS;
}

duck_type *ter_list_type(duck_type *item) {
    duck_type *list = duck.create_list_type(item);
    duck.destroy_logical_type(&item);
    return list;
}

duck_type *ter_struct_type(duck_type **fields, const char **names, uint64_t count) {
    duck_type *made = duck.create_struct_type(fields, names, count);
    while (count) duck.destroy_logical_type(&fields[--count]);
    return made;
}

void ter_add_parameter(duck_function *function, duck_type *type) {
    duck.scalar_function_add_parameter(function, type);
    duck.destroy_logical_type(&type);
}

void ter_set_result(duck_function *function, duck_type *type) {
    duck.scalar_function_set_return_type(function, type);
    duck.destroy_logical_type(&type);
}
