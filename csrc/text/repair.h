/* Undoing what files and machines did to a name's characters, before they are folded. */
#ifndef TER_REPAIR_H
#define TER_REPAIR_H

#include "text/folding.h"

/* Reads HTML's and TeX's escapes, mojibake and a passport's machine-readable line. The text never grows. */
void ter_repair(const ter_model *model, ter_characters *text);

#endif
