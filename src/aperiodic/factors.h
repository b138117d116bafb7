/* Strips of a substitution's sequence that hold all its factors of one length. A factor is a word
 * of consecutive letters. Where the entries also have a period, a factor counts once for each
 * residue at which it starts. */
#ifndef SPT_APERIODIC_FACTORS_H
#define SPT_APERIODIC_FACTORS_H

#include "operator/substitution.h"

/* A word that occurs, infinitely often on both sides, at indices of this residue. */
typedef struct spt_factor_strip {
    const uint8_t *letters;
    int64_t length;
    int64_t residue;
} spt_factor_strip;

typedef struct spt_factors {
    spt_factor_strip *at;
    size_t count, capacity;
    int64_t total; /* of their lengths */
    uint8_t *text; /* which they point into */
} spt_factors;

/* Whether the residues can be followed: that takes period^letters states. */
bool spt_factors_follow(const spt_substitution *s, int64_t period);

/* The caller frees the factors, even on failure. */
spt_status spt_factors_make(const spt_substitution *s, int64_t period, int64_t length,
                            spt_factors *factors, spt_error *error);
void spt_factors_free(spt_factors *factors);

#endif
