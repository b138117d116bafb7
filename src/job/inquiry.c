#include "job/inquiry.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

/* Past this many points, about 100 MB, all is forgotten. That costs only time. */
enum { MOST_KNOWN = 1 << 21, FIRST_TABLE_SIZE = 1024 };

/* A task should take this many microseconds, beside which handing it out costs little. */
#define LEAST_TASK 20

spt_status spt_inquiry_make(const spt_family *family, const spt_options *options,
                            spt_inquiry *inquiry, spt_error *error)
{
    *inquiry = (spt_inquiry){.family = family};
    return spt_pool_make(family, options, &inquiry->pool, error);
}

void spt_inquiry_free(spt_inquiry *inquiry)
{
    spt_pool_free(&inquiry->pool);
    free(inquiry->known);
    free(inquiry->table);
    *inquiry = (spt_inquiry){0};
}

static uint32_t *slot_of(const spt_inquiry *inquiry, double complex z)
{
    uint64_t bits[2];
    memcpy(bits, &z, sizeof bits);
    bits[1] += (uint64_t)(spt_random(&bits[0]) * 0x1p53);
    size_t slot = (size_t)(spt_random(&bits[1]) * (double)inquiry->table_size);
    while (inquiry->table[slot] != 0 && inquiry->known[inquiry->table[slot] - 1].z != z) {
        slot = (slot + 1) & (inquiry->table_size - 1);
    }
    return &inquiry->table[slot];
}

static bool make_room(spt_inquiry *inquiry, size_t more)
{
    const bool forget = inquiry->count > MOST_KNOWN;
    inquiry->count = forget ? 0 : inquiry->count;
    const size_t needed = inquiry->count + more;
    if (!SPT_RESERVE(inquiry->known, inquiry->capacity, needed)) {
        return false;
    }
    if (2 * needed < inquiry->table_size && !forget) {
        return true;
    }
    size_t size = FIRST_TABLE_SIZE;
    while (size < 3 * needed) {
        size *= 2;
    }
    uint32_t *table = spt_allocate(size, sizeof *table);
    if (table == NULL) {
        return false;
    }
    free(inquiry->table);
    inquiry->table = table;
    inquiry->table_size = size;
    for (size_t k = 0; k < inquiry->count; k++) {
        *slot_of(inquiry, inquiry->known[k].z) = (uint32_t)k + 1;
    }
    return true;
}

static spt_known *known_at(spt_inquiry *inquiry, double complex z)
{
    uint32_t *slot = slot_of(inquiry, z);
    if (*slot == 0) {
        inquiry->known[inquiry->count++] = (spt_known){z, {{0, INFINITY}, {0, INFINITY}}, NAN, 0};
        *slot = (uint32_t)inquiry->count;
    }
    return &inquiry->known[*slot - 1];
}

/* False if the family might yet prove the side that is sought. */
static bool recall(const spt_known *known, const spt_query *query, spt_answer *answer)
{
    const spt_interval value = known->values[query->function];
    *answer = spt_answer_between(value.low, value.high, query->tau);
    answer->estimate = query->function == SPT_F_L ? known->estimate : NAN;
    if (answer->side == query->sought) {
        return !query->wants_witness;
    }
    return query->sought == SPT_BELOW ? value.low >= query->tau * (1 - query->precision)
                                      : value.high <= query->tau * (1 + query->precision);
}

/* F_l <= F_u. */
static void learn(spt_known *known, const spt_query *query, const spt_answer *answer)
{
    spt_interval *values = known->values;
    spt_interval *value = &values[query->function];
    *value = (spt_interval){fmax(value->low, answer->low), fmin(value->high, answer->high)};
    values[SPT_F_U].low = fmax(values[SPT_F_U].low, values[SPT_F_L].low);
    values[SPT_F_L].high = fmin(values[SPT_F_L].high, values[SPT_F_U].high);
    if (query->function == SPT_F_L && !isnan(answer->estimate)) {
        known->estimate = (float)answer->estimate;
    }
}

typedef struct round_of_queries {
    spt_query *queries;
    size_t *owners; /* the place of each among the caller's */
    spt_answer *answers;
    size_t count;
    size_t task_size;
} round_of_queries;

static void answer_task(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const round_of_queries *round = context;
    const size_t lanes = workspace->family->lanes;
    const size_t first = index * round->task_size;
    const size_t count =
        (size_t)spt_min((int64_t)round->task_size, (int64_t)(round->count - first));
    for (size_t k = 0; k < count; k += lanes) {
        workspace->family->type->compare(workspace, &round->queries[first + k],
                                         count - k < lanes ? count - k : lanes,
                                         (spt_answer *)out + k);
    }
}

/* Of the queries at one point, one goes in each round, since its answer may settle the others. */
static spt_status ask_in_rounds(spt_inquiry *inquiry, const spt_query *queries, size_t *open,
                                size_t count, round_of_queries *round, spt_answer *answers,
                                spt_error *error)
{
    while (count > 0) {
        size_t later = 0;
        round->count = 0;
        inquiry->round++;
        for (size_t k = 0; k < count; k++) {
            const size_t i = open[k];
            spt_known *known = known_at(inquiry, queries[i].z);
            if (recall(known, &queries[i], &answers[i])) {
                continue;
            }
            if (known->round == inquiry->round) {
                open[later++] = i;
            } else {
                known->round = inquiry->round;
                round->owners[round->count] = i;
                round->queries[round->count++] = queries[i];
            }
        }
        SPT_TRY(spt_pool_run(
            &inquiry->pool, (round->count + round->task_size - 1) / round->task_size, answer_task,
            round, round->answers, round->task_size * sizeof *round->answers, error));
        for (size_t k = 0; k < round->count; k++) {
            learn(known_at(inquiry, round->queries[k].z), &round->queries[k], &round->answers[k]);
            answers[round->owners[k]] = round->answers[k];
        }
        inquiry->asked += (int64_t)round->count;
        count = later;
    }
    return SPT_OK;
}

spt_status spt_inquire(spt_inquiry *inquiry, const spt_query *queries, size_t count,
                       spt_answer *answers, spt_error *error)
{
    if (count == 0) {
        return SPT_OK;
    }
    const spt_family *family = inquiry->family;
    const double cost = fmax(family->type->cost(family, queries[0].tau), 1);
    const size_t task_size =
        family->lanes * (size_t)ceil(LEAST_TASK / (cost * (double)family->lanes));
    round_of_queries round = {spt_allocate(count, sizeof *round.queries),
                              spt_allocate(count, sizeof *round.owners),
                              spt_allocate(count + task_size, sizeof *round.answers), 0, task_size};
    size_t *open = spt_allocate(count, sizeof *open);
    for (size_t i = 0; i < count && open != NULL; i++) {
        open[i] = i;
    }
    const spt_status status =
        round.queries != NULL && round.owners != NULL && round.answers != NULL && open != NULL &&
                make_room(inquiry, count)
            ? ask_in_rounds(inquiry, queries, open, count, &round, answers, error)
            : SPT_OUT_OF_MEMORY(error);
    free(round.queries);
    free(round.owners);
    free(round.answers);
    free(open);
    return status;
}
