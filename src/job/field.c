#include "job/field.h"

#include "base/error.h"
#include "base/memory.h"

/* The precision of a test that need not be sharp. It moves the test to the safe side only. */
#define ROUGH 0.01

spt_sublevel_sets spt_sublevel_sets_make(spt_inquiry *inquiry, double eps)
{
    const spt_family *family = inquiry->family;
    spt_levels levels = family->type->levels(family, eps);
    double *const all[] = {&levels.inner,    &levels.outer,    &levels.linear,  &levels.quadratic,
                           &levels.tests[0], &levels.tests[1], &levels.clearing};
    for (size_t i = 0; i < SPT_COUNT(all); i++) {
        *all[i] *= family->units.scale;
    }
    return (spt_sublevel_sets){inquiry, levels, ROUGH, 0, 0};
}

double spt_sublevel_of(const spt_sublevel_sets *sets, spt_which which)
{
    const spt_levels *levels = &sets->levels;
    return which == SPT_INNER ? levels->inner
                              : fmin(levels->tests[SPT_F_L], levels->tests[SPT_F_U]);
}

/* A point is in the inner set if it is proved below, and in the outer set unless it is proved above
 * by F_l or, in a second turn, by F_u. False if the probe has no query in this turn. */
static bool query_for(const spt_sublevel_sets *sets, spt_which which, const spt_probe *probe,
                      spt_function turn, spt_query *query)
{
    const spt_levels *levels = &sets->levels;
    *query = (spt_query){.z = probe->z,
                         .tau = levels->tests[turn],
                         .function = turn,
                         .sought = SPT_ABOVE,
                         .precision = sets->precision,
                         .expect_below = probe->deep,
                         .wants_witness = probe->kind == SPT_PROBE_WITNESS};
    if (probe->kind == SPT_PROBE_CORNER) {
        query->tau = hypot(levels->clearing, probe->radius);
        query->function = levels->clearer;
    } else if (which == SPT_INNER) {
        query->tau = levels->inner;
        query->function = levels->inner_of;
        query->sought = SPT_BELOW;
    }
    return query->function == turn && isfinite(query->tau);
}

static void reply_with(const spt_sublevel_sets *sets, const spt_probe *probe,
                       const spt_query *query, const spt_answer *answer, spt_reply *reply)
{
    const bool proved = answer->side == query->sought;
    const double residual = answer->witness.residual;
    reply->yes = query->sought == SPT_BELOW || probe->kind == SPT_PROBE_CORNER ? proved : !proved;
    const double level = probe->kind == SPT_PROBE_CORNER ? sets->levels.clearing : query->tau;
    reply->rise = answer->estimate > 0 ? log(answer->estimate / level) : NAN;
    reply->time = answer->witness_time;
    if (query->wants_witness && residual < query->tau) {
        reply->centre = answer->witness.centre;
        reply->radius = sqrt((query->tau - residual) * (query->tau + residual));
    }
}

static spt_status answer(void *context, spt_which which, const spt_probe *probes, size_t count,
                         double done, spt_reply *replies, spt_error *error)
{
    const spt_sublevel_sets *sets = context;
    spt_pool *pool = &sets->inquiry->pool;
    pool->fraction = fmax(pool->fraction, sets->from + done * (sets->to - sets->from));
    spt_query *queries = spt_allocate(count, sizeof *queries);
    spt_answer *answers = spt_allocate(count, sizeof *answers);
    size_t *owners = spt_allocate(count, sizeof *owners);
    spt_status status =
        queries != NULL && answers != NULL && owners != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        replies[i] = (spt_reply){true, NAN, 0, -1, 0};
    }
    for (spt_function turn = SPT_F_L; turn <= SPT_F_U && status == SPT_OK; turn++) {
        size_t asked = 0;
        for (size_t i = 0; i < count; i++) {
            if (replies[i].yes && query_for(sets, which, &probes[i], turn, &queries[asked])) {
                owners[asked++] = i;
            }
        }
        status = spt_inquire(sets->inquiry, queries, asked, answers, error);
        for (size_t k = 0; k < asked && status == SPT_OK; k++) {
            reply_with(sets, &probes[owners[k]], &queries[k], &answers[k], &replies[owners[k]]);
        }
    }
    free(queries);
    free(answers);
    free(owners);
    return status;
}

static bool fills(const void *context, double complex z)
{
    const spt_family *family = ((const spt_sublevel_sets *)context)->inquiry->family;
    return family->type->fills(family, (const double complex[]){z, z, z});
}

spt_field spt_sublevel_field(spt_sublevel_sets *sets)
{
    return (spt_field){answer, sets->inquiry->family->type->fills != NULL ? fills : NULL, sets};
}
