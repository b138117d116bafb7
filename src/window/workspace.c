#include "window/question.h"

#include "base/box.h"
#include "base/geometry.h"
#include "base/memory.h"

static const spt_evaluator_type *window_evaluator(const spt_model *model)
{
    const spt_evaluator_type *const by_method[] = {&spt_evaluator_qh_modelled, &spt_evaluator_qh,
                                                   &spt_evaluator_qh_timed, &spt_evaluator_qr,
                                                   &spt_evaluator_svd};
    if (model->order == 0 || model->windows.method == SPT_SVD) {
        return by_method[model->windows.method];
    }
    return &spt_evaluator_qr;
}

bool spt_window_workspace_allocate(spt_window_workspace *work, const spt_model *model)
{
    const size_t b = (size_t)model->windows.b;
    *work = (spt_window_workspace){
        .model = model,
        .windows = {window_evaluator(model), NULL, model->n},
        .sections = {&spt_evaluator_qr, NULL, model->n + spt_model_longest_run(model)},
        .relevant = spt_allocate(b, sizeof *work->relevant),
        .pending = spt_allocate(b, sizeof *work->pending),
        .minima = spt_allocate(b, sizeof *work->minima),
    };
    return work->relevant != NULL && work->pending != NULL && work->minima != NULL &&
           (!spt_model_screened(model) ||
            (spt_screen_allocate(&work->screens[0], &model->gram, model->kernels) &&
             spt_screen_allocate(&work->screens[1], &model->gram, model->kernels)));
}

static void free_evaluator(spt_lazy_evaluator *evaluator)
{
    if (evaluator->state != NULL) {
        evaluator->type->free(evaluator->state);
    }
}

void spt_window_workspace_free(spt_window_workspace *work)
{
    spt_screen_free(&work->screens[0]);
    spt_screen_free(&work->screens[1]);
    free_evaluator(&work->windows);
    free_evaluator(&work->sections);
    free(work->relevant);
    free(work->pending);
    free(work->minima);
    *work = (spt_window_workspace){0};
}

bool spt_lazy_visit(spt_window_workspace *work, spt_lazy_evaluator *evaluator, spt_kind kind,
                    double complex z, spt_range columns, bool same_pencil)
{
    const spt_model *model = work->model;
    if (evaluator->state == NULL && !work->out_of_memory) {
        const spt_evaluator_size size = {model->kernels, evaluator->columns,
                                         spt_pencil_width(&model->bands[SPT_DIRECT]), NULL, NULL};
        evaluator->state = evaluator->type->allocate(&size);
        work->out_of_memory = evaluator->state == NULL;
    }
    if (work->out_of_memory) {
        return false;
    }
    const spt_pencil pencil = {&model->bands[kind], &model->bands[SPT_ADJOINT - kind],
                               kind == SPT_DIRECT ? z : conj(z), model->units.norm + spt_length(z)};
    evaluator->type->visit(evaluator->state, &pencil, columns, same_pencil);
    work->qh_windows += evaluator->type->recycles;
    return true;
}

void spt_window_workspace_reset(spt_window_workspace *work)
{
    const spt_windows *windows = &work->model->windows;
    for (int c = 0; c < windows->b; c++) {
        work->relevant[c] = windows->offset < 0 || c == windows->offset;
    }
}

/* Every method takes the threshold that the screen would, so that all give the same signs. */
static bool squares(const spt_model *model, double modulus, double tau, double precision)
{
    return !model->orthogonal || spt_model_square_margin(model, modulus) <= precision * tau * tau;
}

/* The side of a threshold that is moved from tau, towards the side sought, by what rounding may do:
 *
 *     threshold^2 = (tau +- noise)^2 +- square margin. */
static spt_side side_of_moved(spt_window_workspace *work, const spt_query *query)
{
    const spt_model *model = work->model;
    const double modulus = spt_length(query->z);
    const double sign = query->sought == SPT_ABOVE ? 1 : -1;
    const bool squared = squares(model, modulus, query->tau, query->precision);
    const double moved = fmax(query->tau + sign * spt_model_noise(model, modulus), 0);
    const double square =
        moved * moved + (squared ? sign * spt_model_square_margin(model, modulus) : 0);
    if (square <= 0 || spt_box_distance(model->box, query->z) >= sqrt(square)) {
        return SPT_ABOVE;
    }
    if (modulus + model->units.norm < sqrt(square)) {
        return SPT_BELOW;
    }
    spt_window_workspace_reset(work);
    work->expect_below = query->expect_below;
    spt_question q = {.work = work,
                      .function = query->function,
                      .z = query->z,
                      .tau = sqrt(square),
                      .squared = squared};
    return spt_question_answer(&q) ? SPT_BELOW : q.unsure ? SPT_UNSURE : SPT_ABOVE;
}

spt_answer spt_window_compare(spt_window_workspace *work, const spt_query *query)
{
    const spt_side side = side_of_moved(work, query);
    const double slack = side == query->sought ? 0
                                               : spt_level_slack(work->model, spt_length(query->z),
                                                                 query->tau, query->precision);
    return spt_answer_between(side == SPT_ABOVE ? fmax(query->tau - slack, 0) : 0,
                              side == SPT_BELOW ? query->tau + slack : INFINITY, query->tau);
}

double spt_level_slack(const spt_model *model, double modulus, double tau, double precision)
{
    const double square_margin =
        squares(model, modulus, tau, precision) ? spt_model_square_margin(model, modulus) : 0;
    return 2 * spt_model_noise(model, modulus) +
           2 * square_margin / (tau + sqrt(fmax(tau * tau - 2 * square_margin, 0)));
}
