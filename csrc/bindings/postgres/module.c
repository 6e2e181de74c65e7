/* Loading the library, and its one setting. */
#include "bindings/postgres/extension.h"

#include "miscadmin.h"
#include "utils/guc.h"

PG_MODULE_MAGIC;

double ter_pg_threshold = TER_DEFAULT_THRESHOLD;

PGDLLEXPORT void _PG_init(void);

void _PG_init(void) {
    DefineCustomRealVariable("translit_er.threshold", "The lowest score that the %~ operator accepts.", NULL,
                             &ter_pg_threshold, TER_DEFAULT_THRESHOLD, 0, 1, PGC_USERSET, 0, NULL, NULL,
                             NULL);
    MarkGUCPrefixReserved("translit_er");

    /* Connections then inherit a model that is already checked. A bad one must not stop the server. */
    if (process_shared_preload_libraries_in_progress) ter_pg_map_model(WARNING);
}
