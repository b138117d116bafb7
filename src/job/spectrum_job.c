/* The row of `spectrum`: the essential spectrum, the regions of nonzero index and the isolated
 * eigenvalues. */
#include "base/box.h"
#include "plot/figures.h"
#include "result/schema.h"
#include "result/spectrum.h"
#include "result/summary.h"
#include "sweep/sweep.h"

/* ---- Fields ---- */

static const spt_json_field REGION_FIELDS[] = {
    {SPT_FIELD("index", SIGNED, spt_index_region, index), .required = true},
    {SPT_FIELD("point", TUPLE, spt_index_region, point), .fields = spt_complex_parts,
     .required = true},
    {SPT_LIST("curves", spt_index_region, border.at, border.count, spt_curve_item)},
    {0},
};
static const spt_json_field REGION = {.kind = SPT_FIELD_RECORD, .fields = REGION_FIELDS};
static const spt_json_field MULTIPLICITY = {.kind = SPT_FIELD_INT};
static const spt_json_field FIELDS[] = {
    {SPT_LIST("regions", spt_spectrum_fields, regions, region_count, REGION)},
    {SPT_LIST("multiplicities", spt_spectrum_fields, multiplicities, multiplicity_count,
              MULTIPLICITY)},
    {SPT_FIELD("complete", BOOL, spt_spectrum_fields, complete)},
    {SPT_FIELD("near", FINITE, spt_spectrum_fields, near)},
    {0},
};

/* ---- The summary ---- */

/* result.json has the rest. */
enum { MOST_LISTED = 12, MOST_DIGITS = 13, TOL_DIGITS = 2 };

/* Shares of the norm, for the wording alone: the coarsest rounding of the curves' extent; the
 * imaginary part up to which they are called real; and the error from which one is printed. */
static const double COARSEST_EXTENT = 1e-3;
static const double NEARLY_REAL = 1e-12;
static const double ROUGH_ERROR = 1e-8;

/* With the digits that the error leaves. */
static void add_real(spt_text *text, double x, double error, bool sign)
{
    const double digits = error > 0 ? floor(log10(fabs(x))) - floor(log10(error)) : MOST_DIGITS;
    spt_text_printf(text, sign ? "%+.*g" : "%.*g", (int)fmin(fmax(digits, 1), MOST_DIGITS),
                    fabs(x) > error ? x : 0);
}

static void add_complex(spt_text *text, double complex z, double error)
{
    const bool imaginary = fabs(cimag(z)) > error;
    const bool real = fabs(creal(z)) > error || !imaginary;
    if (real) {
        add_real(text, creal(z), error, false);
    }
    if (imaginary) {
        add_real(text, cimag(z), error, real);
        spt_text_add(text, "i");
    }
}

static spt_box box_of(const spt_curves *curves, size_t first, size_t end)
{
    spt_box box = SPT_NO_BOX;
    for (size_t c = first; c < end; c++) {
        spt_box_include(&box, curves->at[c].points.at, curves->at[c].points.count);
    }
    return box;
}

/* The lowest interval of real curves that starts above `after`, with those that overlap it. */
static spt_box next_band(const spt_curves *curves, double after, double gap)
{
    spt_box band = SPT_NO_BOX;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_box box = box_of(curves, c, c + 1);
        band = box.x0 > after && box.x0 < band.x0 ? box : band;
    }
    for (double end = -INFINITY; end < band.x1;) {
        end = band.x1;
        for (size_t c = 0; c < curves->count; c++) {
            const spt_box box = box_of(curves, c, c + 1);
            band.x1 = box.x0 <= end + gap ? fmax(band.x1, box.x1) : band.x1;
        }
    }
    return band;
}

static void add_range(spt_text *text, double from, double to, double tol)
{
    add_real(text, from, tol, false);
    if (to - from > 10 * tol) {
        spt_text_add(text, " to ");
        add_real(text, to, tol, false);
    }
}

static void add_essential(spt_text *text, const spt_result *result)
{
    const spt_curves *curves = &result->symbol;
    const spt_box box = box_of(curves, 0, curves->count);
    const double tol = fmin(result->heading.tol, COARSEST_EXTENT * result->heading.norm);
    spt_text_add(text, "essential spectrum: ");
    if (fmax(-box.y0, box.y1) > NEARLY_REAL * result->heading.norm) {
        spt_text_add(text, "within Re ");
        add_range(text, box.x0, box.x1, tol);
        spt_text_add(text, ", Im ");
        add_range(text, box.y0, box.y1, tol);
    } else {
        spt_box band = next_band(curves, -INFINITY, tol);
        for (int i = 0; i < MOST_LISTED && isfinite(band.x0); i++) {
            spt_text_add(text, i > 0 ? ", " : "real, ");
            add_range(text, band.x0, band.x1, tol);
            band = next_band(curves, band.x1, tol);
        }
        spt_text_add(text, isfinite(band.x0) ? " and more" : "");
    }
    spt_text_add(text, "\n");
}

static void add_rest(spt_text *text, size_t count)
{
    if (count > MOST_LISTED) {
        spt_text_printf(text, "  and %zu more, in result.json\n", count - MOST_LISTED);
    }
}

static void add_regions(spt_text *text, const spt_spectrum_fields *fields)
{
    if (fields->region_count > 0) {
        spt_text_count(text, fields->region_count, "region");
        spt_text_add(text, " filled with spectrum:\n");
    }
    for (size_t i = 0; i < fields->region_count && i < MOST_LISTED; i++) {
        const spt_index_region *region = &fields->regions[i];
        const spt_box box = box_of(&region->border, 0, region->border.count);
        spt_text_printf(text, "  index %d round ", region->index);
        add_complex(text, region->point, fmax(spt_box_size(box), 0) / 1000);
        spt_text_add(text, "\n");
    }
    add_rest(text, fields->region_count);
}

/* The position of the rightmost eigenvalue that comes after the one at `last`. */
static size_t next_eigenvalue(const spt_points *values, size_t last)
{
    size_t best = values->count;
    for (size_t i = 0; i < values->count; i++) {
        const double x = creal(values->at[i]);
        const double limit = last < values->count ? creal(values->at[last]) : INFINITY;
        if ((x < limit || (x == limit && i > last)) &&
            (best == values->count || x > creal(values->at[best]))) {
            best = i;
        }
    }
    return best;
}

static void add_eigenvalues(spt_text *text, const spt_result *result)
{
    const spt_spectrum_fields *fields = result->own;
    const spt_points *values = &result->eigenvalues;
    spt_text_count(text, values->count,
                   result->heading.order > 0 ? "eigenvalue" : "isolated eigenvalue");
    spt_text_add(text, fields->complete ? "" : " found");
    spt_text_add(text, values->count > MOST_LISTED ? ", from the right:\n"
                       : values->count > 0         ? ":\n"
                                                   : "\n");
    size_t i = next_eigenvalue(values, values->count);
    for (int listed = 0; i < values->count && listed < MOST_LISTED; listed++) {
        const double error =
            i < result->eigenvalue_errors.count ? result->eigenvalue_errors.at[i] : 0;
        const bool rough = !(error <= ROUGH_ERROR * result->heading.norm);
        spt_text_add(text, "  ");
        add_complex(text, values->at[i], rough ? fmin(error, cabs(values->at[i])) / 100 : error);
        if (i < fields->multiplicity_count && fields->multiplicities[i] > 1) {
            spt_text_printf(text, ", %d times", fields->multiplicities[i]);
        }
        if (rough) {
            spt_text_printf(text, ", give or take %.1g", error);
        }
        spt_text_add(text, "\n");
        i = next_eigenvalue(values, i);
    }
    add_rest(text, values->count);
}

static void answer(spt_text *text, const spt_result *result)
{
    if (result->symbol.count > 0) {
        add_essential(text, result);
    }
    add_regions(text, result->own);
    add_eigenvalues(text, result);
}

static void guarantee(spt_text *text, const spt_result *result)
{
    const spt_spectrum_fields *fields = result->own;
    if (result->heading.order > 0) {
        spt_text_add(text, "Computed in double precision, with errors that are estimates; trace "
                           "gives an enclosure.\n");
        return;
    }
    if (isfinite(result->heading.tol)) {
        spt_text_add(text, "The curves are within ");
        spt_text_rounded(text, result->heading.tol, TOL_DIGITS, true);
        spt_text_add(text, " of the essential spectrum. ");
    } else {
        spt_text_add(text, "The curves are only sketched. ");
    }
    if (fields->complete) {
        spt_text_add(text, "The eigenvalues further than ");
        spt_text_rounded(text, fields->near, TOL_DIGITS, true);
        spt_text_add(text, " from it are all counted, numerically.\n");
    } else {
        spt_text_add(text, "The search fell short, so eigenvalues or regions may be missing or "
                           "blurred; trace with a small --eps encloses them.\n");
    }
    if (result->heading.eta > 0) {
        spt_text_printf(text, "This is the spectrum of a band, with d = %d, that is within ",
                        result->heading.d);
        spt_text_rounded(text, result->heading.eta, TOL_DIGITS, true);
        spt_text_add(text, " of the operator in norm.\n");
    }
    spt_guarantee_provisos(text, result);
}

static const spt_sweep_column COLUMNS[] = {
    {"eigenvalues", NULL, "eigenvalues"},
    {"regions", NULL, "regions"},
    {"complete", NULL, "complete"},
    {"re", "eigenvalues", "0"},
    {"im", "eigenvalues", "1"},
    {"index", "regions", "index"},
    {0},
};
static const spt_sweep_type SWEEP = {COLUMNS, spt_spectra_sweep_figure};

const spt_job_type spt_spectrum_job = {
    .info = {.name = "spectrum",
             .usage = "FILE [-o DIR]",
             .help = "find the essential spectrum, the index and the eigenvalues",
             .has_figure = true},
    .options = "d truncation tol section",
    .run = spt_find_spectrum,
    .fields = FIELDS,
    .own_size = sizeof(spt_spectrum_fields),
    .answer = answer,
    .guarantee = guarantee,
    .figure = spt_spectrum_figure,
    .sweep = &SWEEP,
};
