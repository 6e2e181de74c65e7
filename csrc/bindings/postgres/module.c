/* Loading the library, and its settings. */
#include "bindings/postgres/extension.h"

#include <limits.h>

#include "miscadmin.h"
#include "utils/guc.h"

PG_MODULE_MAGIC;

#define DEFAULT_DEDUPE_MEMORY (1024 * 1024)

double ter_pg_threshold = TER_DEFAULT_THRESHOLD;
int ter_pg_dedupe_memory = DEFAULT_DEDUPE_MEMORY;

PGDLLEXPORT void _PG_init(void);

void _PG_init(void) {
    DefineCustomRealVariable("translit_er.threshold", "The lowest score that the %~ operator accepts.", NULL,
                             &ter_pg_threshold, TER_DEFAULT_THRESHOLD, 0, 1, PGC_USERSET, 0, NULL, NULL,
                             NULL);
    DefineCustomIntVariable("translit_er.dedupe_memory",
                            "The most memory that one call of translit_dedupe may take.", NULL,
                            &ter_pg_dedupe_memory, DEFAULT_DEDUPE_MEMORY, 1024, MAX_KILOBYTES, PGC_USERSET,
                            GUC_UNIT_KB, NULL, NULL, NULL);
    MarkGUCPrefixReserved("translit_er");

    /* Connections then inherit a model that is already checked. A bad one must not stop the server. */
    if (process_shared_preload_libraries_in_progress) ter_pg_map_model(WARNING);
}
