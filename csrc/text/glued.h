/* Titles that are written in one word with the name, as in นายสมชาย and 王建明先生. */
#ifndef TER_GLUED_H
#define TER_GLUED_H

#include "text/name.h"

/* Makes a word of one that starts or ends the name. */
void ter_part_glued_title(const ter_model *model, ter_name *name);

#endif
