/* No bound depends on a constant here. They trade time against how fine the curves are, and against
 * how often a set is `proved` rather than `sampled`. */
#include "job/plan.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"

/* A smooth curve is followed in steps of this share of its set, to a hundredth of a step. The steps
 * are twice as long in a picture of many levels, which has only thin lines, and where a probe for
 * each level takes more microseconds than SLOW. */
#define SLOW 30
enum { MANY_LEVELS = 5 };
#define STEP_SHARE (1.0 / 40)
#define TOL_SHARE 0.01

/* Strips cost length / tol probes, so they get the coarsest tol that a figure cannot show: a little
 * under a thousandth of its width. So does any set where a probe for each level takes more
 * microseconds than DEAR. */
#define COARSE_TOL_SHARE (1.0 / 1100)
#define DEAR 300

/* Strips may take this many cells of length tol, at an effort of 1. That is some 250 MB. */
#define MOST_STRIP_CELLS 1.5e5

/* The proofs of all levels may take this many microseconds, at an effort of 1, and up to the second
 * if the curves are long. */
#define PROOF_TIME 4e5
#define MOST_PROOF_TIME 3e6

/* Witnesses on long sections tell their own time, and a level on its own may spend this on them. */
#define MOST_WITNESS_TIME 8e5
enum { LEAST_PROOF_BUDGET = 500, MOST_PROOF_BUDGET = 40000 };

/* Cells that a set may take: for each step or chord across a smooth one, for each tol along a
 * strip, for each small disc, and in all. The first three have room to spare. */
#define SMOOTH_CELLS 200
#define STRIP_CELLS 30
#define DISC_CELLS 2000
#define MOST_CELLS 4e7

/* The side of the tube's cells, in tol: its width, less a little. */
#define TUBE_CELL (1.97 * SPT_TUBE_RADIUS)

/* Rounding down to two digits loses less than this factor. A limit that is printed to two digits is
 * moved by the second, so that it can be typed in. */
#define TWO_DIGITS 1.125
#define PRINTED 1.06

/* The limits of --step and --tol, as shares of the sets' size, and of the region's for the largest.
 */
#define LEAST_STEP 1e-5
#define MOST_STEP 100
#define LEAST_TOL 1e-10

/* In units of u times the largest coordinate: the least tol, and the least side of a triangle. */
#define TOL_ROUNDING 256
#define SIDE_ROUNDING 32

/* The box is at least this many tol wide, whatever tol was asked for. */
#define LEAST_TOLS_ACROSS 4

double spt_two_digits(double x, double scale)
{
    const double exponent = floor(log10(x / scale)) - 1;
    const double power = pow(10, fabs(exponent));
    return scale *
           (exponent < 0 ? floor(x / scale * power) / power : floor(x / scale / power) * power);
}

double spt_least_tol(const spt_family *family, spt_box box)
{
    const double far = spt_box_reach(box) + cabs(family->units.shift) * family->units.scale;
    const double noises = 8; /* so that noise bends no chord by tol */
    return fmax(TOL_ROUNDING * SPT_ROUNDOFF * far, noises * family->noise);
}

static double coarse_tol(spt_box extent)
{
    /* A figure is widened if it would be more than twice as high as wide. */
    return COARSE_TOL_SHARE * fmax(extent.x1 - extent.x0, (extent.y1 - extent.y0) / 2);
}

typedef struct resolution {
    double step, tol;
} resolution;

/* The lattices of all levels nest, so that they share vertices: each step is `base` times a power
 * of two. */
static resolution usual_resolution(const spt_family *family, const spt_survey *survey,
                                   spt_box extent, double level, double base, size_t levels)
{
    const double scale = family->units.scale;
    const double least = spt_least_tol(family, survey->box);
    const double size = fmax(spt_box_size(extent), least / COARSE_TOL_SHARE);
    const double coarse = spt_two_digits(fmax(coarse_tol(extent), TWO_DIGITS * least), scale);
    const double cost = spt_survey_cost(survey, family, level) * (double)levels;
    const double share = levels >= MANY_LEVELS || cost > SLOW ? 2 * STEP_SHARE : STEP_SHARE;
    const bool crowded =
        survey->length > 0 || (double)survey->landmarks.points.count * coarse > size / 4;
    const double tube = TUBE_CELL * coarse;
    const double unit = base > 0 ? base : tube;
    if (cost > DEAR || (crowded && level < SPT_TUBE_RADIUS * coarse)) {
        return (resolution){ldexp(unit, ilogb(2 * STEP_SHARE * size / unit)), coarse};
    }
    const double step = ldexp(unit, ilogb(share * size / unit));
    return (resolution){
        step, spt_two_digits(fmin(fmax(TOL_SHARE * step, TWO_DIGITS * least), coarse), scale)};
}

static spt_status check_given(const spt_problem *problem, const spt_survey *survey, spt_box picture,
                              spt_error *error)
{
    const spt_options *options = problem->brief.options;
    const double scale = problem->family->units.scale;
    const double whole = spt_box_size(survey->box) / scale;
    const double size = spt_box_size(picture) / scale;
    if (options->step > 0 &&
        (options->step > MOST_STEP * whole || options->step < LEAST_STEP * size)) {
        return SPT_FAIL(
            error, SPT_BAD_INPUT,
            "--step %g does not suit a region %.3g across; the limits are %.2g and %.2g",
            options->step, size, PRINTED * LEAST_STEP * size, MOST_STEP / PRINTED * whole);
    }
    const double far = spt_box_reach(problem->searched);
    const double least = fmax(LEAST_TOL * size, TOL_ROUNDING * SPT_ROUNDOFF *
                                                    (far + cabs(problem->family->units.shift)));
    const double tol = options->tol > 0    ? options->tol
                       : options->step > 0 ? TOL_SHARE * options->step
                       : options->has_region
                           ? TOL_SHARE * STEP_SHARE * spt_box_size(options->region)
                           : least;
    if (tol < least) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--tol %g is too fine for a region %.3g across and %.3g from the origin; "
                        "the limit is %.2g",
                        tol, size, far, PRINTED * least);
    }
    if (options->step > 0 && options->tol > options->step) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--tol %g is more than the step, %g; use a smaller one", options->tol,
                        options->step);
    }
    return SPT_OK;
}

static resolution with_options(const spt_problem *problem, resolution usual, double most_tol,
                               double level)
{
    const spt_options *options = problem->brief.options;
    const double scale = problem->family->units.scale;
    if (options->step > 0) {
        const double step = options->step * scale;
        return (resolution){step, options->tol > 0 ? options->tol * scale
                                                   : fmin(TOL_SHARE * step, most_tol)};
    }
    const double tol = options->tol > 0 ? options->tol * scale : usual.tol;
    const double tube = TUBE_CELL * tol;
    const double step = fmax(usual.step, 2 * tube);
    return (resolution){
        options->tol > 0 && level < SPT_TUBE_RADIUS * tol ? ldexp(tube, ilogb(step / tube)) : step,
        tol};
}

static spt_plan plan_for(const spt_problem *problem, const spt_survey *survey, resolution r,
                         double extent, const spt_sublevel_sets *sets, size_t levels)
{
    const spt_family *family = problem->family;
    const spt_options *options = problem->brief.options;
    /* Pieces are seen down to tol, and none is wider than the box. */
    const double narrow = fmin(survey->box.x1 - survey->box.x0, survey->box.y1 - survey->box.y0);
    r.tol = fmin(r.tol, fmax(narrow / LEAST_TOLS_ACROSS, spt_least_tol(family, survey->box)));
    const double inner = spt_sublevel_of(sets, SPT_INNER);
    const double outer = family->heading.no_outer_bound ? 0 : spt_sublevel_of(sets, SPT_OUTER);
    const double cost = family->type->cost(family, fmax(inner, outer)) * (double)levels;
    const double smooth = SMOOTH_CELLS * extent / fmin(r.step, sqrt(r.tol * extent));
    const double thin = STRIP_CELLS * MOST_STRIP_CELLS * fmax(options->effort, 1) +
                        DISC_CELLS * (double)survey->landmarks.points.count;
    return (spt_plan){
        .box = survey->box,
        .clipped = problem->heading.clipped,
        .step = r.step,
        .tol = r.tol,
        .finest = SPT_ROUNDOFF * (SIDE_ROUNDING * spt_box_reach(survey->box) +
                                  2 * cabs(family->units.shift) * family->units.scale),
        .extent = extent,
        .levels = {[SPT_INNER] =
                       inner >= spt_family_floor(family) * family->units.scale ? inner : 0,
                   [SPT_OUTER] = outer},
        .landmarks = &survey->landmarks,
        .proof_budget = (size_t)fmin(
            options->effort * fmin(fmax(PROOF_TIME / cost / SPT_WITNESS_COST, LEAST_PROOF_BUDGET),
                                   MOST_PROOF_BUDGET),
            MOST_CELLS),
        .proof_limit = (size_t)fmin(
            options->effort * fmax(MOST_PROOF_TIME / cost, SPT_WITNESS_COST * LEAST_PROOF_BUDGET),
            MOST_CELLS),
        .witness_time = options->effort * MOST_WITNESS_TIME / sqrt((double)levels),
        .cell_budget = (size_t)fmin(smooth + thin, MOST_CELLS),
        .keep_triangles = options->triangles};
}

/* A strip thinner than its length allows is left to the tube, and tol is widened to suit. */
static spt_status widen_for_strips(const spt_problem *problem, const spt_survey *survey,
                                   spt_sublevel_sets sets, double eps, spt_plan *plan,
                                   spt_error *error)
{
    double least = survey->length / (MOST_STRIP_CELLS * problem->brief.options->effort);
    plan->seed_spacing = least * SPT_TUBE_RADIUS;
    double share = 1;
    if (plan->tol < least && plan->levels[SPT_INNER] > 0) {
        SPT_TRY(spt_survey_strip_share(survey, &sets, least, &share, error));
    }
    least =
        fmax(least * share, survey->length > 0 ? SPT_LEAST_LANDMARK_ERROR / SPT_LANDMARK_ERROR : 0);
    const double scale = problem->family->units.scale;
    const double tol = fmin(TWO_DIGITS * spt_two_digits(fmax(least, DBL_MIN), scale), plan->step);
    const double level =
        plan->levels[SPT_INNER] > 0 ? plan->levels[SPT_INNER] : plan->levels[SPT_OUTER];
    if (plan->tol >= least || plan->tol >= tol || level >= least / 2) {
        return SPT_OK;
    }
    plan->tol = tol;
    return problem->brief.notes == NULL
               ? SPT_OK
               : spt_result_add_level_note(problem->brief.notes, eps,
                                           "the strips are too long to follow so closely, so tol "
                                           "was raised; a smaller --region or a larger --effort "
                                           "avoids that",
                                           error);
}

/* A guess at the least tol, before the sets are known. If it is too large, the survey is made
 * again. */
static double likely_tol(const spt_problem *problem)
{
    const double shrinking = 5; /* the sets are smaller than the box, and a step is rounded down */
    const spt_options *options = problem->brief.options;
    return problem->family->units.scale *
           (options->tol > 0 || options->step > 0
                ? problem->heading.tol
                : spt_box_size(problem->searched) * STEP_SHARE * TOL_SHARE / shrinking);
}

spt_status spt_plans_make(const spt_problem *problem, spt_survey *survey, spt_inquiry *inquiry,
                          const spt_level *levels, size_t count, spt_plan *plans, spt_error *error)
{
    const spt_family *family = problem->family;
    SPT_TRY(spt_survey_make(problem, SPT_LANDMARK_ERROR * likely_tol(problem), survey, error));
    spt_box extents[SPT_MAX_LIST];
    spt_box picture = {0, 0, 0, 0};
    size_t lowest = 0;
    for (size_t k = 0; k < count; k++) {
        SPT_TRY(spt_survey_extent(survey, inquiry, levels[k].eps, &extents[k], error));
        picture = spt_box_size(extents[k]) > spt_box_size(picture) ? extents[k] : picture;
        lowest = levels[k].eps < levels[lowest].eps ? k : lowest;
    }
    SPT_TRY(check_given(problem, survey, picture, error));
    const double most_tol = fmax(coarse_tol(picture), spt_least_tol(family, survey->box));
    double base = 0;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const size_t k = (lowest + i) % count;
        const spt_sublevel_sets sets = spt_sublevel_sets_make(inquiry, levels[k].eps);
        const double eps = levels[k].eps * family->units.scale;
        const double level = fmax(spt_sublevel_of(&sets, SPT_OUTER), eps);
        /* A level whose set is about as large as the lowest one's is resolved alike. */
        const bool alike = spt_box_size(extents[k]) < TWO_DIGITS * spt_box_size(extents[lowest]) &&
                           coarse_tol(extents[lowest]) <= most_tol;
        const resolution usual =
            usual_resolution(family, survey, extents[alike ? lowest : k], level, base, count);
        base = i == 0 ? usual.step : base;
        plans[k] = plan_for(problem, survey, with_options(problem, usual, most_tol, level),
                            fmax(spt_box_size(extents[k]), usual.step), &sets, count);
        plans[k].least_disc = family->heading.rows == 0 ? eps : 0;
        SPT_TRY(widen_for_strips(problem, survey, sets, levels[k].eps, &plans[k], error));
        least = fmin(least, SPT_LANDMARK_ERROR * plans[k].tol);
    }
    if (survey->landmarks.curves.count > 0 &&
        fmax(least, SPT_LEAST_LANDMARK_ERROR) < survey->error) {
        SPT_TRY(spt_survey_make(problem, least, survey, error));
    }
    /* Curves that are too coarse serve as guesses only. */
    if (survey->landmarks.curves.count > 0 && least < survey->error) {
        survey->landmarks.certain = survey->landmarks.complete = false;
    }
    return SPT_OK;
}

/* How far z is from the nearest landmark's point; 0 if there is none. */
static double distance_to_landmarks(const spt_landmarks *landmarks, double complex z)
{
    double least = INFINITY;
    for (size_t c = 0; c <= landmarks->curves.count; c++) {
        const spt_points *points =
            c < landmarks->curves.count ? &landmarks->curves.at[c].points : &landmarks->points;
        for (size_t i = 0; i < points->count; i++) {
            least = fmin(least, spt_abs2(points->at[i] - z));
        }
    }
    return isfinite(least) ? sqrt(least) : 0;
}

/* log F falls by about log(extent / level) across a set, so this relative error in F moves a curve
 * by a small part of tol. A region may show little of a set, which goes on to the spectrum. */
double spt_plan_precision(const spt_plan *plan, double level)
{
    const double most = 1e-4; /* near a saddle of F the curve moves further */
    const double complex centre = spt_box_centre(plan->box);
    const double unseen =
        plan->clipped ? 2 * fmax(distance_to_landmarks(plan->landmarks, centre), level) : 0;
    const double extent = fmax(plan->extent, unseen);
    return fmin(most, plan->tol / extent * fmax(log(extent / level), 0.5) / 4);
}
