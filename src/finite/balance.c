#include "finite/balance.h"

#include "base/memory.h"

#include <lapacke.h>
#include <string.h>

static void grow_tree(const spt_sparse *a, const spt_sparse *by_rows, int root, int *list,
                      double *row, double *x)
{
    int count = 1;
    list[0] = root;
    x[root] = 0;
    for (int head = 0; head < count; head++) {
        const int j = list[head];
        for (int p = by_rows->start[j]; p < by_rows->start[j + 1]; p++) {
            row[by_rows->index[p]] = cabs(by_rows->value[p]);
        }
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            const int i = a->index[p];
            if (isnan(x[i]) && row[i] > 0 && a->value[p] != 0) {
                x[i] = x[j] + (log(cabs(a->value[p])) - log(row[i])) / 2;
                list[count++] = i;
            }
        }
        for (int p = by_rows->start[j]; p < by_rows->start[j + 1]; p++) {
            row[by_rows->index[p]] = 0;
        }
    }
}

bool spt_balance_pairs(const spt_sparse *a, double *x)
{
    const int n = a->columns;
    spt_sparse by_rows;
    int *list = spt_allocate((size_t)n, sizeof *list);
    double *row = spt_allocate((size_t)n, sizeof *row);
    const bool made = spt_sparse_transpose(a, &by_rows) && list != NULL && row != NULL;
    for (int j = 0; j < n; j++) {
        x[j] = NAN;
    }
    for (int j = 0; made && j < n; j++) {
        if (isnan(x[j])) {
            grow_tree(a, &by_rows, j, list, row, x);
        }
    }
    spt_sparse_free(&by_rows);
    free(list);
    free(row);
    return made;
}

/* Off the diagonal, ||B||_F^2 is the sum of t_ij = |A[i, j]|^2 exp(2 (x_j - x_i)), which is convex
 * in x. Its gradient is 2 g, with g_j the sum of t over column j less that over row j. Its Hessian
 * is 4 L, with L the Laplacian of the graph with weights t. Newton's method moves all of x at once;
 * the usual balancing, one index at a time, sees nothing to do inside a Toeplitz matrix. */
typedef struct balancing {
    const spt_sparse *a;
    int width;
    double *logs;      /* log |A[i, j]|, and -inf on the diagonal */
    double *laplacian; /* its lower band, as LAPACK stores it */
    double *step;
} balancing;

static double log_term(const balancing *b, const double *x, double length, int j, int p)
{
    const int i = b->a->index[p];
    return 2 * (b->logs[p] + (x[j] - x[i]) + length * (b->step[j] - b->step[i]));
}

/* The logarithm of that sum, at x + length * step. */
static double log_norm(const balancing *b, const double *x, double length)
{
    double top = -DBL_MAX;
    double sum = 0;
    for (int j = 0; j < b->a->columns; j++) {
        for (int p = b->a->start[j]; p < b->a->start[j + 1]; p++) {
            const double term = log_term(b, x, length, j, p);
            sum = term > top ? sum * exp(top - term) + 1 : sum + exp(term - top);
            top = fmax(top, term);
        }
    }
    return top + log(sum);
}

/* Solves 2 L step = -g, where the sum's logarithm is `level`. False if that fails. */
static bool find_step(const balancing *b, const double *x, double level)
{
    const double excess = 1e-12; /* on L's diagonal, since L is singular */
    const int n = b->a->columns;
    const ptrdiff_t rows = b->width + 1;
    memset(b->laplacian, 0, (size_t)(n * rows) * sizeof *b->laplacian);
    memset(b->step, 0, (size_t)n * sizeof *b->step);
    for (int j = 0; j < n; j++) {
        b->laplacian[j * rows] += DBL_MIN / DBL_EPSILON;
        for (int p = b->a->start[j]; p < b->a->start[j + 1]; p++) {
            const int i = b->a->index[p];
            const double t = exp(log_term(b, x, 0, j, p) - level);
            b->laplacian[i * rows] += t * (1 + excess);
            b->laplacian[j * rows] += t * (1 + excess);
            b->laplacian[spt_min(i, j) * rows + abs(i - j)] -= t;
            b->step[j] -= t / 2;
            b->step[i] += t / 2;
        }
    }
    return LAPACKE_dpbsv_work(LAPACK_COL_MAJOR, 'L', n, b->width, 1, b->laplacian, b->width + 1,
                              b->step, n) == 0;
}

/* The length of step, a power of two, that lowers `level` most; 0 if none does. */
static double search_line(const balancing *b, const double *x, double *level)
{
    enum { MOST_HALVINGS = 10, MOST_DOUBLINGS = 10 };
    double best = 0;
    for (int k = 0; k < MOST_HALVINGS && best == 0; k++) {
        const double value = log_norm(b, x, ldexp(1, -k));
        best = value < *level ? ldexp(1, -k) : 0;
        *level = fmin(*level, value);
    }
    for (int k = 1; k <= MOST_DOUBLINGS && best == ldexp(1, k - 1); k++) {
        const double value = log_norm(b, x, 2 * best);
        best *= value < *level ? 2 : 1;
        *level = fmin(*level, value);
    }
    return best;
}

static void descend(const balancing *b, double *x)
{
    enum { MOST_STEPS = 50 };
    const double small_move = 0.25; /* changes no eigenvalue's condition by much */
    const int n = b->a->columns;
    double level = log_norm(b, x, 0);
    const double unscaled = log_norm(b, b->step, 0);
    if (!(level < unscaled)) {
        memset(x, 0, (size_t)n * sizeof *x);
        level = unscaled;
    }
    double moved = INFINITY;
    for (int k = 0; k < MOST_STEPS && moved > small_move && find_step(b, x, level); k++) {
        const double length = search_line(b, x, &level);
        moved = 0;
        for (int j = 0; j < n && length > 0; j++) {
            const double move = length * (b->step[j] - b->step[0]);
            x[j] += move;
            moved = fmax(moved, fabs(move));
        }
    }
}

bool spt_balance_norm(const spt_sparse *a, double *x)
{
    const size_t n = (size_t)a->columns;
    const int width = spt_sparse_bandwidth(a);
    const balancing b = {a, width, spt_allocate((size_t)spt_sparse_count(a), sizeof *b.logs),
                         spt_allocate((n + 1) * ((size_t)width + 1), sizeof *b.laplacian),
                         spt_allocate(n, sizeof *b.step)};
    const bool made = b.logs != NULL && b.laplacian != NULL && b.step != NULL;
    for (int j = 0; made && j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            b.logs[p] = a->index[p] == j ? -INFINITY : log(cabs(a->value[p]));
        }
    }
    if (made) {
        descend(&b, x);
    }
    free(b.logs);
    free(b.laplacian);
    free(b.step);
    return made;
}

bool spt_balance_apply(spt_sparse *a, const double *x)
{
    bool finite = true;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            const double half = exp((x[j] - x[a->index[p]]) / 2);
            a->value[p] = a->value[p] * half * half;
            finite = finite && spt_abs2(a->value[p]) < DBL_MAX * DBL_EPSILON;
        }
    }
    return finite;
}
