/* The values of F_l and F_u: from every window, or by bisection on the screen's answers. */
#include "window/question.h"

#include "base/box.h"
#include "base/geometry.h"

/* False if an evaluator failed. */
static bool visit_run(spt_window_workspace *work, spt_kind kind, double complex z, spt_range run,
                      double noise)
{
    const spt_model *model = work->model;
    spt_lazy_evaluator *evaluator = &work->windows;
    bool moving = false;
    bool sure = true;
    for (int64_t start = run.lo; start < run.hi; start++) {
        const int64_t offset = spt_mod(start, model->windows.b);
        double *least = &work->minima[offset];
        if (work->relevant[offset] &&
            spt_lazy_visit(work, evaluator, kind, z, (spt_range){start, start + model->n},
                           moving)) {
            moving = true;
            const double tie = fmax(1e-12 * *least, noise);
            if (isinf(*least) ||
                (*least > tie &&
                 evaluator->type->compare(evaluator->state, *least - tie) != SPT_ABOVE)) {
                const spt_interval value = evaluator->type->value(evaluator->state, noise);
                *least = fmin(*least, value.high);
                sure = sure && isfinite(value.high);
            }
        }
    }
    return sure;
}

static void visit_all(spt_window_workspace *work, double complex z, double noise,
                      spt_value values[2])
{
    const spt_model *model = work->model;
    for (int c = 0; c < model->windows.b; c++) {
        work->minima[c] = INFINITY;
    }
    bool sure = true;
    for (int kind = 0; kind < spt_model_kinds(model); kind++) {
        for (size_t r = 0; r < model->run_count; r++) {
            sure = visit_run(work, (spt_kind)kind, z, model->runs[r], noise) && sure;
        }
    }
    double extremes[2] = {INFINITY, 0};
    for (int c = 0; c < model->windows.b; c++) {
        if (work->relevant[c]) {
            extremes[SPT_F_L] = fmin(extremes[SPT_F_L], work->minima[c]);
            extremes[SPT_F_U] = fmax(extremes[SPT_F_U], work->minima[c]);
        }
    }
    for (int f = 0; f < 2; f++) {
        const double low = extremes[f] - fmax(1e-12 * extremes[f], noise);
        const double high = fmin(extremes[f], cabs(z) + model->units.norm);
        values[f] = (spt_value){high, sure ? fmax(low, 0) : 0, high};
    }
}

typedef struct bracketing {
    spt_question question;
    const spt_request *request;
    double noise, square_margin;
    double low, high;
    double guess, stride; /* where to ask next, and the relative step from there */
    int guesses;          /* left before going back to bisection */
    int polishes;         /* left */
} bracketing;

static double next_level(bracketing *h)
{
    const double least = fmax(h->request->floor, h->noise);
    if (h->guesses > 0 && fmax(h->guess, least) > h->low && fmax(h->guess, least) < h->high) {
        h->guesses--;
        return fmax(h->guess, least);
    }
    h->guesses = 0;
    if (h->low < least) {
        /* Once the screen is blind, one costly question may settle it all. */
        const double lower = h->high / 16;
        return lower * lower > 16 * h->square_margin ? fmax(lower, least) : least;
    }
    return h->high > 2 * h->low ? sqrt(h->low * h->high) : (h->low + h->high) / 2;
}

/* Near the end of a search, the window that was last found below is likely to be the decisive one,
 * so its value is worth two questions. */
static void guess_from_witness(bracketing *h)
{
    spt_window_workspace *work = h->question.work;
    spt_lazy_evaluator *evaluator = &work->sections;
    const spt_range window = {work->witness, work->witness + work->model->n};
    if (h->polishes > 0 &&
        spt_lazy_visit(work, evaluator, work->witness_kind, h->question.z, window, false)) {
        const double value = evaluator->type->value(evaluator->state, h->noise / 8).high;
        const double half = 0.45 * fmax(h->request->precision * value, h->noise);
        h->polishes--;
        h->guess = value - half > h->low ? value - half : value + half;
        h->stride = 2 * half / h->guess;
        h->guesses = 2;
    }
}

static void ask(bracketing *h)
{
    spt_window_workspace *work = h->question.work;
    const double tau = next_level(h);
    const double room = fmin(h->high * h->high - tau * tau, tau * tau - h->low * h->low);
    h->question.tau = tau;
    h->question.squared = !work->model->orthogonal || room > 4 * h->square_margin;
    const double square_margin =
        work->model->orthogonal && h->question.squared ? h->square_margin : 0;
    const bool below = spt_question_answer(&h->question);
    *(below ? &h->high : &h->low) =
        square_margin > 0 ? sqrt(tau * tau + (below ? square_margin : -square_margin)) : tau;
    h->guess = below ? tau / (1 + h->stride) : tau * (1 + h->stride);
    h->stride *= 4;
    if (!h->question.squared && !below) {
        /* Offsets that are below this level no longer bear on the maximum. */
        memcpy(work->relevant, work->pending, (size_t)work->model->windows.b * sizeof(bool));
    } else if (!h->question.squared && tau > fmax(h->request->floor, h->noise) &&
               h->high - h->low > 4 * h->request->precision * h->high) {
        guess_from_witness(h);
    }
}

static bool resolved(const bracketing *h)
{
    return h->high - h->low <= fmax(h->request->precision * h->high, h->noise) ||
           h->high <= fmax(h->request->floor, h->noise) || h->question.work->out_of_memory;
}

static spt_value run(bracketing *h)
{
    spt_window_workspace_reset(h->question.work);
    while (!resolved(h)) {
        ask(h);
    }
    const double value = h->low > 0 ? (h->low + h->high) / 2 : 0;
    return (spt_value){value, h->low, h->high};
}

static void bisect(spt_window_workspace *work, double complex z, const spt_request *request,
                   double guess, double noise, spt_value values[2])
{
    const spt_model *model = work->model;
    bracketing h = {.question = {.work = work, .function = SPT_F_L, .z = z},
                    .request = request,
                    .noise = noise,
                    .square_margin = spt_model_square_margin(model, spt_length(z)),
                    .low = spt_box_distance(model->box, z),
                    .high = spt_length(z) + model->units.norm,
                    .guess = guess,
                    .stride = 16 * fmax(request->precision, 1e-4),
                    .guesses = guess >= 0 ? 6 : 0,
                    .polishes = 4};
    values[SPT_F_L] = run(&h);
    values[SPT_F_U] = values[SPT_F_L];
    if (model->windows.b > 1 && model->windows.offset < 0) {
        /* F_u is seldom much above F_l. */
        h.question.function = SPT_F_U;
        h.guess = fmax(h.high, h.low + 0.99 * fmax(request->precision * h.low, noise));
        h.high = spt_length(z) + model->units.norm;
        h.stride = fmax(request->precision,
                        4 * h.square_margin / fmax(h.guess * h.guess, 4 * h.square_margin));
        h.guesses = 12;
        h.polishes = 4;
        values[SPT_F_U] = run(&h);
        values[SPT_F_U].value = fmax(values[SPT_F_U].value, values[SPT_F_L].value);
    }
    for (int f = 0; f < 2 && !model->orthogonal; f++) {
        values[f].low = sqrt(fmax(values[f].low * values[f].low - h.square_margin, 0));
        values[f].high = sqrt(values[f].high * values[f].high + h.square_margin);
    }
}

spt_values spt_window_values(spt_window_workspace *work, double complex z,
                             const spt_request *request, double guess)
{
    spt_values both;
    spt_value *values = both.of;
    work->expect_below = false;
    const spt_model *model = work->model;
    const double modulus = cabs(z);
    const double noise = spt_model_noise(model, modulus);
    spt_window_workspace_reset(work);
    if (model->units.norm <= 1e-13 * modulus || model->units.norm == 0) {
        values[SPT_F_L] =
            (spt_value){modulus, modulus - model->units.norm, modulus + model->units.norm};
        values[SPT_F_U] = values[SPT_F_L];
    } else if (spt_model_screened(model)) {
        bisect(work, z, request, guess, noise / 8, values);
    } else {
        visit_all(work, z, noise / 8, values);
    }
    for (int f = 0; f < 2; f++) {
        values[f].value = values[f].value < request->floor ? 0 : values[f].value;
        values[f].low = fmax(values[f].low - noise, 0);
        values[f].high += noise;
    }
    return both;
}
