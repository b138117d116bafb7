/* eta: a bound on the norm of A - B. docs/eta.md has the reasoning. */
#include "operator/model.h"

enum { NEAR = SPT_MAX_BANDWIDTH };

/* The suprema of a pattern's diagonals. */
typedef struct suprema {
    double near[2 * NEAR + 1];
    double far_listed;
    double far; /* far_listed, and the series' */
    double unseen;
    double noise;
} suprema;

static void measure(const spt_pattern *pattern, suprema *sizes)
{
    const spt_series *series = pattern->series;
    const bool sampled = series != NULL && series->profile != NULL;
    *sizes = (suprema){0};
    for (int k = -NEAR; k <= NEAR && sampled; k++) {
        sizes->near[NEAR + k] = cabs(series->near[NEAR + k]);
    }
    for (size_t i = 0; i < pattern->count; i++) {
        const spt_diagonal *diagonal = &pattern->diagonals[i];
        const int64_t k = diagonal->k;
        if (llabs(k) > NEAR) {
            sizes->far_listed += diagonal->supremum;
        } else {
            sizes->near[NEAR + k] =
                sampled ? cabs(series->near[NEAR + k] + diagonal->values[0]) : diagonal->supremum;
        }
    }
    sizes->far = sizes->far_listed;
    if (series != NULL) {
        sizes->far += series->far;
        sizes->unseen = series->unseen;
        sizes->noise = series->noise;
    }
}

/* What B loses of the diagonals 0 < |k| <= last, each at its larger side. */
static double lost_sum(const suprema *a, const suprema *b, int last, int d,
                       spt_truncation truncation)
{
    double sum = 0;
    for (int k = last; k > 0; k--) {
        const double both =
            fmax(a->near[NEAR + k], b->near[NEAR + k]) + fmax(a->near[NEAR - k], b->near[NEAR - k]);
        sum += (1 - spt_kept_share(k, d, truncation)) * both;
    }
    return sum;
}

static spt_status side_loss(const spt_pattern *pattern, const suprema *sizes, int d,
                            spt_truncation truncation, double *loss, spt_error *error)
{
    *loss = lost_sum(sizes, sizes, NEAR, d, truncation) + sizes->far + sizes->unseen;
    if (truncation == SPT_FEJER && *loss > 0) {
        const bool sampled = pattern->series != NULL && pattern->series->profile != NULL;
        double supremum = 0;
        SPT_TRY(spt_fejer_error(pattern, d,
                                sampled ? sizes->far_listed : sizes->far + sizes->unseen, &supremum,
                                error));
        *loss = fmin(*loss, supremum);
    }
    return SPT_OK;
}

static spt_status computed_loss(const spt_operator *op, const suprema *left, const suprema *right,
                                int d, spt_truncation truncation, double *loss, spt_error *error)
{
    double left_loss = 0;
    double right_loss = 0;
    SPT_TRY(side_loss(&op->left, left, d, truncation, &left_loss, error));
    SPT_TRY(side_loss(&op->right, right, d, truncation, &right_loss, error));
    /* The two sides act on orthogonal parts of a vector. */
    *loss =
        fmin(hypot(left_loss, right_loss), lost_sum(left, right, NEAR, d, truncation) + left->far +
                                               left->unseen + right->far + right->unseen);
    if (!isfinite(*loss)) {
        return SPT_REFUSE(error, op->place,
                          "the symbol's coefficients do not sum, or too slowly to estimate, so "
                          "cutting them off has no known error; %s",
                          op->cell > 1 ? "a matrix symbol must be smoother"
                                       : "use --truncation fejer");
    }
    return SPT_OK;
}

static spt_status tail_at(const spt_operator *op, int d, double *tail, spt_error *error)
{
    const double complex value = spt_formula_value(&op->tail, d);
    *tail = creal(value);
    if (!spt_is_finite(value) || *tail < 0 || fabs(cimag(value)) > 1e-12 * *tail) {
        return SPT_REFUSE(error, op->tail_place,
                          "'tail' must be a real number, finite and not negative, but at d = %d "
                          "it is %g%+gi",
                          d, creal(value), cimag(value));
    }
    return SPT_OK;
}

static spt_status checked_tail(const spt_operator *op, const suprema *left, const suprema *right,
                               int d, double *tail, spt_error *error)
{
    SPT_TRY(tail_at(op, d, tail, error));
    const double visible = lost_sum(left, right, NEAR, d, SPT_CUT) + fmax(left->far, right->far);
    if (*tail < (1 - 1e-11) * visible - left->noise - right->noise - DBL_MIN) {
        return SPT_REFUSE(error, op->tail_place,
                          "'tail' gives %.6g at d = %d, but the dropped diagonals already sum to "
                          "%.6g; raise it, or remove it to have eta estimated",
                          *tail, d, visible);
    }
    return SPT_OK;
}

/* A tail speaks of the true coefficients, but B has the sampled ones. */
static spt_status add_aliasing(const spt_operator *op, const spt_pattern *pattern, double *loss,
                               spt_error *error)
{
    if (pattern->series == NULL || !pattern->series->sampled) {
        return SPT_OK;
    }
    double aliasing = pattern->series->unseen;
    if (!isfinite(aliasing)) {
        SPT_TRY(tail_at(op, SPT_MAX_SAMPLES / 2, &aliasing, error));
    }
    *loss += aliasing;
    return SPT_OK;
}

static spt_status patterns_eta(const spt_operator *op, int d, spt_truncation truncation,
                               spt_eta *eta, spt_error *error)
{
    suprema left;
    suprema right;
    measure(&op->left, &left);
    measure(&op->right, &right);
    const bool endless = op->left.series != NULL || op->right.series != NULL;
    if (op->tail.count > 0) {
        SPT_TRY(checked_tail(op, &left, &right, d, &eta->value, error));
    }
    if (op->tail.count > 0 && endless) {
        eta->kind = SPT_ETA_GIVEN;
        eta->value += lost_sum(&left, &right, d, d, truncation);
        SPT_TRY(add_aliasing(op, &op->left, &eta->value, error));
        return add_aliasing(op, &op->right, &eta->value, error);
    }
    eta->kind = endless ? SPT_ETA_ESTIMATED : SPT_ETA_EXACT;
    return computed_loss(op, &left, &right, d, truncation, &eta->value, error);
}

spt_status spt_operator_eta(const spt_operator *op, int d, spt_truncation truncation, spt_eta *eta,
                            spt_error *error)
{
    SPT_TRY(spt_operator_check_cut(op, d, error));
    SPT_TRY(patterns_eta(op, d, truncation, eta, error));
    double impurities = 0;
    SPT_TRY(spt_impurities_loss(op, d, truncation, &impurities, error));
    /* On a ring, a block that crosses the seam may overlap any other unnoticed. */
    eta->value += op->ring && op->impurity_count > 1 ? 2 * impurities : impurities;
    eta->value += op->distance;
    return SPT_OK;
}
