/* What makes a spelling less fit to show. */
#ifndef TER_LINKAGE_BLEMISHES_H
#define TER_LINKAGE_BLEMISHES_H

#include "columns/column.h"

#define TER_WORST_BLEMISHES 128 /* more than any spelling has */

/* The lower, the fitter. 0 for a null. */
int ter_blemishes(ter_text name);

#endif
