/* Three lines: a digit that chooses a sound model, and two names. */
#include "harness.h"

static const char *const PATHS[] = {"shipped.model", "random0.model", "random1.model"};
#define MODELS (sizeof PATHS / sizeof *PATHS)

static ter_model *models[MODELS];

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text rest = {(const char *)data, size};
    size_t choice = take_line(&rest).size ? data[0] % MODELS : 0;
    if (!models[choice]) models[choice] = load_model(PATHS[choice]);
    text first = take_line(&rest);
    check_pair(models[choice], first, rest);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    const size_t kept = sizeof "0\n" - 1;
    if (size <= kept || most <= kept) return LLVMFuzzerMutate(data, size, most);
    return kept + mutate_text(data + kept, size - kept, most - kept, seed);
}
