#include "bindings/duckdb/api.h"

#include <pthread.h>

typedef void (*any_entry)(void);

duck_api duck;

#define DUCK_BIND(slot, result, name, ...) duck.name = (result (*)(__VA_ARGS__))table[slot];

bool duck_bind(duck_load *load, const duck_access *access) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    const any_entry *table = access->api(load, DUCK_API_VERSION);
    if (!table) return false;
    /* Only once: other databases may be running queries. */
    pthread_mutex_lock(&lock);
    if (!duck.connect) {
        DUCK_ENTRIES(DUCK_BIND)
    }
    pthread_mutex_unlock(&lock);
    return true;
}
