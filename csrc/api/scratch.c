#include "api/scratch.h"

#include <stdlib.h>

ter_scratch *ter_scratch_new(void) { return calloc(1, sizeof(ter_scratch)); }

void ter_scratch_free(ter_scratch *scratch) {
    if (!scratch) return;
    ter_distance_memory_free(&scratch->distance);
    free(scratch->json.data);
    free(scratch);
}
