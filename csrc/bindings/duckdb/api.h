/* The part of DuckDB's stable C API that the extension calls, so that building needs no DuckDB. */
#ifndef TER_DUCKDB_API_H
#define TER_DUCKDB_API_H

#include <stdbool.h>
#include <stdint.h>

/* The footer that setup.py writes names the same version. */
#define DUCK_API_VERSION "v1.2.0"
#define DUCK_SUCCESS 0
#define DUCK_INLINE_SIZE 12

typedef struct duck_load duck_load;
typedef struct duck_database duck_database;
typedef struct duck_connection duck_connection;
typedef struct duck_type duck_type;
typedef struct duck_function duck_function;
typedef struct duck_overloads duck_overloads;
typedef struct duck_call duck_call;
typedef struct duck_chunk duck_chunk;
typedef struct duck_vector duck_vector;

typedef enum { DUCK_BOOLEAN = 1, DUCK_BIGINT = 5, DUCK_DOUBLE = 11, DUCK_VARCHAR = 17 } duck_type_id;

/* A VARCHAR. Text of up to DUCK_INLINE_SIZE bytes is held in place. */
typedef union {
    struct {
        uint32_t size;
        char text[DUCK_INLINE_SIZE];
    } near;
    struct {
        uint32_t size;
        char prefix[4];
        const char *text;
    } far;
} duck_string;

/* A list's place in its vector's child. */
typedef struct {
    uint64_t offset, length;
} duck_list;

/* What DuckDB hands to the entry point. */
typedef struct {
    void (*fail)(duck_load *, const char *message);
    duck_database **(*database)(duck_load *);
    const void *(*api)(duck_load *, const char *version);
} duck_access;

typedef void duck_callback(duck_call *, duck_chunk *arguments, duck_vector *result);

/* Each entry's slot in DuckDB's table, its result, its name there less "duckdb_", and its parameters. */
#define DUCK_ENTRIES(X)                                                                                      \
    X(3, int, connect, duck_database *, duck_connection **)                                                  \
    X(6, void, disconnect, duck_connection **)                                                               \
    X(13, int, query, duck_connection *, const char *, void *)                                               \
    X(156, duck_type *, create_logical_type, duck_type_id)                                                   \
    X(159, duck_type *, create_list_type, duck_type *)                                                       \
    X(163, duck_type *, create_struct_type, duck_type **, const char **, uint64_t)                           \
    X(184, void, destroy_logical_type, duck_type **)                                                         \
    X(190, duck_vector *, data_chunk_get_vector, duck_chunk *, uint64_t)                                     \
    X(191, uint64_t, data_chunk_get_size, duck_chunk *)                                                      \
    X(194, void *, vector_get_data, duck_vector *)                                                           \
    X(195, uint64_t *, vector_get_validity, duck_vector *)                                                   \
    X(196, void, vector_ensure_validity_writable, duck_vector *)                                             \
    X(198, void, vector_assign_string_element_len, duck_vector *, uint64_t, const char *, uint64_t)          \
    X(199, duck_vector *, list_vector_get_child, duck_vector *)                                              \
    X(200, uint64_t, list_vector_get_size, duck_vector *)                                                    \
    X(201, int, list_vector_set_size, duck_vector *, uint64_t)                                               \
    X(202, int, list_vector_reserve, duck_vector *, uint64_t)                                                \
    X(203, duck_vector *, struct_vector_get_child, duck_vector *, uint64_t)                                  \
    X(209, duck_function *, create_scalar_function, void)                                                    \
    X(210, void, destroy_scalar_function, duck_function **)                                                  \
    X(211, void, scalar_function_set_name, duck_function *, const char *)                                    \
    X(215, void, scalar_function_add_parameter, duck_function *, duck_type *)                                \
    X(216, void, scalar_function_set_return_type, duck_function *, duck_type *)                              \
    X(217, void, scalar_function_set_extra_info, duck_function *, void *, void (*)(void *))                  \
    X(218, void, scalar_function_set_function, duck_function *, duck_callback *)                             \
    X(219, int, register_scalar_function, duck_connection *, duck_function *)                                \
    X(220, void *, scalar_function_get_extra_info, duck_call *)                                              \
    X(221, void, scalar_function_set_error, duck_call *, const char *)                                       \
    X(222, duck_overloads *, create_scalar_function_set, const char *)                                       \
    X(223, void, destroy_scalar_function_set, duck_overloads **)                                             \
    X(224, int, add_scalar_function_to_set, duck_overloads *, duck_function *)                               \
    X(225, int, register_scalar_function_set, duck_connection *, duck_overloads *)

#define DUCK_DECLARE(slot, result, name, ...) result (*name)(__VA_ARGS__);
typedef struct {
    DUCK_ENTRIES(DUCK_DECLARE)
} duck_api;

/* Filled by the first load in a process, and constant from then on. */
extern duck_api duck;

/* False if this DuckDB lacks the API's version, which it then reports itself. */
bool duck_bind(duck_load *load, const duck_access *access);

#endif
