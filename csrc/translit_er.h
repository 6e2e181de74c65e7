/* The translit_er kernel: cross-script person-name matching.
 *
 * It needs only libc and no locale, and gives the same numbers on every CPU. A model is read-only
 * and may be shared between threads. A scratch belongs to one thread at a time. */
#ifndef TRANSLIT_ER_H
#define TRANSLIT_ER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TER_FORMAT_VERSION 2
#define TER_KEYS_VERSION 3     /* goes up when a change to the code gives a name other signatures */
#define TER_FEATURES_VERSION 2 /* goes up when a feature is added or changes its meaning */
#define TER_MAX_CHARACTERS 512
#define TER_MAX_KEYS 256
#define TER_DEFAULT_THRESHOLD 0.8

typedef enum {
    TER_OK,
    TER_NO_MEMORY,
    TER_BAD_UTF8,
    TER_TOO_LONG,
    TER_MODEL_UNREADABLE, /* errno holds the cause */
    TER_MODEL_FOREIGN,
    TER_MODEL_NEWER,
    TER_MODEL_CUT_OFF,
    TER_MODEL_CORRUPT,
    TER_BAD_THRESHOLD,
    TER_STOPPED, /* this and the following are failures of a job */
    TER_BAD_JOB_THRESHOLD,
    TER_OVER_MEMORY_LIMIT,
    TER_TOO_MANY_ROWS,
    TER_UNCLEAR_DATE
} ter_status;

typedef struct ter_model ter_model;
typedef struct ter_name ter_name;
typedef struct ter_scratch ter_scratch;

/* A lower-case phrase that names the cause. */
const char *ter_status_text(ter_status status);

/* Maps a model file and checks its checksum and structure. */
ter_status ter_model_open(const char *path, ter_model **model);

/* The same for bytes in memory, which must be 8-byte aligned and outlive the model. */
ter_status ter_model_view(const void *bytes, size_t size, ter_model **model);

void ter_model_close(ter_model *model);

/* Text that differs wherever models' contents differ, or the rules that make their keys. Users store it. */
const char *ter_model_stamp(const ter_model *model);

uint32_t ter_model_version(const ter_model *model);

/* What a writer puts in the header of these model bytes. */
uint64_t ter_model_checksum(const void *bytes, size_t size);

/* Which code works for this model: "portable", "avx2" or "avx512". */
const char *ter_model_cpu(const ter_model *model);

/* The model as its file holds it. */
const void *ter_model_bytes(const ter_model *model, size_t *size);

/* Working memory for the functions below, reused from pair to pair. NULL when out of memory. */
ter_scratch *ter_scratch_new(void);
void ter_scratch_free(ter_scratch *scratch);

/* A name is ter_name_size() bytes of the caller's, 8-byte aligned, with nothing to release. */
size_t ter_name_size(void);

/* Decodes, folds and splits UTF-8 text, once for any number of comparisons under this model.
 * After a failure the name is empty. */
ter_status ter_name_parse(const ter_model *model, const char *text, size_t size, ter_name *name);

/* The same, sooner, for a name that only ter_distance will see. */
ter_status ter_name_parse_letters(const ter_model *model, const char *text, size_t size, ter_name *name);

/* The score in [0, 1]: symmetric, 1 for names equal after folding, 0 if either has no letters. */
double ter_sim(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch);

/* The match weight in bits: log2 of how much likelier the two names are for one person than for two. It is
 * symmetric, and 0 if either has no letters or is a placeholder. */
double ter_weight(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch);

/* TER_BAD_THRESHOLD unless it is from 0 to 1. */
ter_status ter_threshold_check(double threshold);

/* Whether ter_sim reaches the threshold. */
bool ter_match(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
               ter_scratch *scratch);

/* Pouliquen's distance: the cost of the cheapest alignment under the learned n-gram costs. */
ter_status ter_distance(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch,
                        double *distance);

/* The paired words and both alignments as NUL-terminated JSON, valid until the scratch's next use. */
ter_status ter_explain(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch,
                       const char **json, size_t *size);

/* A guess at a pair's two scripts. Many pairs are compared sooner in the order of their kinds. */
uint16_t ter_pair_kind(const ter_model *model, const char *a, size_t a_size, const char *b, size_t b_size);

/* Writes the places of the kinds, in the order that puts equal ones together. */
void ter_order_by_kind(const uint16_t *kinds, uint32_t count, uint32_t *order);

/* Writes the name's distinct blocking signatures in rising order, at most TER_MAX_KEYS, and
 * returns their number. Only a name without letters has none. */
size_t ter_keys(const ter_model *model, const ter_name *name, int64_t *keys);

#endif
