/* The joint outcomes of the random sequences in one column, numbered as the letters of an alphabet.
 */
#ifndef SPT_APERIODIC_DRAWS_H
#define SPT_APERIODIC_DRAWS_H

#include "aperiodic/dependence.h"

/* No alphabet may be asked for more than SPT_MAX_RANDOM_VALUES letters. The caller frees them. */
typedef struct spt_alphabet {
    spt_box *letters; /* for each letter, SPT_MAX_SEQUENCES boxes */
    size_t count;
} spt_alphabet;

/* At most `most` letters that between them hold every outcome. A uniform sequence is cut into
 * cells, and a finite one with too many values into runs of them. False if memory runs out. */
bool spt_alphabet_cover(const spt_dependence *dependence, size_t most, spt_alphabet *alphabet);

/* At most `most` letters, which are single outcomes, spread evenly and with the extreme ones among
 * them. A uniform sequence gives up to `points` of its values. */
bool spt_alphabet_sample(const spt_dependence *dependence, size_t most, size_t points,
                         spt_alphabet *alphabet);

static inline const spt_box *spt_letter(const spt_alphabet *alphabet, size_t letter)
{
    return alphabet->letters + letter * SPT_MAX_SEQUENCES;
}

#endif
