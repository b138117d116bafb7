#include "operator/sequence.h"

#include <stdlib.h>

/* All 53 bits of the first draw of a stream. */
static uint64_t scramble(uint64_t state)
{
    return (uint64_t)(spt_random(&state) * 0x1p53);
}

/* A number in [0, 1). Scrambling between the three keeps streams from being shifts of another. */
static double draw(uint64_t seed, size_t sequence, int64_t n)
{
    uint64_t state = scramble(scramble(scramble(seed) + sequence) + (uint64_t)n);
    return spt_random(&state);
}

void spt_sequences_at(const spt_sequences *sequences, int64_t n, double complex *values)
{
    for (size_t i = 0; i < sequences->count; i++) {
        const spt_sequence *sequence = &sequences->at[i];
        const double complex *at = sequence->values.at;
        if (sequence->kind == SPT_SEQUENCE_SUBSTITUTION) {
            values[i] = at[spt_substitution_letter(&sequence->substitution, n)];
            continue;
        }
        const double share = draw(sequences->seed, i, n);
        values[i] = sequence->kind == SPT_SEQUENCE_UNIFORM
                        ? at[0] + share * (at[1] - at[0])
                        : at[(size_t)(share * (double)sequence->values.count)];
    }
}

void spt_sequences_free(spt_sequences *sequences)
{
    for (size_t i = 0; i < sequences->count; i++) {
        spt_points_free(&sequences->at[i].values);
        spt_substitution_free(&sequences->at[i].substitution);
    }
    free(sequences->at);
    *sequences = (spt_sequences){0};
}
