/* An installed file is the library, the macros, the model, a label and DuckDB's footer, in that order. Being
 * one file, it survives INSTALL and copying, and the code never meets another release's model. */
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
    uint64_t macros_size, model_size;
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

static ter_status read_installed(FILE *file, ter_source *source) {
    label found;
    if (fseek(file, -(long)(FOOTER_SIZE + sizeof found), SEEK_END) != 0) return TER_MODEL_UNREADABLE;
    long end = ftell(file);
    if (end < 0 || fread(&found, sizeof found, 1, file) != 1) return TER_MODEL_UNREADABLE;
    if (memcmp(found.magic, LABEL_MAGIC, sizeof found.magic) != 0) return TER_MODEL_FOREIGN;
    if (found.model_size == 0 || found.model_size > (uint64_t)end ||
        found.macros_size > (uint64_t)end - found.model_size)
        return TER_MODEL_CORRUPT;
    size_t size = (size_t)(found.model_size + found.macros_size);
    char *bytes = calloc(1, size + 1);
    if (!bytes) return TER_NO_MEMORY;
    *source = (ter_source){bytes, bytes, (size_t)found.model_size, bytes + found.model_size};
    bool whole = fseek(file, end - (long)size, SEEK_SET) == 0 &&
                 fread(bytes + found.model_size, 1, found.macros_size, file) == found.macros_size &&
                 fread(bytes, found.model_size, 1, file) == 1;
    return whole ? TER_OK : TER_MODEL_UNREADABLE;
}

ter_status ter_source_read(ter_source *source) {
    pthread_mutex_lock(&lent.lock);
    *source = (ter_source){NULL, lent.bytes, lent.size, NULL};
    pthread_mutex_unlock(&lent.lock);
    if (source->model) return TER_OK;

    Dl_info library;
    FILE *file = dladdr(&lent, &library) ? fopen(library.dli_fname, "rb") : NULL;
    if (!file) return TER_MODEL_UNREADABLE;
    ter_status status = read_installed(file, source);
    fclose(file);
    return status;
}
