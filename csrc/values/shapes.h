/* Takes text apart by its shape.
 *
 * In a shape, # is a digit, @ a letter of any script, and [abc] or [a-c] one of those bytes. Any other byte
 * stands for itself. A ? after one of these makes it optional, a * repeats it, and both take all they can. A
 * | parts several shapes. */
#ifndef TER_SHAPES_H
#define TER_SHAPES_H

#include <string.h>

#include "unicode/unicode.h"
#include "values/word_lists.h"

/* Whether the whole text has one of the shapes. */
bool ter_fits(ter_text text, const char *shapes);

/* Takes off the text's start, if it has one of the shapes. The first that fits counts. Returns its size. */
size_t ter_skip(ter_text *text, const char *shapes);

/* The same, but it returns what it took. */
ter_text ter_take(ter_text *text, const char *shapes);

static inline bool ter_starts_with(ter_text text, const char *shapes) { return ter_skip(&text, shapes); }

/* Whether one of the shapes starts anywhere. */
bool ter_holds(ter_text text, const char *shapes);

/* Of its leading digits, which must be few. 0 without any. */
int ter_number_in(ter_text text);

/* A letter, a digit or an underscore. */
bool ter_is_word_character(uint32_t character);

/* Whether no word goes on across this place. */
bool ter_is_word_edge(ter_text text, size_t place);

/* The word's number, or 0. */
int ter_number_listed(const ter_word_list *list, ter_text word);

static inline ter_text ter_text_of(const char *string) { return (ter_text){string, strlen(string)}; }

static inline ter_text ter_before(ter_text text, size_t place) { return (ter_text){text.bytes, place}; }

static inline ter_text ter_from(ter_text text, size_t place) {
    return (ter_text){text.bytes + place, text.size - place};
}

#endif
