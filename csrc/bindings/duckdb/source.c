/* An installed file is the library, the model, a label and DuckDB's footer, in that order. Being one
 * file, it survives INSTALL and copying, and the code never meets another release's model. */
#define _GNU_SOURCE
#include "bindings/duckdb/source.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FOOTER_SIZE 512
#define LABEL_MAGIC "TERMODEL"

typedef struct {
    uint64_t model_size;
    char magic[8];
} label;

static struct {
    pthread_mutex_t lock;
    const void *bytes;
    size_t size;
} lent = {PTHREAD_MUTEX_INITIALIZER, NULL, 0};

void translit_er_lend_model(const void *bytes, size_t size) {
    pthread_mutex_lock(&lent.lock);
    lent.bytes = bytes;
    lent.size = size;
    pthread_mutex_unlock(&lent.lock);
}

/* False if nothing is lent. Without memory, the copy is NULL. */
static bool copy_lent(void **bytes, size_t *size) {
    pthread_mutex_lock(&lent.lock);
    bool found = lent.bytes != NULL;
    *size = lent.size;
    if (found && (*bytes = malloc(lent.size))) memcpy(*bytes, lent.bytes, lent.size);
    pthread_mutex_unlock(&lent.lock);
    return found;
}

static ter_status read_installed(FILE *file, void **bytes, size_t *size) {
    label found;
    if (fseek(file, -(long)(FOOTER_SIZE + sizeof found), SEEK_END) != 0) return TER_MODEL_UNREADABLE;
    long end = ftell(file);
    if (end < 0 || fread(&found, sizeof found, 1, file) != 1) return TER_MODEL_UNREADABLE;
    if (memcmp(found.magic, LABEL_MAGIC, sizeof found.magic) != 0) return TER_MODEL_FOREIGN;
    if (found.model_size == 0 || found.model_size > (uint64_t)end) return TER_MODEL_CORRUPT;
    *size = (size_t)found.model_size;
    if (!(*bytes = malloc(*size))) return TER_NO_MEMORY;
    bool whole = fseek(file, end - (long)*size, SEEK_SET) == 0 && fread(*bytes, *size, 1, file) == 1;
    return whole ? TER_OK : TER_MODEL_UNREADABLE;
}

ter_status ter_source_read(void **bytes, size_t *size) {
    *bytes = NULL;
    if (copy_lent(bytes, size)) return *bytes ? TER_OK : TER_NO_MEMORY;

    Dl_info library;
    FILE *file = dladdr(&lent, &library) ? fopen(library.dli_fname, "rb") : NULL;
    if (!file) return TER_MODEL_UNREADABLE;
    ter_status status = read_installed(file, bytes, size);
    fclose(file);
    return status;
}
