#include "finite/ordering.h"

#include "base/memory.h"

#include <suitesparse/amd.h>
#include <suitesparse/btf.h>

/* The graph that joins i and j if A[i, j] or A[j, i] is stored, and a search through it. */
typedef struct matrix_graph {
    const spt_sparse *halves[2]; /* A and its transpose */
    int order;
    int *seen; /* the number of the last search that came to each vertex */
    int searches;
    int64_t *keys; /* scratch for sorting */
} matrix_graph;

static int by_key(const void *a, const void *b)
{
    const int64_t first = *(const int64_t *)a;
    const int64_t second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

static int64_t degree(const matrix_graph *graph, int j)
{
    return graph->halves[0]->start[j + 1] - graph->halves[0]->start[j] +
           graph->halves[1]->start[j + 1] - graph->halves[1]->start[j];
}

/* Lists the part that holds `root`, breadth first, with the new neighbours of each vertex in order
 * of their degree. Returns its size. */
static int search_from(matrix_graph *graph, int root, int *list)
{
    const int mark = ++graph->searches;
    int count = 1;
    list[0] = root;
    graph->seen[root] = mark;
    for (int head = 0; head < count; head++) {
        size_t found = 0;
        for (int half = 0; half < 2; half++) {
            const spt_sparse *a = graph->halves[half];
            for (int p = a->start[list[head]]; p < a->start[list[head] + 1]; p++) {
                const int i = a->index[p];
                if (i < graph->order && graph->seen[i] != mark) {
                    graph->seen[i] = mark;
                    graph->keys[found++] = degree(graph, i) * graph->order + i;
                }
            }
        }
        qsort(graph->keys, found, sizeof *graph->keys, by_key);
        for (size_t k = 0; k < found; k++) {
            list[count++] = (int)(graph->keys[k] % graph->order);
        }
    }
    return count;
}

/* The diagonals that the top square spans when column j is moved to position[j], or stays if that
 * is NULL. */
static int64_t span(const spt_sparse *a, const int *position)
{
    int64_t lower = 0;
    int64_t upper = 0;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            const int i = a->index[p] < a->columns ? a->index[p] : j;
            const int k = position != NULL ? position[i] - position[j] : i - j;
            lower = spt_max(lower, k);
            upper = spt_max(upper, -k);
        }
    }
    return lower + upper;
}

static void cuthill_mckee(matrix_graph *graph, int *order, int *part)
{
    int listed = 0;
    for (int root = 0, parts = 0; root < graph->order; root++) {
        if (graph->seen[root] != 0) {
            continue;
        }
        /* A search ends far from where it began, so the third begins at an end of the graph. */
        int *list = order + listed;
        const int count = search_from(graph, root, list);
        search_from(graph, list[count - 1], list);
        search_from(graph, list[count - 1], list);
        for (int k = 0; part != NULL && k < count; k++) {
            part[list[k]] = parts;
        }
        listed += count;
        parts++;
    }
}

bool spt_band_order(const spt_sparse *a, int *order, int *part)
{
    const int n = a->columns;
    spt_sparse by_rows;
    matrix_graph graph = {{a, &by_rows},
                          n,
                          spt_allocate((size_t)n, sizeof *graph.seen),
                          0,
                          spt_allocate((size_t)n, sizeof *graph.keys)};
    const bool made = spt_sparse_transpose(a, &by_rows) && graph.seen != NULL && graph.keys != NULL;
    if (made) {
        cuthill_mckee(&graph, order, part);
        int *position = graph.seen;
        for (int k = 0; k < n; k++) {
            position[order[k]] = n - 1 - k;
        }
        const bool narrower = span(a, position) < span(a, NULL);
        for (int j = 0; j < n; j++) {
            order[narrower ? position[j] : j] = j;
        }
    }
    spt_sparse_free(&by_rows);
    free(graph.seen);
    free(graph.keys);
    return made;
}

/* The pattern of A* A above its diagonal. `index` is to be freed, even on failure. */
static bool gram_pattern(const spt_sparse *a, const spt_sparse *by_rows, int *start, int **index,
                         int *mark)
{
    size_t capacity = 0;
    for (int j = 0; j < a->columns; j++) {
        int count = start[j];
        if (!SPT_RESERVE(*index, capacity, (size_t)(count + j + 1))) {
            return false;
        }
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            for (int q = by_rows->start[a->index[p]]; by_rows->index[q] < j; q++) {
                if (mark[by_rows->index[q]] != j) {
                    mark[by_rows->index[q]] = j;
                    (*index)[count++] = by_rows->index[q];
                }
            }
        }
        start[j + 1] = count;
    }
    return true;
}

bool spt_gram_order(const spt_sparse *a, int *order)
{
    const int n = a->columns;
    spt_sparse by_rows;
    int *start = spt_allocate(2 * (size_t)n + 1, sizeof *start);
    int *index = NULL;
    const bool made = spt_sparse_transpose(a, &by_rows) && start != NULL &&
                      gram_pattern(a, &by_rows, start, &index, start + n + 1) &&
                      amd_order(n, start, index, order, NULL, NULL) >= AMD_OK;
    spt_sparse_free(&by_rows);
    free(start);
    free(index);
    return made;
}

bool spt_lu_measure(const spt_sparse *a, int *order, spt_lu_size *size)
{
    double info[AMD_INFO] = {0};
    const bool made = amd_order(a->columns, a->start, a->index, order, NULL, info) >= AMD_OK;
    *size = (spt_lu_size){2 * info[AMD_LNZ] + a->columns, info[AMD_NMULTSUBS_LU]};
    return made;
}

/* Numbers the irreducible blocks so that A[i, j] is zero if block[i] > block[j]. */
static bool number_blocks(const spt_sparse *a, int *block)
{
    const int n = a->columns;
    int *order = spt_allocate(6 * (size_t)n + 1, sizeof *order);
    if (order == NULL) {
        return false;
    }
    int *starts = order + n;
    const int count = btf_strongcomp(n, a->start, a->index, NULL, order, starts, starts + n + 1);
    for (int b = 0; b < count; b++) {
        for (int k = starts[b]; k < starts[b + 1]; k++) {
            block[order[k]] = b;
        }
    }
    free(order);
    return true;
}

/* Sorts `order` by group[order[k]], keeping the order within each group. */
static bool gather(int *order, const int *group, int n)
{
    int *next = spt_allocate(2 * (size_t)n + 1, sizeof *next);
    if (next == NULL) {
        return false;
    }
    int *before = next + n + 1;
    for (int k = 0; k < n; k++) {
        before[k] = order[k];
        next[group[k] + 1]++;
    }
    for (int g = 1; g < n; g++) {
        next[g] += next[g - 1];
    }
    for (int k = 0; k < n; k++) {
        order[next[group[before[k]]]++] = before[k];
    }
    free(next);
    return true;
}

/* Lists where each group starts, and then n. Returns the number of groups. */
static int list_starts(const int *order, const int *group, int n, int *starts)
{
    int count = 0;
    for (int k = 0; k < n; k++) {
        if (k == 0 || group[order[k]] != group[order[k - 1]]) {
            starts[count++] = k;
        }
    }
    starts[count] = n;
    return count;
}

static bool arrange_square(const spt_sparse *a, spt_block_form *form)
{
    const int n = a->columns;
    form->parts = spt_allocate((size_t)n + 1, sizeof *form->parts);
    form->blocks = spt_allocate((size_t)n + 1, sizeof *form->blocks);
    int *order = spt_allocate(3 * (size_t)n, sizeof *order);
    if (order == NULL) {
        return false;
    }
    int *part = order + n;
    int *block = part + n;
    const bool made = form->parts != NULL && form->blocks != NULL &&
                      spt_band_order(a, order, part) && number_blocks(a, block) &&
                      gather(order, block, n) && gather(order, part, n) &&
                      spt_sparse_permute(a, order, &form->matrix);
    if (made) {
        form->part_count = list_starts(order, part, n, form->parts);
        form->block_count = list_starts(order, block, n, form->blocks);
    }
    free(order);
    return made;
}

bool spt_block_form_make(const spt_sparse *a, spt_block_form *form)
{
    *form = (spt_block_form){0};
    if (a->rows == a->columns) {
        return arrange_square(a, form);
    }
    spt_sparse top;
    const bool made = spt_sparse_block(a, 0, a->columns, &top) && arrange_square(&top, form);
    spt_sparse_free(&top);
    return made;
}

void spt_block_form_free(spt_block_form *form)
{
    spt_sparse_free(&form->matrix);
    free(form->parts);
    free(form->blocks);
    *form = (spt_block_form){0};
}
