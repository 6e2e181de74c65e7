/* What a word keeps of the marks that folding takes off its Latin letters. */
#ifndef TER_MARKS_H
#define TER_MARKS_H

#include "text/name.h"

/* The marked letters of a name that is being split, in rising order. */
typedef struct {
    int count;
    struct {
        uint16_t at, marks;
    } letters[TER_MAX_CHARACTERS];
} ter_marked;

static inline void ter_note_marks(ter_marked *marked, int at, uint16_t marks) {
    if (!(marks & TER_MARKED_LETTER) || marked->count == TER_MAX_CHARACTERS) return;
    marked->letters[marked->count].at = (uint16_t)at;
    marked->letters[marked->count++].marks = marks & TER_MARK_BITS;
}

/* Gives the words their marks. They need their hashes. */
void ter_mark_words(const ter_model *model, const ter_marked *marked, ter_name *name);

/* Whether the words differ, but not once their marked letters are written out, as Müller and Mueller. */
static inline bool ter_is_respelling(const ter_name *a, const ter_word *of_a, const ter_name *b,
                                     const ter_word *of_b) {
    (void)a, (void)b;
    return of_a->written_out != of_b->written_out && of_a->hash != of_b->hash &&
           ((uint32_t)of_a->hash ^ of_a->written_out) == ((uint32_t)of_b->hash ^ of_b->written_out);
}

#endif
