/* One thread's working memory, which remembers each argument's last name. */
#ifndef TER_DUCKDB_WORKSPACE_H
#define TER_DUCKDB_WORKSPACE_H

#include "translit_er.h"

#define TER_NAME_ARGUMENTS 2

typedef struct ter_workspace {
    const ter_model *model;
    ter_scratch *scratch;
    struct ter_memo *memos;
    char *names;
    struct ter_workspace *next; /* among the idle ones */
} ter_workspace;

/* NULL when out of memory. */
ter_workspace *ter_workspace_new(const ter_model *model);
void ter_workspace_free(ter_workspace *workspace);

/* The prepared name, valid until the next read for the same argument. */
ter_status ter_workspace_read(ter_workspace *workspace, int argument, bool only_letters, const char *text,
                              size_t size, const ter_name **name);

#endif
