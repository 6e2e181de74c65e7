/* What the fuzzers share. tools/fuzz.sh builds and runs them. */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#include "text/name.h"

/* libFuzzer's own mutations. Returns the new size. */
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

typedef struct {
    const char *start;
    size_t size;
} text;

/* A heap block of exactly this size, so that ASan sees a read of one byte more. */
void *exact_copy(const void *bytes, size_t size);

/* A model that tests/fuzz/seeds.py has put in the working folder. It stays open. */
ter_model *load_model(const char *path);

/* Takes the text up to the next line feed, or all of it. */
text take_line(text *rest);

/* Reads into new memory that is full of `filling`, on which nothing may depend. The caller frees it. */
ter_name *read_name(ter_name_parser *reader, const ter_model *model, text written, int filling,
                    ter_status *status);

/* The number of characters before the first fault, by the C library's decoder. */
size_t count_characters(text written, bool *is_utf8);

bool is_json(const char *json, size_t size);

/* Changes text by whole characters, which changes of single bytes seldom leave valid. */
size_t mutate_text(uint8_t *data, size_t size, size_t most, unsigned seed);

/* These hold under any model that loads. */
void check_name(const ter_model *model, const ter_name *name);
void check_pair(ter_model *model, text a, text b);

#endif
