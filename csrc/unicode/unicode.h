/* Classes, normal forms and case of any text. */
#ifndef TER_UNICODE_H
#define TER_UNICODE_H

#include "job/memory.h"

typedef enum {
    TER_IS_LETTER_OR_MARK = 1 << 0,
    TER_IS_CAPITAL = 1 << 1,
    TER_IS_SMALL = 1 << 2,
    TER_IS_LATIN = 1 << 3,
    TER_IS_INVISIBLE = 1 << 4,
    TER_IS_ALPHANUMERIC = 1 << 5,
    TER_IS_DIGIT = 1 << 6,
    TER_IS_SPACE = 1 << 7
} ter_class;

/* Its ter_class bits. */
unsigned ter_classes_of(uint32_t character);

/* For a character that TER_IS_DIGIT. */
int ter_digit_value(uint32_t digit);

/* Takes the first character off a text that has one. A byte that is no UTF-8 stands for itself. */
uint32_t ter_take_character(ter_text *text);

size_t ter_count_characters(ter_text text);

void ter_append_character(ter_job *job, ter_list *bytes, uint32_t character);

/* Replaces the list by the text's characters in the normal form NFKC, a uint32_t each. */
void ter_compatible_form(ter_job *job, ter_text text, ter_list *characters);

/* Replaces the list's bytes, and returns them. */
ter_text ter_fold_case(ter_job *job, ter_text text, ter_list *bytes);

static inline ter_text ter_text_in(const ter_list *bytes) {
    return (ter_text){bytes->items ? bytes->items : "", bytes->count};
}

#endif
