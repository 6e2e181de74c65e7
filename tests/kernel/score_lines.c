/* Prints the code in use, and then the bits of the score, weight and distance of each two lines. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "translit_er.h"

static bool read_name(const ter_model *model, ter_name *name) {
    char line[4 * TER_MAX_CHARACTERS + 2];
    return fgets(line, sizeof line, stdin) && ter_name_parse(model, line, strlen(line) - 1, name) == TER_OK;
}

int main(int count, char **arguments) {
    ter_model *model;
    ter_name *a = malloc(ter_name_size()), *b = malloc(ter_name_size());
    ter_scratch *scratch = ter_scratch_new();
    if (count != 2 || ter_model_open(arguments[1], &model) != TER_OK) return 1;
    puts(ter_model_cpu(model));
    while (read_name(model, a) && read_name(model, b)) {
        double numbers[3] = {ter_sim(model, a, b, scratch), ter_weight(model, a, b, scratch)};
        uint64_t bits[3];
        if (ter_distance(model, a, b, scratch, &numbers[2]) != TER_OK) return 1;
        memcpy(bits, numbers, sizeof bits);
        printf("%" PRIx64 " %" PRIx64 " %" PRIx64 "\n", bits[0], bits[1], bits[2]);
    }
    return 0;
}
