/* The C API flattens constant and dictionary vectors, so repeats are found by their text. */
#include "workspace.h"

#include <stdlib.h>
#include <string.h>

#define SLOT_BITS 6 /* for each argument */
#define SLOTS (TER_NAME_ARGUMENTS << SLOT_BITS)
#define MAX_TEXT_SIZE (4 * TER_MAX_CHARACTERS)

/* The text that a slot's name was read from. */
struct ter_memo {
    bool filled;
    size_t size;
    char text[MAX_TEXT_SIZE];
};

static size_t name_stride(void) { return (ter_name_size() + 7) / 8 * 8; }

ter_workspace *ter_workspace_new(const ter_model *model) {
    ter_workspace *workspace = malloc(sizeof *workspace);
    if (!workspace) return NULL;
    *workspace = (ter_workspace){.model = model,
                                 .scratch = ter_scratch_new(),
                                 .memos = calloc(SLOTS, sizeof *workspace->memos),
                                 .names = malloc(SLOTS * name_stride())};
    if (workspace->scratch && workspace->memos && workspace->names) return workspace;
    ter_workspace_free(workspace);
    return NULL;
}

void ter_workspace_free(ter_workspace *workspace) {
    ter_scratch_free(workspace->scratch);
    free(workspace->memos);
    free(workspace->names);
    free(workspace);
}

static size_t slot_of(int argument, const char *text, size_t size) {
    uint32_t hash = 0;
    for (size_t at = 0; at < size; at++) hash = hash * 31 + (unsigned char)text[at];
    return (size_t)argument << SLOT_BITS | hash * 0x9e3779b1u >> (32 - SLOT_BITS);
}

ter_status ter_workspace_read(ter_workspace *workspace, int argument, const char *text, size_t size,
                              const ter_name **name) {
    if (size > MAX_TEXT_SIZE) return TER_TOO_LONG;
    size_t slot = slot_of(argument, text, size);
    struct ter_memo *memo = &workspace->memos[slot];
    ter_name *prepared = (ter_name *)(workspace->names + slot * name_stride());
    *name = prepared;
    if (memo->filled && memo->size == size && memcmp(memo->text, text, size) == 0) return TER_OK;

    ter_status status = ter_name_read(workspace->model, text, size, prepared);
    memo->filled = status == TER_OK;
    memo->size = size;
    memcpy(memo->text, text, size);
    return status;
}
