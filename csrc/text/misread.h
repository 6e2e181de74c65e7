/* Letters that came as something else: a digit from OCR, a question mark, or an unassigned code point. */
#ifndef TER_MISREAD_H
#define TER_MISREAD_H

#include "text/name.h"

/* Makes letters of those that stand within words. */
void ter_mend_misread_letters(const ter_model *model, ter_folded *text);

/* The name with each word that has lost letters replaced by a word of the other that fits it, or else by the
 * commonest that does. `other` may be NULL. The result is written to `room`, which may be the name itself. */
const ter_name *ter_restore_lost_letters(const ter_model *model, const ter_name *name, const ter_name *other,
                                         ter_name *room);

#endif
