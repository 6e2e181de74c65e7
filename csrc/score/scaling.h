/* Features are scaled to about one and capped, so that an odd name looks like a known extreme. */
#ifndef TER_SCALING_H
#define TER_SCALING_H

#include "model/model.h"

static inline float ter_capped(int value, int cap) { return (float)(value < cap ? value : cap) / (float)cap; }

static inline float ter_nats(ter_cost cost, int cap) { return 2 * ter_capped(cost, cap * TER_COST_SCALE); }

#endif
