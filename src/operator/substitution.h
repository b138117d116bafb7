/* A primitive substitution s, such as Fibonacci's a -> ab, b -> a, and its two-sided sequence.
 *
 * The sequence is the limit of s^k(x) . s^k(y), with index 0 after the dot, where xy occurs in an
 * iterate of s and k runs through the powers for which the iterates extend each other. */
#ifndef SPT_OPERATOR_SUBSTITUTION_H
#define SPT_OPERATOR_SUBSTITUTION_H

#include "base/number.h"
#include "formula/place.h"

enum { SPT_MAX_LETTERS = 16, SPT_MAX_IMAGE = 64 };

/* A letter that starts, or ends, its own image under s^cycle. */
typedef struct spt_fixed_letter {
    int letter, cycle;
} spt_fixed_letter;

/* Letters are numbered from 0. */
typedef struct spt_substitution {
    int letters;
    uint8_t images[SPT_MAX_LETTERS][SPT_MAX_IMAGE];
    int image_lengths[SPT_MAX_LETTERS];

    /* Set by spt_substitution_prepare: */
    spt_fixed_letter left, right; /* x and y */
    int64_t *lengths;             /* of s^k(a), at k * letters + a, unless beyond any index */
} spt_substitution;

/* Refuses a substitution that is not primitive. `names` are the letters, for messages. */
spt_status spt_substitution_prepare(spt_substitution *s, const char *names, spt_place place,
                                    spt_error *error);
void spt_substitution_free(spt_substitution *s);

bool spt_substitution_equal(const spt_substitution *a, const spt_substitution *b);

static inline int64_t spt_iterate_length(const spt_substitution *s, int k, int letter)
{
    return s->lengths[k * s->letters + letter];
}

/* The letter at this index, from 0, of s^k(letter). */
int spt_iterate_letter(const spt_substitution *s, int k, int letter, int64_t index);

/* Letter n of the sequence, for |n| up to four times SPT_MAX_POSITION. */
int spt_substitution_letter(const spt_substitution *s, int64_t n);

#endif
