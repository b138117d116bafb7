#include "level/question.h"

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
    return spt_model_banded(model) ? &spt_evaluator_qr : &spt_evaluator_schur;
}

bool spt_prober_allocate(spt_prober *prober, const spt_model *model)
{
    const size_t b = (size_t)model->windows.b;
    *prober = (spt_prober){
        .model = model,
        .windows = {window_evaluator(model), NULL, model->n},
        .sections = {&spt_evaluator_qr, NULL, model->n + spt_model_longest_run(model)},
        .relevant = spt_allocate(b, sizeof *prober->relevant),
        .pending = spt_allocate(b, sizeof *prober->pending),
        .minima = spt_allocate(b, sizeof *prober->minima),
    };
    return prober->relevant != NULL && prober->pending != NULL && prober->minima != NULL &&
           (!spt_model_screened(model) ||
            (spt_screen_allocate(&prober->screens[0], &model->gram, model->kernels) &&
             spt_screen_allocate(&prober->screens[1], &model->gram, model->kernels)));
}

static void free_tool(spt_tool *tool)
{
    if (tool->state != NULL) {
        tool->type->free(tool->state);
    }
}

void spt_prober_free(spt_prober *prober)
{
    spt_screen_free(&prober->screens[0]);
    spt_screen_free(&prober->screens[1]);
    free_tool(&prober->windows);
    free_tool(&prober->sections);
    free(prober->relevant);
    free(prober->pending);
    free(prober->minima);
    *prober = (spt_prober){0};
}

bool spt_tool_visit(spt_prober *prober, spt_tool *tool, spt_kind kind, double complex z,
                    spt_range columns, bool same_pencil)
{
    const spt_model *model = prober->model;
    if (tool->state == NULL && !prober->out_of_memory) {
        const spt_evaluator_size size = {model->kernels, tool->columns,
                                         spt_pencil_width(&model->bands[SPT_DIRECT]), &model->schur,
                                         model->dense};
        tool->state = tool->type->allocate(&size);
        prober->out_of_memory = tool->state == NULL;
    }
    if (prober->out_of_memory) {
        return false;
    }
    const spt_pencil pencil = {&model->bands[kind], &model->bands[SPT_ADJOINT - kind],
                               kind == SPT_DIRECT ? z : conj(z), model->norm + spt_length(z)};
    tool->type->visit(tool->state, &pencil, columns, same_pencil);
    prober->qh_windows += tool->type->recycles;
    return true;
}

void spt_prober_reset(spt_prober *prober)
{
    const spt_windows *windows = &prober->model->windows;
    for (int c = 0; c < windows->b; c++) {
        prober->relevant[c] = windows->offset < 0 || c == windows->offset;
    }
}

/* Every method takes the threshold that the screen would, so that all give the same signs. */
static bool squares(const spt_model *model, double modulus, double tau, double precision)
{
    return spt_model_banded(model) &&
           (!model->orthogonal || spt_model_blur(model, modulus) <= precision * tau * tau);
}

static bool below(spt_prober *prober, spt_function f, double complex z, double tau, double side,
                  double precision)
{
    const spt_model *model = prober->model;
    const double modulus = spt_length(z);
    const bool squared = squares(model, modulus, tau, precision);
    const double moved = fmax(tau + side * spt_model_noise(model, modulus), 0);
    const double square = moved * moved + (squared ? side * spt_model_blur(model, modulus) : 0);
    if (square <= 0 || spt_box_distance(model->box, z) >= sqrt(square)) {
        return false;
    }
    if (modulus + model->norm < sqrt(square)) {
        return true;
    }
    spt_prober_reset(prober);
    spt_question q = {
        .prober = prober, .function = f, .z = z, .tau = sqrt(square), .squared = squared};
    return spt_question_answer(&q) || (q.unsure && side > 0);
}

bool spt_surely_below(spt_prober *prober, spt_function f, double complex z, double tau,
                      double precision)
{
    return below(prober, f, z, tau, -1, precision);
}

bool spt_surely_above(spt_prober *prober, spt_function f, double complex z, double tau,
                      double precision)
{
    return !below(prober, f, z, tau, 1, precision);
}

double spt_level_slack(const spt_model *model, double modulus, double tau, double precision)
{
    const double blur =
        squares(model, modulus, tau, precision) ? spt_model_blur(model, modulus) : 0;
    return 2 * spt_model_noise(model, modulus) +
           2 * blur / (tau + sqrt(fmax(tau * tau - 2 * blur, 0)));
}
