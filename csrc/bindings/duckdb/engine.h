/* What the functions of one database share: its model and its idle workspaces. Thread-safe. */
#ifndef TER_DUCKDB_ENGINE_H
#define TER_DUCKDB_ENGINE_H

#include "bindings/duckdb/workspace.h"

typedef struct ter_engine ter_engine;

/* The caller is the engine's first holder. */
ter_status ter_engine_open(ter_engine **engine);

/* The last holder to let go frees the engine. */
ter_engine *ter_engine_hold(ter_engine *engine);
void ter_engine_let_go(ter_engine *engine);

const ter_model *ter_engine_model(const ter_engine *engine);

/* As in ter_source. */
const char *ter_engine_macros(const ter_engine *engine);

/* A workspace that no other thread has, or NULL when out of memory. */
ter_workspace *ter_engine_borrow(ter_engine *engine);
void ter_engine_give_back(ter_engine *engine, ter_workspace *workspace);

#endif
