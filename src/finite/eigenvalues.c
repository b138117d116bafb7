#include "finite/eigenvalues.h"

#include "base/box.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/side.h"
#include "bounds/dense.h"
#include "finite/balance.h"
#include "finite/estimates.h"
#include "finite/triangular.h"

/* The search for one irreducible block's eigenvalues. */
typedef struct block_search {
    const spt_sparse *block;
    const spt_sparse *schur; /* its Schur factor, or NULL */
    double level;
    int most_dense; /* the largest order at which dense work is done */
    double *x;      /* the scaling, as in balance.h */
    spt_estimate *held, *fresh;
    spt_points *seeds;
} block_search;

static spt_status add_seeds(const block_search *s, const spt_estimate *from, spt_error *error)
{
    for (int k = 0; k < s->block->columns; k++) {
        if (!spt_points_add(s->seeds, from[k].value)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

/* ---- Blocks that a diagonal similarity makes Hermitian, but for a multiple of I ---- */

/* The eigenvalues of the Hermitian part of B, whose diagonal has mean `centre` taken off. */
static spt_status solve_hermitian(const spt_sparse *b, int width, double complex centre,
                                  double margin, spt_estimate *estimates, spt_error *error)
{
    const int n = b->columns;
    const ptrdiff_t stride = width < 0 ? n : width;
    double complex *lower = spt_allocate(((size_t)n + 1) * ((size_t)stride + 1), sizeof *lower);
    double *values = spt_allocate((size_t)n, sizeof *values);
    spt_status status = lower != NULL && values != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (int j = 0; j < n && status == SPT_OK; j++) {
        for (int p = b->start[j]; p < b->start[j + 1]; p++) {
            const int i = b->index[p];
            lower[spt_min(i, j) * stride + spt_max(i, j)] +=
                i == j ? creal(b->value[p] - centre)
                       : (i > j ? b->value[p] : conj(b->value[p])) / 2;
        }
    }
    if (status == SPT_OK) {
        status = spt_hermitian_eigenvalues(lower, n, width, values, error);
    }
    for (int k = 0; k < n && status == SPT_OK; k++) {
        estimates[k] = (spt_estimate){centre + values[k], margin, true};
    }
    free(lower);
    free(values);
    return status;
}

/* B is a normal matrix plus one whose norm is at most the height of its Gershgorin box. By Bauer
 * and Fike, that bounds the error. */
static spt_status try_hermitian(const block_search *s, bool *solved, spt_error *error)
{
    const double flat = 1e-10;    /* the height, over the norm, that counts as rounding of x */
    const double band_work = 4e8; /* order^2 times the width: some seconds */
    const int n = s->block->columns;
    const int width = spt_sparse_bandwidth(s->block);
    const bool banded = 16 * width < n;
    const double complex centre = spt_sparse_centre(s->block);
    spt_sparse b;
    spt_box box = {0};
    double low = 0;
    double norm = 0;
    bool made = spt_sparse_block(s->block, 0, n, &b);
    *solved = made && (n <= s->most_dense || (double)n * n * width <= band_work) &&
              spt_balance_apply(&b, s->x);
    made = made &&
           (!*solved || (spt_sparse_box(&b, &box) && spt_sparse_norm(&b, centre, &low, &norm)));
    *solved = *solved && made && box.y1 - box.y0 <= flat * norm;
    const double margin = box.y1 - box.y0 + DBL_EPSILON * (2 * (2 + sqrt(n)) * norm + cabs(centre));
    spt_status status = made ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    *solved = *solved && (margin <= s->level || n > s->most_dense);
    if (*solved) {
        status = solve_hermitian(&b, banded ? width : -1, centre, margin, s->held, error);
    }
    spt_sparse_free(&b);
    return status;
}

/* ---- Other blocks ---- */

/* The estimates under a scaling, or under none if x is NULL. `backward` is as in estimates.h, for
 * the scaled block; it is infinite if that overflows, and then there are no estimates. */
static spt_status estimate(const block_search *s, const double *x, spt_estimate *estimates,
                           double *backward, spt_error *error)
{
    const int n = s->block->columns;
    *backward = INFINITY;
    if (x == NULL && s->schur != NULL) {
        return spt_estimates_from_schur(s->schur, estimates, backward) ? SPT_OK
                                                                       : SPT_OUT_OF_MEMORY(error);
    }
    spt_sparse b;
    spt_sparse t = {0};
    spt_status status = spt_sparse_block(s->block, 0, n, &b) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK && (x == NULL || spt_balance_apply(&b, x))) {
        status = spt_schur_factor(&b, (const int[]){0, n}, 1, &t, error);
        if (status == SPT_OK && !spt_estimates_from_schur(&t, estimates, backward)) {
            status = SPT_OUT_OF_MEMORY(error);
        }
    }
    spt_sparse_free(&b);
    spt_sparse_free(&t);
    return status;
}

/* Whether an isolated eigenvalue, or a cluster, is uncertain by enough to show in a figure. */
static bool in_doubt(const block_search *s)
{
    const double visible = 1e-6; /* of the spectrum's size */
    spt_box box = SPT_NO_BOX;
    double worst = 0;
    for (int k = 0; k < s->block->columns; k++) {
        spt_box_include(&box, &s->held[k].value, 1);
        worst = fmax(worst, s->held[k].error);
    }
    return worst > visible * spt_box_size(box);
}

/* An eigenvector of a banded Toeplitz matrix grows like r^j, with an r that depends on the
 * eigenvalue, so no one scaling suits them all. This tries x_j + slope j, for slopes further and
 * further from 0 while that helps. */
static spt_status tilt(const block_search *s, spt_error *error)
{
    const double rise = 24;  /* of x across the block, from one slope to the next; half way between
                                them, a condition number is exp(12) times its least */
    const double work = 1e9; /* order^3, summed over the tries: some seconds */
    enum { MOST_TRIES = 24 };
    const int n = s->block->columns;
    const int tries = (int)fmin(work / n / n / n, MOST_TRIES);
    bool helps[2] = {true, true};
    double slope = 0;
    for (int k = 0, tried = 0; tried < tries && (helps[0] || helps[1]) && in_doubt(s); k++) {
        if (!helps[k % 2]) {
            continue;
        }
        const int rises = k % 2 == 0 ? k / 2 + 1 : -(k / 2 + 1);
        const double change = rises * rise / n - slope;
        slope += change;
        for (int j = 0; j < n; j++) {
            s->x[j] += change * j;
        }
        double backward = 0;
        SPT_TRY(estimate(s, s->x, s->fresh, &backward, error));
        helps[k % 2] = isfinite(backward) && spt_estimates_merge(s->held, s->fresh, n) > 0;
        tried++;
    }
    return SPT_OK;
}

/* Eigenvalues that are exact for D^-1 A D + E are exact for A + D E D^-1. They are seeds if that
 * is within half the level of A; otherwise those of the unscaled block are. */
static spt_status solve_general(const block_search *s, spt_error *error)
{
    const double slight = 100; /* a condition number of D that cannot gain much */
    const int n = s->block->columns;
    if (!spt_balance_norm(s->block, s->x)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    spt_interval range = {INFINITY, -INFINITY};
    for (int j = 0; j < n; j++) {
        range = (spt_interval){fmin(range.low, s->x[j]), fmax(range.high, s->x[j])};
    }
    const double condition = exp(range.high - range.low);
    double backward = INFINITY;
    if (condition > slight) {
        SPT_TRY(estimate(s, s->x, s->held, &backward, error));
    }
    const bool scaled = isfinite(backward);
    const bool seeded = scaled && condition * backward <= s->level / 2;
    if (seeded) {
        SPT_TRY(add_seeds(s, s->held, error));
    }
    if (!seeded || in_doubt(s)) {
        spt_estimate *unscaled = scaled ? s->fresh : s->held;
        SPT_TRY(estimate(s, NULL, unscaled, &backward, error));
        SPT_TRY(seeded ? SPT_OK : add_seeds(s, unscaled, error));
        if (scaled) {
            spt_estimates_merge(s->held, s->fresh, n);
        }
    }
    return tilt(s, error);
}

static spt_status solve_block(const block_search *s, spt_eigenvalues *found, spt_error *error)
{
    const int n = s->block->columns;
    bool solved = n == 1;
    if (solved) {
        s->held[0] = (spt_estimate){s->block->value[0], 0, true};
    } else {
        SPT_TRY(spt_balance_pairs(s->block, s->x) ? try_hermitian(s, &solved, error)
                                                  : SPT_OUT_OF_MEMORY(error));
    }
    if (!solved && n > s->most_dense) {
        found->missing += n;
        return SPT_OK;
    }
    SPT_TRY(solved ? add_seeds(s, s->held, error) : solve_general(s, error));
    for (int k = 0; k < n; k++) {
        if (!spt_points_add(&found->values, s->held[k].value) ||
            !spt_doubles_add(&found->errors, s->held[k].error)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

static spt_status solve_blocks(const spt_block_form *form, const spt_sparse *schur, double level,
                               int most_dense, spt_eigenvalues *found, spt_error *error)
{
    const size_t n = (size_t)form->matrix.columns;
    double *x = spt_allocate(n, sizeof *x);
    spt_estimate *estimates = spt_allocate(2 * n, sizeof *estimates);
    spt_status status = x != NULL && estimates != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (int b = 0; b < form->block_count && status == SPT_OK; b++) {
        const int lo = form->blocks[b];
        const int hi = form->blocks[b + 1];
        spt_sparse block;
        spt_sparse factor = {0};
        const block_search search = {&block,
                                     schur != NULL ? &factor : NULL,
                                     level,
                                     most_dense,
                                     x,
                                     estimates,
                                     estimates + n,
                                     &found->seeds};
        status = spt_sparse_block(&form->matrix, lo, hi, &block) &&
                         (schur == NULL || spt_sparse_block(schur, lo, hi, &factor))
                     ? solve_block(&search, found, error)
                     : SPT_OUT_OF_MEMORY(error);
        spt_sparse_free(&block);
        spt_sparse_free(&factor);
    }
    free(x);
    free(estimates);
    return status;
}

spt_status spt_eigenvalues_find(const spt_block_form *form, const spt_sparse *schur, double level,
                                spt_eigenvalues *found, spt_error *error)
{
    return solve_blocks(form, schur, level, SPT_MAX_DENSE_ORDER, found, error);
}

spt_status spt_eigenvalues_of_band(const spt_band *band, spt_range range, double level,
                                   int most_dense, spt_eigenvalues *found, spt_error *error)
{
    spt_sparse section;
    spt_block_form form = {0};
    const spt_status status =
        spt_sparse_from_band(band, range, &section) && spt_block_form_make(&section, &form)
            ? solve_blocks(&form, NULL, level, most_dense, found, error)
            : SPT_OUT_OF_MEMORY(error);
    spt_sparse_free(&section);
    spt_block_form_free(&form);
    return status;
}

spt_status spt_eigenvalues_of_section(const spt_band *band, spt_range range, spt_points *values,
                                      spt_doubles *errors, spt_error *error)
{
    spt_eigenvalues found = {0};
    spt_status status =
        spt_eigenvalues_of_band(band, range, INFINITY, SPT_MAX_DENSE_ORDER, &found, error);
    if (status == SPT_OK && !spt_eigenvalues_export(&found, values, errors)) {
        status = SPT_OUT_OF_MEMORY(error);
    }
    spt_eigenvalues_free(&found);
    return status;
}

bool spt_eigenvalues_export(const spt_eigenvalues *found, spt_points *values, spt_doubles *errors)
{
    bool copied = true;
    for (size_t k = 0; k < found->values.count && copied; k++) {
        copied = spt_points_add(values, found->values.at[k]) &&
                 spt_doubles_add(errors, found->errors.at[k]);
    }
    return copied;
}

void spt_eigenvalues_free(spt_eigenvalues *found)
{
    spt_points_free(&found->values);
    spt_points_free(&found->seeds);
    spt_doubles_free(&found->errors);
    *found = (spt_eigenvalues){0};
}
