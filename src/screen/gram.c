#include "screen/gram.h"

#include "base/error.h"
#include "base/memory.h"

/* A slot holds the upper band of one row of each of these. */
typedef enum part { PRODUCT_DIRECT, PRODUCT_ADJOINT, BAND, BAND_ADJOINT, PARTS } part;

static ptrdiff_t part_start(const spt_gram *gram, ptrdiff_t which)
{
    return spt_min(which, BAND) * (gram->width + 1) + spt_max(which - BAND, 0) * (gram->reach + 1);
}

static spt_planar part_of(const spt_gram *gram, size_t slot, part which)
{
    return spt_planar_at(gram->parts,
                         (ptrdiff_t)slot * part_start(gram, PARTS) + part_start(gram, which));
}

/* The inner products of column i with the columns from i on. */
static void store_products(const spt_gram *gram, const spt_band *band, int64_t i, spt_planar out)
{
    const double complex *left = spt_band_column(band, i);
    for (ptrdiff_t k = 0; k <= gram->width && i + k < band->layout.domain.hi; k++) {
        const double complex *right = spt_band_column(band, i + k);
        for (ptrdiff_t row = k - band->upper; row <= band->lower; row++) {
            const double complex a = left[row];
            const double complex b = right[row - k];
            out.re[k] += creal(a) * creal(b) + cimag(a) * cimag(b);
            out.im[k] += creal(a) * cimag(b) - cimag(a) * creal(b);
        }
    }
}

static void store_row(spt_gram *gram, const spt_band *band, const spt_band *adjoint, size_t slot,
                      int64_t i)
{
    store_products(gram, band, i, part_of(gram, slot, PRODUCT_DIRECT));
    store_products(gram, adjoint, i, part_of(gram, slot, PRODUCT_ADJOINT));
    for (ptrdiff_t k = 0; k <= gram->reach; k++) {
        spt_planar_set(part_of(gram, slot, BAND), k, spt_band_entry(band, i, i + k));
        spt_planar_set(part_of(gram, slot, BAND_ADJOINT), k, spt_band_entry(adjoint, i, i + k));
    }
    const double square =
        fmax(*part_of(gram, slot, PRODUCT_DIRECT).re, *part_of(gram, slot, PRODUCT_ADJOINT).re);
    gram->column_norm = fmax(gram->column_norm, sqrt(square));
}

static bool same_pattern(const spt_gram *gram, const spt_span *a, const spt_span *b)
{
    const spt_planar x = part_of(gram, a->slot, PRODUCT_DIRECT);
    const spt_planar y = part_of(gram, b->slot, PRODUCT_DIRECT);
    bool same = a->period == b->period;
    for (ptrdiff_t i = 0; same && i < a->period * part_start(gram, PARTS); i++) {
        same = x.re[i] == y.re[i] && x.im[i] == y.im[i];
    }
    return same;
}

/* False if there are too many. */
static bool find_patterns(spt_gram *gram)
{
    const spt_span *seen[SPT_MAX_PATTERNS] = {NULL};
    for (size_t s = 0; s < gram->layout.count; s++) {
        const spt_span *span = &gram->layout.spans[s];
        if (span->period == 0) {
            continue;
        }
        int k = 0;
        while (k < SPT_MAX_PATTERNS && seen[k] != NULL && !same_pattern(gram, seen[k], span)) {
            k++;
        }
        if (k == SPT_MAX_PATTERNS) {
            return false;
        }
        seen[k] = span;
        gram->patterns[s] = k;
        gram->longest_period = spt_max(gram->longest_period, span->period);
    }
    return true;
}

/* The last k for which entry (i, i + k) differs from that of a tail of period 1; -1 if none. */
static ptrdiff_t last_difference(const spt_gram *gram, int64_t i, const spt_span *tail)
{
    const size_t slot = spt_span_slot(spt_layout_span(&gram->layout, i), i);
    ptrdiff_t last = -1;
    for (part which = 0; which < PARTS; which++) {
        const spt_planar x = part_of(gram, slot, which);
        const spt_planar y = part_of(gram, tail->slot, which);
        for (ptrdiff_t k = last + 1; k <= (which < BAND ? gram->width : gram->reach); k++) {
            last = x.re[k] == y.re[k] && x.im[k] == y.im[k] ? last : k;
        }
    }
    return last;
}

/* The layout allows for a change in every entry of a core's columns, and most cores have fewer. */
static spt_range find_middle(const spt_gram *gram)
{
    const spt_layout *layout = &gram->layout;
    const spt_span *left = &layout->spans[0];
    const spt_span *right = &layout->spans[layout->count - 1];
    if (layout->count == 1 || layout->domain.hi < SPT_FAR) {
        return (spt_range){0, 0};
    }
    spt_range middle = {left->lo == -SPT_FAR ? left->hi : 0, right->lo - gram->width};
    while (left->lo == -SPT_FAR && middle.lo < left->hi + gram->width &&
           last_difference(gram, middle.lo, left) < 0) {
        middle.lo++;
    }
    for (int64_t i = spt_max(right->lo - 2 * gram->width, layout->domain.lo); i < right->lo; i++) {
        const ptrdiff_t k = last_difference(gram, i, right);
        middle.hi = k < 0 ? middle.hi : spt_max(middle.hi, i + k + 1);
    }
    return middle;
}

static ptrdiff_t padded(ptrdiff_t width, ptrdiff_t granule)
{
    return width <= SPT_NARROW_BLOCK ? spt_max(width, 1) : spt_round_up(width, granule);
}

ptrdiff_t spt_gram_block_size(ptrdiff_t width)
{
    return padded(width, SPT_LANES);
}

spt_status spt_gram_make(const spt_band *band, const spt_band *adjoint, spt_gram *gram,
                         spt_error *error)
{
    *gram = (spt_gram){.width = band->lower + band->upper,
                       .reach = spt_max(band->lower, band->upper),
                       .lower = {band->lower, band->upper}};
    spt_gram_limit(gram, band->layout.domain.hi - band->layout.domain.lo);
    gram->block = padded(gram->width, spt_kernels_best()->granule);
    SPT_TRY(spt_layout_widen(&band->layout, gram->width, &gram->layout, error));
    gram->patterns = spt_allocate(gram->layout.count, sizeof *gram->patterns);
    const ptrdiff_t entries = (ptrdiff_t)gram->layout.slots * part_start(gram, PARTS);
    if (gram->patterns == NULL || !spt_planar_allocate(&gram->parts, entries)) {
        spt_gram_free(gram);
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t s = 0; s < gram->layout.count; s++) {
        const spt_span *span = &gram->layout.spans[s];
        const spt_range sample = spt_span_sample(span);
        for (int64_t i = sample.lo; i < sample.hi; i++) {
            store_row(gram, band, adjoint, spt_span_slot(span, i), i);
        }
    }
    if (!find_patterns(gram)) {
        spt_gram_free(gram);
        return SPT_FAIL(error, SPT_BAD_INPUT, "a band may have at most %d periodic patterns",
                        SPT_MAX_PATTERNS);
    }
    gram->middle = find_middle(gram);
    return SPT_OK;
}

void spt_gram_free(spt_gram *gram)
{
    spt_layout_free(&gram->layout);
    spt_planar_free(&gram->parts);
    free(gram->patterns);
    *gram = (spt_gram){0};
}

void spt_gram_row(const spt_gram *gram, const spt_kernels *kernels, spt_kind kind, double complex z,
                  double level, size_t slot, spt_planar out)
{
    kernels->combine(out,
                     part_of(gram, slot, kind == SPT_DIRECT ? PRODUCT_DIRECT : PRODUCT_ADJOINT),
                     part_of(gram, slot, BAND), z, gram->reach + 1, gram->width + 1);
    *out.re += spt_abs2(z) - level;
}

void spt_gram_block_row(const spt_gram *gram, const spt_kernels *kernels, spt_kind kind,
                        double complex z, double level, int64_t k, spt_block out)
{
    const ptrdiff_t w = gram->block;
    const spt_span *span = spt_layout_span(&gram->layout, k * w);
    for (ptrdiff_t row = 0; row < w; row++) {
        const int64_t i = k * w + row;
        const spt_planar line = spt_planar_at(out.entries, row * out.stride + row);
        if (i < gram->layout.domain.hi) {
            span += i == span->hi;
            spt_gram_row(gram, kernels, kind, z, level, spt_span_slot(span, i), line);
        } else {
            spt_planar_clear(line, gram->width + 1);
        }
    }
}

/* Slot i holds row i of T from the diagonal on, and the conjugate of column i from there on. */
void spt_gram_entries(const spt_gram *gram, spt_kind kind, double complex z, spt_range rows,
                      spt_range columns, spt_block out)
{
    const spt_range domain = gram->layout.domain;
    const int64_t end = spt_min(spt_min(rows.hi, columns.hi), domain.hi);
    const double complex shift = kind == SPT_DIRECT ? z : conj(z);
    spt_planar_clear(out.entries, (rows.hi - rows.lo) * out.stride);
    for (int64_t i = spt_max(spt_min(rows.lo, columns.lo), domain.lo); i < end; i++) {
        const size_t slot = spt_span_slot(spt_layout_span(&gram->layout, i), i);
        const spt_planar row = part_of(gram, slot, kind == SPT_DIRECT ? BAND : BAND_ADJOINT);
        const spt_planar column = part_of(gram, slot, kind == SPT_DIRECT ? BAND_ADJOINT : BAND);
        const int64_t past = i + gram->reach + 1;
        for (int64_t j = spt_max(i, columns.lo); i >= rows.lo && j < spt_min(past, columns.hi);
             j++) {
            spt_planar_set(spt_block_row(out, i - rows.lo), j - columns.lo,
                           spt_planar_get(row, j - i) - (j == i ? shift : 0));
        }
        for (int64_t j = spt_max(i + 1, rows.lo); i >= columns.lo && j < spt_min(past, rows.hi);
             j++) {
            spt_planar_set(spt_block_row(out, j - rows.lo), i - columns.lo,
                           conj(spt_planar_get(column, j - i)));
        }
    }
}

void spt_gram_limit(spt_gram *gram, int64_t columns)
{
    gram->doublings = ilogb((double)spt_max(columns, 1)) + 1;
}

/*     m = 12 w (w + k + 6) u g
 *
 * Bounds rest on it. A diagonal block is corrected at most k times from each side: once for each
 * doubling, and once for each block of a unit, which has no more blocks than a period has columns.
 */
double spt_gram_margin(const spt_gram *gram, double modulus)
{
    const double k = gram->doublings + (double)gram->longest_period;
    const double w = (double)spt_gram_block_size(gram->width);
    return 12 * w * (w + k + 6) * SPT_ROUNDOFF * spt_gram_diagonal(gram, modulus);
}

/*     4 (2 + sqrt(width)) u (c + |z|)
 *
 * Measured, not derived: the tests hold every error below half of it. Bounds rest on it. */
double spt_gram_allowance(const spt_gram *gram, double modulus)
{
    return 4 * (2 + sqrt((double)gram->width)) * SPT_ROUNDOFF * (gram->column_norm + modulus);
}

double spt_gram_usual_error(const spt_gram *gram, double modulus)
{
    return spt_gram_allowance(gram, modulus) * (gram->column_norm + modulus);
}
