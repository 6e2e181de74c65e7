/* The entry point: adds the functions to the database that ran LOAD. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bindings/duckdb/engine.h"
#include "bindings/duckdb/functions.h"
#include "bindings/duckdb/jobs.h"
#include "bindings/duckdb/source.h"
#include "bindings/duckdb/vectors.h"

#define MESSAGE_SIZE 256

/* One function in one database. DuckDB frees it when the database closes. */
typedef struct {
    const ter_sql_function *function;
    ter_engine *engine;
} binding;

static void unbind(void *bound) {
    ter_engine_let_go(((binding *)bound)->engine);
    free(bound);
}

static void run(duck_call *call, duck_chunk *arguments, duck_vector *result) {
    const binding *bound = duck.scalar_function_get_extra_info(call);
    ter_workspace *workspace = ter_engine_borrow(bound->engine);
    ter_status status =
        workspace ? ter_sql_run(bound->function, workspace, arguments, result) : TER_NO_MEMORY;
    if (workspace) ter_engine_give_back(bound->engine, workspace);
    if (status == TER_OK) return;

    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s: %s", bound->function->name, ter_status_text(status));
    duck.scalar_function_set_error(call, message);
}

static duck_type *create_type(ter_sql_type type) {
    static const duck_type_id IDS[] = {
        [TER_SQL_BOOLEAN] = DUCK_BOOLEAN,
        [TER_SQL_DOUBLE] = DUCK_DOUBLE,
        [TER_SQL_TEXT] = DUCK_VARCHAR,
        [TER_SQL_KEYS] = DUCK_BIGINT,
    };
    duck_type *plain = duck.create_logical_type(IDS[type]);
    return type == TER_SQL_KEYS ? ter_list_type(plain) : plain;
}

static bool add_overload(duck_overloads *overloads, const ter_sql_function *function, ter_engine *engine) {
    binding *bound = malloc(sizeof *bound);
    if (!bound) return false;
    *bound = (binding){function, ter_engine_hold(engine)};

    duck_function *created = duck.create_scalar_function();
    duck.scalar_function_set_name(created, function->name);
    for (int name = 0; name < function->name_count; name++)
        ter_add_parameter(created, create_type(TER_SQL_TEXT));
    if (function->takes_threshold) ter_add_parameter(created, create_type(TER_SQL_DOUBLE));
    ter_set_result(created, create_type(function->result));
    duck.scalar_function_set_extra_info(created, bound, unbind);
    duck.scalar_function_set_function(created, run);
    bool added = duck.add_scalar_function_to_set(overloads, created) == DUCK_SUCCESS;
    duck.destroy_scalar_function(&created);
    return added;
}

static bool add_functions(duck_database *database, ter_engine *engine) {
    duck_connection *connection;
    if (duck.connect(database, &connection) != DUCK_SUCCESS) return false;
    bool added = true;
    for (const ter_sql_function *function = TER_SQL_FUNCTIONS; added && function->name;) {
        const char *name = function->name;
        duck_overloads *overloads = duck.create_scalar_function_set(name);
        for (; added && function->name && strcmp(function->name, name) == 0; function++)
            added = add_overload(overloads, function, engine);
        added = added && duck.register_scalar_function_set(connection, overloads) == DUCK_SUCCESS;
        duck.destroy_scalar_function_set(&overloads);
    }
    added = added && ter_add_jobs(connection, engine);
    /* Where a database may not be attached, the scalar functions still work. */
    if (added && ter_engine_macros(engine)) duck.query(connection, ter_engine_macros(engine), NULL);
    duck.disconnect(&connection);
    return added;
}

static void report_model(duck_load *load, const duck_access *access, ter_status status) {
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s. Run `translit-er install duckdb`, and then LOAD translit_er.",
             status == TER_MODEL_FOREIGN ? "this file holds no model" : ter_status_text(status));
    access->fail(load, status == TER_NO_MEMORY ? ter_status_text(status) : message);
}

TER_EXPORTED bool translit_er_init_c_api(duck_load *load, const duck_access *access) {
    if (!duck_bind(load, access)) return false;
    duck_database **database = access->database(load);
    if (!database) return false;

    ter_engine *engine;
    ter_status status = ter_engine_open(&engine);
    if (status != TER_OK) {
        report_model(load, access, status);
        return false;
    }
    bool added = add_functions(*database, engine);
    ter_engine_let_go(engine);
    if (!added) access->fail(load, "the translit_ functions could not be added to this database");
    return added;
}
