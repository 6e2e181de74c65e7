/* From a fuzzer's bytes to the kernel's arguments. */
#include "harness.h"

void *exact_copy(const void *bytes, size_t size) {
    void *copy = malloc(size);
    assert(copy);
    return memcpy(copy, bytes, size);
}

ter_model *load_model(const char *path) {
    ter_model *mapped, *model;
    size_t size;
    assert(ter_model_open(path, &mapped) == TER_OK);
    const void *bytes = ter_model_bytes(mapped, &size);
    assert(ter_model_view(exact_copy(bytes, size), size, &model) == TER_OK);
    ter_model_close(mapped);
    return model;
}

text take_line(text *rest) {
    const char *end = memchr(rest->start, '\n', rest->size);
    text line = {rest->start, end ? (size_t)(end - rest->start) : rest->size};
    size_t taken = line.size + (end != NULL);
    *rest = (text){rest->start + taken, rest->size - taken};
    return line;
}

ter_name *read_name(ter_name_parser *reader, const ter_model *model, text written, int filling,
                    ter_status *status) {
    ter_name *name = malloc(ter_name_size());
    char *copy = exact_copy(written.start, written.size);
    assert(name);
    *status = reader(model, copy, written.size, memset(name, filling, ter_name_size()));
    free(copy);
    return name;
}
