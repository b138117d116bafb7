/* One line that says what an operator was understood to be. */
#include "operator/model.h"

/* More than these would not fit on a line. */
enum { MOST_TERMS_SHOWN = 5, MOST_PARAMETERS_SHOWN = 8 };

/* To four digits, and without a part that is only rounding beside the other. */
static void add_number(spt_text *out, double complex value, bool bracket)
{
    const double dust = 1e-12 * cabs(value);
    const double re = fabs(creal(value)) > dust ? creal(value) : 0;
    const double im = fabs(cimag(value)) > dust ? cimag(value) : 0;
    if (im == 0) {
        spt_text_printf(out, spt_is_integer(re) && fabs(re) < 1e13 ? "%.0f" : "%.4g", re);
    } else if (re == 0) {
        spt_text_printf(out, "%.4gi", im);
    } else {
        spt_text_printf(out, "%s%.4g%+.4gi%s", bracket ? "(" : "", re, im, bracket ? ")" : "");
    }
}

static void add_polynomial(spt_text *out, const spt_pattern *pattern)
{
    bool first = true;
    for (size_t i = pattern->count; i-- > 0;) {
        const int64_t k = pattern->diagonals[i].k;
        double complex value = pattern->diagonals[i].values[0];
        if (value == 0) {
            continue;
        }
        const bool negative = creal(value) * cimag(value) == 0 && creal(value) + cimag(value) < 0;
        spt_text_add(out, first ? (negative ? "-" : "") : negative ? " - " : " + ");
        value = negative ? -value : value;
        if (k == 0 || value != 1) {
            add_number(out, value, true);
            spt_text_add(out, k != 0 ? " " : "");
        }
        if (k != 0) {
            spt_text_printf(out, k == 1 ? "t" : "t^%lld", (long long)k);
        }
        first = false;
    }
    spt_text_add(out, first ? "0" : "");
}

static void add_pattern(spt_text *out, const spt_pattern *pattern)
{
    const int64_t period = spt_pattern_period(pattern, SPT_MAX_BANDWIDTH);
    size_t count = 0;
    spt_range range = {SPT_FAR, -SPT_FAR};
    bool endless = pattern->series != NULL;
    bool constant = true;
    for (size_t i = 0; i < pattern->count + pattern->varying_count; i++) {
        const bool listed = i < pattern->count;
        const int64_t k = listed ? pattern->diagonals[i].k : pattern->varying[i - pattern->count].k;
        endless = endless || k >= SPT_ALL_BELOW;
        constant = constant && listed && pattern->diagonals[i].period == 1;
        if (!listed || pattern->diagonals[i].supremum > 0) {
            range = (spt_range){spt_min(range.lo, k), spt_max(range.hi, k)};
            count++;
        }
    }
    if (!endless && count <= MOST_TERMS_SHOWN && (constant || count == 0)) {
        spt_text_add(out, "symbol ");
        add_polynomial(out, pattern);
        return;
    }
    if (endless) {
        spt_text_add(out, "diagonals at every distance");
    } else if (range.lo == range.hi) {
        spt_text_printf(out, "diagonal %lld", (long long)range.lo);
    } else {
        spt_text_printf(out, "diagonals %lld to %lld", (long long)range.lo, (long long)range.hi);
    }
    if (period > 1) {
        spt_text_printf(out, " of period %lld", (long long)period);
    }
    if (pattern->varying_count == 1 && pattern->varying->k < SPT_ALL_BELOW) {
        spt_text_printf(out, ", where diagonal %lld depends on n", (long long)pattern->varying->k);
    } else if (pattern->varying_count > 0 && pattern->varying->k < SPT_ALL_BELOW) {
        spt_text_add(out, ", where several depend on n");
    }
}

static void add_class(spt_text *out, const spt_operator *op)
{
    const bool varies = spt_operator_varies(op);
    const bool periodic = spt_pattern_period(&op->right, SPT_MAX_BANDWIDTH) > 1;
    const bool half = op->domain == SPT_HALF_LINE;
    if (op->size > 0) {
        const long long order = spt_operator_order(op);
        const char *plain = op->ring ? "circulant " : "Toeplitz ";
        spt_text_printf(out, "%lld x %lld %smatrix %s", order, order,
                        varies || periodic ? "" : plain, op->ring ? "on a ring" : "with open ends");
    } else if (op->split) {
        spt_text_add(out, op->c.count > 0 ? "singular integral operator"
                                          : "two-sided operator on the line");
    } else {
        const char *plain = half ? "Toeplitz " : "Laurent ";
        spt_text_printf(out, "%soperator on the %s",
                        varies     ? ""
                        : periodic ? "periodic "
                                   : plain,
                        half ? "half-line" : "line");
    }
    if (op->cell > 1 && !op->split) {
        spt_text_printf(out, ", from a %lld x %lld symbol", (long long)op->cell,
                        (long long)op->cell);
    }
}

static void add_matrix(spt_text *out, const spt_given_matrix *given)
{
    const spt_matrix *matrix = &given->matrix;
    spt_text_printf(out, "%zu x %zu matrix with %zu nonzero %s, bandwidth %lld", matrix->rows,
                    matrix->order, matrix->count, matrix->count == 1 ? "entry" : "entries",
                    (long long)spt_matrix_bandwidth(matrix));
}

spt_status spt_operator_describe(const spt_operator *op, char **line, spt_error *error)
{
    spt_text out = {0};
    if (op->size == 0 && spt_operator_matrix(op) != NULL) {
        add_matrix(&out, &op->finite);
    } else {
        add_class(&out, op);
        spt_text_add(&out, ", with ");
        if (op->split) {
            add_pattern(&out, &op->left);
            spt_text_add(&out, " on the left and ");
        }
        add_pattern(&out, &op->right);
        spt_text_add(&out, op->split ? " on the right" : "");
    }
    if (op->impurity_count == 1) {
        spt_text_printf(&out, ", plus an impurity of order %zu at %lld",
                        op->impurities->matrix.order, (long long)op->impurities->at);
    } else if (op->impurity_count > 1) {
        spt_text_printf(&out, ", plus %zu impurities", op->impurity_count);
    }
    for (size_t i = 0; i < op->parameter_count && i < MOST_PARAMETERS_SHOWN; i++) {
        spt_text_printf(&out, "%s%s = ", i == 0 ? "; " : ", ", op->parameters[i].name);
        add_number(&out, op->parameters[i].value, false);
    }
    spt_text_add(&out, op->parameter_count > MOST_PARAMETERS_SHOWN ? ", ..." : "");
    *line = spt_text_take(&out);
    return *line != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}
