/* A word's likely class strings: what is left of it in every script. */
#ifndef TER_SOUNDS_H
#define TER_SOUNDS_H

#include "model/model.h"

#define TER_CLASS_BITS 4
#define TER_MAX_CLASSES 6 /* the rest of a word is ignored */
#define TER_END_CLASSES 4
#define TER_MAX_SKELETONS 8
#define TER_CERTAIN 65536u

typedef struct {
    uint32_t classes; /* TER_CLASS_BITS each, never 0, the first lowest */
    uint32_t chance;  /* in parts of TER_CERTAIN */
} ter_skeleton;

static inline int ter_class_count(uint32_t classes) {
    return classes ? (31 - __builtin_clz(classes)) / TER_CLASS_BITS + 1 : 0;
}

static inline uint32_t ter_class_prefix(uint64_t classes, int count) {
    return (uint32_t)(classes & ((UINT64_C(1) << count * TER_CLASS_BITS) - 1));
}

static inline uint32_t ter_class_suffix(uint32_t classes, int count) {
    int surplus = ter_class_count(classes) - count;
    return surplus > 0 ? classes >> surplus * TER_CLASS_BITS : classes;
}

static inline uint32_t ter_class_join(uint32_t head, uint64_t tail) {
    return ter_class_prefix(head | tail << ter_class_count(head) * TER_CLASS_BITS, TER_MAX_CLASSES);
}

/* Adds to a list in falling order of chance that keeps the TER_MAX_SKELETONS likeliest. Equal
 * class strings pool their chances. Returns the new count. */
int ter_skeleton_add(ter_skeleton *list, int count, ter_skeleton skeleton);

/* Writes the word's skeletons, likeliest first, and returns their number. */
int ter_skeletons(const ter_model *model, const ter_letter *letters, int length, ter_skeleton *skeletons);

/* The same for the word's last TER_END_CLASSES classes. */
int ter_skeleton_ends(const ter_model *model, const ter_letter *letters, int length, ter_skeleton *skeletons);

#endif
