#include "finite/symbolic.h"

#include "base/memory.h"

#include <limits.h>
#include <string.h>

/* The elimination tree: the parent of row k of R is the second column of that row. */
typedef struct elimination_tree {
    const spt_sparse *a;
    spt_sparse by_rows;
    bool lu;      /* it is the tree of U, and not of R */
    int *parent;  /* -1 at a root */
    int *lengths; /* of the rows of R */
    int *heights; /* of its columns */
    int *mark;
    int64_t entries;
} elimination_tree;

static int first_column(const spt_sparse *by_rows, int i)
{
    return by_rows->index[by_rows->start[i]];
}

/* Counts the entries of column j on the way up from row k, and lists them if there is a plan. */
static void climb_from(elimination_tree *tree, int k, int j, const spt_factor_plan *plan)
{
    for (; k < j && tree->mark[k] != j; k = tree->parent[k]) {
        tree->mark[k] = j;
        tree->parent[k] = tree->parent[k] < 0 ? j : tree->parent[k];
        if (plan != NULL) {
            plan->column[plan->start[k] + tree->lengths[k]] = j;
        }
        tree->lengths[k]++;
        tree->heights[j]++;
    }
}

/* R[k, j] is not zero just if k is on the way up to j from the first column of a row of A that
 * reaches column j; or for LU, from an i with an entry at (i, j) or (j, i). */
static void climb(elimination_tree *tree, int most_entries, const spt_factor_plan *plan)
{
    const spt_sparse *a = tree->a;
    const spt_sparse *by_rows = &tree->by_rows;
    tree->entries = 0;
    for (int j = 0; j < a->columns && tree->entries <= most_entries; j++) {
        tree->parent[j] = -1;
        tree->mark[j] = j;
        tree->lengths[j] = tree->heights[j] = 1;
        if (plan != NULL) {
            plan->column[plan->start[j]] = j;
        }
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            climb_from(tree, tree->lu ? a->index[p] : first_column(by_rows, a->index[p]), j, plan);
        }
        for (int p = by_rows->start[j]; tree->lu && p < by_rows->start[j + 1]; p++) {
            climb_from(tree, by_rows->index[p], j, plan);
        }
        tree->entries += tree->heights[j];
    }
}

static bool tree_make(const spt_sparse *a, bool lu, int most_entries, elimination_tree *tree)
{
    const ptrdiff_t n = a->columns;
    *tree =
        (elimination_tree){.a = a, .lu = lu, .parent = spt_allocate(4 * (size_t)n, sizeof(int))};
    if (!spt_sparse_transpose(a, &tree->by_rows) || tree->parent == NULL) {
        return false;
    }
    tree->lengths = tree->parent + n;
    tree->heights = tree->lengths + n;
    tree->mark = tree->heights + n;
    climb(tree, most_entries, NULL);
    return true;
}

static void tree_free(elimination_tree *tree)
{
    spt_sparse_free(&tree->by_rows);
    free(tree->parent);
}

/* Lists the rows of A that are not empty, in order of their first column. Returns their number. */
static int list_rows(const elimination_tree *tree, int *sequence)
{
    const spt_sparse *a = tree->a;
    int count = 0;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            if (first_column(&tree->by_rows, a->index[p]) == j) {
                sequence[count++] = a->index[p];
            }
        }
    }
    return count;
}

/* Each row of A is rotated into the rows of R up the tree, until it meets an empty one or has no
 * entries left. Notes where, and returns the work. */
static double follow_rows(const elimination_tree *tree, const int *sequence, int count, int *last)
{
    const double hopeless = 1e11; /* minutes for one point; past this, nothing is noted */
    const spt_sparse *by_rows = &tree->by_rows;
    int *reach = tree->mark; /* the last column in each row of R so far; -1 if it is empty */
    memset(reach, -1, (size_t)tree->a->columns * sizeof *reach);
    double work = 0;
    for (int s = 0; s < count; s++) {
        int own = by_rows->index[by_rows->start[sequence[s] + 1] - 1];
        for (int k = first_column(by_rows, sequence[s]);; k = tree->parent[k]) {
            const bool empty = reach[k] < 0;
            reach[k] = own = (int)spt_max(own, reach[k]);
            work += tree->lengths[k];
            if (empty || own == k) {
                last[s] = k;
                break;
            }
        }
        if (work > hopeless) {
            return INFINITY;
        }
    }
    return work;
}

static bool measure(const elimination_tree *tree, spt_factor_size *size)
{
    const spt_sparse *a = tree->a;
    int *sequence = spt_allocate(2 * (size_t)a->rows, sizeof *sequence);
    if (sequence == NULL) {
        return false;
    }
    *size = (spt_factor_size){.entries = (double)tree->entries};
    for (int k = 0; k < a->columns; k++) {
        size->cholesky += tree->lengths[k] * (tree->lengths[k] + 1.0) / 2;
        size->longest_sum = (int)spt_max(size->longest_sum,
                                         spt_max(tree->heights[k], a->start[k + 1] - a->start[k]));
        size->widest_row = (int)spt_max(size->widest_row, tree->heights[k] + tree->lengths[k] - 1);
    }
    size->givens = follow_rows(tree, sequence, list_rows(tree, sequence), sequence + a->rows);
    free(sequence);
    return true;
}

bool spt_factor_measure(const spt_sparse *a, const int *order, int most_entries,
                        spt_factor_size *size)
{
    spt_sparse permuted;
    elimination_tree tree = {0};
    *size = (spt_factor_size){INFINITY, INFINITY, INFINITY, 0, 0};
    const bool made = spt_sparse_permute(a, order, &permuted) &&
                      tree_make(&permuted, false, most_entries, &tree) &&
                      (tree.entries > most_entries || measure(&tree, size));
    tree_free(&tree);
    spt_sparse_free(&permuted);
    return made;
}

static bool lay_out(elimination_tree *tree, spt_factor_plan *plan)
{
    plan->order = tree->a->columns;
    plan->start = spt_allocate((size_t)plan->order + 1, sizeof *plan->start);
    plan->column = spt_allocate((size_t)tree->entries, sizeof *plan->column);
    if (plan->start == NULL || plan->column == NULL) {
        return false;
    }
    for (int k = 0; k < plan->order; k++) {
        plan->start[k + 1] = plan->start[k] + tree->lengths[k];
    }
    climb(tree, INT_MAX, plan);
    return true;
}

bool spt_plan_givens(const spt_sparse *a, spt_factor_plan *plan)
{
    *plan = (spt_factor_plan){.sequence = spt_allocate((size_t)a->rows, sizeof(int)),
                              .last = spt_allocate((size_t)a->rows, sizeof(int))};
    elimination_tree tree;
    const bool made = tree_make(a, false, INT_MAX, &tree) && plan->sequence != NULL &&
                      plan->last != NULL && lay_out(&tree, plan);
    if (made) {
        plan->row_count = list_rows(&tree, plan->sequence);
        follow_rows(&tree, plan->sequence, plan->row_count, plan->last);
        plan->by_rows = tree.by_rows;
        tree.by_rows = (spt_sparse){0};
    }
    tree_free(&tree);
    return made;
}

static bool link_columns(const elimination_tree *tree, spt_factor_plan *plan)
{
    plan->link_start = spt_allocate((size_t)plan->order + 2, sizeof *plan->link_start);
    plan->links = spt_allocate((size_t)tree->entries, sizeof *plan->links);
    if (plan->link_start == NULL || plan->links == NULL) {
        return false;
    }
    for (int j = 0; j < plan->order; j++) {
        plan->link_start[j + 2] = plan->link_start[j + 1] + tree->heights[j] - 1;
    }
    for (int k = 0; k < plan->order; k++) {
        for (int at = plan->start[k] + 1; at < plan->start[k + 1]; at++) {
            plan->links[plan->link_start[plan->column[at] + 1]++] = (spt_factor_link){k, at};
        }
    }
    return true;
}

/* Adds row j of P, S and K to `row`, from the diagonal on. A term that is touched gets column -1.
 */
static void gram_row(const elimination_tree *tree, int j, spt_gram_term *row)
{
    const spt_sparse *a = tree->a;
    const spt_sparse *by_rows = &tree->by_rows;
    for (int p = a->start[j]; p < a->start[j + 1]; p++) {
        const int i = a->index[p];
        const double complex adjoint = conj(a->value[p]);
        if (i >= j && i < a->columns) {
            row[i].s += adjoint;
            row[i].k += CMPLX(-cimag(adjoint), creal(adjoint));
        }
        for (int q = by_rows->start[i + 1]; q-- > by_rows->start[i] && by_rows->index[q] >= j;) {
            spt_gram_term *term = &row[by_rows->index[q]];
            const double complex entry = by_rows->value[q];
            term->column = -1;
            term->p += adjoint * entry;
            if (i == j) {
                term->s += entry;
                term->k += CMPLX(cimag(entry), -creal(entry));
            }
        }
    }
}

static bool form_gram(const elimination_tree *tree, spt_factor_plan *plan)
{
    spt_gram_term *row = spt_allocate((size_t)plan->order, sizeof *row);
    plan->term_start = spt_allocate((size_t)plan->order + 1, sizeof *plan->term_start);
    size_t capacity = 0;
    int count = 0;
    bool made = row != NULL && plan->term_start != NULL;
    for (int j = 0; made && j < plan->order; j++) {
        gram_row(tree, j, row);
        made = SPT_RESERVE(plan->terms, capacity, (size_t)(count + tree->lengths[j]));
        for (int at = plan->start[j]; made && at < plan->start[j + 1]; at++) {
            spt_gram_term *term = &row[plan->column[at]];
            if (term->column < 0) {
                term->column = plan->column[at];
                plan->terms[count++] = *term;
                *term = (spt_gram_term){0};
            }
        }
        plan->term_start[j + 1] = count;
    }
    free(row);
    return made;
}

bool spt_plan_cholesky(const spt_sparse *a, spt_factor_plan *plan)
{
    *plan = (spt_factor_plan){0};
    elimination_tree tree;
    const bool made = tree_make(a, false, INT_MAX, &tree) && lay_out(&tree, plan) &&
                      link_columns(&tree, plan) && form_gram(&tree, plan);
    tree_free(&tree);
    return made;
}

bool spt_plan_lu(const spt_sparse *a, spt_factor_plan *plan)
{
    *plan = (spt_factor_plan){0};
    elimination_tree tree;
    const bool made =
        tree_make(a, true, INT_MAX, &tree) && lay_out(&tree, plan) && link_columns(&tree, plan);
    plan->by_rows = tree.by_rows;
    free(tree.parent);
    return made;
}

void spt_plan_free(spt_factor_plan *plan)
{
    free(plan->start);
    free(plan->column);
    free(plan->link_start);
    free(plan->term_start);
    free(plan->links);
    free(plan->terms);
    spt_sparse_free(&plan->by_rows);
    free(plan->sequence);
    free(plan->last);
    *plan = (spt_factor_plan){0};
}
