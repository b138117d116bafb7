#include "job/field.h"

void spt_outer_levels(const spt_problem *problem, double eps, double least, double levels[2])
{
    const spt_family *family = problem->family;
    const spt_levels own = family->type->levels(family, eps);
    for (int f = 0; f < 2; f++) {
        levels[f] = fmax(own.tests[f] * family->units.scale, least);
    }
}

static bool surely(spt_workspace *workspace, spt_side side, spt_function f, const spt_probe *probe,
                   double tau, double precision)
{
    const spt_query query = {probe->z, tau, f, side, precision, probe->deep, false};
    spt_answer answer;
    workspace->family->type->compare(workspace, &query, 1, &answer);
    return answer.side == side;
}

static bool all_below(spt_workspace *workspace, const spt_sublevel *set, const spt_probe *probe,
                      double less, double precision)
{
    bool below = true;
    for (int f = 0; f < 2 && below; f++) {
        below = isinf(set->levels[f]) || surely(workspace, SPT_BELOW, (spt_function)f, probe,
                                                set->levels[f] - less, precision);
    }
    return below;
}

static bool one_above(spt_workspace *workspace, const spt_sublevel *set, const spt_probe *probe,
                      double more, double precision)
{
    bool above = false;
    for (int f = 0; f < 2 && !above; f++) {
        above = !isinf(set->levels[f]) && surely(workspace, SPT_ABOVE, (spt_function)f, probe,
                                                 set->levels[f] + more, precision);
    }
    return above;
}

typedef struct batch {
    const spt_sublevel *set;
    const spt_probe *probes;
} batch;

/* Discs rest on F being 1-Lipschitz. Corners rest on F_l^2 - |z|^2 being concave, and serve F_u
 * too, which is no smaller. Neither needs to be sharp. */
static void answer_one(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const spt_sublevel *set = ((const batch *)context)->set;
    const spt_probe *probe = &((const batch *)context)->probes[index];
    const double rough = 0.01;
    bool *answer = out;
    switch (probe->kind) {
    case SPT_PROBE_INSIDE:
        *answer = set->which == SPT_INNER ? all_below(workspace, set, probe, 0, set->precision)
                                          : !one_above(workspace, set, probe, 0, set->precision);
        break;
    case SPT_PROBE_DISC_INSIDE:
        *answer = all_below(workspace, set, probe, probe->radius, rough);
        break;
    case SPT_PROBE_DISC_OUTSIDE:
        *answer = one_above(workspace, set, probe, probe->radius,
                            probe->radius > 0 ? rough : set->precision);
        break;
    case SPT_PROBE_CORNER:
        *answer =
            surely(workspace, SPT_ABOVE, SPT_F_L, probe,
                   hypot(fmin(set->levels[SPT_F_L], set->levels[SPT_F_U]), probe->radius), rough);
        break;
    }
}

static spt_status answer(void *context, const spt_probe *probes, size_t count, double done,
                         bool *answers, spt_error *error)
{
    const spt_sublevel *set = context;
    set->pool->fraction = fmax(set->pool->fraction, set->from + done * (set->to - set->from));
    return spt_pool_run(set->pool, count, answer_one, &(batch){set, probes}, answers,
                        sizeof *answers, error);
}

static bool fills(const void *context, const double complex corners[3])
{
    const spt_sublevel *set = context;
    return set->family->type->fills(set->family, corners);
}

spt_field spt_sublevel_field(spt_sublevel *set)
{
    return (spt_field){.answer = answer,
                       .fills = set->family->type->fills != NULL ? fills : NULL,
                       .context = set,
                       .discs_outside = !isinf(set->levels[SPT_F_U]),
                       .depth = fmin(set->levels[SPT_F_L], set->levels[SPT_F_U])};
}
