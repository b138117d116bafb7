/* The inside of an operator, for this layer and the file readers. */
#ifndef SPT_OPERATOR_MODEL_H
#define SPT_OPERATOR_MODEL_H

#include "operator/matrix.h"
#include "operator/pattern.h"

#include <stdlib.h>

enum { SPT_MAX_IMPURITIES = 100000, SPT_MAX_NAME_BYTES = 4096 };

/* A finite matrix as a user gave it. */
typedef struct spt_given_matrix {
    spt_matrix matrix;           /* with scale and shift applied */
    char *generator;             /* such as "grcar(10)", or NULL; shorter than the entries */
    double complex scale, shift; /* of the generator's matrix */
    int64_t at;                  /* an impurity's first row and column */
    int64_t bandwidth;
} spt_given_matrix;

struct spt_operator {
    char *name;
    char *file; /* for the places below, which later messages name */
    spt_place place;
    spt_given_matrix finite; /* of order 0 unless it is the whole operator */

    spt_domain domain;
    bool split;        /* if not, `right` gives all the columns */
    spt_pattern left;  /* columns j < 0 */
    spt_pattern right; /* columns j >= 0 */
    spt_formula c, e;  /* of a singular integral operator */
    spt_formula tail;
    spt_place tail_place;

    spt_given_matrix *impurities;
    size_t impurity_count;
    size_t impurity_capacity;
    size_t impurity_entries;
};

/* Returns `status`, after freeing and clearing *op if that is a failure. */
spt_status spt_operator_keep_if_ok(spt_status status, spt_operator **op);

/* Takes over what the block holds, even on failure. */
spt_status spt_operator_add_block(spt_operator *op, spt_given_matrix *block, spt_place place,
                                  spt_error *error);
void spt_block_free(spt_given_matrix *block);

/* The factor by which B keeps diagonal k of A. */
static inline double spt_kept_share(int64_t k, int d, spt_truncation truncation)
{
    if (llabs(k) > d) {
        return 0;
    }
    return truncation == SPT_FEJER ? (double)(d + 1 - llabs(k)) / (d + 1) : 1;
}

/* Refuses a finite matrix, or a d outside 1 .. SPT_MAX_BANDWIDTH. */
spt_status spt_operator_check_cut(const spt_operator *op, int d, spt_error *error);

/* Bounds the norm of what B loses of the impurities. */
spt_status spt_impurities_loss(const spt_operator *op, int d, spt_truncation truncation,
                               double *loss, spt_error *error);

/* Bounds the supremum on the circle of the error of a pattern's Fejer mean, where diagonals past
 * SPT_MAX_BANDWIDTH that no profile shows sum to `far`. Infinite for a periodic pattern. */
spt_status spt_fejer_error(const spt_pattern *pattern, int d, double far, double *bound,
                           spt_error *error);

#endif
