#include "qh/pencil.h"

#include "qh/givens.h"

ptrdiff_t spt_pencil_width(const spt_band *band)
{
    return spt_max(band->lower + band->upper, 2);
}

/* Part of column j of band - z, conjugated if `sign` is -1. */
static void read_column(const spt_band *band, double complex z, double ceiling, double sign,
                        int64_t j, spt_range rows, spt_planar out)
{
    const bool real = j >= band->layout.domain.lo && j < band->layout.domain.hi;
    const double complex *column = real ? spt_band_column(band, j) : NULL;
    for (int64_t i = rows.lo; i < rows.hi; i++) {
        const bool stored = real && i - j <= band->d && j - i <= band->d;
        const double complex entry = stored ? column[i - j] : 0;
        out.re[i - rows.lo] = creal(entry);
        out.im[i - rows.lo] = sign * cimag(entry);
    }
    if (j >= rows.lo && j < rows.hi) {
        out.re[j - rows.lo] += real ? -creal(z) : ceiling;
        out.im[j - rows.lo] -= real ? sign * cimag(z) : 0;
    }
}

void spt_pencil_row(const spt_pencil *pencil, int64_t i, int64_t lo, int64_t hi, spt_planar out)
{
    read_column(pencil->adjoint, conj(pencil->z), pencil->ceiling, -1, i, (spt_range){lo, hi}, out);
}

void spt_pencil_column(const spt_pencil *pencil, int64_t j, int64_t lo, int64_t hi, spt_planar out)
{
    read_column(pencil->band, pencil->z, pencil->ceiling, 1, j, (spt_range){lo, hi}, out);
}

int64_t spt_pencil_repeats(const spt_pencil *pencil, spt_range columns)
{
    const spt_layout *layout = &pencil->band->layout;
    if (columns.lo < layout->domain.lo || columns.hi > layout->domain.hi) {
        return 0;
    }
    const spt_span *span = spt_layout_span(layout, columns.lo);
    return columns.lo - span->period >= span->lo && columns.hi <= span->hi ? span->period : 0;
}

/* Each row in turn is rotated into R. It meets only rows of R that end where it does, so a
 * rotation has about d entries to work on, half as many as when going column by column. */
void spt_pencil_factor(const spt_pencil *pencil, const spt_kernels *kernels, spt_range columns,
                       spt_planar scratch, spt_triangle *r)
{
    const spt_band *band = pencil->band;
    spt_triangle_reset(r, columns.hi - columns.lo);
    for (int64_t i = columns.lo - band->upper; i < columns.hi + band->lower; i++) {
        const int64_t lo = spt_max(columns.lo, i - band->lower);
        const int64_t hi = spt_min(columns.hi, i + band->upper + 1);
        spt_pencil_row(pencil, i, lo, hi, scratch);
        for (int64_t j = lo; j < hi; j++) {
            const spt_planar rest = spt_planar_at(scratch, j - lo);
            if (*rest.re != 0 || *rest.im != 0) {
                spt_annihilate(kernels, spt_triangle_row(r, j - columns.lo), rest, hi - j - 1);
            }
        }
    }
}
