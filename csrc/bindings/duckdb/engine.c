/* Workspaces are pooled, not thread-local: a client's threads outlive the database and its model. */
#include "bindings/duckdb/engine.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "bindings/duckdb/source.h"

struct ter_engine {
    atomic_int holders;
    ter_source source;
    ter_model *model;
    pthread_mutex_t lock;
    ter_workspace *idle;
};

ter_status ter_engine_open(ter_engine **result) {
    ter_engine *engine = calloc(1, sizeof *engine);
    if (!engine || pthread_mutex_init(&engine->lock, NULL) != 0) {
        free(engine);
        return TER_NO_MEMORY;
    }
    atomic_init(&engine->holders, 1);
    ter_status status = ter_source_read(&engine->source);
    if (status == TER_OK)
        status = ter_model_view(engine->source.model, engine->source.model_size, &engine->model);
    if (status == TER_OK)
        *result = engine;
    else
        ter_engine_let_go(engine);
    return status;
}

ter_engine *ter_engine_hold(ter_engine *engine) {
    atomic_fetch_add(&engine->holders, 1);
    return engine;
}

void ter_engine_let_go(ter_engine *engine) {
    if (atomic_fetch_sub(&engine->holders, 1) > 1) return;
    while (engine->idle) {
        ter_workspace *workspace = engine->idle;
        engine->idle = workspace->next;
        ter_workspace_free(workspace);
    }
    ter_model_close(engine->model);
    free(engine->source.memory);
    pthread_mutex_destroy(&engine->lock);
    free(engine);
}

const ter_model *ter_engine_model(const ter_engine *engine) { return engine->model; }

const char *ter_engine_macros(const ter_engine *engine) { return engine->source.macros; }

ter_workspace *ter_engine_borrow(ter_engine *engine) {
    pthread_mutex_lock(&engine->lock);
    ter_workspace *workspace = engine->idle;
    if (workspace) engine->idle = workspace->next;
    pthread_mutex_unlock(&engine->lock);
    return workspace ? workspace : ter_workspace_new(engine->model);
}

void ter_engine_give_back(ter_engine *engine, ter_workspace *workspace) {
    pthread_mutex_lock(&engine->lock);
    workspace->next = engine->idle;
    engine->idle = workspace;
    pthread_mutex_unlock(&engine->lock);
}
