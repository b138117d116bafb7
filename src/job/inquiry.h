/* Batches of queries to a family, over a thread pool. What an answer shows of the values at its
 * point is kept, and serves every later level and both sets. All is in the family's units. */
#ifndef SPT_JOB_INQUIRY_H
#define SPT_JOB_INQUIRY_H

#include "family/pool.h"

typedef struct spt_known {
    double complex z;
    spt_interval values[2]; /* of F_l and F_u */
    float estimate;         /* of F_l, or NAN */
    uint32_t round;         /* in which it was last asked about */
} spt_known;

typedef struct spt_inquiry {
    const spt_family *family;
    spt_pool pool;
    spt_known *known;
    size_t count, capacity;
    uint32_t *table; /* open addressing: one more than an index of `known`, or 0 */
    size_t table_size;
    uint32_t round;
    int64_t asked; /* of the family */
} spt_inquiry;

/* spt_inquiry_free is safe even if this fails. */
spt_status spt_inquiry_make(const spt_family *family, const spt_options *options,
                            spt_inquiry *inquiry, spt_error *error);
void spt_inquiry_free(spt_inquiry *inquiry);

/* The answers are the same for any number of threads and processes. */
spt_status spt_inquire(spt_inquiry *inquiry, const spt_query *queries, size_t count,
                       spt_answer *answers, spt_error *error);

#endif
