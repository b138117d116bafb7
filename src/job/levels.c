/* The highest level is small beside the spectrum. Below it a normal operator shows nothing new, and
 * gets a few levels close together. A non-normal one has areas where nu is far smaller; a sample of
 * points tells how far, and the levels go down to there. No bound depends on any of this. */
#include "job/levels.h"

#include "base/box.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "job/plan.h"

enum {
    MOST_SAMPLES = 256,
    LEAST_SAMPLES = 32,
    DECADES = 15, /* that a sample's value is looked for in, below the highest level */
    MOST_LEVELS = 8,
    MOST_DEAR_LEVELS = 3, /* where a probe takes more microseconds than the next */
    DEAR = 200,
    LEAST_DECADES = 3 /* fewer are shown in half decades */
};

#define HIGHEST_SHARE (1.0 / 12) /* of the spectrum's diameter */
#define LARGEST_SET 8            /* in such diameters */
#define SAMPLING_TIME 2e4        /* microseconds for one probe at each sample */

/* A level is the lowest if the area within the next would be less than this share of the picture.
 */
#define VISIBLE_SHARE 0.015

/* 10^(k / 2), with 3 for the square root of 10. */
static double round_level(int k)
{
    const int decade = (int)spt_floor_div(k, 2);
    const double digit = k == 2 * decade ? 1 : 3;
    return decade >= 0 ? digit * pow(10, decade) : digit / pow(10, -decade);
}

/* Sets depths[i] to the number of the levels top, top / 10, ... that point i is below. */
static spt_status find_depths(spt_inquiry *inquiry, spt_box box, double top, int decades,
                              size_t count, int *depths, spt_error *error)
{
    int beyond[MOST_SAMPLES];
    spt_query queries[MOST_SAMPLES] = {{0}};
    spt_answer answers[MOST_SAMPLES];
    size_t owners[MOST_SAMPLES];
    for (size_t i = 0; i < count; i++) {
        depths[i] = 0;
        beyond[i] = decades + 1;
    }
    for (size_t asked = 1, round = 0; asked > 0; round++) {
        asked = 0;
        for (size_t i = 0; i < count; i++) {
            if (beyond[i] - depths[i] > 1) {
                const int depth = round == 0 ? 1 : (depths[i] + beyond[i]) / 2;
                owners[asked] = i;
                queries[asked++] = (spt_query){.z = spt_box_spread(box, (int)i),
                                               .tau = top * pow(10, 1 - depth),
                                               .sought = SPT_BELOW,
                                               .precision = 0.1};
            }
        }
        SPT_TRY(spt_inquire(inquiry, queries, asked, answers, error));
        for (size_t k = 0; k < asked; k++) {
            const size_t i = owners[k];
            const int depth = round == 0 ? 1 : (depths[i] + beyond[i]) / 2;
            *(answers[k].side == SPT_BELOW ? &depths[i] : &beyond[i]) = depth;
        }
    }
    return SPT_OK;
}

/* The decades below `top` whose sets are visible, and differ from the area that is below them all.
 */
static spt_status count_decades(const spt_survey *survey, spt_inquiry *inquiry, double top,
                                double least, int *decades, spt_error *error)
{
    const spt_family *family = inquiry->family;
    const double scale = family->units.scale;
    const int most = (int)fmax(fmin(DECADES, 1 + log10(top / least)), 1);
    const size_t count = (size_t)fmin(
        fmax(SAMPLING_TIME / family->type->cost(family, top * scale), LEAST_SAMPLES), MOST_SAMPLES);
    spt_box box;
    int depths[MOST_SAMPLES];
    SPT_TRY(spt_survey_extent(survey, inquiry, top, &box, error));
    SPT_TRY(find_depths(inquiry, box, top * scale, most, count, depths, error));
    size_t deeper = 0;
    for (*decades = most - 1; *decades > 0; --*decades) {
        for (size_t i = 0; i < count; i++) {
            deeper += depths[i] == *decades;
        }
        if ((double)deeper > VISIBLE_SHARE * (double)count) {
            break;
        }
    }
    return SPT_OK;
}

/* The spectrum's diameter. One point has none, and then its distance from 0 or the norm serves. */
static double size_of(const spt_problem *problem, const spt_survey *survey)
{
    const spt_family *family = problem->family;
    const double norm = family->units.norm / family->units.scale;
    const double spread = spt_box_size(survey->around) / family->units.scale;
    const double least = 1e-7 * norm; /* a smaller spread may be rounding */
    if (problem->heading.clipped || spread > least) {
        return problem->heading.clipped ? spt_box_size(problem->searched) : spread;
    }
    const double far =
        spread >= 0 ? cabs(spt_outward(&family->units, CMPLX(survey->around.x0, survey->around.y0)))
                    : 0;
    return far > least ? (norm > 0 ? fmin(far, norm) : far) : norm > 0 ? norm : 1;
}

/* Lowers 10^(top / 2) by decades, while its set is far larger than the spectrum. */
static spt_status lower_top(const spt_survey *survey, spt_inquiry *inquiry, double size,
                            double least, int *top, spt_error *error)
{
    for (; round_level(*top - 3) > least; *top -= 2) {
        spt_box extent;
        SPT_TRY(spt_survey_extent(survey, inquiry, round_level(*top), &extent, error));
        if (spt_box_size(extent) <= LARGEST_SET * size * inquiry->family->units.scale ||
            survey->around.x0 > survey->around.x1) {
            break;
        }
    }
    return SPT_OK;
}

/* The least value at the landmarks, to a twentieth, if that is above `enough`. */
static spt_status find_bottom(const spt_survey *survey, spt_inquiry *inquiry, double enough,
                              double *bottom, spt_error *error)
{
    const double drop = 0.95;
    const spt_points *points = &survey->landmarks.points;
    *bottom = 2 * inquiry->family->units.norm;
    for (size_t i = 0; i<points->count && * bottom> enough;) {
        const spt_query query = {
            .z = points->at[i], .tau = drop * *bottom, .sought = SPT_BELOW, .precision = 0.01};
        spt_answer answer;
        SPT_TRY(spt_inquire(inquiry, &query, 1, &answer, error));
        if (answer.side == SPT_BELOW) {
            *bottom = fmin(query.tau, answer.high);
        } else {
            i++;
        }
    }
    return SPT_OK;
}

/* A rectangular matrix's sets are empty below its least value. Such levels are left out, and if too
 * few remain, they give way to some of two digits just above that value. */
static spt_status avoid_empty_sets(const spt_survey *survey, spt_inquiry *inquiry, spt_reals *eps,
                                   spt_error *error)
{
    static const double factors[] = {2, 1.5, 1.2};
    const double scale = inquiry->family->units.scale;
    double bottom = 0;
    SPT_TRY(find_bottom(survey, inquiry, eps->at[eps->count - 1] * scale, &bottom, error));
    while (eps->count > 0 && eps->at[eps->count - 1] * scale < bottom) {
        eps->count--;
    }
    if (eps->count < 2) {
        for (eps->count = 0; eps->count < SPT_COUNT(factors); eps->count++) {
            eps->at[eps->count] = spt_two_digits(factors[eps->count] * bottom, scale) / scale;
        }
    }
    return SPT_OK;
}

static spt_status choose(const spt_problem *problem, const spt_survey *survey, spt_inquiry *inquiry,
                         spt_reals *eps, spt_error *error)
{
    const spt_family *family = problem->family;
    const double size = size_of(problem, survey);
    /* The inner level is eps less this. */
    const double loss = family->eps.least - family->type->levels(family, family->eps.least).inner;
    const double least = fmax(100 * spt_family_floor(family), 4 * loss);
    int top = (int)fmax(floor(2 * log10(HIGHEST_SHARE * size)), ceil(2 * log10(least)) + 1);
    SPT_TRY(lower_top(survey, inquiry, size, least, &top, error));
    int first = 2 * (int)spt_floor_div(top, 2);
    int decades = 0;
    SPT_TRY(count_decades(survey, inquiry, round_level(first), least, &decades, error));
    const int most =
        spt_survey_cost(survey, family, round_level(first) * family->units.scale) > DEAR
            ? MOST_DEAR_LEVELS
            : MOST_LEVELS;
    int stride = 2 * ((decades + most - 1) / most);
    int last = first - 2 * (decades - 1);
    if (decades < LEAST_DECADES) {
        stride = 1;
        /* Without complete landmarks, the outer proof costs like 1 / eps. */
        last = survey->landmarks.complete && most == MOST_LEVELS ? (int)spt_min(last, top - 2)
                                                                 : top - 2;
        first = top;
    }
    *eps = (spt_reals){.count = 0};
    for (int k = first; k >= last && (eps->count < 2 || round_level(k) >= least); k -= stride) {
        eps->at[eps->count++] = round_level(k);
    }
    return family->heading.rows > 0 && survey->landmarks.points.count > 0
               ? avoid_empty_sets(survey, inquiry, eps, error)
               : SPT_OK;
}

/* Chooses the levels if there are none, and finds the highest one's extent if that is not NULL. */
static spt_status look(const spt_problem *problem, spt_reals *eps, spt_box *extent,
                       spt_error *error)
{
    spt_survey survey = {0};
    spt_inquiry inquiry;
    spt_status status = spt_inquiry_make(problem->family, problem->brief.options, &inquiry, error);
    (void)spt_format(inquiry.pool.stage, sizeof inquiry.pool.stage, "finding the sets");
    if (status == SPT_OK) {
        /* The landmarks need only show the spectrum's size. */
        status = spt_survey_make(problem, problem->family->units.norm / 1024, &survey, error);
    }
    if (status == SPT_OK && eps->count == 0) {
        status = choose(problem, &survey, &inquiry, eps, error);
    }
    if (status == SPT_OK && extent != NULL) {
        const double highest = spt_brief_eps(&(spt_brief){.eps = *eps}, 0, 0).most;
        status = spt_survey_extent(&survey, &inquiry, highest, extent, error);
    }
    spt_landmarks_free(&survey.landmarks);
    spt_inquiry_free(&inquiry);
    return status;
}

spt_status spt_choose_levels(const spt_problem *problem, spt_reals *eps, spt_error *error)
{
    eps->count = 0;
    return look(problem, eps, NULL, error);
}

spt_status spt_highest_extent(const spt_problem *problem, spt_box *extent, spt_error *error)
{
    spt_reals eps = problem->brief.eps;
    spt_box box = {0, 0, 0, 0};
    SPT_TRY(look(problem, &eps, &box, error));
    *extent = spt_box_outward(&problem->family->units, box);
    return SPT_OK;
}
