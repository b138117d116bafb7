/* What a result promises, on seeded random operators of every class, scale and eps. Points on, near
 * and far from the curves are judged by tests/support/verdict.h, and count only if that decides.
 *
 * The long mode judges more points of each operator, and goes on after a fault:
 *
 *     SPECTRACE_SEEDS=2000-2263 build/tests/job.property
 *
 * That range judges over a million points. It also lists the jobs that take over 3 s. With a single
 * seed, the operator's file and the options are printed. */
#include "support/jobs.h"
#include "support/oracle.h"
#include "support/verdict.h"

#include "base/box.h"
#include "base/geometry.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

/* A round judges about a dozen points. */
enum { FEW_SEEDS = 30, FEW_ROUNDS = 24, MANY_ROUNDS = 800 };

typedef enum promise {
    INNER_CURVE, /* its points are in the pseudospectrum */
    INNER_LINE,  /* lines and dots are within tol of it */
    INSIDE,      /* so is all that the inner curves enclose */
    OUTER_CURVE, /* its points are not in it */
    OUTSIDE,     /* nor are those more than tol outside */
    TIGHT,       /* curves are near their levels */
    REACH,       /* abscissa and radius */
    ENCLOSURE,   /* eval */
    PROMISES
} promise;

static const char *const promise_names[PROMISES] = {
    "inner curve", "inner line", "inside", "outer curve", "outside", "tight", "reach", "eval"};

typedef struct tally {
    long kept[PROMISES], undecided[PROMISES];
    long faults, levels, proved_sets;
} tally;

/* One level of one trial. Points and lengths are those of A. */
typedef struct hearing {
    const trial *trial;
    uint64_t number, seed;
    tally *tally;
    int faults;
    bool show; /* the options of each job */
    const spt_heading *heading;
    spt_level level;
    spt_box region;
} hearing;

static void record(hearing *h, promise p, verdict v, double complex z, const char *detail)
{
    enum { MOST_SHOWN = 3 };
    h->tally->kept[p] += v == YES;
    h->tally->undecided[p] += v == UNDECIDED;
    h->tally->faults += v == NO;
    if (v == NO && h->faults++ < MOST_SHOWN) {
        const trial *t = h->trial;
        const double complex given = t->scale * z + t->shift;
        printf("FAULT, seed %" PRIu64 " (%s): %s%s at %.17g%+.17gi; eps %.6g, tol %.3g, nu %.6g\n",
               h->number, t->kind, promise_names[p], detail, creal(given), cimag(given),
               t->scale * h->level.eps, t->scale * h->level.tol,
               t->scale * nu_between(t, z, 1e-15, 10 * t->norm, 1e-7));
    }
}

/* ---- Geometry ---- */

static double complex to_trial(const trial *t, double complex z)
{
    return (z - t->shift) / t->scale;
}

static void move_points(const trial *t, spt_points *points)
{
    for (size_t i = 0; i < points->count; i++) {
        points->at[i] = to_trial(t, points->at[i]);
    }
}

static void move_set(const trial *t, spt_set *set)
{
    for (size_t c = 0; c < set->curves.count; c++) {
        move_points(t, &set->curves.at[c].points);
    }
    for (size_t c = 0; c < set->lines.count; c++) {
        move_points(t, &set->lines.at[c].points);
    }
    move_points(t, &set->dots);
    set->level /= t->scale;
    set->slack /= t->scale;
}

static size_t random_index(hearing *h, size_t count)
{
    return (size_t)(spt_random(&h->seed) * (double)count);
}

/* A point of the curves, or of a chord. Every other time, short curves are as likely as long. */
static double complex point_of(hearing *h, const spt_curves *curves, bool on_chord, bool closed)
{
    size_t c = random_index(h, curves->count);
    if (spt_random(&h->seed) < 0.5) {
        size_t total = 0;
        for (c = 0; c < curves->count; c++) {
            total += curves->at[c].points.count;
        }
        size_t index = random_index(h, total);
        for (c = 0; index >= curves->at[c].points.count; c++) {
            index -= curves->at[c].points.count;
        }
    }
    const spt_points *points = &curves->at[c].points;
    const size_t i = random_index(h, points->count);
    const size_t next = i + 1 < points->count ? i + 1 : closed ? 0 : i;
    return points->at[i] +
           (on_chord ? spt_random(&h->seed) : 0) * (points->at[next] - points->at[i]);
}

static double complex nearest_point(const spt_curves *curves, double complex z)
{
    double complex nearest = INFINITY;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        for (size_t i = 0; i < points->count; i++) {
            nearest = spt_abs2(points->at[i] - z) < spt_abs2(nearest - z) ? points->at[i] : nearest;
        }
    }
    return nearest;
}

/* Whether z is at least this far inside --region, if there is one. */
static bool is_in_region(const hearing *h, double complex z, double margin)
{
    const spt_box within = spt_box_widen(h->region, -margin);
    return !h->heading->clipped || spt_box_contains(&within, z);
}

/* ---- Verdicts on discs ---- */

typedef verdict (*point_test)(const trial *t, double complex z, double tau);

static verdict either(verdict a, verdict b)
{
    return a == YES || b == YES ? YES : a == NO && b == NO ? NO : UNDECIDED;
}

/* Whether the test holds at one of `count` points of a circle. */
static verdict on_circle(const trial *t, point_test test, double complex z, double radius,
                         double tau, int count)
{
    const double golden_angle = M_PI * (3 - sqrt(5));
    verdict v = NO;
    for (int k = 0; k < count && v != YES; k++) {
        v = either(v, test(t, z + radius * cexp(I * golden_angle * k), tau));
    }
    return v;
}

/* Whether nu < tau somewhere within `radius` of z. By the maximum principle, that shows on the
 * circle unless the disc holds some of the spectrum. */
static verdict is_near_set(const hearing *h, double complex z, double radius, double tau)
{
    const trial *t = h->trial;
    const trial_band *band = &t->band;
    verdict v = nu_is_below(t, z, tau);
    if (v == YES || (t->form == TRIAL_BAND && (band->sampled || band->distance > tau / 1000))) {
        return v == YES ? YES : nu_is_below(t, z, tau + radius) == NO ? NO : UNDECIDED;
    }
    /* The symbol's curves of a long matrix are only near its pseudospectrum if it is long enough.
     */
    const bool has_symbol = t->form == TRIAL_BAND && (band->end == TRIAL_FAR || !band->table);
    const bool is_long = has_symbol && (double)band->end * radius > 1e3 * t->norm;
    if (is_long && tau < radius && is_near_symbol(t, z, radius + tau)) {
        return YES;
    }
    v = either(v, on_circle(t, nu_is_below, z, radius, tau, 8));
    const double complex vertex = nearest_point(&h->level.inner.curves, z);
    if (v != YES && cabs(vertex - z) <= radius) {
        v = either(v, nu_is_below(t, vertex, tau));
    }
    if (v == YES || nu_is_below(t, z, tau + radius) == NO) {
        return v == YES ? YES : NO;
    }
    for (size_t i = 0; i < h->level.inner.dots.count + t->marks.count && v != YES; i++) {
        const double complex p =
            i < t->marks.count ? t->marks.at[i] : h->level.inner.dots.at[i - t->marks.count];
        v = cabs(p - z) <= radius + tau ? either(v, nu_is_below(t, p, tau)) : v;
    }
    v = v == YES ? v : either(v, on_circle(t, nu_is_below, z, radius, tau, 89));
    if (v == NO && has_symbol && is_near_symbol(t, z, radius + tau)) {
        return is_long ? YES : UNDECIDED;
    }
    /* Eigenvalues with discs too small to find may be anywhere. */
    return v == NO && tau < radius / 16 && t->form == TRIAL_BAND && band->end < TRIAL_FAR
               ? UNDECIDED
               : v;
}

/* ---- The promises ---- */

static void judge_point(hearing *h, double complex z)
{
    const spt_level *level = &h->level;
    if (!is_in_region(h, z, 0)) {
        return;
    }
    if (spt_curves_contain(&level->inner.curves, z)) {
        /* A hole that was missed has a middle that is tol / 2 from the set. */
        const bool proved = level->inner.certainty == SPT_PROVED;
        const bool deep = proved && distance_to_curves(&level->inner, z) > 1.5 * level->tol;
        record(h, INSIDE, is_near_set(h, z, deep ? level->tol / 2 : level->tol, level->eps), z,
               proved ? " (proved)" : " (sampled)");
    }
    if (is_in_region(h, z, level->tol) && !spt_curves_contain(&level->outer.curves, z) &&
        distance_to_curves(&level->outer, z) > level->tol) {
        record(h, OUTSIDE, nu_is_above(h->trial, z, level->eps), z,
               level->outer.certainty == SPT_PROVED ? " (proved)" : " (sampled)");
    }
}

/* The outer curves keep within tol of where nu is below the outer level plus eta. The inner curves
 * keep within tol of where it is above the inner level less the gap between the levels, which
 * the quadratic bound takes off in quadrature. */
static void judge_tightness(hearing *h, spt_which which, double complex z)
{
    const spt_level *level = &h->level;
    const double radius = 1.25 * level->tol;
    const double eta = h->heading->eta / h->trial->scale;
    const double rounding = 64 * nu_rounding(h->trial); /* any other slack must fit into tol */
    if (h->trial->band.sampled || !is_in_region(h, z, 2 * radius)) {
        return;
    }
    if (which == SPT_OUTER) {
        const double tau = level->outer.level + fmin(level->outer.slack, rounding) + eta;
        record(h, TIGHT, is_near_set(h, z, radius, tau), z, " (outer)");
        return;
    }
    const double square = 2 * pow(level->inner.level, 2) - pow(level->outer.level, 2);
    const double tau = sqrt(fmax(square, 0)) - fmin(level->inner.slack, rounding);
    if (tau <= 0) {
        return;
    }
    verdict v = on_circle(h->trial, nu_is_above, z, radius, tau, 8);
    for (int k = 8; k > 0 && v != YES; k--) {
        v = either(v, on_circle(h->trial, nu_is_above, z, radius * k / 8, tau, 8 * k));
    }
    record(h, TIGHT, v, z, " (inner)");
}

static void judge_curves(hearing *h, spt_which which, bool tightness)
{
    const spt_level *level = &h->level;
    const spt_curves *curves = which == SPT_INNER ? &level->inner.curves : &level->outer.curves;
    if (curves->count == 0) {
        return;
    }
    const double complex z = point_of(h, curves, false, true);
    if (which == SPT_INNER) {
        record(h, INNER_CURVE, nu_is_below(h->trial, z, level->eps), z, "");
    } else if (is_in_region(h, z, level->tol)) {
        record(h, OUTER_CURVE, nu_is_above(h->trial, z, level->eps), z, "");
    }
    const double complex on_chord = point_of(h, curves, true, true);
    if (tightness) {
        judge_tightness(h, which, on_chord);
    }
    for (int k = 0; k < 3; k++) {
        const double away = level->tol * random_magnitude(&h->seed, 1, k == 0 ? 100 : 3);
        const double complex from = k == 0 ? z : point_of(h, curves, true, true);
        judge_point(h, from + away * random_direction(&h->seed));
    }
}

/* Planted pieces and holes, and eigenvalues; then points round them. */
static void judge_marks(hearing *h)
{
    const spt_points *marks = &h->trial->marks;
    for (size_t i = 0; i < marks->count; i++) {
        judge_point(h, marks->at[i]);
    }
    const spt_points *dots = &h->level.inner.dots;
    for (size_t i = 0; i < dots->count && i < 40; i++) {
        const double complex z = dots->at[dots->count <= 40 ? i : random_index(h, dots->count)];
        record(h, INNER_LINE, is_near_set(h, z, h->level.tol, h->level.eps), z, " (dot)");
    }
}

static void judge_round(hearing *h, spt_box box, int round)
{
    const spt_level *level = &h->level;
    const spt_points *marks = &h->trial->marks;
    judge_curves(h, SPT_INNER, round % 4 == 0);
    judge_curves(h, SPT_OUTER, round % 4 == 0);
    if (level->inner.lines.count > 0 && round % 2 == 0) {
        const double complex z = point_of(h, &level->inner.lines, true, false);
        record(h, INNER_LINE, is_near_set(h, z, level->tol, level->eps), z, "");
    }
    const double x = box.x0 + spt_random(&h->seed) * (box.x1 - box.x0);
    judge_point(h, CMPLX(x, box.y0 + spt_random(&h->seed) * (box.y1 - box.y0)));
    if (marks->count > 0) {
        const double complex mark = marks->at[random_index(h, marks->count)];
        const double away = level->eps * (0.9 + 0.1 * spt_random(&h->seed));
        judge_point(h, mark + away * random_direction(&h->seed));
    }
}

/* Re z or |z|, of scale z + shift, and the direction in which it grows. */
static double reach_of(const trial *t, bool radius, double complex z, double complex *way)
{
    const double complex given = t->scale * z + t->shift;
    *way = radius && given != 0 ? given / cabs(given) : 1;
    return radius ? cabs(given) : creal(given);
}

/* The least nu on the line or circle where the reach has this value, within `half` of z's foot. */
static double least_across(const trial *t, bool radius, double value, double complex z, double half,
                           double eps)
{
    const double golden = (sqrt(5) - 1) / 2;
    double complex way = 0;
    (void)reach_of(t, radius, z, &way);
    double ends[2] = {-half, half};
    double inner[2] = {0, 0};
    double nu[2] = {0, 0};
    for (int step = 0, fresh = 0; step < 2 || ends[1] - ends[0] > 1e-3 * fmin(eps, half); step++) {
        if (step >= 2) {
            fresh = nu[0] < nu[1] ? 0 : 1;
            ends[1 - fresh] = inner[1 - fresh];
            inner[1 - fresh] = inner[fresh];
            nu[1 - fresh] = nu[fresh];
        } else {
            fresh = step;
        }
        inner[fresh] = ends[1 - fresh] + golden * (ends[fresh] - ends[1 - fresh]);
        double complex outward = 0;
        const double complex p = z + I * way * inner[fresh];
        const double beyond = (value - reach_of(t, radius, p, &outward)) / t->scale;
        nu[fresh] = nu_between(t, p + beyond * outward, eps / 2, 8 * eps, 1e-6);
        if (step > 100) {
            break;
        }
    }
    return fmin(nu[0], nu[1]);
}

static void keep_farthest(const trial *t, bool radius, const spt_points *points, double *most,
                          double complex *farthest)
{
    for (size_t i = 0; i < points->count; i++) {
        double complex way = 0;
        const double reach = reach_of(t, radius, points->at[i], &way);
        *farthest = reach > *most ? points->at[i] : *farthest;
        *most = fmax(*most, reach);
    }
}

static double farthest_of(const trial *t, bool radius, const spt_set *set, double complex *farthest)
{
    double most = -INFINITY;
    for (size_t c = 0; c < set->curves.count; c++) {
        keep_farthest(t, radius, &set->curves.at[c].points, &most, farthest);
    }
    keep_farthest(t, radius, &set->dots, &most, farthest);
    return most;
}

/* A small piece round an eigenvalue may reach further than its curve shows. */
static void judge_beside_marks(hearing *h, bool radius, double upper)
{
    const trial *t = h->trial;
    for (size_t i = 0; i < t->marks.count; i++) {
        double complex way = 0;
        const double behind = (upper - reach_of(t, radius, t->marks.at[i], &way)) / t->scale;
        if (behind > 0 && behind < 8 * h->level.tol) {
            const double nu = least_across(t, radius, upper, t->marks.at[i], behind, h->level.eps);
            record(h, REACH, nu >= h->level.eps - 4 * nu_rounding(t) ? YES : NO, t->marks.at[i],
                   radius ? " (radius, beside)" : " (abscissa, beside)");
        }
    }
}

/* The enclosure must fit the curves, which are judged apart. Where nu can be had cheaply, it is
 * also minimised across the set's tip. Another tip may be the one that reaches the lower end. */
static void judge_reach(hearing *h, bool radius)
{
    const trial *t = h->trial;
    const spt_level *level = &h->level;
    const spt_enclosure *e = radius ? &level->radius : &level->abscissa;
    const char *name = radius ? " (radius)" : " (abscissa)";
    double complex tip = 0;
    const double inner = farthest_of(t, radius, &level->inner, &tip);
    const double outer = farthest_of(t, radius, &level->outer, &tip);
    const double rounding = 4 * nu_rounding(t);
    if (!e->known || isinf(outer)) {
        return;
    }
    const bool fits = e->lower <= e->upper && inner <= e->upper + t->scale * rounding &&
                      (h->heading->clipped || e->lower <= outer + t->scale * level->tol);
    record(h, REACH, fits ? YES : NO, tip, name);
    if (h->heading->clipped ||
        (t->form == TRIAL_BAND && (level->eps < 0.01 || t->band.table != NULL))) {
        return;
    }
    if (isfinite(e->upper) && t->form != TRIAL_BAND) {
        judge_beside_marks(h, radius, e->upper);
    }
    const double half = fmin(level->step, level->eps + 2 * level->tol);
    if (isfinite(e->upper)) {
        const double nu = least_across(t, radius, e->upper, tip, half, level->eps);
        record(h, REACH, nu >= level->eps - rounding ? YES : NO, tip, " (upper end)");
    }
    const double nu = least_across(t, radius, e->lower, tip, half, level->eps);
    record(h, REACH, nu <= level->eps * (1 + 1e-5) + rounding ? YES : UNDECIDED, tip, name);
}

static spt_box box_round(const hearing *h)
{
    spt_box box = SPT_NO_BOX;
    for (size_t c = 0; c < h->level.outer.curves.count; c++) {
        const spt_points *points = &h->level.outer.curves.at[c].points;
        spt_box_include(&box, points->at, points->count);
    }
    return box.x0 < box.x1 && !h->heading->clipped ? spt_box_widen(box, spt_box_size(box) / 8)
                                                   : h->region;
}

static void judge_level(hearing *h, const spt_result *result, size_t k, int rounds)
{
    const trial *t = h->trial;
    const spt_box region = result->heading.region;
    const double complex low = to_trial(t, CMPLX(region.x0, region.y0));
    const double complex high = to_trial(t, CMPLX(region.x1, region.y1));
    spt_level *level = &result->levels[k];
    move_set(t, &level->inner);
    move_set(t, &level->outer);
    level->eps /= t->scale;
    level->tol /= t->scale;
    level->step /= t->scale;
    h->level = *level;
    h->heading = &result->heading;
    h->region = (spt_box){creal(low), creal(high), cimag(low), cimag(high)};
    h->tally->levels++;
    h->tally->proved_sets +=
        (level->inner.certainty == SPT_PROVED) + (level->outer.certainty == SPT_PROVED);
    judge_marks(h);
    /* Quadruple precision, long samples and large matrices are dear. */
    const bool dear = t->form == TRIAL_BAND ? level->eps < 1e-5 || t->band.table != NULL
                                            : t->form == TRIAL_DENSE && t->columns > 20;
    const spt_box box = box_round(h);
    for (int round = 0; round < (dear ? rounds / 8 : rounds) + 1; round++) {
        judge_round(h, box, round);
    }
    judge_reach(h, false);
    judge_reach(h, true);
}

/* ---- Jobs ---- */

/* NULL after a failure. That is a fault, unless a random step is out of all proportion. */
static spt_result *run(hearing *h, job_fn job, const spt_operator *op, const char *words)
{
    spt_options *options = job_options(words);
    spt_result *result = NULL;
    spt_error error;
    if (h->show) {
        printf("# %s %s\n", job == spt_trace ? "trace" : "eval", words);
    }
    const clock_t start = clock();
    if (job(op, options, &result, &error) != SPT_OK &&
        strstr(error.message, "does not suit") == NULL) {
        printf("FAULT, seed %" PRIu64 " (%s): %s: %s\n", h->number, h->trial->kind, words,
               error.message);
        h->tally->faults++;
    }
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (seconds > 3) {
        printf("slow, seed %" PRIu64 " (%s): %.1f s for %.200s\n", h->number, h->trial->kind,
               seconds, words);
    }
    spt_options_free(options);
    return result;
}

static void add_windows(const trial *t, uint64_t *seed, spt_text *words)
{
    static const char *const choices[] = {
        "N 30",  "N 200 bound linear", "N 20 bound quadratic",
        "N inf", "N 6 b 4 offset 1",   "d 3 N 40 truncation fejer"};
    if (t->has_windows && random_int(seed, 0, 4) == 0) {
        const size_t last = SPT_COUNT(choices) - (t->band.pole != 0 ? 3 : 1);
        spt_text_printf(words, " %s", choices[random_int(seed, 0, (int)last)]);
    }
}

/* A region with z somewhere in it. Some are long and thin. */
static void add_region(const trial *t, uint64_t *seed, double complex z, double half,
                       spt_text *words)
{
    const double aspect = random_int(seed, 0, 2) == 0 ? random_magnitude(seed, 0.03, 30) : 1;
    const double x = t->scale * half * fmin(aspect, 1);
    const double y = t->scale * half * fmin(1 / aspect, 1);
    const double complex off = random_complex(seed);
    z = t->scale * z + t->shift + CMPLX(x * creal(off), y * cimag(off));
    spt_text_printf(words, " region %.17g,%.17g,%.17g,%.17g", creal(z) - x, creal(z) + x,
                    cimag(z) - y, cimag(z) + y);
}

static void choose_options(const trial *t, uint64_t *seed, spt_text *words)
{
    enum { NO_EPS, LEVELS, REGION, TOL, STEP, CHOICES = 12 };
    const int choice = random_int(seed, 0, CHOICES - 1);
    const double eps = t->scale * t->eps;
    spt_text_add(words, "threads 1");
    if (choice == NO_EPS) {
        return;
    }
    spt_text_printf(words, " eps %.17g", eps);
    for (int k = 1; k < 3 && choice == LEVELS && t->eps * pow(7, k) < t->norm; k++) {
        spt_text_printf(words, ",%.17g", eps * pow(7, k));
    }
    if (choice == REGION) {
        const size_t mark = (size_t)(spt_random(seed) * (double)t->marks.count);
        const double half = random_magnitude(seed, 0.02, 1);
        add_region(t, seed, t->marks.count > 0 ? t->marks.at[mark] : 0, half, words);
    } else if (choice == TOL) {
        spt_text_printf(words, " tol %.17g",
                        t->scale * t->norm * random_magnitude(seed, 2e-4, 0.1));
    } else if (choice == STEP) {
        spt_text_printf(words, " step %.17g", t->scale * t->norm * random_magnitude(seed, 0.02, 1));
    }
    add_windows(t, seed, words);
}

/* At points of the last level's outer curves, at marks and at random. */
static void judge_eval(hearing *h, const spt_operator *op, int count)
{
    const trial *t = h->trial;
    spt_text words = {0};
    spt_text_add(&words, "threads 1");
    add_windows(t, &h->seed, &words);
    for (int k = 0; k < count; k++) {
        double complex z = 2 * random_complex(&h->seed);
        if (k % 3 == 0 && h->level.outer.curves.count > 0) {
            z = point_of(h, &h->level.outer.curves, false, true);
        } else if (k % 3 == 1 && t->marks.count > 0) {
            z *= random_magnitude(&h->seed, 1e-12, 0.1);
            z += t->marks.at[random_index(h, t->marks.count)];
        }
        z = t->scale * z + t->shift;
        spt_text_printf(&words, " at %.17g%+.17gi", creal(z), cimag(z));
    }
    spt_result *result = run(h, spt_eval, op, words.data);
    for (size_t k = 0; result != NULL && k < result->point_count; k++) {
        const spt_point *point = &result->points[k];
        const double complex z = to_trial(t, point->z);
        const verdict low = nu_is_below(t, z, 1 / point->norm_low / t->scale);
        const verdict high = nu_is_above(t, z, 1 / point->norm_high / t->scale);
        record(h, ENCLOSURE, low == NO || high == YES ? low : high, z,
               low == NO ? " (lower end)" : " (upper end)");
    }
    spt_result_free(result);
    spt_text_free(&words);
}

static spt_result *judge_trace(hearing *h, const spt_operator *op, const char *words, int rounds)
{
    spt_result *result = run(h, spt_trace, op, words);
    for (size_t k = 0; result != NULL && k < result->level_count; k++) {
        judge_level(h, result, k, rounds / (int)result->level_count);
    }
    return result;
}

/* Traces again, closely, round a point of the last level's inner set or outer curves. */
static void judge_zoom(hearing *h, const spt_operator *op, int rounds)
{
    const trial *t = h->trial;
    const spt_set *inner = &h->level.inner;
    const spt_curves *all[] = {&inner->curves, &inner->lines, &h->level.outer.curves};
    const spt_curves *curves = all[random_index(h, SPT_COUNT(all))];
    if (curves->count == 0 && inner->dots.count == 0) {
        return;
    }
    const double complex z = curves->count > 0 ? point_of(h, curves, false, false)
                                               : inner->dots.at[random_index(h, inner->dots.count)];
    const double half = h->level.tol * random_magnitude(&h->seed, 0.1, 100);
    spt_text words = {0};
    spt_text_printf(&words, "threads 1 eps %.17g", t->scale * h->level.eps);
    add_region(t, &h->seed, z, fmax(half, 1e8 * nu_rounding(t)), &words);
    spt_result_free(judge_trace(h, op, words.data, rounds));
    spt_text_free(&words);
}

static void try_seed(uint64_t number, int rounds, bool show, tally *all)
{
    trial t = trial_make(number);
    hearing h = {.trial = &t, .number = number, .seed = ~number << 20U, .show = show, .tally = all};
    spt_text words = {0};
    choose_options(&t, &h.seed, &words);
    if (show) {
        printf("%s", t.text.data);
    }
    spt_operator *op = job_operator(t.text.data);
    spt_result *result = judge_trace(&h, op, words.data, rounds);
    /* The jobs that follow do not depend on how many points were judged. */
    h.seed = number << 20U;
    judge_eval(&h, op, t.band.sampled ? 2 : 6);
    if (result != NULL && !t.band.sampled && random_int(&h.seed, 0, 2) == 0) {
        judge_zoom(&h, op, rounds / 2);
    }
    spt_result_free(result);
    spt_operator_free(op);
    spt_text_free(&words);
    trial_free(&t);
}

static void the_promises_hold(void **state)
{
    (void)state;
    const char *range = getenv("SPECTRACE_SEEDS");
    char *rest = NULL;
    const uint64_t first = range != NULL ? strtoull(range, &rest, 10) : 0;
    const uint64_t last = range == NULL  ? FEW_SEEDS - 1
                          : *rest == '-' ? strtoull(rest + 1, NULL, 10)
                                         : first;
    tally all = {0};
    for (uint64_t number = first; number <= last; number++) {
        try_seed(number, range != NULL ? MANY_ROUNDS : FEW_ROUNDS, first == last, &all);
        (void)fflush(stdout);
    }
    long total = 0;
    for (int p = 0; p < PROMISES; p++) {
        printf("# %-12s %8ld kept, %6ld undecided\n", promise_names[p], all.kept[p],
               all.undecided[p]);
        CHECK(range != NULL || all.kept[p] > 2 * all.undecided[p]);
        total += all.kept[p];
    }
    printf("# %ld points kept and %ld faults, on %ld levels with %ld proved sets\n", total,
           all.faults, all.levels, all.proved_sets);
    CHECK(all.faults == 0);
}

static void hard_seeds_hold(void **state)
{
    (void)state;
    static const uint64_t seeds[] = {
        917,  /* a close zoom on a dense matrix */
        1359, /* and on a defective one */
        304,  /* and on a rectangular one */
        3030, /* a piece far smaller than tol, with two tips */
        2363, /* a tol too coarse to show the tips */
        2383, /* scallops between the discs of a row of eigenvalues */
        2380, /* holes within large triangles on the curve of a sampled set */
    };
    tally all = {0};
    for (size_t i = 0; i < SPT_COUNT(seeds); i++) {
        try_seed(seeds[i], 2 * FEW_ROUNDS, false, &all);
    }
    CHECK(all.faults == 0 && all.kept[TIGHT] > 0 && all.kept[REACH] > 0);
}

/* Each of these once had an empty outer set, or was refused. The point is in the pseudospectrum. */
static void small_boxes_and_their_corners_are_searched(void **state)
{
    (void)state;
    static const struct {
        const char *text, *options;
        double complex z;
    } cases[] = {
        {"matrix: [[1]]", "eps 1e-6 tol 1e-3", 1},
        {"matrix: [[0.03]]", "eps 1e-12 region 0,1,-1,1", 0.03},
        {"symbol: t + 1/t", "eps 1e-8 tol 2", 0.5},
        {"symbol: t + 1/t", "eps 1e-8 region -3,3,-2e-4,3e-4", 0.5},
        {"matrix: [[0], [0.5]]", "eps 1 region 0.3,1.4,0.3,1.4", 0.4 + 0.4 * I},
        {"matrix: [[0], [0.5]]", "eps 1 region -1.4,-0.3,-1.4,-0.3", -0.4 - 0.4 * I},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_result *result = job_run(spt_trace, cases[i].text, "%s", cases[i].options);
        const spt_level *level = result->levels;
        CHECK_THAT(spt_curves_contain(&level->outer.curves, cases[i].z) ||
                       distance_to_curves(&level->outer, cases[i].z) <= level->tol,
                   "%s, %s", cases[i].text, cases[i].options);
        spt_result_free(result);
    }
}

/* The shift's spectrum is the unit disc, and the impurity is an eigenvalue within tol of that. */
static void the_radius_sees_an_eigenvalue_beside_a_region(void **state)
{
    (void)state;
    spt_result *result = job_run(
        spt_trace, "{symbol: t, domain: half-line, impurity: {matrix: [[1.0005*exp(i)]], at: 3}}",
        "eps 1e-8");
    CHECK(result->levels[0].radius.upper >= 1.0005 + 1e-8);
    spt_result_free(result);
}

/* The judge itself, on sections and rings that are small enough for a dense SVD. */
static void elimination_agrees_with_the_svd(void **state)
{
    (void)state;
    enum { MOST = 60 };
    static double complex matrix[MOST * (MOST + 1)];
    int compared = 0;
    for (uint64_t number = 0; compared < 12; number++) {
        trial t = trial_make(number);
        const trial_band *band = &t.band;
        if (t.form == TRIAL_BAND && band->end <= MOST) {
            const int n = (int)band->end;
            uint64_t seed = number;
            const double complex z = random_complex(&seed) / 2;
            memset(matrix, 0, sizeof matrix);
            for (int j = 0; j < n; j++) {
                for (int k = -band->upper; k <= band->lower; k++) {
                    matrix[(int64_t)j * n + spt_mod(j + k, n)] += trial_entry(band, k, j, z);
                }
            }
            double largest = 0;
            double least = 0;
            dense_extremes(matrix, n, n, &largest, &least);
            CHECK_NEAR(nu_between(&t, z, 1e-15, largest, 1e-9), least, 2e-9 * least + 1e-14);
            compared++;
        }
        trial_free(&t);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_promises_hold),
        cmocka_unit_test(hard_seeds_hold),
        cmocka_unit_test(small_boxes_and_their_corners_are_searched),
        cmocka_unit_test(the_radius_sees_an_eigenvalue_beside_a_region),
        cmocka_unit_test(elimination_agrees_with_the_svd),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
