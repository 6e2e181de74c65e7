/* The routines that have vector versions. Every version gives the same numbers. */
#ifndef TER_ROUTINES_H
#define TER_ROUTINES_H

#include "align/beam.h"
#include "model/combiner.h"
#include "align/gains.h"

typedef struct {
    ter_beam_routine *beam;
    ter_points_routine *points;
    ter_gains_routine *gains;
} ter_routines;

/* By ter_cpu. */
extern const ter_routines TER_ROUTINES[];

#endif
