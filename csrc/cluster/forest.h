/* What the files of this folder know of a forest. */
#ifndef TER_FOREST_H
#define TER_FOREST_H

#include "cluster/nodes.h"

#define TER_NO_NODE UINT32_MAX

typedef struct {
    uint32_t parent; /* in a union-find forest */
    uint32_t next;   /* in the ring of its cluster's members */
    uint32_t alias;
    uint32_t full_words; /* of its name: those that are no initials */
    uint64_t veto_key;
    uint32_t next_carrier;

    /* Only a root's count, and they speak of its cluster. */
    uint32_t size;
    uint32_t fullest;       /* the member with the most full words */
    uint32_t first_carrier; /* of a list of the members that can carry a veto */
    uint32_t refused;       /* the root whose names it last disagreed with */
} ter_node;

typedef struct ter_forest {
    const ter_model *model;
    ter_nodes given;
    double threshold;
    ter_pools *pools; /* a root's has its cluster's values */
    ter_node nodes[];
} ter_forest;

#endif
