#include "job/survey.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

static void measure_curves(spt_survey *survey)
{
    const spt_curves *curves = &survey->landmarks.curves;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        for (size_t i = 1; i < points->count; i++) {
            const double length = spt_length(points->at[i] - points->at[i - 1]);
            if (spt_box_distance(survey->box, points->at[i]) <= length) {
                spt_box_include(&survey->around, &points->at[i - 1], 2);
                survey->length += fmin(length, spt_box_size(survey->box));
            }
        }
    }
}

spt_status spt_survey_make(const spt_problem *problem, double error, spt_survey *survey,
                           spt_error *why)
{
    const spt_family *family = problem->family;
    const spt_box box = spt_box_inward(&family->units, problem->searched);
    spt_landmarks_free(&survey->landmarks);
    *survey = (spt_survey){
        .box = box, .error = fmax(error, SPT_LEAST_LANDMARK_ERROR), .around = SPT_NO_BOX};
    SPT_TRY(family->type->landmarks(family, survey->error, &survey->landmarks, why));
    const spt_points *points = &survey->landmarks.points;
    for (size_t i = 0; i < points->count; i++) {
        spt_box_include(&survey->around, &points->at[i], spt_box_contains(&box, points->at[i]));
    }
    measure_curves(survey);
    return SPT_OK;
}

double spt_survey_cost(const spt_survey *survey, const spt_family *family, double level)
{
    const double discs = 50; /* so many small ones take as many probes as one smooth outline */
    const double most = 4;   /* more of them run together */
    return family->type->cost(family, level) *
           fmin(1 + (double)survey->landmarks.points.count / discs, most);
}

static void keep_farthest(const spt_points *points, double complex way, double complex *farthest)
{
    for (size_t i = 0; i < points->count; i++) {
        if (!(spt_dot(points->at[i] - *farthest, way) <= 0)) {
            *farthest = points->at[i];
        }
    }
}

/* From the outermost landmark in each of four directions, the distance to the set's edge is found
 * by bisection on its logarithm. */
spt_status spt_survey_extent(const spt_survey *survey, spt_inquiry *inquiry, double eps,
                             spt_box *extent, spt_error *error)
{
    enum { WAYS = 4, HALVINGS = 7 };
    const double complex ways[WAYS] = {1, I, -1, -I};
    const spt_box box = survey->box;
    spt_sublevel_sets sets = spt_sublevel_sets_make(inquiry, eps);
    const spt_field field = spt_sublevel_field(&sets);
    const spt_which which = inquiry->family->heading.no_outer_bound ? SPT_INNER : SPT_OUTER;
    *extent = box;
    if (survey->around.x0 > survey->around.x1) {
        return SPT_OK;
    }
    double complex starts[WAYS];
    spt_interval reach[WAYS];
    for (int k = 0; k < WAYS; k++) {
        starts[k] = NAN;
        keep_farthest(&survey->landmarks.points, ways[k], &starts[k]);
        for (size_t c = 0; c < survey->landmarks.curves.count; c++) {
            keep_farthest(&survey->landmarks.curves.at[c].points, ways[k], &starts[k]);
        }
        const double least = eps * inquiry->family->units.scale;
        reach[k] = (spt_interval){least, fmax(spt_box_size(inquiry->family->box), 2 * least)};
    }
    for (int halving = 0; halving < HALVINGS; halving++) {
        spt_probe probes[WAYS];
        spt_reply replies[WAYS];
        for (int k = 0; k < WAYS; k++) {
            probes[k] =
                (spt_probe){SPT_PROBE_INSIDE,
                            starts[k] + ways[k] * sqrt(reach[k].low * reach[k].high), 0, false};
        }
        SPT_TRY(field.answer(field.context, which, probes, WAYS, 0, replies, error));
        for (int k = 0; k < WAYS; k++) {
            *(replies[k].yes ? &reach[k].low : &reach[k].high) = sqrt(reach[k].low * reach[k].high);
        }
    }
    const spt_box found = {fmax(creal(starts[2]) - reach[2].low, box.x0),
                           fmin(creal(starts[0]) + reach[0].low, box.x1),
                           fmax(cimag(starts[3]) - reach[3].low, box.y0),
                           fmin(cimag(starts[1]) + reach[1].low, box.y1)};
    *extent = found.x0 < found.x1 && found.y0 < found.y1 ? found : box;
    return SPT_OK;
}

spt_status spt_survey_strip_share(const spt_survey *survey, spt_sublevel_sets *sets, double near,
                                  double *share, spt_error *error)
{
    enum { SAMPLES = 128 };
    spt_probe probes[2 * SAMPLES];
    spt_reply replies[2 * SAMPLES];
    size_t count = 0;
    double ahead = survey->length / SAMPLES / 2;
    const spt_curves *curves = &survey->landmarks.curves;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        for (size_t i = 1; i < points->count && count < SPT_COUNT(probes); i++) {
            const double complex chord = points->at[i] - points->at[i - 1];
            ahead -= spt_box_contains(&survey->box, points->at[i]) ? spt_length(chord) : 0;
            for (int hand = -1; hand <= 1 && ahead < 0 && chord != 0; hand += 2) {
                const double complex z =
                    points->at[i] + I * chord * (hand * near / spt_length(chord));
                probes[count++] = (spt_probe){SPT_PROBE_INSIDE, z, 0, false};
            }
            ahead = ahead < 0 ? survey->length / SAMPLES : ahead;
        }
    }
    *share = 1;
    if (count > 0) {
        const spt_field field = spt_sublevel_field(sets);
        SPT_TRY(field.answer(field.context, SPT_INNER, probes, count, 0, replies, error));
        size_t thin = 0;
        for (size_t k = 0; k < count; k += 2) {
            thin += !replies[k].yes && !replies[k + 1].yes;
        }
        *share = 2 * (double)thin / (double)count;
    }
    return SPT_OK;
}
