/* Every window of a random operator whose draws come from finite sets: one for each word of draws.
 *
 * The words form a tree. Its root is the empty word, and each step down adds a letter, a column,
 * and a row of the Cholesky factor of that window's Gram matrix. So a test of all K^n windows takes
 * about K^n rows, not n K^n. */
#ifndef SPT_APERIODIC_WORDS_H
#define SPT_APERIODIC_WORDS_H

#include "aperiodic/columns.h"
#include "base/units.h"

/* The windows of one kind that start at one place. */
typedef struct spt_word_tree {
    bool adjoint;
    int above; /* the entries of a column above the diagonal */
    /* Entry e of column i, from the top, depends on letter i + offsets[e]. For letter a it is
     * entries[(i (width + 1) + e) K + a]. */
    double complex *entries;
    int *offsets;
    int spread; /* the largest offset */
} spt_word_tree;

/* Starts zeroed, with no trees. */
typedef struct spt_word_trees {
    spt_word_tree *trees;
    size_t count;
    int letters, columns; /* K and n */
    int width;            /* a column's entries, less one */
    int depth;            /* the most letters in a word */
    double rows;          /* that a test computes, at most */
    double distance;      /* of B's windows from these, in the user's units */
} spt_word_trees;

/* Takes the longest words whose test computes at most about `rows` rows; or none, if no draw comes
 * from a finite set or too few rows are allowed. B's diagonal k lies in hull[d + k]. The caller
 * frees the words, even on failure. */
spt_status spt_word_trees_make(spt_column_source *source, const spt_box *hull,
                               const spt_units *units, double rows, spt_word_trees *words,
                               spt_error *error);
void spt_word_trees_free(spt_word_trees *words);

/* How many complex numbers a test needs for scratch. */
size_t spt_word_trees_scratch(const spt_word_trees *words);

/* Yes only if every window is above tau at z, in spite of rounding. `norm` is at least that of B.
 * All are in the units that the words were made in. */
bool spt_word_trees_above(const spt_word_trees *words, double complex z, double tau, double norm,
                          double complex *scratch);

#endif
