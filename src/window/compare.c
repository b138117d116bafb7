/* The side of a level on which F_l or F_u lies. */
#include "window/question.h"

#include "base/box.h"
#include "base/geometry.h"

/* The precision of the narrower band's test, which need not be sharp. No bound depends on it. */
#define ROUGH 0.1

/* With m the screen's margin, a tolerance just over m / tau lets any one test decide.
 * If the query does not leave that much room, it may take two, and the unsquared form between. */
static double tolerance_of(const spt_model *model, double modulus, double tau, double precision)
{
    const double most_precision = 0.5; /* keeps the threshold above 3 tau / 4 */
    const double spare = 1.125;
    return tau > 0 ? fmin(spare * spt_gram_margin(&model->gram, modulus) / tau,
                          fmin(precision, most_precision) * tau / 2)
                   : 0;
}

double spt_level_slack(const spt_model *model, double modulus, double tau, double precision)
{
    return 2 * (spt_model_noise(model, modulus) + tolerance_of(model, modulus, tau, precision));
}

/* The wave's error e is moved into its residual r, for levels up to tau, by
 *
 *     tau^2 - (r^2 + 2 tau e) <= (tau - e)^2 - r^2. */
static spt_witness witness_of(const spt_tails_view *tails, double tau, double noise)
{
    const double r = tails->wave.residual;
    return (spt_witness){tails->wave.centre, sqrt(r * r + 2 * tau * (tails->wave_error + noise))};
}

/* Round a thin set, most points are far above the level. A narrower band can tell that, since no
 * singular value moves by more than the distance between the two. */
static bool narrower_is_above(spt_window_workspace *work, const spt_query *query, double level)
{
    bool above = false;
    for (int k = 0; k < SPT_NARROWER_MODELS && !above && !query->expect_below; k++) {
        const spt_narrower *narrower = &work->model->narrower[k];
        if (spt_narrower_serves(narrower, query->tau)) {
            const spt_query raised = {.z = query->z,
                                      .tau = level + narrower->distance,
                                      .function = query->function,
                                      .sought = SPT_ABOVE,
                                      .precision = ROUGH};
            spt_window_workspace *other = work->narrower[k];
            other->sections.tests = 0;
            above = spt_window_compare(other, &raised).side == SPT_ABOVE;
            work->sections.tests += other->sections.tests;
            work->out_of_memory = work->out_of_memory || other->out_of_memory;
        }
    }
    return above;
}

/* The threshold is moved from tau, towards the side sought, by all that rounding may do. Every
 * method takes the same one, so that all give the same signs. */
spt_answer spt_window_compare(spt_window_workspace *work, const spt_query *query)
{
    const spt_model *model = work->model;
    const double modulus = spt_length(query->z);
    const double tau = query->tau;
    const double noise = spt_model_noise(model, modulus);
    const double tolerance = tolerance_of(model, modulus, tau, query->precision);
    const double room = noise + tolerance;
    const double moved = query->sought == SPT_ABOVE ? tau + room : tau - room;

    double low = spt_box_distance(model->box, query->z);
    double high = modulus + model->units.norm;
    spt_tails_view tails = {.wave_bound = INFINITY};
    if (low < moved && moved <= high) {
        tails = spt_tails_look(&model->tails, query->z, moved);
        low = fmax(low, tails.low);
        high = fmin(high, tails.high);
    }
    bool below = high < moved;
    double doubt = 0;
    work->below.columns = (spt_range){0, 0};
    if (!below && low < moved && !narrower_is_above(work, query, moved)) {
        spt_window_workspace_reset(work);
        spt_question q = {.work = work,
                          .function = query->function,
                          .threshold = {.z = query->z,
                                        .tau = moved,
                                        .tolerance = tolerance,
                                        .expect_below = query->expect_below},
                          .offset = model->windows.offset,
                          .tails = &tails};
        below = spt_question_answer(&q);
        doubt = below && isinf(q.doubt) ? 0 : q.doubt;
    }
    doubt += below == (query->sought == SPT_ABOVE) ? 2 * room : 0;
    spt_answer answer = spt_answer_between(fmax(low - noise, below ? 0 : fmax(tau - doubt, 0)),
                                           fmin(high + noise, below ? tau + doubt : INFINITY), tau);
    /* A wave far above the level says nothing of what the cores do. */
    if (tails.wave_bound <= answer.high && (model->tails.whole || tails.wave_bound < 2 * tau)) {
        answer.estimate = tails.wave_bound;
    }
    if (tails.wave_bound < moved) {
        answer.witness = witness_of(&tails, tau, noise);
    }
    return answer;
}
