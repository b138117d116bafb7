#include "operator/samples.h"

#include "operator/matrix.h"

enum {
    SPOTS = 64,       /* that are looked at closely */
    ZOOMS = 28,       /* halvings of the spacing, down to about 1e-13 */
    LOOK_BACK = 13,   /* halvings over which the roughness must fall */
    HALF_STENCIL = 4, /* points on each side of the centre */
    STENCIL = 2 * HALF_STENCIL + 1
};

/* A quantity that keeps this share of itself over LOOK_BACK halvings is not going to zero. */
#define STALLED 0.8

static double complex sum_at(const spt_expansion *symbol, double angle, double *size)
{
    const double complex t = spt_unit(angle);
    double complex sum = 0;
    *size = 0;
    for (size_t i = 0; i < symbol->rest_count; i++) {
        const spt_summand *part = &symbol->rest[i];
        const double complex value = part->factor * spt_formula_part(part->formula, part->last, t);
        sum += value;
        *size += fabs(creal(value)) + fabs(cimag(value));
    }
    return sum;
}

double complex spt_symbol_value(const spt_expansion *symbol, double angle)
{
    double size = 0;
    return sum_at(symbol, angle, &size);
}

static double angle_of(const spt_symbol_samples *samples, size_t index)
{
    return spt_profile_angle((double)index * SPT_PROFILE_POINTS / (double)samples->count);
}

static spt_status refuse_at(double angle, const char *fault, spt_place place, spt_error *error)
{
    const double complex t = spt_unit(angle);
    return SPT_REFUSE(
        error, place,
        "the symbol %s near t = %.4g%+.4gi; it must be bounded, continuous and not too sharp on "
        "|t| = 1, or no band matrix comes near it",
        fault, round(creal(t) * 1e4) / 1e4 + 0.0, round(cimag(t) * 1e4) / 1e4 + 0.0);
}

spt_status spt_samples_take(spt_symbol_samples *samples, spt_place place, spt_error *error)
{
    double complex mean = 0;
    samples->size = 0;
    for (size_t i = 0; i < samples->count; i++) {
        double size = 0;
        samples->at[i] = sum_at(samples->symbol, angle_of(samples, i), &size);
        if (!spt_entry_fits(samples->at[i]) || !spt_entry_fits(size)) {
            return refuse_at(angle_of(samples, i), "is unbounded, undefined or above 1e100", place,
                             error);
        }
        samples->size = fmax(samples->size, size);
        mean += samples->at[i] / (double)samples->count;
    }
    double farthest = 0;
    for (size_t i = 0; i < samples->count; i++) {
        farthest = fmax(farthest, spt_abs2(samples->at[i] - mean));
    }
    samples->spread = sqrt(farthest);
    return SPT_OK;
}

static double bend(double complex before, double complex here, double complex after)
{
    return sqrt(spt_abs2(before - 2 * here + after));
}

static double bend_at(const spt_symbol_samples *samples, size_t i, size_t stride)
{
    const size_t mask = samples->count - 1;
    return bend(samples->at[(i - stride) & mask], samples->at[i], samples->at[(i + stride) & mask]);
}

/* Notes that the symbol comes within `doubt` of `value`, `position` arcs along the profile, and
 * may swing out by `swing` before the next sample. */
static void note_value(spt_symbol_profile *profile, double position, double complex value,
                       double doubt, double swing)
{
    const int64_t j = spt_mod((int64_t)floor(position), SPT_PROFILE_POINTS);
    spt_arc *arc = &profile->arcs[j];
    const double complex end = profile->arcs[(j + 1) % SPT_PROFILE_POINTS].start;
    const double complex chord = arc->start + (position - floor(position)) * (end - arc->start);
    arc->stray = fmax(arc->stray, sqrt(spt_abs2(value - chord)) + doubt + swing);
    /* A swing as large as the arc itself is an oscillation, whose extent the samples show. */
    const double margin = doubt + fmin(swing, sqrt(spt_abs2(value - arc->start)) / 16);
    for (size_t i = 0; i < SPT_DIRECTIONS; i++) {
        const double reach = spt_dot(profile->directions[i], value) + margin;
        arc->reach[i] = reach > arc->reach[i] ? reach : arc->reach[i];
    }
}

static void start_arcs(const spt_symbol_samples *samples, spt_symbol_profile *profile)
{
    const size_t stride = samples->count / SPT_PROFILE_POINTS;
    for (size_t i = 0; i < SPT_DIRECTIONS; i++) {
        profile->directions[i] = spt_unit(2 * M_PI * (double)i / SPT_DIRECTIONS);
    }
    for (size_t j = 0; j < SPT_PROFILE_POINTS; j++) {
        const double complex end = samples->at[(j + 1) * stride % samples->count];
        profile->arcs[j] = (spt_arc){.start = samples->at[j * stride]};
        for (size_t i = 0; i < SPT_DIRECTIONS; i++) {
            profile->arcs[j].reach[i] = spt_dot(profile->directions[i], end);
        }
    }
}

typedef struct spot {
    double position; /* in arcs of the profile */
    double bend;
    double complex value;
    double complex ends[2]; /* of the stencil that found it */
} spot;

/* The roughest point of a stencil of the given spacing round `centre`. */
static spot look_closer(const spt_symbol_samples *samples, spot centre, double spacing,
                        spt_symbol_profile *profile)
{
    double complex values[STENCIL];
    for (int i = -HALF_STENCIL; i <= HALF_STENCIL; i++) {
        const double position = centre.position + i * spacing;
        double complex value = spt_symbol_value(samples->symbol, spt_profile_angle(position));
        if (!spt_is_finite(value)) { /* perhaps 0/0 or 0 log 0, hit exactly */
            value = spt_symbol_value(samples->symbol, spt_profile_angle(position + spacing / 4));
        }
        if (!spt_entry_fits(value)) {
            return (spot){.position = position, .bend = INFINITY};
        }
        values[HALF_STENCIL + i] = value;
        note_value(profile, position, value, 0, 0);
    }
    spot roughest = {centre.position, 0, values[HALF_STENCIL], {values[0], values[STENCIL - 1]}};
    for (int i = 1; i < STENCIL - 1; i++) {
        const double here = bend(values[i - 1], values[i], values[i + 1]);
        if (here > roughest.bend) {
            roughest.position = centre.position + (i - HALF_STENCIL) * spacing;
            roughest.bend = here;
            roughest.value = values[i];
        }
    }
    return roughest;
}

/* Over three zooms, since it depends on where the points happen to fall. */
static double roughness(const spot *last)
{
    return fmax(last[0].bend, fmax(last[-1].bend, last[-2].bend));
}

/* How far the values on either side moved during the last zooms. */
static double drift(const spot *last, int zooms)
{
    return fmax(cabs(last->ends[0] - last[-zooms].ends[0]),
                cabs(last->ends[1] - last[-zooms].ends[1]));
}

/* As the spacing falls, second differences fall too where the symbol is continuous, stay at a
 * jump, and grow at a pole. At a logarithm they stay, but the values drift on. */
static spt_status zoom(const spt_symbol_samples *samples, spot centre, double smooth,
                       spt_symbol_profile *profile, spt_place place, spt_error *error)
{
    spot path[ZOOMS];
    double spacing = (double)SPT_PROFILE_POINTS / (double)samples->count;
    for (int i = 0; i < ZOOMS; i++) {
        spacing /= 2;
        centre = look_closer(samples, centre, spacing, profile);
        if (isinf(centre.bend)) {
            return refuse_at(spt_profile_angle(centre.position), "is unbounded", place, error);
        }
        if (centre.bend <= smooth) {
            return SPT_OK;
        }
        path[i] = centre;
    }
    const spot *last = &path[ZOOMS - 1];
    /* An oscillation that the last zooms resolved has stopped moving, however far it went before.
     */
    const double moved = fmin(drift(last, LOOK_BACK), 8 * drift(last, 4));
    if (roughness(last) <= 1e-6 * samples->spread) { /* as likely rounding as a feature */
        note_value(profile, centre.position, centre.value, 16 * (roughness(last) + moved), 0);
        return SPT_OK;
    }
    const double angle = spt_profile_angle(centre.position);
    const double fall = roughness(last) / roughness(last - LOOK_BACK);
    const double slowing = moved / drift(last - LOOK_BACK, LOOK_BACK);
    const bool drifts = slowing > STALLED && moved > roughness(last);
    if (fall > 4 || (drifts && cabs(centre.value) > cabs(path[0].value) + moved / 2)) {
        return refuse_at(angle, "is unbounded", place, error);
    }
    if (fall > STALLED || drifts) {
        return refuse_at(angle, "is discontinuous (it jumps, or its formula cancels to noise)",
                         place, error);
    }
    /* Four times the geometric sum of the drift still to come covers 1 / log as well as powers. */
    const double rate = fmin(slowing, STALLED);
    const double doubt = roughness(last) + 4 * moved * rate / (1 - rate);
    note_value(profile, centre.position, centre.value, doubt, 0);
    return SPT_OK;
}

/* Keeps the spots in falling order of roughness. */
static void rank(spot *spots, spot found)
{
    for (size_t i = SPOTS; i > 0 && spots[i - 1].bend < found.bend; i--) {
        if (i < SPOTS) {
            spots[i] = spots[i - 1];
        }
        spots[i - 1] = found;
    }
}

/* Whether the symbol looks as rough on the finest grid as on one 256 times coarser. */
static bool never_settles(const spt_symbol_samples *samples, double roughest)
{
    double coarse = 0;
    for (size_t i = 0; i < samples->count; i++) {
        coarse = fmax(coarse, bend_at(samples, i, 256));
    }
    return roughest > 0.9 * coarse && roughest > samples->spread;
}

spt_status spt_samples_profile(const spt_symbol_samples *samples, spt_symbol_profile *profile,
                               spt_place place, spt_error *error)
{
    const size_t stride = samples->count / SPT_PROFILE_POINTS;
    const size_t mask = samples->count - 1;
    const double smooth = 1e-9 * samples->spread + 1e3 * SPT_ROUNDOFF * samples->size;
    start_arcs(samples, profile);
    spot spots[SPOTS] = {{0}};
    for (size_t i = 0; i < samples->count; i++) {
        const spot here = {.position = (double)i / (double)stride,
                           .bend = bend_at(samples, i, 1),
                           .value = samples->at[i]};
        /* Between samples, a kink strays by at most half the second difference. */
        note_value(profile, here.position, here.value, smooth, here.bend / 2);
        if (here.bend > fmax(smooth, spots[SPOTS - 1].bend) &&
            here.bend >= bend_at(samples, (i - 1) & mask, 1) &&
            here.bend >= bend_at(samples, (i + 1) & mask, 1)) {
            rank(spots, here);
        }
    }
    for (size_t j = 0; j < SPT_PROFILE_POINTS; j++) {
        profile->arcs[j].sampled_stray = profile->arcs[j].stray;
    }
    for (size_t i = 0; i < SPOTS && spots[i].bend > 0; i++) {
        SPT_TRY(zoom(samples, spots[i], smooth, profile, place, error));
    }
    if (spots[0].bend > 0 && never_settles(samples, spots[0].bend)) {
        return refuse_at(spt_profile_angle(spots[0].position),
                         "is discontinuous, or varies too fast to sample,", place, error);
    }
    double angle = 0;
    if (spt_samples_hide_spike(samples, profile, &angle)) {
        return refuse_at(angle, "has a spike too narrow to sample", place, error);
    }
    return SPT_OK;
}
