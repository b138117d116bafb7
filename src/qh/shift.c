#include "qh/shift.h"

#include "base/memory.h"
#include "qh/givens.h"

/* How far the origin may advance before the rows are moved back. It trades memory for copying, and
 * no bound depends on it. */
enum { SPARE_ROWS = 128 };

static ptrdiff_t table_rows(const spt_qh *qh)
{
    return qh->n + 2 * qh->w;
}

static ptrdiff_t scratch_stride(const spt_qh *qh)
{
    return 2 * qh->w + 1;
}

bool spt_qh_allocate(spt_qh *qh, const spt_kernels *kernels, ptrdiff_t n, ptrdiff_t w)
{
    *qh = (spt_qh){.kernels = kernels, .n = n, .w = w, .h_stride = w + 3};
    qh->plane = w < SPT_LANES ? w : spt_round_up(w, SPT_LANES);
    qh->table_stride = 4 * qh->plane + (w < SPT_LANES ? 0 : SPT_LANES);
    const size_t row_size = (size_t)qh->table_stride * sizeof *qh->table;
    qh->table = spt_allocate_aligned((size_t)(table_rows(qh) + SPARE_ROWS), row_size);
    qh->carried = spt_allocate_aligned(1, row_size);
    return qh->table != NULL && qh->carried != NULL &&
           spt_planar_allocate(&qh->h, (n + 1 + SPARE_ROWS) * qh->h_stride) &&
           spt_planar_allocate(&qh->scratch, w * scratch_stride(qh));
}

void spt_qh_free(spt_qh *qh)
{
    free(qh->table);
    free(qh->carried);
    spt_planar_free(&qh->h);
    spt_planar_free(&qh->scratch);
    *qh = (spt_qh){0};
}

/* Each sequence is stored two rows ahead of the one before it. Then the rotations that the
 * shift-through theorem can treat at the same time lie side by side. */
static spt_rotations stored(const spt_qh *qh, ptrdiff_t t, ptrdiff_t i)
{
    const ptrdiff_t row = qh->origin + i + 2 * (qh->w - 1 - t);
    return (spt_rotations){qh->table + row * qh->table_stride + (t - 1), qh->plane};
}

static void put(spt_rotations to, spt_rotation g)
{
    to.at[0] = g.cr;
    to.at[to.plane] = g.ci;
    to.at[2 * to.plane] = g.sr;
    to.at[3 * to.plane] = g.si;
}

spt_rotation spt_qh_rotation(const spt_qh *qh, ptrdiff_t t, ptrdiff_t i)
{
    const double *at = stored(qh, t, i).at;
    return (spt_rotation){at[0], at[qh->plane], at[2 * qh->plane], at[3 * qh->plane]};
}

ptrdiff_t spt_qh_first(const spt_qh *qh, ptrdiff_t t)
{
    return spt_max(t - qh->age, 1);
}

spt_planar spt_qh_entry(const spt_qh *qh, ptrdiff_t i, ptrdiff_t j)
{
    return spt_planar_at(qh->h, (qh->origin + i) * qh->h_stride + (j - i + 2));
}

/* ---- The first window ---- */

/* The w rows being worked on live in a ring, each with the columns i - w .. i + w. */
static spt_planar working(const spt_qh *qh, ptrdiff_t slot, ptrdiff_t i, ptrdiff_t j)
{
    return spt_planar_at(qh->scratch, slot * scratch_stride(qh) + (j - i + qh->w));
}

static void read_row(const spt_qh *qh, ptrdiff_t i)
{
    const ptrdiff_t lo = spt_max(i - qh->w, 0);
    const ptrdiff_t hi = spt_min(i + 1, qh->n);
    spt_planar_clear(working(qh, i % qh->w, i, i - qh->w), scratch_stride(qh));
    spt_pencil_row(&qh->pencil, qh->start - qh->pencil.band->upper + i, qh->start + lo,
                   qh->start + hi, working(qh, i % qh->w, i, lo));
}

static void keep_row(const spt_qh *qh, ptrdiff_t i)
{
    spt_planar_copy(spt_qh_entry(qh, i, i - 2), working(qh, i % qh->w, i, i - 2), qh->h_stride);
}

/* H = S_1 S_2 ... S_(w-1) A, where S_t clears subdiagonal t + 1.
 *
 * Going column by column makes the same rotations as going sequence by sequence, in one pass. */
void spt_qh_start(spt_qh *qh, const spt_pencil *pencil, int64_t start)
{
    const ptrdiff_t w = qh->w;
    qh->pencil = *pencil;
    qh->start = start;
    qh->age = 0;
    qh->origin = 0;
    for (ptrdiff_t i = 0; i < w; i++) {
        read_row(qh, i);
    }
    keep_row(qh, 0);
    for (ptrdiff_t j = 0; j < qh->n; j++) {
        read_row(qh, j + w);
        ptrdiff_t below = j % w;
        for (ptrdiff_t t = w - 1; t >= 1; t--) {
            const ptrdiff_t above = below > 0 ? below - 1 : w - 1;
            put(stored(qh, t, j + t), spt_annihilate(qh->kernels, working(qh, above, j + t, j),
                                                     working(qh, below, j + t + 1, j), w));
            below = above;
        }
        keep_row(qh, j + 1);
    }
}

/* ---- The next window ---- */

/* Drops the first row and column. Every rotation moves up one row. */
static void slide(spt_qh *qh)
{
    if (qh->origin == SPARE_ROWS) {
        spt_planar_copy(qh->h, spt_qh_entry(qh, 0, -2), (qh->n + 1) * qh->h_stride);
        memmove(qh->table, qh->table + SPARE_ROWS * qh->table_stride,
                (size_t)(table_rows(qh) * qh->table_stride) * sizeof *qh->table);
        qh->origin = 0;
    }
    qh->origin++;
    qh->start++;
    qh->age++;
    spt_planar_set(spt_qh_entry(qh, 0, -1), 0, 0);
    spt_planar_clear(spt_qh_entry(qh, qh->n, qh->n - 2), qh->h_stride);
}

/* The shift-through theorem. With G_i a rotation on the rows (i, i + 1), it rewrites two sequences
 * as
 *
 *     (G_l ... G_0) (G_(l+1) ... G_0)  =  (G_(l+1) ... G_0) (G_(l+1) ... G_1),
 *
 * with new angles. So of the `count` sequences that now start in row 0, only S_1 still
 * will. Pair (S_t, S_(t+1)) runs two rotations behind pair (S_(t+1), S_(t+2)), whose output it
 * takes, so all pairs advance together. What falls out at the bottom acts on rows of H that are
 * zero, and is dropped. */
static void gather_first_row(const spt_qh *qh, ptrdiff_t count)
{
    const ptrdiff_t lead = count - 1;
    for (ptrdiff_t time = 0; lead > 0 && time <= qh->n - 3 + 2 * lead; time++) {
        const ptrdiff_t t = spt_max(lead - time / 2, 1);
        const ptrdiff_t last = spt_min(lead, qh->n - 2 + 2 * lead - time);
        const ptrdiff_t i = time - 2 * (lead - t);
        const spt_rotations carried = {qh->carried + (t - 1), qh->plane};
        if (i == 0) {
            put(carried, spt_qh_rotation(qh, t + 1, 0));
        }
        qh->kernels->shift_through(stored(qh, t, i), stored(qh, t + 1, i + 1), carried,
                                   last - t + 1);
    }
}

/* H <- S_1' S_1^-1 H. Undoing S_1 brings back the second subdiagonal, and the new S_1' clears that
 * without row 0. */
static void replace_first_sequence(const spt_qh *qh)
{
    for (ptrdiff_t i = qh->n - 1; i >= 0; i--) {
        const spt_rotation back = spt_rotation_inverse(spt_qh_rotation(qh, 1, i));
        qh->kernels->rotate(&back, spt_qh_entry(qh, i, i - 1), spt_qh_entry(qh, i + 1, i - 1),
                            qh->w + 1);
        spt_planar_set(spt_qh_entry(qh, i, i + qh->w - 1), 0, 0); /* zero but for rounding */
    }
    for (ptrdiff_t j = 0; j < qh->n - 1; j++) {
        put(stored(qh, 1, j + 1), spt_annihilate(qh->kernels, spt_qh_entry(qh, j + 1, j),
                                                 spt_qh_entry(qh, j + 2, j), qh->w));
    }
}

/* Applies Q to the new column, and ends each sequence with one rotation that shortens it. */
static void append_column(const spt_qh *qh)
{
    const ptrdiff_t n = qh->n;
    const ptrdiff_t w = qh->w;
    const ptrdiff_t base = n - w; /* the row of scratch[0] */
    const int64_t j = qh->start + n - 1;
    const int64_t first_row = j - qh->pencil.band->upper;
    spt_planar_clear(qh->scratch, w - 1);
    spt_pencil_column(&qh->pencil, j, first_row, first_row + w + 1,
                      spt_planar_at(qh->scratch, w - 1));
    for (ptrdiff_t t = w - 1; t >= 1; t--) {
        for (ptrdiff_t i = spt_max(base + t - 1, spt_qh_first(qh, t)); i < t + n - 1; i++) {
            spt_rotate_pair(spt_qh_rotation(qh, t, i), spt_planar_at(qh->scratch, i - base));
        }
        const spt_planar end = spt_planar_at(qh->scratch, t + n - 1 - base);
        put(stored(qh, t, t + n - 1), spt_givens(end, spt_planar_at(end, 1)));
    }
    for (ptrdiff_t i = spt_max(base, 0); i <= n; i++) {
        spt_planar_set(spt_qh_entry(qh, i, n - 1), 0, spt_planar_get(qh->scratch, i - base));
    }
}

void spt_qh_shift(spt_qh *qh)
{
    slide(qh);
    gather_first_row(qh, spt_min(qh->age, qh->w - 1));
    replace_first_sequence(qh);
    append_column(qh);
}

void spt_qh_triangle(const spt_qh *qh, spt_triangle *r)
{
    const ptrdiff_t w = qh->w;
    spt_planar_copy(spt_triangle_row(r, 0), spt_qh_entry(qh, 0, 0), w + 1);
    for (ptrdiff_t j = 0; j < qh->n; j++) {
        const spt_planar row = spt_triangle_row(r, j);
        const spt_planar next = spt_triangle_row(r, j + 1);
        const spt_planar below = spt_qh_entry(qh, j + 1, j);
        double re = *below.re;
        double im = *below.im;
        spt_planar_copy(next, spt_planar_at(below, 1), w + 1);
        const spt_rotation g = spt_givens(row, (spt_planar){&re, &im});
        qh->kernels->rotate(&g, spt_planar_at(row, 1), next, w);
    }
}
