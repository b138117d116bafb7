/* The inside of an operator, for this layer and the file readers. */
#ifndef SPT_OPERATOR_MODEL_H
#define SPT_OPERATOR_MODEL_H

#include "base/text.h"
#include "operator/matrix.h"
#include "operator/pattern.h"
#include "operator/sequence.h"
#include "operator/tree.h"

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

typedef struct spt_parameter {
    char *name;
    double complex value;
} spt_parameter;

/* The kinds of thing that a file can say and probably not mean. Each gets one note at most. */
typedef enum spt_slip {
    SPT_SLIP_T_AS_ANGLE,
    SPT_SLIP_UNIT_AS_INDEX,
    SPT_SLIP_K_AS_INDEX,
    SPT_SLIP_CONSTANT_AS_PARAMETER,
    SPT_SLIP_HIDDEN_VARIABLE,
    SPT_SLIP_NOT_PERIODIC,
    SPT_SLIP_MISPLACED_VARIABLE, /* only ever part of a refusal */
    SPT_SLIPS
} spt_slip;

struct spt_operator {
    char *name;
    char *file; /* for the places below, which later messages name */
    spt_place place;
    spt_text file_notes;     /* on how its matrix files were read, each ended by a NUL */
    spt_given_matrix finite; /* of order 0 unless it is the whole operator */

    spt_domain domain;
    bool split;        /* if not, `right` gives all the columns */
    spt_pattern left;  /* columns j < 0 */
    spt_pattern right; /* columns j >= 0 */
    spt_formula c, e;  /* of a singular integral operator */
    spt_formula tail;
    spt_place tail_place;
    spt_sequences sequences;
    double distance; /* from the operator that this one stands in for, if any; part of eta */

    spt_given_matrix *impurities;
    size_t impurity_count;
    size_t impurity_capacity;
    size_t impurity_entries;

    /* With a size, the rows and columns 0 .. size * cell - 1 of the above. They are in `finite` too
     * if they are few or do not repeat. */
    int64_t size; /* 0 for none */
    int64_t cell; /* the order of a matrix symbol, or 1 */
    bool ring;
    spt_eta stored_eta; /* by how much `finite` may differ from them */

    spt_parameter *parameters;
    size_t parameter_count;
    char *notes[SPT_SLIPS];

    /* The file, if it says more than the fields above can write back; else its count is 0. Matrix
     * files that it names are written into it. A program may have changed the operator since: */
    spt_document document;
    size_t impurities_read; /* those from here on were added */
    bool resized;
};

/* Returns `status`, after freeing and clearing *op if that is a failure. */
spt_status spt_operator_keep_if_ok(spt_status status, spt_operator **op);

/* Takes over what the block holds, even on failure. */
spt_status spt_operator_add_block(spt_operator *op, spt_given_matrix *block, spt_place place,
                                  spt_error *error);
void spt_block_free(spt_given_matrix *block);

/* Refuses a size, which is in cells, that is not whole or is past its limit. */
spt_status spt_check_cells(double complex size, spt_place place, spt_error *error);

/* Refuses an impurity that does not fit into the operator's size, if it has one. */
spt_status spt_check_impurity_fits(const spt_operator *op, const spt_given_matrix *block,
                                   spt_place place, spt_error *error);

/* Brings `finite` into line with the rest of an operator with a size, after any change. `place` is
 * that of the size. On failure `finite` is empty. */
spt_status spt_operator_store(spt_operator *op, spt_place place, spt_error *error);

/* Appends a matrix as the text of a Matrix Market file, with each line after `indent`. */
void spt_write_market(spt_text *out, const char *indent, const spt_matrix *matrix);
/* Appends a number as a formula that gives exactly it. */
void spt_write_complex(spt_text *out, double complex value);

/* The band of the pattern and the impurities on these indices, which start at 0 or -SPT_FAR. */
spt_status spt_operator_cut_to(const spt_operator *op, spt_range domain, int d,
                               spt_truncation truncation, spt_band *band, spt_error *error);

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
