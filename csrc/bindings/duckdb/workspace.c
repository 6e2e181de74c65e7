/* The C API flattens constant and dictionary vectors, so repeats are found by their text. */
#include "bindings/duckdb/workspace.h"

#include <stdlib.h>
#include <string.h>

#define MAX_TEXT_SIZE (4 * TER_MAX_CHARACTERS)

/* The text that an argument's name was read from. */
struct ter_memo {
    bool is_filled, is_only_letters;
    size_t size;
    char text[MAX_TEXT_SIZE];
};

static size_t name_stride(void) { return (ter_name_size() + 7) / 8 * 8; }

ter_workspace *ter_workspace_new(const ter_model *model) {
    ter_workspace *workspace = malloc(sizeof *workspace);
    if (!workspace) return NULL;
    *workspace = (ter_workspace){.model = model,
                                 .scratch = ter_scratch_new(),
                                 .memos = calloc(TER_NAME_ARGUMENTS, sizeof *workspace->memos),
                                 .names = malloc(TER_NAME_ARGUMENTS * name_stride())};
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

ter_status ter_workspace_read(ter_workspace *workspace, int argument, bool only_letters, const char *text,
                              size_t size, const ter_name **name) {
    if (size > MAX_TEXT_SIZE) return TER_TOO_LONG;
    struct ter_memo *memo = &workspace->memos[argument];
    ter_name *prepared = (ter_name *)(workspace->names + (size_t)argument * name_stride());
    *name = prepared;
    if (memo->is_filled && memo->size == size && memo->is_only_letters == only_letters &&
        memcmp(memo->text, text, size) == 0)
        return TER_OK;

    ter_status status =
        (only_letters ? ter_name_parse_letters : ter_name_parse)(workspace->model, text, size, prepared);
    memo->is_filled = status == TER_OK;
    memo->is_only_letters = only_letters;
    memo->size = size;
    memcpy(memo->text, text, size);
    return status;
}
