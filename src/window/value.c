/* The values of F_l and F_u.
 *
 * Any window bounds F_l from above, and one question just below that bound confirms it or finds a
 * lower window. So a value takes the iteration of singular.h on a few windows, and a few questions.
 * The first window to try, and a guess at its value, come from the points before. All brackets come
 * from tests, so no bound depends on a constant of this file. */
#include "window/question.h"

#include "base/box.h"
#include "base/geometry.h"
#include "screen/singular.h"

#include <stdlib.h>

/* The share of the noise to which values are resolved: it is a bound, and seldom nearly reached. */
#define NOISE_SHARE 0.125
/* The share of a bracket's width by which a question lies below a window's bound. */
#define STEP_DOWN 0.9
/* A value above this share of the best wave's belongs to a tail, where the wave is the better guess
 * for the next point. */
#define NEAR_WAVE 0.9
/* For a start with nothing to go by: a value is likely to be near its upper bound. */
#define COLD_SPREAD 0.25
/* A value that is wanted to better than FINE is first found to ROUGH, so that no digits are spent
 * on windows that are far from the lowest. */
#define FINE 1e-6
#define ROUGH 1e-3
/* After this many questions, every second one bisects, so that the search is sure to end. */
enum { QUICK_ROUNDS = 6 };

typedef struct window {
    spt_kind kind;
    int64_t start;
} window;

/* The work at one point. */
typedef struct search {
    spt_window_workspace *work;
    double complex z;
    spt_accuracy accuracy;
    spt_tails_view tails;
    double doubt; /* the largest of the questions' */
} search;

/* The least value over the windows of an offset, or of all. */
typedef struct minimum {
    int offset;
    spt_interval bracket;
    window best; /* the lowest that is known */
    bool has_best;
    bool unsolved; /* its value is still to be found, from the guess */
    spt_guess guess;
} minimum;

static double width_at(const search *s, double value)
{
    return spt_accuracy_width(&s->accuracy, value);
}

static bool resolved(const search *s, spt_interval bracket)
{
    return bracket.high - bracket.low <= width_at(s, bracket.high) ||
           bracket.high <= s->accuracy.least || s->work->out_of_memory ||
           s->work->sections.out_of_memory;
}

/* The window's columns, less `spare` of them at its two ends together. */
static spt_section section_of(const search *s, window w, int spare)
{
    const spt_model *model = s->work->model;
    const int64_t lo = w.start + spare / 2;
    return (spt_section){w.kind,
                         {spt_max(lo, model->gram.layout.domain.lo), lo + model->n - spare}};
}

static bool is_below(search *s, spt_function function, int offset, double tau, spt_section hint)
{
    spt_question q = {.work = s->work,
                      .function = function,
                      .threshold = spt_accuracy_threshold(&s->accuracy, s->z, tau),
                      .offset = offset,
                      .tails = &s->tails,
                      .hint = hint,
                      .doubt = s->doubt};
    q.threshold.expect_below = hint.columns.lo < hint.columns.hi;
    const bool below = spt_question_answer(&q);
    s->doubt = q.doubt;
    s->accuracy.absolute = fmax(s->accuracy.absolute, q.doubt);
    return below;
}

/* Lowers the bracket's upper end to the best window's value. Returns the level to ask about next.
 */
static double solve(search *s, minimum *m, bool upper_end_only)
{
    const spt_section section = section_of(s, m->best, 0);
    const spt_singular_task task = {s->z,       section.kind, section.columns,
                                    m->bracket, m->guess,     upper_end_only};
    const spt_interval found = spt_section_value(&s->work->sections, &task, &s->accuracy);
    m->bracket.high = found.high;
    m->unsolved = false;
    const double width = width_at(s, found.high);
    return found.high - found.low <= width ? fmin(found.low, found.high - STEP_DOWN * width)
                                           : found.high - STEP_DOWN * width;
}

/* Where the singular vector reaches the window's ends, the value varies smoothly with the start.
 * A pattern search then finds the best one in about 2 log2 n tests. */
static double slide(search *s, minimum *m, double tau)
{
    const spt_model *model = s->work->model;
    const int64_t stride = m->offset < 0 ? 1 : model->windows.b;
    const int64_t first = model->runs[0].lo;
    const int64_t last = model->runs[model->run_count - 1].hi - 1;
    int64_t step = spt_max(model->n / stride / 4, 1);
    bool turned = false;
    while (step != 0 && !resolved(s, m->bracket) && tau > s->accuracy.least) {
        const window next = {m->best.kind, m->best.start + step * stride};
        const spt_section section = section_of(s, next, 0);
        const spt_threshold threshold = spt_accuracy_threshold(&s->accuracy, s->z, tau);
        spt_failure failure;
        if (next.start >= first && next.start <= last &&
            !spt_section_above(&s->work->sections, &threshold, next.kind, section.columns,
                               &failure)) {
            m->best = next;
            m->bracket.high = tau;
            m->guess = (spt_guess){tau, m->guess.value / tau - 1};
            tau = solve(s, m, true);
            turned = true; /* the way back is known to be higher */
        } else {
            step = turned ? -step / 2 : -step;
            turned = !turned;
        }
    }
    return tau;
}

static double middle_of(spt_interval bracket)
{
    return bracket.high > 2 * bracket.low && bracket.low > 0 ? sqrt(bracket.low * bracket.high)
                                                             : (bracket.low + bracket.high) / 2;
}

static void minimise(search *s, minimum *m)
{
    const spt_window_workspace *work = s->work;
    bool sliding = false;
    for (int round = 0; !resolved(s, m->bracket); round++) {
        double tau = m->unsolved ? solve(s, m, round < 2)
                                 : m->bracket.high - STEP_DOWN * width_at(s, m->bracket.high);
        tau = sliding ? slide(s, m, tau) : tau;
        if (resolved(s, m->bracket)) {
            return;
        }
        tau = fmax(round > QUICK_ROUNDS && round % 2 == 1 ? middle_of(m->bracket) : tau,
                   s->accuracy.least);
        sliding = false;
        if (!is_below(s, SPT_F_L, m->offset, tau, (spt_section){m->best.kind, {0, 0}})) {
            m->bracket.low = tau;
            continue;
        }
        const window found = {work->below.kind, work->below_start};
        sliding = m->has_best && found.kind == m->best.kind && found.start != m->best.start &&
                  llabs(found.start - m->best.start) < work->model->n;
        m->guess = m->has_best || !(m->guess.value < tau) ? (spt_guess){tau, 0} : m->guess;
        m->guess.spread = fmax(m->guess.spread, spt_spread_widen(width_at(s, tau) / tau));
        m->bracket.high = tau;
        m->best = found;
        m->has_best = true;
        m->unsolved = true;
    }
}

/* Leaves a bracket that holds at any accuracy, and the window to go on with. */
static void minimise_roughly(const search *s, minimum *m)
{
    search rough = *s;
    rough.accuracy.relative = ROUGH;
    const spt_interval before = m->bracket;
    minimise(&rough, m);
    const spt_interval proved =
        spt_accuracy_enclose(&rough.accuracy, &s->work->model->gram, s->z, m->bracket);
    m->guess = (spt_guess){(m->bracket.low + m->bracket.high) / 2, ROUGH / 2};
    m->bracket = (spt_interval){fmax(proved.low - rough.doubt, before.low),
                                fmin(proved.high + rough.doubt, before.high)};
    m->unsolved = m->has_best;
}

/* Of the offsets that are still relevant, counted round from the window's, the middle one: so
 * about half of them drop out in each round. Gives the nearest window that has it. */
static window middle_window(const spt_window_workspace *work, window near, int count)
{
    const int b = work->model->windows.b;
    int ahead = 0;
    for (int seen = 0; ahead < b; ahead++) {
        seen += work->relevant[spt_mod(near.start + ahead, b)];
        if (2 * seen >= count) {
            break;
        }
    }
    const bool back = 2 * ahead > b && near.start + ahead - b >= work->model->runs[0].lo;
    return (window){near.kind, near.start + ahead - (back ? b : 0)};
}

/* F_u is seldom much above F_l. Offsets that are below a level no longer bear on it. */
static spt_interval maximise(search *s, const minimum *least, double ceiling)
{
    spt_window_workspace *work = s->work;
    const int b = work->model->windows.b;
    spt_interval bracket = least->bracket;
    spt_section hint = least->has_best ? section_of(s, least->best, b - 1) : (spt_section){0};
    spt_window_workspace_reset(work);
    for (;;) {
        const double tau =
            fmax(fmax(bracket.high, bracket.low + width_at(s, bracket.low)), s->accuracy.least);
        if (ceiling <= tau || is_below(s, SPT_F_U, -1, tau, hint) || work->out_of_memory) {
            return (spt_interval){bracket.low, fmin(tau, ceiling)};
        }
        int count = 0;
        for (int c = 0; c < b; c++) {
            work->relevant[c] = work->pending[c];
            count += work->pending[c];
        }
        const window next = middle_window(work, least->best, count);
        minimum m = {.offset = (int)spt_mod(next.start, b),
                     .bracket = {tau, ceiling},
                     .best = next,
                     .has_best = true,
                     .unsolved = true,
                     .guess = {tau, 0}};
        minimise(s, &m);
        work->relevant[m.offset] = false;
        bracket = m.bracket;
        hint = (spt_section){m.best.kind, {0, 0}};
    }
}

/* What the points before leave to the next. */
enum { REMEMBERED = 3 };
typedef struct history {
    double values[REMEMBERED]; /* of F_l, the latest first */
    int count;
    double miss; /* of the last guess */
    window best;
    bool has_best;
} history;

/* Extrapolates by a parabola. F_l is 1-Lipschitz, which is all that one point says. */
static spt_guess guess_from(const history *h, double step)
{
    const double *v = h->values;
    const double slope = h->count > 1 ? v[0] - v[1] : 0;
    const double bend = h->count > 2 ? slope - (v[1] - v[2]) : 0;
    const double value = v[0] + slope + bend;
    if (h->count == 0 || v[0] == 0) {
        return (spt_guess){h->count == 0 ? INFINITY : 0, COLD_SPREAD};
    }
    if (value < v[0] / 2) {
        return (spt_guess){v[0] * fmin(v[0] / v[1], 0.5), 1}; /* it may fall exponentially */
    }
    const double error = h->count == 1 ? step : h->count == 2 ? step / 8 : 2 * h->miss;
    return (spt_guess){value, fmin(error / value, 1)};
}

static void remember(history *h, const search *s, const minimum *least, double value, double guess)
{
    h->values[2] = h->values[1];
    h->values[1] = h->values[0];
    h->values[0] = value;
    h->count += h->count < REMEMBERED;
    h->miss = fmin(fabs(value - guess), value);
    h->best = least->best;
    h->has_best = least->has_best && value < NEAR_WAVE * s->tails.wave_bound;
}

static spt_value value_in(const search *s, spt_interval bracket)
{
    const spt_interval proved =
        spt_accuracy_enclose(&s->accuracy, &s->work->model->gram, s->z, bracket);
    return (spt_value){bracket.high > s->accuracy.least ? (bracket.low + bracket.high) / 2 : 0,
                       proved.low - s->doubt, proved.high + s->doubt};
}

static spt_values search_at(search *s, history *h, double step)
{
    const spt_model *model = s->work->model;
    s->tails = spt_tails_look(&model->tails, s->z, 0);
    if (model->tails.whole) {
        /* The distance from the curve may then confirm the wave, with no test. */
        s->tails = spt_tails_look(&model->tails, s->z,
                                  s->tails.high - STEP_DOWN * width_at(s, s->tails.high));
    }
    const double ceiling = fmin(spt_length(s->z) + model->units.norm, s->tails.high);
    const double lowest = fmin(fmax(spt_box_distance(model->box, s->z), s->tails.low), ceiling);
    const spt_guess guess = guess_from(h, step);
    const bool hinted = h->has_best && guess.value < ceiling;
    minimum least = {.offset = model->windows.offset,
                     .bracket = {lowest, ceiling},
                     .best = h->best,
                     .has_best = hinted,
                     .unsolved = hinted,
                     .guess = {fmax(guess.value, s->accuracy.least), guess.spread}};
    if (guess.value == 0) {
        least.guess.spread = 0;
    }
    if (model->order > 0) {
        least.guess = hinted ? least.guess : (spt_guess){ceiling, COLD_SPREAD};
        const spt_singular_task task = {s->z,          SPT_DIRECT,  model->gram.layout.domain,
                                        least.bracket, least.guess, false};
        least.bracket = spt_section_value(&s->work->sections, &task, &s->accuracy);
        least.has_best = true;
    } else {
        if (s->accuracy.relative < FINE) {
            minimise_roughly(s, &least);
        }
        minimise(s, &least);
    }
    spt_values values;
    values.of[SPT_F_L] = value_in(s, least.bracket);
    values.of[SPT_F_U] = values.of[SPT_F_L];
    if (model->windows.b > 1 && model->windows.offset < 0) {
        values.of[SPT_F_U] = value_in(s, maximise(s, &least, ceiling));
    }
    remember(h, s, &least, values.of[SPT_F_L].value, guess.value);
    return values;
}

void spt_window_values(spt_window_workspace *work, const double complex *points, size_t count,
                       const spt_request *request, spt_values *values)
{
    const spt_model *model = work->model;
    const double norm = model->units.norm;
    history h = {0};
    for (size_t i = 0; i < count; i++) {
        const double complex z = points[i];
        const double modulus = cabs(z);
        const double noise = spt_model_noise(model, modulus);
        const double finest = NOISE_SHARE * noise;
        if (norm <= SPT_VALUE_PRECISION / 10 * modulus) {
            const spt_value far = {modulus, modulus - norm, modulus + norm};
            values[i] = (spt_values){{far, far}};
        } else if (spt_model_screened(model)) {
            search s = {.work = work,
                        .z = z,
                        .accuracy = {request->precision, finest, fmax(request->floor, finest),
                                     request->unproved}};
            values[i] = search_at(&s, &h, i > 0 ? cabs(z - points[i - 1]) : 0);
        } else {
            values[i] = spt_window_slide_values(work, z, finest);
        }
        for (int f = 0; f < 2; f++) {
            spt_value *v = &values[i].of[f];
            *v = (spt_value){v->value < request->floor ? 0 : v->value, fmax(v->low - noise, 0),
                             v->high + noise};
        }
    }
    work->out_of_memory = work->out_of_memory || work->sections.out_of_memory;
}
