/* The `sequences` of an operator file: named values that depend on the column. */
#ifndef SPT_OPERATOR_SEQUENCE_H
#define SPT_OPERATOR_SEQUENCE_H

#include "base/shapes.h"
#include "operator/substitution.h"

enum { SPT_MAX_RANDOM_VALUES = 1000 };

typedef enum spt_sequence_kind {
    SPT_SEQUENCE_RANDOM,      /* independent draws from the values, each as likely as another */
    SPT_SEQUENCE_UNIFORM,     /* independent draws from the segment between the two values */
    SPT_SEQUENCE_SUBSTITUTION /* a value for each letter */
} spt_sequence_kind;

typedef struct spt_sequence {
    spt_sequence_kind kind;
    spt_points values;
    spt_substitution substitution;
} spt_sequence;

/* Starts zeroed, with none. Random sequences are independent of each other. */
typedef struct spt_sequences {
    spt_sequence *at;
    size_t count;
    uint64_t seed;
} spt_sequences;

/* Sets values[i] to the term of sequence i in column n. The sample of a random sequence depends
 * only on the seed, on i and on n, so that a longer sample extends a shorter one. */
void spt_sequences_at(const spt_sequences *sequences, int64_t n, double complex *values);

void spt_sequences_free(spt_sequences *sequences);

#endif
