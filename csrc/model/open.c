/* Opening a model: the file, its header and its checksum. */
#define _POSIX_C_SOURCE 200809L
#include "model/model.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "model files are little-endian"
#endif

#define MAGIC "TRANSLIT"
#define CHECKSUM_LANES 4

typedef struct {
    char magic[8];
    uint32_t version, section_count;
    uint64_t size, checksum;
} file_header;

/* Interleaved hashes, so that checking runs at the speed of memory. */
static uint64_t checksum(const uint64_t *words, size_t count) {
    uint64_t lanes[CHECKSUM_LANES] = {1, 2, 3, 4}, sum = TER_HASH_SEED;
    for (size_t at = 0; at + CHECKSUM_LANES <= count; at += CHECKSUM_LANES)
        for (size_t lane = 0; lane < CHECKSUM_LANES; lane++)
            lanes[lane] = ter_hash_add(lanes[lane], words[at + lane]);
    for (size_t lane = 0; lane < CHECKSUM_LANES; lane++) sum = ter_hash_add(sum, lanes[lane]);
    return sum;
}

uint64_t ter_model_checksum(const void *bytes, size_t size) {
    return checksum((const uint64_t *)((const file_header *)bytes + 1),
                    (size - sizeof(file_header)) / sizeof(uint64_t));
}

static ter_status check_header(const void *bytes, size_t size) {
    const file_header *header = bytes;
    size_t magic_size = size < sizeof header->magic ? size : sizeof header->magic;
    if (size > 0 && memcmp(bytes, MAGIC, magic_size) != 0) return TER_MODEL_FOREIGN;
    if (size < sizeof *header) return TER_MODEL_CUT_OFF;
    if (header->version > TER_FORMAT_VERSION) return TER_MODEL_NEWER;
    if (size < header->size) return TER_MODEL_CUT_OFF;
    if (size > header->size || header->version == 0 || size % (CHECKSUM_LANES * sizeof(uint64_t)))
        return TER_MODEL_CORRUPT;
    return header->checksum == ter_model_checksum(bytes, size) ? TER_OK : TER_MODEL_CORRUPT;
}

ter_status ter_model_view(const void *bytes, size_t size, ter_model **result) {
    const file_header *header = bytes;
    ter_status status = check_header(bytes, size);
    *result = NULL;
    if (status != TER_OK) return status;

    ter_model *model = calloc(1, sizeof *model);
    if (!model) return TER_NO_MEMORY;
    model->bytes = bytes;
    model->size = size;
    model->cpu = ter_choose_cpu();
    model->fingerprint = header->checksum;
    snprintf(model->stamp, sizeof model->stamp, "%016" PRIx64 "-%d", model->fingerprint, TER_KEYS_VERSION);
    status = ter_sections_read(model, sizeof *header, header->section_count);
    if (status == TER_OK)
        *result = model;
    else
        ter_model_close(model);
    return status;
}

static ter_status map_file(int file, void **bytes, size_t *size) {
    struct stat about;
    if (fstat(file, &about) != 0) return TER_MODEL_UNREADABLE;
    if (!S_ISREG(about.st_mode)) return TER_MODEL_FOREIGN;
    if (about.st_size == 0) return TER_MODEL_CUT_OFF;
    *size = (size_t)about.st_size;
    *bytes = mmap(NULL, *size, PROT_READ, MAP_PRIVATE, file, 0);
    return *bytes == MAP_FAILED ? TER_MODEL_UNREADABLE : TER_OK;
}

ter_status ter_model_open(const char *path, ter_model **model) {
    void *bytes = NULL;
    size_t size = 0;
    *model = NULL;
    /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) return TER_MODEL_UNREADABLE;
    ter_status status = map_file(file, &bytes, &size);
    int cause = errno;
    close(file);
    errno = cause;
    if (status != TER_OK) return status;

    status = ter_model_view(bytes, size, model);
    if (status == TER_OK)
        (*model)->mapped = true;
    else
        munmap(bytes, size);
    return status;
}

void ter_model_close(ter_model *model) {
    if (!model) return;
    if (model->mapped) munmap((void *)model->bytes, model->size);
    for (int at = 0; model->layouts && at < model->table_count; at++) {
        ter_layout *layout = model->layouts[at];
        if (layout) layout->release(layout);
    }
    free(model->layouts);
    free(model->tables);
    free(model->guesses);
    free(model->role_filter.bits);
    free(model->pair_filter.bits);
    free(model->syllabary.filter.bits);
    free(model);
}

const char *ter_model_stamp(const ter_model *model) { return model->stamp; }

uint32_t ter_model_version(const ter_model *model) { return ((const file_header *)model->bytes)->version; }

const char *ter_model_cpu(const ter_model *model) { return ter_cpu_name(model->cpu); }

const void *ter_model_bytes(const ter_model *model, size_t *size) {
    *size = model->size;
    return model->bytes;
}

const char *ter_status_text(ter_status status) {
    switch (status) {
    case TER_OK: return "no error";
    case TER_NO_MEMORY: return "out of memory";
    case TER_BAD_UTF8: return "the name is not valid UTF-8";
    case TER_TOO_LONG: return "the name is longer than 512 characters";
    case TER_MODEL_UNREADABLE: return "the model cannot be read";
    case TER_MODEL_FOREIGN: return "the file is not a translit_er model";
    case TER_MODEL_NEWER: return "the model's format is newer than this release of translit_er";
    case TER_MODEL_CUT_OFF: return "the model is cut off";
    case TER_MODEL_CORRUPT: return "the model is corrupt";
    case TER_BAD_THRESHOLD: return "the threshold must be from 0 to 1";
    case TER_STOPPED: return "the job was stopped";
    case TER_BAD_JOB_THRESHOLD: return "the threshold must be above 0 and at most 1";
    case TER_OVER_MEMORY_LIMIT: return "the job needs more memory than its limit allows";
    case TER_TOO_MANY_ROWS: return "a job takes at most 268,435,456 rows";
    case TER_UNCLEAR_DATE: return "the order of a date's day and month is unclear";
    }
    return "unknown error";
}
