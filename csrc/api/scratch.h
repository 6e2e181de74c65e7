/* A thread's working memory. */
#ifndef TER_SCRATCH_H
#define TER_SCRATCH_H

#include "distance/distance.h"
#include "score/comparison.h"

struct ter_scratch {
    ter_comparison_memory score;
    ter_distance_memory distance;
    ter_buffer json;
};

#endif
