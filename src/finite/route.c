#include "finite/route.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "finite/small_parts.h"

#include <string.h>

/* Microseconds for one point, measured with four lanes. */
static const double SCHUR_FORM = 1e-3;    /* times the order cubed; once for all points */
static const double SVD = 2e-3;           /* times rows * columns^2 */
static const double SKYLINE_ENTRY = 2e-4; /* in a solve, like the next two */
static const double SPARSE_ENTRY = 4e-4;
static const double LU_ENTRY = 3e-3;
static const double VECTOR_ENTRY = 3e-3; /* the rest of a step of Lanczos */
static const double CHOLESKY_PRODUCT = 3.5e-4;
static const double ROTATED_PAIR = 7e-4;
static const double GROWTH_ENTRY = 2e-3; /* measuring the growth of LU */
static const double LU_PRODUCT = 6e-4;
static const double LU_COLUMN = 2;
static const double PIVOT = 1e-2; /* a root and a division, for each column of a factor */

static const double ONE_LANE = 3.3; /* times as long, where lanes are not used or not filled */
static const double FEW_POINTS = 8; /* fewer leave the lanes empty */

/* A usual point takes so many steps, or with shifts so many steps and factors. */
static const double PLAIN_STEPS = 24;
static const double SHIFTED_STEPS = 12;
static const double SHIFTED_FACTORS = 1.6;

/* The entries of a factor: 512 MiB, and for LU 2 GiB. */
enum { MOST_PLANNED_ENTRIES = 1 << 25, MOST_LU_ENTRIES = 1 << 27 };

static double plain_time(spt_way_times times)
{
    return times.factor + PLAIN_STEPS * times.step;
}

static double shifted_time(spt_way_times times)
{
    return SHIFTED_FACTORS * times.factor + SHIFTED_STEPS * times.step;
}

bool spt_route_starts_squared(const spt_route *route, double resolution)
{
    return route->gram_order != NULL && 2 * route->gram_margin <= resolution * resolution &&
           shifted_time(route->gram_times) < plain_time(route->times);
}

double spt_route_time(const spt_route *route, double resolution)
{
    const double stable = spt_route_starts_squared(route, resolution)
                              ? shifted_time(route->gram_times)
                              : plain_time(route->times);
    return route->unpivoted_order != NULL ? fmin(plain_time(route->unpivoted_times), stable)
                                          : stable;
}

bool spt_route_in_lanes(const spt_route *route, double entries, int columns)
{
    const double vectors = 8;                                   /* that Lanczos needs at least */
    const double bundles = route->few_points ? 0x1p17 : 0x1p22; /* of 64 or 128 bytes */
    return entries + vectors * columns <= bundles;
}

static spt_way_times planned_times(const spt_route *route, double entries, double work, int n)
{
    const double factor =
        spt_route_in_lanes(route, entries, n) && !route->few_points ? 1 : ONE_LANE;
    return (spt_way_times){factor * (work + 2 * SPARSE_ENTRY * entries + PIVOT * n),
                           factor * (2 * SPARSE_ENTRY * entries + VECTOR_ENTRY * n)};
}

static bool keep_order(const int *order, int n, int **kept)
{
    *kept = *kept != NULL ? *kept : spt_allocate((size_t)n, sizeof **kept);
    if (*kept != NULL) {
        memcpy(*kept, order, (size_t)n * sizeof *order);
    }
    return *kept != NULL;
}

/* Takes this order for Givens, and for Cholesky, where it is the best so far.
 *
 * With w the longest sum, Cholesky and each of its two solves are off by (1.5 w + 6) u |R*| |R| to
 * first order, and forming the Gram matrix by as much of (|A| + |z|)* (|A| + |z|). No entry of
 * |R*| |R| is above (||A|| + |z|)^2, so its norm is at most that times its widest row. */
static bool try_order(const spt_sparse *a, const int *order, double most_entries, bool squared,
                      spt_route *route)
{
    const int n = a->columns;
    spt_factor_size size;
    if (!spt_factor_measure(a, order, (int)fmin(most_entries, MOST_PLANNED_ENTRIES), &size)) {
        return false;
    }
    const spt_way_times givens = planned_times(route, size.entries, ROTATED_PAIR * size.givens, n);
    const spt_way_times cholesky =
        planned_times(route, size.entries, CHOLESKY_PRODUCT * size.cholesky, n);
    bool kept = true;
    if (plain_time(givens) < plain_time(route->times)) {
        route->times = givens;
        route->entries = size.entries;
        route->width = fmax(size.longest_sum, size.widest_row);
        kept = keep_order(order, n, &route->order);
    }
    if (kept && squared && shifted_time(cholesky) < shifted_time(route->gram_times)) {
        route->gram_times = cholesky;
        route->gram_entries = size.entries;
        route->gram_margin =
            (1.5 * size.longest_sum + 6) * (3.0 * size.widest_row + 2) * SPT_ROUNDOFF;
        kept = keep_order(order, n, &route->gram_order);
    }
    return kept;
}

/* The products in A* A; NAN if memory runs out. */
static double gram_products(const spt_sparse *a)
{
    int *lengths = spt_allocate((size_t)a->rows, sizeof *lengths);
    double sum = lengths != NULL ? 0 : NAN;
    for (int p = 0; lengths != NULL && p < spt_sparse_count(a); p++) {
        sum += ++lengths[a->index[p]];
    }
    free(lengths);
    return sum;
}

/* Givens and Cholesky, on a band or in the order of least fill. */
static bool try_planned(const spt_sparse *a, bool automatic, spt_route *route)
{
    const double most_products = 2e8; /* a second or so */
    const double little_fill = 2; /* a band with so many times the least entries may still win */
    const double products = gram_products(a);
    const bool affordable = products <= most_products;
    const bool squared = automatic && affordable;
    int *band = spt_allocate(2 * (size_t)a->columns, sizeof *band);
    bool made = band != NULL && !isnan(products) && spt_band_order(a, band, NULL) &&
                try_order(a, band, little_fill * spt_sparse_count(a), squared, route);
    if (made && isinf(route->entries)) {
        int *order = band + a->columns;
        made = (!affordable ||
                (spt_gram_order(a, order) && try_order(a, order, INFINITY, squared, route))) &&
               try_order(a, band, little_fill * route->entries, squared, route);
    }
    free(band);
    return made;
}

/* LU with pivoting, and without. */
static bool try_lu(const spt_sparse *a, const spt_demand *demand, spt_route *route)
{
    const double least_gain = 1.2; /* for which a way that may have to be redone is worth trying */
    spt_lu_size size;
    route->unpivoted_order = spt_allocate((size_t)a->columns, sizeof *route->unpivoted_order);
    if (route->unpivoted_order == NULL || !spt_lu_measure(a, route->unpivoted_order, &size)) {
        return false;
    }
    const spt_way_times times = {LU_COLUMN * a->columns + LU_PRODUCT * size.products,
                                 2 * LU_ENTRY * (size.entries + spt_sparse_count(a))};
    if (size.entries <= MOST_LU_ENTRIES && plain_time(times) < plain_time(route->times)) {
        route->way = SPT_BY_LU;
        route->times = times;
        route->entries = size.entries;
        route->width = size.entries / a->columns;
    }
    route->unpivoted_entries = size.entries;
    route->unpivoted_times =
        planned_times(route, size.entries,
                      CHOLESKY_PRODUCT * size.products + GROWTH_ENTRY * size.entries, a->columns);
    const double stable =
        fmin(plain_time(route->times), spt_route_starts_squared(route, demand->resolution)
                                           ? shifted_time(route->gram_times)
                                           : INFINITY);
    if (route->few_points || size.entries > MOST_PLANNED_ENTRIES ||
        least_gain * plain_time(route->unpivoted_times) > stable) {
        free(route->unpivoted_order);
        route->unpivoted_order = NULL;
    }
    return true;
}

/* Returns the time to find the Schur form; INFINITY if it is too large. */
static double by_schur(const spt_block_form *form, bool eigenvalues, spt_route *route)
{
    *route = (spt_route){.way = SPT_BY_SCHUR};
    double setup = 0;
    for (int k = 0; k < form->part_count; k++) {
        const double n = form->parts[k + 1] - form->parts[k];
        setup += n <= SPT_MAX_DENSE_ORDER ? SCHUR_FORM * n * n * n : INFINITY;
        route->entries += n * (n + 1) / 2;
        route->width = fmax(route->width, n);
        if (n <= SPT_SMALL_PART) {
            route->times.factor += PIVOT * n * n / 4;
        } else {
            route->times.step += SKYLINE_ENTRY * n * n + VECTOR_ENTRY * n;
        }
    }
    for (int k = 0; k < form->block_count && eigenvalues; k++) {
        const double n = form->blocks[k + 1] - form->blocks[k];
        setup -= SCHUR_FORM * n * n * n;
    }
    return route->entries <= MOST_PLANNED_ENTRIES ? setup : INFINITY;
}

static spt_status by_svd(const spt_sparse *a, spt_route *route, spt_error *error)
{
    const double entries = (double)a->rows * a->columns;
    *route = (spt_route){.way = SPT_BY_SVD,
                         .times = {SVD * entries * a->columns, 0},
                         .entries = entries,
                         .width = a->rows};
    return entries <= (double)SPT_MAX_DENSE_ORDER * SPT_MAX_DENSE_ORDER
               ? SPT_OK
               : SPT_FAIL(error, SPT_BAD_INPUT,
                          "--method svd stores the whole matrix, and its limit is %d x %d "
                          "entries; use --method auto",
                          SPT_MAX_DENSE_ORDER, SPT_MAX_DENSE_ORDER);
}

spt_status spt_route_choose(const spt_sparse *a, const spt_block_form *form,
                            const spt_demand *demand, spt_route *route, spt_error *error)
{
    const double most_steps = 500; /* a shift that costs more than so many steps gains little */
    if (demand->method == SPT_SVD) {
        return by_svd(a, route, error);
    }
    const bool automatic = demand->method == SPT_AUTO;
    const bool any_way = automatic && a->rows == a->columns;
    const spt_way_times never = {INFINITY, INFINITY};
    *route = (spt_route){SPT_BY_GIVENS, never, .entries = INFINITY, .gram_times = never,
                         .few_points = demand->points < FEW_POINTS};
    if (!try_planned(a, automatic, route) || (any_way && !try_lu(a, demand, route))) {
        return SPT_OUT_OF_MEMORY(error);
    }
    if (route->gram_times.factor > route->times.factor + most_steps * route->times.step) {
        free(route->gram_order);
        route->gram_order = NULL;
    }
    spt_route schur = {0};
    const double setup = any_way ? by_schur(form, demand->eigenvalues, &schur) : INFINITY;
    if (setup + demand->points * plain_time(schur.times) <
        demand->points * spt_route_time(route, demand->resolution)) {
        spt_route_free(route);
        *route = schur;
    }
    return isfinite(plain_time(route->times))
               ? SPT_OK
               : SPT_FAIL(error, SPT_BAD_INPUT,
                          "the factors of this %d x %d matrix are past the limit of %d entries, or "
                          "would take minutes for each point; %s",
                          a->rows, a->columns, any_way ? MOST_LU_ENTRIES : MOST_PLANNED_ENTRIES,
                          automatic ? "project it onto a smaller space" : "use --method auto");
}

bool spt_route_gains_by_reducing(const spt_route *route, const spt_sparse *a,
                                 const spt_demand *demand)
{
    const double m = a->rows;
    const double n = a->columns;
    const double pairs = fmin(m - n + 1, n / 2) * n * n / 2;
    const double gain =
        spt_route_time(route, demand->resolution) -
        plain_time(planned_times(route, n * n / 2, ROTATED_PAIR * pairs, a->columns));
    return demand->method == SPT_AUTO && m > n &&
           m * n <= (double)SPT_MAX_DENSE_ORDER * SPT_MAX_DENSE_ORDER &&
           demand->points * gain > SCHUR_FORM * m * n * n / 2;
}

void spt_route_free(spt_route *route)
{
    free(route->order);
    free(route->gram_order);
    free(route->unpivoted_order);
    *route = (spt_route){0};
}
