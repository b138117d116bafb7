/* How the entries of an operator depend on the column, as its formulas show it.
 *
 * Far from column 0, an entry is a function of the column's residue mod a period, of at most one
 * phase or one letter of a substitution, and of random draws. Whatever else it depends on is left
 * to interval arithmetic, and so widens the boxes below. No bound rests on finding the best class.
 */
#ifndef SPT_APERIODIC_DEPENDENCE_H
#define SPT_APERIODIC_DEPENDENCE_H

#include "aperiodic/enclosure.h"
#include "operator/model.h"

/* Stands for infinity as the start of a slow n. */
#define SPT_REMOTE 1e300

typedef enum spt_ordering {
    SPT_BY_RESIDUE, /* alone */
    SPT_BY_PHASE,
    SPT_BY_LETTER
} spt_ordering;

/* One formula of a varying diagonal. Those of one list are consecutive. */
typedef struct spt_term {
    const spt_varying *diagonal;
    const spt_formula *formula;
    bool left;           /* it belongs to the left side of a two-sided operator */
    double *frequencies; /* for each step that is n in an aperiodic wave, in turns a column */
    spt_role *roles;
} spt_term;

static inline bool spt_term_uses(const spt_term *term, size_t sequence)
{
    return spt_formula_uses(term->formula, term->formula->count - 1,
                            SPT_COLUMN_SEQUENCES + (int)sequence);
}

typedef struct spt_dependence {
    const spt_operator *op;
    spt_term *terms;
    size_t count;
    int reach;      /* the largest |k| of a varying diagonal */
    int64_t period; /* of all that is periodic */

    spt_ordering ordering;
    double frequency;                     /* of the phase, in turns a column */
    const spt_substitution *substitution; /* of the letter */
    bool follows[SPT_MAX_SEQUENCES];      /* the sequences that the letter gives */

    bool random[SPT_MAX_SEQUENCES]; /* the random sequences that matter far out */
    bool is_random;                 /* there are some */
    bool seeded;                    /* others are used, but die away */
    bool has_slow;                  /* something else changes with n */
    spt_box ranges[SPT_MAX_SEQUENCES];

    /* Far out, and summed over the varying diagonals: their size; the radius of their boxes once
     * residue, phase and letter are known; and the radius once the draws are known too. */
    double size, noise, unknown;
} spt_dependence;

/* The caller frees it, even on failure. */
spt_status spt_dependence_make(const spt_operator *op, spt_dependence *dependence,
                               spt_error *error);
void spt_dependence_free(spt_dependence *dependence);

/* One column, or all the far columns that are like it. */
typedef struct spt_column_site {
    int64_t column;
    /* If 0, that column itself. Else any column from here away from 0 that has its residue, a phase
     * within `drift` turns of its phase, and this letter, or any if that is negative. */
    double from, drift;
    int letter;
    const spt_box *drawn; /* the random sequences that matter; NULL for the seed's sample */
    double shift;         /* added to a far column's phase, in turns */
} spt_column_site;

/* Adds boxes round the varying diagonals to entries[k], for |k| <= reach. It refuses only a single
 * column, with an entry that is not finite. */
spt_status spt_dependence_add(const spt_dependence *dependence, const spt_column_site *site,
                              spt_box *entries, spt_error *error);

/* The largest radius of a varying diagonal's box, and the largest modulus in it, each summed over
 * those diagonals. They come from a few sites like this one on either side, and only guide choices.
 */
typedef struct spt_spread {
    double radius, size;
} spt_spread;

spt_spread spt_dependence_spread(const spt_dependence *dependence, spt_column_site site);

#endif
