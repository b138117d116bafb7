#include "bounds/symbol.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"
#include "bounds/dense.h"

enum { LONGEST_PERIOD = 200, MOST_POINTS = 1 << 18, MOST_HALVINGS = 48 };

static bool same_tail(const spt_band *band, const spt_span *a, const spt_span *b)
{
    const size_t length = 2 * (size_t)band->d + 1;
    bool same = a->period == b->period;
    for (size_t i = 0; same && i < (size_t)a->period * length; i++) {
        same = band->entries[a->slot * length + i] == band->entries[b->slot * length + i];
    }
    return same;
}

int spt_band_tails(const spt_band *band, const spt_span *tails[2])
{
    tails[0] = &band->layout.spans[band->layout.count - 1];
    tails[1] = band->layout.spans;
    if (tails[0]->hi < SPT_FAR) {
        return 0;
    }
    return tails[1]->lo == -SPT_FAR && !same_tail(band, tails[0], tails[1]) ? 2 : 1;
}

void spt_floquet_matrix(const spt_band *band, const spt_span *tail, double angle,
                        double complex *matrix)
{
    const int64_t period = tail->period;
    const int64_t first = spt_span_sample(tail).lo;
    for (int64_t j = 0; j < period; j++) {
        const double complex *column = spt_band_column(band, first + j);
        for (int64_t i = 0; i < period; i++) {
            matrix[j * period + i] = 0;
        }
        for (int k = -band->upper; k <= band->lower; k++) {
            const double turns = (double)spt_floor_div(j + k, period);
            matrix[j * period + spt_mod(j + k, period)] += column[k] * cexp(I * angle * turns);
        }
    }
}

/* Follows the eigenvalues of one tail's Floquet matrix round the circle. */
typedef struct floquet_walk {
    const spt_band *band;
    const spt_span *tail;
    double tol;
    int64_t fewest; /* angles */
    double left;    /* how many more the work allows */
    spt_curve *branches;
    spt_doubles *angles;
    double complex *matrix;
    double error;
} floquet_walk;

static bool append(floquet_walk *walk, double angle, const double complex *values)
{
    bool added = spt_doubles_add(walk->angles, angle);
    for (int64_t b = 0; b < walk->tail->period && added; b++) {
        added = spt_points_add(&walk->branches[b].points, values[b]);
    }
    return added;
}

/* For period 1 the curve is a(t) = sum a_k t^k. A chord over the angle h is within h^2 / 8 times
 * sum k^2 |a_k| of it. */
static bool walk_scalar(floquet_walk *walk)
{
    const spt_band *band = walk->band;
    const double complex *column = spt_band_column(band, spt_span_sample(walk->tail).lo);
    double curvature = 0;
    double rounding = 0;
    for (int k = -band->upper; k <= band->lower; k++) {
        curvature += cabs(column[k]) * k * k;
        rounding += cabs(column[k]) * 8 * SPT_ROUNDOFF * (band->lower + band->upper + 1);
    }
    const double eight_less_room = 7.5; /* the rest of tol is left for rounding */
    const double wanted = ceil(2 * M_PI * sqrt(curvature / (eight_less_room * walk->tol)));
    const int64_t count = spt_round_up(spt_max(walk->fewest, (int64_t)fmin(wanted, walk->left)), 4);
    const double spacing = 2 * M_PI / (double)count;
    walk->error = curvature * spacing * spacing / 8 + rounding;
    for (int64_t i = 0; i <= count; i++) {
        const double complex t = cexp(I * spacing * (double)(i % count));
        double complex below = 0;
        double complex above = 0;
        for (int k = band->lower; k > 0; k--) {
            below = spt_times(below + column[k], t);
        }
        for (int k = band->upper; k > 0; k--) {
            above = spt_times(above + column[-k], conj(t));
        }
        const double complex value = below + above + column[0];
        if (!append(walk, spacing * (double)i, &value)) {
            return false;
        }
    }
    return true;
}

static spt_status eigenvalues_at(floquet_walk *walk, double angle, spt_points *values,
                                 spt_error *error)
{
    walk->left--;
    values->count = 0;
    spt_floquet_matrix(walk->band, walk->tail, angle, walk->matrix);
    return spt_dense_eigenvalues(walk->matrix, (int)walk->tail->period, false, values, error);
}

static double complex branch_end(const floquet_walk *walk, size_t b)
{
    return walk->branches[b].points.at[walk->angles->count - 1];
}

/* Orders the values to continue the branches: no exchange shortens the steps' sum of squares. Real
 * values thus keep their order, and no polyline jumps a gap. */
static void match(const floquet_walk *walk, spt_points *values)
{
    bool exchanged = true;
    for (size_t pass = 0; pass < values->count && exchanged; pass++) {
        exchanged = false;
        for (size_t a = 0; a < values->count; a++) {
            for (size_t b = a + 1; b < values->count; b++) {
                const double complex kept = values->at[a];
                if (spt_dot(branch_end(walk, a) - branch_end(walk, b), kept - values->at[b]) < 0) {
                    values->at[a] = values->at[b];
                    values->at[b] = kept;
                    exchanged = true;
                }
            }
        }
    }
}

/* From the last angle up to `angle`, where the eigenvalues are `end`. The interval is halved until
 * each branch is within tol of its chord's middle; keeping that middle then leaves about a quarter
 * of it. `expected` is what the parent's deviation predicts, lest an inflection go unnoticed. */
static spt_status walk_to(floquet_walk *walk, double angle, spt_points *end, double expected,
                          int halvings, spt_error *error)
{
    const double half = (walk->angles->at[walk->angles->count - 1] + angle) / 2;
    spt_points middle = {0};
    spt_status status = eigenvalues_at(walk, half, &middle, error);
    double deviation = 0;
    match(walk, &middle);
    match(walk, end);
    for (size_t b = 0; b < middle.count; b++) {
        deviation = fmax(deviation, cabs(middle.at[b] - (branch_end(walk, b) + end->at[b]) / 2));
    }
    const double doubt = fmax(deviation, expected);
    if (status == SPT_OK && doubt > walk->tol && halvings < MOST_HALVINGS && walk->left >= 2) {
        status = walk_to(walk, half, &middle, deviation / 8, halvings + 1, error);
        status = status == SPT_OK ? walk_to(walk, angle, end, deviation / 8, halvings + 1, error)
                                  : status;
    } else if (status == SPT_OK) {
        walk->error = fmax(walk->error, doubt);
        status = append(walk, half, middle.at) && append(walk, angle, end->at)
                     ? SPT_OK
                     : SPT_OUT_OF_MEMORY(error);
    }
    spt_points_free(&middle);
    return status;
}

/* Each interval may use the work that the others do not need to have their turn. If there is too
 * little for that, a few angles sketch the curves. */
static spt_status walk_periodic(floquet_walk *walk, spt_error *error)
{
    const int64_t sketch = 4;
    const int64_t intervals = walk->left >= (double)walk->fewest ? walk->fewest / 4 : sketch;
    const double share = walk->left / (double)intervals;
    spt_points values = {0};
    spt_status status = eigenvalues_at(walk, 0, &values, error);
    if (status == SPT_OK && !append(walk, 0, values.at)) {
        status = SPT_OUT_OF_MEMORY(error);
    }
    walk->left = 0;
    for (int64_t i = 1; i <= intervals && status == SPT_OK; i++) {
        const double spacing = 2 * M_PI / (double)intervals;
        walk->left += share;
        status = eigenvalues_at(walk, spacing * (double)(i % intervals), &values, error);
        if (status == SPT_OK) {
            status = walk_to(walk, spacing * (double)i, &values, INFINITY, 0, error);
        }
    }
    walk->error = intervals > sketch ? walk->error + 1024 * SPT_ROUNDOFF : INFINITY;
    spt_points_free(&values);
    return status;
}

/* In complex multiplications, roughly. */
static double work_of_an_angle(const spt_band *band, double period)
{
    return period == 1 ? 50 + 2.0 * band->d
                       : 2000 + period * (100.0 * band->d + period * (400 + 8 * period));
}

static spt_status add_tail(const spt_band *band, const spt_span *tail, double tol, double most_work,
                           int64_t fewest_points, spt_doubles *angles, spt_symbol *symbol,
                           spt_error *error)
{
    const int64_t period = tail->period;
    if (period > LONGEST_PERIOD) {
        symbol->error = INFINITY;
        return SPT_OK;
    }
    const size_t first = symbol->curves.count;
    for (int64_t b = 0; b < period; b++) {
        if (!spt_curves_add(&symbol->curves, &(spt_curve){0})) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    const int64_t fewest = spt_max(spt_max(fewest_points, 16 * (int64_t)band->d) / period, 32);
    floquet_walk walk = {.band = band,
                         .tail = tail,
                         .tol = tol,
                         .fewest = spt_round_up(fewest, 8),
                         .left = fmin(most_work / work_of_an_angle(band, (double)period),
                                      MOST_POINTS / (double)period),
                         .branches = symbol->curves.at + first,
                         .angles = angles,
                         .matrix = spt_dense_allocate((int)period)};
    spt_status status = SPT_OK;
    if (walk.matrix == NULL || (period == 1 && !walk_scalar(&walk))) {
        status = SPT_OUT_OF_MEMORY(error);
    } else if (period > 1) {
        status = walk_periodic(&walk, error);
    }
    free(walk.matrix);
    symbol->error = fmax(symbol->error, walk.error);
    return status;
}

static bool gather_arcs(spt_symbol *symbol)
{
    const size_t most_chords = 32;
    size_t capacity = 0;
    for (size_t c = 0; c < symbol->curves.count; c++) {
        const spt_points *points = &symbol->curves.at[c].points;
        for (size_t i = 0; i + 1 < points->count; i += most_chords) {
            if (!SPT_RESERVE(symbol->arcs, capacity, symbol->arc_count + 1)) {
                return false;
            }
            const size_t chords = points->count - 1 - i;
            spt_symbol_arc *arc = &symbol->arcs[symbol->arc_count++];
            *arc = (spt_symbol_arc){points->at + i, chords < most_chords ? chords : most_chords,
                                    c >= symbol->right_curves, SPT_NO_BOX};
            spt_box_include(&arc->box, arc->points, arc->chords + 1);
        }
    }
    return true;
}

static spt_status trace(const spt_band *band, double tol, double most_work, int64_t fewest_points,
                        spt_symbol *symbol, spt_error *error)
{
    *symbol = (spt_symbol){0};
    const spt_span *tails[2];
    const int count = spt_band_tails(band, tails);
    spt_status status = SPT_OK;
    for (int t = 0; t < count && status == SPT_OK; t++) {
        status = add_tail(band, tails[t], tol, most_work / count, fewest_points, &symbol->angles[t],
                          symbol, error);
        symbol->right_curves = t == 0 ? symbol->curves.count : symbol->right_curves;
    }
    symbol->gives_index =
        isfinite(symbol->error) && (count == 2 || (count == 1 && tails[1]->lo > -SPT_FAR));
    if (status == SPT_OK && !gather_arcs(symbol)) {
        status = SPT_OUT_OF_MEMORY(error);
    }
    if (status != SPT_OK) {
        spt_symbol_free(symbol);
    }
    return status;
}

spt_status spt_symbol_trace(const spt_band *band, double tol, double most_work, spt_symbol *symbol,
                            spt_error *error)
{
    return trace(band, tol, most_work, 0, symbol, error);
}

spt_status spt_symbol_make(const spt_band *band, spt_symbol *symbol, spt_error *error)
{
    const double tol = 1e-4;
    const double most_work = 1e8;
    const int64_t fewest_points = 1024; /* so that a drawn curve looks smooth */
    return trace(band, tol, most_work, fewest_points, symbol, error);
}

void spt_symbol_free(spt_symbol *symbol)
{
    spt_curves_free(&symbol->curves);
    spt_doubles_free(&symbol->angles[0]);
    spt_doubles_free(&symbol->angles[1]);
    free(symbol->arcs);
    *symbol = (spt_symbol){0};
}
