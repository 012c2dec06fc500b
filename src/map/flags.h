/* A flag is one half of a dart: its start or its end. On flags all dimensions look alike. Each has
 * an involution alpha_i that changes the i-cell and nothing else, an i-cell is an orbit of all the
 * others, and the axioms say that alpha_i and alpha_j commute unless i and j are neighbours.
 * alpha_0 goes to the other half, and every alpha pairs a start with an end. */
#ifndef NDT_MAP_FLAGS_H
#define NDT_MAP_FLAGS_H

#include "map/darts.h"

typedef uint32_t ndt_flag;

#define NDT_NO_FLAG UINT32_MAX

static inline ndt_flag ndt_start_of(ndt_dart dart) {
    return 2 * dart;
}

static inline ndt_flag ndt_end_of(ndt_dart dart) {
    return 2 * dart + 1;
}

static inline ndt_dart ndt_dart_of(ndt_flag flag) {
    return flag == NDT_NO_FLAG ? NDT_NO_DART : flag / 2;
}

/* The half of `dart` that can be paired with `flag`. */
static inline ndt_flag ndt_facing(ndt_flag flag, ndt_dart dart) {
    return dart == NDT_NO_DART ? NDT_NO_FLAG : 2 * dart + 1 - flag % 2;
}

/* The beta that stores alpha_i of a flag, for i from 1. */
static inline int ndt_beta_for(int i, ndt_flag flag) {
    return i == 1 ? (int)(flag % 2) : i;
}

/* NDT_NO_FLAG where the flag is free, or is none itself. */
static inline ndt_flag ndt_alpha(const ndt_map *map, int i, ndt_flag flag) {
    if (flag == NDT_NO_FLAG) {
        return flag;
    }
    return i == 0 ? flag ^ 1
                  : ndt_facing(flag, ndt_dart_beta(map, ndt_beta_for(i, flag), flag / 2));
}

static inline bool ndt_must_commute(int i, int j) {
    return i > j + 1 || j > i + 1;
}

#endif
