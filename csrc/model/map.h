/* A read-only hash map from 64-bit hashes to 28-bit values. It holds no text. */
#ifndef TER_MAP_H
#define TER_MAP_H

#include <stdbool.h>
#include <stdint.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define TER_MAP_VALUE_BITS 28
#define TER_HASH_SEED UINT64_C(0xcbf29ce484222325)

/* An entry is the hash's low 36 bits above its value. At least one entry is 0, which ends a probe. */
typedef struct {
    const uint64_t *entries;
    uint32_t size;
} ter_map;

static inline uint64_t ter_hash_add(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 32);
}

/* Scales a 32-bit hash to [0, size) without a division. */
static inline uint32_t ter_hash_slot(uint32_t hash, uint32_t size) {
    return (uint32_t)(((uint64_t)hash * size) >> 32);
}

static inline void ter_map_prefetch(const ter_map *map, uint64_t hash) {
    __builtin_prefetch(&map->entries[ter_hash_slot((uint32_t)(hash >> 32), map->size)]);
}

/* How many entries from here, up to 8, are surely neither empty nor the wanted one. */
static inline uint32_t ter_map_strangers(const uint64_t *entries, uint64_t wanted) {
#ifdef __SSE2__
    __m128i tag = _mm_set1_epi32((int)(wanted >> 32)), stops[2];
    for (int half = 0; half < 2; half++) {
        const float *four = (const float *)(entries + 4 * half);
        __m128i tags = _mm_castps_si128(_mm_shuffle_ps(_mm_loadu_ps(four), _mm_loadu_ps(four + 4), 0xdd));
        stops[half] = _mm_or_si128(_mm_cmpeq_epi32(tags, tag), _mm_cmpeq_epi32(tags, _mm_setzero_si128()));
    }
    return (uint32_t)__builtin_ctz((unsigned)_mm_movemask_epi8(_mm_packs_epi32(stops[0], stops[1])) |
                                   1u << 16) /
           2;
#else
    (void)entries, (void)wanted;
    return 0;
#endif
}

/* The value stored for the hash, or 0. */
static inline uint32_t ter_map_get(const ter_map *map, uint64_t hash) {
    uint64_t wanted = hash << TER_MAP_VALUE_BITS;
    for (uint32_t slot = ter_hash_slot((uint32_t)(hash >> 32), map->size);;) {
        if (map->size - slot > 8) slot += ter_map_strangers(&map->entries[slot], wanted);
        uint64_t entry = map->entries[slot];
        uint64_t unlike = (entry ^ wanted) >> TER_MAP_VALUE_BITS;
        /* One branch for both ends of a probe, since neither can be foreseen. */
        if ((unlike < entry ? unlike : entry) == 0) return (uint32_t)(entry % (1u << TER_MAP_VALUE_BITS));
        if (++slot == map->size) slot = 0;
    }
}

/* Says "no" to most hashes that a map lacks, from an eighth of the memory. */
typedef struct {
    uint64_t *bits;
    uint64_t last_word; /* a power of two less one */
} ter_filter;

static inline uint64_t *ter_filter_word(const ter_filter *filter, uint64_t hash) {
    return &filter->bits[hash >> 12 & filter->last_word];
}

static inline uint64_t ter_filter_bits(uint64_t hash) {
    return UINT64_C(1) << hash % 64 | UINT64_C(1) << hash / 64 % 64;
}

static inline bool ter_filter_rules_out(const ter_filter *filter, uint64_t hash) {
    return ter_filter_bits(hash) & ~*ter_filter_word(filter, hash);
}

static inline uint32_t ter_filtered_get(const ter_filter *filter, const ter_map *map, uint64_t hash) {
    return ter_filter_rules_out(filter, hash) ? 0 : ter_map_get(map, hash);
}

#endif
