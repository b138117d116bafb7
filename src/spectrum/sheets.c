#include "spectrum/sheets.h"

#include "base/geometry.h"

/* A disc's radius is this many times the largest move to a corner. The two multipliers of a branch
 * point, +-sqrt(z - b), then have disjoint discs only if b is outside the cell by an eighth of its
 * side. Completeness rests on this margin. */
static const double MARGIN = 1.6;
/* The discs of a tail leave so much of the circle free that a whole band inside the cell has
 * samples outside them, by which it is noticed. */
static const double WIDEST_DISC = 0.75;
static const double MOST_RADII = 2;
/* A double multiplier that is defective is computed to about sqrt(u). */
static const double SPLITTING = 1e-7;

static spt_sphere_point on_sphere(double complex mu)
{
    const double scale = 2 / (1 + spt_abs2(mu));
    return (spt_sphere_point){mu * scale, 1 - scale};
}

static double chord_squared(spt_sphere_point a, spt_sphere_point b)
{
    return spt_abs2(a.across - b.across) + (a.height - b.height) * (a.height - b.height);
}

/* The crossing whose disc holds the point, or -1. */
static int crossing_at(const spt_sheets *sheets, int tail, spt_sphere_point point)
{
    for (int c = 0; c < sheets->count; c++) {
        const spt_crossing_disc *crossing = &sheets->crossings[c];
        if (crossing->tail == tail &&
            chord_squared(crossing->centre, point) <= crossing->radius * crossing->radius) {
            return c;
        }
    }
    return -1;
}

/* How far each multiplier moves. Either end of a move is paired with what is nearest at the other,
 * so that one which comes from afar is noticed too. */
static void measure_reach(spt_multiplier_path *paths, int count, const double complex *corner)
{
    for (int i = 0; i < count; i++) {
        const spt_sphere_point point = on_sphere(corner[i]);
        int nearest = 0;
        double least = INFINITY;
        for (int j = 0; j < count; j++) {
            const double square = chord_squared(paths[j].centre, point);
            nearest = square < least ? j : nearest;
            least = square < least ? square : least;
            paths[j].gap = square < paths[j].gap || i == 0 ? square : paths[j].gap;
        }
        paths[nearest].reach = fmax(paths[nearest].reach, MARGIN * sqrt(least));
    }
    for (int j = 0; j < count; j++) {
        paths[j].reach = fmax(paths[j].reach, MARGIN * sqrt(paths[j].gap));
    }
}

/* Grows the last disc over the multipliers that count as one with its first. False if another one
 * can reach it. */
static bool gather(spt_multiplier_path *paths, int count, spt_merging merging,
                   spt_crossing_disc *disc)
{
    const double splitting = merging.straight ? 0 : SPLITTING;
    const double coincident = merging.coincidence * disc->radius + splitting;
    for (int held = 0; held != disc->multiplicity;) {
        held = disc->multiplicity;
        for (int j = 0; j < count; j++) {
            const double apart = sqrt(chord_squared(disc->centre, paths[j].centre));
            if (paths[j].disc == disc || apart > fmax(disc->radius + paths[j].reach, coincident)) {
                continue;
            }
            if (paths[j].disc != NULL || !(merging.straight || apart <= coincident)) {
                return false;
            }
            paths[j].disc = disc;
            disc->multiplicity++;
            disc->radius = fmax(disc->radius, apart + paths[j].reach + 2 * splitting);
        }
    }
    return true;
}

/* Gives each multiplier that can reach the circle a disc. */
static bool add_crossings(spt_multiplier_path *paths, int count, int tail, spt_merging merging,
                          spt_sheets *sheets)
{
    double radii = 0;
    for (int i = 0; i < count; i++) {
        if (paths[i].disc != NULL || fabs(paths[i].centre.height) > paths[i].reach) {
            continue;
        }
        if (sheets->count == SPT_MAX_CROSSINGS) {
            return false;
        }
        spt_crossing_disc *disc = &sheets->crossings[sheets->count++];
        *disc = (spt_crossing_disc){tail, 1, paths[i].centre, paths[i].reach};
        paths[i].disc = disc;
        const bool apart = gather(paths, count, merging, disc);
        radii += disc->radius;
        if (!apart || disc->radius > WIDEST_DISC || radii > MOST_RADII) {
            return false;
        }
    }
    return true;
}

static bool count_as_one(spt_sphere_point a, spt_sphere_point b, spt_merging merging, double radius)
{
    return merging.straight
               ? (a.height < 0) == (b.height < 0)
               : sqrt(chord_squared(a, b)) <= merging.coincidence * radius + 2 * SPLITTING;
}

/* Whether at a corner each disc holds as many multipliers as it should, and those count as one. */
static bool discs_hold(const spt_sheets *sheets, int tail, const double complex *multipliers,
                       int count, spt_merging merging)
{
    int held[SPT_MAX_CROSSINGS] = {0};
    spt_sphere_point first[SPT_MAX_CROSSINGS];
    for (int i = 0; i < count; i++) {
        const spt_sphere_point point = on_sphere(multipliers[i]);
        const int c = crossing_at(sheets, tail, point);
        if (c >= 0 && held[c]++ == 0) {
            first[c] = point;
        } else if (c >= 0 && !count_as_one(first[c], point, merging, sheets->crossings[c].radius)) {
            return false;
        }
    }
    for (int c = 0; c < sheets->count; c++) {
        if (sheets->crossings[c].tail == tail && held[c] != sheets->crossings[c].multiplicity) {
            return false;
        }
    }
    return true;
}

bool spt_sheets_make(const spt_evans *evans, const double complex *centre,
                     const double complex *const corners[4], spt_merging merging,
                     spt_multiplier_path *scratch, spt_sheets *sheets)
{
    sheets->count = 0;
    for (int t = 0, first = 0; t < evans->tail_count; first += evans->tails[t++].count) {
        const int count = evans->tails[t].count;
        for (int i = 0; i < count; i++) {
            scratch[i] = (spt_multiplier_path){.centre = on_sphere(centre[first + i])};
        }
        for (int k = 0; k < 4; k++) {
            measure_reach(scratch, count, corners[k] + first);
        }
        bool valid = add_crossings(scratch, count, t, merging, sheets);
        for (int k = 0; k < 4 && valid; k++) {
            valid = discs_hold(sheets, t, corners[k] + first, count, merging);
        }
        if (!valid) {
            return false;
        }
    }
    return true;
}

bool spt_sheets_expect(const spt_sheets *sheets, int tail, double complex multiplier)
{
    return crossing_at(sheets, tail, on_sphere(multiplier)) >= 0;
}

bool spt_sheets_choose(const spt_evans *evans, const spt_sheets *sheets, spt_sheet sheet,
                       const double complex *multipliers, bool *inside)
{
    int held[SPT_MAX_CROSSINGS] = {0};
    for (int i = 0; i < evans->count; i++) {
        const int tail = i >= evans->tails[0].count;
        const int c = sheets->count > 0 ? crossing_at(sheets, tail, on_sphere(multipliers[i])) : -1;
        inside[i] = c >= 0 ? (sheet >> (unsigned)c) & 1U : spt_abs2(multipliers[i]) < 1;
        if (c >= 0) {
            held[c]++;
        }
    }
    for (int c = 0; c < sheets->count; c++) {
        if (held[c] != sheets->crossings[c].multiplicity) {
            return false;
        }
    }
    return true;
}

spt_sheet spt_sheets_physical(const spt_evans *evans, const spt_sheets *sheets,
                              const double complex *multipliers, double *clearance)
{
    spt_sheet sheet = 0;
    *clearance = INFINITY;
    for (int i = 0; i < evans->count; i++) {
        const spt_sphere_point point = on_sphere(multipliers[i]);
        const int c = crossing_at(sheets, i >= evans->tails[0].count, point);
        if (c >= 0) {
            sheet |= (spt_sheet)(point.height < 0) << (unsigned)c;
            *clearance = fmin(*clearance, fabs(point.height) / sheets->crossings[c].radius);
        }
    }
    return sheet;
}
