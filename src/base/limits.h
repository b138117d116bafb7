/* Limits that more than one layer enforces. docs/limits.md lists them all for users. */
#ifndef SPT_BASE_LIMITS_H
#define SPT_BASE_LIMITS_H

#include <stdint.h>

enum {
    SPT_MAX_BANDWIDTH = 1000,       /* d and b */
    SPT_MAX_PERIOD = 10000,         /* of a tail: the least common multiple of its lists' lengths */
    SPT_MAX_ORDER = 1000000,        /* of a finite matrix or an impurity */
    SPT_MAX_DENSE_ORDER = 5000,     /* of a matrix that is stored or factored as a dense one */
    SPT_MAX_BAND_ENTRIES = 1 << 24, /* stored entries of one band, or of one window's factor */
    SPT_MAX_GRID_POINTS = 1 << 24
};

#define SPT_MAX_POSITION INT64_C(1000000000000) /* |at| of an impurity */
#define SPT_MAX_SIZE INT64_C(1000000000000)     /* of a periodic operator, in cells */
#define SPT_MAX_BLOCKS INT64_C(1000000000000)   /* N, short of inf */

/* Entries, eps and points are at most this in size, and a norm at least its inverse,
 * so that their squares can be formed. */
#define SPT_MAX_MAGNITUDE 1e100

#endif
